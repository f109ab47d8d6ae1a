// Random flows that are known in closed form.
import { solveByBisection } from '@vcycle/core';
import type { Draws } from '../random-flows';
import type { ExactFlow } from './exact-values';
import {
  complexPower,
  cos,
  derivative,
  exp,
  type Expression,
  log,
  minus,
  power,
  product,
  sin,
  sum,
  textOf,
  valueAt,
  X,
  Y,
  Z,
} from './expressions';
import { curlOf, fluid, forcedFluid, given, wave } from './manufactured';
import { withQuantities, extremesOf, type Offer } from './quantities';
import { interpolated, range, type Region } from './region';
import { annulus, box, channelWithBody, sector, wavy } from './regions';

const wall = { type: 'wall' } as const;

const offering = (draws: Draws, flow: Omit<ExactFlow, 'quantities'>, offer: Offer): ExactFlow =>
  withQuantities(draws, flow, { streamfunction: !!flow.streamfunction, ...offer });

const anyOf = ({ sides }: Region, depth?: number): Offer => ({
  loaded: [...new Set(sides.map(({ name }) => name))],
  extremes: extremesOf('u', 'v', 'p', depth ? 'w' : 'vorticity'),
});

function curvedRegion(draws: Draws): Region {
  const ring = annulus(0.4, draws.between(0.9, 1.2), draws.between(-0.25, 0.25));
  const body = draws.oneOf(['square', 'octagon', 'parabolas'] as const);
  const holed = channelWithBody(body, [0.6, draws.between(0.4, 0.6)], draws.between(0.12, 0.2), [1.4], 1);
  // These flows are smooth at the body's corners.
  return draws.oneOf([wavy(draws), wavy(draws), ring, interpolated(ring, 2), { ...holed, corners: [] }]);
}

/** Kovasznay (1948). It repeats in y, and is symmetric about y = 0 and y = 1. */
function kovasznay(draws: Draws): ExactFlow {
  const reynolds = draws.logBetween(5, 100);
  const decay = exp(product(reynolds / 2 - Math.hypot(reynolds / 2, 2 * Math.PI), X));
  const streamfunction = minus(Y, product(1 / (2 * Math.PI), decay, sin(product(2 * Math.PI, Y))));
  const velocity = curlOf(streamfunction);
  const region = box([0, draws.between(0.8, 2)], [0, 0.5, 1]);
  const sides = draws.oneOf<ExactFlow['boundaries']>([
    { bottom: { type: 'slip' }, top: { type: 'slip' } },
    { bottom: { type: 'periodic', with: 'top' } },
    {},
  ]);
  const boundaries = { ...sides, default: given(velocity) };
  const flow = { region, physics: fluid(1 / reynolds), boundaries, velocity, streamfunction };
  return offering(
    draws,
    { ...flow, pressure: product(-0.5, decay, decay) },
    { ...anyOf(region), loaded: ['left', 'right'] },
  );
}

/** A row of eddies on the floor of a channel. At its end ∂v/∂x = 0, as an outlet needs. */
function eddies(draws: Draws): ExactFlow {
  const [length, viscosity] = [draws.between(2, 3.5), 1 / draws.logBetween(0.5, 100)];
  const periodic = draws.between(0, 1) < 0.3;
  const number = ((periodic ? 2 : draws.between(2.1, 3)) * Math.PI) / length;
  const ripple = sin(product(number, sum(X, -length)));
  const bump = product(minus(1, cos(product(2 * Math.PI, Y))), draws.between(0.18, 0.28));
  const streamfunction = sum(product(Y, Y, minus(3, product(2, Y))), product(ripple, bump));
  const velocity = curlOf(streamfunction);
  const pressure = product(1 + 10 * viscosity, cos(sum(product(number, X), product(2, Y))));
  const outlet = textOf(minus(pressure, product(viscosity, derivative(velocity[0], 0))));
  const ends: ExactFlow['boundaries'] = periodic
    ? { left: { type: 'periodic', with: 'right' } }
    : { left: given(velocity), right: { type: 'outlet', pressure: outlet } };
  const region = box([0, length / 2, length], [0, 1]);
  const physics = forcedFluid(viscosity, velocity, pressure);
  return offering(
    draws,
    { region, physics, boundaries: { ...ends, default: wall }, velocity, pressure, streamfunction },
    {
      loaded: ['bottom', 'top'],
      crossed: periodic ? ['right'] : [],
      extremes: [...extremesOf('u', 'v', 'p'), { min: 'streamfunction' }],
      further: { start: { separation: 'bottom' }, end: { reattachment: 'bottom' } },
    },
  );
}

