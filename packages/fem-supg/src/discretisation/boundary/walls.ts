// Distances from walls. The model needs none: they serve a first guess, the wall's own ω, and y+.
import { dot } from '@vcycle/core';
import { pointOf, type Triangulation } from '@vcycle/mesh/triangles';
import type { BoundarySide } from './sides';

/** The height of the cell on a side. */
export function wallCellHeight(side: BoundarySide): number {
  const { mesh, face } = side;
  const apex = pointOf(mesh.points, mesh.cells[face - (face % 6) + ((face + 2) % 3)]);
  return (
    dot(
      side.at(0).map((value, axis) => value - apex[axis]),
      side.normalAt(0),
    ) / side.length
  );
}

/** The place t on a straight side that is nearest to a point. */
export function nearestOn({ mesh: { points }, points: ends }: BoundarySide, x: number, y: number): number {
  const alongX = points[2 * ends[2]] - points[2 * ends[0]];
  const alongY = points[2 * ends[2] + 1] - points[2 * ends[0] + 1];
  const projection = (x - points[2 * ends[0]]) * alongX + (y - points[2 * ends[0] + 1]) * alongY;
  return Math.max(0, Math.min(1, projection / (alongX ** 2 + alongY ** 2)));
}

export function distanceTo(side: BoundarySide, x: number, y: number): number {
  const { points } = side.mesh;
  const t = nearestOn(side, x, y);
  const start = 2 * side.points[0];
  const end = 2 * side.points[2];
  const gapX = x - points[start] - t * (points[end] - points[start]);
  const gapY = y - points[start + 1] - t * (points[end + 1] - points[start + 1]);
  return Math.sqrt(gapX * gapX + gapY * gapY);
}

/** Of one point from the nearest of `walls`. */
export const distanceFrom = ({ points }: Triangulation, walls: readonly BoundarySide[], point: number) =>
  walls.reduce(
    (least, wall) => Math.min(least, distanceTo(wall, points[2 * point], points[2 * point + 1])),
    Infinity,
  );

/** For each corner, its nearest of `walls` by index, or −1, and how far that is. Each offers its own to its neighbours. */
export function nearestWalls(
  mesh: Triangulation,
  walls: readonly BoundarySide[],
): { nearest: Int32Array; distances: Float64Array } {
  const { points, cells } = mesh;
  const nearest = new Int32Array(points.length / 2).fill(-1);
  const distances = new Float64Array(nearest.length).fill(Infinity);
  function offer(point: number, wall: number): boolean {
    if (wall < 0 || wall === nearest[point]) return false;
    const distance = distanceTo(walls[wall], points[2 * point], points[2 * point + 1]);
    if (!(distance < 0.999 * distances[point])) return false;
    nearest[point] = wall;
    distances[point] = distance;
    return true;
  }
  walls.forEach(({ points: ends }, wall) => {
    for (const point of [ends[0], ends[2]]) [nearest[point], distances[point]] = [wall, 0];
  });
  const count = cells.length / 6;
  for (let pass = 0, changed = true; changed; pass++) {
    changed = false;
    for (let n = 0; n < count; n++) {
      const first = 6 * (pass % 2 === 0 ? n : count - 1 - n);
      for (let k = 0; k < 6; k++)
        if (offer(cells[first + (k % 3)], nearest[cells[first + ((k + 1 + Number(k > 2)) % 3)]]))
          changed = true;
    }
  }
  return { nearest, distances };
}
