// The linear simplices between a space's points, and their graph.
import { get, getInteger, getSingle, set, setInteger, setSingle, wordAt } from '@vcycle/core/kernels/simd';

function squaredDistance(coordinates: usize, dimensions: i32, a: i32, b: i32): f64 {
  let sum = 0.0;
  for (let axis = 0; axis < dimensions; axis++) {
    const step = get(coordinates, dimensions * a + axis) - get(coordinates, dimensions * b + axis);
    sum += step * step;
  }
  return sum;
}

/**
 * Writes the points and the weights of the `count` simplices of each cell, which has `size` points. `cuts` has their
 * nodes: one list, or one for each of the `diagonalCount` pairs of nodes in `diagonals`, of which a cell takes the shortest.
 */
export function cutIntoSimplices(
  begin: i32,
  end: i32,
  coordinates: usize,
  dimensions: i32,
  cellPoints: usize,
  size: i32,
  diagonals: usize,
  diagonalCount: i32,
  cuts: usize,
  cutWeights: usize,
  count: i32,
  points: usize,
  weights: usize,
): void {
  const length = count * (dimensions + 1);
  for (let cell = begin; cell < end; cell++) {
    const own = wordAt(cellPoints, cell * size);
    let cut = cuts;
    let least = Infinity;
    for (let k = 0; k < diagonalCount; k++) {
      const from = getInteger(own, getInteger(diagonals, 2 * k));
      const to = getInteger(own, getInteger(diagonals, 2 * k + 1));
      const square = squaredDistance(coordinates, dimensions, from, to);
      if (square >= least) continue;
      least = square;
      cut = wordAt(cuts, k * length);
    }
    for (let k = 0; k < length; k++)
      setInteger(points, cell * length + k, getInteger(own, getInteger(cut, k)));
    for (let k = 0; k < count; k++) setSingle(weights, cell * count + k, getSingle(cutWeights, k));
  }
}

/**
 * Finds the nodes that share a cell with each node. A cell has `size` places in `points` and `nodes`.
 * `starts` and `items` group the places in `nodes` by node. Unless
 * it `fills` the rows, it puts the length of each at the next one's start. The range is of `parts` equal parts of the
 * nodes, and each has a word for every node in `marks`, which is 0 before the rows are counted.
 */
export function findNeighbours(
  begin: i32,
  end: i32,
  parts: i32,
  nodeCount: i32,
  coordinates: usize,
  dimensions: i32,
  size: i32,
  points: usize,
  nodes: usize,
  starts: usize,
  items: usize,
  marks: usize,
  fills: i32,
  rowStarts: usize,
  columns: usize,
  links: usize,
): void {
  const seen = wordAt(marks, begin * nodeCount);
  const length = (nodeCount + parts - 1) / parts;
  for (let row = begin * length, last = min(nodeCount, end * length); row < last; row++) {
    const mark = fills ? -1 - row : 1 + row;
    let filled = fills ? getInteger(rowStarts, row) : 0;
    for (let k = getInteger(starts, row), stop = getInteger(starts, row + 1); k < stop; k++) {
      const own = getInteger(items, k);
      const first = size == 4 ? own & ~3 : size == 3 ? own - (own % 3) : own - (own % size);
      for (let at = first; at < first + size; at++) {
        const column = getInteger(nodes, at);
        const isNew = i32(getInteger(seen, column) != mark);
        setInteger(seen, column, mark);
        if (fills & isNew) {
          const square = squaredDistance(
            coordinates,
            dimensions,
            getInteger(points, own),
            getInteger(points, at),
          );
          setInteger(columns, filled, column);
          set(links, filled, column == row ? 0 : -1 / square);
        }
        filled += isNew;
      }
    }
    if (!fills) setInteger(rowStarts, row + 1, filled);
  }
}
