// Random flows that only their boundaries drive, and that have no closed form.
import type { Draws } from '../random-flows';
import type { Flow } from './flow';
import { withQuantities, extremesOf, type Offer, type Quantity } from './quantities';
import { blocksOf, interpolated, type Point, type Region, sidesOf, tensorMap, withOutline } from './region';
import { annulus, type Body, box, boxName, channelWithBody } from './regions';

const wall = { type: 'wall' } as const;
const outlet = { type: 'outlet' } as const;
/** The fraction of the layers of cells where a wall meets a nearly developed flow at an inlet or an outlet. */
const MILD = 0.2;

/** Without dimensions, or a third of the time in SI units with water. */
function unitsOf(draws: Draws, leastReynolds: number, mostReynolds: number) {
  const reynolds = draws.oneOf([
    draws.logBetween(leastReynolds, mostReynolds),
    mostReynolds * draws.between(0.2, 1),
  ]);
  const [isWater, size] = [draws.between(0, 1) < 1 / 3, draws.logBetween(1e-4, 0.05)];
  const [L, density, viscosity] = isWater ? [size, 998, 1e-3] : [1, 1, 1 / reynolds];
  const U = (reynolds * viscosity) / (density * L);
  const lengths = (...values: number[]) => values.map((value) => L * value);
  return { reynolds, L, U, lengths, physics: { model: 'incompressible', density, viscosity } as const };
}

const inletOf = (U: number, isUniform = false): Flow['boundaries'][string] =>
  isUniform ? { type: 'inlet', velocity: [U, 0] } : { type: 'inlet', profile: 'developed', meanVelocity: U };

/** Adds the ends of these boundaries to the region's corners. */
function withEnds(region: Region, fractions: Record<string, number>): Region {
  const ends = region.sides.flatMap(({ to, name }) => {
    const next = region.sides.find(({ from }) => from.join() === to.join())?.name ?? name;
    return next === name ? [] : [[...to, Math.max(...[name, next].map((own) => fractions[own] ?? 0))]];
  });
  return { ...region, corners: [...(region.corners ?? []), ...ends] };
}

const offering = (draws: Draws, flow: Omit<Flow, 'quantities'>, offer: Offer): Flow =>
  withQuantities(draws, flow, { streamfunction: true, ...offer });

function polygon(
  xs: Point,
  ys: Point,
  absent: readonly string[],
  nameAt: (s: number, t: number) => string,
): Region {
  const blocks = blocksOf(xs.length - 1, ys.length - 1).filter((block) => !absent.includes(block.join()));
  return withOutline({ blocks, place: tensorMap(xs, ys), sides: sidesOf(blocks, nameAt) });
}

function step(draws: Draws): Flow {
  const { reynolds, U, lengths, physics } = unitsOf(draws, 0.1, 250);
  const [height, isUniform] = [draws.between(0.3, 0.6), draws.between(0, 1) < 0.3];
  const shape = polygon(
    lengths(-0.8, 0, 0.7, 2.5, 4 + reynolds / 60),
    lengths(0, height, 1),
    ['0,0'],
    (s, t) => (s === 0 ? 'in' : s === 4 ? 'out' : t === 0 ? 'floor' : s === 1 ? 'riser' : 'walls'),
  );
  const region = withEnds(
    { ...shape, corners: [[1, 1, 1]] },
    { in: isUniform ? 1 : MILD, out: MILD, floor: MILD },
  );
  return offering(
    draws,
    { region, physics, boundaries: { in: inletOf(U, isUniform), out: outlet, default: wall } },
    {
      loaded: ['floor', 'riser'],
      extremes: [{ min: 'u' }, { max: 'u' }, { min: 'streamfunction' }],
      further: { end: { reattachment: 'floor' } },
    },
  );
}

