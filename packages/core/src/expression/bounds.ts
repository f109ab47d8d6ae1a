// Interval arithmetic (Moore 1966): a range that holds all of a formula's values on a box. It may be wider than the
// true one, but unlike samples it passes nothing over.
import type { Term } from './program';

export type Interval = readonly [least: number, most: number];

/** An interval for each variable. `known` may give one for a whole term, which then takes the place of arithmetic. */
export type Box = readonly Interval[] & { readonly known?: (term: Term) => Interval | undefined };

type Rule = (a: Interval, b: Interval, c: Interval) => Interval;

export const ANYTHING: Interval = [-Infinity, Infinity];

const holdsZero = ([least, most]: Interval) => least <= 0 && most >= 0;
const isZero = ([least, most]: Interval) => least === 0 && most === 0;
export const hull = (...values: number[]): Interval => [Math.min(...values), Math.max(...values)];
/** Of a test that is sure to hold, sure to fail, or neither. */
const outcome = (holds: boolean, fails: boolean): Interval => [Number(holds), Number(!fails)];
const size = (a: Interval): Interval => hull(Math.abs(a[0]), Math.abs(a[1]), ...(holdsZero(a) ? [0] : []));

/** For a function that only rises or only falls, and is defined between `from` and `to`. */
const monotone =
  (f: (x: number) => number, from = -Infinity, to = Infinity) =>
  ([least, most]: Interval) =>
    hull(f(Math.max(least, from)), f(Math.min(most, to)));

/** An infinite end stands for a large number, so zero times it is zero. */
const times = (a: Interval, b: Interval) =>
  hull(a[0] * b[0] || 0, a[0] * b[1] || 0, a[1] * b[0] || 0, a[1] * b[1] || 0);

function reciprocal([least, most]: Interval): Interval {
  if (least < 0 && most > 0) return ANYTHING;
  return [most === 0 ? -Infinity : 1 / most, least === 0 ? Infinity : 1 / least];
}

function power(base: Interval, exponent: Interval): Interval {
  const [whole] = exponent;
  if (whole === exponent[1] && Number.isInteger(whole)) {
    const raised = monotone((x) => x ** Math.abs(whole))(whole % 2 ? base : size(base));
    return whole < 0 ? reciprocal(raised) : raised;
  }
  return hull(...[Math.max(0, base[0]), base[1]].flatMap((x) => exponent.map((y) => x ** y)));
}

/** Whether it holds `place` plus a whole number of periods. */
const meets = ([least, most]: Interval, place: number, period: number) =>
  place + period * Math.ceil((least - place) / period) <= most;

function wave(f: (x: number) => number, crest: number, a: Interval): Interval {
  const [least, most] = hull(f(a[0]), f(a[1]));
  return [meets(a, crest + Math.PI, 2 * Math.PI) ? -1 : least, meets(a, crest, 2 * Math.PI) ? 1 : most];
}

const apart = (a: Interval, b: Interval) => a[1] < b[0] || b[1] < a[0];
const same = (a: Interval, b: Interval) => a[0] === b[1] && a[1] === b[0];

const RULES: Record<string, Rule> = {
  '+': (a, b) => [a[0] + b[0], a[1] + b[1]],
  '-': (a, b) => [a[0] - b[1], a[1] - b[0]],
  '*': times,
  '/': (a, b) => times(a, reciprocal(b)),
  '^': power,
  '-1*': (a) => [-a[1], -a[0]],
  '<': (a, b) => outcome(a[1] < b[0], a[0] >= b[1]),
  '<=': (a, b) => outcome(a[1] <= b[0], a[0] > b[1]),
  '>': (a, b) => outcome(a[0] > b[1], a[1] <= b[0]),
  '>=': (a, b) => outcome(a[0] >= b[1], a[1] < b[0]),
  '==': (a, b) => outcome(same(a, b), apart(a, b)),
  '!=': (a, b) => outcome(apart(a, b), same(a, b)),
  and: (a, b) => outcome(!holdsZero(a) && !holdsZero(b), isZero(a) || isZero(b)),
  or: (a, b) => outcome(!holdsZero(a) || !holdsZero(b), isZero(a) && isZero(b)),
  if: (test, a, b) => (isZero(test) ? b : holdsZero(test) ? hull(...a, ...b) : a),
  sin: (a) => wave(Math.sin, Math.PI / 2, a),
  cos: (a) => wave(Math.cos, 0, a),
  tan: (a) => (meets(a, Math.PI / 2, Math.PI) ? ANYTHING : monotone(Math.tan)(a)),
  asin: monotone(Math.asin, -1, 1),
  acos: monotone(Math.acos, -1, 1),
  atan: monotone(Math.atan),
  atan2: (y, x) =>
    holdsZero(y) && x[0] <= 0
      ? [-Math.PI, Math.PI]
      : hull(...y.flatMap((up) => x.map((along) => Math.atan2(up, along)))),
  sinh: monotone(Math.sinh),
  cosh: (a) => monotone(Math.cosh)(size(a)),
  tanh: monotone(Math.tanh),
  exp: monotone(Math.exp),
  log: monotone(Math.log, 0),
  sqrt: monotone(Math.sqrt, 0),
  abs: size,
  min: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  max: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
};

/** The result holds, to rounding, every value that is defined in the box. */
export function boundsOf(term: Term, box: Box): Interval {
  const { constant = NaN, variable, operation } = term;
  const known = box.known?.(term);
  if (known) return known;
  if (variable !== undefined) return box[variable];
  if (!operation) return [constant, constant];
  const [a, b, c] = operation.operands.map((operand) => boundsOf(operand, box));
  const [first, second] = operation.operands;
  const isSquare = operation.name === '*' && first.canonical === second.canonical;
  const found = isSquare ? power(a, [2, 2]) : RULES[operation.name](a, b, c);
  return found[0] <= found[1] ? found : ANYTHING;
}

/** Whether an operation may have a jump or a kink while its operands stay in these intervals. */
export function mayBreak(name: string, [a, b]: readonly Interval[]): boolean {
  const crossesZero = (each: Interval) => holdsZero(each) && !isZero(each);
  if (['abs', 'if'].includes(name)) return crossesZero(a);
  if (['and', 'or'].includes(name)) return crossesZero(a) || crossesZero(b);
  if (name === 'atan2') return holdsZero(a) && b[0] <= 0;
  return ['min', 'max', '<', '<=', '>', '>=', '==', '!='].includes(name) && !apart(a, b) && !same(a, b);
}

/** An operation is nearly linear if its value at the middle is within this fraction of its range from that range's middle. */
const NEARLY_LINEAR = 0.1;

/** Whether an operation is far from linear on these intervals, as beside a pole or on a steep ramp. */
export function isCurved(
  { name, apply }: NonNullable<Term['operation']>,
  operands: readonly Interval[],
): boolean {
  if (!operands.flat().every(Number.isFinite) || ['+', '-', '*', 'if'].includes(name)) return false;
  const [a, b, c] = operands;
  const [least, most] = RULES[name](a, b, c);
  const [x, y, z] = operands.map(([from, to]) => (from + to) / 2);
  return !(Math.abs(apply(x, y, z) - (least + most) / 2) / (most - least || 1) <= NEARLY_LINEAR);
}
