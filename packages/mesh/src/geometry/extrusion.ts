// A plane domain swept along z, from its `back` at 0 to its `front`.
import {
  brief,
  type Face,
  InputError,
  isSolidIn,
  type Junction,
  memoised,
  type Point,
  type Problem,
  type Shape,
  type SurfaceEdge,
} from '@vcycle/core';
import { boundsOf } from '../describe';
import { edgeBetween, type FacePlace, INSET, isMarked } from './creases';
import type { Geometry } from './geometry';
import type { MeshEdge } from './plane-regions';
import { sweptRegion } from './regions';
import { polygonOf, type Side } from './sides';
import { trapezoidsOf } from './trapezoids';

export interface Extrusion extends Shape {
  readonly section: Geometry;
}

const ENDS = ['back', 'front'];
/** An edge is given in at least this many segments, so that data are read at several places along it. */
const SEGMENTS = 8;

/** Each side, with the one that follows it. */
function neighboursIn(section: Geometry): [Side, Side][] {
  if ('loops' in section)
    return section.loops.flatMap((loop) =>
      loop.map((side, k): [Side, Side] => [side, loop[(k + 1) % loop.length]]),
    );
  const { mesh } = section;
  const curves: readonly MeshEdge[] = section.curves;
  const leaving = new Map(curves.map((curve) => [mesh.corners[curve.edge], curve]));
  return curves.map((curve) => [curve, leaving.get(mesh.ends[curve.edge]) ?? curve]);
}

const segmentsOn = (section: Geometry, { chords }: Side) =>
  'mesh' in section ? chords : Math.max(SEGMENTS, Math.ceil(chords / 4));

/**
 * The name of the back or the front where these regions lie. A solid's end is a boundary of its own if the case gives it
 * a condition, or if fluid passes through the rest.
 */
export function nameOfEnd(problem: Problem, end: string, regions: readonly string[] = []): string {
  const { conditions } = problem;
  if (!isSolidIn(problem, regions)) return end;
  const names = regions.map((region) => `${region}_${end}`);
  const type = [end, 'default'].flatMap((name) =>
    Object.hasOwn(conditions, name) ? conditions[name].type : [],
  )[0];
  return (
    names.find((name) => Object.hasOwn(conditions, name)) ?? (/inlet|outlet/.test(type) ? names[0] : end)
  );
}

/** The section's junctions through the depth, and the outlines of its regions on the two ends. */
function* junctionsOf(problem: Problem, section: Geometry, depth: number): Generator<Junction> {
  for (const { from, wedges, sides } of section.junctions?.() ?? [])
    for (let k = 0; k < SEGMENTS; k++) {
      const [low, middle, high] = [k, k + 0.5, k + 1].map((step) => (depth * step) / SEGMENTS);
      const raised = sides.map((side) => ({
        ...side,
        at: [...side.at, middle],
        normal: [...side.normal, 0],
      }));
      yield { from: [...from, low], to: [...from, high], wedges, sides: raised };
    }
  const curves: readonly Side[] = section.curves;
  const outer = curves.flatMap((side) => (side.regions ? [[side]] : []));
  for (const hands of [...outer, ...(section.interfaces ?? [])]) {
    const [side] = hands;
    const count = segmentsOn(section, side);
    for (let k = 0; k < 2 * count; k++) {
      const [end, step] = [k % 2, k >> 1];
      const [from, to] = [step, step + 1].map((place) => [...side.at(place / count), end * depth]);
      const [[x, y], [dx, dy]] = [side.at((step + 0.5) / count), side.tangent((step + 0.5) / count)];
      const onEnds = hands.map(({ regions }, hand) => ({
        names: [nameOfEnd(problem, ENDS[end], regions)],
        at: [x - (hand ? -INSET : INSET) * dy, y + (hand ? -INSET : INSET) * dx, end * depth],
        normal: [0, 0, 2 * end - 1],
      }));
      const normal = [dy, -dx, 0].map((part) => part / Math.hypot(dx, dy));
      const onWall = { names: side.names, at: [x, y, Math.abs(end - INSET) * depth], normal };
      const wedges = hands.map(({ regions }) => ({ angle: Math.PI / 2, regions }));
      yield { from, to, wedges, sides: hands.length === 2 ? onEnds : [...onEnds, onWall] };
    }
  }
}