/** It may lean, and its lid slides as a whole or comes to rest at its ends. */
function cavity(draws: Draws): Flow {
  const { L, U, lengths, physics } = unitsOf(draws, 0.1, 500);
  const [width, lean] = [draws.between(0.7, 1.6), draws.oneOf([0, draws.between(-0.6, 0.6)])];
  const upright = box(lengths(0, width / 2, width), lengths(0, 0.5, 1));
  const place = (at: Point) =>
    upright.place(at).map((part, axis) => part + (axis ? 0 : (lean * L * at[1]) / 2));
  const speed = draws.oneOf([U, U, `${U}*sin(pi*(x/${L} - ${lean})/${width})^2`]);
  const region = withEnds(lean ? withOutline({ ...upright, place }) : upright, {
    top: speed === U ? 1 : 0.3,
    bottom: MILD,
  });
  return offering(
    draws,
    { region, physics, boundaries: { top: { type: 'wall', velocity: [speed, 0] }, default: wall } },
    { loaded: ['bottom'], extremes: [{ min: 'streamfunction' }] },
  );
}

function obstacle(draws: Draws, body: Body): Flow {
  const { L, U, lengths, physics } = unitsOf(draws, 0.1, 80);
  const centre = lengths(0.8, draws.between(0.4, 0.6));
  const shape = channelWithBody(body, centre, L * draws.between(0.1, 0.18), lengths(1.6, 4), L);
  return offering(
    draws,
    {
      region: withEnds(shape, { left: MILD, right: MILD }),
      physics,
      boundaries: { left: inletOf(U), right: outlet, default: wall },
    },
    {
      loaded: body === 'circle' ? ['body'] : ['body', 'body', 'left', 'bottom'],
      probed: body === 'circle' ? ['bottom'] : ['body', 'bottom'],
      extremes: extremesOf('v').concat({ max: 'u' }),
      further: { drag: { force: 'body', direction: [1, 0] } },
    },
  );
}

/** A channel with a branch, or with one to each side. */
function junction(draws: Draws): Flow {
  const { L, U, lengths, physics } = unitsOf(draws, 0.1, 60);
  const [width, isCross] = [draws.between(0.5, 1), draws.between(0, 1) < 0.3];
  const absent = ['0,0', '2,0', '0,2', '2,2', ...(isCross ? [] : ['1,0'])];
  const shape = polygon(lengths(-1, 0, width, width + 1.5), lengths(-1, 0, 1, 2.5), absent, (s, t) =>
    s === 0 ? 'in' : s === 3 ? 'out' : t === 3 ? 'up' : t === 0 ? 'down' : s === 2 ? 'facing' : 'walls',
  );
  const corners = blocksOf(2, 2).flatMap(([i, j]) => (isCross || j ? [[i + 1, j + 1, 1]] : []));
  const pressure = (draws.between(-2, 2) * physics.viscosity * U) / L;
  const boundaries = {
    in: inletOf(U),
    out: outlet,
    up: { ...outlet, pressure },
    ...(isCross && { down: outlet }),
    default: wall,
  };
  return offering(
    draws,
    {
      region: withEnds({ ...shape, corners }, { in: MILD, out: 0.5, up: 0.5, down: 0.5 }),
      physics,
      boundaries,
    },
    { loaded: ['facing', 'in'], crossed: ['out', 'up'], extremes: [{ max: 'v' }], streamfunction: false },
  );
}

/** A plate of no thickness that stands on the floor of a channel. */
function baffle(draws: Draws): Flow {
  const { U, lengths, physics } = unitsOf(draws, 0.1, 50);
  const grid = box(lengths(0, 1, 1.8, 5), lengths(0, draws.between(0.3, 0.55), 1));
  const shape = withEnds(
    {
      ...grid,
      corners: [
        [1, 1, 1],
        [1, 0, MILD],
      ],
    },
    { left: MILD, right: MILD },
  );
  const region = {
    ...shape,
    domain: undefined,
    sides: [...grid.sides, { from: [1, 0], to: [1, 1], name: 'plate' }],
  };
  return offering(
    draws,
    { region, physics, boundaries: { left: inletOf(U), right: outlet, plate: wall, default: wall } },
    {
      loaded: ['left', 'top'],
      probed: ['top'],
      extremes: extremesOf('u', 'v'),
      further: { drag: { force: 'plate', direction: [1, 0] } },
    },
  );
}

