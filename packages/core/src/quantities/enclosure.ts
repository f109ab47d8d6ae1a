// The bar of a formula that is not smooth within its inputs' bars. Its own values may then be alike on every grid and
// all wrong, so the smooth parts of the formula get bars from their sequences, and interval arithmetic joins those.
import {
  ANYTHING,
  boundsOf,
  type IntervalBox,
  hull,
  type Interval,
  isCurved,
  mayBreak,
} from '../expression/bounds';
import type { Formula } from '../expression/compile';
import { evaluatorOf, type FormulaTerm } from '../expression/program';
import { memoised } from '../memoised';
import { sumOf } from '../sums';
import { type Assumptions, type Estimate, estimate, type GridValue } from './estimate';

/** A formula's own value on one grid, with those of all quantities. */
export interface FormulaGrid extends GridValue {
  readonly inputs: readonly Omit<GridValue, 'spacing'>[];
}

const intervalOf = ({ value, error }: Estimate): Interval =>
  error === null ? ANYTHING : [value - error, value + error];

/** A function's value on a grid, and the sum of what each input's noise changes in it. */
function evaluated(at: Formula['at'], { inputs }: FormulaGrid) {
  const values = inputs.map(({ value }) => value);
  const value = at(values);
  const changes = inputs.map(({ noise }, k) => Math.abs(at(values.with(k, values[k] + noise)) - value) || 0);
  return { value, noise: sumOf(changes) };
}

/** An interval that holds the formula's exact value, or undefined if its own sequence gives a sound bar. */
export function enclosure(
  formula: Formula,
  grids: readonly FormulaGrid[],
  inputBar: (index: number) => Estimate & { readonly widened?: boolean },
  assumptions: Assumptions,
): Interval | undefined {
  const sequenceOf = memoised((term: FormulaTerm) => {
    const at = evaluatorOf(term);
    return grids.map((grid) => {
      const { value, noise } = evaluated(at, grid);
      // The inputs' iteration errors cancel in a part as they do in the whole.
      const kept = Math.min(1, grid.noise / evaluated(formula.at, grid).noise || 1);
      return { spacing: grid.spacing, value, noise: kept * noise };
    });
  });
  const isSmooth: (term: FormulaTerm) => boolean = memoised(({ variable, operation }) => {
    if (!operation) return variable === undefined || !inputBar(variable).widened;
    const ranges = (count: number) =>
      operation.operands.map((operand) =>
        hull(
          ...boundsOf(operand, box),
          ...sequenceOf(operand)
            .slice(-count)
            .map(({ value }) => value),
        ),
      );
    return (
      operation.operands.every(isSmooth) &&
      !mayBreak(operation.name, ranges(grids.length)) &&
      !isCurved(operation, ranges(1))
    );
  });
  const rough: FormulaTerm[] = [];
  const known = memoised((term: FormulaTerm) => {
    if (!isSmooth(term)) rough.push(term);
    if (term.variable !== undefined) return intervalOf(inputBar(term.variable));
    const found = term.operation && isSmooth(term) ? estimate(sequenceOf(term), assumptions) : undefined;
    return found && found.error !== null ? intervalOf(found) : undefined;
  });
  const box: IntervalBox = Object.assign([], { known });
  const bounds = formula.survey?.bounds(box);
  return rough.length > 0 ? bounds : undefined;
}
