import { type Assessment, defineMethod, type Method, type Problem } from '@vcycle/core';
import { BOX_FEATURES, boxFlowRefusal, FLOW_FIELDS } from '@vcycle/core/box-flow';
import type { Scheme } from '../box/scheme';

export const SOLVES =
  'Steady plane incompressible flow in a closed box, with sliding or slip walls and body forces';
/** The widest stencil has five nodes. */
const FEWEST_CELLS = 4;
const SECONDS_PER_CELL = 1.5e-6;

/** For any scheme of this order on dcmg's grids. */
export function assess(problem: Problem, name: string, order: number): Assessment {
  const { diagnose, solve } = problem;
  const refusal = boxFlowRefusal(problem, name);
  if (refusal) return { refusal };
  if (solve.cells?.some((count) => count < FEWEST_CELLS)) {
    const nearest = solve.cells.map((count) => Math.max(count, FEWEST_CELLS)).join(', ');
    return {
      refusal: diagnose(
        ['solve', 'cells'],
        `${name} needs at least ${FEWEST_CELLS} cells each way`,
        `Give [${nearest}] or more.`,
      ),
    };
  }
  // On the cavity, the relative error is about (8/cells)^order.
  const across = Math.max(48, 8 * (solve.accuracy ?? 1) ** (-1 / order));
  const [columns, rows] = solve.cells ?? [across, across];
  return { seconds: SECONDS_PER_CELL * columns * rows, fields: FLOW_FIELDS };
}

export const dcmg = defineMethod<{ order: 1 | 2 | 4 }>({
  name: 'dcmg',
  summary: 'Deferred-correction multigrid in stream function and vorticity (Luchini 1991)',
  solves: SOLVES,
  takes: BOX_FEATURES,
  options: {
    order: {
      description: 'The scheme: 1 is upwind, 2 and 4 are conservative central',
      default: 4,
      allowed: [1, 2, 4],
    },
  },
  assess: (problem, { order }) => assess(problem, 'dcmg', order),
  async discretise(problem, { order }) {
    const { BUILT_IN_SCHEMES, dcmgDiscretisation } = await import('./discretisation/discretisation');
    return dcmgDiscretisation(problem, BUILT_IN_SCHEMES[order]);
  },
});

/** A method that is `dcmg` with another accurate residual. */
export function dcmgWith(name: string, scheme: Scheme): Method {
  return defineMethod({
    name,
    summary: `Deferred-correction multigrid with a scheme of order ${scheme.order}`,
    solves: SOLVES,
    takes: BOX_FEATURES,
    options: {},
    assess: (problem) => assess(problem, name, scheme.order),
    discretise: async (problem) =>
      (await import('./discretisation/discretisation')).dcmgDiscretisation(problem, scheme),
  });
}
