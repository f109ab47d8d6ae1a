import type { TensorGrid } from '@vcycle/core';

function spacings(axis: Float64Array) {
  return {
    width: axis.map((_, k) => (axis[k + 1] - axis[k - 1]) / 2),
    before: axis.map((at, k) => 1 / (at - axis[k - 1])),
    after: axis.map((at, k) => 1 / (axis[k + 1] - at)),
  };
}

/**
 * One red-black sweep of Luchini's equation (9) over the inner nodes, as a plain loop in natural order.
 * The tests hold the kernel to it, and the benchmark times the kernel against it.
 */
export function plainSweep(
  grid: TensorGrid,
  reynolds: number,
  arrays: { psi: Float64Array; omega: Float64Array; rhs: Float64Array[] },
): void {
  const { psi, omega } = arrays;
  const [poisson, transport] = arrays.rhs;
  const { width, before, after } = spacings(grid.x);
  const alongY = spacings(grid.y);
  const columns = grid.x.length;
  const c = reynolds / 4;
  for (let colour = 0; colour < 2; colour++) {
    for (let j = 1; j < grid.y.length - 1; j++) {
      const hy = alongY.width[j];
      const below = alongY.before[j];
      const above = alongY.after[j];
      for (let i = 2 - ((j + colour) & 1); i < columns - 1; i += 2) {
        const k = j * columns + i;
        const west = hy * before[i];
        const east = hy * after[i];
        const south = width[i] * below;
        const north = width[i] * above;
        const psiW = psi[k - 1];
        const psiE = psi[k + 1];
        const psiS = psi[k - columns];
        const psiN = psi[k + columns];
        const omegaW = omega[k - 1];
        const omegaE = omega[k + 1];
        const omegaS = omega[k - columns];
        const omegaN = omega[k + columns];
        const u = c * (psiN - psiS);
        const v = c * (psiW - psiE);
        const psiUpwindX = c * Math.abs(omegaN - omegaS);
        const psiUpwindY = c * Math.abs(omegaE - omegaW);

        const s1 = poisson[k] + west * psiW + east * psiE + south * psiS + north * psiN;
        const alongX = (west + Math.abs(u) + u) * omegaW + (east + Math.abs(u) - u) * omegaE;
        const upright = (south + Math.abs(v) + v) * omegaS + (north + Math.abs(v) - v) * omegaN;
        const s2 = transport[k] + alongX + upright + psiUpwindX * (psiW + psiE) + psiUpwindY * (psiS + psiN);
        const d = west + east + south + north;
        const area = width[i] * hy;
        const a1 = 2 * (psiUpwindX + psiUpwindY);
        const a2 = d + 2 * (Math.abs(u) + Math.abs(v));
        const inverse = 1 / (d * a2 + area * a1);
        psi[k] = inverse * (a2 * s1 + area * s2);
        omega[k] = inverse * (d * s2 - a1 * s1);
      }
    }
  }
}
