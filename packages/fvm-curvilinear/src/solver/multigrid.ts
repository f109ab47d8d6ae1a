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
  type Work,
} from '@vcycle/core';
import { both, type Direction, DIRECTIONS } from '../discretisation/domain/chart';
import type { CurvilinearCase } from '../discretisation/domain/flow';
import { fewestInSpan, wallRowCount, resolvingCells, coarsenedAxis } from '../discretisation/grid/axes';
import { StructuredGrid } from '../discretisation/grid/block';
import { Coefficient } from '../discretisation/grid/tables';
import { type CurvilinearOptions, usesMultigrid } from '../options';
import { StaggeredEquations } from '../discretisation/equations';
import { PRESSURE } from '../discretisation/grid-tables';
import { type SimplecSettings, settingsFor } from './settings';
import { simplec } from './simplec';
import { transferBetween } from './transfer';
import { scratchFor } from '../discretisation/workspace';

/** A solve has stalled when this many cycles have not halved its residual. */
const CYCLE_PATIENCE = 30;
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
  { heat, turbulence, axisymmetric, problem }: CurvilinearCase,
): number {
  return (
    (columns + 12) *
    (rows + 12) *
    (920 + (heat ? 260 : 0) + (turbulence ? 800 : 0) + (axisymmetric ? 25 : 0) + (problem.time ? 150 : 0))
  );
}

function coarsened(block: StructuredGrid): StructuredGrid | undefined {
  const { region, counts } = block;
  const axes = both((direction) => {
    const axis = coarsenedAxis(
      block.axes[direction],
      region.breaks[direction],
      fewestInSpan(region, direction),
    );
    const round = region.periods[direction] && !region.chart.cartesian;
    return axis.length > (round ? FEWEST_ROUND : FEWEST_CELLS) ? axis : block.axes[direction];
  });
  return DIRECTIONS.some((direction) => axes[direction].length <= counts[direction])
    ? new StructuredGrid(region, axes)
    : undefined;
}

/** The equations on a grid and on its coarser levels, and the solvers for them. */
export class SimplecMultigrid {
  readonly finest: StaggeredEquations;
  readonly levels: StaggeredEquations[];
  /** The settings of each attempt, from the fastest to the most robust. */
  readonly attempts: readonly SimplecSettings[];
  private readonly transfers: Transfer[] = [];
  private readonly tried: { cycle: ReturnType<typeof multigridCycle>; solver: Solver }[] = [];
  private settings: SimplecSettings | undefined;
  private failures = 0;
  private release: (() => void) | undefined;

  constructor(
    private readonly runtime: Runtime,
    flow: CurvilinearCase,
    block: StructuredGrid,
    private readonly options: CurvilinearOptions,
  ) {
    this.attempts = settingsFor(flow, block.counts, options);
    const scratch = scratchFor(runtime, block, flow.turbulence !== undefined);
    this.levels = [(this.finest = new StaggeredEquations(runtime, flow, block, scratch))];
    if (this.finest.folded) {
      throw new InputError(
        flow.problem.diagnose(
          ['domain'],
          `the ${block.counts.join('×')} grid folds over, or turns too sharply, at ${briefPoint(this.finest.folded)}`,
          flow.chart.given
            ? 'Smooth the grid there.'
            : 'Smooth the mapping there, or set a finer grid with solve.cells.',
        ),
      );
    }
    this.finest.setCoefficient(Coefficient.Correction, options.convection === 'hybrid' ? 0 : 1);
    this.finest.setTime(0);
    for (let fine = this.finest, next; usesMultigrid(options) && (next = coarsened(fine.block));) {
      const coarse = new StaggeredEquations(runtime, flow, next, scratch);
      if (coarse.folded) break;
      coarse.setTime(0);
      this.transfers.push(transferBetween(fine, coarse));
      this.levels.push((fine = coarse));
    }
  }

  /** The solver after this many failures. It takes the memory of the one before, so allocate nothing else later. */
  solver(failures: number, attempts = this.attempts): Solver {
    const settings = attempts[Math.min(failures, attempts.length - 1)];
    if (failures > this.failures || settings !== this.settings) this.clearScratch();
    this.failures = failures;
    if (settings !== this.settings) {
      (this.release ??= this.runtime.arena.mark())();
      this.settings = settings;
      this.tried.push(usesMultigrid(this.options) ? this.withMultigrid(settings) : this.singleGrid(settings));
    }
    return this.tried[this.tried.length - 1].solver;
  }

  /** Of all attempts. With no multigrid, a cycle is one iteration of SIMPLEC. */
  work(): Work {
    return {
      cycles: this.tried.reduce((sum, { cycle }) => sum + cycle.cycles, 0),
      workUnits: this.tried.reduce((sum, { cycle }) => sum + cycle.workUnits, 0),
    };
  }

  /** A failure may have left numbers that are not finite. */
  private clearScratch(): void {
    for (const planes of Object.values(this.finest.scratch) as Float64Array[]) planes.fill(0);
  }

  private cycleOver(count: number, settings: SimplecSettings, coarsestSweeps: number) {
    const levels = this.levels
      .slice(0, count)
      .map((operator) => ({ operator, smoother: simplec(operator, settings) }));
    return multigridCycle(
      this.runtime,
      { levels, transfers: this.transfers },
      { scheme: 'fas', shape: 'F', preSweeps: settings.sweeps, postSweeps: settings.sweeps, coarsestSweeps },
    );
  }

  private singleGrid(settings: SimplecSettings) {
    const cycle = this.cycleOver(1, settings, 1);
    return { cycle, solver: iterate(this.runtime, cycle, { patience: 200 + this.finest.block.plane / 8 }) };
  }

  private withMultigrid(settings: SimplecSettings) {
    const { runtime, finest } = this;
    const resolves = ({ counts }: StructuredGrid, direction: Direction) =>
      counts[direction] === finest.block.counts[direction] ||
      counts[direction] - wallRowCount(finest.flow, direction) >=
        settings.leastResolution * resolvingCells(finest.flow, direction);
    const levels = this.levels.filter(
      ({ block }, depth) =>
        depth === 0 ||
        (Math.min(...block.counts) >= settings.fewestCells &&
          DIRECTIONS.every((direction) => resolves(block, direction))),
    );
    for (const level of levels.slice(1))
      level.setCoefficient(
        Coefficient.Correction,
        settings.coarseCorrection * finest.coefficients[Coefficient.Correction],
      );
    const cycle = this.cycleOver(
      levels.length,
      settings,
      Math.min(settings.coarsestSweeps, Math.max(...levels[levels.length - 1].block.counts)),
    );

    const patience = CYCLE_PATIENCE;
    if (!this.options.accelerate) return { cycle, solver: iterate(runtime, cycle, { patience }) };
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
          depth: ACCELERATION_DEPTH[finest.kEpsilon ? 'turbulent' : 'laminar'],
          weights,
        }),
        {
          patience,
        },
      ),
    };
  }
}
