// The spaces on one mesh, each divided by materials and conditions. Its grids and their coarse levels have them in common.
import { memoised, oncePerObject } from '@vcycle/core';
import { type Constraints, spaceOn } from '@vcycle/fem';
import type { CellMesh } from '@vcycle/mesh/meshing';
import { constraintsOf } from './boundary/constraints';
import { type Partition, partitionOf } from './boundary/partition';
import type { Formulation } from './formulation/formulation';

export interface ConstrainedPartition extends Partition {
  /** Of all unknowns. */
  readonly constraints: Constraints;
}

const partitionsOn = oncePerObject((mesh: CellMesh) =>
  oncePerObject((formulation: Formulation) =>
    memoised((degrees: string): ConstrainedPartition => {
      const space = spaceOn(mesh, degrees.split(',').map(Number), formulation.model.scales);
      const partition = partitionOf(formulation, space, mesh.boundaries, mesh.regions);
      return { ...partition, constraints: constraintsOf(partition, formulation.unknowns) };
    }),
  ),
);

/** `degrees` are those of the mesh's blocks. */
export const partitionOn = (formulation: Formulation, mesh: CellMesh, degrees: readonly number[]) =>
  partitionsOn(mesh)(formulation)(degrees.join());