/** A uniform stream into a channel whose floor has a hump of flat faces. */
function facets(draws: Draws): Flow {
  const { L, U, lengths, physics } = unitsOf(draws, 1, 120);
  const floor = lengths(0, 0, draws.between(0.15, 0.35), draws.between(0.15, 0.35), 0, 0);
  const grid = box(lengths(0, 0.7, 1.2, 1.6, 2, 5), lengths(0, 1));
  const place = ([s, t]: Point) => [grid.place([s, t])[0], floor[s] + t * (L - floor[s])];
  const sides = sidesOf(grid.blocks, (s, t) => (t === 0 && s > 1 ? 'floor' : boxName(5, 1)(s, t)));
  const corners = [1, 2, 3, 4].map((s) => [s, 0, s === 2 || s === 3 ? 0.7 : 0.3]);
  const region = withEnds(withOutline(interpolated({ ...grid, place, sides, corners }, 1)), {
    left: 1,
    right: MILD,
  });
  return offering(
    draws,
    { region, physics, boundaries: { left: inletOf(U, true), right: outlet, default: wall } },
    { loaded: ['floor'], extremes: [{ max: 'u' }] },
  );
}

function bearing(draws: Draws): Flow {
  const { L, U, physics } = unitsOf(draws, 0.1, 50);
  const gap = L * draws.logBetween(0.4, 1.5);
  const turning = (speed: number) => ({ type: 'wall', rotation: speed / L }) as const;
  const boundaries = { inner: turning(U), outer: turning(U * draws.between(-0.3, 0.2)) };
  return offering(
    draws,
    { region: annulus(L, L + gap, gap * draws.between(0.2, 0.7)), physics, boundaries },
    { loaded: ['inner', 'outer'], extremes: extremesOf('p', 'vorticity') },
  );
}

export const REAL_FLOWS = {
  step,
  cavity,
  cylinder: (draws: Draws) => obstacle(draws, 'circle'),
  'square-body': (draws: Draws) => obstacle(draws, 'square'),
  'meshed-body': (draws: Draws) => obstacle(draws, draws.oneOf<Body>(['octagon', 'parabolas'])),
  junction,
  baffle,
  facets,
  bearing,
};

/** The same flow between two slip walls, with the same values of those quantities that a solid has. */
export function betweenSlipWalls(flow: Flow, depth: number): Flow {
  function inSolid(quantity: Quantity): Quantity[] {
    const scale = Number(quantity.scale ?? 1) / depth;
    if (/streamfunction|vorticity|reattachment|separation/.test(JSON.stringify(quantity))) return [];
    if ('probe' in quantity) return [{ ...quantity, at: [...quantity.at, 0.37 * depth] }];
    if ('force' in quantity) return [{ ...quantity, direction: [...quantity.direction, 0], scale }];
    if ('torque' in quantity) return [{ ...quantity, about: [...quantity.about, 0], scale }];
    return [
      ['flowRate', 'heatFlow', 'integral'].some((form) => form in quantity)
        ? { ...quantity, scale }
        : quantity,
    ];
  }
  const sides = Object.entries(flow.boundaries).map(
    ([name, own]) =>
      [name, 'velocity' in own && own.velocity ? { ...own, velocity: [...own.velocity, 0] } : own] as const,
  );
  return {
    ...flow,
    depth,
    boundaries: { ...Object.fromEntries(sides), back: { type: 'slip' }, front: { type: 'slip' } },
    quantities: Object.fromEntries(
      Object.entries(flow.quantities).flatMap(([name, own]) => inSolid(own).map((solid) => [name, solid])),
    ),
  };
}
