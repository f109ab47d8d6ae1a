import type { Runtime } from '@vcycle/core';
import type { AxisRules } from './coefficients';
import type { VolumeFlow } from './flow';

/** What all the levels of one solve share. Continuation and retries change the numbers. */
export interface DgsEquations {
  readonly runtime: Runtime;
  readonly flow: VolumeFlow;
  readonly scheme: AxisRules['scheme'];
  /** Set for the paper's iteration, whose sweep and coarse levels have none of our additions. */
  readonly isPaper: boolean;
  density: number;
  /** One over the length of an implicit step in time, or 0. */
  rate: number;
  /** β in kernels/momentum.ts. */
  upwinding: number;
  /** What leaves through the outlet. */
  outflow: number;
}
