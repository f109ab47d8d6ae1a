// The trapezoidal rule on the cells that a solution is drawn on. It is of second order, and needs no search for points.
import { controlLength } from '../grids/stencils';
import type { Mesh, Solution, VolumeRule } from '../method/solution';

/** Each corner of a cell gets an equal part of its area. */
function cornerAreas({ points, cells, pointsPerCell }: Mesh): Float64Array {
  const areas = new Float64Array(points.length / 2);
  for (let first = 0; first < cells.length; first += pointsPerCell) {
    // Half the product of the diagonals. A triangle's fourth corner is its first.
    const a = 2 * cells[first];
    const b = 2 * cells[first + 1];
    const c = 2 * cells[first + 2];
    const d = 2 * cells[first + (3 % pointsPerCell)];
    const twice =
      (points[c] - points[a]) * (points[d + 1] - points[b + 1]) -
      (points[c + 1] - points[a + 1]) * (points[d] - points[b]);
    for (let k = 0; k < pointsPerCell; k++) areas[cells[first + k]] += Math.abs(twice) / (2 * pointsPerCell);
  }
  return areas;
}

function controlVolumes([x, y, z]: readonly Float64Array[]): Float64Array {
  const volumes = new Float64Array(x.length * y.length * z.length);
  for (let k = 0, node = 0; k < z.length; k++) {
    for (let j = 0; j < y.length; j++) {
      const area = controlLength(y, j) * controlLength(z, k);
      for (let i = 0; i < x.length; i++) volumes[node++] = area * controlLength(x, i);
    }
  }
  return volumes;
}

export function nodalRule(solution: Solution): VolumeRule {
  const mesh = solution.mesh();
  if (!mesh.axes && mesh.cells.length === 0)
    throw new TypeError('A solution on curved solid cells needs its own `interior` for this quantity.');
  return {
    coordinates: mesh.points,
    weights: mesh.axes ? controlVolumes(mesh.axes) : cornerAreas(mesh),
    values: (name) => solution.field(name).nodal(),
  };
}
