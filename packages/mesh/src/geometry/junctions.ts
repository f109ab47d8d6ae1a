// Where regions meet. Each region is bounded by loops of its own, whose corners are wedges, and the wedges round one
// point or edge follow one another across the interfaces.
import { cellAt, distance, type Junction, type Point, unitVector } from '@vcycle/core';
import { skew } from '../seams';
import { INSET } from './creases';
import { type Interface, type Side, turnBetween } from './sides';

/** In radians: a turn so near to a half one leads back the way it came, and one so small is none. */
const [BACK, STRAIGHT] = [1e-5, 1e-3];

/** Positive to the left. Round the tip of a plate, or back along an interface, it is to the right. */
function turnInto(side: Side, next: Side): number {
  const turn = turnBetween(side.tangent(1), next.tangent(0));
  return turn > Math.PI - BACK ? -Math.PI : turn;
}

/** Finds the side that follows another in closed loops. Where several start at one point, it turns most to the left. */
export function followerAmong(sides: readonly Side[]): (side: Side) => Side {
  const starts = sides.map((side) => ({ side, at: side.at(0) })).sort((a, b) => skew(a.at) - skew(b.at));
  const keys = Float64Array.from(starts, ({ at }) => skew(at));
  const size = sides.reduce((most, side) => Math.max(most, distance(side.at(0.5), starts[0].at)), 0);
  return (side) => {
    const end = side.at(1);
    const slack = 4e-9 * size + 1e-13 * Math.hypot(...end);
    let best: Side | undefined;
    for (let k = Math.max(0, cellAt(keys, skew(end) - 2 * slack)); keys[k] <= skew(end) + 2 * slack; k++) {
      const { side: next, at } = starts[k];
      if (distance(at, end) <= slack && (!best || turnInto(side, next) > turnInto(side, best))) best = next;
    }
    return best ?? side;
  };
}

/** Between two faces or sides. Across the second lies the first of the next wedge. */
export interface Wedge<Piece> {
  readonly first: Piece;
  readonly second: Piece;
  readonly angle: number;
}

/** The wedges in fans: from boundary to boundary, or right round. Those of plain fluid and of smooth interfaces are left out. */
export function fansOf<Piece extends { readonly regions?: readonly string[] }, Own extends Wedge<Piece>>(
  wedges: readonly (Own & Wedge<Piece>)[],
  twinOf: (piece: Piece) => Piece | undefined,
): { fan: Own[]; isOpen: boolean }[] {
  const starting = new Map(wedges.map((wedge) => [wedge.first as Piece | undefined, wedge]));
  const left = new Set(wedges);
  return [...wedges.filter(({ first }) => !twinOf(first)), ...wedges].flatMap((head) => {
    const fan: Own[] = [];
    for (
      let wedge: Own | undefined = head;
      wedge && left.delete(wedge);
      wedge = starting.get(twinOf(wedge.second))
    )
      fan.push(wedge);
    const isOpen = !twinOf(head.first);
    const isSmooth = !isOpen && fan.every(({ angle }) => Math.abs(angle - Math.PI) < STRAIGHT);
    return !isSmooth && fan.some(({ first }) => first.regions) ? [{ fan, isOpen }] : [];
  });
}

/** A side of the boundary, just inside one of its ends. */
export function endOf(side: Side, t: number): { names: readonly string[]; at: Point; normal: Point } {
  const [dx, dy] = unitVector(side.tangent(t));
  return { names: side.names, at: side.at(Math.abs(t - INSET)), normal: [dy, -dx] };
}

export function planeJunctions(boundary: readonly Side[], interfaces: readonly Interface[]): Junction[] {
  const sides = [...boundary, ...interfaces.flat()];
  if (!sides.some(({ regions }) => regions)) return [];
  const twins = new Map(interfaces.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]));
  const following = followerAmong(sides);
  const wedges = sides.map((second) => {
    const first = following(second);
    return { first, second, angle: Math.PI - turnInto(second, first) };
  });
  return fansOf(wedges, (side: Side) => twins.get(side)).map(({ fan, isOpen }) => ({
    from: fan[0].first.at(0),
    to: fan[0].first.at(0),
    wedges: fan.map(({ angle, first }) => ({ angle, regions: first.regions })),
    sides: isOpen ? [endOf(fan[0].first, 0), endOf(fan[fan.length - 1].second, 1)] : [],
  }));
}