function* edgesOf(
  section: Geometry,
  wallOf: (side: Side) => Face,
  endsBeside: (side: Side) => Face[],
  depth: number,
) {
  for (const [before, after] of neighboursIn(section)) {
    const edgeAt = (k: number) => {
      const [from, to] = [k, k + 1].map((step) => [...after.at(0), (depth * step) / SEGMENTS]);
      const t = (k + 0.5) / SEGMENTS;
      return edgeBetween([wallOf(before), 1 - INSET, t], [wallOf(after), INSET, t], from, to);
    };
    if (isMarked(edgeAt(0))) for (let k = 0; k < SEGMENTS; k++) yield edgeAt(k);
  }
  for (const side of section.curves) {
    const count = segmentsOn(section, side);
    for (let k = 0; k < count; k++) {
      const s = (k + 0.5) / count;
      const [[x, y], [dx, dy]] = [side.at(s), side.tangent(s)];
      for (const [end, face] of endsBeside(side).entries()) {
        const [from, to] = [k, k + 1].map((step) => [...side.at(step / count), end * depth]);
        const onWall: FacePlace = [wallOf(side), s, end ? 1 - INSET : INSET];
        const { normal, at } = edgeBetween(onWall, onWall, from, to).sides[0];
        const onEnd = {
          face,
          at: [x - INSET * dy, y + INSET * dx, end * depth],
          normal: [0, 0, 2 * end - 1],
        };
        yield { from, to, angle: Math.PI / 2, sides: [{ face: onWall[0], at, normal }, onEnd] };
      }
    }
  }
}

/** Throws an InputError. */
export function extruded(section: Geometry, depth: number, problem: Problem): Extrusion {
  const { diagnose } = problem;
  const taken = ENDS.find((name) => section.curves.some(({ names }) => names.includes(name)));
  if (taken)
    throw new InputError(
      diagnose(
        ['domain', 'extrude'],
        `gives the name ${taken} to an end, but the plane domain has a boundary of that name`,
        'Rename that boundary.',
      ),
    );
  const wallOf = memoised((side: Side): Face => ({
    names: side.names,
    regions: side.regions,
    at: (s, t) => [...side.at(s), t * depth],
    normal(s) {
      const [dx, dy] = side.tangent(s);
      return [depth * dy, -depth * dx, 0];
    },
  }));
  const sides: Side[] = [
    ...('loops' in section ? section.loops.flat() : section.curves),
    ...(section.interfaces ?? []).flat(),
  ];
  const keyOf = (regions?: readonly string[]) => JSON.stringify(regions);
  const trapezoids = [...new Map(sides.map(({ regions }) => [keyOf(regions), regions]))].flatMap(
    ([key, regions]) =>
      trapezoidsOf(sides.filter((side) => keyOf(side.regions) === key)).map((trapezoid) => ({
        trapezoid,
        regions,
      })),
  );
  const ends = ENDS.map((name, end) =>
    trapezoids.map(({ trapezoid, regions }): Face => ({
      names: [nameOfEnd(problem, name, regions)],
      regions,
      at: (s, t) => [...trapezoid(s, t).at, end * depth],
      normal: (s, t) => [0, 0, (2 * end - 1) * trapezoid(s, t).area],
    })),
  );
  const curves: readonly Side[] = section.curves;
  const [low, high] = boundsOf(Float64Array.from(curves.flatMap(polygonOf).flat()));
  // Points in a lattice or along z have few different places in the section.
  const whyBeside = memoised((place: string) => section.whyOutside(place.split(' ').map(Number)));
  const whyOutside = ([x, y, z]: Point) =>
    Math.abs(z - depth / 2) > (0.5 + INSET) * depth
      ? `The domain runs from z = 0 to ${brief(depth)}.`
      : whyBeside(`${x} ${y}`);
  let junctions: Junction[] | undefined;
  let edges: SurfaceEdge[] | undefined;
  const { notes, features, fingerprint } = section;
  return {
    ...{ section, curves, notes, features, fingerprint, whyOutside },
    regions: new Map([...(section.regions ?? [])].map(([name, own]) => [name, sweptRegion(own, depth)])),
    junctions: () => (junctions ??= [...junctionsOf(problem, section, depth)]),
    surface: {
      faces: [...curves.map(wallOf), ...ends.flat()],
      extent: [
        [low[0], high[0]],
        [low[1], high[1]],
        [0, depth],
      ],
      contains: (point) => !whyOutside(point),
      edges: () =>
        (edges ??= [
          ...edgesOf(
            section,
            wallOf,
            (side) =>
              ends.map(
                (faces) => faces.find(({ regions }) => keyOf(regions) === keyOf(side.regions)) ?? faces[0],
              ),
            depth,
          ),
        ]),
    },
  };
}
