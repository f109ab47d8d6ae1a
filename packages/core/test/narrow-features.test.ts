import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Case, narrowFeatures, type Point, readCase } from '../src';
import { compileExpression } from '../src/expression/compile';

const numberBetween = (min = 0, max = 1) =>
  fc.integer({ min: 0, max: 1e6 }).map((step) => min + ((max - min) * step) / 1e6);

it('bounds every value that a formula takes on a box', () => {
  const FUNCTIONS = 'sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs -'.split(' ');
  const OPERATORS = '+ - * / ^ < <= > >= == != and or'.split(' ');
  const { formula } = fc.letrec<{ formula: string }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('x', 'y', 'x', '0', '2', '(-3)', '0.5'),
      fc.tuple(fc.constantFrom(...FUNCTIONS), tie('formula')).map(([name, a]) => `${name}(${a})`),
      fc
        .tuple(tie('formula'), fc.constantFrom(...OPERATORS), tie('formula'))
        .map(([a, name, b]) => `(${a}) ${name} (${b})`),
      fc
        .tuple(fc.constantFrom('min', 'max', 'atan2'), tie('formula'), tie('formula'))
        .map(([name, a, b]) => `${name}(${a}, ${b})`),
      fc.tuple(tie('formula'), tie('formula'), tie('formula')).map((operands) => `if(${operands.join()})`),
    ),
  }));
  const side = fc.record({ low: numberBetween(-4, 4), length: numberBetween(0, 3), within: numberBetween() });
  fc.assert(
    fc.property(formula, side, side, (text, ...sides) => {
      const { at, survey } = compileExpression(text, { constants: new Map(), variables: ['x', 'y'] });
      const value = at(sides.map(({ low, length, within }) => low + within * length));
      fc.pre(survey !== undefined && Number.isFinite(value));
      const [least, most] = survey.bounds(sides.map(({ low, length }) => [low, low + length]));
      expect(value).toBeGreaterThanOrEqual(least - 1e-12 * Math.abs(value));
      expect(value).toBeLessThanOrEqual(most + 1e-12 * Math.abs(value));
    }),
    { seed: 1, numRuns: 1500 },
  );
});

const forced = (force: string, size = [2, 1]): Case => ({
  physics: { model: 'incompressible', viscosity: 1, bodyForce: size.map((_, axis) => (axis ? 0 : force)) },
  domain: { shape: 'box', size },
  boundaries: { default: { type: 'wall' } },
});
const lidded = (speed: string, more: Partial<Case> = {}): Case => ({
  ...forced('0'),
  boundaries: { top: { type: 'wall', velocity: [speed, 0] }, default: { type: 'wall' } },
  ...more,
});
const featuresOf = (input: Case) => narrowFeatures(readCase(input));
const lengthOf = ([from, to]: readonly Point[]) => Math.hypot(...from.map((start, axis) => to[axis] - start));

