// lowmach on Heuveline's experiment E3: against Newton with a direct solver, and at the paper's largest size.
import { against, inProject, printTable, solveCost, VCYCLE } from './measure';
import { type Entrant, FENICSX, FREEFEM, race } from './race';

/** Q5/Q3 on 24², with a bar of 3e-7. Le Quéré et al. (2005) give 8.6866. */
const NUSSELT = 8.686582;

const peer = (name: string, command: string[], installed: Entrant['installed'], target: number): Entrant => ({
  name: `${name}, with no bar`,
  command,
  installed,
  answer: /Nu (\S+)/,
  truth: NUSSELT,
  target,
});

export function hotCavityRace(): void {
  const ours = [...VCYCLE, 'run', 'hot-cavity', '--accuracy', '1e-5', '--json', '--no-output'];
  // Each peer has the coarsest grid that reaches the error.
  const fenicsx = ['/usr/bin/python3', inProject('bench/peers/hot-cavity.py'), '8', '5'];
  const freefem = ['FreeFem++-nw', '-v', '0', inProject('bench/peers/hot-cavity.edp'), '-cells', '68'];
  race(
    "The hot cavity's Nusselt number to 1e-5, whole process",
    [
      { name: 'vcycle, with a bar of 1e-5', command: ours, answer: /"value": (\S+),/, truth: NUSSELT },
      peer('FEniCSx, Q5/Q4 on 8²', fenicsx, FENICSX, 10),
      peer('FreeFEM, P2/P1 on 68²', freefem, FREEFEM, 5),
    ],
    5,
  );
}

export function hotCavitySizes(): void {
  const runs = [
    [64, 2, 'resident'],
    [64, 2, 'on-the-fly'],
    [256, 2, 'auto'],
    [100, 5, 'auto'],
  ] as const;
  const rows = runs.map(([cells, degree, smoother]) => {
    const solve = { cells: [cells, cells], options: { degree, smoother } };
    const { unknowns, work, seconds, bytes } = solveCost('hot-cavity', { set: { solve } });
    const memory = unknowns > 8e5 ? against(bytes / 1e9, '≤', 3) : (bytes / 1e9).toFixed(2);
    return [`Q${degree}`, `${unknowns}`, smoother, `${work.cycles}`, seconds.toFixed(1), memory];
  });
  printTable('The hot cavity on fixed grids, to a residual of 1e-8', [
    ['elements', 'unknowns', 'smoother', 'cycles', 'seconds', 'GB'],
    ...rows,
  ]);
}
