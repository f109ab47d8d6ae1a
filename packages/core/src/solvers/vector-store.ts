// The vectors that a Krylov method keeps, in either precision.
import type { Runtime } from '../runtime/runtime';
import type { Vectors } from '../runtime/vectors';

export interface VectorStore {
  /** Where to make vector number `k`, before it is stored. */
  buffer(k: number): Float64Array;
  /** Vector number `k` becomes `factor` times `values`. */
  store(k: number, factor: number, values: Float64Array): void;
  /** It is good until the next call of `buffer` or `read`. */
  read(k: number): Float64Array;
  dot(x: Float64Array, k: number): number;
  /** out += factor × vector number `k` */
  addTo(out: Float64Array, factor: number, k: number): void;
}

export function doubleStore({ arena }: Runtime, vectors: Vectors, size: number, count: number): VectorStore {
  const kept = Array.from({ length: count }, () => arena.doubles(size));
  return {
    buffer: (k) => kept[k],
    store(k, factor, values) {
      if (factor !== 1 || values !== kept[k]) vectors.scale(kept[k], factor, values);
    },
    read: (k) => kept[k],
    dot: (x, k) => vectors.dot(x, kept[k]),
    addTo(out, factor, k) {
      vectors.combine(out, 1, out, factor, kept[k]);
    },
  };
}

export function singleStore({ arena }: Runtime, vectors: Vectors, size: number, count: number): VectorStore {
  const wide = arena.doubles(size);
  const kept = Array.from({ length: count }, () => arena.singles(size));
  return {
    buffer: () => wide,
    store(k, factor, values) {
      vectors.round(kept[k], factor, values);
    },
    read(k) {
      vectors.widen(wide, kept[k]);
      return wide;
    },
    dot: (x, k) => vectors.dotSingles(x, kept[k]),
    addTo(out, factor, k) {
      vectors.addSingles(out, factor, kept[k]);
    },
  };
}
