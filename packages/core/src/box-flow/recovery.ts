// All the fields at the nodes, from ψ and ω. Each is split into the corners' scraping flows, which are
// known exactly, and a regular rest, which differences and interpolation can follow.
import type { TensorGrid } from '../grids/coarsening';
import { derivativeStencils } from '../grids/stencils';
import { alongColumns, alongRows } from '../grids/tables';
import { tensorMean } from '../grids/tensor-field';
import { memoised } from '../memoised';
import { cornerField, type FlowField } from './corners';
import type { BoxFlow } from './flow';
import { forceWork, recoverPressure } from './pressure';

/** What recovery needs that depends on the grid alone, and so serves every iterate on it. */
export function recoveryContext(flow: BoxFlow, grid: TensorGrid) {
  const singular = memoised((name: FlowField) => cornerField(flow.corners, name, flow.size));
  let work: ReturnType<typeof forceWork> | undefined;
  return {
    flow,
    grid,
    singular,
    singularNodal: memoised((name: FlowField) => singular(name).nodal(grid)),
    singularMean: memoised((name: FlowField) => singular(name).mean()),
    work: () => (flow.force.largest > 0 ? (work ??= forceWork(grid, flow.force)) : undefined),
  };
}
export type RecoveryContext = ReturnType<typeof recoveryContext>;

/** Each field's regular part at the nodes, computed when it is first asked for. */
export function regularParts(
  context: RecoveryContext,
  psi: Float64Array,
  omega: Float64Array,
  reynolds: number,
) {
  const { flow, grid, singularNodal } = context;
  const { x, y } = grid;
  const [columns, rows] = [x.length, y.length];
  const withSingular = (values: Float64Array, name: FlowField, sign: number) => {
    if (flow.corners.length === 0) return values;
    const singular = singularNodal(name);
    const result = new Float64Array(values.length);
    for (let k = 0; k < values.length; k++) result[k] = values[k] + sign * singular[k];
    return result;
  };

  /** A regular part is continuous, so its value at a singular corner follows from its neighbours. */
  function completeCorners(values: Float64Array): Float64Array {
    for (const { inX, inY } of flow.corners) {
      const node = (inY > 0 ? 0 : rows - 1) * columns + (inX > 0 ? 0 : columns - 1);
      values[node] = values[node + inX] + values[node + inY * columns] - values[node + inX + inY * columns];
    }
    return values;
  }

  /** Sets a velocity component on the sides that prescribe it: 0 across a side, its speed along it. */
  function velocity(name: 'u' | 'v', values: Float64Array): Float64Array {
    const singular = context.singular(name);
    flow.sides.forEach(({ sticks, speed }, side) => {
      const vertical = side < 2;
      const along = vertical === (name === 'v');
      if (along && !sticks) return;
      (vertical ? y : x).forEach((position, k) => {
        const node = vertical ? k * columns + side * (columns - 1) : (side - 2) * (rows - 1) * columns + k;
        values[node] =
          (along ? speed(position) : 0) - singular.at(x[node % columns], y[Math.floor(node / columns)]);
      });
    });
    return completeCorners(values);
  }

  const regular: (name: FlowField) => Float64Array = memoised((name: FlowField) => {
    switch (name) {
      case 'streamfunction':
        return withSingular(psi, name, -1);
      case 'vorticity':
        return completeCorners(withSingular(omega, name, -1));
      case 'u':
        return velocity(name, alongColumns(regular('streamfunction'), columns, derivativeStencils(y, 5, 1)));
      case 'v': {
        const negated = derivativeStencils(x, 5, 1).map(({ start, weights }) => ({
          start,
          weights: weights.map((weight) => -weight),
        }));
        return velocity(name, alongRows(regular('streamfunction'), columns, negated));
      }
      case 'p': {
        const pressure = recoverPressure(grid, {
          reynolds,
          u: withSingular(regular('u'), 'u', 1),
          v: withSingular(regular('v'), 'v', 1),
          vorticity: omega,
          regularVorticity: regular('vorticity'),
          uniformForce: flow.force.uniform,
          work: context.work(),
        });
        const mean = tensorMean(grid, pressure) + context.singularMean('p');
        for (let k = 0; k < pressure.length; k++) pressure[k] -= mean;
        return pressure;
      }
    }
  });
  return regular;
}
