// A manufactured low-Mach flow with Sutherland's viscosity, in a bent square. A gas takes no sources from a case
// file, so they are added to the discrete load. They come from the strong equations, by differences.
import { type Case, finish, gaussRule, reduceBy, Runtime } from '@vcycle/core';
import { nodalWeights, quadratureOn, valuesOnCell } from '@vcycle/fem';
import { imposeBoundary } from '../src/discretisation/boundary-data';
import { LowMachEquations } from '../src/discretisation/equations';
import { placeOfNode } from '../src/discretisation/space';
import { LevelPlan } from '../src/solver/level-plan';
import { newtonKrylov } from '../src/solver/newton-krylov';
import { DEFAULTS, spaceFor } from './cases';

type Scalar = (x: number, y: number) => number;

const [VISCOSITY, CONSTANT, PRANDTL, GRAVITY, BEND] = [0.1, 0.4, 0.7, -2, 0.15];
const STEP = 0.01;

function slope(f: Scalar, [alongX, alongY]: number[]): Scalar {
  const across = (x: number, y: number, steps: number) =>
    f(x + steps * STEP * alongX, y + steps * STEP * alongY) -
    f(x - steps * STEP * alongX, y - steps * STEP * alongY);
  return (x, y) => (45 * across(x, y, 1) - 9 * across(x, y, 2) + across(x, y, 3)) / (60 * STEP);
}
const dx = (f: Scalar) => slope(f, [1, 0]);
const dy = (f: Scalar) => slope(f, [0, 1]);

const T: Scalar = (x, y) => 1 + 0.5 * Math.cos(2.5 * x + y * y);
const p: Scalar = (x, y) => 4 * Math.sin(3 * x - 2 * y);
// ρu is the curl of sin²(πx) sin²(πη)/10, where η = y − BEND x².
const eta: Scalar = (x, y) => y - BEND * x * x;
const across: Scalar = (x, y) =>
  0.1 * Math.PI * Math.sin(Math.PI * x) ** 2 * Math.sin(2 * Math.PI * eta(x, y));
const u: Scalar = (x, y) => T(x, y) * across(x, y);
const v: Scalar = (x, y) =>
  T(x, y) *
  (2 * BEND * x * across(x, y) -
    0.1 * Math.PI * Math.sin(2 * Math.PI * x) * Math.sin(Math.PI * eta(x, y)) ** 2);
const mu: Scalar = (x, y) => (VISCOSITY * T(x, y) ** 1.5 * (1 + CONSTANT)) / (T(x, y) + CONSTANT);

function sources(): Scalar[] {
  const { points, weights } = gaussRule(12);
  let meanInverseT = 0;
  points.forEach((x, i) => {
    points.forEach((at, j) => (meanInverseT += (weights[i] * weights[j]) / T(x, at + BEND * x * x)));
  });
  const density: Scalar = (x, y) => 1 / (meanInverseT * T(x, y));
  const convected = (f: Scalar, x: number, y: number) =>
    density(x, y) * (u(x, y) * dx(f)(x, y) + v(x, y) * dy(f)(x, y));
  const normal =
    (own: Scalar, other: Scalar): Scalar =>
    (x, y) =>
      (mu(x, y) * (4 * own(x, y) - 2 * other(x, y))) / 3 - p(x, y);
  const shear: Scalar = (x, y) => mu(x, y) * (dy(u)(x, y) + dx(v)(x, y));
  const conducted =
    (gradient: Scalar): Scalar =>
    (x, y) =>
      (mu(x, y) / PRANDTL) * gradient(x, y);
  return [
    (x, y) => convected(u, x, y) - dx(normal(dx(u), dy(v)))(x, y) - dy(shear)(x, y),
    (x, y) => convected(v, x, y) - dx(shear)(x, y) - dy(normal(dy(v), dx(u)))(x, y) - density(x, y) * GRAVITY,
    (x, y) => convected(T, x, y) - dx(conducted(dx(T)))(x, y) - dy(conducted(dy(T)))(x, y),
  ];
}

export const BENT_GAS: Case = {
  physics: {
    model: 'low-mach',
    gasConstant: 1,
    specificHeat: 1,
    prandtl: PRANDTL,
    gravity: [0, GRAVITY],
    pressure: 1,
    temperature: 1,
    viscosity: { sutherland: { reference: VISCOSITY, temperature: 1, constant: CONSTANT } },
  },
  domain: { shape: 'mapped', x: 'xi', y: `eta + ${BEND}*xi^2` },
  boundaries: { default: { type: 'wall', temperature: '1 + 0.5*cos(2.5*x + y^2)' } },
  solve: { grading: 'uniform' },
};

/** The root mean square errors of the velocity and the temperature, over whole cells. */
export function gasErrors(degree: number, cells: number): { velocity: number; temperature: number } {
  const [space, runtime] = [spaceFor(BENT_GAS, degree, [cells, cells]), new Runtime(1)];
  const { domain, velocity } = space;
  const { scales, stress, heatFluxUnit } = domain.flow;
  const [equations, state] = [new LowMachEquations(runtime, space, true), runtime.arena.doubles(space.size)];
  sources().forEach((source, field) => {
    const unit = (field < 2 ? stress : heatFluxUnit) / scales.length;
    nodalWeights(velocity).forEach((weight, node) => {
      const [x, y] = placeOfNode(space, node);
      equations.load[3 * node + field] += (weight * source(x, y)) / unit;
    });
  });
  imposeBoundary(space, state);
  const { solver } = newtonKrylov(runtime, equations, new LevelPlan(domain, DEFAULTS));
  const { reason } = finish(solver.solve(state, equations.load, reduceBy(1e-11)));
  if (reason !== 'converged') throw new Error(`The solve ${reason}.`);

  const [block] = velocity.blocks;
  const [rule, squares] = [quadratureOn(block.element, 2), [0, 0, 0]];
  for (let cell = 0; cell < block.count; cell++) {
    const places = rule.values(valuesOnCell(block, cell, velocity.coordinates, 2), 2);
    const values = rule.values(valuesOnCell(block, cell, state, 3), 3);
    rule.weights.forEach((weight, k) => {
      const [x, y] = scales.origin.map((start, axis) => start + scales.length * places[2 * k + axis]);
      [u, v, T].forEach((exact, field) => {
        const own = values[3 * k + field];
        const value = field < 2 ? scales.speed * own : scales.temperature + scales.span * own;
        squares[field] += (weight * (value - exact(x, y)) ** 2) / block.count;
      });
    });
  }
  return { velocity: Math.sqrt(squares[0] + squares[1]), temperature: Math.sqrt(squares[2]) };
}
