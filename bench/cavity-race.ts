// The lid-driven cavity at Re 1000 to a relative error of 1e-4, whole process, against established codes.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inProject, VCYCLE } from './measure';
import { type Entrant, FENICSX, FREEFEM, race, SIMPLE_FOAM } from './race';

/** Botella and Peyret (1998). */
const LEAST_PSI = -0.1189366;
const LEAST_U = -0.3885698;

const run = [...VCYCLE, 'run', 'cavity', '--accuracy', '1e-4', '--json'];
const ours = { answer: /"value": (\S+),/, truth: LEAST_PSI };

/** Each finite element peer has the coarsest grid that reaches the error. None of them gives an error bar. */
const PEERS: Entrant[] = [
  {
    name: 'FEniCSx, Q3/Q2 on 13²',
    command: ['/usr/bin/python3', inProject('bench/peers/cavity.py'), '13', '3'],
    installed: FENICSX,
    answer: /psi (\S+)/,
    truth: LEAST_PSI,
    target: 3,
  },
  {
    name: 'FreeFEM, P2/P1 on 64²',
    command: ['FreeFem++-nw', '-v', '0', inProject('bench/peers/cavity.edp'), '-n', '64'],
    installed: FREEFEM,
    answer: /psi (\S+)/,
    truth: LEAST_PSI,
  },
];

/** It would need hours to reach the error, so it runs once, on a grid that does not. */
const OPENFOAM: Entrant = {
  name: 'OpenFOAM on 128² (error in least u)',
  command: ['bash', inProject('bench/peers/cavity-openfoam'), '128'],
  installed: SIMPLE_FOAM,
  once: true,
  answer: /umin (\S+)/,
  truth: LEAST_U,
};

export function cavityRace(): void {
  const out = mkdtempSync(join(tmpdir(), 'vcycle-bench-'));
  race('The cavity at Re 1000 to 1e-4, whole process', [
    { name: 'vcycle', command: [...run, '--no-output'], ...ours },
    { name: 'vcycle, writing its report and files', command: [...run, '--out', out], ...ours },
    ...PEERS,
    OPENFOAM,
  ]);
  rmSync(out, { recursive: true });
}
