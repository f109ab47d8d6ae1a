// The earlier names of exports that have been renamed. Programs that use them keep working.
import type { BoundaryChain } from './triangulation';

/** @deprecated Use `BoundaryChain`. */
export type Rim = BoundaryChain;
