// A slow gas whose density follows its temperature, ρ = P/(RT), where P is the same everywhere.
import type { Problem } from '@vcycle/core';
import { add, div, dot, mul, pow, type Scalar, scaled, sub, type Vector } from '@vcycle/fem';
import type { Piece } from './piece';

export type Gas = Extract<Problem['physics'], { model: 'low-mach' }>;

/** Sutherland's law, or a constant. */
export function gasViscosity({ viscosity }: Gas, T: Scalar): Scalar {
  if (typeof viscosity === 'number') return viscosity;
  const { reference, temperature, constant } = viscosity.sutherland;
  return div(mul(reference * (temperature + constant), pow(mul(T, 1 / temperature), 1.5)), add(T, constant));
}

/** Mass: ∇·(u T₀/T) = 0. The model has taken out the weight at the density ρ₀ of the case's pressure and temperature. */
export const lowMach =
  ({ pressure, gasConstant, temperature }: Gas, gravity: Vector): Piece =>
  (point) => {
    const T = point.value('T');
    const warming = div(dot(point.velocity, point.gradient('T')), T);
    return {
      expansion: mul(div(temperature, T), sub(point.divergence, warming)),
      force: scaled(sub(point.density, pressure / (gasConstant * temperature)), gravity),
    };
  };
