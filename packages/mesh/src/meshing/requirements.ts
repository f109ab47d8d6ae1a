// What a case's flow asks of the mesh of its plane domain, or of the section of its extrusion.
import {
  clamp,
  type Curve,
  difference,
  distance,
  isSolidIn,
  memoised,
  narrowFeatures,
  oncePerObject,
  type Point,
  type Problem,
  unitVector,
} from '@vcycle/core';
import {
  type BoundaryCondition,
  cornerBetween,
  dataOf,
  type Datum,
  type FlowModel,
  nonSmoothJunctions,
  singularitiesOf,
  singularJunctions,
  singularPoints,
} from '@vcycle/core/model';
import type { Geometry } from '../geometry/geometry';
import { between, turnBetween } from '../geometry/sides';
import { breaksOf } from './breaks';
import { wettedSides } from './regions';
import type { Fineness } from './spacing';

/** Cells are of this size at a point, or from there to another, and grow away from it. */
export interface SizeSource {
  readonly at: Point;
  readonly to?: Point;
  readonly size: number;
  /** A unit vector, if they need be small only that way. */
  readonly along?: Point;
}

/** Where the solution is not smooth, and the fraction of the corner layers that it gets. */
export interface SingularPoint {
  readonly at: Point;
  readonly strength: number;
  readonly inner?: boolean;
}

export interface MeshRequirements {
  /** As the fluid meets it: a solid's surface is a wall, and the solid's own sides are nothing unless they are periodic. */
  readonly typeOn: (curve: Curve) => BoundaryCondition['type'] | undefined;
  /** The places on a side where its data jump or kink. */
  readonly breaksOn: (curve: Curve) => readonly number[];
  readonly forceBreaks: (low: Point, high: Point, axis: number) => readonly number[];
  readonly corners: readonly SingularPoint[];
  readonly sizeSources: readonly SizeSource[];
}

/** The strength of a kink in the data, where the pressure goes as log r. */
export const KINK = 0.5;
/** Where lines cross a face, as fractions of its width. */
const STATIONS = [0.19, 0.37, 0.52, 0.68, 0.86];

/** Where data jump or kink between two points. */
function dataBreaks(data: readonly Datum[], problem: Problem, pointAt: (t: number) => Point): number[] {
  const rough = data.filter(({ smooth }) => !smooth);
  if (rough.length === 0) return [];
  const [start, middle] = [pointAt(0), pointAt(0.5)];
  const rounding =
    (Number.EPSILON * Math.hypot(...start)) / Math.hypot(...start.map((x, axis) => x - middle[axis]));
  const times = (uses: readonly string[]) =>
    uses.includes('t') ? [0, 0.37 * (problem.time?.end ?? 0)] : [0];
  return rough.flatMap(({ at, uses }) =>
    times(uses).flatMap((time) => breaksOf((t) => at([...pointAt(t), time]), rounding)),
  );
}

/** Likewise the lines s = constant on a face. A break that curves across the face has no such line. */
export function breakLines(
  data: readonly Datum[],
  problem: Problem,
  pointAt: (s: number, t: number) => Point,
) {
  const found = STATIONS.flatMap((t) =>
    dataBreaks(data, problem, (s) => pointAt(s, t)).map((s) => ({ s, t })),
  );
  return found
    .filter(({ s, t }) => found.some((other) => other.t > t && Math.abs(other.s - s) < 1e-6))
    .map(({ s }) => s);
}

/** The places along an axis of a box at which the body force jumps or kinks, on a line or a plane across that axis. */
export function forceBreaks(
  { force = [], problem }: FlowModel,
  low: Point,
  high: Point,
  axis: number,
): number[] {
  const along = (k: number, fraction: number) => low[k] + fraction * (high[k] - low[k]);
  const depth = low.length < problem.dimensions ? [(problem.domain.extrude ?? 0) / 2] : [];
  return breakLines(force, problem, (s, t) => [
    ...low.map((_, k) => along(k, k === axis ? s : t)),
    ...depth,
  ]).map((s) => along(axis, s));
}

/** The lines across the narrow features of the data, with the size of cell that resolves each. */
export function crossingsOf(problem: Problem, { across, graded }: Fineness) {
  return (graded ? narrowFeatures(problem) : []).map(({ crossings }) =>
    crossings.map(([from, to]) => ({
      from,
      to,
      size: Math.hypot(...from.map((x, axis) => x - to[axis])) * Math.min(0.7, 2 / across),
    })),
  );
}

function sizeSourcesOf(problem: Problem, fineness: Fineness): SizeSource[] {
  return crossingsOf(problem, fineness).flatMap((crossings) => {
    const sizeSources = crossings
      .filter(({ from, to }) => distance(from, to) > 0)
      .map(({ from, to, size }) => ({
        at: between(from, to, 0.5),
        size,
        along: unitVector(difference(to, from)),
      }));
    const ends = sizeSources.toSorted((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]).map(({ at }) => at);
    const [first, last] = [ends[0], ends[ends.length - 1]];
    if (sizeSources.length < 3 || distance(first, last) < 4 * sizeSources[0].size) return sizeSources;
    // A thin layer is crossed from a tenth of its length to nine tenths.
    return [
      ...sizeSources,
      { ...sizeSources[0], at: between(first, last, -1 / 8), to: between(first, last, 9 / 8) },
    ];
  });
}

