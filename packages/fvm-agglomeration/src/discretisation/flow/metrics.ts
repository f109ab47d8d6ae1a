// The geometry that the flow's kernels read.
import type { Arena } from '@vcycle/core';
import type { Agglomerate } from '../levels/agglomerate';
import { distanceBetween, forEachEntry } from '../levels/graph';
import type { SourcedEdgeLayout } from '../levels/layout';
import type { HalfEdge } from './boundary-faces';

/** On a face that is nearly parallel to its edge, the cosine between its normal and the edge counts as this. */
const LEAST_COSINE = 1e-4;

/** For each entry, length² / (normal · edge): what a jump along the edge drives through the face. */
export function conductancesOf(arena: Arena, level: Agglomerate, normals: Float64Array): Float64Array {
  const { centres, pattern } = level;
  const conductances = arena.doubles(pattern.columns.length);
  forEachEntry(pattern, (node, other, entry) => {
    const [x, y] = [normals[2 * entry], normals[2 * entry + 1]];
    const along =
      x * (centres[2 * other] - centres[2 * node]) + y * (centres[2 * other + 1] - centres[2 * node + 1]);
    const squared = x * x + y * y;
    const least = LEAST_COSINE * Math.sqrt(squared) * distanceBetween(level, node, other);
    conductances[entry] = squared > 0 ? squared / Math.max(along, least) : 0;
  });
  return conductances;
}

/** Fills a record for each edge: see kernels/records.ts. */
export function fillFaces(
  faces: Float64Array,
  { centres }: Agglomerate,
  { ends, slots, sources }: SourcedEdgeLayout,
  normals: Float64Array,
  conductances: Float64Array,
): void {
  for (let edge = 0; edge < ends.length / 2; edge++) {
    const entry = sources[slots[2 * edge]];
    const length = Math.sqrt(normals[2 * entry] ** 2 + normals[2 * entry + 1] ** 2);
    faces[6 * edge + 2] = length;
    faces[6 * edge + 3] = conductances[entry];
    for (let axis = 0; axis < 2; axis++) {
      faces[6 * edge + axis] = length > 0 ? normals[2 * entry + axis] / length : axis;
      faces[6 * edge + 4 + axis] =
        centres[2 * ends[2 * edge + 1] + axis] - centres[2 * ends[2 * edge] + axis];
    }
  }
}

/**
 * Fills two weights for each entry, for Green and Gauss's gradient. In place of the volume, the sum is divided by
 * what it makes of x and y themselves, so it is exact for a linear function on any cells.
 */
export function fillGradientWeights(
  weights: Float64Array,
  { centres, join }: Agglomerate,
  { count, rowStarts, columns, sources }: SourcedEdgeLayout,
  normals: Float64Array,
  halves: readonly HalfEdge[],
): void {
  for (let k = 0; k < weights.length; k++) weights[k] = normals[2 * sources[k >> 1] + (k & 1)] / 2;
  for (const { node, other, normal, otherWeight } of halves) {
    const entry = columns.indexOf(join.groups[other], rowStarts[join.groups[node]]);
    for (let axis = 0; axis < 2; axis++) weights[2 * entry + axis] += otherWeight * normal[axis];
  }
  for (let node = 0; node < count; node++) {
    let [xx, xy, yx, yy] = [0, 0, 0, 0];
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
      const dx = centres[2 * columns[entry]] - centres[2 * node];
      const dy = centres[2 * columns[entry] + 1] - centres[2 * node + 1];
      xx += weights[2 * entry] * dx;
      xy += weights[2 * entry] * dy;
      yx += weights[2 * entry + 1] * dx;
      yy += weights[2 * entry + 1] * dy;
    }
    const determinant = xx * yy - xy * yx;
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
      const x = weights[2 * entry];
      const y = weights[2 * entry + 1];
      weights[2 * entry] = (yy * x - xy * y) / determinant;
      weights[2 * entry + 1] = (xx * y - yx * x) / determinant;
    }
  }
}

/** For each end of each edge: the node behind it or −1, and the edge's fraction of the way from there. */
export interface LineStencils {
  readonly behind: Int32Array;
  readonly fractions: Float64Array;
}

/** A cell counts as stretched from this aspect ratio, and a line as going on if it turns by less than this cosine. */
const STRETCHED = 3;
const STRAIGHT = 0.7;

/**
 * A long edge of a thin cell on a curved wall cuts through many layers, so a gradient would bring the change across
 * those to its middle. Such an edge takes its slopes along the mesh's line, as on a structured grid. Where the
 * line ends, turns sharply, or forks into the two sides of a trailing edge, the slope is the edge's own.
 */
export function fillLineStencils(
  { behind, fractions }: LineStencils,
  level: Agglomerate,
  { count, rowStarts, columns, links, sources }: SourcedEdgeLayout,
  halves: readonly HalfEdge[],
): void {
  const { centres, strengths, join } = level;
  const alongBoundary = new Set(
    halves.map(({ node, other }) => join.groups[node] * count + join.groups[other]),
  );
  behind.fill(-1);
  for (let node = 0; node < count; node++) {
    let strongest = 0;
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++)
      strongest = Math.max(strongest, strengths[sources[entry]]);
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
      if (STRETCHED ** 2 * strengths[sources[entry]] > strongest) continue;
      const ahead = columns[entry];
      const length = distanceBetween(level, node, ahead);
      let [straightest, from, fraction, sides] = [STRAIGHT, node, 1, 0];
      for (let other = rowStarts[node]; other < rowStarts[node + 1]; other++) {
        const last = columns[other];
        const before = distanceBetween(level, node, last);
        const along = (axis: number) =>
          (centres[2 * ahead + axis] - centres[2 * node + axis]) *
          (centres[2 * node + axis] - centres[2 * last + axis]);
        const cosine = (along(0) + along(1)) / (length * before);
        if (cosine > STRAIGHT && alongBoundary.has(node * count + last)) sides++;
        if (!(cosine > straightest)) continue;
        straightest = cosine;
        from = last;
        fraction = length / (length + before);
      }
      behind[links[entry]] = sides < 2 ? from : node;
      fractions[links[entry]] = sides < 2 ? fraction : 1;
    }
  }
}
