// Random quantities of every kind.
import type { Draws } from '../random-flows';
import type { Flow } from './flow';
import { between, type Point } from './region';

export type Quantity = Flow['quantities'][string];
type Field = 'u' | 'v' | 'w' | 'p' | 'vorticity' | 'streamfunction';

/** What a flow offers: only quantities that are finite. */
export interface Offer {
  /** Boundaries for loads and means. */
  readonly loaded: readonly string[];
  /** Boundaries for probes. They are the loaded ones by default. */
  readonly probed?: readonly string[];
  readonly crossed?: readonly string[];
  readonly extremes: readonly Quantity[];
  readonly streamfunction?: boolean;
  /** These are always asked for. */
  readonly further?: Flow['quantities'];
}

/** Of the probes a and b, which are of one field. */
export const FORMULAS: Record<string, (a: number, b: number) => number> = {
  'a - b': (a, b) => a - b,
  'a/b': (a, b) => a / b,
  'sqrt(a^2 + b^2)': Math.hypot,
  'a*b^2/(a^2 + b^2)': (a, b) => (a * b ** 2) / (a ** 2 + b ** 2),
};

export const extremesOf = (...fields: Field[]): Quantity[] =>
  fields.flatMap((field) => [{ min: field }, { max: field }]);

const OTHERS = 5;

/** Without one, the pressure's mean is 0. */
export const hasOutlet = (boundaries: Flow['boundaries']) =>
  Object.values(boundaries).some(({ type }) => type === 'outlet');

export function withQuantities<Own extends Omit<Flow, 'quantities'>>(
  draws: Draws,
  flow: Own,
  offer: Offer,
): Own & Flow {
  const { region, depth, boundaries } = flow;
  const { loaded, probed = loaded, crossed = [], extremes, streamfunction, further } = offer;
  const placed = (at: Point) => [...region.place(at), ...(depth ? [depth * draws.between(0.1, 0.9)] : [])];
  const inside = () => placed(draws.oneOf(region.blocks).map((line) => line + draws.between(0.1, 0.9)));
  function onBoundary(): number[] {
    const { from, to } = draws.oneOf(region.sides.filter(({ name }) => probed.includes(name)));
    return placed(between(from, to, draws.between(0.15, 0.85)));
  }
  const velocity: Field[] = depth ? ['u', 'v', 'w'] : ['u', 'v'];
  const direction = () => velocity.map(() => draws.between(-1, 1));
  const field = draws.oneOf<Field>(['p', draws.oneOf(velocity)]);
  const others: [string, Quantity][] = [
    ['force', { force: draws.oneOf(loaded), direction: direction() }],
    ['torque', { torque: draws.oneOf(loaded), about: inside(), ...(depth && { axis: direction() }) }],
    [
      'mean',
      {
        mean: draws.oneOf<Field>(
          hasOutlet(boundaries) ? [...velocity, 'p', 'p'] : streamfunction ? ['streamfunction'] : velocity,
        ),
      },
    ],
    ['side', { mean: draws.oneOf<Field>(['p', 'p', depth ? 'p' : 'vorticity']), over: draws.oneOf(loaded) }],
    ['extreme', draws.oneOf(extremes)],
    [
      'probe',
      { probe: draws.oneOf<Field>(['vorticity', streamfunction ? 'streamfunction' : 'u']), at: inside() },
    ],
    ['wall', { probe: draws.oneOf<Field>(['p', 'vorticity']), at: onBoundary() }],
  ];
  while (others.length > OTHERS) others.splice(Math.floor(draws.between(0, others.length)), 1);
  const quantities: Flow['quantities'] = {
    a: { probe: field, at: inside() },
    b: { probe: field, at: inside() },
    formula: { formula: draws.oneOf(Object.keys(FORMULAS)) },
    ...Object.fromEntries(others),
    ...(crossed.length > 0 && { flow: { flowRate: draws.oneOf(crossed) } }),
    ...further,
  };
  return { ...flow, quantities };
}

export function kindOf(name: string, quantity: Quantity): string {
  if ('probe' in quantity) {
    if (name === 'wall') return `probe of ${quantity.probe} on the boundary`;
    return `probe of ${String(quantity.probe).replace(/^[uvw]$/, 'velocity')}`;
  }
  if ('mean' in quantity) return quantity.over ? 'mean over a boundary' : 'mean over the domain';
  if ('min' in quantity || 'max' in quantity) return 'min or max';
  if ('separation' in quantity || 'reattachment' in quantity) return 'separation or reattachment';
  return Object.keys(quantity)[0];
}
