// Checks of single parts. A broken transfer or Jacobian often still converges, only slowly.
import type { Runtime } from '../runtime/runtime';
import type { Operator, Transfer } from '../solvers/roles';
import { ensure } from './conformance';

/** The same irregular values in [−1, 1] each time. */
function scattered(runtime: Runtime, length: number, seed: number): Float64Array {
  const values = runtime.arena.doubles(length);
  for (let k = 0; k < length; k++) values[k] = Math.sin(seed + 0.37 * k * (k + seed));
  return values;
}

const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, k) => sum + value * b[k], 0);

/**
 * Throws unless the residual's restriction is `factor` times the transpose of the prolongation, and the
 * correction is added to the fine vector and does not replace it.
 */
export function checkTransfer(
  runtime: Runtime,
  transfer: Transfer,
  sizes: { fine: number; coarse: number },
  factor = 1,
): void {
  const { arena } = runtime;
  const [residual, correction] = [scattered(runtime, sizes.fine, 1), scattered(runtime, sizes.coarse, 2)];
  const prolonged = arena.doubles(sizes.fine);
  transfer.addCorrection(correction, prolonged);
  const once = factor * dot(residual, prolonged);
  transfer.addCorrection(correction, prolonged);
  const tolerance = 1e-12 * Math.sqrt(dot(residual, residual) * dot(prolonged, prolonged));
  ensure(
    tolerance > 0 && Math.abs(factor * dot(residual, prolonged) - 2 * once) <= tolerance,
    'addCorrection does not add.',
  );

  const restricted = scattered(runtime, sizes.coarse, 3);
  transfer.restrictResidual(residual, restricted);
  const dual = dot(restricted, correction);
  ensure(Math.abs(dual - once) <= tolerance, `(R r)·e is ${dual}, but ${factor} r·(P e) is ${once}.`);
}

/** Throws unless `apply(direction, out)`, the Jacobian of N at `state`, matches central differences. */
export function checkJacobian(
  runtime: Runtime,
  operator: Operator,
  state: Float64Array,
  apply: (direction: Float64Array, out: Float64Array) => void,
): void {
  const direction = scattered(runtime, operator.size, 4);
  const [moved, zero, ahead, behind, claimed] = Array.from({ length: 5 }, () =>
    runtime.arena.doubles(operator.size),
  );
  const step = 1e-5 * (Math.sqrt(dot(state, state) / state.length) || 1);
  for (const [sign, out] of [
    [1, ahead],
    [-1, behind],
  ] as const) {
    moved.set(state.map((value, k) => value + sign * step * direction[k]));
    operator.residual(moved, zero, out);
  }
  apply(direction, claimed);
  const differenced = behind.map((value, k) => (value - ahead[k]) / (2 * step));
  const gap = differenced.map((value, k) => value - claimed[k]);
  const relative = Math.sqrt(dot(gap, gap) / dot(differenced, differenced));
  ensure(relative <= 1e-6, `The Jacobian differs from finite differences by ${relative} of its size.`);
}
