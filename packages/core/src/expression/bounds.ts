// Interval arithmetic (Moore 1966): a range that holds all of a formula's values on a box. It may be wider than the
// true one, but unlike samples it passes nothing over.
import type { FormulaTerm } from './program';

export type Interval = readonly [least: number, most: number];

/** An interval for each variable. `known` may give one for a whole term, which then takes the place of arithmetic. */
export type IntervalBox = readonly Interval[] & {
  readonly known?: (term: FormulaTerm) => Interval | undefined;
};

type IntervalRule = (a: Interval, b: Interval, c: Interval) => Interval;

export const ANYTHING: Interval = [-Infinity, Infinity];

const holdsZero = (a: Interval) => a[0] <= 0 && a[1] >= 0;
const isZero = ([least, most]: Interval) => least === 0 && most === 0;
export const hull = (...values: number[]): Interval => [Math.min(...values), Math.max(...values)];
/** The hull of two values, which is needed too often to go through a list. */
const span = (a: number, b: number): Interval => [Math.min(a, b), Math.max(a, b)];
/** Of a test that is sure to hold, sure to fail, or neither. */
const outcome = (holds: boolean, fails: boolean): Interval => [Number(holds), Number(!fails)];
const size = (a: Interval): Interval =>
  holdsZero(a) ? [0, Math.max(Math.abs(a[0]), Math.abs(a[1]))] : span(Math.abs(a[0]), Math.abs(a[1]));

/** For a function that only rises or only falls, and is defined between `from` and `to`. */
const monotone =
  (f: (x: number) => number, from = -Infinity, to = Infinity) =>
  (a: Interval) =>
    span(f(Math.max(a[0], from)), f(Math.min(a[1], to)));

/** An infinite end stands for a large number, so zero times it is zero. */
function times(a: Interval, b: Interval): Interval {
  const p = a[0] * b[0] || 0;
  const q = a[0] * b[1] || 0;
  const r = a[1] * b[0] || 0;
  const s = a[1] * b[1] || 0;
  return [Math.min(p, q, r, s), Math.max(p, q, r, s)];
}

function reciprocal([least, most]: Interval): Interval {
  if (least < 0 && most > 0) return ANYTHING;
  return [most === 0 ? -Infinity : 1 / most, least === 0 ? Infinity : 1 / least];
}

function power(base: Interval, exponent: Interval): Interval {
  const whole = exponent[0];
  if (whole === exponent[1] && Number.isInteger(whole)) {
    const ends = whole % 2 ? base : size(base);
    const raised = span(ends[0] ** Math.abs(whole), ends[1] ** Math.abs(whole));
    return whole < 0 ? reciprocal(raised) : raised;
  }
  const least = Math.max(0, base[0]);
  return hull(least ** exponent[0], least ** exponent[1], base[1] ** exponent[0], base[1] ** exponent[1]);
}

const square = (a: Interval) => power(a, [2, 2]);

/** Whether it holds `place` plus a whole number of periods. */
const meets = (a: Interval, place: number, period: number) =>
  place + period * Math.ceil((a[0] - place) / period) <= a[1];

function wave(f: (x: number) => number, crest: number, a: Interval): Interval {
  const ends = span(f(a[0]), f(a[1]));
  return [meets(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends[0], meets(a, crest, 2 * Math.PI) ? 1 : ends[1]];
}

const apart = (a: Interval, b: Interval) => a[1] < b[0] || b[1] < a[0];
const same = (a: Interval, b: Interval) => a[0] === b[1] && a[1] === b[0];

const RULES: Record<string, IntervalRule> = {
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

function ruleOf({ name, operands: [first, second] }: NonNullable<FormulaTerm['operation']>): IntervalRule {
  return name === '*' && first.canonical === second.canonical ? square : RULES[name];
}

const orAnything = (found: Interval) => (found[0] <= found[1] ? found : ANYTHING);

/** The result holds, to rounding, every value that is defined in the box. */
export function boundsOf(term: FormulaTerm, box: IntervalBox): Interval {
  const { constant = NaN, variable, operation } = term;
  const known = box.known?.(term);
  if (known) return known;
  if (variable !== undefined) return box[variable];
  if (!operation) return [constant, constant];
  const [a, b, c] = operation.operands.map((operand) => boundsOf(operand, box));
  return orAnything(ruleOf(operation)(a, b, c));
}

/** `boundsOf` for thousands of boxes. It is a list of steps, in which equal terms are bounded once. */
export function bounderOf(root: FormulaTerm): (box: IntervalBox) => Interval {
  const registerOf = new Map<string, number>();
  const registers: Interval[] = [];
  const loads: { to: number; variable: number }[] = [];
  const steps: { rule: IntervalRule; to: number; a: number; b: number; c: number }[] = [];

  function place({ canonical, constant = NaN, variable, operation }: FormulaTerm): number {
    const known = registerOf.get(canonical);
    if (known !== undefined) return known;
    const [a = 0, b = 0, c = 0] = operation?.operands.map(place) ?? [];
    const to = registers.push([constant, constant]) - 1;
    if (variable !== undefined) loads.push({ to, variable });
    if (operation) steps.push({ rule: ruleOf(operation), to, a, b, c });
    if (variable !== undefined || operation) registerOf.set(canonical, to);
    return to;
  }
  const result = place(root);

  return (box) => {
    if (box.known) return boundsOf(root, box);
    for (const { to, variable } of loads) registers[to] = box[variable];
    for (const { rule, to, a, b, c } of steps)
      registers[to] = orAnything(rule(registers[a], registers[b], registers[c]));
    return registers[result];
  };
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
  { name, apply }: NonNullable<FormulaTerm['operation']>,
  operands: readonly Interval[],
): boolean {
  if (!operands.flat().every(Number.isFinite) || ['+', '-', '*', 'if'].includes(name)) return false;
  const [a, b, c] = operands;
  const [least, most] = RULES[name](a, b, c);
  const [x, y, z] = operands.map(([from, to]) => (from + to) / 2);
  return !(Math.abs(apply(x, y, z) - (least + most) / 2) / (most - least || 1) <= NEARLY_LINEAR);
}
