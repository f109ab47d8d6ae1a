import { type Case, type FieldName, type Functional, type PointValue, sumOf } from '@vcycle/core';
import { flowModel } from '@vcycle/core/model';
import { condenseHanging, interpolateHanging } from '@vcycle/fem';
import { expect, it } from 'vitest';
import { bent, meshFile, randomNumbers } from '../../fem/test/meshes';
import { weighted } from '../src/solution/estimate/adjoint';
import { weightsOf } from '../src/solution/estimate/functional';
import { formulationOf } from '../src/discretisation/formulation/formulation';
import { HpSolution } from '../src/solution/solution';
import { atDegree, MESH, solveAtRandomDegrees, solveCase } from './solve';

const WATER = { model: 'incompressible', density: 998, viscosity: 1e-3 } as const;
const WARM_WATER = { ...WATER, heat: { conductivity: 0.6, specificHeat: 4180, source: '1e3*(y - 0.005)' } };
const BOX: Case['domain'] = { shape: 'box', size: [0.02, 0.01] };

const FLOWS: Record<string, [Case, Buffer?]> = {
  'a channel with slip and an outlet': [
    {
      physics: WATER,
      domain: BOX,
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
      physics: WATER,
      domain: BOX,
      boundaries: {
        left: { type: 'periodic', with: 'right' },
        top: { type: 'wall', velocity: ['0.01 + 0.005*sin(100*pi*x)', 0] },
        bottom: { type: 'wall' },
      },
    },
  ],
  'a bent duct of all solid cells': [
    {
      physics: WATER,
      domain: { ...MESH, scale: 0.01 },
      boundaries: {
        left: { type: 'inlet', velocity: [0.01, 0, 0] },
        right: { type: 'outlet' },
        default: { type: 'wall' },
      },
    },
    meshFile('mixed', { cells: [2, 2, 1], order: 2, map: bent }),
  ],
  'a swirling pipe with a steel ring': [
    {
      physics: { ...WARM_WATER, axisymmetric: true },
      domain: {
        ...BOX,
        regions: [
          {
            name: 'ring',
            edges: [
              [0.01, 0.007],
              [0.015, 0.007],
              [0.015, 0.01],
              [0.01, 0.01],
            ].map((from) => ({ from })),
          },
        ],
      },
      regions: { ring: { type: 'solid', conductivity: 15 } },
      boundaries: {
        left: { type: 'inlet', velocity: ['1e-3*(1 - 1e4*y^2)', 0, '10*y*(0.01 - y)'], temperature: 300 },
        right: { type: 'outlet' },
        top: { type: 'wall', temperature: '300 + 500*x' },
        bottom: { type: 'slip' },
      },
    },
  ],
  'two closed bodies with a wall between': [
    {
      physics: WARM_WATER,
      domain: {
        ...BOX,
        regions: [
          {
            name: 'ring',
            edges: [
              [0.01, 0],
              [0.012, 0],
              [0.012, 0.01],
              [0.01, 0.01],
            ].map((from) => ({ from })),
          },
        ],
      },
      regions: { ring: { type: 'solid', conductivity: 15 } },
      boundaries: {
        left: { type: 'wall', velocity: [0, '10*y*(0.01 - y)'], temperature: 300 },
        right: {
          type: 'wall',
          velocity: [0, '20*y*(0.01 - y)'],
          convection: { coefficient: 100, ambient: 320 },
        },
        default: { type: 'wall' },
      },
    },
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
  if (functional.kind === 'value')
    return sumOf(
      [...functional.weights].map(([name, weight]) => weight * solution.field(name).at(functional.at)),
    );
  if (functional.kind !== 'integral') {
    const field = solution.field(functional.field);
    return functional.weight * (functional.kind === 'mean' ? field.mean() : field.scale());
  }
  const { over } = functional;
  const valuesOf = (name: PointValue) =>
    'boundary' in over
      ? solution
          .boundary(over.boundary)
          .map((point) =>
            name === 'normalVelocity'
              ? solution.normalVelocity(point)
              : name === 'heatFlux'
                ? solution.heatFlux(point)
                : solution.valueOn(name, point),
          )
      : solution.interior(over).values(name as FieldName);
  return sumOf(
    [...functional.weights(solution)].map(([name, weights]) =>
      weighted(weights, Float64Array.from(valuesOf(name))),
    ),
  );
}

const along = (boundary: string, name: PointValue): Functional => ({
  kind: 'integral',
  over: { boundary },
  weights: (own) =>
    new Map([
      [
        name,
        Float64Array.from(own.boundary(boundary), ({ weight, at, solid }) =>
          solid && name !== 'heatFlux' ? 0 : weight * (1 + 90 * at[1]),
        ),
      ],
    ]),
});

const SAMPLES = [
  ...Object.keys(FLOWS).map((name) => [name, 2] as const),
  ['a bent duct of all solid cells', 3] as const,
  ['a swirling pipe with a steel ring', 4] as const,
];

it.each(SAMPLES)(
  'the weights of every functional are its derivative, in %s up to degree %i',
  async (name, most) => {
    const [written, mesh] = FLOWS[name];
    const run = await (most === 2
      ? solveCase({ ...written, solve: atDegree(2) }, mesh)
      : solveAtRandomDegrees(written, [2, most], mesh));
    const { problem, fields } = run.plan;
    const solution = run.solution as HpSolution;
    const { data } = solution;
    const { dimensions, nodeOfPoint, nodeCount } = data.space;
    const [random, width] = [randomNumbers(5), data.reactions.length / nodeCount];
    const [change, reactions, ofSolids] = [
      data.reactions,
      data.reactions,
      data.solidReactions ?? new Float64Array(),
    ].map((own) => own.map(random));
    const { hanging } = data.space;
    expect(!!hanging).toBe(most > 2);
    interpolateHanging(hanging, change, width);
    condenseHanging(hanging, reactions, width);
    if (data.solidReactions) condenseHanging(hanging, ofSolids, 1);
    const moved = (step: number) =>
      new HpSolution(formulationOf(flowModel(problem)), {
        ...data,
        values: data.values.map(
          (value, k) => value + step * change[width * nodeOfPoint[Math.floor(k / width)] + (k % width)],
        ),
        reactions: data.reactions.map((value, k) => value + step * reactions[k]),
        solidReactions: data.solidReactions?.map((value, k) => value + step * ofSolids[k]),
      });
    const step = 1e-8;
    const [up, down] = [moved(step), moved(-step)];

    const at = [0.0061, 0.0043, 0.0052].slice(0, dimensions);
    const boundaries = [...problem.boundaries.keys(), ...Object.keys(problem.regions ?? {})];
    const wall =
      'regions' in written
        ? 'ring'
        : (boundaries.find((own) => problem.boundaries.get(own)?.condition.type === 'wall') ?? '');
    const functionals: Functional[] = [
      ...fields
        .filter((field) => field !== 'wallShear')
        .flatMap((field): Functional[] => [
          { kind: 'value', weights: new Map([[field, 2]]), at },
          { kind: 'mean', field, weight: 2 },
          {
            kind: 'integral',
            over: {},
            weights: (own) => new Map([[field, own.interior?.({}).weights ?? new Float64Array()]]),
          },
          along('right', field),
        ]),
      { kind: 'size', field: 'u', weight: 2 },
      { kind: 'value', weights: new Map([['wallShear', 2]]), at: solution.boundary(wall)[1].at },
      along(wall, 'wallShear'),
      ...boundaries.flatMap((boundary): Functional[] => [
        along(boundary, 'normalVelocity'),
        ...(fields.includes('T') ? [along(boundary, 'heatFlux')] : []),
        {
          kind: 'traction',
          boundary,
          weights: (points) =>
            points.map(({ at: [x, y], weight }) =>
              [1 + 90 * y, 70 * x, 1].map(
                (part) => part * weight * ('axisymmetric' in problem.physics ? y : 1),
              ),
            ),
        },
      ]),
    ];
    for (const [k, functional] of functionals.entries()) {
      const { onState, onReactions, onSolidReactions } = weightsOf(solution, functional);
      const slope = (valueOf(up, functional) - valueOf(down, functional)) / (2 * step);
      const size = sumOf([...onState, ...onReactions, ...onSolidReactions].map(Math.abs));
      const found =
        weighted(onState, change) + weighted(onReactions, reactions) + weighted(onSolidReactions, ofSolids);
      expect
        .soft(Math.abs(found - slope), `${k} ${JSON.stringify(functional)}`)
        .toBeLessThan(1e-5 * size + 1e-7 * Math.abs(valueOf(up, functional)) + 1e-10);
    }
  },
);
