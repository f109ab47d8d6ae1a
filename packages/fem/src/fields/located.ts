// Interpolation to points whose places in the cells are known, as those of one structured grid are in another.
import { type Interpolation, memoised, oncePerObject } from '@vcycle/core';
import { range } from '../arrays';
import { axesOf, type Element } from '../reference/element';
import type { Basis } from '../reference/lagrange';
import type { Cells } from '../space/space';

export interface Locations {
  /** For each point, its cell; or −1 for a point that is to get no value. */
  readonly cells: Int32Array;
  /** Its reference coordinates there. */
  readonly references: Float64Array;
}

/** The shape functions of one factor of a cell that are not 0 at a point. */
interface Shapes {
  readonly nodes: readonly number[];
  readonly values: readonly number[];
}

const ROUNDING = 1e-12;
const NO_FACTOR: Shapes = { nodes: [0], values: [1] };

function nonzero(values: ArrayLike<number>): Shapes {
  const nodes = range(values.length).filter((node) => Math.abs(values[node]) > ROUNDING);
  return { nodes, values: nodes.length === 1 ? [1] : nodes.map((node) => values[node]) };
}

/** On a line, Lagrange's own formula is the quickest. */
function shapesOnLine({ nodes }: Basis, x: number): number[] {
  return nodes.map((own) => {
    let product = 1;
    for (let k = 0; k < nodes.length; k++)
      if (nodes[k] !== own) product *= (x - nodes[k][0]) / (own[0] - nodes[k][0]);
    return product;
  });
}

/** For each of three factors, its shapes at the reference coordinates that start at a place in a list. */
function factorsOf({ shape, bases }: Element) {
  const onLine = oncePerObject((basis: Basis) => memoised((x: number) => nonzero(shapesOnLine(basis, x))));
  return [0, 1, 2].map((k): ((references: Float64Array, start: number) => Shapes) => {
    const axes = axesOf(shape).at(k);
    if (!axes) return () => NO_FACTOR;
    // The places along a line recur.
    const [line, [axis]] = [onLine(bases[k]), axes];
    return axes.length === 1
      ? (references, start) => line(references[start + axis])
      : (references, start) => nonzero(bases[k].at([axes.map((own) => references[start + own])]).values);
  });
}

/** The matrix that takes values at the points of `from` to the located ones. */
export function interpolationAt(from: Cells, { cells, references }: Locations): Interpolation {
  const { blocks, dimensions } = from;
  const most = cells.length * Math.max(...blocks.map(({ element }) => element.nodes.length));
  const [rowStarts, columns] = [new Int32Array(cells.length + 1), new Int32Array(most)];
  const weights = new Float64Array(most);
  const factors = blocks.map(({ element }) => factorsOf(element));
  let filled = 0;

  function addRow(block: number, cell: number, start: number): void {
    const { element, points } = blocks[block];
    const { bases } = element;
    const first = factors[block][0](references, start);
    const second = factors[block][1](references, start);
    const third = factors[block][2](references, start);
    const across = bases[0].nodes.length;
    const layer = bases.length > 2 ? across * bases[1].nodes.length : 0;
    for (let k = 0; k < third.nodes.length; k++) {
      for (let j = 0; j < second.nodes.length; j++) {
        const row = cell * element.nodes.length + third.nodes[k] * layer + second.nodes[j] * across;
        const factor = third.values[k] * second.values[j];
        for (let i = 0; i < first.nodes.length; i++) {
          columns[filled] = points[row + first.nodes[i]];
          weights[filled++] = factor * first.values[i];
        }
      }
    }
  }

  for (let point = 0; point < cells.length; rowStarts[++point] = filled) {
    let block = 0;
    let cell = cells[point];
    while (cell >= blocks[block].count) cell -= blocks[block++].count;
    if (cell >= 0) addRow(block, cell, dimensions * point);
  }
  const coarseCount = from.coordinates.length / dimensions;
  return {
    rowStarts,
    columns: columns.subarray(0, filled),
    weights: weights.subarray(0, filled),
    coarseCount,
  };
}

/** Overwrites `out` with the interpolation of the values, of which a point may have several. */
export function interpolated(
  { rowStarts, columns, weights, coarseCount }: Interpolation,
  values: Float64Array,
  out: Float64Array,
): Float64Array {
  const width = values.length / coarseCount;
  for (let row = 0, to = 0; to < out.length; row++) {
    for (let field = 0; field < width; field++) {
      let sum = 0;
      for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++)
        sum += weights[at] * values[width * columns[at] + field];
      out[to++] = sum;
    }
  }
  return out;
}
