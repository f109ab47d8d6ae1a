// The findings of Mavriplis (2002), measured on our discretisation.
import { type Case, finish, formatWithError, runPlan, Runtime } from '@vcycle/core';
import {
  coldSolve,
  INVISCID,
  lateRate,
  type Options,
  partsOf,
  planOf,
  RADIATION,
  SOLVERS,
  timed,
  timeOfOne,
  TURBULENT,
} from '../bench/agglomeration-cases';
import { Stepper } from '../packages/fvm-agglomeration/src/solver/stepper';
import { BarTally } from './bars';
import { printTable, verdict } from './table';

/** Tables I to III: the time of each part, in residuals. A cycle's includes its Jacobians. */
async function componentCosts(written: Case): Promise<number[]> {
  const { runtime, options, equations, finest, state, rhs, out, residual } = await partsOf(written);
  const [matrix] = finest.matrices;
  const step = runtime.arena.doubles(finest.size);
  const stepBy = (changes: Options) => {
    const stepper = new Stepper(runtime, equations, { ...options, krylov: false, ...changes });
    return timeOfOne(() => {
      stepper.begin(state, rhs, 50, false);
      stepper.operator.residual(state, rhs, out);
      stepper.byCycle(out, step);
    }, 3);
  };
  const steps = ([{ multigrid: 'fas' }, { multigrid: 'fas', stages: 5 }, {}, { cycles: 2 }] as const).map(
    stepBy,
  );
  const sweep =
    timeOfOne(() => {
      matrix.relax(step, out, 4, !equations.convects);
    }) / 4;
  const jacobian = timeOfOne(() => {
    finest.linearise(state);
  });
  return [residual + jacobian, sweep, ...steps].map((seconds) => seconds / residual);
}

async function costTables(): Promise<void> {
  const ours = [
    await componentCosts(RADIATION),
    await componentCosts(INVISCID),
    await componentCosts(TURBULENT),
  ];
  const paper = [
    ['residual and Jacobian', '2.82', '1.86', '2.04'],
    ['linear sweep', '0.17', '0.38', '0.32'],
    ['FAS cycle, three stages or sweeps', '13.0', '8.9', '8.9'],
    ['FAS cycle, five stages', '', '9.9', '9.7'],
    ['Newton step of one linear cycle', '6.1', '5.7', '5.4'],
    ['Newton step of two', '9.4', '9.0', '8.2'],
  ];
  printTable("Tables I to III: time in residuals of the same equations, with the paper's in brackets", [
    ['', 'radiation', 'Euler', 'turbulent'],
    ...paper.map(([name, ...theirs], row) => [
      name,
      ...theirs.map((value, k) => value && `${ours[k][row].toPrecision(2)} (${value})`),
    ]),
  ]);
}

/** One time step, with the front at the block, from the same state by each solver. */
async function radiationRates(): Promise<void> {
  const { solution } = await runPlan(
    await planOf({ ...RADIATION, solve: { ...RADIATION.solve, tolerance: 1e-3 } }),
    { threads: 1 },
  );
  const measured = [];
  for (const options of [{ multigrid: 'fas' }, { relaxation: 'jacobi' }] as const) {
    const { discretisation } = await planOf(RADIATION, { krylov: false, levels: 4, ...options });
    const { requested } = discretisation;
    const system =
      solution && requested && discretisation.march?.(new Runtime(1), requested, [{ time: 1, solution }]);
    if (!system) throw new Error('The front was not solved.');
    const { standing } = system.beginStep(1.01);
    const cycles: number[] = [];
    let residuals: readonly number[] = [];
    const goal = (all: readonly number[]) =>
      cycles.push(system.work().cycles) > 0 && all[all.length - 1] < 1e-10 * standing;
    const seconds = timed(() => ({ residuals } = finish(system.solve(goal))));
    const [middle, last] = [residuals.length >> 1, residuals.length - 1];
    measured.push({
      seconds,
      cycles: cycles[last],
      rate: (residuals[last] / residuals[middle]) ** (1 / (cycles[last] - cycles[middle])),
    });
  }
  printTable('Radiation, one step at t = 1 on 7,225 nodes, ten orders with Jacobi smoothing', [
    ['', 'cycles', 'late rate', 'seconds'],
    ...measured.map(({ cycles, rate, seconds }, k) => [
      ['FAS', 'linear'][k],
      `${cycles}`,
      rate.toFixed(3),
      seconds.toFixed(2),
    ]),
  ]);
  const [fas, linear] = measured;
  verdict(
    Math.abs(Math.log(fas.rate) / Math.log(linear.rate) - 1) < 0.15,
    'FAS and linear multigrid end at the same rate',
  );
  verdict(linear.seconds < fas.seconds, 'linear multigrid is cheaper');
}

