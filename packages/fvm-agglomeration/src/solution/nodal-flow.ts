import type { Shocks } from '@vcycle/mesh';
import type { FreeStream } from '../discretisation/flow/free-stream';
import type { PolygonMesh } from '../discretisation/mesh/polygon-mesh';

/** A snapshot's arrays, in the order of the mesh's nodes. */
export type FlowArrays = {
  /** p − p∞, u, v and T / T∞ of each node. */
  readonly flow: Float64Array;
  /** Empty in laminar flow. */
  readonly eddies: Float64Array;
  readonly vorticity: Float64Array;
  /** For the two nodes of each boundary edge in turn: the viscous force on the wall there in x and y, and the heat that it takes. */
  readonly reactions: Float64Array;
};

/** A flow at the nodes of one of a family's meshes. */
export interface NodalFlow {
  readonly level: number;
  readonly cells: PolygonMesh;
  readonly stream: FreeStream;
  readonly arrays: FlowArrays;
  /** Those that its mesh is focused on. */
  readonly shocks: Shocks;
}
