// The stream function, whose gradient is (−v, u) times a factor at each point, which makes that free of divergence.
import { sumOf } from '@vcycle/core';
import {
  geometryAt,
  potentialOf,
  quadratureOn,
  type Space,
  testedPotential,
  valuesOnCell,
} from '@vcycle/fem';
import { connectedPieces, type Face, facesOf, type Patch } from '../discretisation/boundary/patches';
import type { Solved } from './data';

/** A loop of the boundary whose net flow is more than this fraction of all that passes it is a source. */
const SOURCE = 1e-3;

/** The point where ψ is 0: on `inner`, or else the leftmost of the lowest on the boundary. */
function datumOf({ coordinates }: Space, patches: readonly Patch[]): number {
  const inner = patches.filter(({ condition, kind }) => condition.name === 'inner' && kind !== 'interface');
  const ends = (inner.length > 0 ? inner : patches).flatMap(({ blocks }) =>
    blocks.flatMap(({ points, element }) => [...points].filter((_, k) => k % element.nodes.length === 0)),
  );
  return ends.reduce((best, point) => {
    const rise = coordinates[2 * point + 1] - coordinates[2 * best + 1];
    return (Math.abs(rise) > 1e-9 ? rise : coordinates[2 * point] - coordinates[2 * best]) < 0 ? point : best;
  });
}

function isSource(space: Space, gradients: Float64Array, loop: readonly Face[]): boolean {
  let [net, gross] = [0, 0];
  for (const { block, index } of loop) {
    const rule = quadratureOn(block.element);
    const { weights, normals } = geometryAt(space, block, index, rule);
    const state = rule.values(valuesOnCell(block, index, gradients, 2), 2);
    weights.forEach((weight, k) => {
      net += weight * (state[2 * k + 1] * normals[2 * k] - state[2 * k] * normals[2 * k + 1]);
      gross += weight * Math.hypot(state[2 * k], state[2 * k + 1]);
    });
  }
  return Math.abs(net) > SOURCE * gross;
}

/** At each point, without dimensions. Round a source it has no one value, and is NaN. */
export function streamFunction(
  { data: { space, values }, partition }: Solved,
  factors: Float64Array,
): Float64Array {
  const patches = partition.patches.filter(({ kind }) => kind !== 'interface');
  const [count, fields] = [factors.length, values.length / factors.length];
  const gradients = new Float64Array(2 * count).map(
    (_, k) => factors[k >> 1] * (k % 2 ? values[fields * (k >> 1)] : -values[fields * (k >> 1) + 1]),
  );
  const unjoined = { ...space, nodeOfPoint: space.nodeOfPoint.map((_, point) => point) };
  const loops = connectedPieces(unjoined, patches.flatMap(facesOf));
  if (loops.filter((loop) => isSource(space, gradients, loop)).length > 1)
    return new Float64Array(count).fill(NaN);
  const psi = potentialOf(space, gradients);
  const datum = psi[datumOf(space, patches)];
  return psi.map((value) => value - datum);
}

/** The transpose of that: from weights on ψ at the points, to weights on the state there. */
export function testedStreamFunction(
  { unknowns, partition: { space, patches } }: Solved,
  factors: Float64Array,
  weights: Float64Array,
): Float64Array {
  const fields = unknowns.all.length;
  const balanced = weights.slice();
  balanced[datumOf(space, patches)] -= sumOf(weights);
  const onGradients = testedPotential(space, balanced);
  const onState = new Float64Array(fields * weights.length);
  for (let point = 0; point < weights.length; point++) {
    onState[fields * point] = factors[point] * onGradients[2 * point + 1];
    onState[fields * point + 1] = -factors[point] * onGradients[2 * point];
  }
  return onState;
}
