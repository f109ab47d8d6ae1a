// The lid-driven cavity at Re 1000 to a relative error of 1e-4, whole process, against established codes.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { against, inProject, inTurns, printTable, succeeds, timeProcess, VCYCLE } from './measure';

/** Botella and Peyret (1998). */
const LEAST_PSI = -0.1189366;
const LEAST_U = -0.3885698;

interface Entrant {
  readonly name: string;
  readonly command: string[];
  readonly installed?: { probe: string[]; debianPackage: string };
  /** Finds its answer in its output. */
  readonly answer: RegExp;
  readonly truth: number;
  readonly target?: number;
}

const run = [...VCYCLE, 'run', 'cavity', '--accuracy', '1e-4', '--json'];
const ours = { answer: /"value": (\S+),/, truth: LEAST_PSI };

/** Each finite element peer has the coarsest grid that reaches the error. None of them gives an error bar. */
const PEERS: Entrant[] = [
  {
    name: 'FEniCSx, Q3/Q2 on 13²',
    command: ['/usr/bin/python3', inProject('bench/peers/cavity.py'), '13', '3'],
    installed: { probe: ['/usr/bin/python3', '-c', 'import dolfinx'], debianPackage: 'python3-dolfinx' },
    answer: /psi (\S+)/,
    truth: LEAST_PSI,
    target: 3,
  },
  {
    name: 'FreeFEM, P2/P1 on 64²',
    command: ['FreeFem++-nw', '-v', '0', inProject('bench/peers/cavity.edp'), '-n', '64'],
    installed: { probe: ['which', 'FreeFem++-nw'], debianPackage: 'freefem++' },
    answer: /psi (\S+)/,
    truth: LEAST_PSI,
  },
];

/** It would need hours to reach the error, so it runs once, on a grid that does not. */
const OPENFOAM: Entrant = {
  name: 'OpenFOAM on 128² (error in least u)',
  command: ['bash', inProject('bench/peers/cavity-openfoam'), '128'],
  installed: { probe: ['which', 'simpleFoam'], debianPackage: 'openfoam' },
  answer: /umin (\S+)/,
  truth: LEAST_U,
};

function isInstalled({ name, installed }: Entrant): boolean {
  if (!installed || succeeds(installed.probe)) return true;
  console.log(
    `Skipping ${name}. To install it on Debian or Ubuntu: apt-get install ${installed.debianPackage}`,
  );
  return false;
}

export function cavityRace(): void {
  const out = mkdtempSync(join(tmpdir(), 'vcycle-bench-'));
  const repeated: Entrant[] = [
    { name: 'vcycle', command: [...run, '--no-output'], ...ours },
    { name: 'vcycle, writing its report and files', command: [...run, '--out', out], ...ours },
    ...PEERS.filter(isInstalled),
  ];
  const entrants = [...repeated, ...[OPENFOAM].filter(isInstalled)];
  // The first run fills caches: FEniCSx compiles its forms.
  const first = entrants.map(({ command }) => timeProcess(command));
  const times = inTurns(
    9,
    repeated.map(
      ({ command }) =>
        () =>
          timeProcess(command).seconds,
    ),
  );
  rmSync(out, { recursive: true });

  const rows = entrants.map(({ name, answer, truth, target }, k) => {
    const seconds = times.at(k) ?? first[k].seconds;
    const error = Math.abs(Number(answer.exec(first[k].output)?.[1]) / truth - 1);
    const ratio = seconds / times[0];
    return [
      name,
      error.toExponential(1),
      seconds.toFixed(2),
      target ? against(ratio, '≥', target) : ratio.toPrecision(3),
    ];
  });
  printTable('The cavity at Re 1000 to 1e-4, whole process', [
    ['code', 'true error', 'seconds', 'times vcycle'],
    ...rows,
  ]);
}
