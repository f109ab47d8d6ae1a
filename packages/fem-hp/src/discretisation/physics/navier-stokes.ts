// Momentum: ρ u·∇u = ∇·(2μD − ⅔μ (∇·u) I − p I) + the forces of other pieces, where D is the symmetric part of ∇u.
import {
  add,
  combination,
  dot,
  mul,
  type Scalar,
  scaled,
  sub,
  sum,
  transposed,
  type Vector,
} from '@vcycle/fem';
import type { Flow, Terms } from './piece';

/** The rows of a matrix, less `value` times the identity. */
export const lessIdentity = (rows: readonly Vector[], value: Scalar) =>
  rows.map((row, k) => row.with(k, sub(row[k], value)));

/** Where the density is constant, Stokes's term in ∇·u is 0 for the exact flow. It makes the discrete one more accurate. */
export function navierStokes(flow: Flow): Terms {
  const { density, viscosity, convecting, velocityGradient, divergence, pressure } = flow;
  const massFlux = scaled(mul(-1, density), convecting);
  const viscous = transposed(velocityGradient).map((column, k) =>
    scaled(viscosity, sum(velocityGradient[k], column)),
  );
  return {
    force: velocityGradient.map((row) => dot(massFlux, row)),
    stress: lessIdentity(viscous, add(pressure, mul(2 / 3, viscosity, divergence))),
  };
}

/** Mass: ∇·u = 0. */
export const incompressibility = ({ divergence }: Flow): Terms => ({ expansion: divergence });

/** At an outlet μ ∂u/∂n − p n = −pressure n, so the traction has μ (∇u)ᵀ n besides. */
export const outlet = ({ viscosity, velocityGradient }: Flow, normal: Vector, pressure: Scalar): Terms => ({
  force: sum(scaled(viscosity, combination(normal, velocityGradient)), scaled(mul(-1, pressure), normal)),
});
