// The grids that are planned in advance, with no knowledge of the flow.
import { countsLeadingTo } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import type { MeshRequest } from '@vcycle/mesh/meshing';
import { DEGREES, givenDegree, type HpOptions } from '../../options';

export interface PlannedGrid {
  readonly degree: number;
  readonly request: MeshRequest;
  /** How many times smaller its cells are than those of the first step. */
  readonly fineness: number;
}

/** Of the cells across a generated mesh. With less, a coarse one might keep its count in some direction. */
const GROWTH = 1.5;
const MOST_CORNER_LAYERS = { 2: 12, 3: 4 };
/** A bearing's diameter counts as at most this many gaps, in the Reynolds number that sets the cells across it. */
const THIN_GAP = 20;
const FEWEST_CELLS = 2;
/** A grid that serves only as a first guess is worth solving if the next has this many times its unknowns. */
const LEAST_GAIN = 3;

export const productOf = (counts: readonly number[]) => counts.reduce((product, count) => product * count, 1);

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

/** The degree rises first, and then the cells shrink. */
export function stepsToAccuracy(
  model: FlowModel,
  { degree: given, adaptive }: HpOptions,
): (level: number) => PlannedGrid {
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

/** The grid that the case asks for, after the few coarser ones that save time. */
export function stepsToRequested(
  model: FlowModel,
  options: HpOptions,
  canMesh: (request: MeshRequest) => boolean,
): PlannedGrid[] {
  const { solve, dimensions } = model.problem;
  const { cells, refine = 0 } = solve;
  const [first, degree] = [firstRequest(model), givenDegree(options, dimensions)];
  const counts = cells ? countsLeadingTo(cells, FEWEST_CELLS) : [undefined];
  const meshes = [
    ...counts.map((own) => ({ cells: own, refinements: 0 })),
    ...Array.from({ length: refine }, (_, k) => ({ cells, refinements: k + 1 })),
  ];
  const steps = meshes.map(({ cells: own, refinements }) => ({
    degree,
    request: { ...first, cells: own, refinements },
    fineness: 2 ** refinements * productOf(own ?? []) ** (1 / dimensions),
  }));
  // The coarsest may have too few cells to follow the regions, or the parts of the boundary.
  while (cells && steps.length > refine + 1 && !canMesh(steps[0].request)) steps.shift();
  const atDegrees = (step: PlannedGrid) =>
    Array.from({ length: degree + 1 - DEGREES.least }, (_, k) => ({ ...step, degree: DEGREES.least + k }));
  const size = (step: PlannedGrid) => (step.degree * step.fineness) ** dimensions;
  const all = [...atDegrees(steps[0]), ...steps.slice(1)];
  const useful = all.splice(-1);
  // Creeping flow is linear, and needs no first guess.
  for (const step of model.reynolds > 1 ? all.reverse() : [])
    if (LEAST_GAIN * size(step) <= size(useful[0])) useful.unshift(step);
  return useful;
}
