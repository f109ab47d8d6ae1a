// The case without dimensions, and its conformal map. Lengths count in inner radii, velocities in the faster
// wall's, and stresses in μ × velocity / length.
//
// z = (ζ − c)/(1 − c ζ) with ζ = exp(η + i ξ) takes the strip 0 ≤ η ≤ η* to the gap (Chou 2000). Here ξ runs
// counter-clockwise, as rotation does, so both have the opposite sign to his.
import type { Point, Problem } from '@vcycle/core';

export const WALLS = ['inner', 'outer'] as const;

export interface Bearing {
  readonly units: { readonly length: number; readonly velocity: number; readonly stress: number };
  readonly reynolds: number;
  /** The x of the outer cylinder's centre. */
  readonly offset: number;
  /** Of the inner cylinder and the outer. */
  readonly radii: readonly number[];
  readonly spins: readonly number[];
  /** The uniform body force, which only the pressure feels. */
  readonly force: Point;
  readonly c: number;
  /** η*, the outer cylinder's η. */
  readonly depth: number;
}

export function bearingOf({ physics, domain, boundaries }: Problem): Bearing {
  if (domain.shape !== 'annulus' || physics.model !== 'incompressible')
    throw new TypeError('This is not a flow between cylinders.');
  const length = domain.innerRadius;
  const [radius, offset] = [domain.outerRadius / length, (domain.offset ?? 0) / length];
  const rotations = WALLS.map((name) => {
    const condition = boundaries.get(name)?.condition;
    return condition?.type === 'wall' ? (condition.rotation ?? 0) : 0;
  });
  const velocity = length * Math.max(Math.abs(rotations[0]), radius * Math.abs(rotations[1])) || 1;
  const stress = (physics.viscosity * velocity) / length;
  const c = halfMobius((2 * offset) / ((radius - 1) * (radius + 1) - offset ** 2));
  return {
    units: { length, velocity, stress },
    reynolds: (physics.density * velocity * length) / physics.viscosity,
    offset,
    radii: [1, radius],
    spins: rotations.map((rotation) => (rotation * length) / velocity),
    force: [0, 1].map((axis) => ((physics.bodyForce?.[axis].constant ?? 0) * length) / stress),
    c,
    depth: Math.log1p(((radius - 1 + offset) * (1 - c)) / (1 + c * (radius + offset))),
  };
}

/** The a for which the map (ζ + a)/(1 + a ζ), done twice, is that of b. */
export function halfMobius(b: number): number {
  return b / (1 + Math.sqrt(1 - b * b));
}

/** The angle that the map (ζ + a)/(1 + a ζ) takes an angle on the unit circle to. That of −a is its inverse. */
export function mobiusAngle(angle: number, a: number): number {
  return angle - 2 * Math.atan2(a * Math.sin(angle), 1 + a * Math.cos(angle));
}

/** √J = |dz/dη| at the point whose |ζ| and cos ξ are given. */
export function scaleFactorAt({ c }: Bearing, modulus: number, cosine: number): number {
  return (modulus * (1 - c * c)) / (1 - 2 * c * modulus * cosine + (c * modulus) ** 2);
}

/** The point x, y at ξ and η, and then the two components of dz/dη there. */
export function mapped({ c }: Bearing, xi: number, eta: number): number[] {
  const real = Math.exp(eta) * Math.cos(xi);
  const imaginary = Math.exp(eta) * Math.sin(xi);
  const squared = (1 - c * real) ** 2 + (c * imaginary) ** 2;
  // With q = 1/(1 − c ζ): z = (ζ − c) q, and dz/dη = (1 − c²) ζ q².
  const qx = (1 - c * real) / squared;
  const qy = (c * imaginary) / squared;
  const px = real * qx - imaginary * qy;
  const py = real * qy + imaginary * qx;
  return [px - c * qx, py - c * qy, (1 - c * c) * (px * qx - py * qy), (1 - c * c) * (px * qy + py * qx)];
}

/** ξ, from −π to π, and η of a point. */
export function unmapped({ c }: Bearing, x: number, y: number): number[] {
  const real = (x + c) * (1 + c * x) + c * y * y;
  const imaginary = (1 - c * c) * y;
  const beyond = ((1 - c * c) * (x * x + y * y - 1)) / ((1 + c * x) ** 2 + (c * y) ** 2);
  return [Math.atan2(imaginary, real), Math.log1p(beyond) / 2];
}
