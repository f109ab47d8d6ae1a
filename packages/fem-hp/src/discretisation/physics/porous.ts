// A porous medium: the force −(μ/K + ρ C |u|) u, of Darcy and of Forchheimer.
import type { Formula } from '@vcycle/core';
import { add, div, dot, mul, type Scalar, scaled, sqrt } from '@vcycle/fem';
import type { Local, Piece } from './piece';

export interface PorousMedium {
  readonly permeability: Formula;
  readonly forchheimer?: Formula;
}

/** Under the root it keeps the slope finite at rest. */
const TINY = 1e-30;

export function resistance(point: Local, { permeability, forchheimer }: PorousMedium): Scalar {
  const speed = sqrt(add(dot(point.convecting, point.convecting), TINY));
  return add(
    div(point.viscosity, point.property(permeability)),
    mul(point.density, point.law(forchheimer), speed),
  );
}

export const porous =
  (medium: PorousMedium): Piece =>
  (point) => ({ force: scaled(mul(-1, resistance(point, medium)), point.velocity) });
