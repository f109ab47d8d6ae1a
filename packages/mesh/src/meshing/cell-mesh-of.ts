// Chooses how a case's domain is meshed.
import { InputError, oncePerObject, type Problem } from '@vcycle/core';
import { flowModel, type FlowModel } from '@vcycle/core/model';
import type { Geometry } from '../geometry/geometry';
import { geometryOf, solidOf, withGeometry } from '../geometry/shape';
import { refineSolid } from '../solid/refine';
import { checkSeam } from '../triangles/triangulate';
import type { CellMesh } from './cell-mesh';
import { planeCells, solidCells } from './files';
import { rectilinearPatches } from './grids';
import { mappedPatches } from './mapped';
import { requirementsOf, singularEdgesOf } from './requirements';
import { outlinePatches } from './outline';
import { withPeriodic } from './periodic';
import { checkGridAreas, checkPeriodicSolids, withSolidEnds } from './regions';
import type { MeshRequest } from './request';
import { narrowWidth } from './sizes';
import { type Fineness, finenessOf } from './spacing';
import { subdivided } from './subdivide';
import { extruded } from './tensor';
import { levelsOf, volumeCells } from './volumes';

// A run asks for several meshes of one problem.
const shaped = oncePerObject((problem: Problem) => withGeometry(problem));
const modelOf = oncePerObject((problem: Problem) => flowModel(problem));
export const shapedModelOf = (problem: Problem) => modelOf(shaped(problem));

function sectionCells(
  model: FlowModel,
  geometry: Geometry,
  fineness: Fineness,
  request: MeshRequest,
): CellMesh {
  const { problem } = model;
  const { cells, refinements, cornerLayers } = request;
  const { loops = [], interfaces = [] } = 'loops' in geometry ? geometry : {};
  const requirements = requirementsOf(model, geometry, fineness);
  const task = { problem, loops, interfaces, requirements, fineness, cells };
  const corners = requirements.corners
    .map(({ at, strength, inner }) => ({ at, inner, layers: Math.round(strength * cornerLayers + 1e-6) }))
    .filter(({ layers }) => layers > 0);
  if ('mesh' in geometry) return subdivided(planeCells(geometry.mesh), refinements, corners);
  const { chart } = geometry;
  if (chart && problem.domain.shape !== 'box') {
    checkSeam(problem, chart);
    return subdivided(mappedPatches(task, chart).finish(), refinements, corners);
  }
  // Singular edges on an extrusion's back or front need layers along whole sides, which only a tensor grid has.
  const rims = problem.dimensions === 3 ? singularEdgesOf(model).filter(({ level }) => level[2]) : [];
  const lines = [0, 1].map((axis) =>
    [
      ...corners,
      ...rims
        .filter(({ level }) => level[axis])
        .map(({ at, strength }) => ({ at, layers: Math.round(strength * cornerLayers) })),
    ].map(({ at, layers }) => ({ at: at[axis], layers })),
  );
  const grid = rectilinearPatches(task, rims.length > 0 ? lines : undefined);
  if (grid) checkGridAreas(problem, grid);
  if (cells && !grid)
    throw new InputError(
      problem.diagnose(
        ['solve', 'cells'],
        'a grid cannot follow regions with slanted or curved edges',
        'Give solve.refine, or an accuracy.',
      ),
    );
  return subdivided(
    (grid ?? outlinePatches(task)).finish(),
    refinements,
    grid && rims.length > 0 ? [] : corners,
  );
}

function unpaired(problem: Problem, request: MeshRequest): CellMesh {
  const { domain, solve } = problem;
  const { cells, wallCell, refinements } = request;
  let solid = solidOf(problem);
  if (solid) {
    for (let level = 0; level < refinements; level++) solid = refineSolid(solid).mesh;
    return solidCells(solid);
  }
  const model = modelOf(problem);
  const fineness = finenessOf(
    cells ? Math.min(...cells) : request.across,
    solve.grading === 'auto',
    wallCell,
  );
  if (domain.shape === 'box' && domain.size.length === 3)
    return volumeCells(model, domain.origin ?? [0, 0, 0], domain.size, fineness, request);
  const geometry = geometryOf(problem);
  const depth = domain.extrude;
  if (!depth) return sectionCells(model, geometry, fineness, request);
  // Between two close walls, the layers on the side walls are about as thick as the gap.
  const isGap =
    fineness.graded && ['back', 'front'].some((name) => model.conditions.get(name)?.type === 'wall');
  const width = narrowWidth('loops' in geometry && !geometry.chart ? geometry.loops : [geometry.curves]);
  const thin =
    isGap && 3 * depth < width
      ? Math.min(wallCell ?? Infinity, (2 * depth) / fineness.across)
      : fineness.wallCell;
  const mesh = extruded(
    sectionCells(model, geometry, { ...fineness, wallCell: thin }, request),
    levelsOf(model, depth, width, fineness, request),
  );
  return withSolidEnds(mesh, problem);
}

/** The mesh of any domain. One that has a mesh file must have passed through `withGeometry`. Throws an InputError. */
export function cellMeshOf(given: Problem, request: MeshRequest): CellMesh {
  const problem = shaped(given);
  const { across, wallCell = 1, cells, refinements, cornerLayers } = request;
  if (
    !(across > 0 && across < Infinity && wallCell > 0) ||
    ![refinements, cornerLayers].every((n) => Number.isInteger(n) && n >= 0)
  )
    throw new RangeError(`No mesh meets the request ${JSON.stringify(request)}.`);
  const refuse = (message: string, suggestion: string) =>
    new InputError(problem.diagnose(['solve', 'cells'], message, suggestion));
  if (cells && !['box', 'mapped', 'annulus'].includes(problem.written.domain.shape))
    throw refuse('this domain has no directions to count cells in', 'Give solve.refine.');
  if (cells && cells.length !== problem.dimensions)
    throw refuse(`needs ${problem.dimensions} counts`, 'Give one for each direction.');
  const mesh = withPeriodic(unpaired(problem, request), problem);
  checkPeriodicSolids(mesh, problem);
  return mesh;
}

/** The cells of a plane domain, or of an extrusion's section, with no layers. Throws an InputError. */
export function sectionMeshOf(given: Problem, across: number): CellMesh {
  const model = shapedModelOf(given);
  const { cells, refine: refinements = 0, grading } = given.solve;
  const request = { across, cells, refinements, cornerLayers: 0 };
  return sectionCells(model, geometryOf(model.problem), finenessOf(across, grading === 'auto'), request);
}
