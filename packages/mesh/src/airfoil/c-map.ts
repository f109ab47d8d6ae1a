// The map that every mesh of an airfoil samples, so that the meshes are one family.
//
// With its origin just inside the nose, ζ = √z unrolls the airfoil and both sides of its wake into a low bump
// (Jameson's sheared parabolic coordinates). The mesh's lines fan out from that bump, so they cannot cross, and
// in the plane of z they leave the wall nearly at right angles. Lengths here are in chords.
import { clamp, cross, difference, distance, solveByBisection, type Point, type Problem } from '@vcycle/core';
import { between } from '../geometry/sides';
import type { AirfoilSection } from './section';

/** A line from the wall or the wake's cut to the far field. */
export interface CMapColumn {
  readonly foot: Point;
  /** It must grow or fall steadily from column to column. */
  readonly abscissa: number;
  /** The fraction of the surface's length from the nose. Along the wake it goes on to 2. */
  readonly arc: number;
  /** For a fraction of its cells from 0 to 1. */
  readonly at: (fraction: number) => Point;
}

/** The upper or the lower. */
export type AirfoilSurface = 1 | -1;

/** Where shocks stand on the surfaces, as fractions of their lengths from the nose. */
export interface Shocks {
  readonly upper?: number;
  readonly lower?: number;
}

export interface CMap {
  /** Cells for each unit of a mesh's size: on each surface, along the wake, outwards, and across a blunt edge. */
  readonly cells: Record<'upper' | 'lower' | 'wake' | 'outward' | 'base', number>;
  /** The map of the same domain that has more cells at shocks. */
  focusedOn(shocks: Shocks): CMap;
  /** The map of the same domain that resolves the nose's least radius of curvature. */
  focusedOnNose(): CMap;
  /** From the nose, at 0, to the trailing edge, at 1, and on to the wake's end, at 2. */
  column(surface: AirfoilSurface, place: number): CMapColumn;
  /** Behind a blunt edge: a point of the way from the wake's lower cut to its upper one. */
  acrossWake(place: number): (fraction: number) => Point;
}

/** Cells cluster at the nose and at the trailing edge with these weights, beside 1 for the whole surface. */
const CLUSTERING = { nose: 0.25, tail: 0.13 };
/** Behind the trailing edge a column's cells thicken, together by this fraction of the distance. */
const WAKE_SPREAD = 0.08;
/** The wake turns from the trailing edge's direction to the stream's over this length. */
const WAKE_TURN = 0.3;
const STEEPEST_WAKE = 0.4;
/** In wall units: the thickness within which a turbulent layer's cells are about alike. */
const EVEN_LAYER = 5;
const ARC_STEPS = 2000;

/**
 * A column's cells grow slowest at this fraction of them. There the flow round the section has most to resolve, between the
 * wall's nearly linear profile and the nearly uniform stream.
 */
const GENTLEST = 0.65;
const rise = (fraction: number) => fraction + (fraction - GENTLEST) ** 3 + GENTLEST ** 3;
/** The fraction of a column's logarithmic depth that a fraction of its cells covers. */
const depthFraction = (fraction: number) => rise(fraction) / rise(1);
const FIRST_RISE = (1 + 3 * GENTLEST ** 2) / rise(1);

/** The lines lean apart above this height, most of all from the trailing edge, whose clustering would otherwise reach the far field. */
const FAN = { start: 0.03, tail: 0.25, width: 0.25, even: 0.15 };
const fanAt = (place: number) =>
  FAN.even * place + FAN.tail * (Math.tanh((place - 1) / FAN.width) + Math.tanh(1 / FAN.width));
/**
 * Where the surface falls more steeply than `from`, in radians, the lines would graze it. So they tilt, up to a height,
 * and for a length of the wake.
 */
const TILT = { from: 0.45, most: 0.85, height: 0.06, length: 0.3, steps: 64 };
const SURFACE_CELLS = 4;
/**
 * A shock's error is of first order, and most of it arises at its foot. So its surface gets so many more
 * `cells`, half of them within `reach` of it.
 */
const AT_SHOCK = { cells: 3, reach: 0.08 };
/** Without a wall layer, the cells must be made thin for the foot, and for the slip line that leaves the trailing edge. */
const INVISCID_SHOCKED = { layer: 0.001, tail: 0.005, outward: 5 };

