// The Jacobian of one level as dense cell matrices in single precision, with the cells' interiors condensed.
import type { Operator, Runtime, Smoother } from '@vcycle/core';
import type { Basis } from '../elements/basis';
import { type CellTable, padded, recordIn, SCRATCH_LENGTH, type Slots, whole } from './cell-table';
import { FLUID_LENGTH } from './equations';

/** Solves, or improves, the equations of the cells' sides. */
export interface SideSolver {
  /** Is called after the matrices have changed. */
  renew(): void;
  /** Adds to `correction`, which is 0, and may destroy `residual`. */
  relax(residual: Float32Array, correction: Float32Array, sweeps: number): void;
}

export interface CondensedLevel {
  readonly operator: Operator;
  readonly smoother: Smoother;
  /** Makes it the Jacobian at this state, for these values of a Fluid record. */
  linearise(state: Float64Array, fluid: readonly number[]): void;
}

/** In singles. */
export const matrixLength = ({ slots, inner }: Slots) => slots * slots + inner * inner;

/** The table of products that kernels/assembly.ts describes. */
function pairTable({ arena }: Runtime, points: Float64Array, test: Basis, trial: Basis): Float32Array {
  const width = padded((test.degree + 1) * (trial.degree + 1));
  const rows = 4 * points.length;
  const table = arena.singles(2 * rows * width);
  for (let row = 0; row < rows; row++) {
    const [kind, at] = [Math.floor(row / points.length), points[row % points.length]];
    const tests = kind & 1 ? test.slopes(at) : test.values(at);
    const trials = kind & 2 ? trial.slopes(at) : trial.values(at);
    for (let k = 0, pair = 0; k < trials.length; k++) {
      for (let i = 0; i < tests.length; i++, pair++)
        table[row * width + pair] = table[rows * (width + pair) + row] = tests[i] * trials[k];
    }
  }
  return table;
}

export function condensedLevel(
  table: CellTable,
  sideSolver: (matrices: Float32Array) => SideSolver,
): CondensedLevel {
  const { runtime, kernels, space, record, lanes, fixed, used } = table;
  const { arena } = runtime;
  const { size, cells } = space;
  const bases = [space.velocity.basis, space.pressure.basis];
  const pairTables = recordIn(
    runtime,
    [0, 1, 2, 3].map((kind) => pairTable(runtime, table.gaussPoints, bases[kind & 1], bases[kind >> 1])),
  );
  const fluid = arena.doubles(FLUID_LENGTH);
  const matrices = arena.singles(cells * matrixLength(table));
  const parts = arena.singles(2 * cells * table.slots);
  const [residual, correction] = [arena.singles(size + 1), arena.singles(size + 1)];
  const shared = runtime.span(cells, table.slots);
  const sides = sideSolver(matrices);

  /** Subtracts the matrix times `state` from `residual`. */
  function subtractProduct(state: Float64Array): void {
    correction.set(state);
    kernels.applyCells(shared, record, matrices, correction, parts);
    kernels.subtractCells(whole(cells), record, parts, residual);
  }

  return {
    linearise(state, values) {
      fluid.set(values);
      kernels.assembleCells(
        lanes,
        lanes.count,
        record,
        fluid,
        state,
        pairTables,
        used,
        table.scratch,
        SCRATCH_LENGTH,
        matrices,
      );
      sides.renew();
    },
    operator: {
      size,
      residual(state, rhs, out) {
        residual.set(rhs);
        subtractProduct(state);
        out.set(residual.subarray(0, size));
        for (const unknown of fixed) out[unknown] = 0;
      },
    },
    smoother: {
      smooth(state, rhs, sweeps) {
        residual.set(rhs);
        residual[size] = 0;
        if (state.some((value) => value !== 0)) subtractProduct(state);
        kernels.condense(shared, record, matrices, residual, parts);
        kernels.subtractCells(whole(cells), record, parts, residual);
        sides.relax(residual, correction.fill(0), sweeps);
        kernels.recoverInteriors(shared, record, matrices, used, residual, parts, correction);
        kernels.addSingles(whole(size), correction, state);
      },
    },
  };
}
