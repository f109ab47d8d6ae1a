// Chou (2000): his own scheme, grid and iteration, against Table II and what his text says of Figures 1, 2, 5 and 6.
// Our copy of the paper lacks the figures themselves.
import { finish, planSolve, readCase, Runtime, type Solution } from '@vcycle/core';
import plugin from '@vcycle/fdm-vorticity';
import { CHOU_ERRORS, CHOU_OPTIONS, stokesErrors } from '../packages/fdm-vorticity/test/solve';
import { bearingCase, CHOU_CASES, type Cylinders } from '../packages/fdm-vorticity/test/wannier';
import { printTable, verdict } from './table';

const REDUCTION = 1e-8;

/** On 80×24 cells alone, from Stokes flow or from the solution at another Re. Its steps are NaN if it failed. */
async function solved(cylinders: Cylinders, Re: number, options: object, from?: Solution) {
  const problem = readCase({
    ...bearingCase(cylinders, Re),
    solve: { cells: [80, 24], options: { ...options } },
  });
  const { discretisation } = await planSolve(problem, plugin.methods);
  if (!discretisation.requested) throw new Error('The case must fix its grid.');
  const guess = from && discretisation.warmStart?.(from.snapshot());
  const system = discretisation.open(new Runtime(1), discretisation.requested, guess);
  const { reason } = finish(
    system.solve((sizes) => sizes[sizes.length - 1] <= REDUCTION * system.restResidual),
  );
  const { cycles, details = {} } = system.work();
  return { steps: reason === 'converged' ? details.outerIterations : NaN, cycles, details, system };
}

async function stokesFlow(): Promise<void> {
  const rows = [];
  let greatestRatio = 0;
  for (const [k, cylinders] of CHOU_CASES.entries()) {
    const errors = [CHOU_ERRORS[k]];
    for (const options of [CHOU_OPTIONS, { stencil: 4 }, {}])
      errors.push(await stokesErrors(cylinders, options));
    greatestRatio = Math.max(greatestRatio, ...errors[1].map((error, field) => error / errors[0][field]));
    const fields = [0, 1, 2].map((field) => errors.map((each) => each[field].toExponential(1)).join('  '));
    rows.push([`${k + 1}`, ...fields]);
  }
  printTable(
    "Errors against Wannier's solution on 80×24: Table II; the paper's scheme on its grid; on ours; and the default",
    [['case', 'ψ', 'ω', 'p'], ...rows],
  );
  verdict(greatestRatio < 2, "the paper's scheme and grid have less than twice the errors of Table II");
}

async function orders(): Promise<void> {
  const rows = [];
  for (const [stencil, published] of [
    [3, '2.1, 2.4'],
    [4, '2.6, 1.8'],
  ] as const) {
    const options = { ...CHOU_OPTIONS, stencil };
    const coarse = await stokesErrors(CHOU_CASES[0], options, [20, 6]);
    const fine = await stokesErrors(CHOU_CASES[0], options);
    const observed = [0, 1].map((field) => (Math.log2(coarse[field] / fine[field]) / 2).toFixed(1));
    const errors = [0, 1].map((field) => fine[field].toExponential(1));
    rows.push([`${stencil}`, observed.join(', '), published, errors.join(', ')]);
  }
  printTable(
    'The order of ψ and ω in case 1, from 20×6 to 80×24. Figure 1 has a third of the error with four points',
    [['points', 'order', 'Figure 1', 'errors on 80×24'], ...rows],
  );
}

/** The corrector has a column for each of the 160 nodes on the walls and one for the outer ψ, at two solves each. */
const CORRECTOR_SOLVES = 2 * 161;

async function correctorCycles(): Promise<void> {
  const schemes = [
    ['111', 'explicit', 'semi'],
    ['112', 'explicit', 'near-double'],
    ['122', 'implicit', 'near-double'],
  ];
  const cycles = [];
  for (const [, transfers, coarsening] of schemes) {
    const { details } = await solved(CHOU_CASES[0], 0, {
      ...CHOU_OPTIONS,
      stencil: 3,
      transfers,
      coarsening,
    });
    cycles.push(details.correctorCycles / CORRECTOR_SOLVES);
  }
  printTable('Sawtooth cycles for each Poisson solve of the corrector, in case 1 (Figure 2)', [
    ['scheme', 'transfers', 'coarsening', 'cycles'],
    ...cycles.map((count, k) => [...schemes[k], count.toFixed(1)]),
  ]);
  verdict(cycles[2] < Math.min(cycles[0], cycles[1]), 'scheme 122 takes the fewest cycles');
}

async function nonlinearCycles(): Promise<void> {
  const rows = [];
  let helps = true;
  for (const [k, cylinders] of CHOU_CASES.entries()) {
    for (const Re of [10, 40]) {
      const runs = [];
      for (const levels of [1, 2, 3]) runs.push(await solved(cylinders, Re, { ...CHOU_OPTIONS, levels }));
      runs.push(await solved(cylinders, Re, { stencil: 4 }));
      helps &&= runs[2].steps <= runs[0].steps;
      rows.push([`${k + 1}`, `${Re}`, ...runs.map(({ steps, cycles }) => `${steps || 'fails'} (${cycles})`)]);
    }
  }
  printTable(
    `Outer steps (and all cycles) from Stokes flow to a residual of ${REDUCTION} (Figures 5 and 6)`,
    [['case', 'Re', 'one grid', 'two grids', 'three grids', 'tuned'], ...rows],
  );
  verdict(helps, 'three grids converge from Stokes flow up to Re 40, in no more steps than one grid');

  const single = { ...CHOU_OPTIONS, levels: 1 };
  const at30 = (await solved(CHOU_CASES[0], 30, single)).system.solution();
  const starts = [await solved(CHOU_CASES[0], 40, single), await solved(CHOU_CASES[0], 40, single, at30)];
  printTable('Case 1 at Re 40 on one grid: outer steps (Figure 5)', [
    ['from Re 0', 'from Re 30'],
    starts.map(({ steps }) => `${steps}`),
  ]);
}

export async function chouIteration(): Promise<void> {
  await stokesFlow();
  await orders();
  await correctorCycles();
  await nonlinearCycles();
}
