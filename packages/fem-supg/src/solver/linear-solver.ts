// GMRES for the linearised equations, preconditioned by multigrid with block ILU. Below quadratic elements come linear ones
// on the same mesh, then those of the coarser meshes, each with its own stabilisation, and then aggregates.
import { clamp, type Runtime } from '@vcycle/core';
import { AssembledMultigrid, interpolated } from '@vcycle/fem';
import type { FlowEquations, Linearisation } from '../discretisation/equations/flow-equations';
import { LaminarEquations } from '../discretisation/equations/laminar-equations';
import { K, P } from '../discretisation/equations/unknowns';
import { injection, isRefined, prolongation } from '../discretisation/grids/interpolation';
import { spaceOf } from '../discretisation/space';

/** Of GMRES. Five unknowns a node make its vectors the larger part of the memory. */
const restartFor = (fields: number) => (fields > K ? 15 : 20);

/** The size of a level that is cheaper to solve directly than a cycle of the finest is. */
export const directNodesFor = (nodes: number) => clamp(nodes / 50, 200, 4000);

/** Adding the size of the fill that ILU drops to the diagonal (Wittum 1989) keeps it from amplifying errors in thin cells. */
export const formatOf = ({ fields }: FlowEquations) => ({
  fields,
  compensation: new Array<number>(fields).fill(1),
});

function coarserLevels(runtime: Runtime, { space: finest, flow }: FlowEquations, directNodes: number) {
  const levels = [];
  for (let fine = finest; fine.nodeCount > directNodes;) {
    const mesh = fine.degree === 2 ? fine.mesh : isRefined(fine.mesh) && fine.mesh.coarser;
    if (!mesh) break;
    const space = spaceOf(runtime, mesh, 1, flow.units.length);
    const equations = new LaminarEquations(runtime, space, flow, true);
    const transfers = { interpolation: prolongation(space, fine), restriction: injection(finest, space) };
    levels.push({
      space,
      equations,
      constraints: equations.constraints,
      state: runtime.arena.doubles(equations.size),
      ...transfers,
    });
    fine = space;
  }
  return levels;
}

export class LinearSolver {
  readonly multigrid: AssembledMultigrid;
  private readonly coarser;
  private newtonSteps = 0;

  /** The coarsest level is the first with no more than `directNodes`. A turbulent mesh has only aggregates below it. */
  constructor(
    runtime: Runtime,
    private readonly equations: FlowEquations,
    directNodes = directNodesFor(equations.space.nodeCount),
  ) {
    this.coarser =
      equations instanceof LaminarEquations ? coarserLevels(runtime, equations, directNodes) : [];
    const [floating, restart] = [equations.flow.model.closed ? [P] : [], restartFor(equations.fields)];
    this.multigrid = new AssembledMultigrid(runtime, [equations, ...this.coarser], {
      ...formatOf(equations),
      directNodes,
      floating,
      restart,
    });
  }

  /** Makes every level follow the equations at `state`. */
  update(state: Float64Array, linearisation: Linearisation): void {
    // A coarse level's residual is large whatever the state, and says nothing of the fine Jacobian.
    const kind = linearisation.kind === 'exact' ? 'fixedStabilisation' : linearisation.kind;
    this.multigrid.update((matrix, depth) => {
      if (depth === 0) this.equations.linearise(state, matrix, linearisation);
      else {
        const { equations, restriction, state: own } = this.coarser[depth - 1];
        equations.follow(this.equations as LaminarEquations);
        equations.linearise(interpolated(restriction, state, own), matrix, { kind });
      }
    });
  }

  /** Moves `step`, which is 0, until about this fraction of the residual is left. Returns the fraction that is. */
  solve(step: Float64Array, residual: Float64Array, fraction: number): number {
    this.newtonSteps++;
    return this.multigrid.solve(step, residual, fraction);
  }

  work() {
    return { ...this.multigrid.counts, workUnits: this.multigrid.workUnits, newtonSteps: this.newtonSteps };
  }
}
