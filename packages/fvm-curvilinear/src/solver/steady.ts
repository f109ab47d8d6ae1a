import { continuation, type GridSystem, residualSize, type Runtime } from '@vcycle/core';
import type { FlowCase } from '../domain/flow';
import type { Block } from '../grid/block';
import type { Options } from '../options';
import type { FlowSolution } from '../solution/solution';
import { Multigrid } from './multigrid';
import { setBodyForce, setFromSolution, setInitial, setNormalVelocities, solutionOf } from './states';

/** Flow at this Reynolds or Péclet number converges from rest. */
const EASY_PECLET = 100;
/** A failure this far short of the case's Reynolds number, with this many cells across, no finer grid will mend. */
const HOPELESS = { share: 0.3, cells: 96 };

export interface SystemParts {
  readonly flow: FlowCase;
  readonly block: Block;
  readonly options: Options;
}

/** The steady flow on one grid, reached from a more viscous one if there is no good first guess. */
export function steadySystem(
  runtime: Runtime,
  { flow, block, options }: SystemParts,
  guess: FlowSolution | undefined,
): GridSystem<FlowSolution> {
  const multigrid = new Multigrid(runtime, flow, block, options);
  const { finest, levels } = multigrid;
  const [state, rhs] = [runtime.arena.doubles(finest.size), runtime.arena.doubles(finest.size)];
  setBodyForce(finest, 0, rhs);
  setInitial(finest, {}, state);
  setNormalVelocities(finest, 0, state);
  const restResidual = residualSize(runtime, finest, state, rhs);

  const { initial } = flow.problem;
  const start = guess?.values.share ?? ((initial?.u ?? initial?.v) ? 1 : 0);
  let share = start;
  function reset(): void {
    if (guess) setFromSolution(finest, guess, state);
    else setInitial(finest, initial ?? {}, state);
    setNormalVelocities(finest, 0, state);
  }
  reset();

  return {
    restResidual,
    slowness: options.multigrid ? undefined : Math.max(...block.counts),
    *solve(goal) {
      const report = yield* continuation(
        {
          state,
          rhs,
          start,
          reset,
          easy: EASY_PECLET / flow.peclet,
          solver: (failures) => multigrid.solver(failures),
          moveTo(next) {
            share = next;
            for (const level of levels) level.setShare(next);
          },
        },
        goal,
      );
      share = report.reached;
      return { ...report, hopeless: share < HOPELESS.share && Math.min(...block.counts) > HOPELESS.cells };
    },
    solution: () => solutionOf(finest, state, 0, share),
    work: () => multigrid.work(),
  };
}
