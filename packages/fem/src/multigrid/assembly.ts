// The matrix of a pointwise function on the linear simplices between a space's points.
import type { Runtime } from '@vcycle/core';
import { groupByKey } from '../arrays';
import type { Constraints } from '../space/constraints';
import type { Space } from '../space/space';
import { ASSEMBLY_WORDS, type assemblyKernel, WORKSPACE_BYTES } from './assembly-kernel';
import type { BlockMatrix } from './block-matrix';
import type { Simplices } from './low-order';

/** For each part of the ordering, whole batches of the simplices that touch its rows, in the order of those rows. */
function batchesOf(
  { arena }: Runtime,
  { points, weights }: Simplices,
  rowOfPoint: Int32Array,
  bounds: Int32Array,
) {
  const [size, parts] = [points.length / weights.length, (bounds.length - 1) / 2];
  const ownerOfRow = new Uint8Array(bounds[2 * parts]);
  for (let k = 0; k < 2 * parts; k++) ownerOfRow.fill(k % parts, bounds[k], bounds[k + 1]);
  const [owners, firstRows] = [new Uint8Array(weights.length), new Int32Array(weights.length)];
  const counts = new Int32Array(parts);
  for (let simplex = 0, at = 0; simplex < weights.length; simplex++) {
    firstRows[simplex] = rowOfPoint[points[at]];
    for (let corner = 0; corner < size; corner++)
      owners[simplex] |= 1 << ownerOfRow[rowOfPoint[points[at++]]];
    for (let part = 0; part < parts; part++) counts[part] += (owners[simplex] >> part) & 1;
  }
  const batchStarts = arena.integers(parts + 1);
  counts.forEach((count, part) => (batchStarts[part + 1] = batchStarts[part] + Math.ceil(count / 4)));
  const batched = {
    batchStarts,
    points: arena.integers(4 * size * batchStarts[parts]),
    weights: arena.singles(4 * batchStarts[parts]),
  };
  const next = batchStarts.map((batch) => 4 * batch);
  function place(simplex: number, slot: number): void {
    for (let corner = 0; corner < size; corner++)
      batched.points[4 * ((slot >> 2) * size + corner) + (slot & 3)] = points[size * simplex + corner];
  }
  for (const simplex of groupByKey(firstRows, ownerOfRow.length).items) {
    for (let part = 0; part < parts; part++) {
      if (!((owners[simplex] >> part) & 1)) continue;
      place(simplex, next[part]);
      batched.weights[next[part]++] = weights[simplex];
    }
  }
  // A short last batch is filled up with a simplex of no weight.
  for (let part = 0; part < parts; part++) while (next[part] & 3) place(0, next[part]++);
  return batched;
}

/** A ← P A P + α d dᵀ, with P = I − d dᵀ, for a given combination d of one row's fields. */
function constrain(matrix: BlockMatrix, row: number, direction: readonly number[]): void {
  const { fields, width, rowStarts, columns } = matrix;
  function project(block: Float32Array, along: number, across: number): void {
    for (let line = 0; line < fields; line++) {
      let part = 0;
      for (let k = 0; k < direction.length; k++) part += direction[k] * block[line * across + k * along];
      for (let k = 0; k < direction.length; k++) block[line * across + k * along] -= part * direction[k];
    }
  }
  const diagonal = matrix.blockAt(row, row);
  const typical =
    direction.reduce((sum, _, k) => sum + Math.abs(diagonal[k * width + k]), 0) / direction.length;
  for (const column of columns.subarray(rowStarts[row], rowStarts[row + 1])) {
    project(matrix.blockAt(row, column), 1, width);
    project(matrix.blockAt(column, row), width, 1);
  }
  for (const [i, a] of direction.entries())
    for (const [j, b] of direction.entries()) diagonal[j * width + i] += typical * a * b;
}

export interface AssemblyParts {
  readonly kernel: ReturnType<typeof assemblyKernel>;
  readonly space: Space;
  readonly simplices: Simplices;
  /** Of each node. */
  readonly rows: Int32Array;
  readonly directions: Constraints['directions'];
  /** The arrays that each assembly reads. The first two are vectors of the matrix. */
  readonly free: Float32Array;
  readonly state: Float32Array;
  readonly parameters: Float32Array;
}

/** Returns a function that overwrites the matrix. */
export function assembly(runtime: Runtime, matrix: BlockMatrix, parts: AssemblyParts): () => void {
  const { arena } = runtime;
  const { kernel, space, rows, directions } = parts;
  const span = matrix.partSpan();
  const rowOfPoint = arena.copyOf(space.nodeOfPoint.map((node) => rows[node]));
  const bounds = arena.copyOf(matrix.bounds);
  const { layout, columns, values } = matrix;
  const arrays = {
    ...parts,
    ...batchesOf(runtime, parts.simplices, rowOfPoint, bounds),
    ...{ rowOfPoint, bounds, layout, columns, values },
    separators: bounds.subarray(span.count),
    coordinates: arena.copyOf(space.coordinates),
    workspace: arena.integers((span.count * WORKSPACE_BYTES) / 4),
  };
  const table = arena.copyOf(Int32Array.from(ASSEMBLY_WORDS, (word) => arrays[word].byteOffset));
  return () => {
    kernel.assemble(span, table);
    for (const { node, direction } of directions) constrain(matrix, rows[node], direction);
  };
}
