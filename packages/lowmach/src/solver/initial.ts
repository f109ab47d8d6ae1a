import { brief, briefPoint, type InitialFields, InputError } from '@vcycle/core';
import { scaledTemperature } from '../discretisation/domain/flow';
import { type MixedSpace, placeOfNode } from '../discretisation/space';

/** The velocity and the temperature of `initial`, or else of a stratified fluid at rest. */
export function initialState(space: MixedSpace, initial: InitialFields | undefined): Float64Array {
  const [{ problem, flow }, state] = [space.domain, new Float64Array(space.size)];
  (['u', 'v', 'T'] as const).slice(0, space.fields).forEach((name, field) => {
    const atRest =
      name === 'T' && flow.scales.stratification.some(Boolean) ? flow.temperatureAtStart : undefined;
    const given = initial?.[name] ?? (atRest && { at: atRest });
    for (let node = 0; given && node < space.velocity.nodeCount; node++) {
      const at = placeOfNode(space, node);
      const value = given.at(at);
      state[space.fields * node + field] =
        name === 'T' ? scaledTemperature(flow, value) : value / flow.scales.speed;
      if (name !== 'T' || !flow.gas || value > 0) continue;
      const message = `must be above zero, but is ${brief(value)} at ${briefPoint(at)}`;
      throw new InputError(
        problem.diagnose(['initial', 'T'], message, 'Give an absolute temperature, as in kelvin.'),
      );
    }
  });
  return state;
}
