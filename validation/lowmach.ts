// Our versions of Heuveline's Tables II to VII.
import { type Result, solve } from 'vcycle';
import { printTable, verdict } from './table';

const CONSTANT_VISCOSITY = { 'physics.viscosity': 'mu0' };

/** Table I, with Table IV's values and Table V's tolerances. */
const EXPERIMENTS = [
  {
    name: 'E1',
    set: { Ra: 1e5, epsilon: 0.01, ...CONSTANT_VISCOSITY },
    paper: [4.521649, 0.999963],
    tolerance: 1e-5,
  },
  { name: 'E2', set: CONSTANT_VISCOSITY, paper: [8.85978, 0.856337], tolerance: 1e-4 },
  { name: 'E3', set: {}, paper: [8.6866, 0.9244], tolerance: 1e-3 },
  { name: 'E4', set: { Ra: 1e7 }, paper: [16.241, 0.9226], tolerance: 1e-3 },
];
type Experiment = (typeof EXPERIMENTS)[number];

const MOST_LINEAR_FACTOR = 0.35;
/** The paper's values are taken to be this near the truth, as shares. */
const PAPER_ERROR = 1e-4;

/** The columns of Tables VI and VII. The graded mesh is Δ(3, 0.35), bisected. */
const SPACES = [
  { name: 'Q2 uniform', degree: 2, grading: 'uniform', layers: 0 },
  { name: 'Q2 graded', degree: 2, grading: 'auto', layers: 3 },
  { name: 'Q4 graded', degree: 4, grading: 'auto', layers: 3 },
];

const valuesOf = ({ quantities: { Nu, pressure } }: Result) => [Nu.value ?? NaN, pressure.value ?? NaN];

/** `across` counts cells of Q2, so that each row has the same unknowns in every space. */
async function onMesh(
  { set }: Experiment,
  { degree, grading, layers }: (typeof SPACES)[number],
  across: number,
) {
  const cells = (2 * across) / degree;
  const settings = { method: 'lowmach', cells: [cells, cells], grading, options: { degree, layers } };
  const result = await solve('hot-cavity', { set: { ...set, solve: settings } });
  if (result.status !== 'converged') throw new Error(result.message);
  return result;
}

async function convergenceTables(sizes: readonly number[]): Promise<void> {
  const [values, factors]: string[][][] = [[], []];
  let slowest = 0;
  for (const across of sizes) {
    for (const experiment of EXPERIMENTS) {
      const graded = await onMesh(experiment, SPACES[1], across);
      const row = [`${graded.unknowns}`, experiment.name];
      values.push([...row, ...valuesOf(graded).map((value) => value.toFixed(7))]);
      if (experiment.name !== 'E1' && experiment.name !== 'E3') continue;
      for (const space of SPACES) {
        const { work } = space === SPACES[1] ? graded : await onMesh(experiment, space, across);
        const { newtonSteps, linearFactor, levels } = work.details ?? {};
        const nonlinear = (work.convergenceFactor ?? NaN) ** (work.cycles / newtonSteps);
        row.push(`${nonlinear.toFixed(3)}, ${linearFactor.toFixed(2)} (${levels})`);
        slowest = Math.max(slowest, levels > 1 ? linearFactor : Infinity);
      }
      factors.push(row);
    }
  }
  printTable('Tables II and III: Q2/Q1 on the graded mesh', [
    ['unknowns', 'experiment', 'Nu', 'pressure'],
    ...values,
  ]);
  printTable('Tables VI and VII: reduction by a Newton step, and by a cycle (levels)', [
    ['unknowns', 'experiment', ...SPACES.map(({ name }) => name)],
    ...factors,
  ]);
  verdict(
    slowest <= MOST_LINEAR_FACTOR,
    `multigrid reduces the residual by ${MOST_LINEAR_FACTOR} or better on every grid`,
  );
}

async function referenceTable(): Promise<number[]> {
  const results = [];
  for (const { set } of EXPERIMENTS)
    results.push(await solve('hot-cavity', { method: 'lowmach', accuracy: 1e-6, set }));
  const rows = results.map(({ quantities, unknowns }, k) => [
    EXPERIMENTS[k].name,
    `${unknowns}`,
    ...Object.values(quantities).flatMap(({ value, error }, n) => [
      `${value?.toFixed(7) ?? ''} ± ${error?.toExponential(0) ?? ''}`,
      `${EXPERIMENTS[k].paper[n]}`,
    ]),
  ]);
  printTable('Table IV: reference solutions', [
    ['experiment', 'unknowns', 'Nu', 'paper', 'pressure', 'paper'],
    ...rows,
  ]);
  const agrees = (result: Result, k: number) =>
    result.status === 'converged' &&
    valuesOf(result).every((value, n) => Math.abs(value / EXPERIMENTS[k].paper[n] - 1) < PAPER_ERROR);
  verdict(results.every(agrees), `all are within ${PAPER_ERROR} of the paper's`);
  return results.map((result) => valuesOf(result)[0]);
}

/** The unknowns and the processor's time for the first grid whose Nusselt number is within the tolerance. */
async function costOf(
  { set, tolerance }: Experiment,
  degree: number,
  truth: number,
): Promise<[number, number]> {
  const controller = new AbortController();
  const start = process.cpuUsage();
  let found: [number, number] = [NaN, NaN];
  await solve('hot-cavity', {
    set: { ...set, solve: { method: 'lowmach', accuracy: tolerance / 100, options: { degree } } },
    threads: 1,
    signal: controller.signal,
    onProgress(progress) {
      if (progress.type !== 'grid' || Math.abs(valuesOf(progress.result)[0] / truth - 1) > tolerance) return;
      found = [progress.result.unknowns, process.cpuUsage(start).user];
      controller.abort();
    },
  });
  return found;
}

async function degreeTable(truths: readonly number[]): Promise<void> {
  const degrees = [2, 3, 4, 5];
  const rows = [];
  for (const [k, experiment] of EXPERIMENTS.entries()) {
    const costs = [];
    for (const degree of degrees) costs.push(await costOf(experiment, degree, truths[k]));
    const least = Math.min(...costs.map(([, time]) => time));
    rows.push([
      experiment.name,
      `${experiment.tolerance}`,
      ...costs.map(([unknowns, time]) => `${(time / least).toFixed(1)} (${unknowns})`),
    ]);
  }
  printTable('Table V: time over the least, and unknowns', [
    ['experiment', 'error', ...degrees.map((degree) => `Q${degree}`)],
    ...rows,
  ]);
  verdict(!rows.flat().some((cell) => cell.includes('NaN')), 'every degree converges in every experiment');
}

export async function lowMachPaper(): Promise<void> {
  await degreeTable(await referenceTable());
  await convergenceTables([16, 32, 64, 128]);
}

/** The tables' last row, which takes minutes and 2.5 GB. */
export const lowMachFinest = () => convergenceTables([256]);
