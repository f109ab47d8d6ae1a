import { brief, briefPoint, InputError } from '@vcycle/core';
import { checked } from '../domain/walls';
import { fieldsOf, type Space, toCase } from '../elements/space';

/** Overwrites the velocity and the temperature of a state with those that the case gives under `initial`. */
export function initialState(space: Space, state: Float64Array): void {
  const { region, x, y } = space;
  const { problem, flow } = region;
  const { velocity, temperature, span } = flow.units;
  const fields = fieldsOf(space, state);
  (['u', 'v', 'T'] as const).slice(0, space.fields).forEach((name, field) => {
    const formula = problem.initial?.[name];
    const valueAt = checked(problem, ['initial', name], formula);
    for (let node = 0; formula && node < x.length; node++) {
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
