// The assembled mass matrix or Laplacian of some boundary faces, for problems that are small beside the flow's.
import { directSolver, type Runtime, type SparsePattern } from '@vcycle/core';
import { groupByKey } from '../arrays';
import type { Block, Cells } from '../space/space';
import { forEachCell, geometryAt, pointsOfCell, quadratureOn, tableOf } from './samples';

/** For each node of a cell: its shape function at the quadrature points, or that function's gradient at each; and the weights. */
function shapeTable(cells: Cells, block: Block, cell: number, of: 'values' | 'gradients') {
  const { element } = block;
  const sampler = quadratureOn(element);
  const { weights, duals } = geometryAt(cells, block, cell, sampler);
  if (of === 'values') return { weights, table: tableOf(sampler.values, element).values };
  const { dimensions } = cells;
  const table = new Float64Array(element.nodes.length * sampler.count * dimensions);
  sampler.derivatives.forEach((evaluate, axis) => {
    const [slopes, dual] = [tableOf(evaluate, element).values, duals[axis]];
    for (let from = 0, to = 0; from < slopes.length;)
      for (let k = 0; k < dual.length; from++)
        for (const end = k + dimensions; k < end;) table[to++] += slopes[from] * dual[k++];
  });
  return { weights, table };
}

export class ScalarMatrix implements SparsePattern {
  /** The nodes of the blocks' points, in the order of the rows; and the row of each of those. */
  readonly nodes: readonly number[];
  readonly rowOf = new Map<number, number>();
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;

  /** Its entries are ∫ φᵢ φⱼ, or ∫ ∇φᵢ · ∇φⱼ. Points with the same `nodeOf` are one unknown. */
  constructor(
    cells: Cells,
    blocks: readonly Block[],
    of: 'values' | 'gradients',
    nodeOf: (point: number) => number,
  ) {
    const total = blocks.reduce((sum, { points, element }) => sum + points.length * element.nodes.length, 0);
    const [rows, columns, values] = [new Int32Array(total), new Int32Array(total), new Float64Array(total)];
    let filled = 0;
    forEachCell(blocks, (block, cell) => {
      const own = pointsOfCell(block, cell).map((point) => {
        if (!this.rowOf.has(nodeOf(point))) this.rowOf.set(nodeOf(point), this.rowOf.size);
        return this.rowOf.get(nodeOf(point)) ?? 0;
      });
      const { weights, table } = shapeTable(cells, block, cell, of);
      const [size, length] = [own.length, table.length / own.length];
      const weighted = new Float64Array(length);
      const repeated = weighted.map((_, k) => weights[Math.floor((k * weights.length) / length)]);
      for (let a = 0; a < size; a++) {
        for (let k = 0; k < length; k++) weighted[k] = table[a * length + k] * repeated[k];
        rows.fill(own[a], filled + a * size, filled + (a + 1) * size);
        columns.set(own, filled + a * size);
        for (let b = 0; b <= a; b++) {
          let sum = 0;
          for (let k = 0; k < length; k++) sum += weighted[k] * table[b * length + k];
          values[filled + a * size + b] = values[filled + b * size + a] = sum;
        }
      }
      filled += size * size;
    });

    this.nodes = [...this.rowOf.keys()];
    const count = this.nodes.length;
    const { starts, items } = groupByKey(rows, count);
    const [places, sums] = [new Int32Array(count).fill(-1), new Float64Array(total)];
    this.rowStarts = new Int32Array(count + 1);
    for (let row = 0, next = 0; row < count; this.rowStarts[++row] = next) {
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        const column = columns[items[k]];
        if (places[column] < this.rowStarts[row]) rows[(places[column] = next++)] = column;
        sums[places[column]] += values[items[k]];
      }
    }
    [this.columns, this.values] = [
      rows.slice(0, this.rowStarts[count]),
      sums.slice(0, this.rowStarts[count]),
    ];
  }

  times(x: Float64Array, out: Float64Array = new Float64Array(x.length)): Float64Array {
    const { rowStarts, columns, values } = this;
    for (let row = 0; row < out.length; row++) {
      let sum = 0;
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) sum += values[at] * x[columns[at]];
      out[row] = sum;
    }
    return out;
  }

  diagonal(): Float64Array {
    return Float64Array.from(
      this.nodes,
      (_, row) => this.values[this.columns.indexOf(row, this.rowStarts[row])],
    );
  }

  /** Returns a function that solves for the rows that are not `fixed`, and keeps the others' values. */
  factor(
    runtime: Runtime,
    fixed: ReadonlySet<number>,
  ): (rhs: Float64Array, given: Float64Array) => Float64Array {
    const { rowStarts, columns } = this;
    const values = this.values.slice();
    for (let row = 0; row < this.nodes.length; row++)
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++)
        if (fixed.has(row) || fixed.has(columns[at])) values[at] = Number(columns[at] === row);
    // The factors are not in the arena, and solving needs nothing that is.
    const release = runtime.arena.mark();
    const solver = directSolver(runtime, this);
    solver.factor(values);
    release();
    return (rhs, given) => {
      const change = this.times(given).map((value, row) => (fixed.has(row) ? 0 : rhs[row] - value));
      solver.solve(change, change);
      return change.map((value, row) => given[row] + value);
    };
  }
}

/** Conjugate gradients with Jacobi's preconditioner, to near rounding, for small or well-conditioned matrices. A row whose `diagonal` is 0 gets 0. */
export function conjugateGradients(
  times: (x: Float64Array) => Float64Array,
  diagonal: Float64Array,
  rhs: Float64Array,
): Float64Array {
  const [x, direction, residual] = [new Float64Array(rhs.length), new Float64Array(rhs.length), rhs.slice()];
  const inverse = diagonal.map((value) => value && 1 / value);
  for (let count = 0, first = 0, before = Infinity; count < 100 + 2 * x.length; count++) {
    let [size, curvature] = [0, 0];
    for (let k = 0; k < x.length; k++) size += inverse[k] * residual[k] * residual[k];
    if (!(size > 1e-26 * (first ||= size))) break;
    for (let k = 0; k < x.length; k++)
      direction[k] = inverse[k] * residual[k] + (size / before) * direction[k];
    const image = times(direction);
    for (let k = 0; k < x.length; k++) curvature += direction[k] * image[k];
    if (!(curvature > 0)) break;
    for (let k = 0; k < x.length; k++) {
      x[k] += (size / curvature) * direction[k];
      residual[k] -= (size / curvature) * image[k];
    }
    before = size;
  }
  return x;
}
