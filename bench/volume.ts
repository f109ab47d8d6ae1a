// dgs on the lid-driven cube at Re 1000, from nothing to a residual of 1e-5.
import { against, inTurns, printTable, solveCost, VCYCLE } from './measure';
import { withOpenFoam } from './openfoam';
import { race, SIMPLE_FOAM } from './race';

/** The least u on the vertical centre line, and where it lies (Albensoeder and Kuhlmann 2005). */
const LEAST_U = -0.2803833;
const QUANTITIES = { u: { probe: 'u', at: [0.5, 0.12419, 0.5] } };

const settingsOn = (cells: number) => ({
  Re: 1000,
  quantities: QUANTITIES,
  'solve.cells': [cells, cells, cells],
  'solve.tolerance': 1e-5,
});

/** The words of the command line that solve it. */
export const cubeRun = (cells: number, threads: number) => [
  ...['run', 'cube', '--no-output', '--json', '--threads', `${threads}`],
  ...Object.entries(settingsOn(cells)).flatMap(([key, value]) => [
    '--set',
    `${key}=${JSON.stringify(value)}`,
  ]),
];

export function cubeRace(): void {
  const ours = { answer: /"value": (\S+),/, truth: LEAST_U };
  withOpenFoam((openFoam) => {
    const peers = ([1, 2] as const).map((ranks) => ({
      name: `OpenFOAM on ${ranks} of the cores`,
      command: openFoam(ranks, ['cavity-openfoam', '64', '1000', '3', '1e-5'], ['RELAX=0.95']),
      installed: SIMPLE_FOAM,
      once: true,
      answer: /umin (\S+)/,
      truth: LEAST_U,
      target: 50,
    }));
    race(
      'The cube at Re 1000 on 64³, to a residual of 1e-5, whole process',
      [
        { name: 'vcycle, two threads', command: [...VCYCLE, ...cubeRun(64, 2)], ...ours },
        { name: 'vcycle, one thread', command: [...VCYCLE, ...cubeRun(64, 1)], ...ours },
        ...peers,
      ],
      5,
    );
  });
}

const cubeCost = (cells: number, threads: number) =>
  solveCost('cube', { method: 'dgs', set: settingsOn(cells), threads });

export function cubeScaling(): void {
  const [small, large, shared] = inTurns(3, [
    () => cubeCost(64, 1).seconds,
    () => cubeCost(128, 1).seconds,
    () => cubeCost(128, 2).seconds,
  ]);
  printTable('Whole solves of the cube, seconds', [
    ['64³', '128³', 'two threads', '8 times the cells', 'gain from two threads'],
    [
      ...[small, large, shared].map((seconds) => seconds.toFixed(2)),
      against(large / small, '≤', 10),
      against(large / shared, '≥', 1.6),
    ],
  ]);
  const { seconds, bytes, work } = cubeCost(192, 2);
  printTable('The cube on 192³, two threads', [
    ['seconds', 'cycles', 'peak memory, GB'],
    [seconds.toFixed(1), `${work.cycles}`, against(bytes / 1e9, '≤', 3)],
  ]);
}
