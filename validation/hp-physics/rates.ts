// How fast the error of a manufactured flow falls as its degree rises or its cells shrink.
import type { Case } from 'vcycle';
import { type Expression, factoredText, sum } from '../hp-bars/expressions';
import type { Flow } from '../hp-bars/flow';
import type { Fields } from './fields';
import { componentsOf, SCALARS } from './laws';
import type { Manufactured } from './manufactured';

/** The mean square of each field's error, over that of its scale. The solid's temperature is one more. */
export function squaredErrors(flow: Manufactured): Flow['quantities'] {
  const { features, scales, region, fieldsIn } = flow;
  const [x, y] = region.place([1, 1]);
  function error(name: string, size: number, exact: (fields: Fields) => Expression, zone = 'rest') {
    const [own, patch] = [zone, 'patch'].map((where) => factoredText(exact(fieldsIn(where))));
    const isSplit = features.has('region') && zone === 'rest';
    return `((${name} - (${isSplit ? `if(x < ${x} and y < ${y}, ${patch}, ${own})` : own}))/${size})^2`;
  }
  const velocity = ['u', 'v', 'w'].slice(0, componentsOf(features));
  const temperature = (zone?: string) => error('T', scales.warming, ({ T }) => T, zone);
  return {
    velocity: {
      mean: velocity.map((name, k) => error(name, scales.speed, (fields) => fields.velocity[k])).join(' + '),
    },
    pressure: { mean: error('p', scales.stress, ({ p }) => sum(p, -flow.pressureLevel)) },
    // An expression of T alone would take in the solid.
    ...(flow.hasHeat && { temperature: { mean: `${temperature()} + 0*u` } }),
    ...(features.has('solid') && { conduction: { mean: temperature('solid'), over: 'solid' } }),
    ...(features.has('scalars') && {
      scalars: {
        mean: SCALARS.map((name) => error(name, scales.concentration, (fields) => fields[name])).join(' + '),
      },
    }),
  };
}

interface Step {
  readonly degree: number;
  readonly halvings: number;
}

export interface Refinement {
  readonly name: string;
  /** A third is taken only if the first two fall short, as cells that are still too coarse do. */
  readonly steps: readonly Step[];
  /** The least factor by which the error must fall, of the pressure and of the other fields. */
  readonly gains: readonly [number, number];
}

const step = (degree: number, halvings = 0) => ({ degree, halvings });

/** For a step from this grid. */
export function settingsOf({ degree, halvings }: Step, grid: Case['solve']): Case['solve'] {
  const finer = grid?.cells
    ? { cells: grid.cells.map((count) => Number(count) * 2 ** halvings) }
    : { refine: halvings };
  return { method: 'hp', ...finer, estimate: false, tolerance: 1e-10, options: { degree } };
}

/** At degree 3 the orders are 4, and 3 for the pressure. Coarse cells may fall short of those by one. */
export const REFINEMENTS = {
  degree: { name: 'degree 3 to 6', steps: [step(3), step(6)], gains: [30, 30] },
  cells: { name: 'cells halved', steps: [step(3), step(3, 1), step(3, 2)], gains: [4, 8] },
  solid: { name: 'degree 2 to 4', steps: [step(2), step(4)], gains: [8, 8] },
} satisfies Record<string, Refinement>;

/** An error below this is that of the iteration and of rounding. */
const FLOOR = 1e-8;

/** Each field's root mean square error on the finer grid, the factor by which it fell, and whether that is enough. */
export function gainsOf({ gains }: Refinement, errors: readonly Record<string, number>[]) {
  const [coarse, fine] = errors.slice(-2);
  return Object.keys(fine).map((field) => {
    const [error, gain] = [Math.sqrt(fine[field]), Math.sqrt(coarse[field] / fine[field])];
    return { field, error, gain, holds: error < FLOOR || gain >= gains[field === 'pressure' ? 0 : 1] };
  });
}
