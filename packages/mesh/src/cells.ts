// From a draft's cells to counter-clockwise ones, each checked alone.
import type { PlaneDraft } from './draft';

export interface OrientedCells {
  readonly cellStarts: Int32Array;
  readonly corners: Int32Array;
  readonly ends: Int32Array;
  readonly curved?: { middles: Int32Array; centres: Int32Array };
  /** Where each cell stands in the file. */
  readonly offsets: Float64Array;
  /** The number of each cell of the draft. */
  readonly numbers: Int32Array;
}

export const REMESH = 'Mesh the geometry again, or repair that cell in your mesher.';
/** A cell thinner than this fraction of its length has no area to speak of. */
const FLATTEST = 1e-14;

/** Twice the signed area of the triangle of three nodes. */
function turn(points: Float64Array, a: number, b: number, c: number): number {
  const x = points[2 * a];
  const y = points[2 * a + 1];
  return (points[2 * b] - x) * (points[2 * c + 1] - y) - (points[2 * b + 1] - y) * (points[2 * c] - x);
}

/** Gives the first cell with the same corners, since Gmsh lists a cell once for each of its groups. */
function repeatFinder(nodeCount: number, cells: Pick<OrientedCells, 'cellStarts' | 'corners'>) {
  // Cells are chained by their lowest corner.
  const latest = new Int32Array(nodeCount).fill(-1);
  const earlier = new Int32Array(cells.cellStarts.length);
  const { cellStarts, corners } = cells;
  return (cell: number, count: number): number => {
    const first = cellStarts[cell];
    let lowest = corners[first];
    for (let k = 1; k < count; k++) lowest = Math.min(lowest, corners[first + k]);
    // A sound mesh has few cells at a node. Looking no further keeps a broken one from taking for ever.
    for (
      let other = latest[lowest], looked = 0;
      other >= 0 && looked < 64;
      other = earlier[other], looked++
    ) {
      let shared = 0;
      for (let k = first; k < first + count; k++) {
        for (let n = cellStarts[other]; n < cellStarts[other + 1]; n++)
          if (corners[k] === corners[n]) shared++;
      }
      if (shared === count && cellStarts[other + 1] - cellStarts[other] === count) return other;
    }
    earlier[cell] = latest[lowest];
    latest[lowest] = cell;
    return cell;
  };
}

const trimmed = (list: Int32Array, length: number) => (length < list.length ? list.slice(0, length) : list);

export function orientedCells(draft: PlaneDraft): OrientedCells {
  const [points, nodes, sizes, places] = [
    draft.points,
    draft.cellNodes,
    draft.cellSizes,
    draft.cellOffsets,
  ].map(({ values }) => values);
  const cellStarts = new Int32Array(sizes.length + 1);
  const [corners, ends] = [0, 1].map(() => new Int32Array(Math.min(nodes.length, 4 * sizes.length)));
  const curved = sizes.some((size) => size > 4)
    ? { middles: new Int32Array(corners.length), centres: new Int32Array(sizes.length) }
    : undefined;
  const offsets = new Float64Array(sizes.length);
  const numbers = new Int32Array(sizes.length);
  const firstAlike = repeatFinder(draft.nodeCount, { cellStarts, corners });
  let [cell, reflex] = [0, 0];

  for (let listed = 0, from = 0; listed < sizes.length; from += sizes[listed++]) {
    const size = sizes[listed];
    const sides = size % 3 === 0 && size < 9 ? 3 : 4;
    const a = nodes[from];
    const twiceArea =
      turn(points, a, nodes[from + 1], nodes[from + 2]) +
      (sides === 4 ? turn(points, a, nodes[from + 2], nodes[from + 3]) : 0);
    const first = cellStarts[cell];
    let count = 0;
    let squaredLength = 0;
    for (let k = 0; k < sides; k++) {
      const side = twiceArea > 0 ? k : sides - 1 - k;
      const start = nodes[from + (twiceArea > 0 ? side : (side + 1) % sides)];
      const end = nodes[from + (twiceArea > 0 ? (side + 1) % sides : side)];
      // A quadrilateral with a side of no length is a triangle.
      if (start === end) continue;
      corners[first + count] = start;
      ends[first + count] = end;
      if (curved) curved.middles[first + count] = size > 4 ? nodes[from + sides + side] : -1;
      squaredLength +=
        (points[2 * end] - points[2 * start]) ** 2 + (points[2 * end + 1] - points[2 * start + 1]) ** 2;
      count++;
    }

    let backward = 0;
    for (let k = 0; k < count && count === 4; k++)
      if (turn(points, corners[first + k], ends[first + k], ends[first + ((k + 1) & 3)]) < 0) backward++;
    if (backward > 1)
      throw draft.fault(
        places[listed],
        'this quadrilateral folds over itself: two of its sides cross',
        'List its corners in order around it.',
      );
    if (!(Math.abs(twiceArea) > FLATTEST * squaredLength))
      throw draft.fault(
        places[listed],
        'this cell has no area: its corners lie on one line, or repeat',
        REMESH,
      );
    numbers[listed] = firstAlike(cell, count);
    if (numbers[listed] < cell) continue;
    reflex += backward;
    if (curved) curved.centres[cell] = size === 9 && count === 4 ? nodes[from + 8] : -1;
    offsets[cell] = places[listed];
    cellStarts[++cell] = first + count;
  }

  if (reflex > 0) draft.notes.push(`Quadrilaterals that are not convex: ${reflex}.`);
  const edges = cellStarts[cell];
  return {
    cellStarts: trimmed(cellStarts, cell + 1),
    corners: trimmed(corners, edges),
    ends: trimmed(ends, edges),
    curved: curved && { middles: trimmed(curved.middles, edges), centres: trimmed(curved.centres, cell) },
    offsets: offsets.subarray(0, cell),
    numbers,
  };
}
