// A pressure of the velocity's degree needs stabilising, and so does convection where it dominates.
import {
  add,
  div,
  dot,
  frozen,
  type Integrand,
  mul,
  type PointState,
  scaled,
  sqrt,
  sub,
  sum,
  thawed,
  transposed,
} from '@vcycle/fem';
import { flowAt, lessIdentity } from './navier-stokes';

/** In one dimension, τ tends to h² / (viscous μ) in slow flow, and to h / (convective ρ|u|) in fast flow. */
interface Constants {
  readonly viscous: number;
  readonly convective: number;
}

/** Half of the values that make linear elements exact at the nodes in one dimension. */
const HIGH_ORDER: Constants = { viscous: 24, convective: 4 };
/**
 * The preconditioner's pressure has little more than keeps its ILU stable, since the high-order pressure has none on its
 * lower degrees. Its velocity has the usual amount.
 */
const LOW_ORDER = { viscous: 30, convective: 8, streamline: 2.6 };
/** Where convection dominates, the pressure's diagonal is far smaller than the fill that ILU drops beside it. */
export const COMPENSATION = { velocity: 0.15, pressure: 0.7 };

/**
 * The stabilisation parameter τ as a tensor, with a term for each step between nodes, so that a stretched cell has the
 * right amount in each direction (Braack 2008); and its value along the flow. Both are of a frozen velocity.
 */
function stabilisationParameter(point: PointState, { viscous, convective }: Constants) {
  const { density, viscosity, inertia, velocity } = flowAt(point);
  const { steps } = point;
  const massFlux = scaled(density, velocity.map(frozen));
  const squaredFlux = dot(massFlux, massFlux);
  // Over the edges e of a regular simplex, Σ e eᵀ is |e|² I times half its count of corners.
  const overlap = (1 + Math.sqrt(1 + 8 * steps.length)) / 4;
  const weights = steps.map((step) => {
    const slow = add(mul(viscous, viscosity), mul(inertia, dot(step, step)));
    return div(1 / overlap, sqrt(add(mul(slow, slow), mul(convective ** 2, squaredFlux, dot(step, step)))));
  });
  const components = transposed(steps);
  const tensor = components.map((a) =>
    components.map((b) => add(...weights.map((weight, k) => mul(weight, mul(a[k], b[k]))))),
  );
  const alongFlow = div(
    dot(
      massFlux,
      tensor.map((row) => dot(row, massFlux)),
    ),
    add(squaredFlux, 1e-30),
  );
  return { tensor, alongFlow, massFlux, squaredFlux };
}

/**
 * Local projection (Becker and Braack 2001): it damps only the part of highest degree of ∇p and of u·∇u. On a coarse mesh,
 * Newton's method stalls unless the Jacobian has the change in τ.
 */
export function localProjection(point: PointState): Integrand {
  const { density, velocity, gradient, pressureGradient } = flowAt(point);
  const held = stabilisationParameter(point, HIGH_ORDER);
  const massFlux = scaled(density, velocity);
  const [alongFlow] = thawed([held.alongFlow], held.massFlux, massFlux);
  const streamline = scaled(alongFlow, massFlux);
  const damped = held.tensor.map((row) => dot(row, pressureGradient));
  return {
    sources: point.values.map(() => 0),
    fluxes: [
      ...gradient.map((row) => scaled(dot(massFlux, row), streamline)),
      thawed(damped, [held.squaredFlux], [dot(massFlux, massFlux)]),
    ],
  };
}

/**
 * The equations of the preconditioner, for linear elements: streamline diffusion, and PSPG (Hughes, Franca and Balestra
 * 1986). μ (∇u + ⅓ ∇·u I) takes the place of the viscous stress, and so needs no term at outlets.
 */
export function lowOrderFlow(point: PointState): Integrand {
  const {
    density,
    viscosity,
    reaction,
    upwinding,
    velocity,
    gradient,
    divergence,
    pressure,
    pressureGradient,
  } = flowAt(point);
  const { tensor, alongFlow, massFlux, squaredFlux } = stabilisationParameter(point, LOW_ORDER);
  const accelerationWith = (flux: typeof massFlux) =>
    gradient.map((row, k) => add(mul(reaction, velocity[k]), dot(flux, row)));
  const residual = sum(accelerationWith(massFlux), pressureGradient);
  const streamline = scaled(mul(LOW_ORDER.streamline, alongFlow), massFlux);
  const upwind = tensor.map((row) => scaled(mul(LOW_ORDER.convective / 2, upwinding, squaredFlux), row));
  const viscous = gradient.map((row) =>
    sum(
      scaled(viscosity, row),
      scaled(dot(massFlux, row), streamline),
      upwind.map((own) => dot(own, row)),
    ),
  );
  return {
    sources: [...accelerationWith(scaled(density, velocity)), divergence],
    fluxes: [
      ...lessIdentity(viscous, sub(pressure, mul(1 / 3, viscosity, divergence))),
      tensor.map((row) => dot(row, residual)),
    ],
  };
}
