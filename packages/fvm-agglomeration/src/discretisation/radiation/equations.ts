// Builds radiation's levels on a mesh.
import type { Runtime } from '@vcycle/core';
import { kernelsOf, NONE } from '../../kernels';
import type { PolygonMesh } from '../mesh/polygon-mesh';
import type { AgglomerationOptions } from '../../options';
import { LineImplicitJacobian, sweepVectors } from '../line-implicit-jacobian';
import { type MultilevelEquations, type LevelEquations, residualScales } from '../equations';
import { jacobianPattern } from '../jacobian-pattern';
import { type RadiationMedium, radiationGeometries, type RadiationGeometry } from './geometry';

export interface RadiationEquations extends MultilevelEquations {
  /** The finest level's number for each of the mesh's nodes. */
  readonly numbers: Int32Array;
  /** The factor of volume × state in the equations, which each time step sets. */
  perTime: number;
  /** Whether the Jacobians take the diffusivities as given. */
  lagged: boolean;
}

export function radiationEquations(
  runtime: Runtime,
  cells: PolygonMesh,
  medium: RadiationMedium,
  options: AgglomerationOptions,
): RadiationEquations {
  const { arena } = runtime;
  const kernels = kernelsOf(runtime);
  const { geometries, numbers } = arena.keepingOnly(() =>
    radiationGeometries(runtime, cells, medium, options),
  );
  const sweeps = sweepVectors(runtime, 2 * numbers.length);

  function levelOn({ agglomerate, layout, nodes, edges }: RadiationGeometry): LevelEquations {
    const { spans, rowStarts, columns, links, transposes } = layout;
    const pattern = jacobianPattern(arena, layout, options.multigrid);
    const dirichlet = arena.integers(0);
    const matrix = new LineImplicitJacobian(runtime, {
      layout,
      pattern,
      width: 2,
      dirichlet,
      pseudoTime: false,
      sweeps,
    });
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
          transposes,
          pattern.places ?? NONE,
          matrix.blocks,
          matrix.diagonals,
        );
        kernels.addRadiationSources(spans.nodes, nodes, equations.perTime, state, matrix.diagonals);
      },
      update(state, step, length) {
        kernels.updateRadiation(spans.nodes, state, step, length);
      },
    };
  }

  const equations: RadiationEquations = {
    levels: geometries.map(levelOn),
    numbers,
    scales: residualScales(runtime, geometries[0].agglomerate),
    floor: 0,
    directions: 10,
    hyperbolic: false,
    gaussSeidelDamping: 1,
    perTime: 0,
    lagged: false,
  };
  return equations;
}
