// Equation (6) of Emvin and Davidson with Wilcox's model, on one linear triangle, per mass. A node has u, v, p, k and
// g = ω^(−1/2). At a wall ω is 6ν / (β y²), which no polynomial follows, and g is linear. In g, (3) and (4) are
//
//   U·∇k − ∇·(D ∇k) + k (β* / g² − S² g²) = 0                              D = ν + σ ν_t,  ν_t = k g²
//   U·∇g − ∇·(D ∇g) + g ((3 D |∇g|² − β / 2) / g² + γ S² g² / 2) = 0       S² = ∇U : (∇U + ∇Uᵀ)
//
// The sources go to each node by its own value, and the fluxes between nodes are limited, so that k and g stay positive.
// That makes it a function of the whole cell, and not of a point.
import {
  add,
  type SimplexFunction,
  type SimplexState,
  combination,
  div,
  dot,
  frozen,
  linearised,
  max,
  min,
  mul,
  type PointwiseFunction,
  type Scalar,
  scaled,
  sqrt,
  sub,
  sum,
  transposed,
  type Vector,
} from '@vcycle/fem';
import { alongAxis, perpendicular, square, stabilisation } from './navier-stokes';
import { named } from './parameters';
import { G, K, P, U, V } from './unknowns';
import { BETA, BETA_STAR, GAMMA, SIGMA } from './wilcox';

/** μ* as the conductance of each side of an equilateral cell, over its area and the relative residual. */
const CAPTURING = 0.12;
const TINY = 1e-100;
/** Nothing upstream holds what enters through an outlet, so pseudo-time holds it back, by this many times its flow rate. */
const BACKFLOW_INERTIA = 10;

const NODES = [0, 1, 2];
const DIFFUSED = [U, V, K, G];
/** The known fields of a node: over the cells round it, the sums of D ∇a for each of `DIFFUSED`, and their count. */
export const FLUX_SUMS = 2 * DIFFUSED.length + 1;

const mean = (nodal: Vector) => mul(1 / 3, add(...nodal));
const gradientOf = ({ shapeGradients }: SimplexState, [first, ...others]: Vector) =>
  combination(
    others.map((value) => sub(value, first)),
    shapeGradients.slice(1),
  );
const eddyViscosityOf = (node: Vector) => mul(node[K], square(node[G]));
/** It is 0, and its derivative is 1: a term of the Jacobian alone. */
const change = (value: Scalar) => sub(value, frozen(value));

/** What a cell adds to the known fields of its nodes. */
export const diffusiveFluxes: SimplexFunction = (cell) => {
  const [fields, eddyViscosity] = [transposed(cell.nodal), mean(cell.nodal.map(eddyViscosityOf))];
  const fluxes = DIFFUSED.flatMap((field) =>
    scaled(
      add(named(cell.parameters).viscosity, mul(field < K ? 1 : SIGMA, eddyViscosity)),
      gradientOf(cell, fields[field]),
    ),
  );
  return { terms: NODES.map(() => [...fluxes, 1]) };
};

/**
 * ∇·(D ∇a). A linear cell has no second derivatives, and a stabilisation whose residual lacked the diffusion would be of
 * first order. So it comes from the fluxes' means at the nodes (Jansen, Collis, Whiting and Shakib 1999).
 */
function recoveredDiffusion({ nodal, shapeGradients }: SimplexState, field: number): Scalar {
  const first = G + 1 + 2 * DIFFUSED.indexOf(field);
  return add(
    ...nodal.map((own, node) =>
      mul(dot(shapeGradients[node], own.slice(first, first + 2)), div(1, own[G + FLUX_SUMS])),
    ),
  );
}

