import type { Diagnostic, FieldName, Method, Problem } from '@vcycle/core';

export type SupgOptions = { degree: 1 | 2; smoother: 'simple' | 'coupled'; adaptive: boolean };

const FIELDS: readonly FieldName[] = ['u', 'v', 'p', 'vorticity', 'streamfunction'];
const TURBULENT_FIELDS: readonly FieldName[] = [...FIELDS, 'k', 'omega', 'epsilon', 'eddyViscosity'];
const SECONDS_PER_TURBULENT_NODE = 2e-4;
/** The first meshes on the way to an accuracy, whose set-up runs before the engine has compiled it. */
const FIRST_MESHES_SECONDS = 0.45;
const SECONDS_PER_NODE = { coupled: 3e-5, simple: 3e-4 };

function refusalOf({
  physics,
  domain,
  dimensions,
  boundaries,
  time,
  solve,
  diagnose,
}: Problem): Diagnostic | undefined {
  if (physics.model !== 'incompressible')
    return diagnose(['physics', 'model'], 'supg solves only incompressible flow');
  for (const key of ['heat', 'axisymmetric'] as const)
    if (physics[key]) return diagnose(['physics', key], 'supg solves only plane flow, with no heat');
  if (physics.turbulence && physics.turbulence !== 'k-omega')
    return diagnose(['physics', 'turbulence'], 'supg has only the k-omega model');
  if (time) return diagnose(['time'], 'supg solves only steady flow');
  if (dimensions === 3) return diagnose(['domain', 'size'], 'supg solves only plane flow');
  if (domain.shape === 'airfoil')
    return diagnose(
      ['domain', 'shape'],
      'supg has no mesh for an airfoil',
      'Draw it as a hole in an outline, or bring a mesh.',
    );
  if (solve.cells && (domain.shape === 'outline' || domain.shape === 'mesh'))
    return diagnose(
      ['solve', 'cells'],
      'supg has no directions to count cells in here',
      'Give solve.refine.',
    );
  for (const { condition, path } of boundaries.values()) {
    if (condition.type === 'farfield' || condition.type === 'radiation')
      return diagnose(
        [...path, 'type'],
        `supg has no ${condition.type} boundary`,
        'Use an inlet, an outlet or slip.',
      );
  }
  const conditions = [...boundaries.values()].map(({ condition }) => condition);
  const pressures = new Set(
    conditions.flatMap((each) => (each.type === 'outlet' ? (each.pressure ?? 0) : [])),
  );
  if (physics.turbulence && pressures.size > 1 && conditions.every(({ type }) => type !== 'inlet'))
    return diagnose(
      ['boundaries'],
      'supg cannot tell the profile or the turbulence of a flow that enters through an outlet',
      'Make it an inlet, or drive periodic boundaries by a bodyForce.',
    );
  return undefined;
}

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

export const supg: Method<SupgOptions> = {
  name: 'supg',
  summary: 'Adaptive stabilised finite elements on triangles (Emvin and Davidson)',
  solves:
    'Steady plane laminar or k-omega flow in any outline or mesh, with walls, slip, inlets, outlets and periodic sides',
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
    const refusal = refusalOf(problem);
    if (refusal) return { refusal };
    if (isTurbulent(problem))
      return {
        seconds: SECONDS_PER_TURBULENT_NODE * expectedTurbulentNodes(problem),
        fields: TURBULENT_FIELDS,
      };
    const first = problem.solve.accuracy === undefined ? 0 : FIRST_MESHES_SECONDS;
    return { seconds: first + SECONDS_PER_NODE[smoother] * expectedNodes(problem, degree), fields: FIELDS };
  },
  discretise: async (problem, options) =>
    isTurbulent(problem)
      ? (await import('./turbulent/discretisation')).turbulentDiscretisation(problem, options)
      : (await import('./discretisation')).supgDiscretisation(problem, options),
};
