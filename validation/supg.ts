// supg beside Emvin and Davidson: their cavity tables, what adaptivity saves, and the work of their smoother.
import { type Case, type Result, solve } from 'vcycle';
import { CAVITY_TABLES, REYNOLDS_NUMBERS } from './supg-tables';
import { printTable, verdict } from './table';

type Table = (typeof CAVITY_TABLES)[number];

const placesOf = ({ along, rows }: Table) =>
  rows[0].map((_, k) => (along === 0 ? [(k + 1) / 20, 0.5] : [0.5, (k + 1) / 20]));
const namesOf = (table: Table) => placesOf(table).map((_, k) => `table${table.table}_${k}`);

function cavity(Re: number, tables: readonly Table[], settings: Case['solve']): Promise<Result> {
  const probes = tables.flatMap((table) =>
    placesOf(table).map((at, k) => [namesOf(table)[k], { probe: table.field, at }] as const),
  );
  return solve({
    physics: { model: 'incompressible', viscosity: 1 / Re },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
    quantities: Object.fromEntries(probes),
    solve: { method: 'supg', ...settings },
  });
}

/** Refines until there would be this many nodes, since no such accuracy can be reached. */
const upTo = (nodes: number, options: Record<string, unknown> = {}) =>
  ({ accuracy: 1e-7, maxUnknowns: 3 * nodes, options }) as Case['solve'];

/** Ours less theirs along a table's line. For pressure, the constant that makes the largest one least is taken off. */
function gapsTo(theirs: readonly number[], { quantities }: Result, table: Table): number[] {
  const gaps = namesOf(table).map((name, k) => (quantities[name].value ?? NaN) - theirs[k]);
  const level = table.field === 'p' ? (Math.max(...gaps) + Math.min(...gaps)) / 2 : 0;
  return gaps.map((gap) => Math.abs(gap - level));
}

const valuesAlong = ({ quantities }: Result, table: Table) =>
  namesOf(table).map((name) => quantities[name].value ?? NaN);

async function benchmarkTables(): Promise<void> {
  const rows = [];
  let [outside, unexplained] = [0, 0];
  for (const [column, Re] of REYNOLDS_NUMBERS.entries()) {
    const ours = await cavity(Re, CAVITY_TABLES, upTo(150_000));
    const second = await cavity(Re, CAVITY_TABLES, { method: 'dcmg', cells: [512, 512] });
    for (const table of CAVITY_TABLES) {
      const gaps = gapsTo(table.rows[column], ours, table);
      const between = Math.max(...gapsTo(valuesAlong(second, table), ours, table));
      // The tables are rounded to a tenth of their bounds.
      const exceptions = gaps.flatMap((gap, k) =>
        gap <= 1.1 * table.bound ? [] : ((k + 1) / 20).toFixed(2),
      );
      outside += exceptions.length;
      if (!(between < table.bound / 2)) unexplained++;
      const figures = [table.bound, Math.max(...gaps), between].map((figure) => figure.toExponential(1));
      rows.push([`${Re}`, `${table.table}`, table.field, ...figures, exceptions.join(' ')]);
    }
  }
  printTable('Tables 4 to 9, with dcmg on 512² as a second opinion', [
    ['Re', 'table', 'field', 'bound', 'supg − table', 'supg − dcmg', 'outside the bound at'],
    ...rows,
  ]);
  verdict(
    unexplained === 0,
    `supg and dcmg agree within half of each bound. ${outside} of 570 entries are outside it`,
  );
}

/** Where the paper's E, the largest error of u on x = 0.5 over the largest u, falls to 5e-4 for good. */
async function nodesNeeded(
  Re: number,
  exact: readonly number[],
  nodes: number,
  options: Record<string, unknown>,
) {
  const [table] = CAVITY_TABLES;
  const { grids } = await cavity(Re, [table], upTo(nodes, options));
  const errors = grids.map(
    ({ values }) =>
      Math.max(...namesOf(table).map((name, k) => Math.abs((values[name] ?? NaN) - exact[k]))) / 5e-4,
  );
  // Between two meshes, or past the last, the error is taken to be a power of the nodes.
  const after = Math.min(errors.findLastIndex((error) => error > 1) + 1, grids.length - 1);
  const [coarse, fine] = [after - 1, after].map((k) => grids[k].unknowns / 3);
  return Math.round(
    coarse * (fine / coarse) ** (Math.log(errors[after - 1]) / Math.log(errors[after - 1] / errors[after])),
  );
}

