import { type Operator, vectorsOfLength } from '@vcycle/core';
import { centralOperator } from '../../box/central';
import type { VorticityLevel } from '../../box/level';
import { cubicFormula, linesOf, wallEquations } from './lines';

/** N: second-order central differences, and the wall formula (3.7). Its `out` must not be its `rhs`. */
export interface CentralEquations extends Operator {
  /** Makes the walls' ω fit ψ. */
  fitWalls(state: Float64Array, rhs: Float64Array): void;
  /** Overwrites `out` with minus the coefficient of sᵏ in N(Σ terms[j] sʲ). */
  seriesResidual(terms: readonly Float64Array[], k: number, out: Float64Array): void;
  /** A vector that `seriesResidual` destroys, and that is free between its calls. */
  readonly spare: Float64Array;
}

export function centralEquations(level: VorticityLevel): CentralEquations {
  const { runtime } = level;
  const { plane } = level.layout;
  const convection = { reynolds: 0 };
  const central = centralOperator({ ...level, convection }, 2);
  const walls = wallEquations(level, linesOf(level, cubicFormula), cubicFormula);
  const vectors = vectorsOfLength(runtime, central.size);
  const [mixed, running] = [0, 1].map(() => runtime.arena.doubles(central.size));

  function residualAt(reynolds: number, state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    convection.reynolds = reynolds;
    central.residual(state, rhs, out);
    walls(state, rhs, out);
  }

  return {
    size: central.size,
    spare: mixed,
    fitWalls: walls,
    residual(state, rhs, out) {
      residualAt(level.convection.reynolds, state, rhs, out);
    },
    // N is linear but for convection, which is bilinear in ψ and ω. So Σⱼ N(ψⱼ, ωₖ₋ⱼ) holds the convection
    // that is wanted, and the linear part of all terms up to k, of which those before k are taken off again.
    seriesResidual(terms, k, out) {
      let [from, to] = k % 2 ? [running, out] : [out, running];
      vectors.scale(mixed, -1, terms[0]);
      for (let j = 1; j < k; j++) vectors.combine(mixed, 1, mixed, -1, terms[j]);
      residualAt(0, mixed, from.fill(0), to);
      for (let j = 0; j <= k; j++) {
        [from, to] = [to, from];
        mixed.set(terms[j].subarray(0, plane));
        mixed.set(terms[k - j].subarray(plane), plane);
        residualAt(level.convection.reynolds, mixed, from, to);
      }
    },
  };
}
