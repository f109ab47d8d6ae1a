// Contours on any mesh of triangles or quadrilaterals.
import { clamp, type Mesh } from '@vcycle/core';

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
  for (let node = 0, band = 0; node < count; node++) {
    const value = values[node];
    while (band < levels.length && value >= levels[band]) band++;
    while (band > 0 && value < levels[band - 1]) band--;
    bands[node] = band;
  }

  // A vertex of a line is a place on the edge between two nodes, or a node on the boundary.
  const vertex = (a: number, b: number) => Math.min(a, b) * count + Math.max(a, b);
  const successors = levels.map(() => new Map<number, number>());
  for (let first = 0; first < cells.length; first += corners) {
    const band = bands[cells[first]];
    if (
      bands[cells[first + 1]] === band &&
      bands[cells[first + 2]] === band &&
      bands[cells[first + corners - 1]] === band
    )
      continue;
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
      const b = key % count;
      const a = (key - b) / count;
      const fraction = a === b ? 0 : (levels[level] - values[a]) / (values[b] - values[a]);
      return [
        (1 - fraction) * points[2 * a] + fraction * points[2 * b],
        (1 - fraction) * points[2 * a + 1] + fraction * points[2 * b + 1],
      ];
    };
    const reached = new Set(next.values());
    const lines: Polyline[] = [];
    // Open lines must be followed from their beginnings.
    for (const start of [...[...next.keys()].filter((key) => !reached.has(key)), ...next.keys()]) {
      if (!next.has(start)) continue;
      const line = [position(start)];
      for (let key = start, following = next.get(key); following !== undefined; following = next.get(key)) {
        next.delete(key);
        line.push(position((key = following)));
      }
      lines.push(line);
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
      const fraction = clamp((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0, 1);
      const squared = (x - fraction * dx) ** 2 + (y - fraction * dy) ** 2;
      if (squared <= most) continue;
      farthest = k;
      most = squared;
    }
    if (farthest < 0) continue;
    kept.add(farthest);
    pending.push([first, farthest], [farthest, last]);
  }
  return line.filter((_, k) => kept.has(k));
}
