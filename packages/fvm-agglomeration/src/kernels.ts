import type { Runtime, Span } from '@vcycle/core';
import { type KernelArguments, kernelCode } from './kernels.generated';

export const kernelsOf = (runtime: Runtime) => runtime.load<KernelArguments>(kernelCode);

/** For a pass whose items may write to the same place. */
export const onOneThread = (count: number): Span => ({ count, shared: false });

/** Stands for an array that a kernel is to do without. */
export const NONE = 0 as unknown as Float64Array;
