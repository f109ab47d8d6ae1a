// A domain as curved quadrilateral blocks. Every grid divides each block into rows and columns of cells, so
// any two grids share the blocks' coordinates, and need not be nested.
import { type Curve, distance, type Point } from '@vcycle/core';

export interface Block {
  /** The vertices at (0, 0), (1, 0), (1, 1) and (0, 1), counter-clockwise. Side k starts at corner k. */
  readonly corners: readonly number[];
  /** The lines that divide s and t. Blocks that share a side divide it alike. */
  readonly lines: readonly [number, number];
  /** The curve of the boundary that each side lies on; undefined where another block lies beyond. */
  readonly rims: readonly (Curve | undefined)[];
  at(s: number, t: number): Point;
}

/** A side of a block that is on the boundary, for a share from 0 to 1, with the fluid on its left. */
export interface Border extends Pick<Curve, 'names' | 'at'> {
  readonly curve: Curve;
  readonly block: number;
  readonly side: number;
  readonly from: number;
  readonly to: number;
}

/** The local coordinates of a share of the way along side k of the unit square. */
export function onSide(side: number, share: number): [number, number] {
  if (side < 2) return side === 0 ? [share, 0] : [1, share];
  return side === 2 ? [1 - share, 1] : [0, 1 - share];
}

/** The borders in loops, each in order. */
export function borderLoops(blocks: readonly Block[]): Border[][] {
  const leaving = new Map<number, Border[]>();
  blocks.forEach((own, block) => {
    own.rims.forEach((rim, side) => {
      if (!rim) return;
      const [from, to] = [own.corners[side], own.corners[(side + 1) % 4]];
      const border = {
        curve: rim,
        names: rim.names,
        block,
        side,
        from,
        to,
        at: (share: number) => own.at(...onSide(side, share)),
      };
      leaving.set(from, [...(leaving.get(from) ?? []), border]);
    });
  });
  const loops: Border[][] = [];
  for (const unused of leaving.values()) {
    while (unused.length > 0) {
      const loop: Border[] = [];
      for (let next = unused.pop(); next; next = leaving.get(next.to)?.pop()) loop.push(next);
      loops.push(loop);
    }
  }
  return loops;
}

/** The unit vector along a border. */
export function tangentOf(border: Border, share: number): Point {
  const [before, after] = [Math.max(0, share - 1e-5), Math.min(1, share + 1e-5)].map((at) => border.at(at));
  const length = distance(before, after);
  return [(after[0] - before[0]) / length, (after[1] - before[1]) / length];
}

/** The length of a curve over [0, 1], by chords. */
export function lengthOf(at: (share: number) => Point, chords = 16): number {
  let length = 0;
  for (let k = 0; k < chords; k++) length += distance(at(k / chords), at((k + 1) / chords));
  return length;
}
