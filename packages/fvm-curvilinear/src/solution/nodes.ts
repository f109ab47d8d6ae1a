// From the staggered values to the vertices, in rows with no halo. Interpolation is cubic in the parameters, so that
// it adds next to nothing to the scheme's error, and it never reaches across a blocked patch. Beside a row of wall
// cells, where the size of cells jumps, a cubic would swing, so a grid that has such rows is interpolated linearly.
import { alongColumns, alongRows, applyStencil, stencilAt } from '@vcycle/core';
import { type Direction, DIRECTIONS, otherOf } from '../discretisation/domain/chart';
import { isPeriodic, type ChartSegment } from '../discretisation/domain/segments';
import type { StructuredGrid, CellRectangle, OutlineFace } from '../discretisation/grid/block';
import { kindOf } from '../discretisation/grid/records';
import { BoundaryKind } from '../discretisation/grid/tables';
import { columnsOf, type StaggeredValues } from './values';

const FEWEST_FOR_EXTRAPOLATION = 6;

export const centresOf = (nodes: Float64Array) => nodes.slice(1).map((end, k) => (nodes[k] + end) / 2);

const hasWallCells = ({ region }: StructuredGrid) => region.wallRows.some((spans) => spans.includes(true));

export const nodeCount = ({ counts }: StructuredGrid) => (counts[0] + 1) * (counts[1] + 1);

export function nodeNumber(block: StructuredGrid, vertex: number): number {
  const [i, j] = block.placeOf(vertex);
  return j * (block.counts[0] + 1) + i;
}

/** From the cells between two nodes of an axis to those nodes and all between. The ends are extrapolated by parabolas. */
function toNodes(block: StructuredGrid, direction: Direction, from: number, to: number) {
  const nodes = block.axes[direction].subarray(from, to + 1);
  const centres = centresOf(nodes);
  if (hasWallCells(block)) return Array.from(nodes, (node) => stencilAt(centres, node, 2));
  return Array.from(nodes, (node, k) => {
    if (centres.length < 4 || (k > 0 && k < centres.length)) return stencilAt(centres, node, 4);
    const { start, weights } = stencilAt(centres, node, 3);
    return k === 0 ? { start, weights: [...weights, 0] } : { start: start - 1, weights: [0, ...weights] };
  });
}

/** A patch's part of a table, which has one more column or row if it is on nodes that way. */
export function partOf(
  values: Float64Array,
  width: number,
  { from, to }: CellRectangle,
  onNodes: readonly boolean[],
): Float64Array {
  const [columns, rows] = onNodes.map((extra, direction) => to[direction] - from[direction] + Number(extra));
  if (columns * rows === values.length) return values;
  const part = new Float64Array(columns * rows);
  for (let j = 0; j < rows; j++) {
    const start = (from[1] + j) * width + from[0];
    part.set(values.subarray(start, start + columns), j * columns);
  }
  return part;
}

/** The mean, at each node, of all that the tables give it. A table is of cells, or of the faces of a direction. */
export function atNodes(
  block: StructuredGrid,
  tables: readonly [values: Float64Array, direction?: Direction][],
): Float64Array {
  const width = block.counts[0] + 1;
  const [means, terms] = [new Float64Array(nodeCount(block)), new Uint8Array(nodeCount(block))];
  for (const patch of block.patches) {
    const { from, to } = patch;
    const columns = to[0] - from[0] + 1;
    for (const [values, direction] of tables) {
      let part = partOf(values, columnsOf(block, direction), patch, [direction === 0, direction === 1]);
      if (direction !== 0) part = alongRows(part, columns - 1, toNodes(block, 0, from[0], to[0]));
      if (direction !== 1) part = alongColumns(part, columns, toNodes(block, 1, from[1], to[1]));
      for (let j = from[1], source = 0; j <= to[1]; j++) {
        for (let node = j * width + from[0]; node <= j * width + to[0]; node++)
          means[node] += (part[source++] - means[node]) / ++terms[node];
      }
    }
  }
  return means;
}

/**
 * Where grid lines meet the boundary at a slant, the pressure in the first cell is only of first order, and in the
 * rest of second. So it is found from theirs.
 */
