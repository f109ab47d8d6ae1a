// The map that every mesh of an airfoil samples, so that the meshes are one family.
//
// With its origin just inside the nose, ζ = √z unrolls the airfoil and both sides of its wake into a low bump
// (Jameson's sheared parabolic coordinates). The mesh's lines rise straight from that bump, so they cannot cross, and
// in the plane of z they leave the wall nearly at right angles. Lengths here are in chords.
import type { Point, Problem } from '@vcycle/core';
import { between, difference, distance } from '../geometry/sides';
import type { Section } from './section';

/** A line from the wall or the wake's cut to the far field. */
export interface Column {
  readonly foot: Point;
  /** It must grow or fall steadily from column to column. */
  readonly abscissa: number;
  /** For a share of its cells from 0 to 1. */
  readonly at: (share: number) => Point;
}

/** The upper or the lower. */
export type Surface = 1 | -1;

export interface CMap {
  /** Cells for each unit of a mesh's size: on one surface, along the wake, outwards, and across a blunt edge. */
  readonly cells: { surface: number; wake: number; outward: number; base: number };
  /** From the nose, at 0, to the trailing edge, at 1, and on to the wake's end, at 2. */
  column(surface: Surface, place: number): Column;
  /** Behind a blunt edge: a point of the way from the wake's lower cut to its upper one. */
  acrossWake(place: number): (share: number) => Point;
}

/** Cells gather at the nose and at the trailing edge with these weights, beside 1 for the whole surface. */
const GATHERING = { nose: 0.25, tail: 0.13 };
/** Behind the trailing edge a column's cells thicken, together by this share of the distance. */
const WAKE_SPREAD = 0.08;
/** The wake turns from the trailing edge's direction to the stream's over this length. */
const WAKE_TURN = 0.3;
const STEEPEST_WAKE = 0.4;
/** In wall units: the thickness within which a turbulent layer's cells are about alike. */
const EVEN_LAYER = 5;
const ARC_STEPS = 2000;

