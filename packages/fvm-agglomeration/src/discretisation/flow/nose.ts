// Where the forces of kernels/attachment.ts act.
import { distance, type Point } from '@vcycle/core';
import type { PolygonMesh } from '../mesh/polygon-mesh';
import { bodyEnds } from './vortex';

/** The forces act within this many chords of the nose, so a shock further back keeps its loss. */
export const REACH = 0.2;

/** A weight that falls smoothly from 1 at the nose to 0 at so many chords from it. */
export function nearNose(mesh: PolygonMesh, chords = REACH): (point: Point) => number {
  const [nose, tail] = bodyEnds(mesh);
  return (point) => Math.max(0, 1 - (distance(point, nose) / (chords * distance(nose, tail))) ** 2) ** 2;
}
