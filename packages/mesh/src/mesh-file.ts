// What a file that a case names may hold.
import type { Problem } from '@vcycle/core';
import type { Airfoil } from './formats/airfoil';
import type { PlaneMesh } from './mesh';
import type { SolidMesh } from './solid/mesh';

/** A solid mesh brings the code that a case needs for it, so that a plane run loads none. */
export interface SolidFile {
  readonly solid: SolidMesh;
  /** With a case's scale, baffles and parts, but not checked against its conditions. */
  shownFor(problem: Problem): SolidMesh;
  /** What `withGeometry` gives for a case with this file. */
  join(problem: Problem): Problem;
}

export type MeshFile = { readonly mesh: PlaneMesh } | { readonly airfoil: Airfoil };

export type AnyMeshFile = MeshFile | SolidFile;

/** Reads the file that a case names, by the path as it is written there. */
export type OpenMesh = (path: string) => AnyMeshFile;
