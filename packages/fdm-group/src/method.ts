// What `auto` loads and asks. The solver itself is imported only when one of these is chosen.
import { type Assessment, defineMethod, iterationRefusal, type Method, type Problem } from '@vcycle/core';
import { BOX_FEATURES, boxFlowRefusal, FLOW_FIELDS } from '@vcycle/core/box-flow';
import type { GroupScheme } from './discretisation/scheme';
import { gridRefusal } from './discretisation/tiling';
import { GROUP_OPTIONS, type GroupOptions, PRECONDITIONER_OPTION } from './options';

const SOLVES =
  'Steady plane incompressible flow in a closed box that square cells tile, with sliding or slip walls and body forces';

const LEAST_RELAXATION = 0.05;

// For a whole solve of the cavity at Re 100, per iterated point; for SOR also per cell across.
const MULTIGRID_SECONDS = 4e-6;
const SOR_SECONDS = 1e-7;

function assess(problem: Problem, scheme: GroupScheme, options: GroupOptions): Assessment {
  const { relaxation, innerTolerance } = options;
  const { diagnose, domain, solve } = problem;
  const size = domain.shape === 'box' ? domain.size : [];
  const refusal =
    boxFlowRefusal(problem, scheme.name) ??
    gridRefusal(problem, size, scheme) ??
    iterationRefusal(problem, options);
  if (refusal) return { refusal };
  if (relaxation > 0 && relaxation < LEAST_RELAXATION) {
    return {
      refusal: diagnose(
        ['solve', 'options', 'relaxation'],
        `${scheme.name} would never finish with so small a factor`,
        `Give ${LEAST_RELAXATION} or more, or 0 to have it found.`,
      ),
    };
  }
  if (innerTolerance > 0 && solve.options.accelerate === true) {
    const message = 'with innerTolerance there is no acceleration';
    return {
      refusal: diagnose(['solve', 'options', 'accelerate'], message, 'Remove one of the two options.'),
    };
  }
  // On the cavity, the relative error is about (8 × the stencil's arm)².
  const arm = scheme.step * (scheme.rotated ? Math.SQRT2 : 1);
  const across = arm * Math.max(48, 8 / Math.sqrt(solve.accuracy ?? 1));
  const [nx, ny] = solve.cells ?? size.map((length) => (across * length) / Math.min(...size));
  const perPoint = MULTIGRID_SECONDS + (scheme.multigrid ? 0 : (SOR_SECONDS * Math.min(nx, ny)) / arm);
  // A cell that is filled in costs its part of the set-up and the post-processing.
  return {
    seconds: (perPoint * nx * ny) / arm ** 2 + 0.4 * MULTIGRID_SECONDS * nx * ny,
    fields: FLOW_FIELDS,
  };
}

/** Core has checked the options against their lists. */
const optionsOf = (options: object) => ({ preconditioner: 'none', ...options }) as GroupOptions;

function method(scheme: GroupScheme, summary: string, more: Method['options'] = {}): Method {
  return defineMethod({
    name: scheme.name,
    summary,
    solves: SOLVES,
    takes: BOX_FEATURES,
    baseline: !scheme.multigrid,
    options: { ...GROUP_OPTIONS, ...more },
    assess: (problem, options) => assess(problem, scheme, optionsOf(options)),
    async discretise(problem, options) {
      const { groupDiscretisation } = await import('./discretisation/discretisation');
      return groupDiscretisation(problem, scheme, optionsOf(options));
    },
  });
}

const CENTRED = { rotated: false, step: 1, multigrid: false } as const;
const EDG = { ...CENTRED, rotated: true };
const MEDG = { ...EDG, step: 2 } as const;

export const METHODS: readonly Method[] = [
  method({ ...CENTRED, name: 'centred-sor' }, 'Point SOR on the centred five-point stencil'),
  method({ ...CENTRED, name: 'centred-multigrid', multigrid: true }, 'V-cycles on the centred stencil'),
  method({ ...EDG, name: 'edg' }, 'Explicit decoupled group SOR on half the points (Ali and Lim)'),
  method({ ...EDG, name: 'edg-multigrid', multigrid: true }, 'Half-sweep V-cycles with EDG (Ali and Lim)'),
  method({ ...MEDG, name: 'medg' }, 'Modified EDG, on an eighth of the points (Ali and Saeed 2013)'),
  method({ ...MEDG, name: 'medg-preconditioned' }, 'MEDG preconditioned by I + K (Ali and Saeed 2013)', {
    preconditioner: PRECONDITIONER_OPTION,
  }),
];
