// The total pressure B = p + Re |u|²/2, by Chou's (19). The momentum equation is
//
//   B_ξ = ω_η − Re ω ψ_ξ,   B_η = −ω_ξ − Re ω ψ_η,   so that   ΔB = Re (J ω² − ∇ψ·∇ω).
//
// The first gives B along each wall. The mean of the second over the gap gives the step between the walls, and so
// takes the place of his Neumann condition: the Dirichlet solver then serves here too.
import { finish, iterate, type Iteration, residualSize } from '@vcycle/core';
import type { AnnulusChart } from '../discretisation/chart';
import { TURN } from '../discretisation/grid';
import type { AnnulusLevel } from '../discretisation/level';

/** The residual that is aimed at, and the most that rounding may leave, as fractions of that of B = 0 off the walls. */
const REDUCTION = 1e-12;
const ROUNDING_LIMIT = 1e-9;

/** Returns a function from tables of ψ and ω to that of B, which is NaN if its solve fails. */
export function pressureSolver(
  chart: AnnulusChart,
  { runtime, operator, stride }: AnnulusLevel,
  poisson: Iteration,
) {
  const { count, columns } = chart;
  /** Each solve starts from the last. */
  const totalPressure = runtime.arena.doubles(operator.size);

  return (psi: Float64Array, omega: Float64Array, reynolds: number): Float64Array => {
    const [psiXi, psiEta, omegaXi, omegaEta] = [psi, omega].flatMap((table) => [
      chart.byXi(table),
      chart.byEta(table),
    ]);
    const release = runtime.arena.mark();
    const [zeroGuess, source] = [0, 1].map(() => runtime.arena.doubles(operator.size));
    const { jacobian } = chart.nodes;
    for (let i = 0, k = 0; i < count; i++) {
      for (let j = 0; j < columns; j++, k++)
        source[i * stride + j] =
          reynolds * (jacobian[k] * omega[k] ** 2 - psiXi[k] * omegaXi[k] - psiEta[k] * omegaEta[k]);
    }
    const step = (-reynolds * chart.integral(psiEta, omega)) / TURN;
    for (const wall of [0, columns - 1]) {
      const along = chart.antiderivative(chart.grid.xi.map((_, i) => omegaEta[i * columns + wall]));
      along.forEach(
        (value, i) =>
          (totalPressure[i * stride + wall] = zeroGuess[i * stride + wall] = value + (wall > 0 ? step : 0)),
      );
    }

    const size = residualSize(runtime, operator, zeroGuess, source);
    if (!(residualSize(runtime, operator, totalPressure, source) < size)) totalPressure.set(zeroGuess);
    const solver = iterate(runtime, poisson, { patience: 4 });
    const { residuals } = finish(
      solver.solve(totalPressure, source, (sizes) => sizes[sizes.length - 1] <= REDUCTION * size),
    );
    release();
    const table = chart.read(totalPressure, stride);
    return residuals[residuals.length - 1] <= ROUNDING_LIMIT * size ? table : table.fill(NaN);
  };
}
