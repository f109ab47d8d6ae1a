import { sumOf } from '../sums';
import { type KernelArguments, kernelCode } from '../kernels.generated';
import { sumOverRanks } from '../ranks/communicator';
import type { Operator } from '../solvers/roles';
import type { Kernels, Runtime } from './runtime';

export function coreKernels(runtime: Runtime): Kernels<KernelArguments> {
  return runtime.load<KernelArguments>(kernelCode);
}

/** Algebra on arena vectors of one length. */
export interface Vectors {
  /** out = a x + b y; `out` may be `x` or `y`. */
  combine(out: Float64Array, a: number, x: Float64Array, b: number, y: Float64Array): void;
  /** out = a x */
  scale(out: Float64Array, a: number, x: Float64Array): void;
  dot(x: Float64Array, y: Float64Array): number;
  /** out = a x, in single precision. */
  round(out: Float32Array, a: number, x: Float64Array): void;
  widen(out: Float64Array, x: Float32Array): void;
  /** out += a x */
  addSingles(out: Float64Array, a: number, x: Float32Array): void;
  dotSingles(x: Float64Array, y: Float32Array): number;
}

const BLOCK = 2048;

export function vectorsOfLength(runtime: Runtime, length: number): Vectors {
  const kernels = coreKernels(runtime);
  // These passes do little with each value, so they are worth sharing only when longer than others.
  const blocks = runtime.span(Math.ceil(length / BLOCK), BLOCK / 4);
  const sums = runtime.arena.doubles(blocks.count);
  return {
    combine(out, a, x, b, y) {
      kernels.combine(blocks, BLOCK, length, out, a, x, b, y);
    },
    scale(out, a, x) {
      kernels.combine(blocks, BLOCK, length, out, a, x, 0, x);
    },
    dot(x, y) {
      kernels.dot(blocks, BLOCK, length, x, y, sums);
      return sumOf(sums);
    },
    round(out, a, x) {
      kernels.roundToSingles(blocks, BLOCK, length, out, a, x);
    },
    widen(out, x) {
      kernels.widen(blocks, BLOCK, length, out, x);
    },
    addSingles(out, a, x) {
      kernels.addSingles(blocks, BLOCK, length, out, a, x);
    },
    dotSingles(x, y) {
      kernels.dotSingles(blocks, BLOCK, length, x, y, sums);
      return sumOf(sums);
    },
  };
}

/** For an operator's vectors, which ranks may share. */
export function vectorsFor(runtime: Runtime, { size, split }: Operator): Vectors {
  const own = vectorsOfLength(runtime, size);
  if (!split) return own;
  return {
    ...own,
    dot: (x, y) => sumOverRanks(split.communicator, own.dot(x, y)),
    dotSingles: (x, y) => sumOverRanks(split.communicator, own.dotSingles(x, y)),
  };
}