/**
 * A mesh that is focused on the nose has cells about alike within `even` times the nose's height in the plane of ζ, for
 * a radius of `leastRadius` or more. The error of its lift then arises mostly at the trailing edge, hence the short `tail`.
 */
const AT_NOSE = { even: 0.25, tail: 0.001, leastRadius: 6e-4 };

/** Cells grow geometrically beyond `layer` from the wall, and beyond `tail` from the trailing edge. */
function resolutionOf({ physics }: Problem, chord: number, shocked: boolean) {
  if (physics.model !== 'compressible' || physics.reynolds === undefined) {
    return { wake: 2, ...(shocked ? INVISCID_SHOCKED : { layer: 0.008, tail: 0.01, outward: 2.5 }) };
  }
  const reynolds = (physics.reynolds * chord) / physics.referenceLength;
  const laminar = Math.min(0.008, 0.25 / Math.sqrt(reynolds));
  if (!physics.turbulence) return { layer: laminar, tail: 0.02, wake: 2.5, outward: 3 };
  const frictionSpeed = Math.sqrt(0.013 / reynolds ** (1 / 7));
  return {
    layer: Math.min(laminar, EVEN_LAYER / (reynolds * frictionSpeed)),
    tail: 0.0008,
    wake: 2.5,
    outward: 6,
  };
}

/** The t of the section at a fraction of one surface's length from the nose. */
function byArcLength({ at, nose }: AirfoilSection, end: number): (fraction: number) => number {
  const placeAt = (step: number) => nose + ((end - nose) * step) / ARC_STEPS;
  const arcs = [0];
  for (let k = 0; k < ARC_STEPS; k++) arcs.push(arcs[k] + distance(at(placeAt(k)), at(placeAt(k + 1))));
  const arcAt = (step: number) => {
    const k = Math.floor(step);
    return arcs[k] + (step - k) * (arcs[k + 1] - arcs[k]);
  };
  return (fraction) => placeAt(solveByBisection(arcAt, fraction * arcs[ARC_STEPS], 0, ARC_STEPS));
}

/** The tilt that the steepest part so far needs, for a surface given by places from 0 to 1 in the plane of ζ. */
function tiltAlong(unrolledAt: (place: number) => Point): (place: number) => number {
  const points = Array.from({ length: TILT.steps + 1 }, (_, k) => unrolledAt(k / TILT.steps));
  const angles = [0];
  for (let k = 0; k < TILT.steps; k++) {
    const [along, up] = difference(points[k + 1], points[k]);
    angles.push(Math.min(TILT.most, Math.max(angles[k], Math.atan2(-up, Math.abs(along)) - TILT.from)));
  }
  return (place) => {
    const k = Math.min(TILT.steps - 1, Math.floor(place * TILT.steps));
    return Math.tan(angles[k] + (place * TILT.steps - k) * (angles[k + 1] - angles[k]));
  };
}

/** The t of the nose, its radius, and the focus of the parabola that fits it. */
type Nose = Pick<AirfoilSection, 'nose' | 'radius'> & { readonly origin: Point };

/** At the point of greatest curvature, which on a thin cambered section need not be the foremost. */
function sharpestNose({ at, nose }: AirfoilSection): Nose {
  let best = { nose, radius: Infinity, origin: at(nose) };
  for (const step of [2e-3, 2e-4, 2e-5]) {
    const middle = best.nose;
    best.radius = Infinity;
    for (let t = middle - 20 * step; t < middle + 20.5 * step; t += step) {
      const [a, b, c] = [at(t - step), at(t), at(t + step)];
      const [dx, dy] = difference(c, a);
      const depth = (distance(a, b) * distance(b, c)) / (4 * cross(difference(b, a), [dx, dy]));
      const radius = 2 * depth * Math.hypot(dx, dy);
      if (radius > 0 && radius < best.radius)
        best = { nose: t, radius, origin: [b[0] - depth * dy, b[1] + depth * dx] };
    }
  }
  return best;
}

