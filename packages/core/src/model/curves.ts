// The boundary of a plane domain as curves that follow one another, with the fluid on their left.
import { curveOf } from '../case/box';
import type { Boundary, Curve, Point, Problem } from '../case/problem';
import { clamp } from '../clamp';
import { cellAt } from '../grids/stencils';
import { oncePerObject } from '../memoised';
import { cross, difference, distance, dot } from '../plane';

/** As fractions of the domain's size: the gap between two ends that are one point; and of an angle, its rounding. */
const SAME_POINT = 1e-9;
const SAME_ANGLE = 1e-3;
/** A generated curve is followed by this many chords. */
const CHORDS = 256;

/** Core knows a box by itself. Any other domain has no curves until it has its shape. */
export const curvesOf = oncePerObject(
  ({ curves, pieces }: Boundary): readonly Curve[] => curves ?? pieces.map(curveOf),
);

/** The angle by which the boundary turns to the left between two curves. Round the tip of a plate it turns right. */
export function turnBetween(before: Pick<Curve, 'tangent'>, after: Pick<Curve, 'tangent'>): number {
  const [a, b] = [before.tangent(1), after.tangent(0)];
  const turn = Math.atan2(cross(a, b), dot(a, b));
  return turn > Math.PI - SAME_ANGLE ? -Math.PI : turn;
}

/** Each curve's boundary and neighbours. Periodic sides are left out, so a curve that ends at one has no neighbour there. */
export const linksOf = oncePerObject(({ boundaries }: Problem) => {
  const owners = new Map<Curve, Boundary>();
  for (const boundary of boundaries.values())
    if (boundary.condition.type !== 'periodic')
      for (const curve of curvesOf(boundary)) owners.set(curve, boundary);
  const [next, previous] = [new Map<Curve, Curve>(), new Map<Curve, Curve>()];
  // Sorted along a slanted line, so that the nodes of a straight wall do not all share one key.
  const keyOf = (point: Point) => dot(point, [0.8, 0.6]);
  const starts = [...owners.keys()].map((curve) => ({ curve, at: curve.at(0) }));
  const keys = Float64Array.from(
    starts.sort((a, b) => keyOf(a.at) - keyOf(b.at)),
    ({ at }) => keyOf(at),
  );
  const size = starts.reduce((most, { curve }) => Math.max(most, distance(curve.at(0.5), starts[0].at)), 0);
  for (const curve of owners.keys()) {
    const end = curve.at(1);
    const slack = SAME_POINT * size + 1e-14 * Math.hypot(...end);
    let best: Curve | undefined;
    // Where several curves start at one point, as on a baffle, the fluid's wedge ends at the one that turns most to the left.
    for (let k = Math.max(0, cellAt(keys, keyOf(end) - slack)); keys[k] <= keyOf(end) + slack; k++) {
      const { curve: other, at } = starts[k];
      if (distance(at, end) <= slack && (!best || turnBetween(curve, other) > turnBetween(curve, best)))
        best = other;
    }
    if (!best) continue;
    next.set(curve, best);
    previous.set(best, curve);
  }
  return { owners, next, previous };
});

/** An unbroken run of one boundary's curves. */
export interface Chain {
  readonly curves: readonly Curve[];
  /** Points of the true shape along it, in order. */
  readonly points: readonly Point[];
  readonly length: number;
  /** For its point that is nearest to another: the distance, the fraction of the length, and the direction there. */
  nearest(point: Point): { gap: number; place: number; tangent: Point };
}

function chainOf(curves: readonly Curve[], chords: number): Chain {
  const points = curves
    .flatMap((curve) => Array.from({ length: chords }, (_, k) => curve.at(k / chords)))
    .concat([curves[curves.length - 1].at(1)]);
  const steps = points.slice(1).map((point, k) => difference(point, points[k]));
  const arcs = [0];
  for (const step of steps) arcs.push(arcs[arcs.length - 1] + Math.hypot(...step));
  const length = arcs[steps.length];
  function nearest(point: Point) {
    let best = { gap: Infinity, k: 0, t: 0 };
    steps.forEach((step, k) => {
      const offset = difference(point, points[k]);
      const t = clamp(dot(offset, step) / dot(step, step), 0, 1);
      const gap = (offset[0] - t * step[0]) ** 2 + (offset[1] - t * step[1]) ** 2;
      if (gap < best.gap) best = { gap, k, t };
    });
    const { gap, k, t } = best;
    const tangent = curves[Math.floor(k / chords)].tangent(((k % chords) + t) / chords);
    return { gap: Math.sqrt(gap), place: (arcs[k] + t * (arcs[k + 1] - arcs[k])) / length, tangent };
  }
  return { curves, points, length, nearest };
}

export function chainsOf(problem: Problem, boundary: Boundary): Chain[] {
  const { next, previous } = linksOf(problem);
  const left = new Set(curvesOf(boundary));
  const heads = [...left].filter((curve) => !left.has(previous.get(curve) as Curve));
  // What remains after the heads is closed, and may start anywhere.
  return [...heads, ...left].flatMap((head) => {
    const curves: Curve[] = [];
    for (let curve: Curve | undefined = head; curve && left.delete(curve); curve = next.get(curve))
      curves.push(curve);
    return curves.length > 0 ? chainOf(curves, problem.domain.shape === 'mesh' ? 1 : CHORDS) : [];
  });
}

/** Of things that each lie along a chain, the one nearest to a point. */
export function nearestOf<Along extends Pick<Chain, 'nearest'>>(all: readonly Along[], point: Point): Along {
  const gaps = all.length > 1 ? all.map((each) => each.nearest(point).gap) : [0];
  return all[gaps.indexOf(Math.min(...gaps))];
}
