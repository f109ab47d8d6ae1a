import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  type BoundaryPoint,
  type Case,
  type Field,
  type FieldName,
  gaussRule,
  narrowFeatures,
  type Point,
  type PointValue,
  readCase,
  type Singularity,
  type Solution,
  sumOf,
} from '../src/index';
import { derivativesOf } from '../src/quantities/derivatives';
import { measureQuantities } from '../src/quantities/measure';
import { backflowWarnings } from '../src/study/backflow';
import { balancesOf } from '../src/study/balances';

type Quantities = NonNullable<Case['quantities']>;
type Formulas = Record<string, (point: Point) => number>;

const heat = { conductivity: 1, specificHeat: 3 };
const physics = {
  model: 'incompressible',
  viscosity: 1,
  density: 2,
  heat,
  scalars: { dye: { diffusivity: 1 } },
} as const;
const channel: Case = {
  physics,
  domain: {
    shape: 'box',
    size: [1, 1],
    regions: [{ name: 'pin', circle: { centre: [0.5, 0.5], radius: 0.1 } }],
  },
  regions: { pin: { type: 'solid', conductivity: 5 } },
  boundaries: {
    left: { type: 'inlet', velocity: [1, 0], temperature: 300, scalars: { dye: 1 } },
    right: { type: 'outlet' },
    bottom: { type: 'slip' },
    top: { type: 'wall' },
  },
};
const swirling: Case = {
  ...channel,
  physics: { ...physics, axisymmetric: true },
  boundaries: { ...channel.boundaries, top: { type: 'wall', velocity: [0, 0, 1] } },
};
const FIELDS = ['u', 'v', 'w', 'p', 'T', 'dye', 'shearRate'] as FieldName[];

/** Gauss points on two halves of [0, 1]. */
const LINE = [0, 1].flatMap((piece) =>
  Array.from(gaussRule(5).points, (t, k) => ({
    t: (piece + t) / 2,
    weight: gaussRule(5).weights[k] / 2,
    piece,
  })),
);
const SIDES: Record<string, [at: (t: number) => Point, normal: Point]> = {
  left: [(t) => [0, 1 - t], [-1, 0]],
  right: [(t) => [1, t], [1, 0]],
  bottom: [(t) => [t, 0], [0, -1]],
  top: [(t) => [1 - t, 1], [0, 1]],
};

/** Fields on the unit square, from formulas. The left half of the top is the outside of a solid if `dry`. */
function exactly(formulas: Formulas, more: Partial<Solution> = {}, dry = false): Solution {
  const valueOf = (name: string, at: Point) => (name in formulas ? formulas[name](at) : 0);
  const inside = LINE.flatMap((x) => LINE.map((y) => ({ at: [x.t, y.t], weight: x.weight * y.weight })));
  return {
    field: (name) => ({ at: (at) => valueOf(name, at), scale: () => 1 }) as Field,
    boundary: (name) =>
      (name in SIDES ? LINE : []).map(({ t, weight, piece }) => ({
        ...{ at: SIDES[name][0](t), normal: SIDES[name][1], weight, piece },
        solid: dry && name === 'top' && piece === 1,
      })),
    interior: ({ solids }) => ({
      coordinates: Float64Array.from(inside.flatMap(({ at }) => at)),
      weights: Float64Array.from(inside, ({ weight }) => (solids ? weight : weight / 2)),
      values: (name) => Float64Array.from(inside, ({ at }) => valueOf(name, at)),
    }),
    traction: ({ at }) => ['shear', 'p', 'twist'].map((name) => valueOf(name, at)),
    heatFlux: ({ at }) => valueOf('heatFlux', at),
    scalarFlux: () => 0,
    mesh: () => {
      throw new Error('It has no mesh.');
    },
    snapshot: () => ({ numbers: {}, arrays: {} }),
    ...more,
  };
}

