import { suggestName } from '../wording';
import { bounderOf, type Interval } from './bounds';
import { ExpressionError, parseExpression, type Syntax } from './parse';
import { evaluatorOf, type FormulaOperation, type FormulaTerm } from './program';

/** An expression with its parameters filled in. */
export interface Formula {
  /** `values` are its variables in order. For a field they are x, y, z in 3D, and then t in a transient case. */
  readonly at: (values: readonly number[]) => number;
  /** Its value, if it depends on no variable. */
  readonly constant?: number;
  /** If it has variables: ways to look at it that never throw, and so may stray out of the domain. */
  readonly survey?: {
    readonly at: (values: readonly number[]) => number;
    /** A range that holds all of its values while each variable stays in its interval. */
    readonly bounds: (box: readonly Interval[]) => Interval;
  };
  /** False if it may have a jump or a kink. */
  readonly smooth: boolean;
  /** The variables that it uses. */
  readonly uses: readonly string[];
  /** Equal for two formulas that differ only in spelling, or in how their constants came about. */
  readonly canonical: string;
  /** If it has variables: all that it could have used, in the order of `values`. */
  readonly variables?: readonly string[];
  /** If it has variables: its value in another arithmetic, which gives those and does each operation. */
  readonly fold?: <Value>(
    variable: (name: string) => Value | number,
    operation: (name: string, operands: (Value | number)[]) => Value | number,
  ) => Value | number;
}

export interface Scope {
  readonly constants: ReadonlyMap<string, number>;
  readonly variables: readonly string[];
}

type Compiled = FormulaTerm & Omit<Formula, 'at' | 'survey' | 'variables' | 'fold'>;

/** A comparison with an undefined number is undefined, so that a fault cannot hide in a test. */
const test =
  (holds: (a: number, b: number) => boolean): FormulaOperation =>
  (a, b) =>
    Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b));

const SMOOTH_OPERATORS = new Map<string, FormulaOperation>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['^', (a, b) => a ** b],
  ['-1*', (a) => -a],
]);
const TESTS = new Map<string, FormulaOperation>([
  ['<', test((a, b) => a < b)],
  ['<=', test((a, b) => a <= b)],
  ['>', test((a, b) => a > b)],
  ['>=', test((a, b) => a >= b)],
  ['==', test((a, b) => a === b)],
  ['!=', test((a, b) => a !== b)],
  ['and', (a, b) => (a === 0 ? 0 : Math.sign(Math.abs(a)) * Math.sign(Math.abs(b)))],
  ['or', (a, b) => Math.sign(Math.abs(a === 0 ? b : a))],
]);
const SMOOTH_FUNCTIONS = [
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'exp',
  'log',
  'sqrt',
] as const;
const FUNCTIONS = new Map<string, { apply: FormulaOperation; operands: number; smooth?: true }>([
  ...SMOOTH_FUNCTIONS.map(
    (name) => [name, { apply: Math[name].bind(Math), operands: 1, smooth: true }] as const,
  ),
  ['abs', { apply: Math.abs, operands: 1 }],
  ['atan2', { apply: Math.atan2, operands: 2 }],
  ['min', { apply: (a, b) => Math.min(a, b), operands: 2 }],
  ['max', { apply: (a, b) => Math.max(a, b), operands: 2 }],
  ['if', { apply: (a, b, c) => (Number.isNaN(a) ? NaN : a !== 0 ? b : c), operands: 3 }],
]);

/** An operator or a function, by the name that `fold` gives it. */
export const operationNamed = (name: string): FormulaOperation =>
  SMOOTH_OPERATORS.get(name) ?? TESTS.get(name) ?? FUNCTIONS.get(name)?.apply ?? (() => NaN);

function constantTerm(value: number): Compiled {
  return { constant: value, smooth: true, uses: [], canonical: String(value) };
}

