import {
  accelerate,
  coarsenedGrids,
  continuation,
  type GridSystem,
  iterate,
  multigridCycle,
  residualSize,
  type Runtime,
  type TensorGrid,
  tensorTransfer,
} from '@vcycle/core';
import * as box from '@vcycle/core/box-flow';
import { fittedLevel } from '../discretisation/equations.js';

/** The solve on one grid: FAS cycles, accelerated, and led up to the case's Reynolds number. */
export function fittedSystem(runtime: Runtime, flow: box.BoxFlow, grid: TensorGrid, guess?: box.BoxSolution) {
  const convection = { reynolds: 0 };
  const grids = coarsenedGrids(grid, 8);
  const levels = grids.map((each) => fittedLevel(each, flow, convection));
  const transfers = grids.slice(1).map((coarse, k) => tensorTransfer(runtime, grids[k], coarse, 2));
  const sweeps = { preSweeps: 2, postSweeps: 2, coarsestSweeps: 20 };
  const cycle = multigridCycle(runtime, { levels, transfers }, { shape: 'F', scheme: 'fas', ...sweeps });
  const solver = iterate(runtime, accelerate(runtime, cycle, { depth: 8 }));

  const [{ layout, operator }] = levels;
  const [state, rhs] = [runtime.arena.doubles(operator.size), runtime.arena.doubles(operator.size)];
  box.addSources({ grid, layout }, flow, rhs);
  const restResidual = residualSize(runtime, operator, state, rhs);
  function reset(): void {
    state.fill(0);
    for (const [field, values] of guess ? box.interpolateState(guess, grid).entries() : [])
      layout.write(values, state, field);
  }
  reset();

  let reynoldsFraction = guess?.reynoldsFraction ?? 0;
  const moveTo = (next: number) => (convection.reynolds = (reynoldsFraction = next) * flow.reynolds);
  const family = {
    state,
    rhs,
    start: reynoldsFraction,
    easy: 100 / flow.reynolds,
    reset,
    moveTo,
    solver: () => solver,
  };
  const solutionOf = box.boxSolutionsOn(flow, grid);
  return {
    restResidual,
    solve: (goal) => continuation(family, goal),
    solution: () =>
      solutionOf({ reynoldsFraction, psi: layout.read(state, 0), omega: layout.read(state, 1) }),
    work: () => ({ cycles: cycle.cycles, workUnits: cycle.workUnits }),
  } satisfies GridSystem<box.BoxSolution>;
}
