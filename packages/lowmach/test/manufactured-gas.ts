// A manufactured low-Mach flow with Sutherland's viscosity, in a bent square. A gas takes no sources from a case
// file, so they are added to the discrete load. They come from the strong equations, by differences.
import { finish, gaussRule, readCase, reduceBy, Runtime } from '@vcycle/core';
import { regionOf } from '../src/discretisation/domain/region';
import { imposeBoundary } from '../src/discretisation/boundary-data';
import { divide, fieldsOf, spaceOf, toCase } from '../src/discretisation/space';
import { samplerOf } from '../src/solution/sampler';
import { newtonKrylov } from '../src/solver/newton-krylov';
import { resourcesFor } from '../src/solver/resources';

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
  let coldness = 0;
  points.forEach((x, i) => {
    points.forEach((at, j) => (coldness += (weights[i] * weights[j]) / T(x, at + BEND * x * x)));
  });
  const density: Scalar = (x, y) => 1 / (coldness * T(x, y));
  const carried = (f: Scalar, x: number, y: number) =>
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
    (x, y) => carried(u, x, y) - dx(normal(dx(u), dy(v)))(x, y) - dy(shear)(x, y),
    (x, y) => carried(v, x, y) - dx(shear)(x, y) - dy(normal(dy(v), dx(u)))(x, y) - density(x, y) * GRAVITY,
    (x, y) => carried(T, x, y) - dx(conducted(dx(T)))(x, y) - dy(conducted(dy(T)))(x, y),
  ];
}

export function gasSpace(degree: number, cells: number) {
  const problem = readCase({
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
  });
  const region = regionOf(problem, { layers: 0, ratio: 0.35 });
  return spaceOf(region, divide(region, [cells, cells]), degree);
}

/** The root mean square errors of the velocity and the temperature, over whole cells. */
export function gasErrors(degree: number, cells: number): { velocity: number; temperature: number } {
  const space = gasSpace(degree, cells);
  const { region, x, y, shares, area } = space;
  const { units } = region.flow;
  const { equations, state, solver } = newtonKrylov(new Runtime(1), space, resourcesFor(region, 'auto'));
  sources().forEach((source, field) => {
    const load = fieldsOf(space, equations.load)[field];
    const unit = (field < 2 ? units.stress : units.heatFlux) / units.length;
    shares.forEach((share, node) => {
      const [atX, atY] = toCase(region, x[node], y[node]);
      load[node] += (share * area * source(atX, atY)) / unit;
    });
  });
  imposeBoundary(space, state);
  const { reason } = finish(solver.solve(state, equations.load, reduceBy(1e-11)));
  if (reason !== 'converged') throw new Error(`The solve ${reason}.`);

  const sampler = samplerOf(space);
  const fields = fieldsOf(space, state);
  const { points, weights } = gaussRule(degree + 2);
  const [place, squares] = [new Float64Array(6), [0, 0, 0]];
  for (let cell = 0; cell < space.cells; cell++) {
    for (let k = 0; k < points.length ** 2; k++) {
      const [i, j] = [k % points.length, Math.floor(k / points.length)];
      sampler.atlas.map(cell, points[i], points[j], place);
      [u, v, T].forEach((exact, field) => {
        const own = sampler.value(fields[field], cell, points[i], points[j]);
        const value = field < 2 ? units.velocity * own : units.temperature + units.span * own;
        squares[field] += (weights[i] * weights[j] * (value - exact(place[0], place[1])) ** 2) / space.cells;
      });
    }
  }
  return { velocity: Math.sqrt(squares[0] + squares[1]), temperature: Math.sqrt(squares[2]) };
}
