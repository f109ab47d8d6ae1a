// The adjoint of a functional: how much each equation's residual counts in it (Becker and Rannacher 2001).
//
// Let N be the equations and J their Jacobian. The functional g·u − W·N(u) is in error by −z·N(u), where Jᵀ(W + z) = g and z
// is 0 wherever the velocity is given. So a load's adjoint is a flow that the wall drives, by moving in the load's direction.
import type { Runtime } from '@vcycle/core';
import { removeDirections } from '@vcycle/fem';
import type { Equations } from '../solver/equations';
import type { DiscreteFlow } from '../solver/flow';
import type { Weights } from './functional';

export interface Adjoint {
  /** W + z, and z. */
  readonly whole: Float64Array;
  readonly free: Float64Array;
}

/** The error that some reactions, which are −N, stand for. */
export function weighted(free: Float64Array | undefined, reactions: Float64Array): number {
  let sum = 0;
  for (let k = 0; free && k < free.length; k++) sum += free[k] * reactions[k];
  return sum;
}

/** The adjoint nearest to `whole`, which is overwritten. With no outlet its pressure loses its mean, since no residual has one. */
function constrained(
  { constraints, fields, volumes, closed }: Equations,
  whole: Float64Array,
  { onReactions }: Weights,
): Adjoint {
  const free = new Float64Array(whole.length);
  for (let k = 0; k < free.length; k++) if (constraints.free[k]) free[k] = whole[k] - onReactions[k];
  removeDirections(constraints, fields, free);
  let [integral, volume] = [0, 0];
  for (let node = 0; closed && node < volumes.length; node++) {
    integral += volumes[node] * free[fields * (node + 1) - 1];
    volume += volumes[node];
  }
  for (let k = fields - 1; closed && k < free.length; k += fields) free[k] -= integral / volume;
  for (let k = 0; k < free.length; k++) whole[k] = free[k] + onReactions[k];
  return { whole, free };
}

/** With its residual cut by `reduction`, or undefined if that fails. The Jacobian must be at the flow's state. */
export function adjointOf(
  { arena }: Runtime,
  { equations, newtonKrylov, state }: DiscreteFlow,
  weights: Weights,
  reduction: number,
): Adjoint | undefined {
  const release = arena.mark();
  const [rhs, whole] = [weights.onState, weights.onReactions].map((vector) => arena.copyOf(vector));
  equations.weigh(rhs);
  const left = newtonKrylov.reduce(state, rhs, whole, reduction, true);
  const solved = whole.slice();
  release();
  return left <= Math.sqrt(reduction) ? constrained(equations, solved, weights) : undefined;
}

/**
 * An adjoint from a coarser space, with this one's boundary values; and its residual g − Jᵀ(W + z). Where the velocity is
 * given, that is g alone, which weighs the error in the given values.
 */
export function liftedAdjoint(
  { arena }: Runtime,
  { equations }: DiscreteFlow,
  weights: Weights,
  lifted: Float64Array,
) {
  const { form, constraints, fields, size } = equations;
  const { whole, free } = constrained(equations, lifted, weights);
  const release = arena.mark();
  const [out, mask] = [arena.copyOf(weights.onState), arena.doubles(size)];
  mask.set(constraints.free);
  form.apply('transposed', arena.copyOf(whole), mask, out, out);
  const residual = out.slice();
  release();
  removeDirections(constraints, fields, residual);
  return { free, residual };
}
