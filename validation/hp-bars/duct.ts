// Developed flow along a rectangular duct, from its Fourier series. No body force drives it.
import { sumOf } from '@vcycle/core';
import type { Draws } from '../random-flows';
import type { Flow, References } from './flow';
import { fluid } from './manufactured';
import type { Quantity } from './quantities';
import { range } from './region';
import { box } from './regions';

/** The slowest series has terms of n^−3. */
const ODD = range(200_000)
  .map((k) => 2 * k + 1)
  .reverse();
const UNCERTAINTY = 1e-11;

/** The duct has a height of 1 and a mean velocity of 1. */
export function duct(draws: Draws): Flow & { references: References } {
  const [length, depth, viscosity] = [
    draws.between(1, 2),
    draws.between(0.6, 1.6),
    1 / draws.logBetween(0.1, 100),
  ];
  const series = (term: (k: number) => number) => sumOf(ODD.map((n) => term(n * Math.PI)));
  // These three are for −∇²u = 1.
  const speedAt = (y: number, z: number) =>
    (y * (1 - y)) / 2 -
    series(
      (k) =>
        (4 * Math.sin(k * y) * (Math.exp(-k * z) + Math.exp(k * (z - depth)))) /
        (1 + Math.exp(-k * depth)) /
        k ** 3,
    );
  const flowRate = depth / 12 - series((k) => (16 * Math.tanh((k * depth) / 2)) / k ** 5);
  const floorShear = depth / 2 - series((k) => (8 * Math.tanh((k * depth) / 2)) / k ** 3);
  const strength = depth / flowRate;
  const gradient = viscosity * strength;
  const [a, b] = range(2).map(() => [length, 1, depth].map((side) => side * draws.between(0.1, 0.9)));
  const [speed, pressure] = [strength * speedAt(a[1], a[2]), gradient * (length - b[0])];
  const drag = gradient * length * floorShear;
  const known: [string, Quantity, number][] = [
    ['a', { probe: 'u', at: a }, speed],
    ['b', { probe: 'p', at: b }, pressure],
    ['formula', { formula: 'b/a^2' }, pressure / speed ** 2],
    ['force', { force: 'bottom', direction: [1, 0, 0] }, drag],
    ['torque', { torque: 'bottom', about: [0, 1, 0] }, drag - (gradient * depth * length ** 3) / 6],
    ['side', { mean: 'p', over: 'left' }, gradient * length],
    ['extreme', { max: 'u' }, strength * speedAt(0.5, depth / 2)],
    ['wall', { probe: 'p', at: b.with(1, 0) }, pressure],
  ];
  return {
    region: box([0, length], [0, 1]),
    depth,
    physics: fluid(viscosity),
    boundaries: {
      left: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
      right: { type: 'outlet' },
      default: { type: 'wall' },
    },
    quantities: Object.fromEntries(known.map(([name, quantity]) => [name, quantity])),
    references: Object.fromEntries(
      known.map(([name, , value]) => [name, { value, error: UNCERTAINTY * Math.abs(value) }]),
    ),
  };
}
