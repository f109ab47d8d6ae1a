// The papers' inner solve, which stops on the change in an iteration and so gives counts like theirs.
import type { BoxFlow } from '@vcycle/core/box-flow';
import type { InnerSolver } from './inner';
import type { OuterParts } from './outer';

/** An inner solve gives up after this many outer steps' worth of iterations. The outer residual tells. */
const MOST_STEPS_WORTH = 150;

/** Iterates until no value changes by more than `tolerance`, which is in the case's units. */
export function solveToTolerance(
  inner: InnerSolver,
  { units }: BoxFlow,
  tolerance: number,
): OuterParts['solveInner'] {
  const unitOf = { psi: units.velocity * units.length, omega: units.velocity / units.length };
  const before = new Float64Array(inner.operator.size);
  return (unknown, values, rhs) => {
    const most = MOST_STEPS_WORTH * inner.iterationsPerStep(0);
    for (let count = 1; ; count++) {
      before.set(values);
      inner.smooth(values, rhs, 1);
      let change = 0;
      for (let k = 0; k < values.length; k++) change = Math.max(change, Math.abs(values[k] - before[k]));
      if (!(change * unitOf[unknown] > tolerance) || count === most) return count;
    }
  };
}
