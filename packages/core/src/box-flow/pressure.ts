// The pressure from ψ and ω. The momentum equation gives the gradient of the total pressure H = p + Re |u|²/2:
//
//   ∇H = Re ω (v, −u) + (−∂ω/∂y, ∂ω/∂x) + f
//
// It is integrated from the centre of the box along grid lines, which keeps the scheme's order, needs no
// solve, and carries no error from a singular corner into the rest of the box.
import type { TensorGrid } from '../grids/coarsening';
import { type Axis, cellAt, cellIntegralStencils, derivativeStencils } from '../grids/stencils';
import { alongColumns, alongRows } from '../grids/tables';
import { integrate } from '../quadrature';
import { nodalForce } from './drives';
import type { BodyForce } from './flow';

/** Integrals along each edge of a grid: `x` has a column per cell, and `y` a row per cell. */
export interface EdgeIntegrals {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

function edgeIntegrals({ x, y }: TensorGrid, alongX: Float64Array, alongY: Float64Array): EdgeIntegrals {
  return {
    x: alongRows(alongX, x.length, cellIntegralStencils(x, 6)),
    y: alongColumns(alongY, x.length, cellIntegralStencils(y, 6)),
  };
}

/** The work of the varying force along each edge. */
export function forceWork(grid: TensorGrid, force: BodyForce): EdgeIntegrals {
  const { x, y } = grid;
  if (force.smooth) {
    const [alongX, alongY] = nodalForce(grid, force);
    return edgeIntegrals(grid, alongX, alongY);
  }
  const tolerance = 1e-7 * force.largest;
  const cells = x.length - 1;
  return {
    x: Float64Array.from({ length: cells * y.length }, (_, k) =>
      integrate(
        (at) => force.varying(0, at, y[Math.floor(k / cells)]),
        x[k % cells],
        x[(k % cells) + 1],
        tolerance,
      ),
    ),
    y: Float64Array.from({ length: x.length * (y.length - 1) }, (_, k) => {
      const j = Math.floor(k / x.length);
      return integrate((at) => force.varying(1, x[k % x.length], at), y[j], y[j + 1], tolerance);
    }),
  };
}

/** Along one grid line, sums[node] = the sum of the edges from the line's node `middle` to that node. */
function sumOutwards(
  edges: Float64Array,
  firstEdge: number,
  sums: Float64Array,
  firstNode: number,
  step: number,
  count: number,
  middle: number,
): void {
  for (let k = middle; k < count - 1; k++)
    sums[firstNode + (k + 1) * step] = sums[firstNode + k * step] + edges[firstEdge + k * step];
  for (let k = middle - 1; k >= 0; k--)
    sums[firstNode + k * step] = sums[firstNode + (k + 1) * step] - edges[firstEdge + k * step];
}

const toNearerEnd = (axis: Axis, node: number) => Math.min(axis[node], axis[axis.length - 1] - axis[node]);

/**
 * The function with these differences along the edges, and 0 near the centre. Each node has two paths, x
 * first or y first. They are blended in favour of the one that meets the nearest wall at a right angle,
 * since ω's derivative across a wall is its least accurate.
 */
function potential({ x, y }: TensorGrid, edges: EdgeIntegrals): Float64Array {
  const [columns, rows] = [x.length, y.length];
  const [middleColumn, middleRow] = [x, y].map((axis) => cellAt(axis, 0.500001 * axis[axis.length - 1]));
  const inRow = new Float64Array(columns * rows);
  const inColumn = new Float64Array(columns * rows);
  for (let j = 0; j < rows; j++)
    sumOutwards(edges.x, j * (columns - 1), inRow, j * columns, 1, columns, middleColumn);
  for (let i = 0; i < columns; i++) sumOutwards(edges.y, i, inColumn, i, columns, rows, middleRow);
  const result = new Float64Array(columns * rows);
  for (let j = 0, node = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, node++) {
      const xFirst = inRow[middleRow * columns + i] + inColumn[node];
      const yFirst = inColumn[j * columns + middleColumn] + inRow[node];
      const [fromSide, fromTopOrBottom] = [toNearerEnd(x, i) ** 2, toNearerEnd(y, j) ** 2];
      const weight = fromSide + fromTopOrBottom > 0 ? fromSide / (fromSide + fromTopOrBottom) : 0.5;
      result[node] = weight * xFirst + (1 - weight) * yFirst;
    }
  }
  return result;
}

export interface PressureInputs {
  readonly reynolds: number;
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly vorticity: Float64Array;
  /** ω without the corners' scraping flows, whose pressure is known and is left out of the result. */
  readonly regularVorticity: Float64Array;
  readonly uniformForce: readonly number[];
  readonly work: EdgeIntegrals | undefined;
}

/** The pressure at the nodes, up to a constant. */
export function recoverPressure(grid: TensorGrid, inputs: PressureInputs): Float64Array {
  const { x, y } = grid;
  const { reynolds, u, v, vorticity, regularVorticity, uniformForce, work } = inputs;
  const slopeX = alongColumns(regularVorticity, x.length, derivativeStencils(y, 5, 1));
  const slopeY = alongRows(regularVorticity, x.length, derivativeStencils(x, 5, 1));
  for (let k = 0; k < u.length; k++) {
    slopeX[k] = reynolds * vorticity[k] * v[k] - slopeX[k] + uniformForce[0];
    slopeY[k] = -reynolds * vorticity[k] * u[k] + slopeY[k] + uniformForce[1];
  }
  const edges = edgeIntegrals(grid, slopeX, slopeY);
  work?.x.forEach((value, k) => (edges.x[k] += value));
  work?.y.forEach((value, k) => (edges.y[k] += value));
  const pressure = potential(grid, edges);
  for (let k = 0; k < u.length; k++) pressure[k] -= 0.5 * reynolds * (u[k] ** 2 + v[k] ** 2);
  return pressure;
}
