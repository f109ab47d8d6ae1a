// The records that the flow's kernels share. src/discretisation/flow fills them. Sizes and places count doubles.
import { at } from '@vcycle/core/kernels/simd';

/** The face between an edge's two nodes: its unit normal, its length, length² / (normal · edge), and the edge. */
export const NX = 0;
export const NY = 1;
export const LENGTH = 2;
export const CONDUCTANCE = 3;
export const DX = 4;
export const DY = 5;

export function faceAt(faces: usize, edge: i32): usize {
  return at(faces, 6 * edge);
}

/** A node's gradients: of p, u, v and T by x, the same by y, and those of the eddy variable. */
export const BY_X = 0;
export const BY_Y = 4;
export const EDDY_GRADIENT = 8;

export function gradientAt(gradients: usize, node: i32): usize {
  return at(gradients, 10 * node);
}

/** A node's properties. The sink is the part of the turbulence model's source that is taken implicitly. */
export const DENSITY = 0;
export const VISCOSITY = 1;
export const EDDY_VISCOSITY = 2;
export const SINK = 3;

export function propertiesAt(properties: usize, node: i32): usize {
  return at(properties, 4 * node);
}
