// The earlier names of exports that have been renamed. Programs that use them keep working.
import { type CellLocator, cellLocator } from './cell-locator';
import type { MeshDescription } from './describe';

/** @deprecated Use `CellLocator`. */
export type CellAtlas = CellLocator;
/** @deprecated Use `MeshDescription`. */
export type Description = MeshDescription;

/** @deprecated Use `cellLocator`. */
export const cellAtlas = cellLocator;
