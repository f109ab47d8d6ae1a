// The curl of the body force, which is the right-hand side of ω's equation.
import { clamp, type TensorGrid } from '@vcycle/core';
import { type BoxFlow, forceCurl } from '@vcycle/core/box-flow';
import type { NodeLattice } from './lattice';

/** Every `step`th node of a grid. */
export function subsampled({ x, y }: TensorGrid, step: number): TensorGrid {
  const [alongX, alongY] = [x, y].map((axis) => axis.filter((_, node) => node % step === 0));
  return { x: alongX, y: alongY };
}

/** The rows that core's curl reads on each side of a row. */
const MARGIN = 4;
const NODES_AT_A_TIME = 250_000;

/** The curl at the inner nodes of a uniform grid. It is taken in strips, which bounds the memory on the way. */
export function nodalSource({ force }: BoxFlow, { x, y }: TensorGrid): (i: number, j: number) => number {
  if (force.largest === 0) return () => 0;
  const columns = x.length;
  const curls = new Float64Array(columns * y.length);
  const rows = Math.max(8 * MARGIN, Math.ceil(NODES_AT_A_TIME / columns));
  for (let first = 0; first < y.length; first += rows) {
    const from = Math.max(0, first - MARGIN);
    const strip = forceCurl({ x, y: y.subarray(from, first + rows + MARGIN) }, force);
    curls.set(strip.subarray((first - from) * columns, (first - from + rows) * columns), first * columns);
  }
  const perArea = 1 / (x[1] * y[1]);
  return (i, j) => perArea * curls[j * columns + i];
}

/**
 * Writes the source on a lattice, given it at every node of the lattice's grid. The curl of a force that jumps
 * is concentrated on a line, of which a rotated lattice could sample too much or too little: so there each node that the
 * lattice lacks divides its value among its four neighbours.
 */
export function writeSource(
  lattice: NodeLattice,
  source: (i: number, j: number) => number,
  smooth: boolean,
  rhs: Float64Array,
): void {
  const { nx, ny, rotated } = lattice;
  const inside = (i: number, j: number) => source(clamp(i, 1, nx - 1), clamp(j, 1, ny - 1));
  lattice.eachInner((index, i, j) => {
    rhs[index] =
      smooth || !rotated
        ? source(i, j)
        : source(i, j) / 2 + (inside(i - 1, j) + inside(i + 1, j) + inside(i, j - 1) + inside(i, j + 1)) / 8;
  });
}
