// Contours on any mesh of triangles or quadrilaterals.
import type { Mesh } from '@vcycle/core';

export type Polyline = [x: number, y: number][];

/**
 * For each of the increasing levels, the contour lines of the nodal values, with higher values on their left.
 * With `closed`, the boundary is followed too, which gives the rings around the region at or above the level.
 */
export function contours(
  mesh: Mesh,
  values: Float64Array,
  levels: readonly number[],
  closed: boolean,
): Polyline[][] {
  const { points, cells, pointsPerCell: corners, outline } = mesh;
  const count = values.length;
  // A node is above the levels before its band.
  const bands = new Uint8Array(count);
  for (let node = 0; node < count; node++) while (values[node] >= levels[bands[node]]) bands[node]++;

  // A vertex of a line is a place on the edge between two nodes, or a node on the boundary.
  const vertex = (a: number, b: number) => Math.min(a, b) * count + Math.max(a, b);
  const successors = levels.map(() => new Map<number, number>());
  for (let first = 0; first < cells.length; first += corners) {
    for (let k = 0; k < corners; k++) {
      const from = cells[first + k];
      const to = cells[first + ((k + 1) % corners)];
      for (let level = bands[to]; level < bands[from]; level++) {
        // The cell's rim leaves the high region here; the line runs to where the rim comes back.
        let back = k + 1;
        while (bands[cells[first + ((back + 1) % corners)]] <= level) back++;
        successors[level].set(
          vertex(from, to),
          vertex(cells[first + (back % corners)], cells[first + ((back + 1) % corners)]),
        );
      }
    }
  }
  for (let edge = 0; closed && edge < outline.length; edge += 2) {
    const [from, to] = [outline[edge], outline[edge + 1]];
    for (let level = 0; level < Math.max(bands[from], bands[to]); level++) {
      const [start, end] = [from, to].map((node) =>
        bands[node] > level ? vertex(node, node) : vertex(from, to),
      );
      successors[level].set(start, end);
    }
  }

  return successors.map((next, level) => {
    const position = (key: number): Polyline[number] => {
      const [a, b] = [Math.floor(key / count), key % count];
      const share = a === b ? 0 : (levels[level] - values[a]) / (values[b] - values[a]);
      const along = (axis: number) =>
        points[2 * a + axis] + share * (points[2 * b + axis] - points[2 * a + axis]);
      return [along(0), along(1)];
    };
    const reached = new Set(next.values());
    const lines: Polyline[] = [];
    // Open lines must be followed from their beginnings.
    for (const start of [...[...next.keys()].filter((key) => !reached.has(key)), ...next.keys()]) {
      const line = [position(start)];
      for (let key = start, following = next.get(key); following !== undefined; following = next.get(key)) {
        next.delete(key);
        line.push(position((key = following)));
      }
      if (line.length > 1) lines.push(line);
    }
    return lines;
  });
}

/** Douglas and Peucker's method: drops the points that lie within `tolerance` of what is left. */
export function simplify(line: Polyline, tolerance: number): Polyline {
  const kept = new Set([0, line.length - 1]);
  const pending = [[0, line.length - 1]];
  for (let span = pending.pop(); span; span = pending.pop()) {
    const [first, last] = span;
    const [x0, y0] = line[first];
    const [dx, dy] = [line[last][0] - x0, line[last][1] - y0];
    let [farthest, most] = [-1, tolerance ** 2];
    for (let k = first + 1; k < last; k++) {
      const x = line[k][0] - x0;
      const y = line[k][1] - y0;
      const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const squared = (x - share * dx) ** 2 + (y - share * dy) ** 2;
      if (squared > most) [farthest, most] = [k, squared];
    }
    if (farthest < 0) continue;
    kept.add(farthest);
    pending.push([first, farthest], [farthest, last]);
  }
  return line.filter((_, k) => kept.has(k));
}
