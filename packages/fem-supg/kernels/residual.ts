// Equation (6) of Emvin and Davidson, for the test functions w and q:
//
//   (ρ U·∇U − f, w) + (μ∇U, ∇w) − (P, div w) + (div U, q) + Σ (δ₂ div U, div w) + Σ (δ₁ R, ρ U·∇w − μ∇²w + ∇q)
import { at, both, get, minus, pair, plus, products, set, setPair, times } from '@vcycle/core/kernels/simd';
import {
  along,
  Cells,
  dofOf,
  dot,
  enterCell,
  enterPoint,
  firstCell,
  gradient,
  laplacian,
  pointOf,
  sampleFlow,
  shape,
  xOf,
  yOf,
} from './cell';

/**
 * Subtracts the cells' terms from `out`, and overwrites `indicators` with the squares of the error indicator
 * (14): ∫ h⁴|R|²/μ² + h² (div U)² over each cell. The range counts the runs of one parity.
 */
export function subtractEquations(
  begin: i32,
  end: i32,
  parity: i32,
  table: usize,
  state: usize,
  out: usize,
  indicators: usize,
): void {
  const cells = changetype<Cells>(table);
  const point = pointOf(cells, begin);
  const mu = cells.viscosity;
  for (let run = 2 * begin + parity; run < 2 * end; run += 2) {
    for (let cell = firstCell(cells, run); cell < firstCell(cells, run + 1); cell++) {
      inline.always(enterCell(cells, cell, point));
      const squaredSize = point.size * point.size;
      let indicator = 0.0;
      for (let index = 0; index < cells.points; index++) {
        inline.always(enterPoint(cells, index, point));
        inline.always(sampleFlow(cells, cell, index, state, point));
        const weight = point.weight;
        const divergence = point.divergence;
        const upwind = times(both(weight * point.delta1), point.residual);
        const flux = times(both(cells.density), point.velocity);
        const inertia = times(both(weight), point.inertia);
        const stressX = products(both(weight * mu), point.velocityX, both(xOf(flux)), upwind);
        const stressY = products(both(weight * mu), point.velocityY, both(yOf(flux)), upwind);
        const normal = both(weight * (point.delta2 * divergence - point.pressure));
        for (let node = 0, nodes = cells.nodes; node < nodes; node++) {
          const slope = gradient(point, node);
          const phi = shape(point, node);
          const momentum = plus(
            plus(along(slope, stressX, stressY), times(normal, slope)),
            products(inertia, both(phi), upwind, both(-mu * laplacian(point, node))),
          );
          const row = at(out, 3 * dofOf(point, node));
          setPair(row, 0, minus(pair(row, 0), momentum));
          set(row, 2, get(row, 2) - weight * divergence * phi - dot(upwind, slope));
        }
        indicator +=
          weight *
          ((squaredSize * dot(point.residual, point.residual)) / (mu * mu) + divergence * divergence);
      }
      set(indicators, cell, squaredSize * indicator);
    }
  }
}
