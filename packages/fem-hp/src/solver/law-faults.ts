// Finds the formula that has kept a solve from going on: a property that is not positive, or a source that is not finite.
import { brief, briefPoint, type Diagnostic, fieldsIn, InputError } from '@vcycle/core';
import { lawsOf } from '@vcycle/core/model';
import { atPoints, quadratureOn } from '@vcycle/fem';
import { listed, type Parameters } from '../discretisation/formulation/parameters';
import { cellStateOf, pointDataIn } from '../solution/cell-state';
import { inCase } from '../discretisation/units';
import type { DiscreteFlow } from './flow';

/** The first such in the flow's state, among the laws of some fields' equations. Throws an InputError if it depends on place alone. */
export function lawFault(
  { formulation, partition, state, fields }: DiscreteFlow,
  parameters: Parameters,
): Diagnostic | undefined {
  // No formula is to blame for what it makes of a state that has diverged.
  if (!state.every(Number.isFinite)) return undefined;
  const { model, materials } = formulation;
  const data = { space: partition.space, values: atPoints(partition.space, state, fields) };
  for (const [number, material] of materials.entries()) {
    const laws = lawsOf(model.problem).filter(({ region }) =>
      region === undefined ? !material.solid : material.regions.includes(region),
    );
    for (const block of laws.length > 0 ? partition.parts[number].blocks : []) {
      for (let cell = 0; cell < block.count; cell++) {
        const own = cellStateOf(data, block, cell, quadratureOn(block.element));
        for (let point = 0; point < own.sampler.count; point++) {
          const { local, variable } = pointDataIn(formulation, material, own, point, listed(parameters));
          const law = laws.find(
            ({ formula, positive }) =>
              !Number.isFinite(positive ? local.property(formula) : local.law(formula)),
          );
          if (!law) continue;
          const value = local.law(law.formula) as number;
          const inputs = fieldsIn(law.formula).map((name) => `${name} = ${brief(variable(name) as number)}`);
          const where = `at ${briefPoint(inCase(model, own.places, point))}${inputs.length > 0 ? `, where ${inputs.join(', ')}` : ''}`;
          const fault = model.problem.diagnose(
            law.path,
            Number.isFinite(value)
              ? `must be above 0, but is ${brief(value)} ${where}`
              : `has no finite value ${where}`,
            'Make the formula hold over the whole range of what it depends on, as with max(…).',
          );
          if (inputs.length === 0) throw new InputError(fault);
          return fault;
        }
      }
    }
  }
  return undefined;
}
