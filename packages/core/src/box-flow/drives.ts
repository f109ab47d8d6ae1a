// What drives the flow, as a grid sees it.
import type { TensorGrid } from '../grids/coarsening';
import { type Axis, controlLength, derivativeStencils } from '../grids/stencils';
import { alongColumns, alongRows } from '../grids/tables';
import { integrate } from '../quadrature';
import type { BodyForce, Side } from './flow';

/** The two components of the varying force at each node. */
export function nodalForce({ x, y }: TensorGrid, force: BodyForce): Float64Array[] {
  const components = [0, 1].map(() => new Float64Array(x.length * y.length));
  for (let j = 0, node = 0; j < y.length; j++) {
    for (let i = 0; i < x.length; i++, node++)
      [components[0][node], components[1][node]] = force.varying(x[i], y[j]);
  }
  return components;
}

/**
 * The wall's speed times the node's share of the wall. Sampling a rough speed would move each jump to a
 * node, and so add an error that leaps about from grid to grid; it is weighted with the node's hat instead.
 */
export function wallDrive({ speed, smooth }: Side, axis: Axis, node: number): number {
  if (smooth) return speed(axis[node]) * controlLength(axis, node);
  return [axis[node - 1], axis[node + 1]].reduce((sum, end) => {
    const span = axis[node] - end;
    return sum + Math.abs(span) * integrate((hat) => hat * speed(end + hat * span), 0, 1, 1e-10, 4);
  }, 0);
}

function smoothCurl(grid: TensorGrid, force: BodyForce, curls: Float64Array): void {
  const { x, y } = grid;
  const [alongX, alongY] = nodalForce(grid, force);
  const turning = alongRows(alongY, x.length, derivativeStencils(x, 5, 1));
  const opposing = alongColumns(alongX, x.length, derivativeStencils(y, 5, 1));
  for (let j = 1; j < y.length - 1; j++) {
    for (let i = 1; i < x.length - 1; i++) {
      const curl = turning[j * x.length + i] - opposing[j * x.length + i];
      curls[j * x.length + i] = controlLength(x, i) * controlLength(y, j) * curl;
    }
  }
}

/** A cell is quartered, at most this many times, where the force is this far from bilinear. */
const DEEPEST_QUARTERING = 7;
const CROOKED = 2e-3;

/** The weak form ∫ (f_x ∂φ/∂y − f_y ∂φ/∂x) with each node's hat φ, which holds across jumps in f. */
function roughCurl({ x, y }: TensorGrid, force: BodyForce, curls: Float64Array): void {
  for (let j = 0; j < y.length - 1; j++) {
    for (let i = 0; i < x.length - 1; i++) {
      const [width, height] = [x[i + 1] - x[i], y[j + 1] - y[j]];
      const at = (s: number, t: number) => force.varying(x[i] + s * width, y[j] + t * height);
      const nodes = [0, 1, 2, 3].map((corner) => (j + (corner >> 1)) * x.length + i + (corner & 1));

      const addSquare = (s: number, t: number, half: number, depth: number): void => {
        const centre = at(s, t);
        const corners = [
          at(s - half, t - half),
          at(s + half, t - half),
          at(s - half, t + half),
          at(s + half, t + half),
        ];
        const means = [0, 1].map((k) => corners.reduce((sum, corner) => sum + corner[k], 0) / 4);
        if (
          depth < DEEPEST_QUARTERING &&
          Math.hypot(centre[0] - means[0], centre[1] - means[1]) > CROOKED * force.largest
        ) {
          for (const ds of [-half / 2, half / 2])
            for (const dt of [-half / 2, half / 2]) addSquare(s + ds, t + dt, half / 2, depth + 1);
          return;
        }
        const [fx, fy] = centre.map((value) => 4 * half * half * value);
        nodes.forEach((node, corner) => {
          const [hatX, signX] = corner & 1 ? [s, 1] : [1 - s, -1];
          const [hatY, signY] = corner >> 1 ? [t, 1] : [1 - t, -1];
          curls[node] += fx * width * hatX * signY - fy * height * hatY * signX;
        });
      };
      addSquare(0.5, 0.5, 0.5, 0);
    }
  }
}

/**
 * The curl of the body force times the area of each node's control volume, with node (i, j) at
 * j × columns + i. Only the inner nodes' values have a meaning.
 */
export function forceCurl(grid: TensorGrid, force: BodyForce): Float64Array {
  const curls = new Float64Array(grid.x.length * grid.y.length);
  if (force.largest > 0) (force.smooth ? smoothCurl : roughCurl)(grid, force, curls);
  return curls;
}
