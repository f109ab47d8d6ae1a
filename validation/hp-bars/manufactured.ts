// The parts from which exact flows are put together. Their density is 1.
import type { Case } from 'vcycle';
import type { Draws } from '../random-flows';
import { cos, derivative, type Expression, minus, product, sum, textOf, X, Y, Z } from './expressions';

export const fluid = (viscosity: number) => ({ model: 'incompressible', viscosity }) as const;

export const curlOf = (psi: Expression) => [derivative(psi, 1), product(-1, derivative(psi, 0))];

export const given = (velocity: readonly Expression[]) =>
  ({ type: 'inlet', velocity: velocity.map(textOf) }) as const;

/** A plane wave of about this amplitude, with a wave number between 2 and `most`. */
export function wave(draws: Draws, dimensions: number, amplitude: number, most = 6): Expression {
  const direction = [X, Y, Z].slice(0, dimensions).map((axis) => ({ axis, part: draws.between(-1, 1) }));
  const stretch = draws.between(2, most) / Math.hypot(...direction.map(({ part }) => part));
  const phase = sum(draws.between(0, 6), ...direction.map(({ axis, part }) => product(stretch * part, axis)));
  return product(amplitude * draws.between(0.5, 1), cos(phase));
}

/**
 * The fluid with the body force u·∇u − μ∇²u + ∇p. The last two terms may be those of a `forced` part alone, if the rest is
 * a Stokes flow.
 */
export function forcedFluid(
  viscosity: number,
  velocity: readonly Expression[],
  pressure: Expression,
  forced = velocity,
): Case['physics'] {
  const bodyForce = velocity.map((part, own) => {
    const laplacian = sum(...velocity.map((_, axis) => derivative(derivative(forced[own], axis), axis)));
    const convection = velocity.map(
      (speed, axis) => `(${textOf(speed)})*(${textOf(derivative(part, axis))})`,
    );
    return [...convection, textOf(minus(derivative(pressure, own), product(viscosity, laplacian)))].join(
      ' + ',
    );
  });
  return { ...fluid(viscosity), bodyForce };
}
