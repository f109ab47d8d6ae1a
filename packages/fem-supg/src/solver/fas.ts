// The paper's solver: F-cycles of the full approximation scheme over the meshes of the refinement, smoothed by SIMPLE.
import {
  accelerate,
  type GridHierarchy,
  type Iteration,
  iterate,
  multigridCycle,
  type Runtime,
  type Transfer,
} from '@vcycle/core';
import { Equations } from '../discretisation/equations/laminar-equations';
import { spaceOf } from '../discretisation/space';
import { flowTransfer, interpolationBetween, isRefined } from '../discretisation/grids/interpolation';
import { coupledSolver, directNodesFor } from './coupled';
import type { FlowSolver } from './flow-solver';
import { LinearMultigrid } from './linear-multigrid';
import { SimpleSmoother } from './simple';

/** Before and after each coarse correction, by degree. */
const SWEEPS = { 1: 2, 2: 3 };
const ANDERSON_DEPTH = 10;

type Level = GridHierarchy['levels'][number];

export function fasSolver(runtime: Runtime, finest: Equations): FlowSolver {
  const { flow, space } = finest;
  const coarsestNodes = 2 * directNodesFor(space.count);
  if (space.count <= coarsestNodes) return coupledSolver(runtime, finest, coarsestNodes);

  const meshLevels = [finest];
  const transfers: Transfer[] = [];
  for (let fine = finest; isRefined(fine.space.mesh) && fine.space.count > coarsestNodes;) {
    const coarse = new Equations(runtime, spaceOf(fine.space.mesh.coarser, space.degree), flow);
    transfers.push(
      flowTransfer(
        runtime,
        interpolationBetween(coarse.space, fine.space),
        fine.constraints,
        coarse.constraints,
      ),
    );
    meshLevels.push((fine = coarse));
  }

  const last = meshLevels[meshLevels.length - 1];
  const smoothed = (equations: Equations): Level => ({
    operator: equations,
    smoother: new SimpleSmoother(runtime, equations),
  });
  let levels: Level[];
  let prepare: ((state: Float64Array) => void) | undefined;
  if (last !== finest) {
    const coarsest = coupledSolver(runtime, last, coarsestNodes).after(0);
    levels = [...meshLevels.slice(0, -1).map(smoothed), { operator: last, smoother: coarsest }];
  } else {
    // A mesh with no parent has only linear levels below it, which follow the state from cycle to cycle.
    const linear = new LinearMultigrid(runtime, finest, directNodesFor(space.count));
    levels = [smoothed(finest), { operator: linear.levels[1].operator, smoother: linear.cycleFrom(1) }];
    // They are in single precision, so they work on the correction alone.
    transfers.push({ ...linear.transfers[0], restrictState: (_, coarse) => coarse.fill(0) });
    prepare = (state) => {
      linear.update(state, 'picard');
    };
  }

  const sweeps = SWEEPS[space.degree];
  const cycle = multigridCycle(
    runtime,
    { levels, transfers },
    { shape: 'F', scheme: 'fas', preSweeps: sweeps, postSweeps: sweeps, coarsestSweeps: 1 },
  );
  const prepared: Iteration = {
    operator: finest,
    advance(state, rhs, residual) {
      prepare?.(state);
      cycle.advance(state, rhs, residual);
    },
  };
  const solver = iterate(runtime, accelerate(runtime, prepared, { depth: ANDERSON_DEPTH }), { patience: 20 });
  return {
    setDensity(density) {
      for (const { elements } of meshLevels) elements.density = density;
    },
    after: () => solver,
    work: () => ({ cycles: cycle.cycles, workUnits: cycle.workUnits }),
  };
}
