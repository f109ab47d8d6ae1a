// Far from a lifting body in a subsonic stream the flow is not yet the free stream, but has the velocity of one point vortex added
// (Thomas and Salas 1986). A far field that leaves it out tilts the lift backwards, which looks like drag.
import { InputError, type Point, type Problem } from '@vcycle/core';
import { type PolygonMesh, enclosesBodies, pointAt } from '../mesh/polygon-mesh';
import type { AgglomerationOptions } from '../../options';
import type { FreeStream } from './free-stream';

/** The velocity at a node for each unit of lift. */
export type VortexVelocity = (node: number) => Point;

const solidEdges = ({ boundaryEdges }: PolygonMesh) =>
  boundaryEdges.filter(({ condition }) => condition.type !== 'farfield');

/** Whether it is a subsonic stream round closed bodies. */
export function isExternal(mesh: PolygonMesh, stream: FreeStream): boolean {
  const solid = solidEdges(mesh);
  return (
    stream.mach < 1 &&
    enclosesBodies(mesh, solid) &&
    solid.every(({ condition }) => condition.type !== 'outlet')
  );
}

/** The bodies' foremost point and their rearmost. */
export function bodyEnds(mesh: PolygonMesh): Point[] {
  const points = solidEdges(mesh).map(({ from }) => pointAt(mesh, from));
  return [1, -1].map((sign) => points.reduce((a, b) => (sign * b[0] < sign * a[0] ? b : a)));
}

/** Throws an InputError if the case asks for a vortex that its domain cannot have. */
export function hasVortex(
  { domain, diagnose }: Problem,
  mesh: PolygonMesh,
  stream: FreeStream,
  wanted: AgglomerationOptions['vortex'],
): boolean {
  const suits = isExternal(mesh, stream);
  if (wanted === true && !suits)
    throw new InputError(
      diagnose(
        ['solve', 'options', 'vortex'],
        'needs a subsonic stream round closed bodies, with a farfield all round',
        'Remove it.',
      ),
    );
  return suits && (wanted === 'auto' ? domain.shape === 'airfoil' : wanted);
}

/** The vortex stands a quarter of the way from the bodies' foremost point to their rearmost. */
export function farFieldVortex(mesh: PolygonMesh, { mach, direction }: FreeStream): VortexVelocity {
  const [front, rear] = bodyEnds(mesh);
  return (node) => {
    const [x, y] = pointAt(mesh, node).map((part, axis) => part - 0.75 * front[axis] - 0.25 * rear[axis]);
    const across = y * direction[0] - x * direction[1];
    const strength = Math.sqrt(1 - mach * mach) / (2 * Math.PI * (x * x + y * y - (mach * across) ** 2));
    return [strength * y, -strength * x];
  };
}
