// Makes a method from hp and a piece of physics that it lacks.
import {
  type Assessment,
  defineMethod,
  type Method,
  type OptionValue,
  type Problem,
  scalarsOf,
} from '@vcycle/core';
import { hp } from '../../method';
import type { HpOptions } from '../../options';
import type { Piece } from './piece';

export type PieceOptions = Record<string, OptionValue>;

export interface FurtherPhysics<Own extends PieceOptions> extends Pick<
  Method<Own>,
  'name' | 'summary' | 'options'
> {
  /** Scalars whose whole equation the piece gives. The case declares them, with a typical diffusivity and their boundary values. */
  readonly governs?: readonly string[];
  /** It acts in all of the fluid. */
  piece(problem: Problem, options: Own): Piece;
}

/** The method takes all that hp does, with hp's options and its own. It changes the equations, so `auto` never picks it. */
export function hpWith<Own extends PieceOptions>(physics: FurtherPhysics<Own>): Method<Own & HpOptions> {
  const { name, summary, governs = [] } = physics;
  return defineMethod<Own & HpOptions>({
    ...{ name, summary, takes: hp.takes ?? [], notTogether: hp.notTogether },
    solves: `What hp does, for a case that names ${name} as its method`,
    options: { ...hp.options, ...physics.options } as Method<Own & HpOptions>['options'],
    assess(problem, options): Assessment {
      const refuse = (...fault: Parameters<Problem['diagnose']>) => ({ refusal: problem.diagnose(...fault) });
      if (problem.solve.method !== name)
        return refuse(['solve', 'method'], `${name} solves only a case that names it`);
      for (const field of governs) {
        const [path, scalar] = [
          ['physics', 'scalars'],
          scalarsOf(problem).find(([own]) => own === field)?.[1],
        ];
        if (!scalar)
          return refuse(path, `${name} needs the scalar ${field}`, `Add ${field}: { diffusivity: … }.`);
        if (scalar.source)
          return refuse(
            [...path, field, 'source'],
            `${name} gives the equation of ${field} itself`,
            'Remove this key.',
          );
      }
      return hp.assess(problem, options);
    },
    discretise: async (problem, options) =>
      (await import('../discretisation')).hpDiscretisation(problem, options, {
        governs,
        piece: physics.piece(problem, options),
      }),
  });
}
