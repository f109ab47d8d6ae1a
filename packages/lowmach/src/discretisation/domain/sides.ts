// The sides of the blocks that lie on the boundary, with their conditions, in the case's units.
import { clamp, type Curve, difference, type Point, unitVector } from '@vcycle/core';
import { type Corner, cornerBetween, dataOf, type FlowModel, type Segment } from '@vcycle/core/model';
import { type GridBlock, onSide } from './blocks';

/** Its parameter runs from 0 to 1, with the fluid on its left. */
export interface BlockSide extends Segment {
  readonly block: number;
  /** Among the block's four. */
  readonly number: number;
  /** Its vertices. */
  readonly from: number;
  readonly to: number;
  /** Whether u, v and the temperature each have a Dirichlet condition. */
  readonly dirichlet: readonly boolean[];
  /** False if its data may have a jump or a kink. */
  readonly smooth: boolean;
}

/** Where two sides meet. */
export interface BlockCorner extends Corner {
  readonly sides: readonly [before: BlockSide, after: BlockSide];
}

function sideOf(model: FlowModel, own: GridBlock, block: number, number: number, curve: Curve): BlockSide {
  const condition = model.conditionAlong(curve);
  const { type, velocity, temperature } = condition;
  const at = (t: number) => own.at(...onSide(number, t));
  const tangent = (t: number) => unitVector(difference(at(Math.min(1, t + 1e-5)), at(Math.max(0, t - 1e-5))));
  const [alongX, alongY] = tangent(0.5).map(Math.abs);
  const isNormal = [alongY > alongX, alongY <= alongX];
  return {
    ...{ block, number, condition, at, tangent },
    names: curve.names,
    from: own.corners[number],
    to: own.corners[(number + 1) % 4],
    dirichlet: [...isNormal.map((normal) => !!velocity || (type === 'slip' && normal)), !!temperature],
    smooth: dataOf(condition).every(({ smooth }) => smooth),
  };
}

/** The boundary in loops, each in order. Snapshots store their reactions in this order. */
export function boundaryLoops(model: FlowModel, blocks: readonly GridBlock[]): BlockSide[][] {
  const leaving = new Map<number, BlockSide[]>();
  const sides = blocks.flatMap((own, block) =>
    own.curves.flatMap((curve, number) => (curve ? sideOf(model, own, block, number, curve) : [])),
  );
  for (const side of sides) leaving.set(side.from, [...(leaving.get(side.from) ?? []), side]);
  const loops: BlockSide[][] = [];
  for (const unused of leaving.values()) {
    while (unused.length > 0) {
      const loop: BlockSide[] = [];
      for (let next = unused.pop(); next; next = leaving.get(next.to)?.pop()) loop.push(next);
      loops.push(loop);
    }
  }
  return loops;
}

export const cornersOf = (model: FlowModel, loop: readonly BlockSide[]) =>
  loop.map((after, k): BlockCorner => {
    const before = loop[(k + loop.length - 1) % loop.length];
    return { ...cornerBetween(model, before, after), sides: [before, after] };
  });

/** A place on a side, but just inside its ends where its data may jump there. */
export const placeOn = (side: BlockSide, t: number): Point =>
  side.at(side.smooth ? t : clamp(t, 1e-9, 1 - 1e-9));
