// The boundary conditions that exact fields meet.
import {
  derivative,
  type Expression,
  factoredText,
  grouped,
  minus,
  product,
  sum,
} from '../hp-bars/expressions';
import type { Flow } from '../hp-bars/flow';
import type { Draws } from '../random-flows';
import type { Fields, Setting } from './fields';
import { componentsOf, expressionOf, SCALARS } from './laws';

type Condition = Flow['boundaries'][string];

export function conditionsOf(
  draws: Draws,
  { features, scales, layout, laws }: Setting,
  fieldsIn: (zone?: string) => Fields,
  hasHeat: boolean,
): Flow['boundaries'] {
  const { region, depth, solid, hasAxis } = layout;
  const [patchX, patchY] = region.place([1, 1]);
  const isSolid = (name: string) => /^(lid|casing|solid_)/.test(name);
  function on(name: string, value: (fields: Fields) => Expression): string {
    const [own, patch] = [isSolid(name) ? 'solid' : 'rest', 'patch'].map((zone) =>
      factoredText(value(fieldsIn(zone))),
    );
    const isSplit = features.has('region') && own !== patch && /^(left|bottom|back|front)$/.test(name);
    return isSplit ? `if(x < ${patchX} and y < ${patchY}, ${patch}, ${own})` : own;
  }

  const roof = solid ? 'lid' : 'top';
  const cooled = features.has('convection') ? roof : undefined;
  const heated = features.has('heatFlux') ? (cooled ? 'left' : roof) : undefined;
  const coefficient =
    (draws.logBetween(0.5, 50) * scales.conductivity * (solid ? laws.ratio : 1)) / scales.length;
  function thermal(name: string) {
    const inflow = (fields: Fields) =>
      product(
        expressionOf((isSolid(name) ? laws.solidConductivity : laws.conductivity)(fields)),
        grouped(name === 'left' ? product(-1, derivative(fields.T, 0)) : derivative(fields.T, 1)),
      );
    if (name === heated) return { heatFlux: on(name, inflow) };
    if (name !== cooled) return hasHeat && { temperature: on(name, ({ T }) => T) };
    const ambient = on(name, (fields) => sum(fields.T, product(1 / coefficient, inflow(fields))));
    return { convection: { coefficient, ambient } };
  }
  const scalars = (name: string, given: readonly (typeof SCALARS)[number][] = SCALARS) =>
    features.has('scalars') && {
      scalars: Object.fromEntries(given.map((scalar) => [scalar, on(name, (fields) => fields[scalar])])),
    };

  function conditionOf(name: string): Condition {
    if (isSolid(name)) return { type: 'wall', ...thermal(name) };
    if (name === 'bottom' && hasAxis) return { type: 'slip' };
    if (name === 'right' && features.has('outlet')) {
      const pressure = on(name, (fields) =>
        minus(fields.p, product(expressionOf(laws.viscosity(fields)), grouped(fields.gradient[0][0]))),
      );
      return {
        type: 'outlet',
        pressure,
        ...(features.has('backflow') && { ...thermal(name), ...scalars(name) }),
      };
    }
    const isGas = features.has('lowMach');
    if (name === 'top' && !solid && !isGas)
      return { type: 'wall', ...thermal(name), ...scalars(name, ['fuel']) };
    const velocity = Array.from({ length: componentsOf(features) }, (_, k) =>
      on(name, (fields) => fields.velocity[k]),
    );
    return {
      type: isGas || name === heated ? 'wall' : 'inlet',
      velocity,
      ...thermal(name),
      ...scalars(name),
    };
  }
  const ends = depth ? ['back', 'front', ...(solid ? ['solid_back', 'solid_front'] : [])] : [];
  const names = [...new Set(region.sides.map(({ name }) => name)), ...ends];
  return Object.fromEntries(names.map((name) => [name, conditionOf(name)]));
}
