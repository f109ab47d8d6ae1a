// The finer space in which errors are estimated: a higher degree, and layers of small cells where the flow is singular.
import type { Runtime } from '@vcycle/core';
import { atNodes, atPoints, cellCountOf, type SpaceTransfer, transferBetween } from '@vcycle/fem';
import { withLayers } from '@vcycle/mesh/meshing';
import { finerShearRate } from '../../discretisation/formulation/parameters';
import { bytesFor, nodeCountOf } from '../../discretisation/grids/node-count';
import { enrichedDegree } from '../../options';
import { DiscreteFlow } from '../../solver/flow';

/** By the dimensions. Along a solid's edges, each layer adds many cells. */
const LAYERS = { 2: 3, 3: 1 };

export interface Enrichment {
  readonly flow: DiscreteFlow;
  readonly transfer: SpaceTransfer;
  readonly layers: number;
  /** How many the grid's own space has. */
  readonly cells: number;
  /** A vector of the grid's own unknowns as one of these. */
  lifted(vector: Float64Array): Float64Array;
}

/** Undefined if it and the grid's own flow would need more than `bytes`. */
export function enrich(
  runtime: Runtime,
  { mesh, formulation, partition: { space }, fields, stages: own, parameters }: DiscreteFlow,
  bytes: number,
): Enrichment | undefined {
  const { dimensions } = mesh;
  const degree = enrichedDegree(space);
  const fits = (finer = mesh) =>
    bytesFor(dimensions, space.nodeCount + nodeCountOf(finer, degree), formulation) <= bytes;
  if (!fits()) return undefined;
  const layered = withLayers(mesh, LAYERS[dimensions], formulation.model.problem);
  const refinement = layered && fits(layered.mesh) ? layered : undefined;
  const flow = new DiscreteFlow(
    runtime,
    formulation,
    refinement?.mesh ?? mesh,
    degree,
    finerShearRate(parameters),
  );
  own.forEach(({ newtonKrylov }, k) => {
    flow.stages[k].newtonKrylov.strengthen(newtonKrylov.strength);
  });
  const transfer = transferBetween(space, flow.partition.space, refinement);
  return {
    flow,
    transfer,
    cells: cellCountOf(space),
    layers: refinement ? LAYERS[dimensions] : 0,
    lifted: (vector) =>
      atNodes(flow.partition.space, transfer.up(atPoints(space, vector, fields), fields), fields),
  };
}
