// Halves some edges, and as few others as keep the mesh conforming and its cells in shape.
import { type CellMesh, SHAPES } from '../cell-mesh';
import { type RefinementCells, type CellSplit, split } from './cells';
import { close, edgeTable, MOST_EDGES, PARTS } from './closure';
import { folds } from './folds';
import { type Halving, halvingsOf, pyramidFromInside } from './halving-patterns';
import type { SplitPattern } from './pattern';

/** The way whose longest new edge is the shortest, so that tetrahedra do not degenerate. */
function bestOf(
  ways: readonly Halving[],
  { starts, vertices, points }: RefinementCells,
  cell: number,
): Halving {
  let [best, least] = [ways[0], Infinity];
  for (const way of ways) {
    let longest = 0;
    for (const weights of way.diagonals) {
      let square = 0;
      for (let axis = 0; axis < 3; axis++) {
        let sum = 0;
        for (let k = 0; k < weights.length; k++)
          sum += weights[k] * points[3 * vertices[starts[cell] + k] + axis];
        square += sum * sum;
      }
      longest = Math.max(longest, square);
    }
    if (longest < least) [best, least] = [way, longest];
  }
  return best;
}

/** By shape, by which edges are marked, and by which comes first in each triangle that has two. */
const known = SHAPES.map(() => new Map<number, Halving[]>());

/** `edges` are pairs of vertices. Throws a RangeError if one is not an edge. */
export function halved(
  cells: RefinementCells,
  edges: ArrayLike<number>,
  periodic: CellMesh['periodic'],
): CellSplit {
  const table = edgeTable(cells, periodic);
  const { pairs, ofCells, lengths, classes } = table;
  const marked = new Uint8Array(pairs.count);
  for (let k = 0; k < edges.length; k += 2) {
    const edge = pairs.find(edges[k], edges[k + 1]);
    if (!(edge >= 0)) throw new RangeError(`No edge joins the vertices ${edges[k]} and ${edges[k + 1]}.`);
    marked[classes[edge]] = 1;
  }
  close(cells, table, marked);
  const longest = new Float64Array(pairs.count);
  classes.forEach((own, edge) => (longest[own] = Math.max(longest[own], lengths[edge])));
  /** Classes are bisected in one order everywhere, the longest first. */
  const compare = (a: number, b: number) => longest[a] - longest[b] || a - b;

  const own = new Int32Array(MOST_EDGES);
  const ranks = () =>
    Array.from(own, (a) => (a < 0 ? 0 : own.filter((b) => b >= 0 && compare(a, b) >= 0).length));
  /** Leaves the cell's marked classes in `own`, with −1 for the others. */
  function waysOf(cell: number): Halving[] | undefined {
    const shape = cells.shapes[cell];
    const { edges: sides, triangles } = PARTS[shape];
    let key = 0;
    for (let k = 0; k < MOST_EDGES; k++) {
      const each = classes[ofCells[MOST_EDGES * cell + k]];
      own[k] = k < sides.length && marked[each] ? each : -1;
      key = 2 * key + Number(own[k] >= 0);
    }
    if (key === 0) return undefined;
    for (const ring of triangles) {
      const whole = own[ring[0]] < 0 ? 0 : own[ring[1]] < 0 ? 1 : own[ring[2]] < 0 ? 2 : -1;
      const [a, b] = [own[ring[(whole + 1) % 3]], own[ring[(whole + 2) % 3]]];
      key = 2 * key + Number(whole >= 0 && a >= 0 && b >= 0 && compare(a, b) > 0);
    }
    let ways = known[shape].get(key);
    if (!ways) known[shape].set(key, (ways = halvingsOf(SHAPES[shape], ranks())));
    return ways;
  }

  function patternFor(shape: number, cell: number): SplitPattern | undefined {
    const ways = waysOf(cell);
    const way = ways && (ways.length > 1 ? bestOf(ways, cells, cell) : ways[0]);
    // The children of other shapes have exactly their parent's map. Those of a pyramid with a warped base do not.
    if (!way || SHAPES[shape] !== 'pyramid' || !folds(cells, cell, way)) return way;
    for (let depth = 0.75; ; depth /= 2) {
      const pattern = pyramidFromInside(ranks(), depth);
      if (depth < 0.01 || !folds(cells, cell, pattern)) return pattern;
    }
  }

  return split(cells, Array.from(cells.shapes, patternFor));
}
