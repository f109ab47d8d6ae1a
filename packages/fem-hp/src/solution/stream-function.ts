// The stream function of the velocity times a factor at each point, which makes that free of divergence.
import { facesOf, lowestVertexOf, streamFunction, testedStreamFunction } from '@vcycle/fem';
import type { Partition } from '../discretisation/boundary/partition';
import type { SolvedState } from './data';

const outerPatches = ({ patches }: Partition) => patches.filter(({ kind }) => kind !== 'interface');

/** The point where ψ is 0, which is on `inner` if there is one. */
function datumOf(partition: Partition): number {
  const patches = outerPatches(partition);
  const inner = patches.filter(({ condition }) => condition.name === 'inner');
  return lowestVertexOf(partition.space, (inner.length > 0 ? inner : patches).flatMap(facesOf));
}

/** At each point, without dimensions. */
export function streamFunctionOf({ data: { space, values }, partition }: SolvedState, factors: Float64Array) {
  const fields = values.length / factors.length;
  const flux = new Float64Array(2 * factors.length).map(
    (_, k) => factors[k >> 1] * values[fields * (k >> 1) + (k & 1)],
  );
  return streamFunction(space, flux, outerPatches(partition).flatMap(facesOf), datumOf(partition));
}

/** The transpose of that: from weights on ψ at the points, to weights on the state there. */
export function testedStreamFunctionOf(
  { unknowns, partition }: SolvedState,
  factors: Float64Array,
  weights: Float64Array,
): Float64Array {
  const fields = unknowns.all.length;
  const onState = new Float64Array(fields * weights.length);
  testedStreamFunction(partition.space, weights, datumOf(partition)).forEach(
    (weight, k) => (onState[fields * (k >> 1) + (k & 1)] = factors[k >> 1] * weight),
  );
  return onState;
}
