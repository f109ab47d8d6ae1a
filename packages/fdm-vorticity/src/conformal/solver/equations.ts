import { controlLength, type Operator } from '@vcycle/core';
import type { Bearing } from '../discretisation/bearing';
import { planesOf, type StokesProblem } from './stokes';

/**
 * A state is ψ, ω and the convection term Q. These are all the equations for the first two, so that the residual also shows
 * what the rough linear solves leave. Each is scaled to the slip that it would cause on a wall. They take no
 * right-hand side: the walls drive the flow.
 */
export function annulusEquations(
  bearing: Bearing,
  stokes: StokesProblem,
  settings: { readonly reynolds: number },
): Operator {
  const { level, minusJacobian, places } = stokes;
  const { runtime, kernels, rows, stride, grid } = level;
  const { size } = level.operator;
  const weights = planesOf(runtime.arena.doubles(2 * size), size);
  const diffusionTime = Math.min(1, bearing.depth / Math.PI) ** 2;
  const thickness = grid.eta.map((_, j) =>
    j === 0 || j === grid.eta.length - 1 ? 1 : controlLength(grid.eta, j),
  );
  for (let i = 0; i < grid.xi.length; i++) {
    for (let j = 0, node = i * stride; j < thickness.length; j++, node++) {
      weights.psi[node] = grid.arcs[i] * thickness[j];
      weights.omega[node] = -minusJacobian[node] * diffusionTime * weights.psi[node];
    }
  }
  weights.whole[places[places.length - 1]] = diffusionTime / Math.sqrt(grid.xi.length);
  return {
    size: 3 * size,
    residual(state, _rhs, out) {
      const [flow, defect] = [planesOf(state, size), planesOf(out, size)];
      level.addConvection(settings.reynolds, flow.psi, flow.omega, defect.omega.fill(0));
      stokes.defect(flow, defect.omega, defect);
      kernels.multiplyAdd(rows, 2 * stride, weights.whole, out, 0, out, out);
    },
  };
}
