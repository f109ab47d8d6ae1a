import type { Runtime } from '../runtime/runtime';
import { vectorsFor, vectorsOfLength } from '../runtime/vectors';
import type { GridHierarchy, Iteration, Smoother } from './roles';

export type CycleShape = 'V' | 'W' | 'F';

export interface CycleOptions {
  readonly shape: CycleShape;
  /** `linear` solves for a correction on coarse levels; `fas`, the full approximation scheme, for a state. */
  readonly scheme: 'linear' | 'fas';
  /** Sweeps before and after the coarse correction. Either may be 0, which makes a sawtooth cycle. */
  readonly preSweeps: number;
  readonly postSweeps: number;
  /** Sweeps of the coarsest level's smoother, which may be any solver. */
  readonly coarsestSweeps: number;
  /**
   * Brandt's adaptive control, in place of `shape` and `preSweeps`. A level is smoothed until a sweep leaves more
   * than `slow` of its residual, and is done when `enough` of the residual that it was handed is left.
   */
  readonly adaptive?: { readonly slow: number; readonly enough: number };
}

/** One sweep of it is one cycle. */
export interface Cycle extends Iteration, Smoother {
  /** Cycles so far. */
  readonly cycles: number;
  /** All smoothing so far, in sweeps of the finest level. */
  readonly workUnits: number;
}

/** The cycles that stand in for a solve on the next level. */
const COARSE_VISITS: Record<CycleShape, CycleShape[]> = { V: ['V'], W: ['W', 'W'], F: ['F', 'V'] };

/** Under adaptive control, a level gets no more sweeps in a row than this. */
const MOST_ADAPTIVE_SWEEPS = 6;

export function multigridCycle(runtime: Runtime, hierarchy: GridHierarchy, options: CycleOptions): Cycle {
  const { levels, transfers } = hierarchy;
  const { arena } = runtime;
  const sizes = levels.map(({ operator }) => operator.size);
  // Only one level at a time needs scratch space.
  const scratch = arena.doubles(Math.max(...sizes));
  const scratchOn = sizes.map((size) => scratch.subarray(0, size));
  const below = sizes.slice(1).map((size) => ({
    state: arena.doubles(size),
    rhs: arena.doubles(size),
    vectors: vectorsOfLength(runtime, size),
  }));

  // Ranks must agree on the course of a cycle, so it follows the sizes of whole levels.
  const costs = levels.map(({ operator }) => operator.split?.wholeSize ?? operator.size);
  // A level that keeps over a third of the unknowns is visited once, or a W-cycle's cost would not be linear.
  const revisited: boolean[] = [];
  let lastRevisited = costs[0];
  for (const size of costs.slice(1)) {
    const cheap = 3 * size <= lastRevisited;
    revisited.push(cheap);
    if (cheap) lastRevisited = size;
  }

  let workUnits = 0;
  function smooth(depth: number, state: Float64Array, rhs: Float64Array, sweeps: number): void {
    if (sweeps > 0) levels[depth].smoother.smooth(state, rhs, sweeps);
    workUnits += (sweeps * costs[depth]) / costs[0];
  }

  /** Sets up the next level's problem from the residual in the scratch space. */
  function restrict(depth: number, state: Float64Array): void {
    const transfer = transfers[depth];
    const coarse = below[depth];
    transfer.restrictResidual(scratchOn[depth], coarse.rhs);
    if (options.scheme === 'fas') {
      // N_H(x_H) = R r + N_H(R x), formed as −((−R r) − N_H(R x))
      transfer.restrictState(state, coarse.state);
      coarse.vectors.scale(coarse.rhs, -1, coarse.rhs);
      levels[depth + 1].operator.residual(coarse.state, coarse.rhs, coarse.rhs);
      coarse.vectors.scale(coarse.rhs, -1, coarse.rhs);
    } else {
      // A_H e_H = R r
      coarse.state.fill(0);
    }
  }

  /** Corrects the state by the next level's, and smooths it. */
  function prolongAndSmooth(depth: number, state: Float64Array, rhs: Float64Array): void {
    const transfer = transfers[depth];
    const coarse = below[depth];
    if (options.scheme === 'fas') {
      // e_H = x_H − R x. Restricting again is cheaper than keeping a copy on every level.
      transfer.restrictState(state, scratchOn[depth + 1]);
      coarse.vectors.combine(coarse.state, 1, coarse.state, -1, scratchOn[depth + 1]);
    }
    transfer.addCorrection(coarse.state, state);
    smooth(depth, state, rhs, options.postSweeps);
  }

  function visit(depth: number, shape: CycleShape, state: Float64Array, rhs: Float64Array): void {
    if (depth === levels.length - 1) {
      smooth(depth, state, rhs, options.coarsestSweeps);
      return;
    }
    smooth(depth, state, rhs, options.preSweeps);
    levels[depth].operator.residual(state, rhs, scratchOn[depth]);
    restrict(depth, state);
    for (const next of revisited[depth] ? COARSE_VISITS[shape] : [shape]) {
      visit(depth + 1, next, below[depth].state, below[depth].rhs);
    }
    prolongAndSmooth(depth, state, rhs);
  }

  const { adaptive } = options;
  const norms = adaptive ? levels.map(({ operator }) => vectorsFor(runtime, operator)) : [];
  function measure(depth: number, state: Float64Array, rhs: Float64Array): number {
    levels[depth].operator.residual(state, rhs, scratchOn[depth]);
    return Math.sqrt(norms[depth].dot(scratchOn[depth], scratchOn[depth]));
  }

  function adapt(depth: number, state: Float64Array, rhs: Float64Array): void {
    if (!adaptive || depth === levels.length - 1) {
      visit(depth, options.shape, state, rhs);
      return;
    }
    let size = measure(depth, state, rhs);
    const goal = depth > 0 ? adaptive.enough * size : 0;
    for (let turns = depth > 0 && revisited[depth - 1] ? 2 : 1; turns > 0; turns--) {
      for (let sweep = 0; sweep < MOST_ADAPTIVE_SWEEPS; sweep++) {
        const before = size;
        smooth(depth, state, rhs, 1);
        size = measure(depth, state, rhs);
        if (size <= goal) return;
        if (size > adaptive.slow * before) break;
      }
      restrict(depth, state);
      adapt(depth + 1, below[depth].state, below[depth].rhs);
      prolongAndSmooth(depth, state, rhs);
      if (turns > 1 && (size = measure(depth, state, rhs)) <= goal) return;
    }
  }

  let cycles = 0;
  function cycle(state: Float64Array, rhs: Float64Array): void {
    adapt(0, state, rhs);
    cycles++;
  }

  return {
    operator: levels[0].operator,
    get cycles() {
      return cycles;
    },
    get workUnits() {
      return workUnits;
    },
    advance: cycle,
    smooth(state, rhs, sweeps) {
      for (let sweep = 0; sweep < sweeps; sweep++) cycle(state, rhs);
    },
  };
}
