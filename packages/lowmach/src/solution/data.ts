import type { MixedSpace } from '../discretisation/space';

/** What a solution consists of, without dimensions. It owns its arrays. */
export interface LowMachData {
  readonly space: MixedSpace;
  readonly state: Float64Array;
  /** What is left of each equation, which where a field is fixed is ∮ φ × its flux. Only those on the boundary count. */
  readonly reactions: Float64Array;
  /** The fraction of the case's Reynolds number that it belongs to. */
  readonly fraction: number;
}
