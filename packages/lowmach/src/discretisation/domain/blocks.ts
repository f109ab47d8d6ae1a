// A domain as curved quadrilateral blocks. Every grid divides each block into rows and columns of cells, so
// any two grids have the blocks' coordinates in common, and need not be nested.
import { type Curve, distance, type Point } from '@vcycle/core';

export interface GridBlock {
  /** The vertices at (0, 0), (1, 0), (1, 1) and (0, 1), counter-clockwise. Side k starts at corner k. */
  readonly corners: readonly number[];
  /** The lines that divide s and t. Blocks that share a side divide it alike. */
  readonly lines: readonly [number, number];
  /** The curve of the boundary that each side lies on; undefined where another block lies beyond. */
  readonly curves: readonly (Curve | undefined)[];
  at(s: number, t: number): Point;
}

/** The local coordinates at the parameter t, from 0 to 1, along a side of the unit square. */
export function onSide(side: number, t: number): [number, number] {
  if (side < 2) return side === 0 ? [t, 0] : [1, t];
  return side === 2 ? [1 - t, 1] : [0, 1 - t];
}

/** The length of a curve over [0, 1], by chords. */
export function lengthOf(at: (t: number) => Point, chords = 16): number {
  let length = 0;
  for (let k = 0; k < chords; k++) length += distance(at(k / chords), at((k + 1) / chords));
  return length;
}