/** The curl of random waves, in a curved region. */
function waves(draws: Draws, depth?: number): ExactFlow {
  const [region, viscosity] = [curvedRegion(draws), 1 / draws.logBetween(0.3, depth ? 20 : 50)];
  const potential = range(3).map(() => wave(draws, depth ? 3 : 2, 0.25, depth ? 4 : 7));
  const turn = (k: number, step: number) => derivative(potential[(k + step) % 3], (k + 3 - step) % 3);
  const velocity = depth ? range(3).map((k) => minus(turn(k, 2), turn(k, 1))) : curlOf(sum(...potential));
  const pressure = wave(draws, velocity.length, 1 + 3 * viscosity, 4);
  const physics = forcedFluid(viscosity, velocity, pressure);
  return offering(
    draws,
    { region, depth, physics, boundaries: { default: given(velocity) }, velocity, pressure },
    anyOf(region, depth),
  );
}

/** Between turning cylinders. In a solid the inner one slides along its axis too. */
function couette(draws: Draws, depth?: number): ExactFlow {
  const [outer, spin] = [draws.between(1.4, 3), draws.between(-0.3, 0.6)];
  const b = (1 - spin) / (1 - outer ** -2);
  const [a, square] = [1 - b, sum(product(X, X), product(Y, Y))];
  const psi = sum(product(-a / 2, sum(square, -1)), product(-b / 2, log(square)));
  const pressure = sum(
    product((a * a) / 2, square),
    product(a * b, log(square)),
    product((-b * b) / 2, power(square, -1)),
  );
  const velocity = [
    ...curlOf(psi),
    ...(depth ? [minus(1, product(0.5 / Math.log(outer), log(square)))] : []),
  ];
  const boundaries: ExactFlow['boundaries'] = {
    inner: depth ? { type: 'wall', velocity: ['-y', 'x', 1] } : { type: 'wall', rotation: 1 },
    outer: { type: 'wall', rotation: spin },
    ...(depth && { back: { type: 'periodic', with: 'front' } }),
  };
  const physics = fluid(1 / draws.logBetween(1, depth ? 15 : 60));
  return offering(
    draws,
    {
      region: annulus(1, outer, 0),
      depth,
      physics,
      boundaries,
      velocity,
      pressure,
      streamfunction: depth ? undefined : psi,
    },
    {
      loaded: ['inner', 'outer'],
      extremes: extremesOf('u', 'p'),
      further: { drive: { torque: 'inner', about: velocity.map(() => 0) } },
    },
  );
}

/** The asymptotic suction layer, down to a hundredth of the height, under a wave that a force holds. */
function suction(draws: Draws): ExactFlow {
  const [thickness, speed] = [draws.logBetween(0.01, 0.1), draws.between(0.1, 0.5)];
  const layer = sum(Y, product(thickness, exp(product(-1 / thickness, Y))), product(speed, X), -thickness);
  const ripple = product(Y, Y, wave(draws, 2, 0.05, 4));
  const [streamfunction, viscosity] = [sum(layer, ripple), speed * thickness];
  const [velocity, pressure] = [curlOf(streamfunction), wave(draws, 2, 0.2, 4)];
  const region = box([0, draws.between(1, 2)], [0, 0.1, 0.35, 1]);
  const physics = forcedFluid(viscosity, velocity, pressure);
  return offering(
    draws,
    { region, physics, boundaries: { default: given(velocity) }, velocity, pressure, streamfunction },
    { loaded: ['bottom'], extremes: [...extremesOf('p'), { max: 'u' }] },
  );
}

/**
 * The first Stokes eigenfunction of a corner with walls at ±α, whose velocity goes as r^λ, and a smooth flow that is still
 * on those walls. In a solid its strength varies along the edge, and an axial flow goes as r^(π/2α).
 */
