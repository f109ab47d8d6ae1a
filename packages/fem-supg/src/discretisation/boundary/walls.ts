// Distances from walls. The model needs none: they serve a first guess, the wall's own ω, and y+.
import { distance, dot } from '@vcycle/core';
import { pointOf, type Triangulation } from '@vcycle/mesh/triangles';
import type { Side } from './sides';
import { slotsOfMiddles } from '../grids/interpolation';

/** The height of the cell on each side. */
export function wallCellHeights(mesh: Triangulation, sides: readonly Side[]): number[] {
  const slots = slotsOfMiddles(mesh);
  return sides.map((side) => {
    const slot = slots[side.nodes[1]];
    const apex = pointOf(mesh.points, mesh.cells[slot - (slot % 6) + ((slot + 2) % 3)]);
    return (
      dot(
        side.at(0).map((value, axis) => value - apex[axis]),
        side.normalAt(0),
      ) / side.length
    );
  });
}

/** The point of a side that is nearest to another. */
export function footOn({ points }: Triangulation, { nodes }: Side, x: number, y: number): [number, number] {
  const [fromX, fromY] = [points[2 * nodes[0]], points[2 * nodes[0] + 1]];
  const [alongX, alongY] = [points[2 * nodes[2]] - fromX, points[2 * nodes[2] + 1] - fromY];
  const share = Math.max(
    0,
    Math.min(1, ((x - fromX) * alongX + (y - fromY) * alongY) / (alongX ** 2 + alongY ** 2)),
  );
  return [fromX + share * alongX, fromY + share * alongY];
}

/** Of one node from the nearest of `walls`. */
export function distanceFrom(mesh: Triangulation, walls: readonly Side[], node: number): number {
  const point = pointOf(mesh.points, node);
  return walls.reduce(
    (least, wall) => Math.min(least, distance(point, footOn(mesh, wall, point[0], point[1]))),
    Infinity,
  );
}

/** For each corner, its nearest of `walls` by index, or −1, and how far that is. Each offers its own to its neighbours. */
export function nearestWalls(
  mesh: Triangulation,
  walls: readonly Side[],
): { nearest: Int32Array; distances: Float64Array } {
  const { points, cells } = mesh;
  const nearest = new Int32Array(points.length / 2).fill(-1);
  const distances = new Float64Array(nearest.length).fill(Infinity);
  function offer(node: number, wall: number): boolean {
    if (wall < 0 || wall === nearest[node]) return false;
    const [x, y] = footOn(mesh, walls[wall], points[2 * node], points[2 * node + 1]);
    const distance = Math.sqrt((x - points[2 * node]) ** 2 + (y - points[2 * node + 1]) ** 2);
    if (!(distance < 0.999 * distances[node])) return false;
    nearest[node] = wall;
    distances[node] = distance;
    return true;
  }
  walls.forEach(({ nodes }, wall) => {
    for (const node of [nodes[0], nodes[2]]) [nearest[node], distances[node]] = [wall, 0];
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
