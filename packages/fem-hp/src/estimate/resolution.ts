// How well each cell resolves the flow, as the solution in the finer space shows it. No quantity enters here.
import { clamp, oncePerObject } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { atNodes, beyondDegree, cellCountOf, type Element, forEachCell, nodesOn } from '@vcycle/fem';
import { type CellMesh, type CellShape, CORNER_RATIO, edgesOf, singularVertices } from '@vcycle/mesh/meshing';
import type { SolutionData } from '../solution/solution';
import type { DiscreteFlow } from '../solver/flow';
import type { Enrichment } from './enrichment';

/** Lists are by the grid's own cells, unless they say otherwise. */
export interface Resolution {
  /** For each unknown of the finer space: the flow's error, less what the grid's own space can hold of it. */
  readonly unresolved: Float64Array;
  /** The root mean square of the velocity's error, over that of the velocity. */
  readonly change: number;
  /** 1 for those on a singular corner or edge. */
  readonly singular: Uint8Array;
  /** What each further degree leaves of the flow's error. */
  readonly decay: Float64Array;
  /** The error that the finer space is left with, over the error that it found. */
  readonly tails: Float64Array;
  /** A bit for each edge, in the order of `edgesOf`, along which the error is near the cell's greatest. */
  readonly roughEdges: Float64Array;
}

/**
 * The decay that is believed. A term may be small by chance, so no faster one is. With no decay at all the tail would be
 * infinite, and a cell that holds only rounding would take every bar away.
 */
const DECAY = { least: 0.2, most: 0.9 };
/** That of one degree at the fastest decay. Pressures and shapes often gain only with every other degree. */
export const LEAST_TAIL = DECAY.least / (1 - DECAY.least);
/** No flow with a finite stress goes to a corner more steeply than r to this power, which it has at the end of a baffle. */
const LEAST_EXPONENT = 0.5;
/** An edge is rough if its error is this fraction of that of the cell's worst. */
const ROUGH_EDGE = 0.25;
/** A flow slower than this fraction of the case's typical speed is all but at rest. */
const AT_REST = 0.01;

const edgeNodesOf = oncePerObject((element: Element) =>
  edgesOf(element.shape as CellShape).map((edge) => nodesOn(element, edge)),
);

/** For each of the grid's own cells, the sum of a value at each point of the finer cells in it. */
export function sumByCell(
  { flow, transfer: { parents } }: Enrichment,
  cells: number,
  atPoints: Float64Array,
): Float64Array {
  const sums = new Float64Array(cells);
  let number = 0;
  for (const { element, points } of flow.equations.space.blocks) {
    for (let at = 0; at < points.length;) {
      let sum = 0;
      for (const end = at + element.nodes.length; at < end; at++) sum += atPoints[points[at]];
      sums[parents[number++]] += sum;
    }
  }
  return sums;
}

function squaredSpeeds(values: Float64Array, fields: number): Float64Array {
  const squares = new Float64Array(values.length / fields);
  for (let point = 0, at = 0; point < squares.length; point++, at++)
    for (const pressure = at + fields - 1; at < pressure; at++) squares[point] += values[at] * values[at];
  return squares;
}

function singularCells(mesh: CellMesh, model: FlowModel): Uint8Array {
  const [isSingular, cells] = [mesh.vertexCount, cellCountOf(mesh)].map((count) => new Uint8Array(count));
  for (const vertex of singularVertices(mesh, model.problem)) isSingular[vertex] = 1;
  for (const { first, count, vertices } of mesh.blocks)
    for (let at = 0; at < vertices.length; at++)
      cells[first + Math.floor(at / (vertices.length / count))] |= isSingular[vertices[at]];
  return cells;
}

function roughEdgesOf(
  { flow, transfer: { parents } }: Enrichment,
  cells: number,
  squares: Float64Array,
): Float64Array {
  const bits = new Float64Array(cells);
  let number = 0;
  forEachCell(flow.equations.space.blocks, ({ element, points }, cell) => {
    const start = cell * element.nodes.length;
    const sizes = edgeNodesOf(element).map((nodes) =>
      nodes.reduce((sum, node) => sum + squares[points[start + node]], 0),
    );
    const least = ROUGH_EDGE ** 2 * Math.max(...sizes);
    bits[parents[number++]] = sizes.reduce((own, size, k) => own | (Number(size >= least) << k), 0);
  });
  return bits;
}

export function resolutionOf(
  model: FlowModel,
  flow: DiscreteFlow,
  enrichment: Enrichment,
  own: SolutionData,
  { space, values }: SolutionData,
): Resolution {
  const { fields, linearPressure } = flow.equations;
  const { transfer, layers } = enrichment;
  const cells = cellCountOf(own.space);
  const error = transfer.up(own.values, fields);
  for (let k = 0; k < error.length; k++) error[k] = values[k] - error[k];
  const interpolant = transfer.down(error, fields);
  const nonlinear = linearPressure && beyondDegree(own.space, interpolant, fields, 1);
  for (let k = fields - 1; nonlinear && k < nonlinear.length; k += fields) interpolant[k] -= nonlinear[k];
  const unresolved = transfer.up(interpolant, fields);
  for (let k = 0; k < error.length; k++) unresolved[k] = error[k] - unresolved[k];

  const { volumes } = enrichment.flow.equations;
  const [errors, speeds] = [error, values].map((each) => squaredSpeeds(each, fields));
  let [change, size] = [0, 0];
  for (let point = 0; point < errors.length; point++) {
    change += volumes[space.nodeOfPoint[point]] * errors[point];
    size += volumes[space.nodeOfPoint[point]] * (speeds[point] + AT_REST ** 2);
  }

  const [last, lastTwo] = [1, 2].map((less) =>
    sumByCell(
      enrichment,
      cells,
      squaredSpeeds(beyondDegree(space, values, fields, space.degree - less), fields),
    ),
  );
  const singular = singularCells(flow.mesh, model);
  const [degree, rise] = [own.space.degree, space.degree - own.space.degree];
  // At a corner the error goes as a power of the cell's size over the square of its degree (Babuška and Suri 1987).
  const leftAtCorner = (CORNER_RATIO ** layers * (degree / space.degree) ** 2) ** LEAST_EXPONENT;
  const measured = last.map((square, cell) =>
    clamp(Math.sqrt(square / lastTwo[cell]) || 0, DECAY.least, DECAY.most),
  );
  return {
    unresolved: atNodes(space, unresolved, fields),
    change: Math.sqrt(change / size),
    singular,
    decay: measured.map((decay, cell) => (singular[cell] ? degree / (degree + 1) : decay)),
    tails: measured.map((decay, cell) => {
      const left = singular[cell] ? leftAtCorner : decay ** rise;
      return left / (1 - left);
    }),
    roughEdges: roughEdgesOf(enrichment, cells, squaredSpeeds(unresolved, fields)),
  };
}
