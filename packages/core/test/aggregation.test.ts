import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Runtime } from '../src/runtime/runtime';
import type { SparsePattern } from '../src/solvers/dissection';
import { gmres } from '../src/solvers/gmres';
import { residualSize } from '../src/solvers/iterate';
import { krylovCycle } from '../src/solvers/krylov-cycle';
import type { Level, Transfer } from '../src/solvers/roles';
import { aggregate } from '../src/sparse/aggregation';
import { sparseTransfer } from '../src/sparse/transfer';
import { checkTransfer } from '../src/testing/parts';

type Matrix = SparsePattern & { values: Float64Array };

/** −u_xx − stretch u_yy on n² nodes, with u = 0 around them. */
function laplacian(n: number, stretch = 1): Matrix {
  const rows = Array.from({ length: n * n }, (_, k) =>
    [
      [k - n, -stretch],
      [k % n > 0 ? k - 1 : -1, -1],
      [k, 2 + 2 * stretch],
      [k % n < n - 1 ? k + 1 : -1, -1],
      [k + n, -stretch],
    ].filter(([column]) => column >= 0 && column < n * n),
  );
  let filled = 0;
  return {
    rowStarts: Int32Array.from([0, ...rows.map(({ length }) => (filled += length))]),
    columns: Int32Array.from(rows.flat(), ([column]) => column),
    values: Float64Array.from(rows.flat(), ([, value]) => value),
  };
}

function levelOf({ rowStarts, columns, values }: Matrix): Level {
  const size = rowStarts.length - 1;
  function defect(row: number, state: Float64Array, rhs: Float64Array): number {
    let sum = rhs[row];
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) sum -= values[k] * state[columns[k]];
    return sum;
  }
  return {
    operator: {
      size,
      residual(state, rhs, out) {
        for (let row = 0; row < size; row++) out[row] = defect(row, state, rhs);
      },
    },
    smoother: {
      smooth(state, rhs) {
        for (let row = 0; row < size; row++)
          state[row] += defect(row, state, rhs) / values[columns.indexOf(row, rowStarts[row])];
      },
    },
  };
}

function coarsened(matrix: Matrix) {
  const aggregation = aggregate(matrix, matrix.values);
  const values = new Float64Array(aggregation.pattern.columns.length);
  aggregation.sum(matrix.values, values);
  return { aggregation, coarse: { ...aggregation.pattern, values } };
}

it("sums a matrix to Galerkin's coarse operator, with transfers that are each other's transpose", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 2, max: 12 }),
      fc.constantFrom(1, 0.01, 30),
      fc.constantFrom(1, 2, 3, 4),
      (n, stretch, components) => {
        const runtime = new Runtime(1);
        const matrix = laplacian(n, stretch);
        const { aggregation, coarse } = coarsened(matrix);
        const count = coarse.rowStarts.length - 1;
        const sizes = { fine: components * n * n, coarse: components * count };
        checkTransfer(runtime, sparseTransfer(runtime, aggregation.interpolation, { components }), sizes);

        const transfer = sparseTransfer(runtime, aggregation.interpolation, { components: 1 });
        const [x, viaFine, direct, prolonged, product] = [count, count, count, n * n, n * n].map((length) =>
          runtime.arena.doubles(length),
        );
        x.set(x.map((_, k) => Math.sin(k * k + 1)));
        transfer.addCorrection(x, prolonged);
        levelOf(matrix).operator.residual(prolonged, product, product);
        transfer.restrictResidual(product, viaFine);
        levelOf(coarse).operator.residual(x, direct, direct);
        expect(Math.hypot(...direct.map((value, k) => value - viaFine[k]))).toBeLessThan(1e-11);
      },
    ),
    { seed: 1, numRuns: 20 },
  );
});

it('joins stretched cells only along their strong links', () => {
  const matrix = laplacian(8, 1000);
  const { groups } = aggregate(matrix, matrix.values);
  expect([...groups].every((group, node) => groups.indexOf(group) % 8 === node % 8)).toBe(true);
  expect(new Set(groups).size).toBe(16);
});

it('makes K-cycles that a sixteen times larger problem needs hardly more of', () => {
  const [small, large] = [24, 96].map((n) => {
    const runtime = new Runtime(1);
    const transfers: Transfer[] = [];
    const matrices = [laplacian(n)];
    for (let last = matrices[0]; last.rowStarts.length > 2; last = matrices[matrices.length - 1]) {
      const { aggregation, coarse } = coarsened(last);
      transfers.push(sparseTransfer(runtime, aggregation.interpolation, { components: 1 }));
      matrices.push(coarse);
    }
    const levels = matrices.map(levelOf);
    const cycle = krylovCycle(runtime, { levels, transfers }, { preSweeps: 1, postSweeps: 1 });
    let cycles = 0;
    const preconditioner = (residual: Float64Array, correction: Float64Array) => {
      cycle.smooth(correction.fill(0), residual, 1);
      cycles++;
    };
    const [state, rhs] = [runtime.arena.doubles(n * n), runtime.arena.doubles(n * n).fill(1)];
    gmres(runtime, levels[0].operator, { restart: 10, preconditioner }).reduce(state, rhs, 1e-8, 100);
    expect(residualSize(runtime, levels[0].operator, state, rhs)).toBeLessThan(1.01e-8 * n);
    return cycles;
  });
  expect(large).toBeLessThanOrEqual(small + 5);
});
