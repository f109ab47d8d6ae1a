// Our versions of Heuveline's Tables II to VII: with the paper's meshes, equations and iteration, and with the defaults.
import { type Result, solve } from 'vcycle';
import { COLUMNS, type Experiment, EXPERIMENTS, GRADED, PAIRS, ROWS } from './lowmach-paper';
import { printTable, verdict } from './table';

const AS_IN_PAPER = { iteration: 'paper', gradDiv: false };
const MOST_LINEAR_FACTOR = 0.35;
/** The paper's reference values are taken to have at most this relative error. */
const PAPER_ERROR = 1e-4;
/** And those on its grids, but for the coarsest, this. */
const TABLE_ERROR = 1e-3;

interface FixedGrid {
  readonly degree: number;
  readonly cells: number;
  readonly grading: string;
  readonly layers: number;
}

const valuesOf = ({ status, quantities: { Nu, pressure } }: Result) =>
  status === 'converged' ? [Nu.value ?? NaN, pressure.value ?? NaN] : [NaN, NaN];

function onGrid({ set }: Experiment, { degree, cells, grading, layers }: FixedGrid, options = {}) {
  const settings = { cells: [cells, cells], grading, options: { degree, layers, ...options } };
  return solve('hot-cavity', { set: { ...set, solve: { method: 'lowmach', ...settings } }, threads: 1 });
}

function linearFactorOf({ status, work: { details: { linearFactor, levels } = {} } }: Result): string {
  return status !== 'converged' ? 'fails' : levels > 1 ? linearFactor.toFixed(2) : 'direct';
}

async function convergenceTables(rows: readonly number[]): Promise<void> {
  const [values, factors]: string[][][] = [[], []];
  const byDefault: string[] = [];
  const departures: number[] = [];
  for (const experiment of EXPERIMENTS) {
    const { name, nusselt, pressure, linearFactors } = experiment;
    for (const row of rows) {
      const factorRow = [];
      for (const [k, column] of COLUMNS.entries()) {
        const isTabulated = column.name === 'Q2 graded';
        if (!linearFactors && !isTabulated) continue;
        const grid = { ...column, cells: (2 * ROWS[row]) / column.degree };
        const [alike, tuned] = [await onGrid(experiment, grid, AS_IN_PAPER), await onGrid(experiment, grid)];
        const all = [[nusselt[row], pressure[row]], valuesOf(alike), valuesOf(tuned)];
        if (isTabulated && row > 0) departures.push(...all.map(([own]) => Math.abs(own / nusselt[row] - 1)));
        if (k === 0) factorRow.push(name, `${tuned.unknowns}`);
        if (isTabulated)
          values.push([
            name,
            `${tuned.unknowns}`,
            ...[0, 1].flatMap((n) => all.map((own) => own[n].toFixed(6))),
          ]);
        if (!linearFactors) continue;
        factorRow.push(
          `${linearFactors[k][row].toFixed(2)}, ${linearFactorOf(alike)}, ${linearFactorOf(tuned)}`,
        );
        byDefault.push(linearFactorOf(tuned));
      }
      if (linearFactors) factors.push(factorRow);
    }
  }
  printTable('Tables II and III: Q2/Q1 on the graded mesh', [
    [
      'experiment',
      'unknowns',
      ...['Nu', 'pressure'].flatMap((name) => [`${name}: paper`, 'like it', 'default']),
    ],
    ...values,
  ]);
  printTable('Tables VI and VII: reduction by a cycle in the paper, with its iteration, and by default', [
    ['experiment', 'unknowns', ...COLUMNS.map(({ name }) => name)],
    ...factors,
  ]);
  verdict(
    departures.every((departure) => departure < TABLE_ERROR),
    `past the first row, each Nusselt number is within ${TABLE_ERROR} of the paper's on that grid`,
  );
  verdict(
    byDefault.every((factor) => Number(factor) <= MOST_LINEAR_FACTOR),
    `the default cycle reduces the residual by ${MOST_LINEAR_FACTOR} or better on every grid`,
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
      `${EXPERIMENTS[k].reference[n]}`,
    ]),
  ]);
  printTable('Table IV: reference solutions', [
    ['experiment', 'unknowns', 'Nu', 'paper', 'pressure', 'paper'],
    ...rows,
  ]);
  const agrees = (result: Result, k: number) =>
    valuesOf(result).every((value, n) => Math.abs(value / EXPERIMENTS[k].reference[n] - 1) < PAPER_ERROR);
  verdict(results.every(agrees), `all are within ${PAPER_ERROR} of the paper's`);
  return results.map((result) => valuesOf(result)[0]);
}

/** Each pair on the paper's grid for it. `truths` are the Nusselt numbers. */
async function degreeTable(title: string, options: object, truths: readonly number[]): Promise<void> {
  const rows = [];
  for (const [k, experiment] of EXPERIMENTS.entries()) {
    const runs = [];
    for (const pair of PAIRS) {
      const start = process.cpuUsage();
      const [nusselt] = valuesOf(await onGrid(experiment, { ...pair, ...GRADED }, options));
      runs.push({ error: Math.abs(nusselt / truths[k] - 1), time: process.cpuUsage(start).user });
    }
    const least = Math.min(...runs.map(({ error, time }) => (Number.isNaN(error) ? Infinity : time)));
    const cells = runs.map(({ error, time }, n) => {
      const ours = Number.isNaN(error) ? 'fails' : `${error.toExponential(0)}, ${(time / least).toFixed(1)}`;
      return `${ours} (${experiment.times[n] || 'fails'})`;
    });
    rows.push([experiment.name, experiment.tolerance.toExponential(0), ...cells]);
  }
  printTable(`Table V, ${title}: error in Nu, and time over the least (in the paper)`, [
    ['experiment', 'tolerance', ...PAIRS.map(({ degree, cells }) => `Q${degree} on ${cells}²`)],
    ...rows,
  ]);
}

export async function lowMachPaper(): Promise<void> {
  const truths = await referenceTable();
  await degreeTable("with the paper's equations and iteration", AS_IN_PAPER, truths);
  await degreeTable('by default', {}, truths);
  await convergenceTables([0, 1, 2]);
}

/** The tables' last two rows, which take a long time and 3 GB. */
export const lowMachFinest = () => convergenceTables([3, 4]);
