// The findings of Mavriplis (2002), by his own iterations on our discretisation. All figures here are counts.
import { coldSolve, lateRate } from '../bench/agglomeration-cases';
import {
  flowRuns,
  paperAirfoils,
  type PaperFlow,
  paperThreeElements,
  radiationRuns,
  startsFromFreeStream,
} from '../bench/mavriplis';
import { printTable, verdict } from './table';

/** Table I, in residuals: an FAS cycle, a linear cycle, and the residual and Jacobian of a Newton step. */
const RADIATION_COSTS = { fas: 13.04, linear: 3.31, newton: 2.82 };

async function radiation(): Promise<void> {
  const runs = (await radiationRuns()).map(({ name, cycles, workUnits, residuals }, k) => {
    const steps = residuals.length - 1;
    const { fas, linear, newton } = RADIATION_COSTS;
    const cost = k === 0 ? fas * cycles : linear * cycles + newton * steps;
    return { name, cycles, workUnits, cost, rate: lateRate(residuals) ** (steps / cycles) };
  });
  if (runs.length === 0) return;
  printTable('Radiation, one step at t = 1, ten orders', [
    ['', 'cycles', 'work units', 'late rate a cycle', 'cost by Table I'],
    ...runs.map(({ name, cycles, workUnits, rate, cost }) => [
      name,
      `${cycles}`,
      workUnits.toFixed(0),
      rate.toFixed(3),
      cost.toFixed(0),
    ]),
  ]);
  const [fas, linear] = runs;
  verdict(
    Math.abs(Math.log(fas.rate) / Math.log(linear.rate) - 1) < 0.15,
    'FAS and linear multigrid end at the same rate',
  );
}

/** Prints a flow's table, and returns the cost of an order by each iteration, which is NaN if it gained none. */
async function compare(flow: PaperFlow, frozenEddies?: Float64Array): Promise<Record<string, number>> {
  const runs = await flowRuns(flow, frozenEddies);
  const rows = [
    [
      '',
      'from the free stream',
      'steps',
      'orders',
      'late rate a step',
      'cycles an order',
      'work units an order',
      'cost of an order',
    ],
  ];
  for (const [k, { name, residuals, orders, cycles, workUnits, paperCost }] of runs.entries()) {
    const cold = frozenEddies ? '' : (await startsFromFreeStream(flow, flow.iterations[k])) ? 'yes' : 'no';
    const full = name === 'linear, 20 cycles' ? ` (Table IV: ${flow.fullRate})` : '';
    const figures = [
      orders.toFixed(1),
      lateRate(residuals).toFixed(3) + full,
      ...[cycles, workUnits, paperCost].map((count) => (count / orders).toFixed(0)),
    ];
    rows.push([
      name,
      cold,
      `${residuals.length - 1}`,
      ...(orders > 0 ? figures : ['diverges', '', '', '', '']),
    ]);
  }
  printTable(`${flow.title}. The cost is in residuals, by the paper's Tables II and III`, rows);
  return Object.fromEntries(runs.map(({ name, paperCost, orders }) => [name, paperCost / orders]));
}

export async function mavriplisFindings(): Promise<void> {
  await radiation();
  for (const flow of paperAirfoils()) {
    const costs = await compare(flow);
    verdict(
      Object.values(costs).every((cost) => !(cost < costs['Newton-Krylov, linear'])),
      'Newton-Krylov with linear cycles is the most efficient',
    );
    if (!('turbulence' in flow.written.physics)) continue;
    // This tells the Jacobian of the flow from its coupling with the turbulence model.
    const { eddies } = (await coldSolve(flow.written, {})).solution.snapshot().arrays;
    const iterations = ['linear, Gauss-Seidel', 'linear, 20 cycles'] as const;
    await compare({ ...flow, title: `${flow.title}, turbulence frozen`, iterations }, eddies);
  }
}

export async function threeElements(): Promise<void> {
  const flow = paperThreeElements();
  if (!flow) return;
  const { reason, nodes, cycles, solution } = await coldSolve(flow.written, {});
  printTable('Three elements at M 0.2, 16°, Re 9e6, by the tuned iteration', [
    ['nodes', 'cycles', 'lift', 'drag'],
    [
      `${nodes}`,
      `${cycles}`,
      ...['lift', 'drag'].map((name) => solution.extra?.(name).value.toPrecision(4) ?? ''),
    ],
  ]);
  verdict(reason === 'converged', 'it converges by eight orders from the free stream');
  await compare(flow, solution.snapshot().arrays.eddies);
}
