// GMRES for the linearised equations, preconditioned by multigrid with block ILU. Below quadratic elements come linear ones
// on the same mesh, then those of the coarser meshes, each with its own stabilisation, and then aggregates.
import { clamp, type Runtime } from '@vcycle/core';
import { AssembledMultigrid, type BlockMatrix, interpolated } from '@vcycle/fem';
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

function coarserLevels(runtime: Runtime, finest: LaminarEquations, directNodes: number) {
  const { flow } = finest;
  const levels = [];
  for (let fine = finest.space; fine.nodeCount > directNodes;) {
    const mesh = fine.degree === 2 ? fine.mesh : isRefined(fine.mesh) && fine.mesh.coarser;
    if (!mesh) break;
    const space = spaceOf(runtime, mesh, 1, flow.units.length);
    const equations = new LaminarEquations(runtime, space, flow, true);
    const [own, restriction] = [runtime.arena.doubles(equations.size), injection(finest.space, space)];
    function linearise(state: Float64Array, matrix: BlockMatrix, { kind }: Linearisation): void {
      equations.follow(finest);
      interpolated(restriction, state, own);
      // A coarse level's residual is large whatever the state, and says nothing of the fine Jacobian.
      equations.linearise(own, matrix, { kind: kind === 'exact' ? 'fixedStabilisation' : kind });
    }
    levels.push({
      space,
      constraints: equations.constraints,
      interpolation: prolongation(space, fine),
      linearise,
    });
    fine = space;
  }
  return levels;
}

export class LinearSolver {
  readonly multigrid: AssembledMultigrid;
  private readonly levels;
  private newtonSteps = 0;

  /** The coarsest level is the first with no more than `directNodes`. A turbulent mesh has only aggregates below it. */
  constructor(
    runtime: Runtime,
    equations: FlowEquations,
    directNodes = directNodesFor(equations.space.nodeCount),
  ) {
    const coarser =
      equations instanceof LaminarEquations ? coarserLevels(runtime, equations, directNodes) : [];
    const [floating, restart] = [equations.flow.model.closed ? [P] : [], restartFor(equations.fields)];
    this.levels = [equations, ...coarser];
    this.multigrid = new AssembledMultigrid(runtime, this.levels, {
      ...formatOf(equations),
      directNodes,
      floating,
      restart,
    });
  }

  /** Makes every level follow the equations at `state`. */
  update(state: Float64Array, linearisation: Linearisation): void {
    this.multigrid.update((matrix, depth) => {
      this.levels[depth].linearise(state, matrix, linearisation);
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
