// The meshes of the `airfoil` domain.
import { cellAt, memoised, type Problem } from '@vcycle/core';
import { conditionsOf } from '@vcycle/core/model';
import { airfoilMeshes, type NodeBlock } from '@vcycle/mesh';
import { type PolygonMesh, fromPlaneMesh } from './polygon-mesh';
import type { MeshFamily } from './family';

/** In the blocks' own coordinates, where a thin layer on a curved wall is no harder than any other place. */
function interpolateBlock(
  coarse: NodeBlock,
  values: Float64Array,
  fine: NodeBlock,
  out: Float64Array,
  width: number,
): void {
  const [columns, rows] = (['places', 'heights'] as const).map((key) =>
    Array.from(fine[key], (at) => {
      const cell = cellAt(coarse[key], at);
      return { cell, fraction: (at - coarse[key][cell]) / (coarse[key][cell + 1] - coarse[key][cell]) };
    }),
  );
  rows.forEach((row, j) => {
    columns.forEach(({ cell, fraction }, i) => {
      const below = cell + coarse.columns * row.cell;
      for (let part = 0; part < width; part++) {
        const along = (k: number) =>
          (1 - fraction) * values[width * coarse.nodes[k] + part] +
          fraction * values[width * coarse.nodes[k + 1] + part];
        out[width * fine.nodes[i + fine.columns * j] + part] =
          (1 - row.fraction) * along(below) + row.fraction * along(below + coarse.columns);
      }
    });
  });
}

export function airfoilFamily(
  problem: Problem,
  meshes: ReturnType<typeof airfoilMeshes> = airfoilMeshes(problem),
): MeshFamily {
  const meshAt = memoised((level: number): PolygonMesh => {
    const { mesh, blocks } = meshes.mesh(meshes.sizeAt(level));
    return { ...fromPlaneMesh(mesh, (_, [name]) => conditionsOf(problem).get(name)), blocks };
  });
  let requested = 0;
  while (meshes.sizeAt(requested) < (meshes.requested ?? 0)) requested++;
  return {
    requested: meshes.requested && requested,
    mesh: meshAt,
    describe: (level) => ({ ...meshes.describe(meshes.sizeAt(level)), spacing: 1 / meshes.sizeAt(level) }),
    interpolate(values, width, from, to, source = meshAt(from)) {
      const { points, blocks = [] } = meshAt(to);
      if (source === meshAt(to)) return values;
      const fine = new Float64Array((width * points.length) / 2);
      source.blocks?.forEach((block, k) => {
        interpolateBlock(block, values, blocks[k], fine, width);
      });
      return fine;
    },
    focusedOnNose: () => airfoilFamily(problem, meshes.focusedOnNose()),
    // `solve.refine` names one count of cells, whatever the flow.
    focusedOn: meshes.requested ? undefined : (shocks) => airfoilFamily(problem, meshes.focusedOn(shocks)),
  };
}
