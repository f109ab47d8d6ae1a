// The Jacobian of one level as dense cell matrices in single precision, with the cells' interiors condensed.
import { onOneThread, type Operator, type Runtime, type Smoother, vectorsOfLength } from '@vcycle/core';
import type { Basis } from '../discretisation/basis';
import { backflowOn } from '../discretisation/backflow';
import { type CellTable, padded, recordIn, SCRATCH_LENGTH } from './cell-table';
import { FLUID_LENGTH } from '../discretisation/equations';

/** Solves, or improves, the equations of the cells' sides. */
export interface SideSolver {
  /** Is called after the matrices have changed. */
  renew(): void;
  /** Adds to `correction`, which is 0, and may destroy `residual`. */
  relax(residual: Float32Array, correction: Float32Array, sweeps: number): void;
}

/** Its operator and its smoother are those of the cells' sides, and ignore what a vector has inside the cells. */
export interface CondensedLevel {
  readonly operator: Operator;
  readonly smoother: Smoother;
  /** Scales a residual of the grid's own equations as these matrices are. */
  scale(residual: Float64Array): void;
  /** Overwrites `out`, which may be `residual`, with the right-hand side of the sides' equations. */
  condense(residual: Float64Array, out: Float64Array): void;
  /** Completes their solution with the interiors that belong to the last residual. */
  recover(correction: Float64Array): void;
  /** Makes it the Jacobian at this state, for these values of a Fluid record, and the equations' own weight of SUPG. */
  linearise(state: Float64Array, fluid: readonly number[], upwinding: number): void;
}

/** The table of products that kernels/assembly.ts describes. */
function pairTable({ arena }: Runtime, points: Float64Array, test: Basis, trial: Basis): Float32Array {
  const width = padded((test.degree + 1) * (trial.degree + 1));
  const rows = 4 * points.length;
  const table = arena.singles(2 * rows * width);
  for (let row = 0; row < rows; row++) {
    const [kind, at] = [Math.floor(row / points.length), points[row % points.length]];
    const tests = kind & 1 ? test.slopesAt(at) : test.valuesAt(at);
    const trials = kind & 2 ? trial.slopesAt(at) : trial.valuesAt(at);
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
  const matrices = arena.singles(cells * table.slots ** 2);
  const parts = arena.singles(2 * cells * table.slots);
  const [given, residual, correction] = [0, 1, 2].map(() => arena.singles(size + 1));
  const shared = runtime.span(cells, table.slots);
  const sides = sideSolver(matrices);
  const backflowAt = backflowOn(table);
  let backflow: ReturnType<typeof backflowAt> | undefined;

  const vectors = vectorsOfLength(runtime, size);
  const nonzero = arena.integers(1);

  /** Overwrites `residual`. */
  function formResidual(state: Float64Array, rhs: Float64Array): void {
    vectors.round(residual, 1, rhs);
    residual[size] = 0;
    kernels.roundToSingles(onOneThread(size), state, correction, nonzero);
    if (nonzero[0] === 0) return;
    kernels.applyCells(shared, record, matrices, 1, correction, parts);
    kernels.subtractCells(onOneThread(cells), record, parts, residual);
  }

  function copyResidual(out: Float64Array): void {
    vectors.widen(out, residual);
    kernels.clearAt(onOneThread(fixed.length), fixed, out);
  }

  return {
    linearise(state, values, upwinding) {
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
      (backflow = backflowAt(state, upwinding)).penalise(matrices);
      sides.renew();
    },
    scale: (full) => backflow?.scale(full),
    condense(full, out) {
      vectors.round(given, 1, full);
      kernels.applyCells(shared, record, matrices, 0, given, parts);
      residual.set(given);
      kernels.subtractCells(onOneThread(cells), record, parts, residual);
      copyResidual(out);
    },
    recover(state) {
      kernels.recoverInteriors(shared, record, matrices, used, given, parts, state);
    },
    operator: {
      size,
      residual(state, rhs, out) {
        formResidual(state, rhs);
        copyResidual(out);
      },
    },
    smoother: {
      smooth(state, rhs, sweeps) {
        formResidual(state, rhs);
        sides.relax(residual, correction.fill(0), sweeps);
        vectors.addSingles(state, 1, correction);
      },
    },
  };
}
