import { brief, briefPoint, InputError, type Point } from '@vcycle/core';
import { fieldsOf, moveState, type Space, toCase } from '../discretisation/space';
import type { Computed } from '../solution/solution';
import type { CellTable } from './cell-table';

type Initial = Partial<Record<'u' | 'v' | 'T', { at: (point: Point) => number }>> | undefined;

/** Overwrites the velocity and the temperature of a state with those of the case's `initial`, or of a stratified fluid at rest. */
function initialState(space: Space, state: Float64Array, initial: Initial): void {
  const { region, x, y } = space;
  const { problem, flow } = region;
  const { velocity, temperature, span } = flow.units;
  const fields = fieldsOf(space, state);
  (['u', 'v', 'T'] as const).slice(0, space.fields).forEach((name, field) => {
    const resting =
      name === 'T' && flow.scales.stratification.some(Boolean) ? flow.temperatureAtStart : undefined;
    const valueAt = initial?.[name]?.at ?? resting;
    for (let node = 0; valueAt && node < x.length; node++) {
      const at = toCase(region, x[node], y[node]);
      const value = valueAt(at);
      fields[field][node] = name === 'T' ? (value - temperature) / span : value / velocity;
      if (name !== 'T' || !flow.gas || value > 0) continue;
      const message = `must be above zero, but is ${brief(value)} at ${briefPoint(at)}`;
      throw new InputError(
        problem.diagnose(['initial', 'T'], message, 'Give an absolute temperature, as in kelvin.'),
      );
    }
  });
}

/** A solution on any grid, or else the case's initial state, with the boundary values of `rest`. */
export function firstGuess(
  { space, fixed }: CellTable,
  rest: Float64Array,
  from: Computed | undefined,
  initial: Initial = space.region.problem.initial,
): Float64Array {
  const state = new Float64Array(space.size);
  if (from) moveState(from.space, from.state, space, state);
  else initialState(space, state, initial);
  for (let k = 0; k < fixed.length; k++) state[fixed[k]] = rest[fixed[k]];
  return state;
}
