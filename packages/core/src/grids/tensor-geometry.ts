import { pointOn } from '../case/box';
import type { BoxPiece } from '../case/problem';
import type { BoundaryPoint, Mesh } from '../method/solution';
import { GAUSS_RULE } from '../quadrature';
import type { TensorGrid } from './coarsening';

/** Gauss points on each cell edge, or part of one, that the pieces cover. */
export function tensorBoundary(grid: TensorGrid, pieces: readonly BoxPiece[]): BoundaryPoint[] {
  return pieces.flatMap((piece) => {
    const inner = (piece.axis === 0 ? grid.x : grid.y)
      .slice(1, -1)
      .filter((at) => at > piece.from && at < piece.to);
    const ends = [piece.from, ...inner, piece.to];
    return ends.slice(1).flatMap((end, k) =>
      GAUSS_RULE.map(({ at, weight }) => ({
        at: pointOn(piece, ends[k] + at * (end - ends[k])),
        normal: piece.normal,
        weight: weight * (end - ends[k]),
      })),
    );
  });
}

export function tensorMesh({ x, y }: TensorGrid): Mesh {
  const [columns, rows] = [x.length, y.length];
  const points = new Float64Array(2 * columns * rows);
  const cells = new Int32Array(4 * (columns - 1) * (rows - 1));
  for (let j = 0, node = 0, corner = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, node++) {
      points[2 * node] = x[i];
      points[2 * node + 1] = y[j];
      if (i === columns - 1 || j === rows - 1) continue;
      cells[corner++] = node;
      cells[corner++] = node + 1;
      cells[corner++] = node + 1 + columns;
      cells[corner++] = node + columns;
    }
  }
  const outline: number[] = [];
  let node = 0;
  for (const [step, count] of [
    [1, columns],
    [columns, rows],
    [-1, columns],
    [-columns, rows],
  ]) {
    for (let edge = 1; edge < count; edge++) outline.push(node, (node += step));
  }
  return { points, cells, pointsPerCell: 4, outline: Int32Array.from(outline) };
}
