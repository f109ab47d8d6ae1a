import { defineMethod, type Diagnostic, iterationRefusal, type Problem } from '@vcycle/core';
import { OPTIONS, type SupgOptions } from './options';
import { FIELDS, ON_REQUEST, TURBULENT_FIELDS } from './solution/field-names';

const SECONDS_PER_TURBULENT_NODE = { coupled: 2e-4, simple: 8e-4 };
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

function refusalOf(problem: Problem, options: SupgOptions): Diagnostic | undefined {
  const ofSimple =
    options.iteration === 'paper' ? 'iteration' : 'accelerate' in problem.solve.options && 'accelerate';
  return ofSimple && options.smoother !== 'simple'
    ? problem.diagnose(
        ['solve', 'options', ofSimple],
        'this option is for the SIMPLE smoother',
        'Add smoother: simple, or remove it.',
      )
    : iterationRefusal(problem, options);
}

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
  options: OPTIONS,
  assess(problem, options) {
    const { degree, smoother } = options;
    const refusal = refusalOf(problem, options);
    if (refusal) return { refusal };
    if (isTurbulent(problem))
      return {
        seconds: SECONDS_PER_TURBULENT_NODE[smoother] * expectedTurbulentNodes(problem),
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
      : (await import('./discretisation/laminar')).laminarDiscretisation(problem, options),
});