async function adaptivity(): Promise<void> {
  const rows = [];
  for (const { Re, degree, most, paper } of [
    { Re: 100, degree: 1, most: 50_000, paper: [8000, 3600] },
    { Re: 100, degree: 2, most: 20_000, paper: [3000, 2300] },
    { Re: 3200, degree: 1, most: 300_000, paper: [600_000, 220_000] },
    { Re: 3200, degree: 2, most: 200_000, paper: [70_000, 14_000] },
  ]) {
    const [table] = CAVITY_TABLES;
    const exact = valuesAlong(await cavity(Re, [table], { method: 'dcmg', cells: [256, 256] }), table);
    const uniform = await nodesNeeded(Re, exact, most, { degree, adaptive: false });
    rows.push([Re, degree, uniform, await nodesNeeded(Re, exact, most, { degree }), ...paper]);
  }
  printTable('Nodes for an error of 5e-4 in u (Tables 1 and 2)', [
    ['Re', 'degree', 'uniform', 'adaptive', 'paper: uniform', 'adaptive'],
    ...rows.map((row) => row.map(String)),
  ]);
  verdict(
    rows.every((row) => row[3] < row[2]),
    'adaptivity needs fewer nodes',
  );
}

/** The rows of Tables 1 to 3 that have 70,000 nodes at most, and section 8.4, whose room is not quite ours. */
const PAPER_RUNS = [
  { example: 'cavity', Re: 100, degree: 1, adaptive: false, nodes: 8000, paper: '4 cycles' },
  { example: 'cavity', Re: 100, degree: 1, adaptive: true, nodes: 3600, paper: '4 cycles' },
  { example: 'cavity', Re: 100, degree: 2, adaptive: false, nodes: 3000, paper: '4 cycles' },
  { example: 'cavity', Re: 100, degree: 2, adaptive: true, nodes: 2300, paper: '3 cycles' },
  { example: 'cavity', Re: 3200, degree: 1, adaptive: false, nodes: 3313, paper: '407 work units' },
  { example: 'cavity', Re: 3200, degree: 2, adaptive: false, nodes: 70_000, paper: '15 cycles' },
  { example: 'cavity', Re: 3200, degree: 2, adaptive: true, nodes: 14_000, paper: '9 cycles' },
  { example: 'room', degree: 2, adaptive: true, nodes: 30_000, paper: '12 cycles, 125 work units' },
];

/** Cycles are those on the last mesh. Work units are all smoothing on all meshes, in sweeps of the last. */
export async function supgIteration(): Promise<void> {
  const rows = [];
  let converged = true;
  for (const { example, Re, nodes, paper, ...options } of PAPER_RUNS) {
    const ofCavity = Re && { Re, quantities: { u: { probe: 'u', at: [0.5, 0.1] } } };
    const row = [example, Re ?? '', options.degree, options.adaptive, nodes, paper];
    for (const iteration of ['paper', 'tuned']) {
      const settings = upTo(Math.round(1.5 * nodes), { ...options, smoother: 'simple', iteration });
      const { status, unknowns, work, notes } = await solve(example, {
        method: 'supg',
        set: { ...ofCavity, samples: null, solve: settings },
      });
      const solved = status === 'accuracy-not-reached' && !notes.some((note) => note.includes('SIMPLE'));
      converged &&= solved || iteration === 'paper';
      row.push(solved ? `${work.cycles}, ${Math.round(work.workUnits)} on ${unknowns / 3}` : status);
    }
    rows.push(row.map(String));
  }
  printTable('Full multigrid with the SIMPLE smoother: cycles, and work units on so many nodes', [
    ['case', 'Re', 'degree', 'adaptive', 'paper: nodes', 'work', 'iteration: paper', 'iteration: tuned'],
    ...rows,
  ]);
  verdict(converged, 'the tuned iteration solves every case by SIMPLE alone');
}

async function outlets(): Promise<void> {
  const rows = [];
  for (const smoother of ['simple', 'coupled']) {
    for (const refine of [2, 3]) {
      const rates = [];
      for (const vent of ['wall', 'outlet']) {
        const set = { 'boundaries.vent': { type: vent }, solve: { refine, options: { smoother } } };
        const { status, work } = await solve('room', { method: 'supg', set });
        rates.push(status === 'converged' ? work.cycles : Infinity);
      }
      rows.push({ smoother, refine, rates });
    }
  }
  printTable('Cycles to a residual of 1e-8 in the example room', [
    ['smoother', 'refine', 'one outlet', 'two outlets'],
    ...rows.map(({ smoother, refine, rates }) => [smoother, ...[refine, ...rates].map(String)]),
  ]);
  verdict(
    rows.every(({ rates }) => rates[1] <= 1.2 * rates[0]),
    'two outlets converge as fast as one',
  );
}

export async function supgPaper(): Promise<void> {
  await benchmarkTables();
  await adaptivity();
  await outlets();
}
