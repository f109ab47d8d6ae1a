// A scalar: u·∇c = ∇·(diffusivity ∇c) + source.
import type { Formula } from '@vcycle/core';
import { dot, mul, scaled, sub } from '@vcycle/fem';
import type { Piece } from './piece';

export const species =
  (name: string, reaction: Formula | undefined): Piece =>
  (point) => {
    const gradient = point.gradient(name);
    const source = sub(point.law(reaction), dot(point.convecting, gradient));
    return { transport: { [name]: { source, flux: scaled(mul(-1, point.diffusivity(name)), gradient) } } };
  };
