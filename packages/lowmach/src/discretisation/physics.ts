// The equations at one point, without dimensions. With T = 1 + εθ, ρ = P/T, and μ a function of T:
//
//   ρ (I u·∇u + θ g) − ∇·(ν μ D) + ∇p − γ ∇∇·(u/T) = 0,   D = ∇u + ∇uᵀ − ⅔ (∇·u) 1
//   C ρ u·∇θ − ∇·(α μ ∇θ) = 0
//   −∇·(u/T) = 0
//
// Where the density is constant, T = P = 1 and D = ∇u. SUPG tests the first-order terms with τ u·∇φ as well.
import { memoised } from '@vcycle/core';
import {
  add,
  choose,
  div,
  dot,
  frozen,
  metricOf,
  mul,
  type PointwiseFunction,
  pow,
  type Scalar,
  scaled,
  sqrt,
  sub,
  sum,
  type Vector,
} from '@vcycle/fem';
import type { LowMachFlow } from './domain/flow';

export const PARAMETERS = [
  // I, ν, C, α, g, ε, Sutherland's constant, P and γ.
  ...(['inertia', 'viscosity', 'capacity', 'conductivity', 'gravityX', 'gravityY', 'expansion'] as const),
  ...(['sutherland', 'gasPressure', 'gradDiv'] as const),
  // The weight of the SUPG terms; and 1 to differentiate their test functions too, or 0 to hold those fixed.
  ...(['supg', 'supgDerivative'] as const),
  // In an implicit time step, the factor of the velocity and of θ in their time derivatives, at the density of rest.
  'timeFactor',
] as const;
export type PhysicsParameters<Value = number> = Record<(typeof PARAMETERS)[number], Value>;

/**
 * The stabilisation parameter τ = ½ (|u|²/h² + (6ν/h²)²)^(−½) of an equation with these coefficients of convection and
 * diffusion. It tends to the h²/12ν that is exact in one dimension. h is the distance between nodes: along the flow for
 * convection, and the least for diffusion.
 */
function stabilisationParameter(
  velocity: Vector,
  steps: readonly Vector[],
  convection: Scalar,
  diffusion: Scalar,
): Scalar {
  const { duals } = metricOf(steps);
  const crossings = duals.map((dual) => dot(velocity, dual));
  const diffusive = mul(6, diffusion, dot(duals.flat(), duals.flat()));
  const squares = add(mul(convection, convection, dot(crossings, crossings)), mul(diffusive, diffusive));
  return div(mul(0.5, convection), sqrt(squares));
}

const diagonal = (value: Scalar, row: number): Vector => (row === 0 ? [value, 0] : [0, value]);

type FluidKind = 'isothermal' | 'boussinesq' | 'gas' | 'sutherland';

export const kindOf = ({ heated, gas, coefficients }: LowMachFlow): FluidKind =>
  gas ? (coefficients.sutherland === undefined ? 'gas' : 'sutherland') : heated ? 'boussinesq' : 'isothermal';

/** The viscous stress ν μ D and the conduction α μ ∇θ, from θ and the gradients of u, v and any θ. */
export function diffusiveFluxes(
  kind: FluidKind,
  { viscosity = 0, conductivity = 0, expansion = 0, sutherland = 0 }: Partial<PhysicsParameters<Scalar>>,
  theta: Scalar,
  [ofU, ofV, ofTheta = []]: readonly Vector[],
): Vector[] {
  const T = add(1, mul(expansion, theta));
  const mu = kind === 'sutherland' ? div(mul(add(1, sutherland), pow(T, 1.5)), add(T, sutherland)) : 1;
  const dilatation = mul(-2 / 3, add(ofU[0], ofV[1]));
  const strain = [ofU, ofV].map((row, i) =>
    kind === 'gas' || kind === 'sutherland' ? sum(row, [ofU[i], ofV[i]], diagonal(dilatation, i)) : row,
  );
  return [...strain.map((row) => scaled(mul(viscosity, mu), row)), scaled(mul(conductivity, mu), ofTheta)];
}

export const integrandOf = memoised((kind: FluidKind): PointwiseFunction => {
  const [isHeated, isGas] = [kind !== 'isothermal', kind === 'gas' || kind === 'sutherland'];
  return ({ values, gradients, parameters, steps }) => {
    const given = Object.fromEntries(
      PARAMETERS.map((name, k) => [name, parameters[k]]),
    ) as PhysicsParameters<Scalar>;
    const { inertia, viscosity, capacity, conductivity, expansion, timeFactor } = given;
    const [u, gradU] = [values.slice(0, 2), gradients.slice(0, 2)];
    const [theta, gradTheta] = isHeated ? [values[2], gradients[2]] : [0, [0, 0]];
    const [p, gradP] = [values[values.length - 1], gradients[values.length - 1]];

    const T = isGas ? add(1, mul(expansion, theta)) : 1;
    // A temperature that is not positive gives NaN, from which Newton's method steps back.
    const inverseT = div(1, choose(T, T, NaN));
    const density = isGas ? mul(given.gasPressure, inverseT) : 1;
    const heating = isGas ? mul(expansion, inverseT, dot(u, gradTheta)) : 0;
    const continuity = mul(inverseT, sub(heating, add(gradU[0][0], gradU[1][1])));
    const diffusion = diffusiveFluxes(kind, given, theta, [...gradU, gradTheta]);

    const advecting = u.map((part) => add(frozen(part), mul(given.supgDerivative, sub(part, frozen(part)))));
    /** SUPG's flux for the first-order terms of an equation with these coefficients. */
    function upwinded(terms: Scalar, ...coefficients: [convection: Scalar, diffusion: Scalar]): Vector {
      return scaled(
        mul(given.supg, stabilisationParameter(advecting, steps, ...coefficients), terms),
        advecting,
      );
    }

    const momentum = [given.gravityX, given.gravityY].map((gravity, i) => {
      const force = mul(density, add(mul(inertia, dot(u, gradU[i])), mul(theta, gravity)));
      const pressure = diagonal(sub(0, add(p, mul(given.gradDiv, continuity))), i);
      return {
        source: add(force, mul(timeFactor, inertia, u[i])),
        flux: sum(diffusion[i], pressure, upwinded(add(force, gradP[i]), inertia, viscosity)),
      };
    });
    const convection = mul(capacity, density, dot(u, gradTheta));
    const energy = {
      source: add(convection, mul(timeFactor, capacity, theta)),
      flux: sum(diffusion[2], upwinded(convection, capacity, conductivity)),
    };
    const equations = [...momentum, ...(isHeated ? [energy] : []), { source: continuity, flux: [0, 0] }];
    return { sources: equations.map(({ source }) => source), fluxes: equations.map(({ flux }) => flux) };
  };
});
