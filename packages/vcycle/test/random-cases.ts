// Seeded cases drawn from the whole of the incompressible schema, in units and at origins of their own.
import fc from 'fast-check';
import type { Case } from '../src/index';

type Boundaries = Case['boundaries'];

const logBetween = (least: number, most: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => least * (most / least) ** (step / 1000));
const between = (least: number, most: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => least + ((most - least) * step) / 1000);

const choices = fc.record({
  L: logBetween(1e-3, 10),
  U: logBetween(1e-3, 10),
  rho: logBetween(1, 1000),
  Re: logBetween(0.5, 40),
  distance: fc.constantFrom(0, 3, 1e4),
  /** Of the walls, in U. */
  sliding: fc.tuple(fc.constantFrom(0, 0, -0.5, 1), fc.constantFrom(0, 0.7, 2)),
  /** The weight of a column of height L, over the stress of the flow, and its direction. */
  weight: fc.constantFrom(0, 1, 1e5),
  angle: fc.constantFrom(-Math.PI / 2, Math.PI, 0.4),
  level: fc.constantFrom(0, 1e5),
  shape: fc.constantFrom('box', 'box', 'mapped', 'blocks', 'annulus'),
  flow: fc.constantFrom('closed', 'developed', 'formula', 'two outlets', 'pressure', 'periodic'),
  mirror: fc.constantFrom(false, false, true),
  heat: fc.constantFrom(undefined, undefined, 'temperature', 'heatFlux'),
  initial: fc.constantFrom(false, false, true),
  place: fc.tuple(between(0.6, 1.4), between(0.2, 0.8)),
});
export type Choices = typeof choices extends fc.Arbitrary<infer Drawn> ? Drawn : never;

export const drawChoices = (seed: number, numRuns: number) =>
  fc.sample(fc.noBias(choices), { seed, numRuns });

/** All but the annulus lie between y = y0 and y0 + L, and run from x0 to x0 + 4 L. */
function domainOf({ shape, flow }: Choices): Case['domain'] {
  const parts =
    flow === 'two outlets' ? { vent: 'y > y0 + 0.999999*L and abs(x - x0 - 2.5*L) < 0.25*L' } : undefined;
  if (shape === 'annulus') return { shape, innerRadius: '0.4*L', outerRadius: '1.7*L', offset: '0.2*L' };
  if (shape === 'box') return { shape, origin: ['x0', 'y0'], size: ['4*L', 'L'], parts };
  if (shape === 'mapped') return { shape, x: 'x0 + 4*L*xi + 0.2*L*eta*sin(pi*xi)^2', y: 'y0 + L*eta', parts };
  const corners = [
    [0, 0, 'bottom'],
    [2, 0, 'rib'],
    [2, 0.3, 'rib'],
    [2.5, 0.3, 'rib'],
    [2.5, 0, 'bottom'],
    [4, 0, 'right'],
    [4, 1, 'top'],
    [0, 1, 'left'],
  ] as const;
  return {
    shape: 'outline',
    edges: corners.map(([x, y, name]) => ({ from: [`x0 + ${x}*L`, `y0 + ${y}*L`], name })),
    parts,
  };
}

function boundariesOf({ shape, flow, sliding, mirror, heat }: Choices): Boundaries {
  const hot = heat && (heat === 'temperature' ? { temperature: 303 } : { heatFlux: '10*conductivity/L' });
  const cold = heat && { temperature: 293 };
  if (shape === 'annulus')
    return {
      inner: { type: 'wall', rotation: `${sliding[0] || 1}*U/L`, ...hot },
      outer: { type: 'wall', rotation: `${sliding[1]}*U/L`, ...cold },
    };
  const outlet = (above: string) =>
    ({ type: 'outlet', pressure: `${above} + level + gx*(x - x0) + gy*(y - y0)` }) as const;
  const developed = { type: 'inlet', profile: 'developed', meanVelocity: 'U', ...cold } as const;
  const ends: Record<Choices['flow'], Boundaries> = {
    closed: { left: { type: 'wall', velocity: [0, 'U*sin(pi*(y - y0)/L)^2'], ...cold } },
    developed: { left: developed, right: outlet('0') },
    formula: {
      left: { type: 'inlet', velocity: ['U*sin(pi*(y - y0)/L)^2', 0], ...cold },
      right: outlet('0'),
    },
    'two outlets': { left: developed, right: outlet('0'), vent: outlet('5*mu*U/L') },
    pressure: { left: { ...outlet('48*mu*U/L'), ...cold }, right: outlet('0') },
    periodic: { left: { type: 'periodic', with: 'right' } },
  };
  return {
    ...ends[flow],
    bottom: { type: 'wall', velocity: [`${sliding[0]}*U`, 0], ...hot },
    top: mirror && !heat ? { type: 'slip' } : { type: 'wall', velocity: [`${sliding[1]}*U`, 0], ...cold },
    default: { type: 'wall' },
  };
}

