// Luchini (1991): his own iteration on his four cavities, against each statement that his text makes of Figures 1 to 10.
// Our copy of the paper lacks the figures themselves, so there is no rate of his to compare with.
import { finish, type IterationOptions, readCase, Runtime } from '@vcycle/core';
import { boxFlow, type BoxSolution, boxWarmStart } from '@vcycle/core/box-flow';
import { boxGrids } from '../packages/fdm-vorticity/src/box/grids';
import type { VorticityLevel } from '../packages/fdm-vorticity/src/box/level';
import type { Scheme } from '../packages/fdm-vorticity/src/box/scheme';
import { BUILT_IN_SCHEMES } from '../packages/fdm-vorticity/src/dcmg/discretisation/discretisation';
import { upwindOperator } from '../packages/fdm-vorticity/src/dcmg/discretisation/upwind';
import { type CycleSettings, PAPER_CYCLE } from '../packages/fdm-vorticity/src/dcmg/solver/cycles';
import { dcmgSystem } from '../packages/fdm-vorticity/src/dcmg/solver/system';
import { printTable, verdict } from './table';

const REDUCTION = 1e-8;
const PAPER: IterationOptions = { iteration: 'paper', accelerate: false };

interface Trial {
  readonly options?: IterationOptions;
  readonly scheme?: Scheme<VorticityLevel>;
  readonly cycle?: Partial<CycleSettings>;
  /** The solution at another Reynolds number. The default is rest. */
  readonly from?: BoxSolution;
  readonly reduction?: number;
}

/** On one grid alone. As in the paper, that of 88² cells is stretched and the others are uniform. */
function cavity(reynolds: number, cells: number, trial: Trial = {}) {
  const { options = PAPER, scheme = BUILT_IN_SCHEMES[2], reduction = REDUCTION } = trial;
  const flow = boxFlow(
    readCase({
      physics: { model: 'incompressible', viscosity: 1 / reynolds },
      domain: { shape: 'box', size: [1, 1] },
      boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
      solve: { cells: [cells, cells], grading: cells === 88 ? 'auto' : 'uniform' },
    }),
  );
  const grid = boxGrids(flow, 0.3).nodes([cells, cells]);
  const guess = trial.from && boxWarmStart(flow, trial.from.snapshot());
  const problem = { flow, grid, guess, isRequested: true, isLeading: false };
  const system = dcmgSystem(new Runtime(1), problem, scheme, options, { ...PAPER_CYCLE, ...trial.cycle });
  const { reason, residuals } = finish(
    system.solve((sizes) => sizes[sizes.length - 1] <= reduction * system.restResidual),
  );
  const { cycles, workUnits } = system.work();
  const converged = reason === 'converged';
  /** The mean factor by which a cycle cuts the residual, between two cycles. */
  const rate = (from = 0, to = residuals.length - 1) =>
    (residuals[to] / residuals[from]) ** (1 / (to - from));
  const solution = system.solution();
  return { converged, cycles, workUnits, rate, solution, shown: converged ? `${cycles}` : reason };
}

/** Re and the cells each way. */
const FIGURES_5_TO_8 = [
  [1, 32],
  [1, 64],
  [100, 32],
  [100, 64],
  [1000, 64],
  [5000, 88],
] as const;

function fromRest(): void {
  const runs = FIGURES_5_TO_8.map(([reynolds, cells]) => cavity(reynolds, cells));
  const rows = FIGURES_5_TO_8.map(([reynolds, cells], k) => {
    const tuned = [false, true].map((accelerate) =>
      cavity(reynolds, cells, { options: { iteration: 'tuned', accelerate } }),
    );
    const work = [runs[k], ...tuned].map((run) => `${run.shown} (${run.workUnits.toFixed(0)})`);
    return [`${reynolds}`, `${cells}²`, runs[k].rate().toFixed(2), ...work];
  });
  printTable(`Cycles (and work units) from rest to a residual of ${REDUCTION}: Figures 5 to 8`, [
    ['Re', 'cells', "paper's: factor per cycle", "paper's", 'tuned, no acceleration', 'tuned'],
    ...rows,
  ]);
  const [coarse1, fine1, coarse100, fine100, at1000, at5000] = runs;
  verdict(
    runs.every(({ converged }) => converged),
    'it converges from rest in all four cases, at Re 5000 very slowly',
  );
  verdict(
    fine1.cycles <= coarse1.cycles && fine100.cycles <= coarse100.cycles,
    'it takes no more cycles on 64² than on 32², at Re 1 and 100',
  );
  verdict(
    [fine1, fine100, at1000].every(({ cycles }, k) => cycles < [fine100, at1000, at5000][k].cycles),
    'it slows as Re grows',
  );
  const spans = [0, 5, 10, 20, 40, at1000.cycles];
  printTable('At Re 1000, the factor per cycle as the iteration goes on: Figure 7', [
    spans.slice(1).map((to, k) => `${spans[k]} to ${to}`),
    spans.slice(1).map((to, k) => at1000.rate(spans[k], to).toFixed(2)),
  ]);
}

