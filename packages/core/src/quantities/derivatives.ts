// Each quantity's derivative by the solution, which is the right-hand side of its adjoint problem.
import type { Problem, Quantity } from '../case/problem';
import type { Formula } from '../expression/compile';
import type { FieldName } from '../case/types';
import type { Derivative, PointValue } from '../method/own-estimate';
import type { Solution } from '../method/solution';
import { sumOf } from '../sums';
import { leverOf, type Measurement } from './measure';
import { reversalWeights } from './wall-shear';

/** Of an input's scale: the step of a formula's central differences. */
const STEP = 1e-7;

/** By each earlier quantity. Where the formula has no finite slope, it is 0. */
export function slopesOf(formula: Formula, names: readonly string[], earlier: readonly Measurement[]) {
  const values = earlier.map(({ value }) => value);
  return earlier.map(({ value, scale }, k) => {
    if (!formula.uses.includes(names[k])) return 0;
    const step = STEP * Math.max(Math.abs(value), STEP * scale);
    const [up, down] = [step, -step].map((change) => formula.at(values.with(k, value + change)));
    const slope = (up - down) / (2 * step);
    return Number.isFinite(slope) ? slope : 0;
  });
}

function directDerivative(
  quantity: Exclude<Quantity, { formula: Formula }>,
  solution: Solution,
  { value, at = [] }: Measurement,
): Derivative | undefined {
  const weight = quantity.scale ?? 1;
  const on = (field: FieldName) => new Map([[field, weight]]);
  const along = (boundary: string, name: PointValue, factor: number): Derivative => ({
    kind: 'integral',
    over: { boundary },
    weights: (own) =>
      new Map([[name, Float64Array.from(own.boundary(boundary), (point) => factor * point.weight)]]),
  });
  if ('probe' in quantity) return { kind: 'value', weights: on(quantity.probe), at: quantity.at };
  // The field is stationary at an extreme, so that the place moves does not count.
  if ('min' in quantity) return { kind: 'value', weights: on(quantity.min), at, extreme: true };
  if ('max' in quantity) return { kind: 'value', weights: on(quantity.max), at, extreme: true };
  if ('mean' in quantity) {
    const { mean: field, over } = quantity;
    if (over === undefined) return { kind: 'mean', field, weight };
    const area = sumOf(solution.boundary(over).map((point) => point.weight));
    return along(over, field, weight / area);
  }
  if ('flowRate' in quantity) return along(quantity.flowRate, 'normalVelocity', weight);
  if ('heatFlow' in quantity) return along(quantity.heatFlow, 'heatFlux', weight);
  if ('force' in quantity || 'torque' in quantity) {
    const lever = leverOf(quantity);
    return {
      kind: 'traction',
      boundary: 'force' in quantity ? quantity.force : quantity.torque,
      weights: (points) => points.map((point) => lever(point.at).map((part) => weight * point.weight * part)),
    };
  }
  if (!('separation' in quantity || 'reattachment' in quantity)) return undefined;
  const boundary = 'separation' in quantity ? quantity.separation : quantity.reattachment;
  return { kind: 'traction', boundary, weights: reversalWeights(solution, boundary, value / weight, weight) };
}

/** Of each quantity that has a value beyond lasting doubt, in a plane or solid case. */
export function derivativesOf(
  { quantities }: Problem,
  solution: Solution,
  measurements: readonly Measurement[],
): (Derivative | undefined)[] {
  const names = [...quantities.keys()];
  return [...quantities.values()].map((quantity, k) => {
    if (Number.isNaN(measurements[k].value) || measurements[k].doubt?.lasting) return undefined;
    if (!('formula' in quantity)) return directDerivative(quantity, solution, measurements[k]);
    const slopes = slopesOf(quantity.formula, names, measurements.slice(0, k));
    return { kind: 'sum', factors: slopes.map((slope) => (quantity.scale ?? 1) * slope) };
  });
}
