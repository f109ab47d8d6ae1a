import type { Runtime } from '../runtime/runtime';
import { vectorsOfLength } from '../runtime/vectors';
import type { Iteration, Operator, Smoother } from './roles';

export interface DefectCorrectionParts {
  /** N: the equations to solve. */
  readonly accurate: Operator;
  /** N′: equations for the same unknowns that are easier to solve. */
  readonly approximate: Operator;
  /** One sweep of it roughly solves N′. */
  readonly inverse: Smoother;
  /** θ, the fraction of the defect corrected in a step. Below 1 is slower and safer. */
  readonly damping?: number;
}

/** Each step solves N′(x) = N′(xₙ) + θ (rhs − N(xₙ)) roughly. Its fixed points solve N alone. */
export function defectCorrection(runtime: Runtime, parts: DefectCorrectionParts): Iteration {
  const { accurate, approximate, inverse, damping = 1 } = parts;
  const vectors = vectorsOfLength(runtime, accurate.size);
  return {
    operator: accurate,
    advance(state, _rhs, residual) {
      // The corrected right-hand side replaces the residual r, as −((−θ r) − N′(x)).
      const corrected = residual;
      vectors.scale(corrected, -damping, residual);
      approximate.residual(state, corrected, corrected);
      vectors.scale(corrected, -1, corrected);
      inverse.smooth(state, corrected, 1);
    },
  };
}
