// What a solution stores. Arrays are in rows with no halo, and checkpoints hold them, so their meaning never changes.
import type { Snapshot } from '@vcycle/core';
import { both, type Direction, type Pair } from '../domain/chart';
import type { Axes } from '../grid/axes';
import type { Block } from '../grid/block';

export interface Values {
  readonly time: number;
  /** The share of the case's Reynolds number that the flow has. */
  readonly share: number;
  /** The Cartesian velocity at the centres of the faces of each direction. */
  readonly x: Pair<Float64Array>;
  readonly y: Pair<Float64Array>;
  /** In cells, at any level. */
  readonly pressure: Float64Array;
  /** The temperature in cells; and at the faces of `Block.boundary`, with the heat conducted in per area. */
  readonly heat?: {
    readonly cells: Float64Array;
    readonly boundary: Float64Array;
    readonly inflow: Float64Array;
  };
}

/** The length of a row of cells, or of the faces of a direction. */
export const columnsOf = ({ counts }: Block, direction?: Direction) => counts[0] + (direction === 0 ? 1 : 0);

/** A plane of cells, or of the faces of a direction, without its halo. */
export function packed(block: Block, plane: Float64Array, direction?: Direction): Float64Array {
  const columns = columnsOf(block, direction);
  const rows = block.counts[1] + (direction === 1 ? 1 : 0);
  const values = new Float64Array(columns * rows);
  for (let j = 0; j < rows; j++)
    values.set(plane.subarray(block.index(0, j), block.index(columns, j)), j * columns);
  return values;
}

export function toSnapshot([xi, eta]: Axes, { time, share, x, y, pressure, heat }: Values): Snapshot {
  const thermal = heat && { T: heat.cells, boundaryT: heat.boundary, heatInflow: heat.inflow };
  return {
    numbers: { time, share },
    arrays: { xi, eta, u0: x[0], u1: x[1], v0: y[0], v1: y[1], p: pressure, ...thermal },
  };
}

export function fromSnapshot({ numbers, arrays }: Snapshot): { axes: Axes; values: Values } {
  const [x, y] = ['u', 'v'].map((name) => both((direction) => arrays[`${name}${direction}`]));
  const heat =
    'T' in arrays ? { cells: arrays.T, boundary: arrays.boundaryT, inflow: arrays.heatInflow } : undefined;
  return {
    axes: [arrays.xi, arrays.eta],
    values: { time: numbers.time, share: numbers.share, x, y, pressure: arrays.p, heat },
  };
}
