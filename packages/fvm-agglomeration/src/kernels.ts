import type { Runtime } from '@vcycle/core';
import { type KernelArguments, kernelCode } from './kernels.generated';

export const kernelsOf = (runtime: Runtime) => runtime.load<KernelArguments>(kernelCode);

/** Stands for an array that a kernel is to do without. */
export const NONE = 0 as unknown as Float64Array;
