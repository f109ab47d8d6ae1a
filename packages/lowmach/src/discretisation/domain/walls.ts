// The conditions on each border, in the case's units.
import { clamp, type Point } from '@vcycle/core';
import { type Corner, cornerBetween, dataOf, type FlowModel, type Segment } from '@vcycle/core/model';
import { type Border, tangentOf } from './blocks';

export interface Wall extends Border, Segment {
  /** Whether it fixes u, v and the temperature. */
  readonly fixes: readonly boolean[];
  /** False if its data may have a jump or a kink. */
  readonly smooth: boolean;
}

/** Where two walls meet. */
export interface Joint extends Corner {
  readonly vertex: number;
  readonly walls: readonly [before: Wall, after: Wall];
}

export function wallOf({ conditionAlong }: FlowModel, border: Border): Wall {
  const condition = conditionAlong(border.curve);
  const { type, velocity, temperature } = condition;
  const [alongX, alongY] = tangentOf(border, 0.5).map(Math.abs);
  const across = [alongY > alongX, alongY <= alongX];
  return {
    ...border,
    condition,
    tangent: (share) => tangentOf(border, share),
    fixes: [...across.map((normal) => !!velocity || (type === 'slip' && normal)), !!temperature],
    smooth: dataOf(condition).every(({ smooth }) => smooth),
  };
}

export const jointsOf = (model: FlowModel, loop: readonly Wall[]) =>
  loop.map((after, k): Joint => {
    const before = loop[(k + loop.length - 1) % loop.length];
    return { ...cornerBetween(model, before, after), vertex: after.from, walls: [before, after] };
  });

/** The place a share of the way along a wall, but just inside its ends where its data may jump there. */
export function placeOn(wall: Wall, share: number): Point {
  return wall.at(wall.smooth ? share : clamp(share, 1e-9, 1 - 1e-9));
}
