import { defineMethod, type Diagnostic, iterationRefusal, type Problem } from '@vcycle/core';
import { DGS_OPTIONS, type DgsOptions, orderOf } from './options';

const SECONDS_PER_CELL = 8e-6;

function* refusals({ boundaries, diagnose }: Problem): Generator<Diagnostic> {
  const all = [...boundaries].flatMap(([name, { condition, path, patches = [] }]) =>
    patches.map(({ face }) => ({ name, type: condition.type, path, face })),
  );
  for (const { name, path, face } of all.filter(({ type }) => type === 'slip')) {
    const beside = all.find((other) => other.face === face && other.type !== 'slip');
    if (beside)
      yield diagnose(
        path,
        `dgs takes slip only on a whole face, and ${name} shares one with ${beside.name} (${beside.type})`,
        'Give it the whole face.',
      );
  }
  const outlets = all.filter(({ type }) => type === 'outlet');
  if (outlets.length > 1)
    yield diagnose(
      outlets[1].path,
      `dgs takes one outlet, which is one rectangle, and ${outlets[1].name} is several`,
      'Make the others inlets whose velocity points outwards.',
    );
  for (const [name, { condition, path, patches = [] }] of boundaries)
    if ('profile' in condition && new Set(patches.map(({ face }) => face)).size < patches.length)
      yield diagnose(
        [...path, 'profile'],
        `dgs knows the developed profile of one rectangle, and ${name} is not one`,
        'Give each rectangle a name.',
      );
}

export const dgs = defineMethod<DgsOptions>({
  name: 'dgs',
  summary: 'Multigrid in velocity and pressure with distributive Gauss-Seidel (Fuchs and Zhao 1984)',
  solves: 'Steady incompressible flow in a three-dimensional box, with walls, slip, inlets and one outlet',
  splits: true,
  hasOwnOutletCondition: true,
  takes: [
    ...(['incompressible', '3d', 'steady', 'bodyForce', 'varying force', 'box', 'parts', 'cells'] as const),
    ...(['wall', 'wall.velocity', 'slip', 'inlet', 'outlet', 'outlet.pressureField'] as const),
    ...(['loads', 'unused initial'] as const),
  ],
  options: DGS_OPTIONS,
  assess(problem, options) {
    const refusal = iterationRefusal(problem, options, ['levels']) ?? [...refusals(problem)].at(0);
    if (refusal) return { refusal };
    const { cells, accuracy = 1 } = problem.solve;
    const across = Math.max(32, 5 * accuracy ** (-1 / orderOf(options)));
    const count = cells?.reduce((product, along) => product * along) ?? across ** 3;
    return {
      seconds: SECONDS_PER_CELL * count,
      fields: ['u', 'v', 'w', 'p', 'vorticity'],
      startsFrom: ['u', 'v', 'w'],
    };
  },
  async discretise(problem, options, communicator) {
    const { dgsDiscretisation } = await import('./discretisation/discretisation');
    return dgsDiscretisation(problem, options, communicator);
  },
});
