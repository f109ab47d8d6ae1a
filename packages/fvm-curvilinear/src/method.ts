import type { FieldName, Method, Problem } from '@vcycle/core';
import type { PlaneMesh } from '@vcycle/mesh';
import { firstSlant } from './domain/outline';
import type { Options } from './options';

const FLOW_FIELDS: readonly FieldName[] = ['streamfunction', 'u', 'v', 'p', 'vorticity'];
const EDDY_FIELDS: readonly FieldName[] = ['k', 'epsilon', 'eddyViscosity'];
const DERIVED_FIELDS: readonly FieldName[] = ['streamfunction', 'vorticity', 'eddyViscosity'];
const FEWEST_CELLS = 2;
const MOST_STEPS = 1e6;
/** Of the first grids, on the way to a fixed one and to an accuracy. */
const FIRST_GRIDS_SECONDS = { fixed: 0.3, refined: 0.75 };
const SECONDS_PER_CELL = 3e-5;
const SECONDS_PER_CELL_AND_STEP = 6e-6;
const TURBULENT_COST = 10;

type Refusal = Parameters<Problem['diagnose']>;

/** The mesh of a case's file. `meshOf` gives the same, but `auto` should not load its package to ask about a box. */
const meshIn = ({ shape }: Problem) => (shape && 'mesh' in shape ? (shape.mesh as PlaneMesh) : undefined);

function* domainRefusals(problem: Problem): Generator<Refusal> {
  const { domain, dimensions, solve } = problem;
  if (dimensions === 3)
    yield [
      ['domain', 'size'],
      'curvilinear solves only plane and axisymmetric flow',
      'Give two lengths, or choose a 3D method.',
    ];
  if (domain.shape === 'airfoil')
    yield [
      ['domain', 'shape'],
      'curvilinear does not make grids round airfoils',
      'Give a single-block Plot3D grid.',
    ];
  const slant = domain.shape === 'outline' && firstSlant(domain);
  if (slant)
    yield [
      slant,
      'curvilinear takes only outlines with horizontal and vertical edges',
      'Give the domain as a mapping, or choose another method.',
    ];
  if (domain.shape === 'mesh') {
    const block = meshIn(problem)?.block;
    if (!block || Math.min(block.columns, block.rows) <= FEWEST_CELLS)
      yield [
        ['domain', 'file'],
        `curvilinear reads only Plot3D grids of one block, with at least ${FEWEST_CELLS} cells each way`,
        'Choose another method.',
      ];
    if (solve.cells)
      yield [
        ['solve', 'cells'],
        'curvilinear keeps the cells of a grid from a file',
        'Give solve.refine or solve.accuracy.',
      ];
  } else if (solve.refine !== undefined)
    yield [['solve', 'refine'], 'curvilinear has no mesh to refine', 'Give solve.cells.'];
  if (solve.cells && (solve.cells.length !== 2 || solve.cells.some((count) => count < FEWEST_CELLS)))
    yield [
      ['solve', 'cells'],
      `curvilinear needs two counts of at least ${FEWEST_CELLS} cells`,
      'Give, for example, [64, 64].',
    ];
}

function* boundaryRefusals(
  { boundaries, domain, physics, time }: Problem,
  heated: boolean,
): Generator<Refusal> {
  const all = [...boundaries.values()];
  for (const { condition, path } of all) {
    if (condition.type === 'farfield' || condition.type === 'radiation')
      yield [
        [...path, 'type'],
        `curvilinear has no ${condition.type} boundary`,
        'Use wall, slip, inlet, outlet or periodic.',
      ];
    if (condition.type === 'wall' && condition.rotation !== undefined && domain.shape !== 'annulus')
      yield [
        [...path, 'rotation'],
        'curvilinear turns only the walls of an annulus',
        'Give the velocity, such as [-y, x].',
      ];
    if (condition.type === 'inlet' && condition.turbulence && !('turbulence' in physics))
      yield [[...path, 'turbulence'], 'has no effect, as the flow is laminar', 'Remove this key.'];
    if (condition.type === 'inlet' && heated && !condition.temperature)
      yield [path, 'an inlet needs a temperature in a case with heat', 'Add temperature.'];
  }
  const outlets = all.filter(({ condition }) => condition.type === 'outlet');
  if (outlets.length > 1) {
    yield [
      outlets[1].path,
      'curvilinear takes only one outlet, because it balances the mass there as a whole',
      'Give the velocity at all openings but one, or choose another method.',
    ];
  }
  if (time) return;
  if (heated && !all.some(({ condition }) => 'temperature' in condition))
    yield [
      ['boundaries'],
      'no boundary has a temperature, so the steady temperature has no level',
      'Give a wall a temperature.',
    ];
  const has = (...types: string[]) => all.some(({ condition }) => types.includes(condition.type));
  if ((has('periodic', 'outlet') || domain.shape === 'annulus') && !has('wall', 'inlet'))
    yield [
      ['boundaries'],
      'no wall or inlet holds the fluid, so its steady velocity is not determined',
      'Add one, or make the case transient.',
    ];
}

