// Interpolation, differentiation and integration along one axis of a grid, by Lagrange polynomials.
import { GAUSS_RULE } from '../quadrature';

/** Node coordinates, increasing. */
export type Axis = Float64Array;

/** Σ weights[k] × value[start + k] */
export interface Stencil {
  readonly start: number;
  readonly weights: Float64Array;
}

/** The cell that holds x, or the nearest. */
export function cellAt(axis: Axis, x: number): number {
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
  const start = Math.max(0, Math.min(first, axis.length - count));
  const weights = new Float64Array(count);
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
    weights[k] = derivative === 0 ? value : derivative === 1 ? slope : curvature;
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

/** Applies stencils along each row of a table with `columns` columns: the result has a column per stencil. */
export function alongRows(values: Float64Array, columns: number, stencils: readonly Stencil[]): Float64Array {
  const rows = values.length / columns;
  const result = new Float64Array(rows * stencils.length);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < stencils.length; i++) {
      result[j * stencils.length + i] = applyStencil(stencils[i], values, j * columns);
    }
  }
  return result;
}

/** Applies stencils along each column: the result has a row per stencil. */
export function alongColumns(
  values: Float64Array,
  columns: number,
  stencils: readonly Stencil[],
): Float64Array {
  const result = new Float64Array(stencils.length * columns);
  for (let j = 0; j < stencils.length; j++) {
    const { start, weights } = stencils[j];
    for (let k = 0; k < weights.length; k++) {
      const row = (start + k) * columns;
      for (let i = 0; i < columns; i++) result[j * columns + i] += weights[k] * values[row + i];
    }
  }
  return result;
}
