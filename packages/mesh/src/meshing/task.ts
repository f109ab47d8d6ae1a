// All that a mesher of a plane domain is given.
import type { Problem } from '@vcycle/core';
import type { Interface, Side } from '../geometry/sides';
import type { MeshRequirements } from './requirements';
import type { Fineness } from './spacing';

export interface MeshingTask {
  readonly problem: Problem;
  readonly loops: readonly (readonly Side[])[];
  readonly interfaces: readonly Interface[];
  readonly requirements: MeshRequirements;
  readonly fineness: Fineness;
  readonly cells?: readonly number[];
}
