// A solution as checkpoints store it: the state field by field, with the nodes of each block row by row, and the
// reactions along the loops of the boundary.
import type { Snapshot } from '@vcycle/core';
import { range } from '@vcycle/fem';
import type { BlockDomain } from '../discretisation/domain/domain';
import { countsOf, latticeOf } from '../discretisation/mesh';
import { type MixedSpace, mixedSpace } from '../discretisation/space';
import type { LowMachData } from './data';

/** The unknown that each stored value of the state belongs to. */
function stateOrder({ domain, mesh, velocity, pressure, fields }: MixedSpace): Int32Array {
  const [high, low] = [velocity, pressure].map(({ degree, blocks }) => {
    const { count, points } = latticeOf(domain.blocks, countsOf(mesh.subdivision), degree);
    const nodes = new Int32Array(count);
    for (let k = 0; k < points.length; k++) nodes[points[k]] = blocks[0].points[k];
    return nodes;
  });
  const order = new Int32Array(fields * high.length + low.length);
  for (const field of range(fields))
    order.set(
      high.map((node) => fields * node + field),
      field * high.length,
    );
  order.set(
    low.map((node) => fields * velocity.nodeCount + node),
    fields * high.length,
  );
  return order;
}

/** The same for the reactions: for each edge, each node but its last, and each field but p. */
const reactionOrder = ({ edges, fields }: MixedSpace) =>
  edges
    .flatMap(({ nodes }) => [...nodes.subarray(0, -1)])
    .flatMap((node) => range(fields).map((field) => fields * node + field));

export function snapshotOf({ space, state, reactions, fraction }: LowMachData): Snapshot {
  return {
    numbers: { degree: space.velocity.degree, share: fraction, convection: space.domain.flow.peclet },
    arrays: {
      state: new Float64Array(stateOrder(space)).map((unknown) => state[unknown]),
      reactions: Float64Array.from(reactionOrder(space), (unknown) => reactions[unknown]),
      ...Object.fromEntries(space.mesh.subdivision.map((cuts, line) => [`cuts ${line}`, cuts])),
    },
  };
}

export function restoredData(domain: BlockDomain, { numbers, arrays }: Snapshot): LowMachData {
  const space = mixedSpace(
    domain,
    domain.lines.map((_, line) => arrays[`cuts ${line}`]),
    numbers.degree,
  );
  const [state, reactions] = [0, 1].map(() => new Float64Array(space.size));
  stateOrder(space).forEach((unknown, k) => (state[unknown] = arrays.state[k]));
  reactionOrder(space).forEach((unknown, k) => (reactions[unknown] = arrays.reactions[k]));
  return { space, state, reactions, fraction: numbers.share };
}

/** Continuation leads from a flow whose Reynolds number is below this fraction of the case's. */
const NEAR_FRACTION = 0.5;

/** A neighbouring case's state, which has no dimensions, as the fraction of this Reynolds number that it stands for. */
export function neighbouringData(domain: BlockDomain, snapshot: Snapshot): LowMachData {
  const { numbers, arrays } = snapshot;
  const lines = Object.keys(arrays).filter((name) => name.startsWith('cuts')).length;
  const data = lines === domain.lines.length ? restoredData(domain, snapshot) : undefined;
  const ratio = numbers.convection / domain.flow.peclet;
  if (data?.space.size === arrays.state.length)
    return { ...data, fraction: ratio < NEAR_FRACTION ? ratio : 1 };
  // Its data jump in other places, so its blocks are not these: start from rest.
  const space = mixedSpace(
    domain,
    domain.lines.map((line) => line.cuts(1)),
    2,
  );
  return { space, state: new Float64Array(space.size), reactions: new Float64Array(space.size), fraction: 0 };
}
