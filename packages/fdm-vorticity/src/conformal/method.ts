import type { Diagnostic, Method, Problem } from '@vcycle/core';
import { FLOW_FIELDS } from '@vcycle/core/box-flow';

export type ConformalOptions = Readonly<{
  stencil: 3 | 4 | 5;
  transfers: 'implicit' | 'explicit';
  coarsening: 'near-double' | 'semi';
  levels: number;
  accelerate: boolean;
}>;

/** Around the cylinders and across the gap. */
const FEWEST_CELLS = [8, 4];
const SECONDS_PER_CELL = 4e-5;

function* refusals({
  physics,
  domain,
  boundaries,
  quantities,
  time,
  solve,
  diagnose,
}: Problem): Generator<Diagnostic> {
  const lacks = (
    path: Parameters<typeof diagnose>[0],
    what: string,
    suggestion = 'Use a method that does.',
  ) => diagnose(path, `conformal does not ${what}`, suggestion);
  if (domain.shape !== 'annulus')
    yield lacks(['domain', 'shape'], `take the shape ${domain.shape}, only annulus`);
  if (physics.model !== 'incompressible') {
    yield lacks(['physics', 'model'], `solve the ${physics.model} model`);
    return;
  }
  if (physics.heat) yield lacks(['physics', 'heat'], 'solve flow with heat');
  if (physics.turbulence) yield lacks(['physics', 'turbulence'], 'solve flow with turbulence');
  if (physics.axisymmetric) yield lacks(['physics', 'axisymmetric'], 'solve axisymmetric flow');
  if (physics.bodyForce?.some(({ constant }) => constant === undefined))
    yield lacks(
      ['physics', 'bodyForce'],
      'take a body force that varies',
      'Give a uniform one, or use a method that does.',
    );
  if (time) yield lacks(['time'], 'solve transient flow');
  if (Object.keys(domain.parts ?? {}).length > 0)
    yield lacks(['domain', 'parts'], 'take parts of a cylinder', 'Use inner and outer whole.');
  for (const { condition, path } of boundaries.values()) {
    if (condition.type !== 'wall')
      yield lacks([...path, 'type'], `take the condition ${condition.type}, only wall`);
    else if (condition.velocity?.some(({ constant }) => constant !== 0))
      yield lacks(
        [...path, 'velocity'],
        'take a wall velocity',
        "Give the cylinder's angular velocity as rotation.",
      );
  }
  for (const [name, quantity] of quantities) {
    for (const kind of ['separation', 'reattachment'].filter((key) => key in quantity))
      yield lacks(
        ['quantities', name, kind],
        `give ${kind} as an x, which names two places on a cylinder`,
        `Remove it: the result has ${kind}Angle among its extras.`,
      );
  }
  if (solve.refine !== undefined)
    yield lacks(['solve', 'refine'], 'have a mesh to refine', 'Give solve.cells: [around, across].');
  if (solve.cells && (solve.cells.length !== 2 || solve.cells.some((count, k) => count < FEWEST_CELLS[k])))
    yield lacks(
      ['solve', 'cells'],
      `work on fewer than ${FEWEST_CELLS[0]} cells around and ${FEWEST_CELLS[1]} across`,
      'Give [around, across], such as [80, 24].',
    );
}

export const conformal: Method<ConformalOptions> = {
  name: 'conformal',
  summary: 'Multigrid finite differences on the conformal map of an eccentric annulus (Chou 2000)',
  solves: 'Steady plane incompressible flow between two rotating cylinders, as in a journal bearing',
  options: {
    stencil: {
      description:
        "The points in a second derivative: 3 and the paper's 4 are of second order, and 5 of fourth",
      default: 5,
      allowed: [3, 4, 5],
    },
    transfers: {
      description: 'Between grids: by cubic fits, or linear and area-weighted',
      default: 'implicit',
      allowed: ['implicit', 'explicit'],
    },
    coarsening: {
      description: 'In both directions but next to the walls, or only around the cylinders',
      default: 'near-double',
      allowed: ['near-double', 'semi'],
    },
    levels: {
      description: 'The most grids in the nonlinear cycle',
      default: 8,
      allowed: [1, 2, 3, 4, 5, 6, 7, 8],
    },
    accelerate: {
      description:
        "Whether Anderson acceleration combines the cycles. Without it, the iteration is the paper's",
      default: true,
      allowed: [true, false],
    },
  },
  assess(problem, { stencil }) {
    for (const refusal of refusals(problem)) return { refusal };
    // The relative bar of a force is about 0.3/cells at second order, and (20/cells)² at fourth.
    const { cells, accuracy = 1 } = problem.solve;
    const needed = stencil === 5 ? 20 / Math.sqrt(accuracy) : 0.3 / accuracy;
    const count = cells ? cells[0] * cells[1] : Math.max(1500, needed);
    return { seconds: SECONDS_PER_CELL * count, fields: FLOW_FIELDS };
  },
  async discretise(problem, options) {
    const { conformalDiscretisation } = await import('./discretisation');
    return conformalDiscretisation(problem, options);
  },
};
