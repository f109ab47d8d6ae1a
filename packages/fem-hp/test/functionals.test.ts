import { type BoundaryPoint, type Case, type FieldName, type Functional, sumOf } from '@vcycle/core';
import { flowModel } from '@vcycle/core/model';
import { expect, it } from 'vitest';
import { bent, meshFile, randomNumbers } from '../../fem/test/meshes';
import { weighted } from '../src/estimate/adjoint';
import { weightsOf } from '../src/estimate/functional';
import { HpSolution } from '../src/solution/solution';
import { atDegree, MESH, solveCase } from './solve';

const WATER = { model: 'incompressible', density: 998, viscosity: 1e-3 } as const;

const FLOWS: Record<string, [Omit<Case, 'physics'>, Buffer?]> = {
  'a channel with slip and an outlet': [
    {
      domain: { shape: 'box', size: [0.02, 0.01] },
      boundaries: {
        left: { type: 'inlet', velocity: ['y', '0.1*y'] },
        right: { type: 'outlet', pressure: 5 },
        top: { type: 'slip' },
        bottom: { type: 'wall' },
      },
    },
  ],
  'a closed, periodic channel': [
    {
      domain: { shape: 'box', size: [0.02, 0.01] },
      boundaries: {
        left: { type: 'periodic', with: 'right' },
        top: { type: 'wall', velocity: ['0.01 + 0.005*sin(100*pi*x)', 0] },
        bottom: { type: 'wall' },
      },
    },
  ],
  'a bent duct of all solid cells': [
    {
      domain: { ...MESH, scale: 0.01 },
      boundaries: {
        left: { type: 'inlet', velocity: [0.01, 0, 0] },
        right: { type: 'outlet' },
        default: { type: 'wall' },
      },
    },
    meshFile('mixed', { cells: [2, 2, 1], order: 2, map: bent }),
  ],
};

function valueOf(solution: HpSolution, functional: Functional): number {
  if (functional.kind === 'traction') {
    const points = solution.boundary(functional.boundary);
    const weights = functional.weights(points);
    return sumOf(
      points.flatMap((point, k) => solution.traction(point).map((part, axis) => part * weights[k][axis])),
    );
  }
  if (functional.kind === 'integral') {
    const { field, boundary } = functional;
    const at = (point: BoundaryPoint) =>
      field === 'normalVelocity' ? solution.normalVelocity(point) : solution.field(field).at(point.at);
    return functional.weight * sumOf(solution.boundary(boundary).map((point) => point.weight * at(point)));
  }
  const field = solution.field(functional.field);
  return (
    functional.weight *
    (functional.kind === 'value'
      ? field.at(functional.at)
      : functional.kind === 'mean'
        ? field.mean()
        : field.scale())
  );
}

it.each(Object.keys(FLOWS))('the weights of every functional are its derivative, in %s', async (name) => {
  const [written, mesh] = FLOWS[name];
  const run = await solveCase({ physics: WATER, ...written, solve: atDegree(2) }, mesh);
  const model = flowModel(run.plan.problem);
  const solution = run.solution as HpSolution;
  const { data } = solution;
  const { dimensions, nodeOfPoint } = data.space;
  const random = randomNumbers(5);
  const [change, reactions] = [0, 1].map(() => data.reactions.map(random));
  const moved = (step: number) =>
    new HpSolution(
      { model },
      {
        ...data,
        values: data.values.map(
          (value, k) =>
            value +
            step *
              change[
                (dimensions + 1) * nodeOfPoint[Math.floor(k / (dimensions + 1))] + (k % (dimensions + 1))
              ],
        ),
        reactions: data.reactions.map((value, k) => value + step * reactions[k]),
      },
    );
  const step = 1e-6;
  const [up, down] = [moved(step), moved(-step)];

  const at = [0.0061, 0.0043, 0.0052].slice(0, dimensions);
  const boundaries = [...run.plan.problem.boundaries.keys()];
  const functionals = [
    ...run.plan.fields.flatMap((field: FieldName): Functional[] => [
      { kind: 'value', field, weight: 2, at },
      { kind: 'mean', field, weight: 2 },
      { kind: 'size', field, weight: 2 },
      { kind: 'integral', field, weight: 2, boundary: 'right' },
    ]),
    ...boundaries.flatMap((boundary): Functional[] => [
      { kind: 'integral', field: 'normalVelocity', weight: 2, boundary },
      {
        kind: 'traction',
        boundary,
        weights: (points) =>
          points.map(({ at: [x, y], weight }) =>
            [weight * (1 + 90 * y), weight * 70 * x, weight].slice(0, dimensions),
          ),
      },
    ]),
  ];
  for (const functional of functionals) {
    const { onState, onReactions } = weightsOf(model, solution, functional);
    const slope = (valueOf(up, functional) - valueOf(down, functional)) / (2 * step);
    const size = sumOf([...onState, ...onReactions].map(Math.abs));
    expect(
      Math.abs(weighted(onState, change) + weighted(onReactions, reactions) - slope),
      JSON.stringify(functional),
    ).toBeLessThan(1e-5 * size + 1e-10);
  }
});
