import type { Runtime } from '../runtime/runtime';
import { vectorsFor } from '../runtime/vectors';
import { iterate, type IterateOptions } from './iterate';
import type { Goal, Operator, Smoother, Solver } from './roles';
import { doubleStore, singleStore } from './vector-store';

/** Overwrites `correction` with a rough solution of A correction = residual, and keeps `residual`. */
export type Preconditioner = (residual: Float64Array, correction: Float64Array) => void;

export interface GmresOptions extends IterateOptions {
  /** Iterations between restarts. Each costs as much memory as two states. */
  readonly restart: number;
  /** It may change from call to call. A smoother is given one sweep from zero. */
  readonly preconditioner: Smoother | Preconditioner;
  /** Set if it is linear and does not change. That halves the memory, and each iterate takes one more call. */
  readonly fixed?: boolean;
  /** Keeps the vectors in single precision. That halves the memory, and a restart then gains six orders at most. */
  readonly single?: boolean;
}

export interface KrylovSolver extends Solver {
  /**
   * Iterates until the residual is `factor` times the first, for `most` iterations at most, or until a restart has
   * gained next to nothing. It trusts the recurrence for the residual, which saves a product in each iteration.
   * Returns the fraction of the residual that is left.
   */
  reduce(state: Float64Array, rhs: Float64Array, factor: number, most: number): number;
  /** Overwrites `state`, in one pass with no restart. Returns the sizes of the residual, by the recurrence. */
  solveFromZero(state: Float64Array, rhs: Float64Array, goal: Goal): number[];
}

/** Iterations between two restarts that leave more than this fraction of the residual have stalled. */
const STALLED = 0.9;
/** If orthogonalisation leaves less than this fraction of a vector, it lies in the Krylov space so far, but for rounding. */
const BREAKDOWN = 1e-14;

/**
 * Flexible GMRES (Saad 1993), restarted, for a linear operator. With Z the preconditioned basis vectors,
 * −A Z = V H, and each iterate is the x₀ + Z y of least residual. `solve` measures the true residual at every
 * iteration; `smooth` does not, and forms only the last iterate.
 */
export function gmres(runtime: Runtime, operator: Operator, options: GmresOptions): KrylovSolver {
  const { restart, preconditioner, fixed, single } = options;
  const vectors = vectorsFor(runtime, operator);
  const zero = runtime.arena.doubles(operator.size);
  const storeOf = single ? singleStore : doubleStore;
  const directions = (fixed ? doubleStore : storeOf)(runtime, vectors, operator.size, fixed ? 1 : restart);
  const basis = storeOf(runtime, vectors, operator.size, restart + 1);
  /** A sum of basis vectors. In single precision, their buffer is free for it. */
  const combined = single ? basis.buffer(0) : runtime.arena.doubles(fixed ? operator.size : 0);
  /** The columns of H, which Givens rotations make triangular, and ‖r₀‖ e₁ under the same rotations. */
  const columns = Array.from({ length: restart }, () => new Float64Array(restart));
  const target = new Float64Array(restart + 1);
  const [cosines, sines, weights, applied] = [0, 1, 2, 3].map(() => new Float64Array(restart));
  let used = 0;
  /** Whether the basis can take no more, so that the next iteration restarts. */
  let full = true;

  function precondition(residual: Float64Array, correction: Float64Array): void {
    if (typeof preconditioner === 'function') preconditioner(residual, correction);
    else preconditioner.smooth(correction.fill(0), residual, 1);
  }

  function begin(residual: Float64Array): void {
    const size = Math.sqrt(vectors.dot(residual, residual));
    used = 0;
    target[0] = size;
    applied.fill(0);
    full = !(size > 0);
    if (!full) basis.store(0, 1 / size, residual);
  }

  /** One step of Arnoldi's process, by modified Gram-Schmidt. */
  function extend(): void {
    const slot = fixed ? 0 : used;
    const column = columns[used];
    precondition(basis.read(used), directions.buffer(slot));
    directions.store(slot, 1, directions.buffer(slot));
    const next = basis.buffer(used + 1);
    operator.residual(directions.read(slot), zero, next);
    let within = 0;
    for (let k = 0; k <= used; k++) {
      column[k] = basis.dot(next, k);
      basis.addTo(next, -column[k], k);
      within += column[k] * column[k];
    }
    const beyond = Math.sqrt(vectors.dot(next, next));

    for (let k = 0; k < used; k++) {
      const upper = cosines[k] * column[k] + sines[k] * column[k + 1];
      column[k + 1] = cosines[k] * column[k + 1] - sines[k] * column[k];
      column[k] = upper;
    }
    const pivot = Math.sqrt(column[used] * column[used] + beyond * beyond);
    const negligible = BREAKDOWN * Math.sqrt(within);
    // A direction that adds nothing is dropped. One that is not finite is kept, so that it shows in the state.
    full = pivot <= negligible;
    if (full) return;
    cosines[used] = column[used] / pivot;
    sines[used] = beyond / pivot;
    column[used] = pivot;
    target[used + 1] = -sines[used] * target[used];
    target[used] *= cosines[used];
    full = ++used === restart || beyond <= negligible;
    if (!full) basis.store(used, 1 / beyond, next);
  }

  function update(state: Float64Array): void {
    for (let k = used - 1; k >= 0; k--) {
      let sum = target[k];
      for (let later = k + 1; later < used; later++) sum -= columns[later][k] * weights[later];
      weights[k] = sum / columns[k][k];
    }
    if (fixed) {
      // The preconditioner sees a vector of length 1, as it does in Arnoldi's process.
      const direction = directions.buffer(0);
      const length = Math.hypot(...weights.subarray(0, used).map((weight, k) => applied[k] - weight));
      if (length === 0) return;
      combined.fill(0);
      for (let k = 0; k < used; k++) basis.addTo(combined, (applied[k] - weights[k]) / length, k);
      precondition(combined, direction);
      vectors.combine(state, 1, state, length, direction);
    } else {
      for (let k = used - 1; k >= 0; k--) directions.addTo(state, applied[k] - weights[k], k);
    }
    applied.set(weights.subarray(0, used));
  }

  function run(
    state: Float64Array,
    rhs: Float64Array,
    most: number,
    factor: number,
    stalled: number,
  ): number {
    let initial: number | undefined;
    for (let left = most; left > 0;) {
      operator.residual(state, rhs, basis.buffer(0));
      begin(basis.buffer(0));
      if (full) break;
      const [first] = target;
      const enough = factor * (initial ??= first);
      for (; left > 0 && !(full as boolean) && Math.abs(target[used]) > enough; left--) extend();
      update(state);
      if (!(Math.abs(target[used]) > enough) || Math.abs(target[used]) > stalled * first) break;
    }
    return initial ? Math.abs(target[used]) / initial : 0;
  }

  const measured = iterate(
    runtime,
    {
      operator,
      restart: () => (full = true),
      advance(state, _rhs, residual) {
        if (full) begin(residual);
        if (!full) extend();
        update(state);
      },
    },
    options,
  );

  return {
    solve: (state, rhs, goal) => measured.solve(state, rhs, goal),
    smooth(state, rhs, sweeps) {
      run(state, rhs, sweeps, 0, Infinity);
    },
    reduce(state, rhs, factor, most) {
      return run(state, rhs, most, factor, STALLED);
    },
    solveFromZero(state, rhs, goal) {
      begin(rhs);
      const sizes = [target[0]];
      while (!full && Number.isFinite(target[used]) && !goal(sizes)) {
        extend();
        sizes.push(Math.abs(target[used]));
      }
      update(state.fill(0));
      return sizes;
    },
  };
}
