// The median dual: each node's volume reaches to the middles of its edges and the centres of its cells.
import type { Aggregation, Arena, SparsePattern } from '@vcycle/core';
import type { VolumeGraph } from '../levels/graph';
import { type PolygonMesh, forEachSide } from './polygon-mesh';

export interface MedianDual {
  readonly graph: VolumeGraph;
  /** For each entry: the normal of the face, out of the row's volume, and as long as the face. */
  readonly normals: Float64Array;
  /**
   * Adds up values that are given for each side of each cell, `width` for each, into the entries of the side's edge.
   * Towards the side's start they count `backward` times.
   */
  onEntries(values: Float64Array, width: number, backward: number): Float64Array;
}

export function summed(arena: Arena, join: Aggregation, values: Float64Array, width = 1): Float64Array {
  const sums = arena.doubles(width * join.pattern.columns.length);
  join.sum(values, sums, width);
  return sums;
}

/** Sorts each row and merges its equal entries, in place. */
function withoutRepeats(rowStarts: Int32Array, columns: Int32Array): SparsePattern {
  let filled = 0;
  for (let node = 0, entry = 0; node < rowStarts.length - 1; rowStarts[++node] = filled) {
    const first = filled;
    for (; entry < rowStarts[node + 1]; entry++) {
      const column = columns[entry];
      let place = filled;
      while (place > first && columns[place - 1] > column) place--;
      if (place > first && columns[place - 1] === column) continue;
      for (let later = filled++; later > place; later--) columns[later] = columns[later - 1];
      columns[place] = column;
    }
  }
  return { rowStarts, columns: columns.subarray(0, filled) };
}

export function medianDual(arena: Arena, mesh: PolygonMesh): MedianDual {
  const { points, cellStarts, corners } = mesh;
  const count = points.length / 2;
  const centres = arena.doubles(2 * (cellStarts.length - 1));
  const rowStarts = arena.integers(count + 2);
  forEachSide(mesh, (from, _, cell) => {
    rowStarts[from + 2] += 2;
    for (let axis = 0; axis < 2; axis++)
      centres[2 * cell + axis] += points[2 * from + axis] / (cellStarts[cell + 1] - cellStarts[cell]);
  });
  for (let node = 2; node < rowStarts.length; node++) rowStarts[node] += rowStarts[node - 1];

  // Each side makes two entries. Those of the same edge are then merged.
  const columns = arena.integers(2 * corners.length);
  const segments = arena.doubles(2 * corners.length);
  const volumes = arena.doubles(count);
  forEachSide(mesh, (from, to, cell, side) => {
    columns[rowStarts[from + 1]++] = to;
    columns[rowStarts[to + 1]++] = from;
    const nx = centres[2 * cell + 1] - (points[2 * from + 1] + points[2 * to + 1]) / 2;
    const ny = (points[2 * from] + points[2 * to]) / 2 - centres[2 * cell];
    segments[2 * side] = nx;
    segments[2 * side + 1] = ny;
    const area =
      (nx * (points[2 * to] - points[2 * from]) + ny * (points[2 * to + 1] - points[2 * from + 1])) / 4;
    volumes[from] += area;
    volumes[to] += area;
  });
  const pattern = withoutRepeats(rowStarts.subarray(0, count + 1), columns);

  function onEntries(values: Float64Array, width: number, backward: number): Float64Array {
    const sums = arena.doubles(width * pattern.columns.length);
    forEachSide(mesh, (from, to, _, side) => {
      const forth = pattern.columns.indexOf(to, pattern.rowStarts[from]);
      const back = pattern.columns.indexOf(from, pattern.rowStarts[to]);
      for (let k = 0; k < width; k++) {
        sums[width * forth + k] += values[width * side + k];
        sums[width * back + k] += backward * values[width * side + k];
      }
    });
    return sums;
  }
  const normals = onEntries(segments, 2, -1);
  const strengths = arena.doubles(pattern.columns.length);
  for (let node = 0; node < count; node++) {
    for (let entry = pattern.rowStarts[node]; entry < pattern.rowStarts[node + 1]; entry++) {
      const other = pattern.columns[entry];
      const squared =
        (points[2 * other] - points[2 * node]) ** 2 + (points[2 * other + 1] - points[2 * node + 1]) ** 2;
      strengths[entry] = Math.sqrt((normals[2 * entry] ** 2 + normals[2 * entry + 1] ** 2) / squared);
    }
  }
  return { graph: { pattern, centres: points, volumes, strengths }, normals, onEntries };
}
