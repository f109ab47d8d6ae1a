// Convection and diffusion through one side of a control volume, for momentum and for scalars alike.
//
// With F the outflow, D the conductance and Δ the neighbour's value less the volume's own, central differences
// carry (F/2 − D) Δ out, beyond what continuity accounts for. Hybrid differencing adds the conductance
// ε = max(0, |F|/2 − D), and gives the matrix. The second-order scheme applies ε to a quarter of the change in Δ
// from the side upstream instead: it is central up to a cell Péclet number of 2, and tends to QUICK.
import { both, magnitude, minus, times } from '@vcycle/core/kernels/simd';
import { either, positive, where } from './grid';

/** The neighbour's weight in the matrix. */
export function hybridWeight(halfFlow: v128, conductance: v128): v128 {
  return minus(f64x2.pmax(conductance, magnitude(halfFlow)), halfFlow);
}

/**
 * What the side brings into the volume. `behind` and `beyond` are Δ on the sides before and after this one, in
 * the same sense, and the masks say whether those exist.
 */
export function netInflow(
  halfFlow: v128,
  conductance: v128,
  correction: v128,
  change: v128,
  behind: v128,
  hasBehind: v128,
  beyond: v128,
  hasBeyond: v128,
): v128 {
  const added = f64x2.pmax(both(0), minus(magnitude(halfFlow), conductance));
  const secondDifference = either(
    positive(halfFlow),
    where(hasBehind, minus(change, behind)),
    where(hasBeyond, minus(change, beyond)),
  );
  const excess = times(added, minus(change, times(both(0.25), secondDifference)));
  return minus(times(hybridWeight(halfFlow, conductance), change), times(correction, excess));
}
