// The earlier names of exports that have been renamed. Programs that use them keep working.
import type { BoundaryEdge } from './triangulation';

/** @deprecated Use `BoundaryEdge`. */
export type Rim = BoundaryEdge;
