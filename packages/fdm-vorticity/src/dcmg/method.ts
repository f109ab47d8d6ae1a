import {
  type Assessment,
  defineMethod,
  ITERATION_OPTIONS,
  type IterationOptions,
  iterationRefusal,
  type Method,
  type Problem,
} from '@vcycle/core';
import { BOX_FEATURES } from '@vcycle/core/box-flow';
import { assessBox, halvingRefusal, SOLVES } from '../box/assessment';
import type { Scheme } from '../box/scheme';
import { DCMG_OPTIONS, type DcmgOptions } from './options';

function assess(problem: Problem, name: string, order: number, options: IterationOptions): Assessment {
  const refusal =
    iterationRefusal(problem, options) ??
    (options.iteration === 'paper' ? halvingRefusal(problem) : undefined);
  return refusal ? { refusal } : assessBox(problem, name, order);
}

export const dcmg = defineMethod<DcmgOptions>({
  name: 'dcmg',
  summary: 'Deferred-correction multigrid in stream function and vorticity (Luchini 1991)',
  solves: SOLVES,
  takes: BOX_FEATURES,
  options: DCMG_OPTIONS,
  assess: (problem, options) => assess(problem, 'dcmg', options.order, options),
  async discretise(problem, options) {
    const { BUILT_IN_SCHEMES, dcmgDiscretisation } = await import('./discretisation/discretisation');
    return dcmgDiscretisation(problem, BUILT_IN_SCHEMES[options.order], options);
  },
});

/** A method that is `dcmg` with another accurate residual. */
export function dcmgWith(name: string, scheme: Scheme): Method {
  return defineMethod<IterationOptions>({
    name,
    summary: `Deferred-correction multigrid with a scheme of order ${scheme.order}`,
    solves: SOLVES,
    takes: BOX_FEATURES,
    options: ITERATION_OPTIONS,
    assess: (problem, options) => assess(problem, name, scheme.order, options),
    async discretise(problem, options) {
      const { dcmgDiscretisation } = await import('./discretisation/discretisation');
      return dcmgDiscretisation(problem, scheme, options);
    },
  });
}
