import { type Case, readCase, Runtime } from '@vcycle/core';
import { flowModel } from '@vcycle/core/model';
import { checkJacobian } from '@vcycle/core/testing';
import { inBlocksOfOneDegree } from '@vcycle/fem';
import { withGeometry } from '@vcycle/mesh';
import { cellMeshOf } from '@vcycle/mesh/meshing';
import { afterAll, expect, it } from 'vitest';
import { randomDegrees, randomNumbers } from '../../fem/test/meshes';
import { weighted } from '../src/solution/estimate/adjoint';
import { formulationOf } from '../src/discretisation/formulation/formulation';
import { DiscreteFlow } from '../src/solver/flow';
import { Form } from '../src/solver/form';
import { rectangle } from './solve';

const runtime = new Runtime(1);
afterAll(() => {
  runtime.close();
});

const CASES: Record<string, Case> = {
  'all of incompressible flow at once': {
    physics: {
      model: 'incompressible',
      axisymmetric: true,
      density: 1050,
      viscosity: '4e-3*(1 + (3*shearRate)^2)^-0.3*exp((300 - T)/50)*(1 + 0.1*tanh(a))',
      bodyForce: ['3*a*b', 0, '-20*w*speed'],
      heat: {
        conductivity: '0.5 + 1e-3*T + 10*y',
        specificHeat: 3600,
        source: '4e-3*shearRate^2 + 1e3*a',
        expansion: 3e-4,
        referenceTemperature: 300,
        gravity: [-9.81, 0],
      },
      scalars: {
        a: { diffusivity: '1e-6*T/300', source: '-a*b*exp(-600/T)' },
        b: { diffusivity: 1e-6, source: 'sin(a) - b + 1e-3*p' },
      },
    },
    domain: {
      shape: 'box',
      size: [0.03, 0.01],
      regions: [
        rectangle('ring', [0.01, 0.015], [0.007, 0.01]),
        { name: 'bed', circle: { centre: [0.022, 0.005], radius: 0.003 } },
      ],
    },
    regions: {
      ring: { type: 'solid', conductivity: '15 + 0.02*T', source: '1e4*cos(T/20)' },
      bed: { type: 'porous', permeability: '1e-7*(2 + cos(b))', forchheimer: 300 },
    },
    boundaries: {
      left: { type: 'inlet', velocity: [0.01, 0, 'y'], temperature: 300, scalars: { a: 1 } },
      right: { type: 'outlet', temperature: 290, scalars: { b: 2 } },
      top: { type: 'wall', convection: { coefficient: 50, ambient: 310 } },
      bottom: { type: 'slip' },
    },
  },
  'an enclosed gas': {
    physics: {
      model: 'low-mach',
      gasConstant: 287,
      specificHeat: 1004.5,
      prandtl: 0.71,
      pressure: 1e5,
      temperature: 600,
      gravity: [0, -9.81],
      viscosity: { sutherland: { reference: 1.68e-5, temperature: 273, constant: 110.5 } },
    },
    domain: { shape: 'box', size: [0.02, 0.02] },
    boundaries: {
      left: { type: 'wall', temperature: 900 },
      right: { type: 'wall', temperature: 300 },
      default: { type: 'wall' },
    },
  },
};

it.each(
  Object.keys(CASES).flatMap(
    (name) =>
      [
        [name, 3, 3],
        [name, 2, 4],
      ] as const,
  ),
)('the Jacobian and its transpose are exact, for %s at degrees %i to %i', (name, least, most) => {
  const problem = withGeometry(readCase(CASES[name]));
  const formulation = formulationOf(flowModel(problem));
  const given = cellMeshOf(problem, { across: 2, refinements: 0, cornerLayers: 0 });
  const { mesh, degrees } = inBlocksOfOneDegree(given, randomDegrees(given, least, most));
  const flow = new DiscreteFlow(runtime, formulation, mesh, degrees);
  const form = new Form(
    runtime,
    formulation,
    flow.partition,
    { ...flow.scaling, precision: 'double' },
    formulation.whole,
    ['jacobian', 'transposed'],
  );
  const random = randomNumbers(3);
  const [state, left, right, zero, out] = [0, 1, 2, 3, 4].map(() => runtime.arena.doubles(form.weak.size));
  for (const vector of [left, right]) vector.set(vector.map(random));
  state.set(state.map(() => 0.2 + 0.05 * random()));
  form.setKnown(state, new Float64Array(flow.partition.space.nodeCount));
  const residual = (own: Float64Array, rhs: Float64Array, result: Float64Array) => {
    form.residual(flow.parameters, own, form.weights, rhs, result);
  };
  checkJacobian(runtime, { size: state.length, residual }, state, (direction, result) => {
    residual(state, zero, out);
    form.apply('jacobian', direction, form.weights, zero, result);
    result.set(result.map((value) => -value));
  });

  form.apply('jacobian', right, runtime.arena.doubles(state.length).fill(1), zero, out);
  expect(weighted(right, form.reactionsOfTransposed(left)) / weighted(left, out)).toBeCloseTo(1, 9);
});
