// Multigrid for the linearised equations, smoothed by block ILU. Its levels are aggregates, which join stretched cells
// across their thickness first.
import {
  aggregate,
  gmres,
  krylovCycle,
  type Runtime,
  type Smoother,
  sparseTransfer,
  type Transfer,
} from '@vcycle/core';
import { FIVE_VALUES, FiveMatrix } from './algebra/five-matrix';
import type { Inverse } from './algebra/inverse';
import { directNodesFor } from './coupled';
import type { TurbulentEquations } from '../discretisation/equations/turbulent-equations';

const RESTART = 15;
const MOST_CYCLES = 45;

export class TurbulentMultigrid {
  /** All smoothing so far, in unknowns. */
  smoothed = 0;
  cycles = 0;
  /** The finest. */
  readonly matrix: FiveMatrix;
  private readonly krylov;
  private readonly sums: (() => void)[] = [];
  private readonly inverses: Inverse[];

  constructor(runtime: Runtime, equations: TurbulentEquations) {
    const { elements, space, size, flow } = equations;
    const { arena } = runtime;
    const matrices = [(this.matrix = new FiveMatrix(runtime, elements))];
    const transfers: Transfer[] = [];
    const release = arena.mark();
    const assembled = arena.doubles(space.columns.length);
    elements.run('addLaplacian', assembled);
    let laplacian = assembled.slice();
    release();
    for (
      let fine = this.matrix;
      fine.count > directNodesFor(space.count);
      fine = matrices[matrices.length - 1]
    ) {
      const aggregation = aggregate(fine, laplacian);
      if (aggregation.interpolation.coarseCount > 0.9 * fine.count) break;
      const [coarse, links] = [new FiveMatrix(runtime, aggregation.pattern), laplacian];
      aggregation.sum(links, (laplacian = new Float64Array(coarse.columns.length)));
      transfers.push(sparseTransfer(runtime, aggregation.interpolation, { components: 5 }));
      matrices.push(coarse);
      this.sums.push(() => {
        aggregation.sum(fine.values, coarse.values, FIVE_VALUES);
      });
    }
    const spare = arena.doubles(size);
    this.inverses = matrices.map((matrix, k) =>
      k < transfers.length
        ? matrix.incompleteInverse(spare.subarray(0, matrix.size))
        : matrix.exactInverse(flow.model.closed),
    );
    const levels = matrices.map((operator, k) => {
      const smooth: Smoother['smooth'] = (state, rhs, sweeps) => {
        this.smoothed += sweeps * operator.size;
        this.inverses[k].smooth(state, rhs, sweeps);
      };
      return { operator, smoother: { smooth } };
    });
    const cycle = krylovCycle(runtime, { levels, transfers }, { preSweeps: 0, postSweeps: 1 });
    this.krylov = gmres(runtime, this.matrix, {
      restart: RESTART,
      preconditioner: (residual, correction) => {
        this.cycles++;
        cycle.smooth(correction.fill(0), residual, 1);
        equations.project(correction);
      },
    });
  }

  /** Overwrites `step` with a solution for the matrix as it is now, which should leave this `share` of the residual. */
  solve(step: Float64Array, residual: Float64Array, share: number): void {
    for (const sum of this.sums) sum();
    for (const inverse of this.inverses) inverse.factor();
    this.krylov.reduce(step.fill(0), residual, share, MOST_CYCLES);
  }
}
