// Passes over lists of indices in the arena, which threads share. Their results are in the arena too.
import type { Runtime } from '@vcycle/core';
import { type KernelArguments, kernelCode } from './kernels.generated';

export const femKernels = (runtime: Runtime) => runtime.load<KernelArguments>(kernelCode);

/** The table's item at every `stride`-th of the indices. */
export function gathered(runtime: Runtime, table: Int32Array, indices: Int32Array, stride = 1): Int32Array {
  const out = runtime.arena.integers(indices.length / stride);
  femKernels(runtime).gather(runtime.span(out.length, 1 / 4), table, indices, stride, out);
  return out;
}

/** Adds to each number all those before it, in place. Returns the last. */
export function accumulate(numbers: Int32Array): number {
  for (let k = 1; k < numbers.length; k++) numbers[k] += numbers[k - 1];
  return numbers[numbers.length - 1];
}

/** As `groupByKey`. An item whose key is negative is left out. */
export function grouped(runtime: Runtime, keys: Int32Array, keyCount: number) {
  const { arena } = runtime;
  const kernels = femKernels(runtime);
  const span = runtime.span(keyCount, keys.length / keyCount / 4);
  const starts = arena.integers(keyCount + 2);
  kernels.countByKey(span, keys, keys.length, starts.subarray(2));
  const items = arena.integers(accumulate(starts));
  kernels.groupByKey(span, keys, keys.length, starts.subarray(1), items);
  return { starts: starts.subarray(0, keyCount + 1), items };
}