const settingOf = (base: Case, quantities: Quantities) => ({
  problem: readCase({ ...base, quantities }),
  fields: FIELDS,
});
const measured = (base: Case, quantity: Quantities[string], solution: Solution) =>
  measureQuantities(settingOf(base, { q: quantity }), solution)[0];

describe('a quantity of an expression', () => {
  const flow = exactly({
    u: ([, y]) => y,
    T: ([x, y]) => x + y,
    dye: ([, y]) => y * y,
    w: () => 2,
    twist: () => 3,
  });

  it.each<[Quantities[string], number, Case?]>([
    [{ integral: 1 }, 1],
    [{ integral: 'T*x' }, 7 / 12],
    [{ integral: 'u*T' }, 7 / 24],
    [{ bulk: 'dye', over: 'right' }, 1 / 2],
    [{ probe: 'speed^2 + x', at: [0.25, 1] }, 5.25],
    [{ max: 'u*(1 - u) + x', over: 'right' }, 1.25],
    [{ min: 'T', over: 'top' }, 1],
    [{ integral: 1 }, Math.PI, swirling],
    [{ mean: 'u', over: 'right' }, 2 / 3, swirling],
    [{ integral: 'T', over: 'bottom' }, 1 / 2, swirling],
    [{ bulk: 'dye', over: 'right' }, 3 / 5, swirling],
    [{ torque: 'top', about: [0, 0] }, 6 * Math.PI, swirling],
  ])('%j is exact', (quantity, value, base = channel) => {
    expect(measured(base, quantity, flow).value).toBeCloseTo(value, 10);
  });

  it('counts the outside of a solid for the temperature alone', () => {
    const solution = exactly({ T: ([x]) => x, p: ([x]) => (x < 0.5 ? NaN : x) }, {}, true);
    const values = ['T', 'p'].map((mean) => measured(channel, { mean, over: 'top' }, solution).value);
    expect(values).toEqual([expect.closeTo(0.5, 12), expect.closeTo(0.75, 12)]);
  });

  it('is integrated across a jump or a kink on a face, and allows for one inside a cell', () => {
    fc.assert(
      fc.property(fc.double({ min: 0.05, max: 0.95, noNaN: true }), (a) => {
        const solution = exactly({ u: ([, y]) => y - a, shear: ([x]) => x - a });
        const kinked = (a ** 2 + (1 - a) ** 2) / 2;
        const on = (mean: string, over?: string) => measured(channel, { mean, over }, solution);
        expect(on('u < 0', 'right').value).toBeCloseTo(a, 8);
        expect(on('abs(u)', 'right').value).toBeCloseTo(kinked, 9);
        expect(on('wallShear', 'top').value).toBeCloseTo(kinked, 9);
        const { value, quadrature = 0, limit } = on('u < 0');
        expect([Math.abs(value - a) <= quadrature, limit?.order]).toEqual([true, 1]);
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  it('has no bulk value where no net flow passes', () => {
    const { value, doubt } = measured(
      channel,
      { bulk: 'T', over: 'right' },
      exactly({ u: ([, y]) => y - 0.5 }),
    );
    expect([value, doubt?.reason]).toEqual([NaN, 'no net flow passes through right']);
  });

  it.each<[Quantities[string], jump: boolean, infinite: boolean]>([
    [{ integral: 'shearRate^2' }, true, true],
    [{ integral: 'shearRate^2' }, false, false],
    [{ integral: '2*shearRate' }, true, false],
    [{ integral: 'x*shearRate^2' }, true, false],
    [{ mean: 'p/2', over: 'top' }, true, true],
    [{ mean: 'p/2', over: 'right' }, true, false],
    [{ max: 'p + u', over: 'top' }, false, true],
    [{ max: 'p + u', over: 'right' }, false, false],
    [{ min: 'shearRate + x', over: 'left' }, false, false],
  ])('%j at a corner with a jump (%s) is infinite: %s', (quantity, jump, infinite) => {
    const corner: Singularity = {
      ...{ at: [0, 1], radius: 0.01, unbounded: ['p', 'vorticity'], cause: 'it is sharp' },
      boundaries: jump ? ['top', 'left'] : [],
    };
    const solution = exactly({ shearRate: ([, y]) => y }, { singularities: [corner] });
    expect(!!measured(channel, quantity, solution).doubt?.reason.includes('infinite')).toBe(infinite);
  });

  it('changes as its derivative says', () => {
    const quantities: Quantities = {
      a: { probe: 'speed*exp(dye)', at: [0.3, 0.6], scale: 2 },
      b: { integral: 'T^2*x' },
      c: { mean: '(dye - 0.5)^2 + speed', over: 'right' },
      d: { bulk: 'T*dye', over: 'right', scale: -3 },
      e: { heatFlow: 'top' },
      f: { flowRate: 'right' },
      g: { force: 'top', direction: [1, 0] },
      h: { max: 'u*y*(1 - y)', over: 'right' },
    };
    const names = ['u', 'v', 'w', 'T', 'dye', 'heatFlux', 'shear', 'twist'];
    const slopes = fc.array(fc.double({ min: -0.3, max: 0.3, noNaN: true }), {
      minLength: 16,
      maxLength: 16,
    });
    const linear = (own: number[], level: number): Formulas =>
      Object.fromEntries(names.map((name, k) => [name, ([x, y]) => level + own[k] * x + own[8 + k] * y]));
    const settings = [
      settingOf(channel, quantities),
      settingOf(swirling, { ...quantities, i: { torque: 'top', about: [0, 0] } }),
    ];
    fc.assert(
      fc.property(slopes, slopes, fc.constantFrom(...settings), (first, second, context) => {
        const [base, change] = [linear(first, 1), linear(second, 0.1)];
        const moved = (step: number) =>
          exactly(
            Object.fromEntries(names.map((name) => [name, (at) => base[name](at) + step * change[name](at)])),
          );
        const [down, here, up] = [-1e-4, 0, 1e-4].map((step) => measureQuantities(context, moved(step)));
        const [solution, delta] = [moved(0), exactly(change)];
        const changeOn = (name: PointValue, point: BoundaryPoint) =>
          name === 'normalVelocity' ? change.u(point.at) : change[name](point.at);
        derivativesOf(context, solution, here).forEach((derivative, k) => {
          let terms: number[] = [];
          if (derivative?.kind === 'value')
            terms = [...derivative.weights].map(([name, weight]) => weight * change[name](derivative.at));
          if (derivative?.kind === 'traction') {
            const points = solution.boundary(derivative.boundary);
            terms = derivative
              .weights(points)
              .flatMap((own, n) => own.map((weight, axis) => weight * delta.traction(points[n])[axis]));
          }
          if (derivative?.kind === 'integral') {
            const { over } = derivative;
            terms = [...derivative.weights(solution)].flatMap(([name, weights]) => {
              const values =
                'boundary' in over
                  ? solution.boundary(over.boundary).map((point) => changeOn(name, point))
                  : (delta.interior?.(over).values(name as FieldName) ?? []);
              return Array.from(weights, (weight, n) => weight * values[n]);
            });
          }
          expect(sumOf(terms)).toBeCloseTo((up[k].value - down[k].value) / 2e-4, 5);
        });
      }),
      { seed: 2, numRuns: 8 },
    );
  });
});

it('balances mass, heat and a scalar, with the heat counted from the inflow', () => {
  const solution = exactly(
    { u: () => 1, T: ([x]) => 300 + 2 * x, dye: ([x]) => 1 - x / 4, heatFlux: ([, y]) => (y === 1 ? 5 : 0) },
    { totalSource: (name) => (name === 'T' ? 7 : -0.25) },
  );
  const near = (values: Record<string, number>) =>
    Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 10)]));
  expect(balancesOf(settingOf(channel, {}), solution)).toMatchObject({
    mass: near({ in: 2, out: 2, leftOver: 0 }),
    heat: {
      ...near({ in: 5, out: 12, leftOver: 0, referenceTemperature: 300 }),
      boundaries: near({ left: 0, top: 5, right: -12 }),
    },
    scalars: { dye: near({ in: 1, out: 0.75, produced: -0.25, leftOver: 0 }) },
  });
});

it('warns of fluid that enters through an outlet with no scalars', () => {
  const [warning] = backflowWarnings(readCase(channel), exactly({ u: ([, y]) => y - 0.2 }));
  expect(warning).toMatch(/how warm that fluid is and how much dye it holds.*a temperature and scalars/);
});

describe('a case whose keys do not fit together', () => {
  const cold = {
    'physics.heat': null,
    'boundaries.left.temperature': null,
    'regions.pin.conductivity': null,
  };
  const read = (set: Record<string, unknown>) => readCase(channel, { overrides: Object.entries(set) });
  const convection = { coefficient: 1, ambient: 0 };

  it.each<[Record<string, unknown>, RegExp]>([
    [{ 'boundaries.left.scalars': { die: 1 } }, /no scalar die[^]*Did you mean dye/],
    [
      { 'boundaries.top': { type: 'wall', heatFlux: 1, convection } },
      /convection.*: cannot be given together with heatFlux/,
    ],
    [{ ...cold, 'boundaries.top.convection': convection }, /convection.*: has no effect/],
    [{ ...cold, 'regions.pin.source': 1 }, /pin.source.*: has no effect/],
    [{ ...cold, 'physics.viscosity': 'exp(T)' }, /physics.viscosity.*: there is no field T/],
    [{ 'regions.pin.conductivity': null }, /needs conductivity/],
    [{ time: { end: 1, step: 1 } }, /needs density and specificHeat/],
    [{ 'regions.pin.source': 'dye' }, /dye, which does not exist in a solid/],
    [{ 'physics.scalars.dye.source': 'w' }, /dye.source.*: there is no field w in plane flow/],
    [{ 'quantities.q': { max: 'wallShear', over: 'left' } }, /left is of type inlet[^]*top or pin/],
    [{ 'quantities.q': { mean: 'wallShear' } }, /needs over/],
    [{ 'quantities.q': { mean: 'T*dye', over: 'pin' } }, /pin is a solid, where there is no dye/],
    [{ 'quantities.q': { min: 'T', over: 'pun' } }, /no boundary or region pun[^]*Did you mean pin/],
    [{ 'quantities.q': { bulk: 'T', over: 'top' } }, /no fluid passes through top/],
    [
      { 'regions.pin': { type: 'fluid' }, 'quantities.q': { force: 'pin', direction: [1, 0] } },
      /has no surface/,
    ],
    [
      { 'physics.axisymmetric': true, 'quantities.q': { torque: 'top', about: [0, 0] } },
      /unless it has swirl/,
    ],
    [
      { 'physics.axisymmetric': true, 'boundaries.right': { type: 'wall' } },
      /inflow of 3.1416 has no way out/,
    ],
  ])('%j is refused', (set, message) => {
    expect(() => read(set)).toThrow(message);
  });

  it('notes a key with no effect', () => {
    expect(read({ 'regions.pin.density': 2 }).notes).toContain(
      'The density of pin has no effect in a steady case.',
    );
  });

  it.each([
    ['physics.heat.source', 'SPOT'],
    ['physics.viscosity', '1 + SPOT*T'],
    ['physics.scalars.dye.source', '-SPOT*dye'],
    ['regions.pin.source', 'SPOT'],
    ['boundaries.left.scalars.dye', 'exp(-((y - 0.3)/0.01)^2)'],
    ['quantities.q.integral', 'u*SPOT'],
  ])('has the narrow feature of %s found', (key, formula) => {
    const problem = read({ [key]: formula.replace('SPOT', 'exp(-((x - 0.5)^2 + (y - 0.5)^2)/0.01^2)') });
    expect(narrowFeatures(problem).map(({ path }) => path.join('.'))).toEqual([key]);
  });
});
