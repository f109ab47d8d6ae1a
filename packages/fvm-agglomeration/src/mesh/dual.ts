// The median dual: each node's volume reaches to the middles of its edges and the centres of its cells.
import { type Aggregation, joinGroups } from '@vcycle/core';
import type { Graph } from '../levels/graph';
import { type CellMesh, forEachSide } from './cell-mesh';

export interface Dual {
  readonly graph: Graph;
  /** For each entry: the normal of the face, out of the row's volume, and as long as the face. */
  readonly normals: Float64Array;
  /**
   * Adds up values that are given for each side of each cell, `width` for each, into the entries of the side's edge.
   * Towards the side's start they count `backward` times.
   */
  onEntries(values: Float64Array, width: number, backward: number): Float64Array;
}

export function summed(join: Aggregation, values: Float64Array, width = 1): Float64Array {
  const sums = new Float64Array(width * join.pattern.columns.length);
  join.sum(values, sums, width);
  return sums;
}

export function medianDual(mesh: CellMesh): Dual {
  const { points, cellStarts, corners } = mesh;
  const count = points.length / 2;
  const centres = new Float64Array(2 * (cellStarts.length - 1));
  const rowStarts = new Int32Array(count + 2);
  forEachSide(mesh, (from, _, cell) => {
    rowStarts[from + 2] += 2;
    for (let axis = 0; axis < 2; axis++)
      centres[2 * cell + axis] += points[2 * from + axis] / (cellStarts[cell + 1] - cellStarts[cell]);
  });
  for (let node = 2; node < rowStarts.length; node++) rowStarts[node] += rowStarts[node - 1];

  // Each side makes two entries. Those of the same edge are then merged.
  const [columns, places] = [0, 1].map(() => new Int32Array(2 * corners.length));
  const segments = new Float64Array(2 * corners.length);
  const volumes = new Float64Array(count);
  forEachSide(mesh, (from, to, cell, side) => {
    columns[(places[2 * side] = rowStarts[from + 1]++)] = to;
    columns[(places[2 * side + 1] = rowStarts[to + 1]++)] = from;
    const nx = centres[2 * cell + 1] - (points[2 * from + 1] + points[2 * to + 1]) / 2;
    const ny = (points[2 * from] + points[2 * to]) / 2 - centres[2 * cell];
    segments[2 * side] = nx;
    segments[2 * side + 1] = ny;
    const area =
      (nx * (points[2 * to] - points[2 * from]) + ny * (points[2 * to + 1] - points[2 * from + 1])) / 4;
    volumes[from] += area;
    volumes[to] += area;
  });
  const merged = joinGroups(
    { rowStarts: rowStarts.subarray(0, count + 1), columns },
    new Int32Array(count).map((_, node) => node),
  );

  function onEntries(values: Float64Array, width: number, backward: number): Float64Array {
    const spread = new Float64Array(width * columns.length);
    for (let side = 0; side < corners.length; side++) {
      for (let k = 0; k < width; k++) {
        spread[width * places[2 * side] + k] = values[width * side + k];
        spread[width * places[2 * side + 1] + k] = backward * values[width * side + k];
      }
    }
    return summed(merged, spread, width);
  }
  const normals = onEntries(segments, 2, -1);
  const { pattern } = merged;
  const strengths = new Float64Array(pattern.columns.length);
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
