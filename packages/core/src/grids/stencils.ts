// Interpolation, differentiation and integration along one axis of a grid, by Lagrange polynomials.
import { clamp } from '../clamp';
import { GAUSS_RULE } from '../quadrature';

/** Node coordinates, increasing. */
export type Axis = Float64Array;

/** Σ weights[k] × value[start + k] */
export interface Stencil {
  readonly start: number;
  readonly weights: readonly number[];
}

/** The length of a node's control volume, which ends half-way to each neighbour. */
export function controlLength(axis: Axis, node: number): number {
  return 0.5 * (axis[Math.min(node + 1, axis.length - 1)] - axis[Math.max(node - 1, 0)]);
}

/** The cell that holds x, or the nearest. */
export function cellAt(axis: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = axis.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (axis[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The value, or the first or second derivative, at x of the polynomial through `width` nodes from `first`. */
function lagrange(axis: Axis, first: number, width: number, x: number, derivative: 0 | 1 | 2): Stencil {
  const count = Math.min(width, axis.length);
  const start = clamp(first, 0, axis.length - count);
  const weights: number[] = [];
  for (let k = 0; k < count; k++) {
    let value = 1;
    let slope = 0;
    let curvature = 0;
    for (let other = start; other < start + count; other++) {
      if (other === start + k) continue;
      const scale = 1 / (axis[start + k] - axis[other]);
      const offset = x - axis[other];
      curvature = (curvature * offset + 2 * slope) * scale;
      slope = (slope * offset + value) * scale;
      value *= offset * scale;
    }
    weights.push(derivative === 0 ? value : derivative === 1 ? slope : curvature);
  }
  return { start, weights };
}

/** Interpolates at x from an even number of nodes around it, shifted inwards at the ends. */
export function stencilAt(axis: Axis, x: number, width: number, derivative: 0 | 1 | 2 = 0): Stencil {
  return lagrange(axis, cellAt(axis, x) + 1 - (width >> 1), width, x, derivative);
}

/** A derivative at each node from an odd number of nodes: central, and shifted inwards at the ends. */
export function derivativeStencils(axis: Axis, width: number, derivative: 1 | 2): Stencil[] {
  return Array.from(axis, (x, node) => lagrange(axis, node - (width >> 1), width, x, derivative));
}

/** The integral over each cell, from an even number of nodes around it. */
export function cellIntegralStencils(axis: Axis, width: number): Stencil[] {
  return Array.from({ length: axis.length - 1 }, (_, cell) => {
    const length = axis[cell + 1] - axis[cell];
    const points = GAUSS_RULE.map(({ at }) => stencilAt(axis, axis[cell] + at * length, width));
    const weights = points[0].weights.map((_weight, k) =>
      GAUSS_RULE.reduce((sum, { weight }, point) => sum + length * weight * points[point].weights[k], 0),
    );
    return { start: points[0].start, weights };
  });
}

/** Applies a stencil to the values at offset, offset + step, offset + 2 step, … */
export function applyStencil(
  { start, weights }: Stencil,
  values: Float64Array,
  offset = 0,
  step = 1,
): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[offset + (start + k) * step];
  return sum;
}
