// Equation (6) of Emvin and Davidson for laminar flow, with the test functions w and q:
//
//   (ρ U·∇U − f, w) + (μ∇U, ∇w) − (P, div w) + (div U, q) + Σ (δ₂ div U, div w) + Σ (δ₁ R, ρ U·∇w − μ∇²w + ∇q)
//
// R = ρ U·∇U − f + ∇P − μ∇²U is the residual of the momentum equation.
import {
  add,
  div,
  dot,
  linearised,
  max,
  mul,
  type PointwiseFunction,
  type Scalar,
  scaled,
  type SecondOrderFunction,
  sqrt,
  sub,
  sum,
  type Vector,
} from '@vcycle/fem';
import { named } from './parameters';
import { G, K, P, U, V } from './unknowns';

/** The h of the stabilisation is this many times half the side of an equilateral cell, or 0.7 of a thin one's height. */
const SIZE_FACTOR = 1.2;

export const square = (a: Scalar) => mul(a, a);
export const perpendicular = ([x, y]: Vector): Vector => [sub(0, y), x];
/** The vector whose only component is along one axis. */
export const alongAxis = (axis: number, component: Scalar): Vector =>
  [U, V].map((own) => (own === axis ? component : 0));

/** The parameters of (6). In the convective part of δ₁, h is the cell's size along the flow. */
export function stabilisation(steps: readonly Vector[], massFlux: Vector, viscosity: Scalar) {
  const areaSquared = square(mul(SIZE_FACTOR, dot(steps[0], perpendicular(steps[1]))));
  const sizeSquared = div(areaSquared, add(...steps.map((step) => dot(step, step))));
  /** 4 ρ²|U|² / h² */
  const convective = mul(
    div(8, areaSquared),
    add(...steps.map((step) => square(dot(massFlux, perpendicular(step))))),
  );
  /** 16 μ² / h⁴ */
  const diffusive = (diffusivity: Scalar) => square(mul(diffusivity, div(4, sizeSquared)));
  const cellFlowSquared = mul(sizeSquared, dot(massFlux, massFlux));
  return {
    ...{ sizeSquared, convective, diffusive },
    delta1: div(1, sqrt(add(convective, diffusive(viscosity)))),
    // ½ ρh|U| min(ρh|U| / 3μ, 1), in a form that has a derivative at rest.
    delta2: div(mul(0.5, cellFlowSquared), sqrt(max(cellFlowSquared, square(mul(3, viscosity))))),
  };
}

/** A body force that varies is its data. */
export const navierStokes: SecondOrderFunction = ({
  values,
  gradients,
  laplacians,
  steps,
  parameters,
  data,
}) => {
  const { density, viscosity, forceX, forceY, massSource, ofCoefficients, ofStabilisation } =
    named(parameters);
  const force = data.length > 0 ? data : [forceX, forceY];
  const [convecting, upwind] = [ofCoefficients, ofStabilisation].map((weight) =>
    [U, V].map((axis) => mul(density, linearised(weight, values[axis]))),
  );
  const { sizeSquared, delta1, delta2 } = stabilisation(steps, upwind, viscosity);

  const inertia = [U, V].map((axis) => sub(dot(convecting, gradients[axis]), force[axis]));
  const residual = [U, V].map((axis) =>
    sub(add(inertia[axis], gradients[P][axis]), mul(viscosity, laplacians[axis])),
  );
  const divergence = sub(add(gradients[U][0], gradients[V][1]), massSource);
  const weighted = scaled(delta1, residual);
  const normalStress = sub(mul(delta2, divergence), values[P]);
  const stress = [U, V].map((axis) =>
    sum(scaled(viscosity, gradients[axis]), alongAxis(axis, normalStress), scaled(weighted[axis], upwind)),
  );
  return {
    sources: [...inertia, divergence],
    fluxes: [...stress, weighted],
    laplacianWeights: scaled(sub(0, viscosity), weighted),
    // The square of (14): h⁴|R|²/μ² + h² (div U)²
    indicator: mul(
      sizeSquared,
      add(mul(div(sizeSquared, square(viscosity)), dot(residual, residual)), square(divergence)),
    ),
  };
};

/** A force on a boundary. The further equations have no term there. */
const onMomentum = (values: Vector, force: Vector) => ({
  sources: values.map((_, field) => force.at(field) ?? 0),
  fluxes: values.map(() => [0, 0]),
});

/** The pressure is its datum. With the cells' terms this makes the outlet's condition (11). */
export const outletPressure: PointwiseFunction = ({ values, normal, data: [pressure] }) =>
  onMomentum(values, scaled(pressure, normal));

/**
 * The cells' terms have (μ + μ_t) ∇U for the viscous stress, as the outlet's condition does. This is the rest of the true
 * stress on a boundary, (μ + μ_t) ∇Uᵀ n, which continuity makes a derivative along it: (μ + μ_t) (−∂v/∂s, ∂u/∂s).
 */
export const transposedStress: PointwiseFunction = ({ values, gradients, normal, parameters }) => {
  const { viscosity, ofCoefficients } = named(parameters);
  const eddyViscosity = values.length > K ? linearised(ofCoefficients, mul(values[K], square(values[G]))) : 0;
  const derivative = [U, V].map((axis) => dot(gradients[axis], perpendicular(normal)));
  return onMomentum(values, scaled(add(viscosity, eddyViscosity), perpendicular(derivative)));
};
