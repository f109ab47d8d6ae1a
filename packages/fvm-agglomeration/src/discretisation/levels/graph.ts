import type { SparsePattern } from '@vcycle/core';

/** Control volumes and their neighbours. The pattern is symmetric, with sorted rows, and may have a diagonal. */
export interface VolumeGraph {
  readonly pattern: SparsePattern;
  /** x and y of each volume. */
  readonly centres: Float64Array;
  readonly volumes: Float64Array;
  /** For each entry: the face's length over the distance across it. It is 0 on the diagonal. */
  readonly strengths: Float64Array;
}

/** Calls `visit` for each entry off the diagonal. */
export function forEachEntry(
  { rowStarts, columns }: SparsePattern,
  visit: (node: number, other: number, entry: number) => void,
): void {
  for (let node = 0; node < rowStarts.length - 1; node++)
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++)
      if (columns[entry] !== node) visit(node, columns[entry], entry);
}

export function distanceBetween({ centres }: Pick<VolumeGraph, 'centres'>, a: number, b: number): number {
  return Math.sqrt((centres[2 * a] - centres[2 * b]) ** 2 + (centres[2 * a + 1] - centres[2 * b + 1]) ** 2);
}
