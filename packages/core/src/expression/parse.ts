export type Syntax =
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  /** Operators are calls too, named by their symbol; `-1*` is the unary minus. */
  | { kind: 'call'; name: string; operands: Syntax[] };

export class ExpressionError extends Error {
  constructor(
    message: string,
    readonly suggestion?: string,
  ) {
    super(message);
  }
}

/** These bound the depth of the tree, and so the stack that evaluation needs. */
const MOST_TOKENS = 2000;
const DEEPEST = 100;

export const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|[<>=!]=|\*\*|&&|\|\||\S/gu;
const NUMBER = /^\.?\d/;

const COMPARISON = 3;
const SIGN = 6;
const BINDING = new Map<string, number>([
  ['or', 1],
  ['and', 2],
  ...['<', '<=', '>', '>=', '==', '!='].map((symbol) => [symbol, COMPARISON] as const),
  ['+', 4],
  ['-', 4],
  ['*', 5],
  ['/', 5],
  ['^', 7],
]);

const INSTEAD = new Map([
  ['**', '^'],
  ['&&', 'and'],
  ['||', 'or'],
  ['=', '=='],
  ['−', '-'],
  ['–', '-'],
  ['×', '*'],
  ['·', '*'],
]);

const QUOTE_IT = 'Inside [ ] or { }, put an expression that has a comma in quotes.';

export function parseExpression(text: string): Syntax {
  const tokens = text.match(TOKEN) ?? [];
  if (tokens.length === 0) throw new ExpressionError('is empty', 'Give a number or an expression.');
  if (tokens.length > MOST_TOKENS)
    throw new ExpressionError(`is longer than the limit of ${MOST_TOKENS} terms and signs`);
  const shown = `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
  let position = 0;

  function unexpected(): ExpressionError {
    const token = tokens.at(position);
    if (token === undefined) {
      const open = text.split('(').length > text.split(')').length;
      return open
        ? new ExpressionError(`${shown} lacks a ")"`, QUOTE_IT)
        : new ExpressionError(`${shown} ends too early`);
    }
    if (token === ',' && /\d,\d/.test(text)) {
      return new ExpressionError(
        `${shown} has a decimal comma`,
        'Write a decimal point, and no thousands separators.',
      );
    }
    const instead = INSTEAD.get(token);
    let suggestion = instead && `Write ${instead} instead.`;
    if (token === ')') suggestion = QUOTE_IT;
    else if (position > 0 && (NAME.test(token) || NUMBER.test(token) || token === '(')) {
      suggestion = 'Write * to multiply. Numbers take no units or spaces.';
    }
    return new ExpressionError(`${shown} has an unexpected "${token}"`, suggestion);
  }

  function take(token: string): boolean {
    if (tokens[position] !== token) return false;
    position++;
    return true;
  }

  function operand(depth: number): Syntax {
    if (take('-')) return { kind: 'call', name: '-1*', operands: [expression(SIGN, depth + 1)] };
    if (take('+')) return expression(SIGN, depth + 1);
    if (take('(')) {
      const inner = expression(0, depth + 1);
      if (!take(')')) throw unexpected();
      return inner;
    }
    const token = tokens.at(position) ?? '';
    if (NUMBER.test(token)) return { kind: 'number', value: Number(tokens[position++]) };
    if (!NAME.test(token) || BINDING.has(token)) throw unexpected();
    position++;
    if (!take('(')) return { kind: 'name', name: token };
    const operands: Syntax[] = [];
    do operands.push(expression(0, depth + 1));
    while (take(','));
    if (!take(')')) throw unexpected();
    return { kind: 'call', name: token, operands };
  }

  /** Reads on while the operators bind more tightly than `floor`. */
  function expression(floor: number, depth: number): Syntax {
    if (depth > DEEPEST) throw new ExpressionError(`is nested deeper than the limit of ${DEEPEST}`);
    let left = operand(depth);
    let compared = false;
    for (;;) {
      const symbol = tokens[position];
      const binding = BINDING.get(symbol) ?? 0;
      if (binding <= floor) return left;
      if (binding === COMPARISON && compared) {
        throw new ExpressionError(`${shown} chains comparisons`, 'Write a < x and x < b.');
      }
      compared = binding === COMPARISON;
      position++;
      // ^ groups from the right.
      const right = expression(symbol === '^' ? SIGN : binding, depth + 1);
      left = { kind: 'call', name: symbol, operands: [left, right] };
    }
  }

  const syntax = expression(0, 0);
  if (position < tokens.length) throw unexpected();
  return syntax;
}
