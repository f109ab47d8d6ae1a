// The bearing against FreeFEM, homotopy against dcmg, and the memory of both methods.
import { type Case, planSolve, readCase, Runtime } from '@vcycle/core';
import plugin from '@vcycle/fdm-vorticity';
import type { Result } from 'vcycle';
import { bearingCase, CHOU_CASES } from '../packages/fdm-vorticity/test/wannier';
import { against, inProject, inTurns, median, printTable, succeeds, timeProcess, VCYCLE } from './measure';

/** Taylor-Hood elements and conformal, each extrapolated, agree on this to 2e-5. */
const TORQUE = -20.03575;
/** Botella and Peyret (1998). */
const LEAST_PSI = -0.1189366;

const run = (example: string, ...words: string[]) => [
  ...VCYCLE,
  'run',
  example,
  '--no-output',
  '--json',
  ...words,
];

function bearingRace(): void {
  const torqueOnly = 'quantities={torque: {torque: inner, about: [0, 0]}}';
  const entrants = [
    { name: 'vcycle, with an error bar', command: run('bearing', '--accuracy', '1e-4', '--set', torqueOnly) },
  ];
  // Of the meshes tried, this is the quickest that reaches the error. It was found by knowing the answer.
  const peer = [
    'FreeFem++-nw',
    '-v',
    '0',
    inProject('bench/peers/bearing.edp'),
    '-around',
    '224',
    '-across',
    '8',
  ];
  if (succeeds(['which', peer[0]])) entrants.push({ name: 'FreeFEM, P2/P1 on 224×8', command: peer });
  else console.log('Skipping FreeFEM. To install it on Debian or Ubuntu: apt-get install freefem++');

  const seconds = inTurns(
    7,
    entrants.map(
      ({ command }) =>
        () =>
          timeProcess(command).seconds,
    ),
  );
  const rows = entrants.map(({ name, command }, k) => {
    const torque = Number(/(?:"value":|torque) ([-\d.]+)/.exec(timeProcess(command).output)?.[1]);
    const ratio = k > 0 ? against(seconds[k] / seconds[0], '≥', 5) : '1';
    return [name, Math.abs(torque / TORQUE - 1).toExponential(1), seconds[k].toFixed(2), ratio];
  });
  printTable("The bearing's torque at Re 40 to 1e-4, whole process", [
    ['code', 'true error', 'seconds', 'times vcycle'],
    ...rows,
  ]);
}

function homotopyOrders(): void {
  const entrants = [['dcmg', 4], ['dcmg', 2], ...[1, 2, 3, 4].map((order) => ['homotopy', order])];
  const rounds = [0, 1, 2].map(() =>
    entrants.map(([method, order]) => {
      const command = run(
        'cavity',
        '--accuracy',
        '1e-3',
        '--method',
        `${method}`,
        '--set',
        `solve.options.order=${order}`,
      );
      return JSON.parse(timeProcess(command).output) as Result;
    }),
  );
  const rows = rounds[0].map(({ method, options, grids, work, quantities }, k) => [
    `${method}, order ${String(options.order)}`,
    grids[grids.length - 1].grid,
    `${work.details?.iterations ?? work.cycles}`,
    `${work.cycles}`,
    Math.abs((quantities.psi.value ?? NaN) / LEAST_PSI - 1).toExponential(1),
    median(rounds.map((round) => round[k].seconds)).toFixed(2),
  ]);
  printTable('The cavity at Re 1000 to 1e-3', [
    ['method', 'last grid', 'iterations', 'cycles', 'true error', 'seconds'],
    ...rows,
  ]);
}

/** The arena's peak for each node, once the grid is set up, has iterated and has given a solution. */
async function bytesPerNode(written: Case, besides: number): Promise<number> {
  const { discretisation } = await planSolve(readCase(written), plugin.methods);
  const { requested } = discretisation;
  if (!requested) throw new Error('The case must fix its grid.');
  const runtime = new Runtime(1);
  const system = discretisation.open(runtime, requested, undefined);
  const steps = system.solve(() => false);
  for (let step = 0; step < 2; step++) steps.next();
  system.solution();
  return (runtime.arena.peakBytes - besides) / (requested.unknowns / 2);
}

async function memory(): Promise<void> {
  const cavity = (order: number): Case => ({
    physics: { model: 'incompressible', viscosity: 1 / 7500 },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
    solve: { method: 'homotopy', cells: [256, 256], options: { order } },
  });
  const correctors = [256, 128, 64, 32].reduce(
    (sum, count) => sum + 8 * (2 * count + 1) * (2 * count + 4),
    0,
  );
  const costs: [string, number][] = [
    ['homotopy of order 2, 256² at Re 7500', await bytesPerNode(cavity(2), 0)],
    ['homotopy of order 4, 256² at Re 7500', await bytesPerNode(cavity(4), 0)],
    [
      'conformal beside its correctors, 256×128 at Re 40',
      await bytesPerNode({ ...bearingCase(CHOU_CASES[0], 40), solve: { cells: [256, 128] } }, correctors),
    ],
  ];
  printTable("The solver's memory", [
    ['method', 'bytes a node'],
    ...costs.map(([name, bytes]) => [name, against(bytes, '≤', 600)]),
  ]);
}

export async function vorticityMethods(): Promise<void> {
  bearingRace();
  homotopyOrders();
  await memory();
}
