// An enclosed gas keeps its mass, so its thermodynamic pressure is P = P₀ V / ∫ T₀/T.
import { oncePerObject, type Runtime } from '@vcycle/core';
import { add, div, mul, type PointwiseFunction, scaled, WeakForm } from '@vcycle/fem';
import type { Partition } from '../discretisation/boundary/partition';
import type { Formulation } from '../discretisation/formulation/formulation';
import { axisOffsetOf } from '../discretisation/units';

/** Of the temperature's unknown, then two more. The sources are the slope of T₀/T, T₀/T itself, and 1. */
const integrandOf = oncePerObject(
  ({ model, unknowns }: Formulation, reference: number): PointwiseFunction => {
    const [[{ level, unit }], offset] = [unknowns.transported, axisOffsetOf(model)];
    return ({ values, position }) => {
      const inverse = div(1, add(level, mul(unit, values[0])));
      const sources = [mul(-reference * unit, inverse, inverse), mul(reference, inverse), 1];
      return {
        sources: scaled(offset === undefined ? 1 : add(position[1], offset), sources),
        fluxes: sources.map(() => scaled(0, position)),
      };
    };
  },
);

/**
 * For vectors whose last field is the temperature, it returns a function that gives P/P₀, and overwrites that field of
 * `slopes` with its derivative.
 */
export function enclosedGas(
  runtime: Runtime,
  formulation: Formulation,
  { space, fluid }: Partition,
  reference: number,
) {
  const integrals = [{ over: fluid.blocks, integrand: integrandOf(formulation, reference) }];
  const form = new WeakForm(runtime, space, integrals, { fields: 3 });
  const [own, ones, zeros, sums] = [0, -1, 0, 0].map((value) => runtime.arena.doubles(form.size).fill(value));
  return (state: Float64Array, slopes: Float64Array): number => {
    const { nodeCount } = space;
    const fields = state.length / nodeCount;
    for (let node = 0; node < nodeCount; node++) own[3 * node] = state[fields * (node + 1) - 1];
    form.apply('residual', own, ones, zeros, sums);
    let [mass, volume] = [0, 0];
    for (let at = 0; at < sums.length; at += 3) [mass, volume] = [mass + sums[at + 1], volume + sums[at + 2]];
    for (let node = 0; node < nodeCount; node++)
      slopes[fields * (node + 1) - 1] = (-volume * sums[3 * node]) / mass ** 2;
    return volume / mass;
  };
}
