// Multigrid for the linearised equations, smoothed by block ILU. Below quadratic elements come linear ones on the
// same mesh, then those of the coarser meshes, each with its own stabilisation, and then aggregates.
import {
  aggregate,
  krylovCycle,
  multigridCycle,
  type Runtime,
  type Smoother,
  type Transfer,
} from '@vcycle/core';
import { BLOCK_VALUES, BlockMatrix } from './algebra/block-matrix';
import type { Inverse } from './algebra/inverse';
import type { Constraints } from '../discretisation/boundary/constraints';
import { Equations, type Linearisation } from '../discretisation/equations/laminar-equations';
import { type Space, spaceOf } from '../discretisation/space';
import { flowTransfer, interpolationBetween, isRefined } from '../discretisation/grids/interpolation';

const SWEEPS = { preSweeps: 1, postSweeps: 1 };

interface Level {
  readonly operator: BlockMatrix;
  /** Overwrites the matrix, once those of the finer levels are new. */
  assemble(state: Float64Array, kind: Linearisation): void;
}

function coarserSpace({ mesh, degree }: Space): Space | undefined {
  return degree === 2 ? spaceOf(mesh, 1) : isRefined(mesh) ? spaceOf(mesh.coarser, 1) : undefined;
}

export class LinearMultigrid {
  /** All smoothing so far, in unknowns. */
  smoothed = 0;
  /** Finest first. */
  readonly levels: Level[];
  readonly transfers: Transfer[] = [];
  private readonly inverses: Inverse[] = [];
  /** The levels from this one down are aggregated from it. */
  private readonly lastMeshLevel: number;

  /** The coarsest level is the first with no more than `directNodes`. */
  constructor(
    private readonly runtime: Runtime,
    private readonly finest: Equations,
    directNodes: number,
  ) {
    const matrix = new BlockMatrix(runtime, finest.elements);
    this.levels = [
      {
        operator: matrix,
        assemble: (state, kind) => {
          finest.linearise(state, kind, matrix);
        },
      },
    ];
    const last = this.addMeshLevels(directNodes);
    this.lastMeshLevel = this.levels.length - 1;
    if (last.space.count > directNodes) this.addAggregates(last, directNodes);
  }

  /** Makes every level follow the equations at `state`. */
  update(state: Float64Array, kind: Linearisation): void {
    for (const level of this.levels) level.assemble(state, kind);
    for (const inverse of this.inverses) inverse.factor();
  }

  /** One cycle from a level down is one sweep. Call it once. */
  cycleFrom(first: number): Smoother {
    const { runtime, transfers } = this;
    const levels = this.levels.slice(first).map(({ operator }, k, { length }) => {
      const inverse =
        k === length - 1
          ? operator.exactInverse(this.finest.flow.model.closed)
          : operator.incompleteInverse();
      this.inverses.push(inverse);
      const smooth: Smoother['smooth'] = (state, rhs, sweeps) => {
        inverse.smooth(state, rhs, sweeps);
        this.smoothed += sweeps * operator.size;
      };
      return { operator, smoother: { smooth } };
    });
    const split = Math.max(0, this.lastMeshLevel - first);
    const aggregated = { levels: levels.slice(split), transfers: transfers.slice(first + split) };
    const below = { operator: levels[split].operator, smoother: krylovCycle(runtime, aggregated, SWEEPS) };
    return multigridCycle(
      runtime,
      { levels: [...levels.slice(0, split), below], transfers: transfers.slice(first) },
      { shape: 'V', scheme: 'linear', ...SWEEPS, coarsestSweeps: 1 },
    );
  }

  private addMeshLevels(directNodes: number): Equations {
    const { runtime, finest } = this;
    let fine = finest;
    let fineState: Float64Array | undefined;
    for (
      let space = coarserSpace(fine.space);
      space && fine.space.count > directNodes;
      space = coarserSpace(space)
    ) {
      const coarse = new Equations(runtime, space, finest.flow, false);
      const transfer = flowTransfer(
        runtime,
        interpolationBetween(space, fine.space),
        fine.constraints,
        coarse.constraints,
      );
      const [operator, own, above] = [
        new BlockMatrix(runtime, coarse.elements),
        runtime.arena.doubles(coarse.size),
        fineState,
      ];
      this.transfers.push(transfer);
      this.levels.push({
        operator,
        assemble(state, kind) {
          transfer.restrictState(above ?? state, own);
          coarse.elements.density = finest.elements.density;
          coarse.rate = finest.rate;
          // A coarse level's residual is large whatever the state, and says nothing of the fine Jacobian.
          coarse.linearise(own, kind === 'exact' ? 'newton' : kind, operator);
        },
      });
      [fine, fineState] = [coarse, own];
    }
    return fine;
  }

  private addAggregates(last: Equations, directNodes: number): void {
    const { runtime, levels } = this;
    const release = runtime.arena.mark();
    const assembled = runtime.arena.doubles(last.space.columns.length);
    last.elements.run('addLaplacian', assembled);
    let laplacian = assembled.slice();
    release();
    let constraints: Constraints | undefined = last.constraints;
    for (let fine = levels[levels.length - 1].operator; fine.count > directNodes; constraints = undefined) {
      const aggregation = aggregate(fine, laplacian);
      if (aggregation.interpolation.coarseCount > 0.9 * fine.count) return;
      const [operator, above] = [new BlockMatrix(runtime, aggregation.pattern), fine];
      this.transfers.push(flowTransfer(runtime, aggregation.interpolation, constraints, undefined));
      levels.push({
        operator,
        assemble: () => {
          aggregation.sum(above.values, operator.values, BLOCK_VALUES);
        },
      });
      const summed = new Float64Array(operator.columns.length);
      aggregation.sum(laplacian, summed);
      [fine, laplacian] = [operator, summed];
    }
  }
}
