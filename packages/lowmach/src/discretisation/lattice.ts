// The nodes of continuous Q elements on divided blocks. Snapshots store values in this order.
import type { Block } from './domain/blocks';
import { type Basis, basisOf } from './basis';

/** For each line, the places from 0 to 1 where its cells meet. */
export type Division = readonly Float64Array[];

export interface Lattice {
  readonly blocks: readonly Block[];
  readonly division: Division;
  readonly basis: Basis;
  readonly count: number;
  /** For each line, the places of its nodes. */
  readonly places: readonly Float64Array[];
  /** For each block, its nodes row by row. */
  readonly ofBlock: readonly Int32Array[];
  /** The nodes of each cell in turn, row by row. Cells go block by block, and row by row. */
  readonly ofCell: Int32Array;
}

export function cellCountOf(blocks: readonly Block[], counts: readonly number[]): number {
  return blocks.reduce((sum, { lines }) => sum + counts[lines[0]] * counts[lines[1]], 0);
}

export const countsOf = (division: Division) => division.map(({ length }) => length - 1);

/** The number of nodes, without numbering them. */
export function nodeCountOf(blocks: readonly Block[], counts: readonly number[], degree: number): number {
  const vertices = new Set(blocks.flatMap(({ corners }) => corners)).size;
  return blocks.reduce((sum, { lines, rims }) => {
    const inner = lines.map((line) => degree * counts[line] - 1);
    return (
      sum + inner[0] * inner[1] + rims.reduce((own, rim, side) => own + inner[side % 2] / (rim ? 1 : 2), 0)
    );
  }, vertices);
}

function placesOf(cuts: Float64Array, { degree, nodes }: Basis): Float64Array {
  return Float64Array.from({ length: degree * (cuts.length - 1) + 1 }, (_, k) => {
    const cell = Math.floor(k / degree);
    return k % degree === 0 ? cuts[cell] : cuts[cell] + nodes[k % degree] * (cuts[cell + 1] - cuts[cell]);
  });
}

function numberNodes(blocks: readonly Block[], places: readonly Float64Array[]) {
  const vertexLimit = blocks.reduce((most, { corners }) => Math.max(most, ...corners), 0) + 1;
  const ofVertex = new Int32Array(vertexLimit).fill(-1);
  /** The nodes of each side that waits for the block beyond it, by the vertices that it runs between. */
  const waiting = new Map<number, Int32Array>();
  let count = 0;
  const ofBlock = blocks.map(({ corners, lines, rims }) => {
    const [columns, rows] = [places[lines[0]].length, places[lines[1]].length];
    const nodes = new Int32Array(columns * rows).fill(-1);
    const starts = [0, columns - 1, columns * rows - 1, columns * (rows - 1)];
    const steps = [1, columns, -1, -columns];
    const keyOf = (from: number, to: number) => corners[from % 4] * vertexLimit + corners[to % 4];
    for (let side = 0; side < 4; side++) {
      nodes[starts[side]] = ofVertex[corners[side]];
      const shared = rims[side] ? undefined : waiting.get(keyOf(side + 1, side));
      shared?.forEach((node, k) => (nodes[starts[side] + (shared.length - k) * steps[side]] = node));
    }
    for (let k = 0; k < nodes.length; k++) if (nodes[k] < 0) nodes[k] = count++;
    for (let side = 0; side < 4; side++) {
      ofVertex[corners[side]] = nodes[starts[side]];
      if (rims[side] || waiting.delete(keyOf(side + 1, side))) continue;
      const inner = new Int32Array((side % 2 ? rows : columns) - 2);
      waiting.set(
        keyOf(side, side + 1),
        inner.map((_, k) => nodes[starts[side] + (k + 1) * steps[side]]),
      );
    }
    return nodes;
  });
  return { count, ofBlock };
}

export function latticeOf(blocks: readonly Block[], division: Division, degree: number): Lattice {
  const basis = basisOf(degree);
  const places = division.map((cuts) => placesOf(cuts, basis));
  const { count, ofBlock } = numberNodes(blocks, places);
  const ofCell = new Int32Array(cellCountOf(blocks, countsOf(division)) * (degree + 1) ** 2);
  let filled = 0;
  blocks.forEach(({ lines }, block) => {
    const [nodes, columns, rows] = [ofBlock[block], places[lines[0]].length, places[lines[1]].length];
    for (let row = 0; row < rows - 1; row += degree) {
      for (let column = 0; column < columns - 1; column += degree) {
        for (let j = row; j <= row + degree; j++)
          for (let i = column; i <= column + degree; i++) ofCell[filled++] = nodes[j * columns + i];
      }
    }
  });
  return { blocks, division, basis, count, places, ofBlock, ofCell };
}
