// Newton's method on one grid. GMRES solves with the exact Jacobian, so the multigrid cycle that preconditions
// it may be in single precision, and may belong to an earlier state.
import { gmres, newton, type Operator, type Runtime, type Solver, vectorsOfLength } from '@vcycle/core';
import type { Space } from '../discretisation/space';
import { cellTable } from './cell-table';
import { type Equations, equationsOn, type Setting } from '../discretisation/equations';
import { multigridOn } from './multigrid';
import { RESTART, type Resources } from './resources';

interface Tally {
  cycles: number;
  /** In sweeps of the finest level. */
  smoothing: number;
  steps: number;
  /** The sum of the logarithms of GMRES's reductions. */
  linearGain: number;
}

export interface NewtonKrylov {
  readonly equations: Equations;
  readonly state: Float64Array;
  readonly solver: Solver;
  /** Says that the state is a coarser grid's solution of the same equations, from which one step nearly suffices. */
  expectSmallStep(): void;
  /** Its number of levels, and the share of the patches' inverses that it keeps. */
  describeCycle(): { levels: number; residentShare: number };
  readonly tally: Readonly<Tally>;
}

/** The cycle is renewed after a Newton step that left more than this share of the residual. */
const STALE = 0.15;
/**
 * A Newton step costs little but its cycles, so it reduces the residual only this far. The first step from a
 * coarser grid goes further, as its residual is mostly that of interpolation, which says little of its error.
 */
const FORCING = { usual: 0.05, first: 1e-4 };
/** GMRES is given up if it has not kept this pace over its last few cycles. */
const SLOWEST = { factor: 0.62, cycles: 5 };

export function newtonKrylov(runtime: Runtime, space: Space, resources: Resources): NewtonKrylov {
  const tally: Tally = { cycles: 0, smoothing: 0, steps: 0, linearGain: 0 };
  const equations = equationsOn(cellTable(runtime, space));
  const state = runtime.arena.doubles(space.size);
  const vectors = vectorsOfLength(runtime, space.size);
  let jacobian: Operator = equations;
  const operator: Operator = {
    size: space.size,
    residual(direction, rhs, out) {
      jacobian.residual(direction, rhs, out);
    },
  };
  const solver = newton(runtime, equations, { solveLinear });
  const release = runtime.arena.mark();
  let { multigrid, linear } = build();
  let forcing = FORCING.usual;
  let last: { setting?: Setting; residual: number } = { residual: 0 };

  /** GMRES comes last in the arena, where the vectors that it never needs cost nothing. */
  function build() {
    const own = multigridOn(equations.table, resources.levelsBelow(space), resources.patchBytes(space));
    function preconditioner(residual: Float64Array, correction: Float64Array): void {
      tally.smoothing += own.cycle(residual, correction);
      tally.cycles++;
    }
    return { multigrid: own, linear: gmres(runtime, operator, { restart: RESTART, preconditioner }) };
  }

  /** Says whether GMRES met its target. It gives up early only if `impatient`. */
  function attempt(residual: Float64Array, step: Float64Array, target: number, impatient: boolean): boolean {
    const goal = (sizes: readonly number[]) => {
      const cycles = sizes.length - 1;
      const size = sizes[cycles];
      const slow =
        impatient &&
        cycles > SLOWEST.cycles &&
        size > sizes[cycles - SLOWEST.cycles] * SLOWEST.factor ** SLOWEST.cycles;
      return size <= target || slow;
    };
    const residuals = linear.solveFromZero(step, residual, goal);
    const reached = residuals[residuals.length - 1];
    if (reached > 0) tally.linearGain += Math.log(reached / residuals[0]);
    if (!Number.isFinite(reached)) step.fill(0);
    return reached <= target;
  }

  function solveLinear(at: Float64Array, residual: Float64Array, step: Float64Array): void {
    const { setting } = equations;
    const size = Math.sqrt(vectors.dot(residual, residual));
    let fresh = setting !== last.setting || size > STALE * last.residual;
    last = { setting, residual: size };
    jacobian = equations.jacobian(at);
    const target = forcing * size;
    forcing = FORCING.usual;
    tally.steps++;
    // A cycle that fails is renewed, and then loses its coarsest level, which may not see the flow.
    for (; ; fresh = true) {
      if (fresh) multigrid.linearise(at, setting);
      const shallower = resources.shallower(space);
      if (attempt(residual, step, target, !fresh || !!shallower) || (fresh && !shallower)) return;
      if (!fresh) continue;
      shallower?.();
      release();
      ({ multigrid, linear } = build());
    }
  }

  return {
    equations,
    state,
    solver,
    expectSmallStep: () => (forcing = FORCING.first),
    describeCycle: () => ({ levels: multigrid.levels, residentShare: multigrid.resident }),
    tally,
  };
}
