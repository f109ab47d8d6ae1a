// What the flow's equations on a level are built from.
import type { Runtime } from '@vcycle/core';
import type { ControlVolumes } from '../levels/agglomerate';
import type { EdgeLayout } from '../levels/layout';
import type { SweepVectors } from '../line-implicit-jacobian';
import type { FreeStream } from './free-stream';

/** What all levels share. The arrays are from the arena. */
export interface FlowWorkspace {
  readonly runtime: Runtime;
  readonly stream: FreeStream;
  /** The table that kernels/gas.ts reads. */
  readonly gas: Float64Array;
  readonly fluxes: Float64Array;
  /** Two blocks for each strip of the finest level. */
  readonly scratch: Float32Array;
  readonly multigrid: 'linear' | 'fas';
  readonly pseudoTime: boolean;
  readonly sweeps: SweepVectors;
}

/** The arrays are from the arena. */
export interface FlowGeometry {
  readonly agglomerate: ControlVolumes;
  readonly layout: EdgeLayout;
  readonly faces: Float64Array;
  readonly boundary: Float64Array;
  /** For each set of unknowns, those with Dirichlet values. */
  readonly dirichlet: readonly Int32Array[];
  /** The weights of the force that keeps the flow attached, if there is one. */
  readonly attaching?: Float64Array;
  /** Of the finest level only: its gradients' weights, and the nodes' distances from the wall. */
  readonly weights?: Float64Array;
  readonly distances?: Float64Array;
  readonly behind?: Int32Array;
  readonly fractions?: Float64Array;
}