export function caseOf(drawn: Choices): Case {
  const { L, U, rho, Re, distance, weight, level, shape, flow, heat, initial, place } = drawn;
  const mu = (rho * U * L) / Re;
  const stress = rho * U * U + (mu * U) / L;
  const round = shape === 'annulus';
  const periodic = flow === 'periodic' && !round;
  const angle = periodic ? -Math.PI / 2 : drawn.angle;
  const [gx, gy] = [Math.cos(angle), Math.sin(angle)].map(
    (part) => (Math.round(1e6 * part) * weight * stress) / (1e6 * L),
  );
  const [x0, y0] = round ? [0, 0] : [distance * L, -0.7 * distance * L];
  const at = [x0 + place[0] * L, y0 + place[1] * L];
  const wall = round ? 'inner' : 'bottom';
  return {
    parameters: { L, U, mu, x0, y0, gx, gy, level: level * stress, conductivity: 2000 * mu },
    physics: {
      model: 'incompressible',
      density: rho,
      viscosity: mu,
      bodyForce: [periodic ? '12*mu*U/L^2' : 'gx', 'gy'],
      heat: heat && {
        conductivity: 'conductivity',
        specificHeat: 4000,
        expansion: stress / (10 * rho * L),
        referenceTemperature: 293,
        gravity: [0, -1],
      },
    },
    domain: domainOf(drawn),
    boundaries: boundariesOf(drawn),
    initial: initial ? { u: '0.5*U*sin((y - y0)/L)' } : undefined,
    quantities: {
      u: { probe: 'u', at, within: 0.01 * U },
      v: { probe: 'v', at, within: 0.01 * U },
      p: { probe: 'p', at, within: 0.3 * stress },
      shear: { force: wall, direction: [1, 0], within: 0.3 * stress * L },
      load: { force: wall, direction: [0, 1], within: stress * L },
      ...(heat && {
        T: { probe: 'T', at, within: 0.1 },
        heat: { heatFlow: round ? 'outer' : 'top', within: 1000 * mu },
      }),
    },
  };
}

/** The same flow between two slip faces a depth of L apart, if it is in a box with no heat. */
export function extruded(drawn: Choices): Case | undefined {
  const { domain, physics, boundaries, quantities = {}, ...rest } = caseOf(drawn);
  if (domain.shape !== 'box' || physics.model !== 'incompressible' || drawn.heat || domain.parts)
    return undefined;
  const deepened = <Entry extends object>(entry: Entry, key: string, z: number | string): Entry =>
    key in entry ? { ...entry, [key]: [...(entry[key as keyof Entry] as unknown[]), z] } : entry;
  const each = <Entry>(map: Record<string, Entry>, change: (entry: Entry) => Entry) =>
    Object.fromEntries(Object.entries(map).map(([name, entry]) => [name, change(entry)]));
  return {
    ...rest,
    domain: deepened(deepened(domain, 'size', 'L'), 'origin', 0),
    physics: deepened(physics, 'bodyForce', 0),
    boundaries: {
      ...each(boundaries, (own) => deepened(own, 'velocity', 0)),
      back: { type: 'slip' },
      front: { type: 'slip' },
    },
    quantities: each(quantities, (own) =>
      'force' in own ? { ...deepened(own, 'direction', 0), scale: '1/L' } : deepened(own, 'at', 'L/2'),
    ),
  };
}