/** The coefficients that all five equations have. */
function coefficientsOf(cell: SimplexState) {
  const { viscosity, ofCoefficients } = named(cell.parameters);
  const nodal = cell.nodal.map((own) =>
    own.slice(0, G + 1).map((value) => linearised(ofCoefficients, value)),
  );
  const [velocities, eddyViscosities] = [nodal.map((own) => own.slice(0, P)), nodal.map(eddyViscosityOf)];
  const velocity = transposed(velocities).map(mean);
  const [[ux, uy], [vx, vy]] = transposed(velocities).map((own) => gradientOf(cell, own));
  const eddyViscosity = mean(eddyViscosities);
  return {
    ...{ velocity, ...stabilisation(cell.steps, velocity, add(viscosity, eddyViscosity)) },
    viscosity: add(viscosity, eddyViscosity),
    diffusivity: add(viscosity, mul(SIGMA, eddyViscosity)),
    eddyViscosityGradient: gradientOf(cell, eddyViscosities),
    strainSquared: add(mul(2, add(square(ux), square(vy))), square(add(uy, vx))),
    /** For each node, ∫ φ U over the area. */
    convecting: velocities.map((own) => sum(scaled(1 / 12, own), scaled(1 / 4, velocity))),
  };
}
type CommonCoefficients = ReturnType<typeof coefficientsOf>;

/** Momentum and continuity. Here and below, terms are over the cell's area. */
function meanFlow(cell: SimplexState, coefficients: CommonCoefficients) {
  const { velocity, convecting, viscosity, eddyViscosityGradient, delta1, delta2, sizeSquared } =
    coefficients;
  const { forceX, forceY, massSource } = named(cell.parameters);
  const fields = transposed(cell.nodal);
  const gradients = [U, V, P].map((field) => gradientOf(cell, fields[field]));
  // A force that varies is given at the rule's three points, each of which is nearest to one node.
  const forces = cell.data.map((own) => (own.length > 0 ? own : [forceX, forceY]));
  const force = transposed(forces).map(mean);
  // ∇·(ν_t ∇Uᵀ), which continuity makes a product of first derivatives. So the outlet's condition stays (11).
  const ofTranspose = perpendicular(
    [U, V].map((axis) => dot(gradients[axis], perpendicular(eddyViscosityGradient))),
  );
  const divergence = sub(add(gradients[U][0], gradients[V][1]), massSource);
  const residual = [U, V].map((axis) =>
    sub(
      add(dot(velocity, gradients[axis]), gradients[P][axis]),
      add(force[axis], recoveredDiffusion(cell, axis), ofTranspose[axis]),
    ),
  );
  const weighted = scaled(delta1, residual);
  const normalStress = sub(mul(delta2, divergence), mean(fields[P]));
  const terms = cell.shapeGradients.map((test, node) => [
    ...[U, V].map((axis) => {
      const stress = sum(
        scaled(viscosity, gradients[axis]),
        alongAxis(axis, normalStress),
        scaled(weighted[axis], velocity),
      );
      const load = add(mul(1 / 6, add(forces[node][axis], force[axis])), mul(1 / 3, ofTranspose[axis]));
      return sub(add(dot(convecting[node], gradients[axis]), dot(stress, test)), load);
    }),
    add(mul(1 / 3, divergence), dot(weighted, test)),
  ]);
  return { terms, indicator: add(dot(weighted, weighted), mul(sizeSquared, square(divergence))) };
}

