// Builds the flow's levels on a mesh.
import type { Runtime } from '@vcycle/core';
import type { CellMesh } from '../mesh/cell-mesh';
import type { AgglomerationOptions } from '../../method';
import { sweepVectors } from '../line-implicit-jacobian';
import { type Equations, residualScales } from '../equations';
import { flowGeometries, type FlowNodes } from './geometry';
import { FlowLevel, type FlowWorkspace } from './level';
import type { Stream } from './free-stream';
import type { Swirl } from './vortex';

export interface FlowEquations extends Equations, FlowNodes {
  readonly levels: readonly FlowLevel[];
}

/** Full Gauss-Seidel sweeps diverge on the lines that curve round a sharp nose. */
const DAMPING_AT_NOSE = 0.75;

export function flowEquations(
  runtime: Runtime,
  mesh: CellMesh,
  stream: Stream,
  options: Pick<AgglomerationOptions, 'lines' | 'levels'>,
  swirl?: Swirl,
  attached = false,
): FlowEquations {
  const { arena } = runtime;
  const { geometries, ...nodes } = arena.keepingOnly(() =>
    flowGeometries(runtime, mesh, stream, options, swirl, attached),
  );
  const [{ layout, agglomerate }] = geometries;
  const workspace: FlowWorkspace = {
    runtime,
    stream,
    gas: arena.copyOf(
      Float64Array.of(stream.mach ** 2, ...stream.direction, stream.viscosity, stream.sutherland),
    ),
    fluxes: arena.doubles(2 * layout.ends.length),
    block: arena.singles(16),
    sweeps: sweepVectors(runtime, 4 * layout.count),
  };
  const levels: FlowLevel[] = [];
  for (const geometry of geometries) levels.push(new FlowLevel(workspace, geometry, levels.at(-1)));
  const scales = residualScales(runtime, agglomerate);
  const damping = attached ? DAMPING_AT_NOSE : 1;
  return { ...nodes, levels, scales, floor: 1, directions: 20, convects: true, damping };
}
