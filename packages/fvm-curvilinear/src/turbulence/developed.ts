// The turbulence, and for a developed profile the velocity, at the faces of inlets.
import { InputError, oncePerObject } from '@vcycle/core';
import type { FlowCase } from '../domain/flow';
import type { Block, RimFace } from '../grid/block';
import { developedOpenings } from '../grid/openings';
import { developedChannel } from './channel';

interface Inflow {
  /** The speed, whichever way the flow goes. */
  readonly velocity: number;
  readonly k: number;
  readonly epsilon: number;
}

function solvedInflows(block: Block, flow: FlowCase): ReadonlyMap<RimFace, Inflow> {
  const { turbulence, viscosity, density, problem } = flow;
  const inflows = new Map<RimFace, Inflow>();
  for (const { faces, free, meanVelocity, path } of developedOpenings(block)) {
    if (!turbulence || free.every(Boolean) || meanVelocity === 0) continue;
    const profile = developedChannel({
      widths: faces.map(({ length }) => length),
      depths: [faces[0].start, ...faces.map(({ end }) => end)].map((vertex) => block.depth(block.y[vertex])),
      walls: free.map((open) => !open),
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
export function inletEddies(
  flow: FlowCase,
  block: Block,
  face: RimFace,
): Omit<Inflow, 'velocity'> | undefined {
  const uniform = flow.turbulence?.data.inlets.get(face.stretch.name ?? '');
  return (uniform?.developed ? developedInflows(block, flow).get(face) : undefined) ?? uniform;
}