function combine(name: string, apply: FormulaOperation, smooth: boolean, operands: Compiled[]): Compiled {
  const uses = [...new Set(operands.flatMap((operand) => operand.uses))];
  const [a, b, c] = operands.map(({ constant = NaN }) => constant);
  if (uses.length === 0) return constantTerm(apply(a, b, c));
  return {
    operation: { name, apply, operands },
    smooth: smooth && operands.every((operand) => operand.smooth),
    uses,
    canonical: `${name}(${operands.map((operand) => operand.canonical).join()})`,
  };
}

function compileName(name: string, { constants, variables }: Scope): Compiled {
  const index = variables.indexOf(name);
  if (index >= 0) {
    if (constants.has(name))
      throw new ExpressionError(`${name} has two meanings here`, 'Rename the parameter.');
    return { variable: index, smooth: true, uses: [name], canonical: name };
  }
  const value = name === 'pi' ? Math.PI : constants.get(name);
  if (value !== undefined) return constantTerm(value);
  const known = [...constants.keys(), ...variables, 'pi'];
  throw new ExpressionError(
    `the name ${name} is not known here`,
    suggestName(name, known, 'the names known here'),
  );
}

function compile(syntax: Syntax, scope: Scope): Compiled {
  if (syntax.kind === 'number') return constantTerm(syntax.value);
  const { name } = syntax;
  if (syntax.kind === 'name') return compileName(name, scope);
  const operands = syntax.operands.map((operand) => compile(operand, scope));
  const operator = SMOOTH_OPERATORS.get(name) ?? TESTS.get(name);
  if (operator) return combine(name, operator, SMOOTH_OPERATORS.has(name), operands);

  const known = FUNCTIONS.get(name);
  if (!known) {
    throw new ExpressionError(
      `there is no function ${name}`,
      suggestName(name, [...FUNCTIONS.keys()], 'the functions'),
    );
  }
  if ((name === 'min' || name === 'max') && operands.length > 2) {
    return operands.reduce((left, right) => combine(name, known.apply, false, [left, right]));
  }
  if (operands.length !== known.operands) {
    const takes = `${name} takes ${known.operands} argument${known.operands > 1 ? 's' : ''}, not ${operands.length}`;
    throw new ExpressionError(takes, 'Commas separate arguments: a number takes a decimal point.');
  }
  if (name === 'if' && Number.isFinite(operands[0].constant)) return operands[operands[0].constant ? 1 : 2];
  return combine(name, known.apply, known.smooth ?? false, operands);
}

/** Throws an ExpressionError. The text becomes a list of steps, never code. */
export function compileExpression(source: string | number, scope: Scope): Formula {
  const term = typeof source === 'number' ? constantTerm(source) : compile(parseExpression(source), scope);
  const { constant, smooth, uses, canonical } = term;
  if (constant !== undefined) return { at: () => constant, constant, smooth, uses, canonical };
  const at = evaluatorOf(term);
  const { variables } = scope;
  const fold: Formula['fold'] = (variable, operation) => {
    type Value = ReturnType<typeof operation>;
    const valueOf = (own: FormulaTerm): Value =>
      own.operation
        ? operation(own.operation.name, own.operation.operands.map(valueOf))
        : (own.constant ?? variable(variables[own.variable ?? 0]));
    return valueOf(term);
  };
  return { at, survey: { at, bounds: bounderOf(term) }, smooth, uses, canonical, variables, fold };
}

/** With each variable given by name. It never throws, and may be NaN. */
export const valueWith = (
  { constant, survey, variables = [], uses }: Formula,
  valueOf: (name: string) => number,
) => constant ?? survey?.at(variables.map((name) => (uses.includes(name) ? valueOf(name) : 0))) ?? NaN;

const PLACE_AND_TIME = ['x', 'y', 'z', 't'];

/** The variables of a formula that are neither coordinates nor the time. */
export const fieldsIn = ({ uses }: Pick<Formula, 'uses'>) =>
  uses.filter((name) => !PLACE_AND_TIME.includes(name));