async function flowRates(): Promise<void> {
  const rows = [
    ['', 'Table IV: rate with the linear system solved', 'cycles alone', 'with Krylov', 'gain in time'],
  ];
  for (const [name, written, paper] of [
    ['Euler', INVISCID, 0.78],
    ['turbulent', TURBULENT, 0.76],
  ] as const) {
    const solved = await coldSolve(written, { krylov: false, cycles: 5 });
    const [krylov, alone] = [await coldSolve(written, {}), await coldSolve(written, SOLVERS['linear alone'])];
    rows.push([
      name,
      `${lateRate(solved.residuals).toFixed(2)} (${paper})`,
      `${alone.cycles}`,
      `${krylov.cycles}`,
      (alone.seconds / krylov.seconds).toFixed(1),
    ]);
  }
  printTable('Transonic flow, eight orders by linear multigrid', rows);
}

async function solversAgree(): Promise<void> {
  const lifts = [];
  for (const options of Object.values(SOLVERS)) {
    const { reason, solution } = await coldSolve(TURBULENT, options, 1e-7);
    lifts.push(reason === 'converged' ? (solution.extra?.('lift').value ?? NaN) : NaN);
  }
  verdict(
    Math.max(...lifts) - Math.min(...lifts) < 1e-4,
    `all four solvers give turbulent, transonic flow the lift ${lifts[0].toFixed(4)}`,
  );
}

export async function agglomerationPaper(): Promise<void> {
  await solversAgree();
  await costTables();
  await radiationRates();
  await flowRates();
}

/** The paper's last case, on the mesh that THREE_ELEMENT_MESH names, whose stowed chord is THREE_ELEMENT_CHORD. */
export async function threeElements(): Promise<void> {
  const { THREE_ELEMENT_MESH: file, THREE_ELEMENT_CHORD: chord = '1' } = process.env;
  if (file === undefined) {
    console.log(
      '\nThe three-element airfoil needs THREE_ELEMENT_MESH, with the boundaries wall and farfield.',
    );
    return;
  }
  const { reason, nodes, cycles, seconds, solution } = await coldSolve(
    {
      physics: {
        model: 'compressible',
        mach: 0.2,
        angleOfAttack: 16,
        reynolds: 9e6,
        referenceLength: Number(chord),
        turbulence: 'spalart-allmaras',
      },
      domain: { shape: 'mesh', file },
      boundaries: { wall: { type: 'wall' }, farfield: { type: 'farfield' } },
    },
    {},
  );
  printTable('Three elements at M 0.2, 16°, Re 9e6', [
    ['nodes', 'cycles', 'seconds', 'lift', 'drag'],
    [
      `${nodes}`,
      `${cycles}`,
      seconds.toFixed(0),
      ...['lift', 'drag'].map((name) => solution.extra?.(name).value.toPrecision(4) ?? ''),
    ],
  ]);
  verdict(reason === 'converged', 'it converges by eight orders from the free stream');
}

/** Every bar on the way to a fine mesh, against that mesh's value. */
export async function agglomerationBars(): Promise<void> {
  const rows = [['', ...BarTally.HEADINGS]];
  let missed = 0;
  for (const [naca, physics] of [
    ['4415', { mach: 0.3, angleOfAttack: 4 }],
    ['2410', { mach: 0.75, angleOfAttack: 1 }],
    ['0012', { mach: 0.8, angleOfAttack: 10, reynolds: 73 }],
  ] as const) {
    const plan = await planOf({
      ...INVISCID,
      physics: { model: 'compressible', ...physics },
      domain: { shape: 'airfoil', naca },
      quantities: Object.fromEntries(
        (['lift', 'drag', 'moment'] as const).map((coefficient) => [
          coefficient,
          { coefficient, over: 'airfoil' },
        ]),
      ),
      solve: { accuracy: 1e-4, maxUnknowns: 400_000 },
    });
    const seen: Parameters<ReturnType<BarTally['against']>>[0][] = [];
    const { result } = await runPlan(plan, { onProgress: (progress) => seen.push(progress) });
    const tally = new BarTally();
    seen
      .filter(({ type }) => type === 'grid')
      .slice(0, -1)
      .forEach(tally.against(result.quantities));
    missed += tally.missed;
    rows.push([`NACA ${naca} ${JSON.stringify(physics)}`, ...tally.row()]);
  }
  printTable("Airfoils' bars", rows);
  verdict(missed === 0, 'every bar covers the finest value');
}

/** Flows with shocks, refined to an accuracy. */
export async function transonicAirfoils(): Promise<void> {
  const rows = [['flow', 'accuracy', 'nodes', 'lift', 'drag', 'seconds']];
  let reached = true;
  for (const [name, written, unknowns, accuracy] of [
    ['inviscid', INVISCID, 4, 0.01],
    ['turbulent', TURBULENT, 5, 0.01],
  ] as const) {
    const quantities = {
      lift: { coefficient: 'lift', over: 'airfoil' },
      drag: { coefficient: 'drag', over: 'airfoil' },
    } as const;
    const { result } = await runPlan(await planOf({ ...written, quantities, solve: { accuracy } }));
    reached &&= result.status === 'converged';
    const figures = Object.values(result.quantities).map(({ value, error }) => formatWithError(value, error));
    rows.push([name, `${accuracy}`, `${result.unknowns / unknowns}`, ...figures, result.seconds.toFixed(0)]);
  }
  printTable('The NACA 0012 in transonic flow', rows);
  verdict(reached, 'both reach their accuracy');
}
