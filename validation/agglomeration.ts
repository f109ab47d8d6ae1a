// agglomeration's tuned solvers, and its error bars.
import { formatWithError, runPlan } from '@vcycle/core';
import { coldSolve, INVISCID, planOf, SOLVERS, TURBULENT } from '../bench/agglomeration-cases';
import { BarTally } from './bars';
import { printTable, verdict } from './table';

export async function agglomerationSolvers(): Promise<void> {
  for (const [flow, written] of Object.entries({ inviscid: INVISCID, turbulent: TURBULENT })) {
    const rows = [['solver', 'cycles', 'work units', 'nonlinear residuals', 'Jacobians', 'kB a node']];
    const lifts = [];
    for (const [name, options] of Object.entries(SOLVERS)) {
      const {
        reason,
        solution,
        cycles,
        workUnits,
        details = {},
        bytes,
        nodes,
      } = await coldSolve(written, options);
      const counts = [cycles, workUnits, details.residualEvaluations, details.jacobianEvaluations];
      rows.push([name, ...counts.map((count) => count.toFixed(0)), (bytes / nodes / 1000).toFixed(1)]);
      lifts.push(reason === 'converged' ? (solution.extra?.('lift').value ?? NaN) : NaN);
    }
    printTable(`NACA 0012, ${flow} and transonic: eight orders from the free stream`, rows);
    verdict(
      Math.max(...lifts) - Math.min(...lifts) < 1e-4,
      `all four solvers give the lift ${lifts[0].toFixed(4)}`,
    );
  }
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
