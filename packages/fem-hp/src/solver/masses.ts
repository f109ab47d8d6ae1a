// The integral of each node's shape function, by which means are taken.
import { memoised, type Runtime } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { add, type PointwiseFunction, scaled, type Space, WeakForm } from '@vcycle/fem';
import { axisOffsetOf } from '../discretisation/units';

const integrandFor = memoised(
  (revolved: boolean): PointwiseFunction =>
    ({ position, parameters: [offset] }) => ({
      sources: [revolved ? add(position[1], offset) : 1],
      fluxes: [scaled(0, position)],
    }),
);

/** Hanging nodes have their own too. Round an axis it has the factor r. */
export function massesOf(runtime: Runtime, model: FlowModel, part: Space): Float64Array {
  const { arena } = runtime;
  const [offset, release] = [axisOffsetOf(model), arena.mark()];
  const [factors, masses] = [arena.doubles(part.nodeCount).fill(-1), arena.doubles(part.nodeCount)];
  if (part.blocks.length > 0) {
    const integrals = [{ over: part.blocks, integrand: integrandFor(offset !== undefined) }];
    const form = new WeakForm(runtime, { ...part, hanging: undefined }, integrals, {
      fields: 1,
      parameters: 1,
    });
    form.setParameters([offset ?? 0]);
    form.apply('residual', factors, factors, masses, masses);
  }
  release();
  return masses.slice();
}
