import { layered, type Patches, patchesOf, type Triangulation } from '@vcycle/mesh/triangles';
import type { TurbulentFlow } from '../turbulent-flow';

/** All that fixes a family of meshes. */
export interface Layout {
  readonly coarse: Triangulation;
  /** For each of its nodes, the distance from a wall within which rows are alike. Without it there are no layers. */
  readonly thinnest?: Float64Array;
  readonly patches: Patches;
}

/** In wall units, the distance within which rows are alike. */
export const EVEN_ROWS = 3;

export function layoutOf(coarse: Triangulation, flow: TurbulentFlow, thinnest?: Float64Array): Layout {
  return { coarse, thinnest, patches: thinnest ? layered(coarse, flow.walls, thinnest) : patchesOf(coarse) };
}