/** Where a rising function has a value. */
function placeOf(value: number, rising: (x: number) => number, low: number, high: number): number {
  for (let halving = 0; halving < 52; halving++) {
    const middle = (low + high) / 2;
    if (rising(middle) < value) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Cells grow geometrically beyond `layer` from the wall, and beyond `tail` from the trailing edge. */
function resolutionOf({ physics }: Problem, chord: number) {
  if (physics.model !== 'compressible' || physics.reynolds === undefined)
    return { layer: 0.02, tail: 0.01, wake: 2, outward: 2.5 };
  const reynolds = (physics.reynolds * chord) / physics.referenceLength;
  const laminar = Math.min(0.02, 0.5 / Math.sqrt(reynolds));
  if (!physics.turbulence) return { layer: laminar, tail: 0.02, wake: 2.5, outward: 3 };
  const frictionSpeed = Math.sqrt(0.013 / reynolds ** (1 / 7));
  return {
    layer: Math.min(laminar, EVEN_LAYER / (reynolds * frictionSpeed)),
    tail: 0.005,
    wake: 2.5,
    outward: 4,
  };
}

/** The t of the section at a share of one surface's length from the nose. */
function byArcLength({ at, nose }: Section, end: number): (share: number) => number {
  const placeAt = (step: number) => nose + ((end - nose) * step) / ARC_STEPS;
  const arcs = [0];
  for (let k = 0; k < ARC_STEPS; k++) arcs.push(arcs[k] + distance(at(placeAt(k)), at(placeAt(k + 1))));
  const arcAt = (step: number) => {
    const k = Math.floor(step);
    return arcs[k] + (step - k) * (arcs[k + 1] - arcs[k]);
  };
  return (share) => placeAt(placeOf(share * arcs[ARC_STEPS], arcAt, 0, ARC_STEPS));
}

/** `farfield` is the least distance to the outer boundary. */
export function cMap(problem: Problem, section: Section, farfield: number): CMap {
  const { at, nose, chord, radius, gap } = section;
  const { layer, tail, wake, outward } = resolutionOf(problem, chord);
  const edge = between(at(0), at(1), 0.5);
  const origin = between(at(nose), edge, radius / chord / 2);
  const reach = Math.sqrt(farfield + 1);
  const depthOf = (height: number, even: number) => Math.log1p(height / even);

  function unrolled(point: Point, surface: Surface): Point {
    const [x, y] = difference(point, origin).map((part) => part / chord);
    const middle = (surface > 0 ? 0.5 : 1.5) * Math.PI;
    const angle = Math.atan2(y, x);
    const half = (angle + 2 * Math.PI * Math.round((middle - angle) / (2 * Math.PI))) / 2;
    return [Math.cos(half), Math.sin(half)].map((part) => part * Math.sqrt(Math.hypot(x, y)));
  }

  /** `spread` is a thickness that its cells share evenly. */
  function columnOn(foot: Point, surface: Surface, spread = 0): Column {
    const [xi, low] = unrolled(foot, surface);
    const [even, shared] = [layer, spread].map(
      (height) => height / (2 * Math.sqrt(xi * xi + low * low + 0.03)),
    );
    const depth = depthOf(reach - low - shared, even);
    return {
      foot,
      abscissa: xi,
      at(share) {
        if (share === 0) return foot;
        const eta = low + shared * share + even * Math.expm1(depth * share * (0.75 + 0.25 * share ** 3));
        return [origin[0] + chord * (xi * xi - eta * eta), origin[1] + chord * 2 * xi * eta];
      },
    };
  }

  const bluntness = Math.max(0.002, (0.6 * radius) / chord);
  const gathered = (arc: number) =>
    arc + GATHERING.nose * Math.asinh(arc / bluntness) - GATHERING.tail * Math.log1p(-arc / (1 + tail));
  const [upper, lower] = [0, 1].map((end) => byArcLength(section, end));

  const limited = (slope: number) => Math.max(-STEEPEST_WAKE, Math.min(STEEPEST_WAKE, slope));
  const [dx, dy] = difference(edge, between(at(upper(0.98)), at(lower(0.98)), 0.5));
  const leaving = limited(dy / dx);
  const degrees = problem.physics.model === 'compressible' ? problem.physics.angleOfAttack : 0;
  const stream = limited(Math.tan((degrees * Math.PI) / 180));
  const baseDepth = depthOf(gap / chord / 2, layer);
  const base = (2 * outward * baseDepth) / (0.75 * depthOf(reach, layer / 2));
  function cutAt(surface: Surface, x: number): Point {
    const y = stream * x - (leaving - stream) * WAKE_TURN * Math.expm1(-x / WAKE_TURN);
    const start = at(surface > 0 ? 0 : 1);
    return [
      start[0] + chord * x,
      start[1] + chord * (y + (surface * WAKE_SPREAD * x * base) / (2 * outward)),
    ];
  }
  const length = placeOf(reach, (x) => unrolled(cutAt(1, x), 1)[0], 0, 2 * reach * reach);
  // The wake's first cell is as long as the surface's last.
  const firstSlope = (wake * gathered(1)) / (4 * (1 + GATHERING.nose + GATHERING.tail / tail));
  const growth = placeOf(length / firstSlope, (rate) => Math.expm1(rate) / rate, 1e-3, 50);
  const behind = (place: number) => (length * Math.expm1(growth * (place - 1))) / Math.expm1(growth);

  return {
    cells: { surface: 4, wake, outward, base },
    column(surface, place) {
      if (place >= 1) return columnOn(cutAt(surface, behind(place)), surface, WAKE_SPREAD * behind(place));
      const arc = placeOf(place * gathered(1), gathered, 0, 1);
      return columnOn(at(place === 0 ? nose : (surface > 0 ? upper : lower)(arc)), surface);
    },
    acrossWake(place) {
      const x = behind(place);
      const [from, to] = [cutAt(-1, x), cutAt(1, x)];
      const graded = gap / distance(from, to);
      return (share) => {
        const offset = Math.tanh(baseDepth * (share - 0.5)) / Math.tanh(baseDepth / 2) / 2;
        return between(from, to, 0.5 + graded * offset + (1 - graded) * (share - 0.5));
      };
    },
  };
}
