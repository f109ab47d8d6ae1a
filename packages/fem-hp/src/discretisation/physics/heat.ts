// Heat: ρ c u·∇T = ∇·(k ∇T) + source. In a solid the velocity is 0.
import type { Formula } from '@vcycle/core';
import { add, dot, mul, type Scalar, scaled, sub } from '@vcycle/fem';
import type { Local, Piece, Terms } from './piece';

export const heat =
  (specificHeat: number, sources: readonly Formula[]): Piece =>
  (point) => {
    const gradient = point.gradient('T');
    const carried = mul(point.density, specificHeat, dot(point.convecting, gradient));
    const source = sub(add(...sources.map((own) => point.law(own))), carried);
    return { transport: { T: { source, flux: scaled(mul(-1, point.diffusivity('T')), gradient) } } };
  };

/** At a wall, the heat flux inwards is a given one, plus coefficient × (ambient − T). */
export const wallHeat = (point: Local, flux: Scalar, coefficient: Scalar, ambient: Scalar): Terms => ({
  transport: { T: { source: add(flux, mul(coefficient, sub(ambient, point.value('T')))) } },
});
