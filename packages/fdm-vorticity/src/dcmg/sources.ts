// The right-hand side of the equations in kernels/upwind.ts: the walls' speeds and the curl of the force.
import {
  alongColumns,
  alongRows,
  type Axis,
  derivativeStencils,
  integrate,
  type Operator,
} from '@vcycle/core';
import type { SingularCorner } from '../box/corners';
import type { BodyForce, BoxFlow, Side } from '../box/flow';
import { nodalForce } from '../box/pressure';
import { controlLength, type FlowLevel, OMEGA, PSI } from './level';

/** On each side, ∂ψ/∂n into the box is this times the wall's speed. */
const INWARD_SLOPE = [-1, 1, 1, -1];

/** Calls `visit` for each node of a side but its ends, with the axis along it and the distance to the next node in. */
export function eachWallNode(
  { grid, layout }: FlowLevel,
  side: number,
  visit: (index: number, along: Axis, node: number, depth: number) => void,
): void {
  const [along, across] = side < 2 ? [grid.y, grid.x] : [grid.x, grid.y];
  const wall = (side % 2) * (across.length - 1);
  const depth = 2 * controlLength(across, wall);
  for (let node = 1; node < along.length - 1; node++) {
    visit(side < 2 ? layout.index(wall, node) : layout.index(node, wall), along, node, depth);
  }
}

/**
 * The wall's speed times the node's share of the wall. Sampling a rough speed would move each jump to a
 * node, and so add an error that leaps about from grid to grid; it is weighted with the node's hat instead.
 */
function wallDrive({ speed, smooth }: Side, axis: Axis, node: number): number {
  if (smooth) return speed(axis[node]) * controlLength(axis, node);
  return [axis[node - 1], axis[node + 1]].reduce((sum, end) => {
    const span = axis[node] - end;
    return sum + Math.abs(span) * integrate((hat) => hat * speed(end + hat * span), 0, 1, 1e-10, 4);
  }, 0);
}

function addSmoothForce({ grid, layout }: FlowLevel, force: BodyForce, rhs: Float64Array): void {
  const { x, y } = grid;
  const [alongX, alongY] = nodalForce(grid, force);
  const turning = alongRows(alongY, x.length, derivativeStencils(x, 5, 1));
  const opposing = alongColumns(alongX, x.length, derivativeStencils(y, 5, 1));
  for (let j = 1; j < y.length - 1; j++) {
    for (let i = 1; i < x.length - 1; i++) {
      const curl = turning[j * x.length + i] - opposing[j * x.length + i];
      rhs[layout.index(i, j, OMEGA)] += controlLength(x, i) * controlLength(y, j) * curl;
    }
  }
}

/** A cell is quartered, at most this many times, where the force is this far from bilinear. */
const DEEPEST_QUARTERING = 7;
const CROOKED = 2e-3;

/** The weak form ∫ (f_x ∂φ/∂y − f_y ∂φ/∂x) with each node's hat φ, which holds across jumps in f. */
function addRoughForce({ grid: { x, y }, layout }: FlowLevel, force: BodyForce, rhs: Float64Array): void {
  for (let j = 0; j < y.length - 1; j++) {
    for (let i = 0; i < x.length - 1; i++) {
      const [width, height] = [x[i + 1] - x[i], y[j + 1] - y[j]];
      const at = (s: number, t: number) => force.varying(x[i] + s * width, y[j] + t * height);
      const nodes = [0, 1, 2, 3].map((corner) => layout.index(i + (corner & 1), j + (corner >> 1), OMEGA));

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
          rhs[node] += fx * width * hatX * signY - fy * height * hatY * signX;
        });
      };
      addSquare(0.5, 0.5, 0.5, 0);
    }
  }
}

export function addSources(level: FlowLevel, { sides, force }: BoxFlow, rhs: Float64Array): void {
  sides.forEach((side, k) => {
    if (side.sticks)
      eachWallNode(
        level,
        k,
        (index, along, node) => (rhs[index] -= INWARD_SLOPE[k] * wallDrive(side, along, node)),
      );
  });
  if (force.largest > 0) (force.smooth ? addSmoothForce : addRoughForce)(level, force, rhs);
}

/** How far from a corner, in short sides, its correction reaches. */
const REACH = 0.25;
/** The nodes beyond the reach that a stencil may read. */
const STENCIL_MARGIN = 4;

/** The nodes of an axis within reach of one end, and a margin more, starting from that end. */
function nodesFrom(axis: Axis, direction: number): number[] {
  const nodes = direction > 0 ? [...axis.keys()] : [...axis.keys()].reverse();
  const beyond = nodes.findIndex((node) => Math.abs(axis[node] - axis[nodes[0]]) > REACH);
  return nodes.slice(0, beyond + STENCIL_MARGIN);
}

/**
 * Adds the scheme's truncation error for a corner's scraping flow, so that the scheme is exact for it.
 * Without this, ω and p are wrong in the first cells at any resolution, and the mean pressure is only of
 * first order. The correction fades out with distance, where it is of the scheme's order anyway.
 * `stokes` is the scheme without convection. `work` is three vectors, which are overwritten.
 */
export function addCornerCorrection(
  level: FlowLevel,
  stokes: Operator,
  { sides }: BoxFlow,
  corner: SingularCorner,
  rhs: Float64Array,
  work: readonly Float64Array[],
): void {
  const { grid, layout } = level;
  const [scraping, exact, defect] = work.map((vector) => vector.fill(0));
  const [columns, rows] = [nodesFrom(grid.x, corner.inX), nodesFrom(grid.y, corner.inY)];
  for (const j of rows) {
    for (const i of columns) {
      scraping[layout.index(i, j, PSI)] = corner.fields.streamfunction(grid.x[i], grid.y[j]);
      scraping[layout.index(i, j, OMEGA)] = corner.fields.vorticity(grid.x[i], grid.y[j]);
    }
  }
  for (const side of [corner.upright, corner.level]) {
    const slope = INWARD_SLOPE[side] * sides[side].speed(side < 2 ? corner.y : corner.x);
    eachWallNode(level, side, (index, along, node) => (exact[index] = -slope * controlLength(along, node)));
  }
  stokes.residual(scraping, exact, defect);
  for (const j of rows) {
    for (const i of columns) {
      const squared = ((grid.x[i] - corner.x) ** 2 + (grid.y[j] - corner.y) ** 2) / REACH ** 2;
      if (squared >= 1) continue;
      const fade = (1 - squared * squared) ** 4;
      rhs[layout.index(i, j, PSI)] -= fade * defect[layout.index(i, j, PSI)];
      rhs[layout.index(i, j, OMEGA)] -= fade * defect[layout.index(i, j, OMEGA)];
    }
  }
}