/** Where the columns stop moving away from the nose, if they do, so that they would cross. */
export function turningPoint(map: CMap): Point | undefined {
  for (const surface of [1, -1] as const) {
    const columns = Array.from({ length: 201 }, (_, k) => map.column(surface, k / 100));
    const turned = columns.find(
      ({ abscissa }, k) => k > 0 && !(surface * (abscissa - columns[k - 1].abscissa) > 0),
    );
    if (turned) return turned.foot;
  }
  return undefined;
}

/** `farfield` is the least distance to the outer boundary. */
export function cMap(problem: Problem, section: AirfoilSection, farfield: number, atNose = false): CMap {
  const { at, nose, chord, radius } = section;
  const foremost = {
    nose,
    radius,
    origin: between(at(nose), between(at(0), at(1), 0.5), radius / chord / 2),
  };
  const noses = [foremost, sharpestNose(section)];
  const mapAbout = (chosen: Nose) => mapOf(problem, section, chosen, { farfield, atNose, shocks: {} });
  const preferred = mapAbout(noses[atNose ? 1 : 0]);
  return turningPoint(preferred) ? mapAbout(noses[atNose ? 0 : 1]) : preferred;
}

function mapOf(
  problem: Problem,
  given: AirfoilSection,
  chosen: Nose,
  { farfield, atNose, shocks }: { farfield: number; atNose: boolean; shocks: Shocks },
): CMap {
  const section = { ...given, ...chosen };
  const { at, nose, chord, radius, gap, origin } = section;
  const resolved = Math.max(AT_NOSE.leastRadius, radius / chord);
  const { layer, wake, outward, ...usual } = resolutionOf(
    problem,
    chord,
    (shocks.upper ?? shocks.lower) !== undefined,
  );
  const tail = atNose ? AT_NOSE.tail : usual.tail;
  const shockOn = (surface: AirfoilSurface) => (surface > 0 ? shocks.upper : shocks.lower);
  const edge = between(at(0), at(1), 0.5);
  const mostEven = atNose ? AT_NOSE.even * Math.sqrt(resolved / 2) : Infinity;
  const reach = Math.sqrt(farfield + 1);
  const depthOf = (height: number, even: number) => Math.log1p(height / even);

  function unrolled(point: Point, surface: AirfoilSurface): Point {
    const [x, y] = difference(point, origin).map((part) => part / chord);
    const middle = (surface > 0 ? 0.5 : 1.5) * Math.PI;
    const angle = Math.atan2(y, x);
    const half = (angle + 2 * Math.PI * Math.round((middle - angle) / (2 * Math.PI))) / 2;
    return [Math.cos(half), Math.sin(half)].map((part) => part * Math.sqrt(Math.hypot(x, y)));
  }

  /** `spread` is a thickness that is divided evenly among its cells. `tilt` is a lean near the wall alone. */
  function columnOn(
    foot: Point,
    surface: AirfoilSurface,
    { arc, lean, tilt, spread }: Record<'arc' | 'lean' | 'tilt' | 'spread', number>,
  ): CMapColumn {
    const [xi, low] = unrolled(foot, surface);
    const [natural, uniform] = [layer, spread].map(
      (height) => height / (2 * Math.sqrt(xi * xi + low * low + 0.03)),
    );
    const even = Math.min(natural, mostEven);
    const depth = depthOf(reach - low - uniform, even);
    return {
      foot,
      abscissa: xi,
      arc,
      at(fraction) {
        if (fraction === 0) return foot;
        const height = uniform * fraction + even * Math.expm1(depth * depthFraction(fraction));
        const aside = (lean * height) / (height + FAN.start) + tilt / (1 + height / TILT.height);
        const [along, up] = [xi + surface * aside * height, low + height];
        return [origin[0] + chord * (along * along - up * up), origin[1] + chord * 2 * along * up];
      },
    };
  }

  const bluntness = atNose ? 0.6 * resolved : Math.max(0.002, (0.6 * radius) / chord);
  const clustered = (arc: number) =>
    arc + CLUSTERING.nose * Math.asinh(arc / bluntness) - CLUSTERING.tail * Math.log1p(-arc / (1 + tail));
  const [upper, lower] = [0, 1].map((end) => byArcLength(section, end));

  /** For a fraction of a surface's cells, the fraction that would lie before the same point if it had no shock. */
  function unshocked(surface: AirfoilSurface, place: number): number {
    const shock = shockOn(surface);
    if (shock === undefined || place === 0 || place >= 1) return place;
    const shockClustering = (arc: number) =>
      Math.atan((arc - shock) / AT_SHOCK.reach) + Math.atan(shock / AT_SHOCK.reach);
    const cells = (arc: number) =>
      (SURFACE_CELLS * clustered(arc)) / clustered(1) +
      (AT_SHOCK.cells * shockClustering(arc)) / shockClustering(1);
    return clustered(solveByBisection(cells, place * cells(1), 0, 1)) / clustered(1);
  }
  const arcAt = (place: number) =>
    place === 0 ? 0 : solveByBisection(clustered, place * clustered(1), 0, 1);
  const footAt = (surface: AirfoilSurface, place: number) =>
    at(place === 0 ? nose : (surface > 0 ? upper : lower)(arcAt(place)));
  const [upperTilt, lowerTilt] = ([1, -1] as const).map((surface) =>
    tiltAlong((place) => unrolled(footAt(surface, place), surface)),
  );

  const limited = (slope: number) => clamp(slope, -STEEPEST_WAKE, STEEPEST_WAKE);
  const [dx, dy] = difference(edge, between(at(upper(0.98)), at(lower(0.98)), 0.5));
  const leaving = limited(dy / dx);
  const degrees = problem.physics.model === 'compressible' ? problem.physics.angleOfAttack : 0;
  const stream = limited(Math.tan((degrees * Math.PI) / 180));
  const baseDepth = depthOf(gap / chord / 2, layer);
  const base = (2 * outward * baseDepth) / (FIRST_RISE * depthOf(reach, layer / 2));
  function cutAt(surface: AirfoilSurface, x: number): Point {
    const y = stream * x - (leaving - stream) * WAKE_TURN * Math.expm1(-x / WAKE_TURN);
    const start = at(surface > 0 ? 0 : 1);
    return [
      start[0] + chord * x,
      start[1] + chord * (y + (surface * WAKE_SPREAD * x * base) / (2 * outward)),
    ];
  }
  const length = solveByBisection((x) => unrolled(cutAt(1, x), 1)[0], reach, 0, 2 * reach * reach);
  // The wake's first cell is as long as the surface's last.
  const firstSlope = (wake * clustered(1)) / (SURFACE_CELLS * (1 + CLUSTERING.nose + CLUSTERING.tail / tail));
  const growth = solveByBisection((rate) => Math.expm1(rate) / rate, length / firstSlope, 1e-3, 50);
  const behind = (place: number) => (length * Math.expm1(growth * (place - 1))) / Math.expm1(growth);
  const cellsOn = (surface: AirfoilSurface) =>
    SURFACE_CELLS + (shockOn(surface) === undefined ? 0 : AT_SHOCK.cells);

  return {
    cells: { upper: cellsOn(1), lower: cellsOn(-1), wake, outward, base },
    focusedOn: (others) => mapOf(problem, given, chosen, { farfield, atNose, shocks: others }),
    focusedOnNose: () => cMap(problem, given, farfield, true),
    column(surface, fraction) {
      const place = unshocked(surface, fraction);
      const tilt = (surface > 0 ? upperTilt : lowerTilt)(Math.min(1, place));
      if (place < 1)
        return columnOn(footAt(surface, place), surface, {
          arc: arcAt(place),
          lean: fanAt(place),
          tilt,
          spread: 0,
        });
      const x = behind(place);
      const lean = fanAt(1 + ((place - 1) * wake) / SURFACE_CELLS);
      return columnOn(cutAt(surface, x), surface, {
        arc: place,
        lean,
        tilt: tilt / (1 + x / TILT.length),
        spread: WAKE_SPREAD * x,
      });
    },
    acrossWake(place) {
      const x = behind(place);
      const [from, to] = [cutAt(-1, x), cutAt(1, x)];
      const graded = gap / distance(from, to);
      return (fraction) => {
        const offset = Math.tanh(baseDepth * (fraction - 0.5)) / Math.tanh(baseDepth / 2) / 2;
        return between(from, to, 0.5 + graded * offset + (1 - graded) * (fraction - 0.5));
      };
    },
  };
}