export function withFirstCellsExtrapolated(block: StructuredGrid, pressure: Float64Array): Float64Array {
  const { region, axes, counts } = block;
  const extrapolated = pressure.slice();
  for (const direction of DIRECTIONS) {
    const count = counts[direction];
    if (
      region.chart.cartesian ||
      hasWallCells(block) ||
      region.periods[direction] ||
      count < FEWEST_FOR_EXTRAPOLATION
    )
      continue;
    const centres = centresOf(axes[direction]);
    const [along, across] = direction === 0 ? [1, counts[0]] : [counts[0], 1];
    for (const end of [0, count - 1]) {
      const stencil = stencilAt(centres.subarray(1, -1), centres[end], 4);
      for (let line = 0; line < counts[1 - direction]; line++)
        extrapolated[line * across + end * along] = applyStencil(
          stencil,
          extrapolated,
          line * across + along,
          along,
        );
    }
  }
  return extrapolated;
}

/** Overwrites the nodes on the boundary from its faces' values. Where two segments meet, a wall's value is kept. */
export function withBoundary(
  block: StructuredGrid,
  nodes: Float64Array,
  valueAt: (face: OutlineFace) => number,
  includes = (segment: ChartSegment) => !isPeriodic(segment),
): Float64Array {
  const segments = block.region.segments.filter(includes);
  const rank = segments.map(
    (segment) =>
      Number(kindOf(segment) === BoundaryKind.Dirichlet) + Number(segment.condition?.type === 'wall'),
  );
  for (const segment of segments.toSorted((a, b) => rank[segments.indexOf(a)] - rank[segments.indexOf(b)])) {
    const faces = block.boundary.filter((face) => face.segment === segment).sort((a, b) => a.place - b.place);
    if (faces.length === 0) continue;
    const across = otherOf(segment.direction);
    const values = Float64Array.from(faces, valueAt);
    for (const [k, stencil] of toNodes(
      block,
      across,
      faces[0].place,
      faces[0].place + faces.length,
    ).entries())
      nodes[nodeNumber(block, faces[0].index + k * block.strides[across])] = applyStencil(stencil, values);
  }
  return nodes;
}

/** Sums the fluxes between vertices, from 0 at the first vertex of the fluid. In axisymmetric flow it is Stokes's. */
export function streamFunction(block: StructuredGrid, values: StaggeredValues): Float64Array {
  const { x, y, fluid, counts, width } = block;
  const columns = counts[0] + 1;
  const psi = new Float64Array(nodeCount(block));
  const reached = new Uint8Array(psi.length);
  const queue = new Int32Array(psi.length);
  /** The rise from the vertex (i, j) to the next along the face of this direction. */
  const rise = (direction: Direction, i: number, j: number) => {
    const k = block.index(i, j);
    const end = k + (direction === 0 ? width : 1);
    const face = j * (columns - direction) + i;
    return (
      block.depth((y[k] + y[end]) / 2) *
      (values.x[direction][face] * (y[end] - y[k]) - values.y[direction][face] * (x[end] - x[k]))
    );
  };
  const { from } = block.patches[0];
  let count = 0;
  const reach = (node: number, value: number) => {
    psi[node] = value;
    reached[node] = 1;
    queue[count++] = node;
  };
  reach(from[1] * columns + from[0], 0);
  for (let next = 0; next < count; next++) {
    const node = queue[next];
    const i = node % columns;
    const j = (node - i) / columns;
    const k = block.index(i, j);
    if (i < counts[0] && !reached[node + 1] && (fluid[k] || fluid[k - width]))
      reach(node + 1, psi[node] + rise(1, i, j));
    if (j < counts[1] && !reached[node + columns] && (fluid[k] || fluid[k - 1]))
      reach(node + columns, psi[node] + rise(0, i, j));
    if (i > 0 && !reached[node - 1] && (fluid[k - 1] || fluid[k - 1 - width]))
      reach(node - 1, psi[node] - rise(1, i - 1, j));
    if (j > 0 && !reached[node - columns] && (fluid[k - width] || fluid[k - 1 - width]))
      reach(node - columns, psi[node] - rise(0, i, j - 1));
  }
  return psi;
}
