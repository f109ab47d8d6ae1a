// A mesh of quadrilaterals as blocks: one for each cell.
import { cellCount, type Geometry, type PlaneMesh, pointAlong } from '@vcycle/mesh';
import type { GridBlock } from './blocks';

/** The nine nodes of a cell, row by row, in x and in y. A missing centre is where the sides put it. */
function nodesOf(mesh: PlaneMesh, cell: number): number[][] {
  const first = mesh.cellStarts[cell];
  const centre = mesh.curved?.centres[cell] ?? -1;
  const corners = [0, 1, 2, 3].map((side) => pointAlong(mesh, first + side, 0));
  const middles = [0, 1, 2, 3].map((side) => pointAlong(mesh, first + side, 0.5));
  return [0, 1].map((axis) => {
    const [[a, b, c, d], [ab, bc, cd, da]] = [corners, middles].map((list) => list.map((at) => at[axis]));
    const middle =
      centre < 0 ? (ab + bc + cd + da) / 2 - (a + b + c + d) / 4 : mesh.points[2 * centre + axis];
    return [a, ab, b, da, middle, bc, d, cd, c];
  });
}

const parabola = (start: number, middle: number, end: number, t: number) =>
  start + t * (end - start) + 2 * t * (1 - t) * (2 * middle - start - end);

function biquadratic(n: readonly number[], s: number, t: number): number {
  return parabola(
    parabola(n[0], n[1], n[2], s),
    parabola(n[3], n[4], n[5], s),
    parabola(n[6], n[7], n[8], s),
    t,
  );
}

export function fileBlocks({ mesh, curves }: Extract<Geometry, { mesh: unknown }>): GridBlock[] {
  const curveOf = new Map(Array.from<(typeof curves)[number]>(curves).map((curve) => [curve.edge, curve]));
  return Array.from({ length: cellCount(mesh) }, (_, cell) => {
    const edges = [0, 1, 2, 3].map((side) => mesh.cellStarts[cell] + side);
    const [x, y] = nodesOf(mesh, cell);
    return {
      corners: edges.map((edge) => mesh.corners[edge]),
      lines: [0, 0],
      curves: edges.map((edge) => curveOf.get(edge)),
      at: (s, t) => [biquadratic(x, s, t), biquadratic(y, s, t)],
    };
  });
}
