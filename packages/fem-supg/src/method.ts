import { defineMethod, type Problem } from '@vcycle/core';
import { FIELDS, ON_REQUEST, TURBULENT_FIELDS } from './solution/field-names';

export type SupgOptions = { degree: 1 | 2; smoother: 'simple' | 'coupled'; adaptive: boolean };

const SECONDS_PER_TURBULENT_NODE = 2e-4;
/** The first meshes on the way to an accuracy, whose set-up runs before the engine has compiled it. */
const FIRST_MESHES_SECONDS = 0.45;
const SECONDS_PER_NODE = { coupled: 3e-5, simple: 3e-4 };

/** A rough count of the nodes on the last mesh. */
function expectedNodes({ solve }: Problem, degree: number): number {
  if (solve.cells) return degree ** 2 * solve.cells[0] * solve.cells[1];
  if (solve.accuracy === undefined) return 1000 * degree ** 2 * 4 ** (solve.refine ?? 0);
  return Math.max(5000, 300 * solve.accuracy ** (-2 / (degree + 1)));
}

function expectedTurbulentNodes({ solve }: Problem): number {
  if (solve.cells) return solve.cells[0] * solve.cells[1];
  return solve.accuracy === undefined
    ? 4000 * 4 ** (solve.refine ?? 0)
    : Math.max(2e4, 1000 / solve.accuracy);
}

const isTurbulent = ({ physics }: Problem) => 'turbulence' in physics && physics.turbulence !== undefined;

export const supg = defineMethod<SupgOptions>({
  name: 'supg',
  summary: 'Adaptive stabilised finite elements on triangles (Emvin and Davidson)',
  solves:
    'Steady plane laminar or k-omega flow in any outline or mesh, with walls, slip, inlets, outlets and periodic sides',
  takes: [
    ...(['incompressible', 'plane', 'steady', 'k-omega', 'bodyForce', 'varying force'] as const),
    ...([
      'box',
      'mapped',
      'pinched',
      'annulus',
      'blocks',
      'outline',
      'mesh',
      'unstructured',
      'triangles',
      'baffle',
      'parts',
    ] as const),
    ...(['wall', 'wall.velocity', 'wall.rotation', 'slip', 'inlet', 'periodic'] as const),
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
    degree: { description: 'Of the elements, for velocity and pressure alike', default: 2, allowed: [1, 2] },
    smoother: {
      description: 'SIMPLE under nonlinear multigrid, or block ILU under Newton and GMRES',
      default: 'coupled',
      allowed: ['simple', 'coupled'],
    },
    adaptive: {
      description: 'Whether to refine where the residual is large, or everywhere',
      default: true,
      allowed: [true, false],
    },
  },
  assess(problem, { degree, smoother }) {
    if (isTurbulent(problem))
      return {
        seconds: SECONDS_PER_TURBULENT_NODE * expectedTurbulentNodes(problem),
        fields: TURBULENT_FIELDS,
        onRequest: ON_REQUEST,
        startsFrom: ['k', 'omega'],
      };
    const first = problem.solve.accuracy === undefined ? 0 : FIRST_MESHES_SECONDS;
    const seconds = first + SECONDS_PER_NODE[smoother] * expectedNodes(problem, degree);
    return { seconds, fields: FIELDS, onRequest: ON_REQUEST, startsFrom: ['u', 'v'] };
  },
  discretise: async (problem, options) =>
    isTurbulent(problem)
      ? (await import('./discretisation/turbulent')).turbulentDiscretisation(problem, options)
      : (await import('./discretisation/laminar')).supgDiscretisation(problem, options),
});