/** The paper does not give its steps in Re. Each of these is solved roughly. */
const RAMPS = [
  { reynolds: 1000, cells: 64, steps: [100, 400] },
  { reynolds: 5000, cells: 88, steps: [1000, 2000, 3000, 4000] },
];

function fromLowerReynolds(): void {
  const counts = RAMPS.map(({ reynolds, cells, steps }) => {
    let [from, before]: [BoxSolution | undefined, number] = [undefined, 0];
    for (const step of steps) {
      const run = cavity(step, cells, { from, reduction: 1e-3 });
      [from, before] = [run.solution, before + run.cycles];
    }
    return [reynolds, cavity(reynolds, cells).cycles, before + cavity(reynolds, cells, { from }).cycles];
  });
  printTable('All cycles, from rest and with Re raised in steps: Figure 8', [
    ['Re', 'from rest', 'in steps'],
    ...counts.map((row) => row.map(String)),
  ]);
  verdict(counts[1][2] < counts[1][1], 'at Re 5000, raising Re in steps saves cycles');
}

/** In the paper's work units, which count only the sweeps on the finest grid: nine in its cycle. */
function sweepCounts(): void {
  const choices = [
    [2, 1],
    [4, 2],
    [3, 6],
    [6, 3],
    [8, 4],
    [12, 6],
  ];
  const rows = FIGURES_5_TO_8.filter(([, cells]) => cells > 32).map(([reynolds, cells]) => [
    `${reynolds}`,
    ...choices.map(([preSweeps, postSweeps]) => {
      const coarsestSweeps = preSweeps + postSweeps;
      const run = cavity(reynolds, cells, { cycle: { preSweeps, postSweeps, coarsestSweeps } });
      return run.converged ? `${run.cycles * coarsestSweeps}` : run.shown;
    }),
  ]);
  printTable('Sweeps of the finest grid, by the sweeps on the way down and up. The paper finds 6, 3 best', [
    ['Re', ...choices.map((pair) => pair.join(', '))],
    ...rows,
  ]);
}

/** Botella and Peyret (1998). */
const LEAST_PSI = -0.1189366;

function firstOrderSchemes(): void {
  const schemes: [string, Scheme<VorticityLevel>][] = [
    ['central (10), Figure 3', BUILT_IN_SCHEMES[2]],
    ["the smoother's (9), Figure 9", { order: 1, residual: (level) => upwindOperator(level, true) }],
    ['upwind (3), Figure 10', BUILT_IN_SCHEMES[1]],
  ];
  const found = schemes.map(([, scheme]) => {
    const { solution, converged } = cavity(1000, 64, { scheme });
    const { value, at } = solution.field('streamfunction').extremum('min');
    return { value, at, error: converged ? Math.abs(value / LEAST_PSI - 1) : NaN };
  });
  printTable('The main vortex at Re 1000 on 64²', [
    ['equations', 'ψ', 'at', 'error'],
    ...found.map(({ value, at, error }, k) => [
      schemes[k][0],
      value.toFixed(4),
      at.map((part) => part.toFixed(3)).join(', '),
      `${(100 * error).toFixed(0)} %`,
    ]),
  ]);
  verdict(
    found.slice(1).every(({ error }) => error > 3 * found[0].error),
    'both first-order schemes are far from the central one',
  );
}

export function luchiniFigures(): void {
  fromRest();
  fromLowerReynolds();
  sweepCounts();
  firstOrderSchemes();
}
