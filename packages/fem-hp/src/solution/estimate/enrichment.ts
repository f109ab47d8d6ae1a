// The finer space in which errors are estimated: a higher degree, and layers of small cells where the flow is singular.
import type { Runtime } from '@vcycle/core';
import {
  atNodes,
  atPoints,
  cellCountOf,
  inBlocksOfOneDegree,
  type SpaceTransfer,
  transferBetween,
} from '@vcycle/fem';
import { type CellMesh, type RefinedMesh, withLayers } from '@vcycle/mesh/meshing';
import { degreesOfCells } from '../../discretisation/grids/hp-mesh';
import { bytesFor, nodeCountAt } from '../../discretisation/grids/node-count';
import { ENRICHMENT } from '../../options';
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
  prolonged(vector: Float64Array): Float64Array;
}

/** The refined mesh in blocks of one degree, where each cell has that of its parent. */
function inheriting(refinement: RefinedMesh, ofParents: Uint8Array): [RefinedMesh, number[]] {
  const { mesh: given, parents } = refinement;
  if (ofParents.every((degree) => degree === ofParents[0]))
    return [refinement, given.blocks.map(() => ofParents[0])];
  const { mesh, degrees } = inBlocksOfOneDegree(
    given,
    Uint8Array.from(parents, (parent) => ofParents[parent]),
  );
  const placesAt: RefinedMesh['placesAt'] = ({ shape }, points) => {
    const map = refinement.placesAt(
      given.blocks.find((block) => block.shape === shape) ?? given.blocks[0],
      points,
    );
    return (cell, out) => {
      map(mesh.original[cell], out);
    };
  };
  return [{ mesh, placesAt, parents: mesh.original.map((cell) => parents[cell]) }, degrees];
}

/** Undefined if it and the grid's own flow would need more than `bytes`. */
export function enrich(runtime: Runtime, coarser: DiscreteFlow, bytes: number): Enrichment | undefined {
  const { mesh, degrees, formulation, fields } = coarser;
  const [{ dimensions }, { space }] = [mesh, coarser.partition];
  const [rise, ofCells] = [ENRICHMENT[dimensions], degreesOfCells(space.blocks)];
  const fits = (finer: CellMesh) =>
    bytesFor(dimensions, space.nodeCount + nodeCountAt(finer, ofCells, rise), formulation) <= bytes;
  if (!fits(mesh)) return undefined;
  const layered = withLayers(mesh, LAYERS[dimensions], formulation.model.problem);
  const [refinement, ofBlocks] =
    layered && fits(layered.mesh) ? inheriting(layered, ofCells) : [undefined, degrees];
  const flow = new DiscreteFlow(
    runtime,
    formulation,
    refinement?.mesh ?? mesh,
    ofBlocks.map((degree) => degree + rise),
    coarser,
  );
  coarser.stages.forEach(({ newtonKrylov }, k) => {
    flow.stages[k].newtonKrylov.strengthen(newtonKrylov.strength);
  });
  const transfer = transferBetween(space, flow.partition.space, refinement);
  return {
    flow,
    transfer,
    cells: cellCountOf(space),
    layers: refinement ? LAYERS[dimensions] : 0,
    prolonged: (vector) =>
      atNodes(flow.partition.space, transfer.up(atPoints(space, vector, fields), fields), fields),
  };
}
