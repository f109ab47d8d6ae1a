import { defineMethod, type FieldName, type Problem } from '@vcycle/core';
import { DEGREES, givenDegree, type HpOptions } from './options';

const FIELDS: Record<2 | 3, readonly FieldName[]> = {
  2: ['u', 'v', 'p', 'vorticity', 'streamfunction'],
  3: ['u', 'v', 'w', 'p', 'vorticity'],
};

/** Rough times, by the dimensions: for the first grids, whose set-up runs before the engine has compiled it, and for a node. */
const SECONDS = { first: { 2: 0.9, 3: 5 }, perNode: { 2: 4e-5, 3: 8e-5 } };

function expectedNodes({ solve, dimensions }: Problem, options: HpOptions): number {
  if (solve.accuracy !== undefined)
    return (dimensions === 2 ? 100 : 1000) * Math.log10(0.1 * solve.accuracy) ** 2 * dimensions ** 2;
  const cells = solve.cells?.reduce((product, count) => product * count) ?? 500;
  return cells * (givenDegree(options, dimensions) * 2 ** (solve.refine ?? 0)) ** dimensions;
}

export const hp = defineMethod<HpOptions>({
  name: 'hp',
  summary: 'Finite elements of high degree on any cells, without a matrix',
  solves:
    'Steady laminar flow in any plane or solid domain, with walls, slip, inlets, outlets and periodic boundaries',
  takes: [
    ...(['incompressible', 'plane', '3d', 'steady', 'bodyForce', 'varying force'] as const),
    ...(['box', 'mapped', 'pinched', 'annulus', 'blocks', 'outline', 'extrude', 'parts'] as const),
    ...(['mesh', 'unstructured', 'triangles', 'solid', 'baffle'] as const),
    ...([
      'wall',
      'wall.velocity',
      'wall.rotation',
      'wall.rotationField',
      'slip',
      'inlet',
      'periodic',
    ] as const),
    ...([
      'outlet',
      'several outlets',
      'outlet.pressureField',
      'loads',
      'separation',
      'cells',
      'refine',
    ] as const),
    ...(['unused initial', 'unused turbulence', 'unused meanVelocity'] as const),
  ],
  notTogether: [
    ['cells', 'blocks'],
    ['cells', 'outline'],
    ['cells', 'mesh'],
  ],
  options: {
    degree: {
      description: 'Of the elements. With auto it rises until the accuracy is reached',
      default: 'auto',
      allowed: [
        'auto',
        ...Array.from({ length: DEGREES.most + 1 - DEGREES.least }, (_, k) => DEGREES.least + k),
      ],
    },
    adaptive: {
      description: 'Whether to add layers of small cells at singular corners, on the way to an accuracy',
      default: true,
      allowed: [true, false],
    },
  },
  assess(problem, options) {
    const { dimensions } = problem;
    const seconds = SECONDS.first[dimensions] + SECONDS.perNode[dimensions] * expectedNodes(problem, options);
    return { seconds, fields: FIELDS[dimensions], startsFrom: FIELDS[dimensions].slice(0, dimensions) };
  },
  discretise: async (problem, options) =>
    (await import('./discretisation')).hpDiscretisation(problem, options),
});
