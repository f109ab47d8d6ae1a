// Incompressible flow: ρ (rate u + u·∇u) − ∇·(2μD − pI) = f and ∇·u = 0, where D is the symmetric part of ∇u. The fields
// are the velocity's components and then the pressure, and all is without dimensions.
import {
  add,
  combination,
  dot,
  type Integrand,
  mul,
  type PointState,
  scaled,
  sub,
  sum,
  transposed,
  type Vector,
} from '@vcycle/fem';

export interface Parameters {
  readonly density: number;
  readonly viscosity: number;
  /** ρ times the rate of an implicit step in time. It is 0 in steady flow. */
  readonly inertia: number;
  /** The same of a step in pseudo-time, which leaves the stabilisation as it is. */
  readonly damping: number;
  /** The factor on the body force and on the outlets' pressures. */
  readonly load: number;
  /** Of the preconditioner alone: further diffusion, as a fraction of that of the upwind scheme. */
  readonly upwinding: number;
}

export const listed = ({ density, viscosity, inertia, damping, load, upwinding }: Parameters) => [
  density,
  viscosity,
  inertia,
  damping,
  load,
  upwinding,
];
export const PARAMETER_COUNT = 6;

export function flowAt({
  values,
  gradients,
  parameters: [density, viscosity, inertia, damping, load, upwinding],
}: PointState) {
  const dimensions = gradients[0].length;
  const [velocity, gradient] = [values.slice(0, dimensions), gradients.slice(0, dimensions)];
  const divergence = add(...gradient.map((row, k) => row[k]));
  return {
    density,
    viscosity,
    inertia,
    /** The factor on the velocity itself in the momentum equations. */
    reaction: add(inertia, damping),
    load,
    upwinding,
    velocity,
    gradient,
    divergence,
    pressure: values[dimensions],
    pressureGradient: gradients[dimensions],
  };
}

/** The rows of a matrix, less `value` times the identity. */
export const lessIdentity = (rows: readonly Vector[], value: Vector[number]) =>
  rows.map((row, k) => row.with(k, sub(row[k], value)));

/** Stokes's term −⅔ μ ∇·u in the stress is 0 for the exact flow. It makes the discrete one a little more accurate. */
export function navierStokes(point: PointState, force: Vector): Integrand {
  const { density, viscosity, reaction, load, velocity, gradient, divergence, pressure } = flowAt(point);
  const massFlux = scaled(density, velocity);
  const viscous = transposed(gradient).map((column, k) => scaled(viscosity, sum(gradient[k], column)));
  return {
    sources: [
      ...gradient.map((row, k) =>
        sub(add(mul(reaction, velocity[k]), dot(massFlux, row)), mul(load, force[k])),
      ),
      divergence,
    ],
    fluxes: [...lessIdentity(viscous, add(pressure, mul(2 / 3, viscosity, divergence))), scaled(0, velocity)],
  };
}

/**
 * At an outlet μ ∂u/∂n − p n = −pressure n, so the traction has μ (∇u)ᵀ n besides. Less μ (∇·u) n, which is 0, that
 * needs only derivatives within the face.
 */
export function outlet(point: PointState): Integrand {
  const { viscosity, load, gradient, divergence, velocity } = flowAt(point);
  const {
    normal,
    data: [pressure],
  } = point;
  const viscous = combination(normal, gradient).map((part, k) =>
    mul(viscosity, sub(part, mul(divergence, normal[k]))),
  );
  return {
    sources: [...viscous.map((part, k) => sub(mul(load, pressure, normal[k]), part)), 0],
    fluxes: point.values.map(() => scaled(0, velocity)),
  };
}
