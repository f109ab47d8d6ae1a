// Asks a method that can do so for the errors on the grid that it has just solved.
import type { Problem } from '../case/problem';
import { oncePerObject } from '../memoised';
import type { GridSystem } from '../method/method';
import type { EstimateRequest } from '../method/error-estimate';
import { memoryLimitBytes, type Plan } from '../method/plan';
import type { Solution } from '../method/solution';
import { derivativesOf } from '../quantities/derivatives';
import type { Measurement } from '../quantities/measurement';
import { roundingOf } from '../quantities/typical';
import type { Steps } from '../solvers/roles';
import { allowedError } from './bars';
import type { Reading } from './records';
import { measureAll } from './iteration-goal';

/** An error below this fraction of the allowed one does not matter. */
const NEGLIGIBLE = 0.1;

/** An input of a formula may matter far more there than it does itself. */
function negligibleErrors(problem: Problem, measurements: readonly Measurement[]): number[] {
  const { accuracy } = problem.solve;
  const quantities = [...problem.quantities.values()];
  const inputs = new Set(
    quantities.flatMap((quantity) => ('formula' in quantity ? quantity.formula.uses : [])),
  );
  const names = [...problem.quantities.keys()];
  return measurements.map((measurement, k) => {
    const rounding = roundingOf(problem) * measurement.scale;
    if (accuracy === undefined || inputs.has(names[k])) return rounding;
    return Math.max(
      rounding,
      NEGLIGIBLE * allowedError(measurement, rounding, accuracy, quantities.at(k)?.within),
    );
  });
}

/** Undefined if the method's further iteration failed. */
export function* singleGridEstimate(
  plan: Plan,
  estimate: NonNullable<GridSystem['estimate']>,
): Steps<{ solution: Solution; readings: Reading[] } | undefined> {
  const { problem, fields } = plan;
  const measured = oncePerObject((solution: Solution) => measureAll(plan, solution));
  const request: EstimateRequest = {
    values: (solution) => measured(solution).map(({ value }) => value),
    derivatives: (solution) => [
      ...derivativesOf(plan, solution, measured(solution)),
      problem.quantities.size === 0 ? { kind: 'size', field: fields[0], weight: 1 } : undefined,
    ],
    negligible: (solution) => negligibleErrors(problem, measured(solution)),
    bytes: memoryLimitBytes(plan),
  };
  const found = yield* estimate(request);
  if (!found) return undefined;
  const readings = measured(found.solution).map((measurement, k): Reading => {
    const own = found.errors.at(k);
    const reading = { ...measurement, noise: 0 };
    if (typeof own !== 'string') return { ...reading, estimate: own };
    return { ...reading, doubt: reading.doubt ?? { reason: own, lasting: false } };
  });
  return { solution: found.solution, readings };
}