describe('narrow features', () => {
  it('are found at any place and of any width, beside whatever else varies', () => {
    const grounds = fc.constantFrom('0', '3*x + y', 'sin(3*x)*cos(2*y)', 'if(x + y > 2.2, 4, 0)');
    const place = fc.tuple(numberBetween(0.2, 1.1), numberBetween(0.2, 0.8), numberBetween(0.2, 0.8));
    fc.assert(
      fc.property(
        grounds,
        place,
        numberBetween(2, 5),
        fc.boolean(),
        fc.boolean(),
        (ground, at, digits, sharp, volume) => {
          const [radius, size] = [10 ** -digits, volume ? [2, 1, 1] : [2, 1]];
          const square = size.map((_, axis) => `(${'xyz'[axis]} - ${at[axis]})^2`).join(' + ');
          const spot = sharp ? `if(${square} < ${radius}^2, 5, 0)` : `5*2^(-(${square})/${radius}^2)`;
          const features = featuresOf(forced(`${ground} - ${spot}`, size));
          expect(features).toHaveLength(1);
          expect(lengthOf([features[0].at, at])).toBeLessThan(radius / 2);
          expect(features[0].crossings).toHaveLength(size.length);
          for (const crossing of features[0].crossings)
            expect(lengthOf(crossing) / (2 * radius)).toBeCloseTo(1, 0);
        },
      ),
      { seed: 2, numRuns: 35 },
    );
  });

  it.each([
    ['a sheet', forced('if(abs(x - 1) < 0.002, 1, 0)'), 0.004],
    ['a sheet beside a block', forced('if(x < 0.9 or abs(x - 0.91) < 0.002, 1, 0)'), 0.004],
    ['a sheet aslant', forced('if(abs(x - y - 0.3) < 1e-4, 1, 0)'), 2e-4],
    ['a layer on a wall', forced('2^(-y/0.001)'), 0.001],
    [
      'a spot among waves',
      forced('sin(6*pi*x)*sin(6*pi*y) + 1e3*2^(-((x - 0.37)^2 + (y - 0.61)^2)/1e-6)'),
      0.002,
    ],
    ['a spike with a tail', lidded('if(x > 1.87, 1e3*2^((1.87 - x)/1e-4), 0)'), 1e-4],
    [
      'a spot with 0/0 in it',
      lidded('if(abs(x - 0.37) < 1e-3, sin(1e3*pi*(x - 0.37))/(x - 0.37), 0)'),
      0.001207,
    ],
    ['a strip of a lid', lidded('if(abs(x - 0.7) < 1e-5, 2, 1)'), 2e-5],
  ])('include %s', (_, input, width) => {
    const widths = featuresOf(input).flatMap(({ crossings }) => crossings.map(lengthOf));
    expect(Math.min(...widths) / width).toBeCloseTo(1, 1);
  });

  it('may be sought where the data have no value', () => {
    const input: Case = {
      ...forced('sqrt(x^2 + y^2 - 1)'),
      domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 },
    };
    expect(featuresOf(input)).toEqual([]);
  });

  it('include a layer on a curved wall', () => {
    const annulus = { shape: 'annulus', innerRadius: 0.5, outerRadius: 1 } as const;
    const problem = readCase({ ...forced('if(x^2 + y^2 < 0.501^2, 1, 0)'), domain: annulus });
    const clockwise = (t: number) => [Math.cos(2 * Math.PI * t), -Math.sin(2 * Math.PI * t)];
    const inner = {
      names: ['inner'],
      at: (t: number) => clockwise(t).map((part) => part / 2),
      tangent: (t: number) => clockwise(t + 0.25),
    };
    const features = narrowFeatures({
      ...problem,
      shape: { curves: [inner], notes: [], whyOutside: () => undefined },
    });
    expect(lengthOf(features[0].crossings[0])).toBeCloseTo(0.001, 6);
  });

  it.each([16, 20, 32])('include a row of %i like ridges', (count) => {
    expect(featuresOf(lidded(`sin(${count}*pi*x/2)^40`))).not.toEqual([]);
  });

  it('include a pulse', () => {
    const wavy = lidded('(sin(t) + if(abs(t - 1.37) < 1e-3, 100, 0))*x^2*(2 - x)^2', {
      time: { end: 20, step: 1 },
    });
    expect(featuresOf(wavy)[0].during?.[0]).toBeCloseTo(1.369, 6);
    const [pulse] = featuresOf(lidded('if(t > 3.1 and t < 3.11, x, 0)', { time: { end: 10, step: 1 } }));
    expect(pulse.during).toEqual([expect.closeTo(3.1, 9), expect.closeTo(3.11, 9)]);
  });

  it.each([
    ['a wave', forced('sin(pi*x)*cos(2*pi*y)')],
    ['a disc', forced('if((x - 0.9)^2 + (y - 0.45)^2 < 0.1, 1, 0)')],
    ['a ball', forced('if((x - 0.9)^2 + (y - 0.45)^2 + (z - 0.5)^2 < 0.16, 1, 0)', [2, 1, 1])],
    ['the sharp tip of a triangle', forced('if(y - 0.1 < 0.9*(x - 0.3) and y - 0.1 > 0.4*(x - 0.3), 1, 0)')],
    ['the crests of a wavy interface', forced('if(y < 0.5 + 0.1*sin(7*x), 1, 0)')],
    ['a pole', forced('1/sqrt((x - 0.77)^2 + (y - 0.31)^2)')],
    ['rounding', forced('sin(x)^2 + cos(x)^2 - 1')],
    ['a ramp at the ends of a lid', lidded('tanh(x/0.001)*tanh((2 - x)/0.001)')],
    ['the end of a long wave', lidded('2 + cos(2.35*x - 1.16)')],
    ['a single point', lidded('if(x == 1 or x <= 0, 5, 1)')],
    ['a ramp from a slower stream', lidded('0.3 + 0.7*tanh(x/0.01)')],
    [
      'a ramp in kelvin',
      {
        ...forced('0'),
        physics: { model: 'incompressible', viscosity: 1, heat: { conductivity: 1, specificHeat: 1 } },
        boundaries: { default: { type: 'wall', temperature: '300 - 10*min(1, t/0.01)' } },
        time: { end: 5, step: 0.1 },
      } satisfies Case,
    ],
    ['a steep start', lidded('tanh(t/0.001)', { time: { end: 1, step: 0.1 } })],
  ])('do not include %s', (_, input) => {
    expect(featuresOf(input)).toEqual([]);
  });
});
