// A reading's bar, where the method has estimated its error from one grid. docs/adjoint-estimate.md gives the reasoning.
import type { Problem } from '../case/problem';
import { ANYTHING, boundsOf, type Interval, type IntervalBox, mayBreak } from '../expression/bounds';
import type { Formula } from '../expression/compile';
import type { FormulaTerm } from '../expression/program';
import { memoised } from '../memoised';
import { slopesOf } from '../quantities/derivatives';
import { sumOf } from '../sums';
import type { Bar, Reading } from './records';

/**
 * The factor on the remainder and on rounding. Each is a sum of many parts whose sizes are known and whose signs are not, so it is
 * about normally distributed, and such a sum stays within 3.3 standard deviations 999 times in 1,000.
 */
const SAFETY = 3.3;
/** A formula's curvature is sampled at the corners of a box in this many of its inputs. */
const MOST_INPUTS_VARIED = 8;

/** The exact value lies within `margin` of `centre`. `rounding` is the part of that which is not the remainder's. */
interface Enclosure {
  readonly centre: number;
  readonly margin: number;
  readonly rounding: number;
  readonly broken?: boolean;
}

/** A range that holds the formula's values on a box, and whether it may jump or kink there. */
function rangeOn(formula: Formula, intervals: readonly Interval[]) {
  let broken = false;
  const known = memoised(({ operation }: FormulaTerm) => {
    const operands = operation?.operands.map((operand) => boundsOf(operand, intervals)) ?? [];
    broken ||= operation !== undefined && mayBreak(operation.name, operands);
    return undefined;
  });
  const box: IntervalBox = Object.assign([...intervals], { known });
  const range = formula.survey?.bounds(box);
  return { range: range ?? [formula.at([]), formula.at([])], broken: broken as boolean };
}

/** How far a formula is from its tangent plane, at the corners of a box round `centres`. */
function curvatureOf(formula: Formula, centres: number[], margins: number[], slopes: number[]): number {
  const varied = [...margins.keys()].filter((k) => margins[k] > 0);
  const middle = formula.at(centres);
  let most = 0;
  for (let signs = 0; signs < 2 ** Math.min(varied.length, MOST_INPUTS_VARIED); signs++) {
    const changes = margins.map((margin, k) =>
      (signs >> (varied.indexOf(k) % MOST_INPUTS_VARIED)) & 1 ? margin : -margin,
    );
    const linear = sumOf(changes.map((change, k) => slopes[k] * change));
    most = Math.max(most, Math.abs(formula.at(centres.map((x, k) => x + changes[k])) - middle - linear));
  }
  return most;
}

/** `roundingOf` gives that of a reading which is no formula. */
export function barFromEstimate(
  { quantities }: Problem,
  readings: readonly Reading[],
  index: number,
  roundingOf: (reading: Reading) => number,
): Bar {
  const [names, definitions] = [[...quantities.keys()], [...quantities.values()]];

  const enclosureOf: (k: number) => Enclosure | undefined = memoised((k) => {
    const { value, estimate, doubt } = readings[k];
    if (!estimate || doubt) return undefined;
    const [quantity, own] = [definitions.at(k), SAFETY * roundingOf(readings[k])];
    const linear = SAFETY * estimate.remainder;
    if (!quantity || !('formula' in quantity))
      return { centre: value + estimate.error, margin: linear + own, rounding: own };

    const { formula, scale = 1 } = quantity;
    const inputs = names
      .slice(0, k)
      .map((name, n) =>
        formula.uses.includes(name) ? enclosureOf(n) : { centre: 0, margin: 0, rounding: 0 },
      );
    if (!inputs.every((input) => input !== undefined)) return undefined;
    const [centres, margins] = [inputs.map(({ centre }) => centre), inputs.map(({ margin }) => margin)];
    const { range, broken } = rangeOn(
      formula,
      inputs.map(({ centre, margin }) => (margin < Infinity ? [centre - margin, centre + margin] : ANYTHING)),
    );
    const slopes = slopesOf(formula, names, readings.slice(0, k));
    const size = Math.abs(scale);
    const rounding = own + size * sumOf(inputs.map((input, n) => Math.abs(slopes[n]) * input.rounding));
    const byChainRule = linear + size * curvatureOf(formula, centres, margins, slopes);
    const byIntervals = (size * (range[1] - range[0])) / 2;
    const isBroken = broken || inputs.some((input) => input.broken);
    if (!isBroken && byChainRule < byIntervals && byIntervals < Infinity)
      return { centre: scale * formula.at(centres), margin: byChainRule + rounding, rounding };
    return {
      centre: (scale * (range[0] + range[1])) / 2,
      margin: byIntervals + own,
      rounding,
      broken: isBroken,
    };
  });

  const { value } = readings[index];
  const enclosure = enclosureOf(index);
  const error = enclosure ? Math.abs(enclosure.centre - value) + enclosure.margin : NaN;
  if (Number.isFinite(error)) return { value, error, order: null, broken: enclosure?.broken };
  const quantity = definitions.at(index);
  const barless = names.find(
    (name, k) => quantity && 'formula' in quantity && quantity.formula.uses.includes(name) && !enclosureOf(k),
  );
  const reason = enclosure
    ? "its formula is unbounded within its inputs' error bars"
    : barless
      ? `its input ${barless} has no error bar`
      : 'this grid only gives a first guess for the next';
  return { value, error: null, order: null, reason };
}