/** A corner that is only slightly re-entrant is nearly smooth. */
const strengthOfTurn = (turn: number) => clamp(-turn / (Math.PI / 3), 0, 1);

/** The straight segments of a solid's edges along which the solution is singular. */
export const singularEdgesOf = oncePerObject((model: FlowModel) =>
  [
    ...singularitiesOf(model, () => 0).map(({ at, to = at, boundaries, heated = [] }) => ({
      ...{ at, to, strength: 1 },
      jumps: boundaries.length + heated.length > 0,
    })),
    ...nonSmoothJunctions(model).map((segment) => ({ ...segment, strength: KINK, jumps: false })),
  ].map((edge) => {
    const { at, to } = edge;
    const steps = at.map((x, axis) => Math.abs(x - to[axis]));
    /** Whether it lies in a plane across each axis. */
    const level = steps.map((step) => step < 1e-6 * Math.max(...steps));
    return { ...edge, level };
  }),
);

function singularCorners(model: FlowModel, joints: readonly SingularPoint[]): SingularPoint[] {
  const inner = !!model.problem.regions;
  if (model.problem.dimensions === 3)
    return singularEdgesOf(model)
      .filter(({ at, level, jumps }) => {
        const isReentrant = joints.some((joint) => joint.strength > 0.01 && distance(joint.at, at) === 0);
        return level[0] && level[1] && (jumps || !isReentrant);
      })
      .map(({ at, strength }) => ({ at: at.slice(0, 2), strength, inner }));
  return [
    ...singularPoints(model).map(({ at, angle, conditions: [a, b], ...corner }) => {
      const jumps = corner.velocityJumps || corner.temperatureJumps || corner.scalarGradientSingular;
      const mild = !jumps && a === b && angle > Math.PI + 0.01;
      return { at, strength: mild ? strengthOfTurn(Math.PI - angle) : 1 };
    }),
    // An exponent of 0.65 is that of a re-entrant corner of 240°.
    ...singularJunctions(model).map(({ at, exponent }) => ({
      ...{ at, inner },
      strength: exponent < 1 ? Math.min(1, (1 - exponent) / 0.35) : 1,
    })),
    ...nonSmoothJunctions(model).map(({ at }) => ({ at, strength: KINK, inner })),
  ];
}

/** A file gets only its singular corners. */
export function requirementsOf(model: FlowModel, geometry: Geometry, fineness: Fineness): MeshRequirements {
  const { loops = [], interfaces = [] } = 'loops' in geometry ? geometry : {};
  const { problem } = model;
  const depth = problem.domain.extrude;
  const conditions = new Map(
    [...problem.boundaries].flatMap(([name, { curves = [] }]) =>
      curves.map((curve) => [curve, model.conditions.get(name)]),
    ),
  );
  const wetted = new Set<Curve>(wettedSides(problem, interfaces));
  function typeOn(curve: Curve) {
    const type = wetted.has(curve) ? 'wall' : conditions.get(curve)?.type;
    return type !== 'periodic' && isSolidIn(problem, curve.regions) ? undefined : type;
  }
  const breaksOn = memoised((curve: Curve) => {
    const condition = conditions.get(curve);
    if (!condition) return [];
    return depth
      ? breakLines(dataOf(condition), problem, (s, t) => [...curve.at(s), t * depth])
      : dataBreaks(dataOf(condition), problem, (t) => curve.at(t));
  });
  const joints = loops.flatMap((loop) =>
    loop.flatMap((side, k): SingularPoint[] => {
      const next = loop[(k + 1) % loop.length];
      const [before, after] = [side, next].map((curve) => {
        const condition = conditions.get(curve);
        const isWet = condition && condition.type !== 'periodic' && !isSolidIn(problem, curve.regions);
        return isWet ? { ...curve, condition } : undefined;
      });
      if (!before || !after) return [];
      const turn = turnBetween(side.tangent(1), next.tangent(0));
      // A kink in the velocity has the order 2.
      const kinked = !depth && turn > -0.01 && cornerBetween(model, before, after).order <= 2;
      return [{ at: next.at(0), strength: kinked ? KINK : strengthOfTurn(turn) }];
    }),
  );
  const kinks = loops
    .flat()
    .flatMap((side) => breaksOn(side).map((t) => ({ at: side.at(t), strength: KINK })));
  const corners = [...singularCorners(model, joints), ...joints, ...kinks].filter(
    ({ strength }) => strength > 0.01,
  );
  return {
    typeOn,
    breaksOn,
    forceBreaks: (...box) => forceBreaks(model, ...box),
    corners,
    sizeSources: loops.length > 0 ? sizeSourcesOf(problem, fineness) : [],
  };
}
