// The boundary, cut wherever its name changes, its data jump or it has a corner. Grids put a node at each cut.
import { type Boundary, boundaryFormulas, type Point, surveyLine } from '@vcycle/core';
import type { BoundaryCondition, FlowModel } from '@vcycle/core/model';
import { type Chart, DIRECTIONS, otherOf, pointOnSide, type Side } from './chart';

export interface Stretch extends Side {
  /** The other parameter, increasing. */
  readonly from: number;
  readonly to: number;
  /** These are undefined along a seam. */
  readonly name: string | undefined;
  readonly boundary: Boundary | undefined;
  readonly condition: BoundaryCondition | undefined;
}

/** A part or a kink nearer than this share of a side to another can be missed. */
const SCAN_STEPS = 4096;
/** Cuts nearer than this share of the parameter's range are one. */
export const SAME_CUT = 1e-6;

export const alongOf = ({ from, to }: Pick<Stretch, 'from' | 'to'>, share: number) =>
  from + share * (to - from);

/** Whether the fluid goes on beyond it, at the other end of the grid. */
export const isPeriodic = ({ boundary }: Stretch) => !boundary || boundary.condition.type === 'periodic';

export const sticks = ({ boundary }: Stretch) => boundary?.condition.type === 'wall';

/** The point at a share of a stretch, kept just off its ends, where data may jump. */
export function pointWithin(chart: Chart, stretch: Stretch, share: number): Point {
  return pointOnSide(chart, stretch, alongOf(stretch, 1e-9 + (1 - 2e-9) * share));
}

/** The sides of fluid patches that border on no other. */
function* exposedSides(chart: Chart): Generator<Side & { from: number; to: number }> {
  for (const direction of DIRECTIONS) {
    const [levels, ends] = [chart.cuts[direction], chart.cuts[otherOf(direction)]];
    for (let m = 1; m < ends.length; m++) {
      const middle = (ends[m - 1] + ends[m]) / 2;
      const fluid = levels.slice(1).map((level, n) => {
        const inside = (level + levels[n]) / 2;
        return direction === 0 ? chart.isFluid(inside, middle) : chart.isFluid(middle, inside);
      });
      for (const [n, level] of levels.entries()) {
        const [behind, ahead] = [n > 0 && fluid[n - 1], n < fluid.length && fluid[n]];
        if (behind !== ahead)
          yield { direction, sign: behind ? 1 : -1, level, from: ends[m - 1], to: ends[m] };
      }
    }
  }
}

/** The shares at which a name changes. A given grid is named edge by edge; otherwise the change is found exactly. */
function nameChanges(nameAt: (share: number) => string | undefined, steps: number, exact: boolean): number[] {
  const changes: number[] = [];
  let name = nameAt(0.5 / steps);
  for (let k = 1; k < steps; k++) {
    let after = (k + 0.5) / steps;
    const next = nameAt(after);
    if (next === name) continue;
    for (let gap = 0.5 / steps; exact && gap > 1e-16; gap /= 2)
      if (nameAt(after - gap) !== name) after -= gap;
    changes.push(exact ? after : k / steps);
    name = next;
  }
  return changes;
}

/** The shares at which a curve's slope jumps. A kink between two samples splits its second difference between them. */
function kinks(curve: (share: number) => Point): number[] {
  const points = Array.from({ length: SCAN_STEPS + 1 }, (_, k) => curve(k / SCAN_STEPS));
  const bends = points.map((point, k) =>
    k === 0 || k === SCAN_STEPS
      ? 0
      : Math.hypot(...point.map((value, axis) => points[k - 1][axis] - 2 * value + points[k + 1][axis])),
  );
  const found: number[] = [];
  for (let k = 3; k < SCAN_STEPS - 3; k++) {
    const step = Math.hypot(points[k + 1][0] - points[k][0], points[k + 1][1] - points[k][1]);
    const background = Math.max(bends[k - 2], bends[k + 2]);
    if (
      bends[k] <= Math.max(1e-3 * step, 8 * background) ||
      bends[k] < bends[k - 1] ||
      bends[k] <= bends[k + 1]
    )
      continue;
    found.push((k + (bends[k + 1] - bends[k - 1]) / (bends[k - 1] + bends[k] + bends[k + 1])) / SCAN_STEPS);
  }
  return found;
}

function cutAt<Piece extends { from: number; to: number }>(piece: Piece, shares: readonly number[]): Piece[] {
  const inner = shares
    .toSorted((a, b) => a - b)
    .filter((share, k, all) => share - (k > 0 ? all[k - 1] : 0) > SAME_CUT && share < 1 - SAME_CUT);
  const ends = [piece.from, ...inner.map((share) => alongOf(piece, share)), piece.to];
  return ends.slice(1).map((to, k) => ({ ...piece, from: ends[k], to }));
}

export function stretchesOf({ problem, conditions }: FlowModel, chart: Chart): Stretch[] {
  const { domain, boundaries, time } = problem;
  const parts = Object.entries(domain.parts ?? {});
  const nameAt = (side: Side, along: number) => {
    const own = chart.nameAt(side, along);
    if (own === undefined) return undefined;
    return parts.find(([, test]) => test.at(pointOnSide(chart, side, along)) !== 0)?.[0] ?? own;
  };
  return [...exposedSides(chart)]
    .flatMap((side) => {
      const steps = chart.given ? side.to - side.from : parts.length > 0 ? SCAN_STEPS : 1;
      return cutAt(side, [
        ...nameChanges((share) => nameAt(side, alongOf(side, share)), steps, !chart.given),
        ...(chart.kinked ? kinks((share) => pointOnSide(chart, side, alongOf(side, share))) : []),
      ]);
    })
    .flatMap((piece) => {
      const name = nameAt(piece, chart.given ? piece.from + 0.5 : alongOf(piece, 0.5));
      const named =
        name === undefined ? undefined : { boundary: boundaries.get(name), condition: conditions.get(name) };
      const stretch = { ...piece, name, boundary: named?.boundary, condition: named?.condition };
      const rough = chart.given ? [] : boundaryFormulas(stretch.boundary).filter(({ smooth }) => !smooth);
      const jumps = rough.flatMap(
        ({ at }) => surveyLine((share) => at([...pointWithin(chart, stretch, share), time?.end ?? 0])).jumps,
      );
      return cutAt(stretch, jumps);
    });
}
