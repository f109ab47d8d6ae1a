import { brief, type Point, type Solution } from '@vcycle/core';
import type { PolygonMesh } from '../discretisation/mesh/polygon-mesh';
import { boundaryPoints, type EdgeMidpoint, nodalFields } from '../discretisation/mesh/nodal-fields';

export interface RadiationSolution extends Solution {
  /** E and T of each of the mesh's nodes. */
  readonly values: Float64Array;
}

export function radiationSolution(
  mesh: PolygonMesh,
  level: number,
  time: number,
  values: Float64Array,
  fallbackTime?: number,
): RadiationSolution {
  const count = values.length / 2;
  return {
    values,
    field(name) {
      const own = new Float64Array(count);
      for (let node = 0, part = name === 'E' ? 0 : 1; node < count; node++)
        own[node] = values[2 * node + part];
      return nodalFields(mesh).field(own);
    },
    boundary: (name) => boundaryPoints(mesh, name),
    traction: (): Point => [NaN, NaN],
    heatFlux(point) {
      const { condition, from, to } = (point as EdgeMidpoint).edge;
      if (!condition.incoming) return 0;
      return 2 * condition.incoming.at([...point.at, time]) - (values[2 * from] + values[2 * to]) / 4;
    },
    mesh: () => nodalFields(mesh).drawn(),
    warnings: () =>
      fallbackTime === undefined
        ? []
        : [
            `The solver that solve.options chose failed in the step to t = ${brief(fallbackTime)}. On each grid where it failed, Newton-Krylov with linear Gauss-Seidel multigrid took over for the rest of the run. Shorten time.step to avoid that.`,
          ],
    snapshot: () => ({
      numbers: { level, time, ...(fallbackTime !== undefined && { fallbackTime }) },
      arrays: { values },
    }),
  };
}