function* refusals(problem: Problem, fields: readonly FieldName[]): Generator<Refusal> {
  const { physics, time, initial = {} } = problem;
  if (physics.model !== 'incompressible') {
    yield [['physics', 'model'], 'curvilinear solves only incompressible flow', 'Choose another method.'];
    return;
  }
  if (physics.turbulence === 'k-omega')
    yield [
      ['physics', 'turbulence'],
      'curvilinear has only the k-epsilon model',
      'Give k-epsilon, or choose another method.',
    ];
  if (time && time.end / time.step > MOST_STEPS)
    yield [
      ['time', 'step'],
      'makes more than a million steps',
      'Lengthen it: solve.accuracy shortens the step if need be.',
    ];
  if (physics.axisymmetric && physics.heat?.gravity?.[1])
    yield [
      ['physics', 'heat', 'gravity'],
      'must lie along the axis in axisymmetric flow',
      'The axis is x: give [g, 0].',
    ];
  yield* domainRefusals(problem);
  yield* boundaryRefusals(problem, physics.heat !== undefined);
  const starting: string[] = fields.filter((name) => !DERIVED_FIELDS.includes(name));
  for (const name of Object.keys(initial))
    if (!starting.includes(name))
      yield [
        ['initial', name],
        `curvilinear cannot start from ${name}`,
        `Give some of ${starting.join(', ')}.`,
      ];
}

export const curvilinear: Method<Options> = {
  name: 'curvilinear',
  summary:
    'Staggered finite volumes with covariant velocities, by SIMPLEC under multigrid (Davidson and Hedberg 1988)',
  solves:
    'Plane and axisymmetric incompressible flow, steady or transient, with heat and k-epsilon, on one body-fitted block',
  options: {
    multigrid: {
      description: 'Whether SIMPLEC smooths a multigrid cycle, or works alone on one grid',
      default: true,
      allowed: [true, false],
    },
    convection: {
      description: 'Hybrid differencing corrected to second order, or as it is',
      default: 'second-order',
      allowed: ['second-order', 'hybrid'],
    },
    yPlus: {
      description:
        'With k-epsilon, the y+ that the cells along walls are sized for, by an estimate of the friction',
      default: 50,
      allowed: { least: 1, most: 10000 },
    },
  },
  assess(problem, { multigrid }) {
    const { physics, solve, time } = problem;
    const fields = [
      ...('heat' in physics ? ['T' as const] : []),
      ...FLOW_FIELDS,
      ...('turbulence' in physics ? EDDY_FIELDS : []),
    ];
    for (const fault of refusals(problem, fields)) return { refusal: problem.diagnose(...fault) };
    // On the cavity the error is about 40 / cells, and extrapolation leaves a fifth of it.
    const block = meshIn(problem)?.block;
    const given = block ? block.columns * block.rows * 4 ** (solve.refine ?? 0) : 4000;
    const cells = solve.cells ? solve.cells[0] * solve.cells[1] : Math.max(given, 20 / (solve.accuracy ?? 1));
    const perCell = time ? (SECONDS_PER_CELL_AND_STEP * time.end) / time.step : SECONDS_PER_CELL;
    const eddies = 'turbulence' in physics ? TURBULENT_COST : 1;
    const first = FIRST_GRIDS_SECONDS[solve.accuracy === undefined ? 'fixed' : 'refined'];
    return { seconds: first + cells * perCell * eddies * (multigrid ? 1 : Math.sqrt(cells) / 4), fields };
  },
  async discretise(problem, options) {
    const { curvilinearDiscretisation } = await import('./discretisation');
    return curvilinearDiscretisation(problem, options, meshIn(problem));
  },
};
