// The finer space in which errors are estimated: a higher degree, and layers of small cells where the flow is singular.
import type { Runtime } from '@vcycle/core';
import { atNodes, atPoints, type SpaceTransfer, transferBetween } from '@vcycle/fem';
import { withLayers } from '@vcycle/mesh/meshing';
import { bytesFor, nodeCountOf } from '../grids/node-count';
import { enrichedDegree } from '../options';
import type { Context } from '../solution/solution';
import { DiscreteFlow } from '../solver/flow';

/** By the dimensions. Along a solid's edges, each layer adds many cells. */
const LAYERS = { 2: 3, 3: 1 };

export interface Enrichment {
  readonly flow: DiscreteFlow;
  readonly transfer: SpaceTransfer;
  readonly layers: number;
  /** A vector of the grid's own unknowns as one of these. */
  lifted(vector: Float64Array): Float64Array;
}

/** Undefined if it and the grid's own flow would need more than `bytes`. */
export function enrich(
  runtime: Runtime,
  context: Context,
  { mesh, equations }: DiscreteFlow,
  bytes: number,
): Enrichment | undefined {
  const { dimensions } = mesh;
  const { space, fields } = equations;
  const degree = enrichedDegree(space);
  const fits = (finer = mesh) => bytesFor(dimensions, space.nodeCount + nodeCountOf(finer, degree)) <= bytes;
  if (!fits()) return undefined;
  const layered = withLayers(mesh, LAYERS[dimensions], context.model.problem);
  const refinement = layered && fits(layered.mesh) ? layered : undefined;
  const flow = new DiscreteFlow(runtime, context, refinement?.mesh ?? mesh, degree);
  flow.equations.parameters = equations.parameters;
  const transfer = transferBetween(space, flow.equations.space, refinement);
  return {
    flow,
    transfer,
    layers: refinement ? LAYERS[dimensions] : 0,
    lifted: (vector) =>
      atNodes(flow.equations.space, transfer.up(atPoints(space, vector, fields), fields), fields),
  };
}
