// Which unknowns the boundary and the solids leave free.
import { inner, memoised, oncePerObject } from '@vcycle/core';
import {
  type Block,
  type Constraints,
  type FaceBlock,
  geometryAt,
  quadratureOn,
  range,
  samplerAtNodes,
  type Space,
  tested,
  touchesOf,
} from '@vcycle/fem';
import type { Unknowns } from '../formulation/unknowns';
import type { Partition } from './partition';
import { givenValueOf, givesVelocity, slips, type Touch } from './patches';

/** Faces whose normals differ by more than 31° meet at an edge. Others stand for one smooth surface. */
const SMOOTH_COSINE = Math.cos(Math.asin(0.52));
/** Of the angle by which a normal must stand out from 0 to 3 others. Two planes of symmetry may bound a wedge of 1°. */
const LEAST_SINES = [0, 0.01, 0.3, 1];

const unit = (vector: readonly number[]) => vector.map((part) => part / Math.hypot(...vector));

/** For each node of a face: its normal there, and ∫ φ. The latter is 0 at some nodes, so it has a floor. */
const faceNormals = oncePerObject((block: FaceBlock, space: Space) =>
  memoised((index: number) => {
    const { element } = block;
    const { weights } = geometryAt(space, block, index, quadratureOn(element));
    const integrals = tested(quadratureOn(element), weights, 1);
    const { normals } = geometryAt(space, block, index, samplerAtNodes(element));
    const least = 0.05 * Math.max(...integrals);
    return Array.from(integrals, (integral, node) => ({
      normal: [...normals.subarray(space.dimensions * node, space.dimensions * (node + 1))],
      weight: Math.max(integral, least),
    }));
  }),
);

export const normalAt = (space: Space, { block, index, corner }: Touch) =>
  faceNormals(block, space)(index)[corner];

/** The normal of each smooth surface at a node: the mean by ∫ φ, across which no mass leaks (Engelman, Sani and Gresho 1982). */
export function surfaceNormals(space: Space, touches: readonly Touch[]): number[][] {
  const sums: number[][] = [];
  for (const { normal, weight } of touches.map((touch) => normalAt(space, touch))) {
    if (!normal.every(Number.isFinite)) continue;
    const same = sums.find((sum) => inner(normal, unit(sum)) > SMOOTH_COSINE);
    if (same) normal.forEach((part, axis) => (same[axis] += weight * part));
    else sums.push(normal.map((part) => weight * part));
  }
  return sums.map(unit);
}

/** By Gram-Schmidt. A vector that nearly lies in the span of the others is dropped. */
export function orthonormal(vectors: readonly (readonly number[])[]): number[][] {
  const basis: number[][] = [];
  for (const vector of vectors) {
    const rest = basis.reduce(
      (left, other) => left.map((part, axis) => part - inner(left, other) * other[axis]),
      vector,
    );
    if (Math.hypot(...rest) > LEAST_SINES[basis.length]) basis.push(unit(rest));
  }
  return basis;
}

/** In a solid only the temperature is free, and at a hanging node nothing is. */
export function constraintsOf({ space, patches, fluid, solid }: Partition, unknowns: Unknowns): Constraints {
  const { dimensions, nodeOfPoint } = space;
  const { all, components, transported } = unknowns;
  const fields = all.length;
  const free = new Uint8Array(fields * space.nodeCount).fill(1);
  function mark(parts: readonly { blocks: readonly Block[] }[], which: readonly number[], value = 0): void {
    for (const { points } of parts.flatMap(({ blocks }) => blocks))
      for (const field of which)
        for (let at = 0; at < points.length; at++) free[fields * nodeOfPoint[points[at]] + field] = value;
  }
  if (solid) {
    const ofFluid = all.flatMap(({ name, index }) => (name === 'T' ? [] : index));
    mark([solid], ofFluid);
    mark([fluid], ofFluid.slice(components), 1);
  }
  mark(patches.filter(givesVelocity), range(components));
  mark(
    patches.filter(({ kind }) => kind === 'axis'),
    range(components).slice(2),
  );
  for (const { name, index } of transported)
    mark(
      patches.filter((patch) => givenValueOf(patch, name)),
      [index],
    );
  for (const node of space.hanging?.keys() ?? []) free.fill(0, fields * node, fields * (node + 1));
  const directions = [...touchesOf(space, patches.filter(slips))].flatMap(([node, touches]) => {
    if (!free[fields * node]) return [];
    const normals = orthonormal(surfaceNormals(space, touches));
    const axes = normals.map((normal, k) =>
      normals.length === dimensions ? k : normal.findIndex((part) => Math.abs(part) > 1 - 1e-15),
    );
    if (axes.includes(-1)) return normals.map((direction) => ({ node, direction }));
    for (const axis of axes) free[fields * node + axis] = 0;
    return [];
  });
  return { free, directions };
}
