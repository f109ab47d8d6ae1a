// The six group methods on the papers' stirred box at Re 1000. Times are CPU seconds of one thread.
import { finish, type Plan, planSolve, readCase, runPlan, Runtime } from '@vcycle/core';
import plugin from '@vcycle/fdm-group';
import { solve } from 'vcycle';
import { against, inProject, median, printTable, timeProcess } from './measure';

const NAMES = plugin.methods.map(({ name }) => name);
const ONE_GRID = 512;
const EQUAL_ERROR = 1e-4;
const ROUNDS = 3;

function planOf(method: string, cells: number): Promise<Plan> {
  const problem = readCase({
    physics: { model: 'incompressible', density: 1000, viscosity: 1, bodyForce: [0, 'x'] },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { default: { type: 'slip' } },
    quantities: {
      psi: { probe: 'streamfunction', at: [0.5, 0.5] },
      offCentre: { probe: 'vorticity', at: [0.125, 0.25] },
    },
    solve: { method, cells: [cells, cells] },
  });
  return planSolve(problem, plugin.methods);
}

async function cpuSeconds(work: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** From rest to a residual of 1e-8, on the one grid, without set-up or fill-in. */
function iterationSeconds({ discretisation }: Plan): Promise<number> {
  if (!discretisation.requested) throw new Error('The case gives no grid.');
  const system = discretisation.open(new Runtime(1), discretisation.requested, undefined);
  const goal = (residuals: readonly number[]) =>
    residuals[residuals.length - 1] <= 1e-8 * system.restResidual;
  return cpuSeconds(() => {
    if (finish(system.solve(goal)).reason !== 'converged') throw new Error('The iteration did not converge.');
  });
}

/** With the coarser grids, the fill-in and the error bars. */
const wholeSeconds = (plan: Plan) => cpuSeconds(() => runPlan(plan, { threads: 1 }));

async function mediansInTurns(plans: Plan[], measure: (plan: Plan) => Promise<number>): Promise<number[]> {
  const taken = plans.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [k, plan] of plans.entries()) taken[k].push(await measure(plan));
  return taken.map(median);
}

async function onOneGrid(): Promise<void> {
  const plans = await Promise.all(NAMES.map((name) => planOf(name, ONE_GRID)));
  const columns = [await mediansInTurns(plans, iterationSeconds), await mediansInTurns(plans, wholeSeconds)];
  const ratio = (name: string, other: string, target: number) => [
    `${name} / ${other}`,
    ...columns.map((times) => against(times[NAMES.indexOf(name)] / times[NAMES.indexOf(other)], '≤', target)),
  ];
  printTable(`The group methods on ${ONE_GRID}² cells, seconds`, [
    ['method', 'iteration from rest', 'whole solve'],
    ...NAMES.map((name, k) => [name, ...columns.map((times) => times[k].toFixed(3))]),
    ratio('edg', 'centred-sor', 0.6),
    ratio('medg', 'edg', 0.3),
    ratio('edg-multigrid', 'edg', 0.05),
  ]);
}

async function atEqualError(): Promise<void> {
  const exact = (await solve('forced-box', { set: { solve: { method: 'dcmg', accuracy: 1e-6 } } }))
    .quantities;
  const found: { plan: Plan; cells: number; error: number }[] = [];
  for (const name of NAMES) {
    for (let cells = 64, error = Infinity; error > EQUAL_ERROR;) {
      const plan = await planOf(name, cells);
      const { quantities } = (await runPlan(plan, { threads: 1 })).result;
      const errors = Object.entries(quantities).map(
        ([key, { value }]) => (value ?? NaN) / (exact[key].value ?? NaN) - 1,
      );
      error = Math.max(...errors.map(Math.abs));
      if (error <= EQUAL_ERROR) found.push({ plan, cells, error });
      // The grid that second order predicts, in multiples of 16.
      cells = 16 * Math.ceil((cells * Math.sqrt(error / EQUAL_ERROR)) / 16);
    }
  }
  const times = await mediansInTurns(
    found.map(({ plan }) => plan),
    wholeSeconds,
  );
  printTable(`The group methods at a relative error of ${EQUAL_ERROR}`, [
    ['method', 'cells', 'error', 'whole solve, seconds'],
    ...found.map(({ plan, cells, error }, k) => [
      plan.method.name,
      `${cells}²`,
      error.toExponential(1),
      times[k].toFixed(3),
    ]),
  ]);
}

/** Each solve has its own process, so that the peak memory is its own. */
function largeGrid(): void {
  const rows = ['streamfunction', 'vorticity'].map((probe) => {
    const set = {
      solve: { method: 'edg-multigrid', cells: [4096, 4096] },
      quantities: { centre: { probe, at: [0.5, 0.5] } },
    };
    const program = `
      const result = await (await import(process.argv[1])).solve('forced-box', { set: ${JSON.stringify(set)} });
      console.log(result.status === 'converged' ? process.resourceUsage().maxRSS : NaN);`;
    const entry = inProject('packages/vcycle/dist/index.js');
    const { seconds, output } = timeProcess([process.execPath, '--input-type=module', '-e', program, entry]);
    return [probe, seconds.toFixed(1), against((1024 * Number(output)) / 1e9, '≤', 1.5)];
  });
  printTable('edg-multigrid on 4096² cells', [['field probed', 'wall-clock seconds', 'peak GB'], ...rows]);
}

export async function groupMethods(): Promise<void> {
  await onOneGrid();
  await atEqualError();
  largeGrid();
}