function corner(draws: Draws, depth?: number): ExactFlow {
  const alpha = (Math.PI / 2) * draws.between(depth ? 1.35 : 1.15, 1.85);
  const lambda = solveByBisection(
    (own) => -Math.sin(2 * own * alpha) - own * Math.sin(2 * alpha),
    0,
    0.5,
    0.99,
  );
  const [plus, less] = [(lambda + 1) * alpha, (lambda - 1) * alpha];
  const [a, b] = [Math.cos(less), -Math.cos(plus)].map((part) => part / 2);
  const singular = sum(
    product(a, complexPower('cos', lambda, 1, 0)),
    product(b, complexPower('cos', lambda, 0, 1)),
  );
  const walls = minus(product(Math.cos(alpha) ** 2, Y, Y), product(Math.sin(alpha) ** 2, X, X));
  const smooth = product(walls, walls, sum(draws.between(-0.15, 0.15), product(draws.between(-0.1, 0.1), Y)));
  const [viscosity, slope] = [1 / draws.logBetween(0.1, 20), depth ? draws.between(-0.6, 0.6) : 0];
  const strength = sum(1, product(slope, Z));
  // This balances the pressure's gradient along the edge.
  const driven = minus(
    product(Math.sin(less) / Math.sin(plus), complexPower('sin', lambda, 1, 0)),
    complexPower('sin', lambda, 0, 1),
  );
  const axial = sum(
    product(slope * b, driven),
    product(draws.between(0.3, 1), complexPower('cos', Math.PI / 2 / alpha, 0, 0)),
  );
  const psi = sum(product(strength, singular), smooth);
  const velocity = [...curlOf(psi), ...(depth ? [axial] : [])];
  const ripple = wave(draws, velocity.length, 0.5, 3);
  const pressure = sum(
    product(-4 * viscosity * b * lambda, strength, complexPower('sin', lambda, -1, 0)),
    ripple,
  );
  const region = sector(draws, alpha);
  const lowest = region.sides.map(({ from }) => region.place(from)).sort((p, q) => p[1] - q[1])[0];
  return offering(
    draws,
    {
      ...{ region, depth, velocity, pressure },
      physics: forcedFluid(viscosity, velocity, ripple, [...curlOf(smooth), []]),
      boundaries: { lower: wall, upper: wall, default: given(velocity) },
      streamfunction: depth ? undefined : sum(psi, -valueAt(psi, lowest)),
    },
    { loaded: ['lower', 'upper', 'right'], extremes: extremesOf('u', 'v') },
  );
}

/** The Arnold-Beltrami-Childress flow. Its pressure is −|u|²/2, and a force makes up for friction. */
function beltrami(draws: Draws): ExactFlow {
  const [k, viscosity, depth] = [
    draws.between(1.5, 4.5),
    1 / draws.logBetween(1, 30),
    draws.between(0.7, 1.2),
  ];
  const phases = [X, Y, Z].map((axis) => sum(product(k, axis), draws.between(0, 6)));
  const sizes = phases.map(() => draws.between(0.3, 0.7));
  const term = (f: (phase: Expression) => Expression, axis: number) =>
    product(sizes[axis % 3], f(phases[axis % 3]));
  const velocity = range(3).map((axis) => sum(term(sin, axis + 2), term(cos, axis + 1)));
  const pressure = product(-0.5, sum(...velocity.map((part) => product(part, part))));
  const physics = {
    ...fluid(viscosity),
    bodyForce: velocity.map((part) => textOf(product(viscosity * k * k, part))),
  };
  const region = box([0, draws.between(0.8, 1.3)], [0, 1]);
  return offering(
    draws,
    { region, depth, physics, boundaries: { default: given(velocity) }, velocity, pressure },
    anyOf(region, depth),
  );
}

export const EXACT_FLOWS = {
  kovasznay,
  eddies,
  waves: (draws: Draws) => waves(draws),
  couette: (draws: Draws) => couette(draws),
  suction,
  corner: (draws: Draws) => corner(draws),
  beltrami,
  'solid-waves': (draws: Draws) => waves(draws, draws.between(0.5, 1)),
  'spiral-couette': (draws: Draws) => couette(draws, draws.between(0.7, 1.5)),
  edge: (draws: Draws) => corner(draws, draws.between(0.6, 1.2)),
};
