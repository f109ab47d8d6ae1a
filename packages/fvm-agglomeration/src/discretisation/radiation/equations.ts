// Builds radiation's levels on a mesh.
import type { Runtime } from '@vcycle/core';
import { kernelsOf } from '../../kernels';
import type { CellMesh } from '../mesh/cell-mesh';
import type { AgglomerationOptions } from '../../method';
import { BlockMatrix, sweepVectors } from '../line-implicit-jacobian';
import { type Equations, type LevelEquations, residualScales } from '../equations';
import { type Medium, radiationGeometries, type RadiationGeometry } from './geometry';

export interface RadiationEquations extends Equations {
  /** The finest level's number for each of the mesh's nodes. */
  readonly numbers: Int32Array;
  /** The factor of volume × state in the equations, which each time step sets. */
  perTime: number;
  /** Whether the Jacobians take the diffusivities as given. */
  lagged: boolean;
}

export function radiationEquations(
  runtime: Runtime,
  cells: CellMesh,
  medium: Medium,
  options: AgglomerationOptions,
): RadiationEquations {
  const { arena } = runtime;
  const kernels = kernelsOf(runtime);
  const { geometries, numbers } = arena.keepingOnly(() =>
    radiationGeometries(runtime, cells, medium, options),
  );
  const sweeps = sweepVectors(runtime, 2 * numbers.length);

  function levelOn({ agglomerate, layout, nodes, edges }: RadiationGeometry): LevelEquations {
    const { spans, rowStarts, columns, links } = layout;
    const matrix = new BlockMatrix(runtime, layout, 2, arena.integers(0), sweeps);
    return {
      size: matrix.size,
      agglomerate,
      layout,
      matrices: [matrix],
      reconstructs: false,
      residual(state, rhs, out) {
        kernels.radiationResidual(
          spans.nodes,
          rowStarts,
          columns,
          links,
          edges,
          nodes,
          medium.conductivity,
          equations.perTime,
          state,
          rhs,
          out,
        );
      },
      linearise(state) {
        kernels.radiationBlocks(
          spans.nodes,
          rowStarts,
          columns,
          links,
          edges,
          medium.conductivity,
          Number(equations.lagged),
          state,
          matrix.blocks,
        );
        matrix.sumDiagonals();
        kernels.addRadiationSources(spans.nodes, nodes, equations.perTime, state, matrix.diagonals);
      },
      move(state, step, length) {
        kernels.moveRadiation(spans.nodes, state, step, length);
      },
    };
  }

  const equations: RadiationEquations = {
    levels: geometries.map(levelOn),
    numbers,
    scales: residualScales(runtime, geometries[0].agglomerate),
    floor: 0,
    directions: 10,
    convects: false,
    perTime: 0,
    lagged: false,
  };
  return equations;
}
