// supg on Schäfer and Turek's cylinder: against FreeFEM, its two smoothers, and a million unknowns.
import { against, inProject, printTable, solveCost, VCYCLE } from './measure';
import { type Entrant, FREEFEM, race } from './race';

/** Nabh (1998). */
const DRAG = 5.57953523;
const DRAG_ALONE = { 'quantities.lift': null, samples: null };

const ours = (name: string, accuracy: string, ...more: string[]): Entrant => ({
  name,
  command: [
    ...VCYCLE,
    ...['run', 'cylinder', '--method', 'supg', '--accuracy', accuracy, '--json', '--no-output'],
    ...Object.keys(DRAG_ALONE).flatMap((key) => ['--set', `${key}=null`]),
    ...more,
  ],
  answer: /"value": (\S+),/,
  truth: DRAG,
});

function sizes(): void {
  const rows = [3, 4, 5].map((refine) => {
    const { unknowns, work, seconds, bytes } = solveCost('cylinder', {
      method: 'supg',
      set: { ...DRAG_ALONE, solve: { refine } },
    });
    const gigabytes = bytes / 1e9;
    const perMillion = (1e6 * gigabytes) / unknowns;
    return [
      `${unknowns}`,
      `${work.cycles}`,
      seconds.toFixed(2),
      gigabytes.toFixed(2),
      refine === 5 ? against(perMillion, '≤', 1.5) : '',
    ];
  });
  printTable('The cylinder on uniformly refined meshes, to a residual of 1e-8', [
    ['unknowns', 'cycles', 'seconds', 'GB', 'GB a million unknowns'],
    ...rows,
  ]);
}

const freeFem = (sides: number, target: number): Entrant => ({
  name: 'FreeFEM, on its first such mesh, with no bar',
  command: ['FreeFem++-nw', '-v', '0', inProject('bench/peers/cylinder.edp'), '-n', `${sides}`],
  installed: FREEFEM,
  answer: /drag (\S+)/,
  truth: DRAG,
  target,
});

export function supgBenchmarks(): void {
  race(
    "The cylinder's drag to 1e-4, whole process",
    [
      ours('supg, with a bar of 1e-4', '1e-4'),
      ours('supg, on its first mesh with a true error of 1e-4', '1e-2'),
      ours('the same with the SIMPLE smoother', '1e-2', '--set', 'solve.options.smoother=simple'),
      freeFem(96, 3),
    ],
    3,
  );
  race(
    'The same to 1e-5',
    [
      ours('supg, with a bar of 1e-5', '1e-5'),
      ours('supg, on its first mesh with a true error of 1e-5', '4e-4'),
      freeFem(168, 5),
    ],
    3,
  );
  sizes();
}
