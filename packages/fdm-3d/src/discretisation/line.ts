import type { Axis } from '@vcycle/core';

/** One direction of a grid with m cells. */
export interface GridLine {
  /** The m + 1 places of the velocity along the line. The first and the last are boundary values. */
  readonly faces: Axis;
  /** The m places of the other unknowns, between the two boundaries. */
  readonly centres: Axis;
}

export const cellsOf = ({ faces }: GridLine) => faces.length - 1;
export const widthOf = ({ faces }: GridLine, cell: number) => faces[cell] - faces[cell - 1];
export const lengthOf = ({ centres }: GridLine) => centres[centres.length - 1];
/** Where a field lies along an axis, by index. */
export const placesOf = (line: GridLine, axis: number, field: number) =>
  axis === field ? line.faces : line.centres;

export function staggeredLine(nodes: Axis): GridLine {
  const middles = nodes.subarray(1).map((at, k) => (at + nodes[k]) / 2);
  return { faces: nodes, centres: Float64Array.of(0, ...middles, nodes[nodes.length - 1]) };
}

/**
 * All unknowns at the nodes. Backward differences of velocity and forward ones of pressure are the staggered
 * differences of cells whose centres have moved to their high faces. At a high boundary, continuity makes the
 * velocity across it the same at the last two nodes, so the last cell drops out.
 */
export function collocatedLine(nodes: Axis): GridLine {
  return { faces: nodes.slice(0, -1), centres: nodes };
}

const widthsOf = ({ faces }: GridLine) => faces.subarray(1).map((at, k) => at - faces[k]);
export const thinnestCell = (line: GridLine) =>
  widthsOf(line).reduce((least, width) => Math.min(least, width));
export const longestCell = (line: GridLine) => widthsOf(line).reduce((most, width) => Math.max(most, width));
