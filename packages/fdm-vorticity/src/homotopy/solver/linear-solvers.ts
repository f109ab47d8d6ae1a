// The two ways to solve the linear problems L y = r of a homotopy iteration: the tuned one, and the paper's.
import { coarsenedGrids, multigridCycle, residualSize, type Smoother } from '@vcycle/core';
import { halvedGrids } from '../../box/grids';
import type { VorticityLevel } from '../../box/level';
import { cubicFormula, thomFormula } from '../discretisation/lines';
import { linearisedHierarchy } from './linearised';

export interface LinearisedSolver {
  /** Makes L that of this state. */
  freeze(state: Float64Array): void;
  /**
   * Overwrites `term` with a rough solution of L term = rhs. `unit` is the norm that a residual of this problem
   * must have to weigh as much in the iteration as the nonlinear residual that it began with.
   */
  invert(rhs: Float64Array, term: Float64Array, unit: number): void;
}

export interface CountingSolver extends LinearisedSolver {
  work(): { cycles: number; workUnits: number };
}

/** On fewer cells than this, the coarse correction of a fast flow does more harm than good. */
const TUNED_COARSEST_CELLS = 8;
const TUNED_CYCLE = { shape: 'F', scheme: 'linear', preSweeps: 1, postSweeps: 1, coarsestSweeps: 4 } as const;

/** A fixed number of F-cycles, with zebra line relaxation and Thom's wall formula. */
export function tunedSolver(level: VorticityLevel, cycles: () => number): CountingSolver {
  const grids = coarsenedGrids(level.grid, TUNED_COARSEST_CELLS);
  const hierarchy = linearisedHierarchy(level, { grids, wallFormula: thomFormula });
  const cycle = multigridCycle(level.runtime, hierarchy, TUNED_CYCLE);
  return {
    freeze(state) {
      hierarchy.freeze(state);
    },
    invert(rhs, term) {
      cycle.smooth(term.fill(0), rhs, cycles());
    },
    work: () => ({ cycles: cycle.cycles, workUnits: cycle.workUnits }),
  };
}

/** The smoother's relaxation factor, and α and β of the stopping tests (3.8) and (3.9). */
const PAPER = { relaxation: 0.25, alpha: 2, beta: 5 };
/** The paper's coarsest grid has 16 cells across. Counts that do not halve to that stop between 9 and 17. */
const PAPER_COARSEST_CELLS = 9;
/** The paper sets no limits. These only end a solve that is not converging. */
const MOST = { cycles: 20, coarsestSweeps: 500 };

/**
 * V-cycles with line SOR and the wall formula (3.7), until the residual is 1/β of the nonlinear one. The finest grid
 * has `sweeps` before the coarse correction and after it, and the others twice as many. The coarsest, M levels down,
 * is relaxed until its residual is 1/αᴹ of the finest grid's.
 */
export function paperSolver(level: VorticityLevel, sweeps: number): CountingSolver {
  const { runtime } = level;
  const grids = halvedGrids(level.grid, PAPER_COARSEST_CELLS);
  const hierarchy = linearisedHierarchy(level, {
    grids,
    wallFormula: cubicFormula,
    relaxation: PAPER.relaxation,
  });
  const coarsest = grids.length - 1;
  let [workUnits, finestResidual] = [0, 0];

  function smootherOn(depth: number): Smoother {
    const { operator, smoother } = hierarchy.levels[depth];
    function relax(state: Float64Array, rhs: Float64Array, count: number): void {
      smoother.smooth(state, rhs, count);
      workUnits += count / 4 ** depth;
    }
    return {
      smooth(state, rhs) {
        if (depth === 0 || depth < coarsest) {
          relax(state, rhs, depth === 0 ? sweeps : 2 * sweeps);
          return;
        }
        const target = finestResidual / PAPER.alpha ** coarsest;
        for (let count = 0; count < MOST.coarsestSweeps; count++) {
          relax(state, rhs, 1);
          if (!(residualSize(runtime, operator, state, rhs) >= target)) break;
        }
      },
    };
  }
  const levels = hierarchy.levels.map(({ operator }, depth) => ({ operator, smoother: smootherOn(depth) }));
  const cycle = multigridCycle(
    runtime,
    { levels, transfers: hierarchy.transfers },
    { shape: 'V', scheme: 'linear', preSweeps: 1, postSweeps: 1, coarsestSweeps: 1 },
  );

  return {
    freeze(state) {
      hierarchy.freeze(state);
    },
    invert(rhs, term, unit) {
      const target = unit / PAPER.beta;
      finestResidual = residualSize(runtime, cycle.operator, term.fill(0), rhs);
      for (let count = 0; count < MOST.cycles; count++) {
        cycle.smooth(term, rhs, 1);
        finestResidual = residualSize(runtime, cycle.operator, term, rhs);
        if (!(finestResidual >= target)) break;
      }
    },
    work: () => ({ cycles: cycle.cycles, workUnits }),
  };
}
