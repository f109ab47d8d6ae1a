// The sequence of grids: the degree rises first, and then the cells shrink.
import { cellCounts, type Grid, memoised, type Problem, sumOf, withThousands } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { type CellMesh, cellMeshOf, type MeshRequest } from '@vcycle/mesh/meshing';
import { nodeCountOf } from './node-count';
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

const BYTES_PER_UNKNOWN = { 2: 900, 3: 1100 };
/** Of the cells across a generated mesh. With less, a coarse one might keep its count in some direction. */
const GROWTH = 1.5;
const MOST_CORNER_LAYERS = { 2: 12, 3: 4 };
/** A bearing's diameter counts as at most this many gaps, in the Reynolds number that sets the cells across it. */
const THIN_GAP = 20;
const FEWEST_CELLS = 2;
const GRIDS_FOR_BAR = 4;
/** A grid that serves only as a first guess is worth solving if the next has this many times its unknowns. */
const LEAST_GAIN = 3;
/** A mesh of more cells than this is counted from its parent or its counts of cells, since it may be too large to make. */
const MOST_CELLS_COUNTED = 20_000;

const productOf = (counts: readonly number[]) => counts.reduce((product, count) => product * count, 1);

/** Of the first generated mesh. Boundary layers are about 1/√Re thick, and a cell of high degree spans a few times that. */
function firstRequest({ reynolds, scales, problem }: FlowModel): MeshRequest {
  const root = Math.sqrt(reynolds);
  const { domain, dimensions } = problem;
  const gap = domain.shape === 'annulus' ? domain.outerRadius - domain.innerRadius : Infinity;
  const layers = root * Math.sqrt(Math.min(1, (THIN_GAP * gap) / scales.length));
  const across = dimensions === 2 ? 3 + layers / 12 : 2 + layers / 16;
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
    const fineness = GROWTH ** refinements;
    const wallCell = first.wallCell && first.wallCell / fineness;
    return {
      degree,
      fineness,
      request: { across: first.across * fineness, wallCell, refinements: 0, cornerLayers },
    };
  };
}

/**
 * The grids that lead to the one that the case asks for. For a bar they are coarser meshes if there are enough, and else
 * lower degrees. With no bar they are the few that save time.
 */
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
  const steps = meshes.map(({ cells: own, refinements }) => ({
    degree,
    request: { ...first, cells: own, refinements },
    fineness: 2 ** refinements * productOf(own ?? []) ** (1 / dimensions),
  }));
  const atDegrees = (step: Step) =>
    Array.from({ length: degree + 1 - DEGREES.least }, (_, k) => ({ ...step, degree: DEGREES.least + k }));
  const forBar = [steps, atDegrees(steps[steps.length - 1])].find(({ length }) => length >= GRIDS_FOR_BAR);
  if (forBar && solve.estimate !== false) return forBar;
  const size = (step: Step) => (step.degree * step.fineness) ** dimensions;
  const all = [...atDegrees(steps[0]), ...steps.slice(1)];
  const useful = all.splice(-1);
  // Creeping flow is linear, and needs no first guess.
  for (const step of model.reynolds > 1 ? all.reverse() : [])
    if (LEAST_GAIN * size(step) <= size(useful[0])) useful.unshift(step);
  return useful;
}

const isSolidFile = ({ domain, dimensions }: Problem) =>
  domain.shape === 'mesh' && dimensions === 3 && !domain.extrude;
const cellsOf = ({ blocks }: CellMesh) => sumOf(blocks.map(({ count }) => count));

/** Keeps the last two meshes, so that a grid of the next degree has the same one. */
function meshMaker(problem: Problem): (request: MeshRequest) => CellMesh {
  let known: { key: string; layers: number; mesh: CellMesh }[] = [];
  return (request) => {
    const key = JSON.stringify({ ...request, cornerLayers: 0 });
    const layers = isSolidFile(problem) ? 0 : request.cornerLayers;
    const alike = known.find((each) => each.key === key);
    const made = alike?.layers === layers ? alike.mesh : cellMeshOf(problem, request);
    // More layers change nothing where there is no corner.
    const mesh = alike?.mesh.vertexCount === made.vertexCount ? alike.mesh : made;
    known = [{ key, layers, mesh }, ...known.filter((each) => each !== alike).slice(0, 1)];
    return mesh;
  };
}

export function gridSequence(model: FlowModel, options: HpOptions) {
  const { problem } = model;
  const { dimensions } = problem;
  const meshOf = meshMaker(problem);
  const steps = problem.solve.accuracy === undefined ? stepsToRequested(model, options) : undefined;
  const risingDegree = steps ? steps[0].degree !== steps[steps.length - 1].degree : options.degree === 'auto';

  function countsOf({ degree, request }: Step): [cells: number, nodes: number] {
    const splits = 2 ** request.refinements;
    const along = request.cells?.map((count) => count * splits);
    if (along && productOf(along) > MOST_CELLS_COUNTED)
      return [productOf(along), productOf(along.map((count) => count * degree + 1))];
    const parent = meshOf({ ...request, refinements: 0 });
    const cells = cellsOf(parent) * splits ** dimensions;
    if (cells > MOST_CELLS_COUNTED) return [cells, nodeCountOf(parent, degree * splits)];
    const mesh = meshOf(request);
    return [cellsOf(mesh), nodeCountOf(mesh, degree)];
  }

  function gridOf(step: Step, last: boolean): HpGrid {
    const { degree, request, fineness } = step;
    const [cells, nodes] = countsOf(step);
    const unknowns = (dimensions + 1) * nodes;
    return {
      label: `${withThousands(cells)}-cell degree-${degree}`,
      // At a corner, the degree counts twice as much as the size of the cells.
      // A higher degree is more accurate, and hides more error behind the same residual.
      tolerance: 10 ** -Math.min(4 + degree, 11),
      spacing: 1 / (degree * (risingDegree ? Math.sqrt(fineness) : fineness)),
      unknowns,
      bytes: BYTES_PER_UNKNOWN[dimensions] * unknowns,
      degree,
      last,
      mesh: () => meshOf(request),
    };
  }

  if (!steps) {
    const stepAt = stepsToAccuracy(model, options);
    const layered = options.adaptive && !isSolidFile(problem);
    return {
      requested: undefined,
      risingDegree,
      layered,
      grid: (level: number) => gridOf(stepAt(level), false),
    };
  }
  const grid = memoised((level: number) =>
    level < steps.length ? gridOf(steps[level], level === steps.length - 1) : undefined,
  );
  return { requested: grid(steps.length - 1), risingDegree, layered: false, grid };
}
