import { InputError, type Problem } from '@vcycle/core';
import { airfoilMeshes, USUAL_SIZE } from '../airfoil/mesh';
import { findGeometry, withGeometry } from '../geometry/shape';
import type { PlaneMesh } from '../mesh';
import type { OpenMesh } from '../mesh-file';
import { refine } from './refine';
import { triangulate } from './triangulate';
import { planeMeshOf } from './triangulation';

const MOST_CELLS = 4_000_000;

/**
 * The mesh to show for a case. A mesh file is shown with its parts and baffles, unchecked, and an airfoil
 * with its own quadrilaterals. Any other plane domain is shown as the triangles of `solve.cells` or `solve.refine`, or else as the coarsest.
 */
export function meshOfDomain(problem: Problem, open: OpenMesh): PlaneMesh {
  const { diagnose, solve } = problem;
  const geometry = findGeometry(problem, open);
  if (!geometry)
    throw new InputError(
      diagnose(
        ['domain', 'shape'],
        'this domain has no plane mesh to show',
        'A run writes its grid to fields.vtu.',
      ),
    );
  if ('mesh' in geometry) return geometry.mesh;
  const checkSize = (cells: number) => {
    if (cells <= MOST_CELLS) return;
    const key = solve.cells ? 'cells' : 'refine';
    throw new InputError(
      diagnose(['solve', key], 'gives more than the limit of 4 million cells', 'Ask for fewer.'),
    );
  };
  if (geometry.map) {
    const meshes = airfoilMeshes(withGeometry(problem, open));
    const size = meshes.requested ?? USUAL_SIZE;
    checkSize(meshes.describe(size).nodes);
    return meshes.mesh(size).mesh;
  }
  checkSize(solve.cells?.reduce((product, count) => product * count, 2) ?? 0);
  let mesh = triangulate(withGeometry(problem), solve.cells);
  checkSize((mesh.cells.length / 6) * 4 ** (solve.refine ?? 0));
  for (let level = 0; level < (solve.refine ?? 0); level++) mesh = refine(mesh);
  return planeMeshOf(mesh);
}
