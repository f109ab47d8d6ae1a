import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileExpression } from '../src/expression/compile';
import { ExpressionError } from '../src/expression/parse';

const scope = {
  constants: new Map([
    ['Re', 100],
    ['μ', 2],
  ]),
  variables: ['x', 'y'],
};
const valueOf = (text: string) => compileExpression(text, scope).at([3, 0.5]);

describe('expressions', () => {
  it.each([
    ['-x^2', -9],
    ['2^3^2', 512],
    ['2^-1', 0.5],
    ['-2^-2*4', -1],
    ['1 - 2 - 3', -4],
    ['8/4/2', 1],
    ['2*-x', -6],
    ['1e-5^0.2', 0.1],
    ['.5 + 5.', 5.5],
    ['Re/μ', 50],
    ['cos(pi)', -1],
    ['atan2(1, 0)', Math.PI / 2],
    ['max(1, x, 2)', 3],
    ['x > 2 and y > 2 or y == 0.5', 1],
    ['1 or 0 and 0', 1],
    ['1 + 1 < 3', 1],
    ['if(x < 0, sqrt(-x), 7)', 7],
    ['x < 0 and log(-x) > 1', 0],
  ])('%s is %d', (text, expected) => {
    expect(valueOf(text)).toBeCloseTo(expected, 12);
  });

  it('does not let a comparison hide an undefined value', () => {
    expect(valueOf('if(sqrt(-x) > 1, 1, 2)')).toBeNaN();
  });

  it.each([
    ['0,5', /decimal comma/],
    ['2x', /unexpected "x"/],
    ['(1 + 2', /lacks/],
    ['1 +', /ends too early/],
    ['0 < x < 1', /chains/],
    ['sin(1, 2)', /takes 1 argument/],
    ['constructor', /not known/],
    ['toString(1)', /no function/],
    ['process.exit(1)', /unexpected/],
    ['', /empty/],
    [`${'('.repeat(500)}1${')'.repeat(500)}`, /limit/],
    [`1${'+1'.repeat(5000)}`, /limit/],
  ])('refuses %.20s', (text, message) => {
    expect(() => valueOf(text)).toThrow(message);
  });

  it('knows which formulas are constant, and which may be rough', () => {
    const compiled = (text: string) => compileExpression(text, scope);
    expect(compiled('max(Re, 1)/4').constant).toBe(25);
    expect(compiled('abs(Re)*sin(x)').smooth).toBe(true);
    expect(compiled('if(Re > 1, x, abs(x))').smooth).toBe(true);
    expect(compiled('abs(x)').smooth).toBe(false);
    expect(compiled('(Re/2) * x').canonical).toBe(compiled('50*x').canonical);
  });

  it('reads any tree back from text that has only the brackets it needs', () => {
    const operators = {
      '+': { binding: 1, apply: (a: number, b: number) => a + b },
      '-': { binding: 1, apply: (a: number, b: number) => a - b },
      '*': { binding: 2, apply: (a: number, b: number) => a * b },
      '/': { binding: 2, apply: (a: number, b: number) => a / b },
      '^': { binding: 3, apply: (a: number, b: number) => a ** b },
    };
    interface Tree {
      text: string;
      value: number;
      binding: number;
    }
    const { tree } = fc.letrec<{ tree: Tree }>((self) => ({
      tree: fc.oneof(
        { maxDepth: 5 },
        fc.integer({ min: 1, max: 9 }).map((value) => ({ text: String(value), value, binding: 4 })),
        fc
          .tuple(self('tree'), fc.constantFrom(...Object.entries(operators)), self('tree'))
          .map(([a, [sign, { binding, apply }], b]) => {
            const wrap = (side: Tree, tie: boolean) =>
              side.binding < binding || (tie && side.binding === binding) ? `(${side.text})` : side.text;
            return {
              text: wrap(a, sign === '^') + sign + wrap(b, sign !== '^'),
              value: apply(a.value, b.value),
              binding,
            };
          }),
      ),
    }));
    fc.assert(
      fc.property(tree, ({ text, value }) => Object.is(valueOf(text), value)),
      { seed: 1, numRuns: 500 },
    );
  });

  it('fails on any text only with an ExpressionError', () => {
    const token = fc.constantFrom(
      ...'1 2.5 x Re ( ) , + - * / ^ < == and or if min sin $ " e'.split(' '),
      ' ',
    );
    const property = fc.property(fc.array(token), (tokens) => {
      try {
        return typeof valueOf(tokens.join('')) === 'number';
      } catch (error) {
        return error instanceof ExpressionError;
      }
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});
