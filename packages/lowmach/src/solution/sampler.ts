// Values and gradients of nodal fields anywhere in a space's cells.
import { type CellLocator, cellLocator } from '@vcycle/mesh';
import { tensorCombination } from '../discretisation/basis';
import type { Space } from '../discretisation/space';

export interface Sampler {
  /** In the case's units. */
  readonly atlas: CellLocator;
  value(values: Float64Array, cell: number, s: number, t: number): number;
  /** ∂/∂x and ∂/∂y of each field in turn, without dimensions. */
  gradients(fields: readonly Float64Array[], cell: number, s: number, t: number): number[];
}

export function samplerOf({ velocity: { basis, ofCell }, cells, x, y, region }: Space): Sampler {
  const { origin, length } = region.flow.units;
  const nodes = (basis.degree + 1) ** 2;
  const [inS, inT, byS, byT] = [0, 1, 2, 3].map(() => new Float64Array(basis.degree + 1));
  function moveTo(s: number, t: number): void {
    basis.values(s, inS);
    basis.values(t, inT);
    basis.slopes(s, byS);
    basis.slopes(t, byT);
  }
  const slopeInS = (values: Float64Array, cell: number) =>
    tensorCombination(byS, inT, values, ofCell, cell * nodes);
  const slopeInT = (values: Float64Array, cell: number) =>
    tensorCombination(inS, byT, values, ofCell, cell * nodes);

  return {
    atlas: cellLocator({
      count: cells,
      isTriangle: () => false,
      map(cell, s, t, out) {
        moveTo(s, t);
        for (let axis = 0; axis < 2; axis++) {
          const values = axis === 0 ? x : y;
          out[axis] = origin[axis] + length * tensorCombination(inS, inT, values, ofCell, cell * nodes);
          out[2 + axis] = length * slopeInS(values, cell);
          out[4 + axis] = length * slopeInT(values, cell);
        }
      },
    }),
    value: (values, cell, s, t) =>
      tensorCombination(basis.values(s, inS), basis.values(t, inT), values, ofCell, cell * nodes),
    gradients(fields, cell, s, t) {
      moveTo(s, t);
      const [xs, ys, xt, yt] = [slopeInS(x, cell), slopeInS(y, cell), slopeInT(x, cell), slopeInT(y, cell)];
      const area = xs * yt - ys * xt;
      const found = [];
      for (const values of fields) {
        const [alongS, alongT] = [slopeInS(values, cell), slopeInT(values, cell)];
        found.push((alongS * yt - alongT * ys) / area, (alongT * xs - alongS * xt) / area);
      }
      return found;
    },
  };
}
