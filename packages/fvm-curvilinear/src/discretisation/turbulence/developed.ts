// The turbulence, and for a developed profile the velocity, at the faces of inlets.
import { InputError, oncePerObject } from '@vcycle/core';
import type { CurvilinearCase } from '../domain/flow';
import type { StructuredGrid, OutlineFace } from '../grid/block';
import { developedOpenings } from '../grid/openings';
import { developedChannel } from './channel';

interface Inflow {
  /** Inwards. */
  readonly velocity: number;
  readonly k: number;
  readonly epsilon: number;
}

function solvedInflows(block: StructuredGrid, flow: CurvilinearCase): ReadonlyMap<OutlineFace, Inflow> {
  const { turbulence, viscosity, density, problem } = flow;
  const inflows = new Map<OutlineFace, Inflow>();
  for (const [{ meanVelocity, endsAt }, faces] of developedOpenings(block)) {
    const walls = endsAt(0);
    if (!turbulence || walls.every((speed = meanVelocity) => speed === meanVelocity)) continue;
    const path = faces[0].segment.condition?.path ?? [];
    if (problem.time && endsAt(0.71 * problem.time.end).some((speed, end) => speed !== walls[end]))
      throw new InputError(
        problem.diagnose(
          [...path, 'profile'],
          'k-epsilon has no developed flow beside a wall whose speed changes',
          'Give the velocity.',
        ),
      );
    const profile = developedChannel({
      widths: faces.map(({ length }) => length),
      depths: [faces[0].start, ...faces.map(({ end }) => end)].map((vertex) => block.depth(block.y[vertex])),
      walls,
      meanVelocity,
      viscosity: viscosity / density,
      wallDistance: turbulence.wallDistance,
    });
    if (!profile)
      throw new InputError(
        problem.diagnose(
          [...path, 'profile'],
          'k-epsilon has no developed flow through this inlet',
          'Check that its Reynolds number is that of turbulent flow, or give the velocity.',
        ),
      );
    for (const [n, face] of faces.entries())
      inflows.set(face, { velocity: profile.velocity[n], k: profile.k[n], epsilon: profile.epsilon[n] });
  }
  return inflows;
}

/** For the faces of each developed opening that has a wall at an end. */
export const developedInflows = oncePerObject(solvedInflows);

/** Undefined for a face that is on no inlet. */
export function inletTurbulence(
  flow: CurvilinearCase,
  block: StructuredGrid,
  face: OutlineFace,
): Omit<Inflow, 'velocity'> | undefined {
  const uniform = flow.turbulence?.data.inlets.get(face.segment.name ?? '');
  return (uniform?.developed ? developedInflows(block, flow).get(face) : undefined) ?? uniform;
}
