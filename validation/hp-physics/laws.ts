// Random laws of materials, forces and sources. Each is a function of the local fields: of their names for the case, and
// of the exact fields for the forcing.
import {
  cos,
  type Expression,
  factoredText,
  grouped,
  power,
  product,
  sum,
  symbol,
  X,
  Y,
  Z,
} from '../hp-bars/expressions';
import type { Draws } from '../random-flows';
import type { Features } from './features';
import type { Scales } from './scales';

export interface State {
  readonly velocity: readonly Expression[];
  readonly T: Expression;
  readonly fuel: Expression;
  readonly product: Expression;
  readonly squaredSpeed: Expression;
  readonly squaredShearRate: Expression;
}

/** A constant times powers. */
export interface Property {
  readonly size: number;
  readonly powers: readonly (readonly [base: Expression, exponent: number])[];
}
export const expressionOf = ({ size, powers }: Property) =>
  product(size, ...powers.map(([base, exponent]) => power(base, exponent)));

export const squared = (part: Expression) => product(grouped(part), grouped(part));

export const NAMES: State = {
  velocity: ['u', 'v', 'w'].map(symbol),
  T: symbol('T'),
  fuel: symbol('fuel'),
  product: symbol('product'),
  squaredSpeed: squared(symbol('speed')),
  squaredShearRate: squared(symbol('shearRate')),
};
export const SCALARS = ['fuel', 'product'] as const;

export const written = (law: (state: State) => Property) => factoredText(expressionOf(law(NAMES)));

/** Without dimensions. About an axis the second is the radius squared, so that any smooth function of it is smooth there. */
export function coordinatesOf(features: Features, { length }: Scales): Expression[] {
  const [x, y, z] = [X, Y, Z].map((axis) => product(1 / length, axis));
  return [x, features.has('axisymmetric') ? product(y, y) : y, features.has('3D') ? z : []];
}

export const componentsOf = (features: Features) => (features.has('3D') || features.has('swirl') ? 3 : 2);

export function drawLaws(draws: Draws, features: Features, scales: Scales, hasHeat: boolean) {
  const { length, speed, density, viscosity, conductivity, temperature, warming, concentration } = scales;
  const isGas = features.has('lowMach');
  const when = <Item>(feature: Parameters<Features['has']>[0], item: Item) =>
    features.has(feature) ? [item] : [];
  const warmth = ({ T }: State) => product(1 / warming, sum(T, -temperature));
  function ofPlace(): Expression {
    const phase = coordinatesOf(features, scales).map((axis) => product(draws.between(-2, 2), axis));
    return sum(1, product(0.4, cos(sum(draws.between(0, 6), ...phase))));
  }
  /** It stays positive, and falls more slowly than 1/T, since a conductor could otherwise not pass every heat flux. */
  function ofWarmth(): (state: State) => Property['powers'][number] {
    const exponent = draws.oneOf([-0.45, 1]) * draws.between(0.3, 1);
    return (state) => [sum(1, product(0.25, squared(sum(warmth(state), 1.5)))), exponent];
  }
  const [warmer, elsewhere] = [ofWarmth(), ofPlace()];
  const ofConductor =
    (size: number) =>
    (state: State): Property => ({
      size,
      powers: [
        ...when('thermalConductivity', warmer(state)),
        ...when('placeConductivity', [elsewhere, 1] as const),
      ],
    });

  const sutherland =
    isGas && (features.has('thermalViscosity') || features.has('thermalConductivity'))
      ? { reference: viscosity, temperature, constant: 0.37 * temperature }
      : undefined;
  const ofGas =
    (size: number) =>
    ({ T }: State): Property =>
      sutherland
        ? {
            size: (size * (temperature + sutherland.constant)) / temperature ** 1.5,
            powers: [
              [T, 1.5],
              [sum(T, sutherland.constant), -1],
            ],
          }
        : { size, powers: [] };
  const [relaxation, index] = [
    (draws.logBetween(0.2, 1.5) * length) / speed,
    draws.oneOf([0.4, 0.6, 0.8, 1.4]),
  ];
  const [thermal, place] = [ofWarmth(), ofPlace()];
  const ofLiquid = (state: State): Property => ({
    size: viscosity,
    powers: [
      ...when('shearViscosity', [
        sum(1, product(relaxation ** 2, state.squaredShearRate)),
        (index - 1) / 2,
      ] as const),
      ...when('thermalViscosity', thermal(state)),
      ...when('scalarViscosity', [sum(1, product(concentration ** -2, squared(state.fuel))), 0.8] as const),
      ...when('placeViscosity', [place, 1] as const),
    ],
  });

  const drag = (draws.logBetween(1, 10) * viscosity) / length ** 2;
  const heating = (draws.logBetween(0.5, 5) * conductivity * warming) / length ** 2;
  const diffusivities = SCALARS.map(() => (speed * length) / draws.logBetween(1, 30));
  const rate = (draws.logBetween(0.3, 5) * speed) / length;
  const ratio = draws.logBetween(0.01, 1e4);
  return {
    sutherland,
    ratio,
    viscosity: isGas ? ofGas(viscosity) : ofLiquid,
    conductivity: (isGas ? ofGas : ofConductor)(conductivity),
    /** The fluid's law times `ratio`, so that the two have this ratio all along the surface. */
    solidConductivity: (isGas ? ofGas : ofConductor)(ratio * conductivity),
    permeability: length ** 2 * draws.logBetween(1e-3, 0.3),
    forchheimer: draws.logBetween(0.3, 10) / length,
    /** A drag that couples the components, and a pull on what is warm or dyed. */
    force: (state: State) =>
      state.velocity
        .slice(0, componentsOf(features))
        .map((own, k) =>
          sum(
            ...when(
              'fieldForce',
              product(-drag, own, grouped(sum(1, product(0.2 / speed ** 2, state.squaredSpeed)))),
            ),
            ...when('fieldForce', k === 0 ? product(0.5 * drag, state.velocity[1]) : []),
            ...when('fieldForce', k === 0 && hasHeat ? product(drag * speed, warmth(state)) : []),
            ...when(
              'fieldForce',
              k === 0 && features.has('scalars')
                ? product((drag * speed) / concentration, state.product)
                : [],
            ),
          ),
        ),
    /** A loss to the surroundings, and heat of friction. */
    source: (state: State) =>
      sum(
        ...when('source', product(-heating, warmth(state))),
        ...when('source', product(0.05 * heating * (length / speed) ** 2, state.squaredShearRate)),
      ),
    diffusivity:
      (name: (typeof SCALARS)[number]) =>
      (state: State): Property => ({
        size: diffusivities[SCALARS.indexOf(name)],
        powers: name === 'fuel' ? [] : [[sum(1, product(concentration ** -2, squared(state.fuel))), -0.5]],
      }),
    reactions: ({ fuel, product: made }: State) => ({
      fuel: sum(product(-rate / concentration, fuel, made), product(-0.3 * rate, fuel)),
      product: sum(product(rate / concentration, fuel, fuel), product(-rate, made)),
    }),
    /** For a Rayleigh number of 1: the acceleration of gravity times the relative change in density. */
    acceleration: (viscosity * conductivity) / (density ** 2 * scales.specificHeat * length ** 3),
  };
}
export type Laws = ReturnType<typeof drawLaws>;
