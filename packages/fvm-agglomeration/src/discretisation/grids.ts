import { type Grid, type GridSequence, gridSequence } from '@vcycle/core';
import type { MeshFamily } from './mesh/family';

export interface FamilyGrid extends Grid {
  readonly level: number;
}

/** Whatever the mesh's size. */
const FIXED_BYTES = 2 ** 22;

/** A family's meshes as core sees them, for a physics that has these figures for each node. */
export function gridsOf(
  family: MeshFamily,
  perNode: { unknowns: number; bytes: number },
  stepAt?: (level: number) => number,
): GridSequence<FamilyGrid> {
  return gridSequence((level) => {
    const { label, spacing, nodes } = family.describe(level);
    return {
      level,
      label,
      spacing,
      unknowns: perNode.unknowns * nodes,
      bytes: FIXED_BYTES + perNode.bytes * nodes,
      step: stepAt?.(level),
    };
  }, family.requested);
}
