// The solver on one grid: SIMPLEC as the smoother of core's FAS cycle, or on its own.
import {
  accelerate,
  briefPoint,
  InputError,
  iterate,
  multigridCycle,
  type Runtime,
  type Solver,
  type Transfer,
} from '@vcycle/core';
import { both, type Direction, DIRECTIONS } from '../discretisation/domain/chart';
import type { FlowCase } from '../discretisation/domain/flow';
import { fewestInSpan, heldCells, outliningCells, thinned } from '../discretisation/grid/axes';
import { Block } from '../discretisation/grid/block';
import { Term } from '../discretisation/grid/tables';
import type { Options } from '../options';
import { Equations, PRESSURE } from '../discretisation/equations';
import { type Attempt, attemptsFor } from './settings';
import { simplec } from './simplec';
import { transferBetween } from './transfer';
import { scratchFor } from '../discretisation/workspace';

const ACCELERATION_DEPTH = { laminar: 4, turbulent: 8 };
/** In the acceleration, this change in ln k or ln ε weighs as much as one of the typical speed. */
const LOGARITHM_WEIGHT = 3;
/** Coarser levels than this mislead more than they help, once the flow has any inertia. */
const FEWEST_CELLS = 6;
/** A ring of fewer cells is no longer round. */
const FEWEST_ROUND = 8;

/** All that a solve allocates, in the arena and outside it. */
export function systemBytes(
  [columns, rows]: readonly number[],
  { heat, turbulence, axisymmetric, problem }: FlowCase,
): number {
  return (
    (columns + 12) *
    (rows + 12) *
    (920 + (heat ? 260 : 0) + (turbulence ? 800 : 0) + (axisymmetric ? 25 : 0) + (problem.time ? 150 : 0))
  );
}

function coarsened(block: Block): Block | undefined {
  const { region, counts } = block;
  const axes = both((direction) => {
    const axis = thinned(block.axes[direction], region.breaks[direction], fewestInSpan(region, direction));
    const round = region.periods[direction] && !region.chart.cartesian;
    return axis.length > (round ? FEWEST_ROUND : FEWEST_CELLS) ? axis : block.axes[direction];
  });
  return DIRECTIONS.some((direction) => axes[direction].length <= counts[direction])
    ? new Block(region, axes)
    : undefined;
}

/** The equations on a grid and on its coarser levels, and the solvers for them. */
export class Multigrid {
  readonly finest: Equations;
  readonly levels: Equations[];
  /** The ways to solve, from the boldest. */
  readonly attempts: readonly Attempt[];
  private readonly transfers: Transfer[] = [];
  private readonly tried: { cycle: ReturnType<typeof multigridCycle>; solver: Solver }[] = [];
  private attempt: Attempt | undefined;
  private failures = 0;
  private release: (() => void) | undefined;

  constructor(
    private readonly runtime: Runtime,
    flow: FlowCase,
    block: Block,
    private readonly options: Options,
  ) {
    this.attempts = attemptsFor(flow, block.counts, options.multigrid);
    const scratch = scratchFor(runtime, block, flow.turbulence !== undefined);
    this.levels = [(this.finest = new Equations(runtime, flow, block, scratch))];
    if (this.finest.twisted) {
      throw new InputError(
        flow.problem.diagnose(
          ['domain'],
          `the ${block.counts.join('×')} grid folds over, or turns too sharply, at ${briefPoint(this.finest.twisted)}`,
          flow.chart.given
            ? 'Smooth the grid there.'
            : 'Smooth the mapping there, or set a finer grid with solve.cells.',
        ),
      );
    }
    this.finest.setTerm(Term.Correction, options.convection === 'hybrid' ? 0 : 1);
    this.finest.setTime(0);
    for (let fine = this.finest, next; options.multigrid && (next = coarsened(fine.block));) {
      const coarse = new Equations(runtime, flow, next, scratch);
      if (coarse.twisted) break;
      coarse.setTime(0);
      this.transfers.push(transferBetween(fine, coarse));
      this.levels.push((fine = coarse));
    }
  }

  /** The solver after this many failures. */
  solver(failures: number): Solver {
    if (failures > this.failures) this.forget();
    this.failures = failures;
    return this.solverFor(this.attempts[Math.min(failures, this.attempts.length - 1)]);
  }

  /** It takes the memory of the one before, so allocate nothing else later. */
  solverFor(attempt: Attempt): Solver {
    if (attempt !== this.attempt) {
      (this.release ??= this.runtime.arena.mark())();
      this.forget();
      this.attempt = attempt;
      this.tried.push(this.options.multigrid ? this.cycling(attempt) : this.alone(attempt));
    }
    return this.tried[this.tried.length - 1].solver;
  }

  work(): { cycles: number; workUnits: number } {
    return {
      cycles: this.tried.reduce((sum, { cycle }) => sum + cycle.cycles, 0),
      workUnits: this.tried.reduce((sum, { cycle }) => sum + cycle.workUnits, 0),
    };
  }

  /** A failure may have left numbers that are not finite. */
  private forget(): void {
    for (const planes of Object.values(this.finest.scratch) as Float64Array[]) planes.fill(0);
  }

  private cycleOver(count: number, attempt: Attempt, coarsestSweeps: number) {
    const levels = this.levels
      .slice(0, count)
      .map((operator) => ({ operator, smoother: simplec(operator, attempt) }));
    return multigridCycle(
      this.runtime,
      { levels, transfers: this.transfers },
      { scheme: 'fas', shape: 'F', preSweeps: attempt.sweeps, postSweeps: attempt.sweeps, coarsestSweeps },
    );
  }

  private alone(attempt: Attempt) {
    const cycle = this.cycleOver(1, attempt, 1);
    return { cycle, solver: iterate(this.runtime, cycle, { patience: 200 + this.finest.block.plane / 8 }) };
  }

  private cycling(attempt: Attempt) {
    const { runtime, finest } = this;
    const resolves = ({ counts }: Block, direction: Direction) =>
      counts[direction] === finest.block.counts[direction] ||
      counts[direction] - heldCells(finest.flow, direction) >=
        attempt.leastResolution * outliningCells(finest.flow, direction);
    const levels = this.levels.filter(
      ({ block }, depth) =>
        depth === 0 ||
        (Math.min(...block.counts) >= attempt.fewestCells &&
          DIRECTIONS.every((direction) => resolves(block, direction))),
    );
    for (const level of levels.slice(1))
      level.setTerm(Term.Correction, attempt.coarseCorrection * finest.terms[Term.Correction]);
    const cycle = this.cycleOver(
      levels.length,
      attempt,
      Math.min(attempt.coarsestSweeps, Math.max(...levels[levels.length - 1].block.counts)),
    );

    const { plane } = finest.block;
    const { speed, heat } = finest.flow;
    const weights = runtime.arena.singles(finest.size);
    for (let number = 0; number < finest.planes; number++) {
      if (number === PRESSURE) continue;
      const range =
        number < PRESSURE ? speed : heat && number === finest.heat?.plane ? heat.range : LOGARITHM_WEIGHT;
      for (let k = number * plane; k < (number + 1) * plane; k++)
        if (finest.scales[k] > 0) weights[k] = 1 / range;
    }
    return {
      cycle,
      solver: iterate(
        runtime,
        accelerate(runtime, cycle, {
          depth: ACCELERATION_DEPTH[finest.eddies ? 'turbulent' : 'laminar'],
          weights,
        }),
        {
          patience: 30,
        },
      ),
    };
  }
}