/** U·∇a − ∇·(D ∇a) + rate × a, but for the Galerkin term of that source. `error` is a's relative error, as its residual shows it. */
function transport(cell: SimplexState, coefficients: CommonCoefficients, field: number, rate: Scalar) {
  const { velocity, convecting, diffusivity, convective, diffusive } = coefficients;
  const { shapeGradients } = cell;
  const { ofStabilisation } = named(cell.parameters);
  const stabilising = (value: Scalar) => linearised(ofStabilisation, value);
  const values = cell.nodal.map((own) => own[field]);
  const gradient = gradientOf(cell, values);
  const diffusionRate = frozen(div(recoveredDiffusion(cell, field), add(mean(values), TINY)));
  const netRate = stabilising(sub(rate, diffusionRate));
  const residual = add(dot(velocity, gradient), mul(netRate, mean(values)));
  const delta = stabilising(
    div(1, sqrt(add(convective, diffusive(diffusivity), square(rate), square(diffusionRate)))),
  );
  const upwind = shapeGradients.map((test) => mul(delta, dot(velocity, test)));
  const galerkin = shapeGradients.map((test, node) => sum(convecting[node], scaled(diffusivity, test)));
  /** How much one node's equation depends on another's value. If that is positive, the other can drain it. */
  const entry = (row: number, column: number) =>
    add(
      dot(galerkin[row], shapeGradients[column]),
      mul(upwind[row], add(dot(velocity, shapeGradients[column]), mul(1 / 3, netRate))),
    );

  // The discontinuity-capturing μ*. Where diffusion leads there is nothing to capture, and it fades.
  const relative = div(residual, sqrt(add(dot(values, values), TINY ** 2)));
  const size = div(square(relative), sqrt(add(square(relative), mul(1e-4, convective), TINY)));
  const capturing = mul(CAPTURING, size, square(delta), convective);
  // From each node to the next. The part of a positive entry that is cancelled is of second order in a smooth field, and
  // is all of it where either value is 0.
  const fluxes = NODES.map((node) => {
    const next = (node + 1) % 3;
    const difference = sub(values[node], values[next]);
    const contrast = div(difference, add(values[node], values[next], TINY));
    const positive = max(max(entry(node, next), entry(next, node)), 0);
    return mul(stabilising(add(capturing, mul(positive, square(contrast)))), difference);
  });
  return {
    terms: NODES.map((node) =>
      add(
        dot(galerkin[node], gradient),
        mul(upwind[node], residual),
        sub(fluxes[node], fluxes[(node + 2) % 3]),
      ),
    ),
    error: mul(delta, relative),
  };
}

export const kOmega: SimplexFunction = (cell) => {
  const { inverseCourant, ofProduction } = named(cell.parameters);
  const coefficients = coefficientsOf(cell);
  const { diffusivity, strainSquared } = coefficients;
  const fields = transposed(cell.nodal);
  const [gSquared, gGradient] = [square(mean(fields[G])), gradientOf(cell, fields[G])];
  const omega = div(1, gSquared);
  // Each of these is a source over its own unknown.
  const [production, dissipation] = [mul(strainSquared, gSquared), mul(BETA_STAR, omega)];
  const gRate = add(
    mul(sub(mul(3, diffusivity, dot(gGradient, gGradient)), BETA / 2), omega),
    mul(GAMMA / 2, production),
  );

  const flow = meanFlow(cell, coefficients);
  const ofK = transport(cell, coefficients, K, sub(dissipation, production));
  const ofG = transport(cell, coefficients, G, gRate);
  // One over the local time scales of the mean flow and of the turbulence, over the Courant number.
  const [flowRate, turbulenceRate] = [min(production, sqrt(strainSquared)), add(dissipation, production)].map(
    (rate) => frozen(mul(inverseCourant, add(1, rate))),
  );
  const terms = cell.nodal.map((own, node) => {
    // Each node loses k by its own ω, which keeps the loss on the diagonal and errs less beside a wall.
    const kSink = sub(
      mul(own[K], div(BETA_STAR, square(own[G]))),
      mul(production, linearised(ofProduction, own[K])),
    );
    const inertia = [flowRate, flowRate, 0, turbulenceRate, turbulenceRate].map((rate, field) =>
      mul(rate, change(own[field])),
    );
    const lumped = sum([0, 0, 0, kSink, mul(gRate, own[G])], inertia);
    return scaled(
      cell.volume,
      sum([...flow.terms[node], ofK.terms[node], ofG.terms[node]], scaled(1 / 3, lumped)),
    );
  });
  // The square of an error of the velocity, after (14), with those of k and g as fractions of the fluctuations' speed.
  const indicator = add(flow.indicator, mul(mean(fields[K]), add(square(ofK.error), square(ofG.error))));
  return { terms, indicator: mul(cell.volume, indicator) };
};

/** On outlets, in the Jacobian alone. */
export const backflowInertia: PointwiseFunction = ({ values, normal, parameters }) => {
  const entering = max(sub(0, dot(normal, values)), 0);
  const rate = frozen(mul(BACKFLOW_INERTIA, named(parameters).inverseCourant, entering));
  return {
    sources: values.map((value, field) => (field === P ? 0 : mul(rate, change(value)))),
    fluxes: values.map(() => [0, 0]),
  };
};
