// The sequence of grids: the degree rises first, and then the cells shrink.
import { cellCounts, type Grid, memoised, withThousands } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { type CellMesh, cellMeshOf, type MeshRequest } from '@vcycle/mesh/meshing';
import { DEGREES, givenDegree, type HpOptions } from './options';

export interface HpGrid extends Grid {
  readonly degree: number;
  /** Whether it is the grid that the case asks for. */
  readonly last: boolean;
  mesh(): CellMesh;
}

interface Step {
  readonly degree: number;
  readonly request: MeshRequest;
  /** How many times smaller its cells are than those of the first step. */
  readonly fineness: number;
}

/** For each shape, its nodes over the degree to the power of the dimensions, deep inside a mesh. */
const NODES_PER_CELL = {
  triangle: 1 / 2,
  quadrilateral: 1,
  tetrahedron: 1 / 6,
  hexahedron: 1,
  prism: 1 / 2,
  pyramid: 1 / 3,
};
const BYTES_PER_UNKNOWN = { 2: 900, 3: 1100 };
/** Each refinement of a generated mesh multiplies its cells by about 2.25 in the plane, and by 2.2 in a solid. */
const GROWTH = { 2: 1.5, 3: 1.3 };
const MOST_CORNER_LAYERS = { 2: 12, 3: 4 };
const FEWEST_CELLS = 2;

/** Of the first generated mesh. Boundary layers are about 1/√Re thick, and a cell of high degree spans a few times that. */
function firstRequest({ reynolds, scales, problem }: FlowModel): MeshRequest {
  const root = Math.sqrt(reynolds);
  const across = problem.dimensions === 2 ? 3 + root / 12 : 2 + root / 16;
  const wallCell = (3 * scales.length) / root;
  return {
    across,
    wallCell: wallCell < (0.7 * scales.length) / across ? wallCell : undefined,
    refinements: 0,
    cornerLayers: 0,
  };
}

function stepsToAccuracy(model: FlowModel, { degree: given, adaptive }: HpOptions): (level: number) => Step {
  const { dimensions, domain } = model.problem;
  const first = firstRequest(model);
  const [least, most] = given === 'auto' ? [DEGREES.least, DEGREES.automatic[dimensions]] : [given, given];
  return (level) => {
    const degree = Math.min(least + level, most);
    const refinements = level - (degree - least);
    // Each layer gains about as much at a corner as each degree does elsewhere.
    const layers = dimensions === 2 ? level + 1 : (level + 1) >> 1;
    const cornerLayers = adaptive ? Math.min(layers, MOST_CORNER_LAYERS[dimensions]) : 0;
    if (domain.shape === 'mesh')
      return { degree, fineness: 2 ** refinements, request: { ...first, refinements, cornerLayers } };
    const fineness = GROWTH[dimensions] ** refinements;
    const wallCell = first.wallCell && first.wallCell / fineness;
    return {
      degree,
      fineness,
      request: { across: first.across * fineness, wallCell, refinements: 0, cornerLayers },
    };
  };
}

/** The grids that lead to the one that the case asks for: coarser meshes if there are any, and else lower degrees. */
function stepsToRequested(model: FlowModel, options: HpOptions): Step[] {
  const { solve, dimensions } = model.problem;
  const { cells, refine = 0 } = solve;
  const [first, degree] = [firstRequest(model), givenDegree(options, dimensions)];
  const counts: (number[] | undefined)[] = cells ? [] : [undefined];
  for (
    let own;
    cells &&
    (own = cellCounts(
      counts.length,
      cells.map(() => FEWEST_CELLS),
      cells,
    ));
  )
    counts.push(own);
  const meshes = [
    ...counts.map((own) => ({ cells: own, refinements: 0 })),
    ...Array.from({ length: refine }, (_, k) => ({ cells, refinements: k + 1 })),
  ];
  const steps = meshes.map(({ cells: own = undefined, refinements }) => ({
    degree,
    request: { ...first, cells: own, refinements },
    fineness: 2 ** refinements * (own?.reduce((product, count) => product * count) ?? 1) ** (1 / dimensions),
  }));
  if (steps.length > 1) return steps;
  const degrees = Array.from({ length: degree + 1 - DEGREES.least }, (_, k) => DEGREES.least + k);
  return degrees.map((own) => ({ ...steps[0], degree: own }));
}

export function gridSequence(model: FlowModel, options: HpOptions) {
  const { problem } = model;
  const { dimensions } = problem;
  let known: { key: string; mesh: CellMesh } | undefined;
  /** The last mesh is kept, so that a grid of the next degree has the same one. */
  function meshOf(request: MeshRequest): CellMesh {
    const isSolidFile = problem.domain.shape === 'mesh' && dimensions === 3 && !('extrude' in problem.domain);
    const key = JSON.stringify(isSolidFile ? request.refinements : request);
    if (known?.key !== key) known = { key, mesh: cellMeshOf(problem, request) };
    return known.mesh;
  }

  function gridOf({ degree, request, fineness }: Step, last: boolean): HpGrid {
    // A refined mesh is counted from its parent, since it may be too large to make.
    const children = 2 ** (dimensions * request.refinements);
    const { blocks, boundaries, vertexCount } = meshOf({ ...request, refinements: 0 });
    const cells = children * blocks.reduce((sum, { count }) => sum + count, 0);
    const steps = degree * 2 ** request.refinements;
    const faces = new Set([...boundaries.values()].flatMap((own) => [...own])).size;
    const simplicial = blocks.some(({ shape }) => shape === 'tetrahedron');
    const [volume, surface] = [
      blocks.reduce((sum, { shape, count }) => sum + count * NODES_PER_CELL[shape], 0),
      faces / (simplicial ? 4 : 2),
    ];
    // The count of nodes is a polynomial in the steps along an edge, which is the count of vertices at 1.
    const edges = dimensions === 3 ? vertexCount - volume - surface : 0;
    const nodes = Math.round(
      volume * steps ** dimensions + surface * steps ** (dimensions - 1) + edges * steps,
    );
    const unknowns = (dimensions + 1) * nodes;
    return {
      label: `${withThousands(cells)} cells, degree ${degree}`,
      spacing: 1 / (degree * fineness),
      unknowns,
      bytes: BYTES_PER_UNKNOWN[dimensions] * unknowns,
      degree,
      last,
      mesh: () => meshOf(request),
    };
  }

  if (problem.solve.accuracy !== undefined) {
    const stepAt = stepsToAccuracy(model, options);
    return {
      requested: undefined,
      risingDegree: options.degree === 'auto',
      grid: (level: number) => gridOf(stepAt(level), false),
    };
  }
  const steps = stepsToRequested(model, options);
  const grid = memoised((level: number) =>
    level < steps.length ? gridOf(steps[level], level === steps.length - 1) : undefined,
  );
  return {
    requested: grid(steps.length - 1),
    risingDegree: steps[0].degree !== steps[steps.length - 1].degree,
    grid,
  };
}
