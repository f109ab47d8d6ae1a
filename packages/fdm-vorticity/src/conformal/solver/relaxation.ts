// The smoothers of the Dirichlet problem Δx = rhs: a few steps of a Krylov method, preconditioned by incomplete LU factors.
import { gmres, onOneThread, type Smoother, vectorsOfLength } from '@vcycle/core';
import { type AnnulusLevel, transposedLevel } from '../discretisation/level';

/** The steps of GMRES between restarts. */
const GMRES_STEPS = 2;

/** The inverse of the level's incomplete factors, and with a transposed level's tables, its transpose. */
function incompleteFactors({ runtime, kernels, grid, stride, tables }: AnnulusLevel) {
  const inOrder = onOneThread(grid.xi.length);
  const last = grid.eta.length - 1;
  const pivots = runtime.arena.doubles(grid.xi.length * stride);
  kernels.factorIncomplete(inOrder, stride, tables.around, tables.across, pivots);
  return (residual: Float64Array, correction: Float64Array, { around, across } = tables) => {
    kernels.solveIncomplete(inOrder, stride, last, around, across, pivots, residual, correction);
  };
}

export function gmresRelaxation(level: AnnulusLevel): Smoother {
  return gmres(level.runtime, level.operator, {
    restart: GMRES_STEPS,
    preconditioner: incompleteFactors(level),
  });
}

/**
 * The quasi-minimal residual method (Freund and Nachtigal 1991) without look-ahead, on A M⁻¹. A sweep is one step of
 * Lanczos's process: v and w are its biorthogonal bases, and p and q its search directions, with M⁻¹ applied to p.
 */
export function qmrRelaxation(level: AnnulusLevel): Smoother {
  const { runtime, operator } = level;
  const transposed = transposedLevel(level);
  const precondition = incompleteFactors(level);
  const vectors = vectorsOfLength(runtime, operator.size);
  const [v, w, p, q, product, spare, step, zero] = Array.from({ length: 8 }, () =>
    runtime.arena.doubles(operator.size),
  );
  const norm = (x: Float64Array) => Math.sqrt(vectors.dot(x, x));

  return {
    smooth(state, rhs, sweeps) {
      operator.residual(state, rhs, v);
      w.set(v);
      for (const vector of [p, q, step]) vector.fill(0);
      let rho = norm(v);
      let [xi, epsilon, eta, cosine, tangent] = [rho, 1, -1, 1, 0];
      for (let sweep = 0; sweep < sweeps && rho > 0 && xi > 0; sweep++) {
        vectors.scale(v, 1 / rho, v);
        vectors.scale(w, 1 / xi, w);
        const delta = vectors.dot(v, w);
        precondition(v, product);
        vectors.combine(p, 1, product, (-xi * delta) / epsilon, p);
        vectors.combine(q, 1, w, (-rho * delta) / epsilon, q);

        // With no right-hand side, a residual is minus the product.
        operator.residual(p, zero, product);
        epsilon = -vectors.dot(q, product);
        // At a breakdown the relaxation ends early, and the next one starts afresh.
        if (delta === 0 || epsilon === 0) return;
        const beta = epsilon / delta;
        vectors.combine(v, -1, product, -beta, v);
        const next = norm(v);

        const [lastTangent, lastCosine] = [tangent, cosine];
        tangent = next / (lastCosine * Math.abs(beta));
        cosine = 1 / Math.hypot(1, tangent);
        eta *= (-rho * cosine ** 2) / (beta * lastCosine ** 2);
        vectors.combine(step, eta, p, (lastTangent * cosine) ** 2, step);
        vectors.combine(state, 1, state, 1, step);
        if (sweep === sweeps - 1) return;

        transposed.operator.residual(q, zero, product);
        precondition(product, spare, transposed.tables);
        vectors.combine(w, -1, spare, -beta, w);
        [rho, xi] = [next, norm(w)];
      }
    },
  };
}
