// Builds the flow's levels on a mesh.
import type { Runtime } from '@vcycle/core';
import type { PolygonMesh } from '../mesh/polygon-mesh';
import type { AgglomerationOptions } from '../../options';
import { sweepVectors } from '../line-implicit-jacobian';
import { type MultilevelEquations, residualScales } from '../equations';
import { flowGeometries, type FlowNodes } from './geometry';
import { CompressibleLevel } from './level';
import type { FlowWorkspace } from './level-data';
import type { FreeStream } from './free-stream';
import type { VortexVelocity } from './vortex';

export interface CompressibleEquations extends MultilevelEquations, FlowNodes {
  readonly levels: readonly CompressibleLevel[];
}

/** Full Gauss-Seidel sweeps diverge on the lines that curve round a sharp nose. */
const DAMPING_AT_NOSE = 0.75;

export function compressibleEquations(
  runtime: Runtime,
  mesh: PolygonMesh,
  stream: FreeStream,
  options: Pick<AgglomerationOptions, 'lines' | 'levels' | 'multigrid' | 'iteration'>,
  vortexVelocity?: VortexVelocity,
  attached = false,
): CompressibleEquations {
  const { arena } = runtime;
  const { geometries, ...nodes } = arena.keepingOnly(() =>
    flowGeometries(runtime, mesh, stream, options, vortexVelocity, attached),
  );
  const [{ layout, agglomerate }] = geometries;
  const workspace: FlowWorkspace = {
    runtime,
    stream,
    gas: arena.copyOf(
      Float64Array.of(stream.mach ** 2, ...stream.direction, stream.viscosity, stream.sutherland),
    ),
    fluxes: arena.doubles(2 * layout.ends.length),
    scratch: arena.singles(2 * 16 * layout.spans.strips.count),
    multigrid: options.multigrid,
    pseudoTime: options.iteration === 'tuned',
    sweeps: sweepVectors(runtime, 4 * layout.count),
  };
  const levels: CompressibleLevel[] = [];
  for (const geometry of geometries) levels.push(new CompressibleLevel(workspace, geometry, levels.at(-1)));
  const scales = residualScales(runtime, agglomerate);
  const gaussSeidelDamping = attached ? DAMPING_AT_NOSE : 1;
  return { ...nodes, levels, scales, floor: 1, directions: 20, hyperbolic: true, gaussSeidelDamping };
}
