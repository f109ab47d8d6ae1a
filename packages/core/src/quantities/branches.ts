// Jumps and kinks of an expression that lie inside cells, where a quadrature rule loses its order.
import type { Point } from '../case/problem';
import { type Formula, operationNamed } from '../expression/compile';
import type { Integrand } from './integrand';
import { forEachPoint, pointOf, type Rule } from './rules';

type Evaluator = (variables: readonly number[]) => number;

const JUMPS = ['<', '<=', '>', '>=', '==', '!='];
/** A rule's weights rise and fall within about this many points. */
const WINDOW = 4;

/** A formula that records which side of each test, `abs`, `min` and `max` it takes, or that keeps to the sides it is given. */
function withBranches(formula: Formula) {
  const state = { taken: [] as number[], held: undefined as readonly number[] | undefined, jumps: false };
  const folded = formula.fold?.<Evaluator>(
    (name) => {
      const slot = formula.variables?.indexOf(name) ?? 0;
      return (variables) => variables[slot];
    },
    (name, operands) => {
      const [a, b = a, c = a] = operands.map((own) => (typeof own === 'number' ? () => own : own));
      const apply = operationNamed(name);
      const isTest = JUMPS.includes(name);
      if (!isTest && !['abs', 'min', 'max'].includes(name))
        return (variables) =>
          apply(a(variables), operands.length > 1 ? b(variables) : 0, operands.length > 2 ? c(variables) : 0);
      state.jumps ||= isTest;
      const slot = state.taken.push(0) - 1;
      return (variables) => {
        const first = a(variables);
        const second = name === 'abs' ? -first : b(variables);
        const result = apply(first, second, 0);
        const side = state.held?.[slot] ?? (state.taken[slot] = isTest ? result : Number(result === first));
        return isTest ? side : side ? first : second;
      };
    },
  );
  return { state, evaluate: typeof folded === 'function' ? folded : formula.at };
}

/**
 * The count of places at which one point and the next take different sides, and the order of convergence that they leave.
 * At each, the rule may err by half a weight times what the side changes there.
 */
export function breaksIn(formula: Formula, of: Integrand, rule: Rule, weights: Float64Array) {
  const { state, evaluate } = withBranches(formula);
  const columns = of.fields.map((name) => rule.values(name));
  function change(point: Point, values: readonly number[], sides: readonly number[]): number {
    const value = of.at(point, values);
    state.held = sides;
    const other = evaluate(of.variablesAt(point, values));
    state.held = undefined;
    return Math.abs(other - value);
  }
  let [last, before, error, count] = [-1, [0], 0, 0];
  forEachPoint(rule, of.fields, (k, point, values) => {
    evaluate(of.variablesAt(point, values));
    const { taken } = state;
    if (last >= 0 && taken.some((side, n) => side !== before[n])) {
      const earlier = columns.map((column) => column[last]);
      const changes = [change(point, values, before), change(pointOf(rule, last), earlier, taken)];
      const weight = Math.max(...weights.subarray(Math.max(0, k - WINDOW), k + WINDOW).map(Math.abs));
      const finite = changes.filter(Number.isFinite);
      error += finite.length > 0 ? (weight * Math.min(...finite)) / 2 : 0;
      count++;
    }
    if (last < 0) before = [...taken];
    for (let n = 0; n < taken.length; n++) before[n] = taken[n];
    last = k;
  });
  return { order: state.jumps ? 1 : 2, error, count };
}
