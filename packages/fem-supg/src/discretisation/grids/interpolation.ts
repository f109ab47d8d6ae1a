// Interpolation between the spaces of a refinement. They are nested but for green cells and curved sides, so it is by nodal values.
import type { Interpolation } from '@vcycle/core';
import { HALFWAY_WEIGHTS, type Refined, type Triangulation } from '@vcycle/mesh/triangles';
import { type MeshSpace, slotsOfMiddles } from '../space';

export const isRefined = (mesh: Triangulation): mesh is Refined => 'coarser' in mesh;

/** Each node of `to` as a weighted sum of at most so many points of `from`, which `visit` adds. */
export function interpolationOf(
  from: Pick<MeshSpace, 'nodeOfPoint' | 'nodeCount'>,
  to: Pick<MeshSpace, 'pointOfNode'>,
  most: number,
  visit: (point: number, add: (source: number, weight: number) => void) => void,
): Interpolation {
  const { length } = to.pointOfNode;
  const [rowStarts, columns, weights] = [
    new Int32Array(length + 1),
    new Int32Array(most * length),
    new Float64Array(most * length),
  ];
  let filled = 0;
  function add(source: number, weight: number): void {
    if (weight === 0) return;
    columns[filled] = from.nodeOfPoint[source];
    weights[filled++] = weight;
  }
  for (let node = 0; node < length; rowStarts[++node] = filled) visit(to.pointOfNode[node], add);
  return {
    rowStarts,
    columns: columns.subarray(0, filled),
    weights: weights.subarray(0, filled),
    coarseCount: from.nodeCount,
  };
}

/**
 * From a linear space to a quadratic one on the same mesh, or from either to its like on the next finer mesh. Points keep
 * their numbers, so a fine node's is a node of the coarse space, or the middle of a linear side, or new.
 */
export function prolongation(coarse: MeshSpace, fine: MeshSpace): Interpolation {
  const { mesh, nodeOfPoint, degree } = coarse;
  const slots = slotsOfMiddles(mesh);
  return interpolationOf(coarse, fine, degree === 1 ? 2 : 5, (point, add) => {
    if (point < nodeOfPoint.length && nodeOfPoint[point] >= 0) {
      add(point, 1);
    } else if (degree === 1) {
      add(mesh.cells[slots[point] - 3], 0.5);
      add(mesh.cells[slots[point] - (slots[point] % 6 === 5 ? 5 : 2)], 0.5);
    } else if (isRefined(fine.mesh)) {
      const origin = fine.mesh.origins[point - nodeOfPoint.length];
      for (let k = 0; k < 6; k++)
        add(mesh.cells[(origin - (origin % 36)) / 6 + k], HALFWAY_WEIGHTS[origin % 36][k]);
    }
  });
}

/** The other way: each coarse node takes the fine value at its point. */
export const injection = (fine: MeshSpace, coarse: MeshSpace) =>
  interpolationOf(fine, coarse, 1, (point, add) => {
    add(point, 1);
  });
