// Finds the cells whose bounding boxes hold a point. A node of the tree is halved when it is first searched.
import type { Cells } from '../space/space';

/** A curved cell may bulge past its nodes, and the true boundary past the cell, by this fraction of its size. */
const BULGE = 0.05;
const LEAF = 8;

interface Node {
  readonly cells: Int32Array;
  /** For each axis in turn, the least and the greatest coordinate. */
  readonly box: Float64Array;
  halves?: readonly Node[];
}

function boxesOf({ blocks, coordinates, dimensions }: Cells): Float64Array {
  const boxes = new Float64Array(2 * dimensions * blocks.reduce((sum, { count }) => sum + count, 0));
  let at = 0;
  for (const { element, points } of blocks) {
    for (let start = 0; start < points.length; start += element.nodes.length) {
      for (let axis = 0; axis < dimensions; axis++) {
        let [low, high] = [Infinity, -Infinity];
        for (let k = start; k < start + element.nodes.length; k++) {
          low = Math.min(low, coordinates[dimensions * points[k] + axis]);
          high = Math.max(high, coordinates[dimensions * points[k] + axis]);
        }
        boxes[at++] = low - BULGE * (high - low);
        boxes[at++] = high + BULGE * (high - low);
      }
    }
  }
  return boxes;
}

export function cellSearch(cells: Cells): (point: ArrayLike<number>) => number[] {
  const [boxes, size] = [boxesOf(cells), 2 * cells.dimensions];

  function nodeOf(members: Int32Array): Node {
    const box = new Float64Array(size).map((_, k) => (k % 2 ? -Infinity : Infinity));
    for (const cell of members) {
      for (let k = 0; k < size; k += 2) {
        box[k] = Math.min(box[k], boxes[size * cell + k]);
        box[k + 1] = Math.max(box[k + 1], boxes[size * cell + k + 1]);
      }
    }
    return { cells: members, box };
  }

  function halve({ cells: members, box }: Node): Node[] {
    let widest = 0;
    for (let k = 2; k < size; k += 2) if (box[k + 1] - box[k] > box[widest + 1] - box[widest]) widest = k;
    const middle = (cell: number) => boxes[size * cell + widest] + boxes[size * cell + widest + 1];
    members.sort((a, b) => middle(a) - middle(b));
    return [members.subarray(0, members.length >> 1), members.subarray(members.length >> 1)].map(nodeOf);
  }

  function holds(box: Float64Array, start: number, point: ArrayLike<number>): boolean {
    for (let axis = 0; 2 * axis < size; axis++)
      if (!(point[axis] >= box[start + 2 * axis] && point[axis] <= box[start + 2 * axis + 1])) return false;
    return true;
  }

  const root = nodeOf(new Int32Array(boxes.length / size).map((_, cell) => cell));
  return (point) => {
    const found: number[] = [];
    for (const open = [root]; open.length > 0;) {
      const node = open.pop() as Node;
      if (!holds(node.box, 0, point)) continue;
      if (node.cells.length > LEAF) open.push(...(node.halves ??= halve(node)));
      else for (const cell of node.cells) if (holds(boxes, size * cell, point)) found.push(cell);
    }
    return found;
  };
}
