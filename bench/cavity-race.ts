// The lid-driven cavity at Re 1000 to a relative error of 1e-4, whole process, against established codes.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inProject, VCYCLE } from './measure';
import { type Entrant, FENICSX, FREEFEM, race, SIMPLE_FOAM } from './race';

/** Botella and Peyret (1998). */
const LEAST_PSI = -0.1189366;
const LEAST_U = -0.3885698;

const ours = (name: string, accuracy: string, ...more: string[]): Entrant => ({
  name,
  command: [...VCYCLE, 'run', 'cavity', '--accuracy', accuracy, '--json', ...more],
  answer: /"value": (\S+),/,
  truth: LEAST_PSI,
});

/** Open MPI starts a helper daemon even for one process, which takes a second on some machines. */
const NO_DAEMON = ['env', 'OMPI_MCA_ess_singleton_isolated=1', 'OMPI_MCA_pml=ob1', 'OMPI_MCA_btl=self'];

/** Each finite element peer has the coarsest grid that reaches the error. None of them gives an error bar. */
function fenicsx(cells: number, degree: number): Entrant[] {
  const command = ['/usr/bin/python3', inProject('bench/peers/cavity.py'), `${cells}`, `${degree}`];
  const common = { installed: FENICSX, answer: /psi (\S+)/, truth: LEAST_PSI, target: 5 };
  return [
    { ...common, name: `FEniCSx, Q${degree}/Q${degree - 1} on ${cells}²`, command },
    {
      ...common,
      name: "the same without MPI's daemon",
      command: [...NO_DAEMON, ...command],
    },
  ];
}

export function cavityRace(): void {
  const out = mkdtempSync(join(tmpdir(), 'vcycle-bench-'));
  race(
    'The cavity at Re 1000 to 1e-4, whole process',
    [
      ours('vcycle', '1e-4', '--no-output'),
      ours('vcycle, writing its report and files', '1e-4', '--out', out),
      ...fenicsx(13, 3),
      {
        name: 'FreeFEM, P2/P1 on 64²',
        command: ['FreeFem++-nw', '-v', '0', inProject('bench/peers/cavity.edp'), '-n', '64'],
        installed: FREEFEM,
        answer: /psi (\S+)/,
        truth: LEAST_PSI,
        target: 12,
      },
    ],
    5,
  );
  rmSync(out, { recursive: true });
  race('The same to 2e-6', [ours('vcycle', '2e-6', '--no-output'), ...fenicsx(20, 4)], 3);
}

/** It would need hours to reach the error, so it runs once, on a grid that does not. */
export function cavityOpenFoam(): void {
  race('The cavity at Re 1000, whole process', [
    ours('vcycle, to 1e-4', '1e-4', '--no-output'),
    {
      name: 'OpenFOAM on 128² (error in least u)',
      command: ['bash', inProject('bench/peers/cavity-openfoam'), '128'],
      installed: SIMPLE_FOAM,
      once: true,
      answer: /umin (\S+)/,
      truth: LEAST_U,
    },
  ]);
}
