// dgs against Tables I to IV of Fuchs and Zhao (1984), by their measure: the factor by which a work unit cuts the residual
// in a square duct, from rest on one grid, over four orders of magnitude, with upwind convection and a developed outflow.
import { finish, readCase, Runtime } from '@vcycle/core';
import { flowOf } from '../packages/fdm-3d/src/discretisation/flow';
import { CellLayout } from '../packages/fdm-3d/src/discretisation/layout';
import { collocatedLine, staggeredLine } from '../packages/fdm-3d/src/discretisation/line';
import type { DgsOptions } from '../packages/fdm-3d/src/options';
import { dgsSystem } from '../packages/fdm-3d/src/solver/system';
import { DEFAULT_OPTIONS } from '../packages/fdm-3d/test/cases';
import { printTable, verdict } from './table';

const REDUCTION = 1e-4;
const SCHEME: DgsOptions = { ...DEFAULT_OPTIONS, outflow: 'developed', order: 1, relaxation: 'point' };
const ITERATIONS: Record<string, Partial<DgsOptions>> = {
  'iteration: paper': { iteration: 'paper' },
  'tuned, no acceleration': { accelerate: false },
  tuned: {},
};

/** The paper's sequences of grids: the finest one's cells each way, and the count of grids. */
const SEQUENCES = { A: [8, 2], B: [12, 3], C: [12, 2], D: [16, 3], E: [16, 2] } as const;

/** `along` places the nodes down the duct, for ζ from 0 to 1. The rate is Infinity if the solve fails. */
function ratePerWorkUnit(
  reynolds: number,
  cells: number,
  along: (zeta: number) => number,
  options: DgsOptions,
): number {
  const problem = readCase({
    physics: { model: 'incompressible', density: reynolds, viscosity: 1 },
    domain: { shape: 'box', size: [1, 1, along(1)] },
    boundaries: {
      back: { type: 'inlet', velocity: [0, 0, 1] },
      front: { type: 'outlet' },
      default: { type: 'wall' },
    },
  });
  const uniform = Float64Array.from({ length: cells + 1 }, (_, node) => node / cells);
  const lines = [uniform, uniform, uniform.map(along)].map(
    options.grid === 'collocated' ? collocatedLine : staggeredLine,
  );
  const system = dgsSystem(new Runtime(1), flowOf(problem, options), new CellLayout(lines), options);
  const { reason, residuals } = finish(
    system.solve((sizes) => sizes[sizes.length - 1] < REDUCTION * system.restResidual),
  );
  const reduction = residuals[residuals.length - 1] / system.restResidual;
  return reason === 'converged' ? reduction ** (1 / system.work().workUnits) : Infinity;
}

/** In the paper's tables: no entry, and a solve that diverged. */
const [_, DIV] = [NaN, Infinity];

/** Re, the sequence of grids, and the paper's rate in each column. */
type Row = readonly [reynolds: number, sequence: keyof typeof SEQUENCES, ...rates: number[]];

interface Table {
  readonly title: string;
  readonly options: Partial<DgsOptions>;
  readonly columns: readonly number[];
  readonly along: (column: number, zeta: number) => number;
  readonly rows: readonly Row[];
}

const ASPECTS = [0.5, 1, 2, 4];
const uniformly = (aspect: number, zeta: number) => aspect * zeta;

const TABLES: Table[] = [
  {
    title: 'Table I: collocated, adaptive cycling; by hz/h',
    options: { grid: 'collocated', cycling: 'adaptive' },
    columns: ASPECTS,
    along: uniformly,
    rows: [
      [0, 'A', 0.76, 0.67, 0.89, _],
      [0, 'B', 0.85, 0.74, 0.88, _],
      [0, 'D', 0.88, 0.74, 0.8, _],
      [2, 'A', 0.76, 0.69, 0.89, _],
      [2, 'B', 0.88, 0.76, 0.89, _],
      [2, 'D', 0.91, 0.76, 0.8, _],
      [20, 'A', 0.78, 0.78, 0.84, _],
      [20, 'B', _, 0.86, _, _],
      [20, 'C', 0.81, 0.78, 0.85, DIV],
      [20, 'D', 0.85, 0.86, _, DIV],
      [20, 'E', _, _, 0.84, _],
      [200, 'A', _, 0.98, 0.98, DIV],
      [200, 'C', _, 0.86, 0.87, _],
      [200, 'E', _, 0.86, 0.85, _],
    ],
  },
  {
    title:
      'Table II: staggered, fixed cycling; by hz/h. Our copy lacks its Reynolds numbers, so they are assumed',
    options: {},
    columns: ASPECTS,
    along: uniformly,
    rows: [
      [0, 'A', 0.69, 0.6, 0.82, 0.9],
      [0, 'B', 0.69, 0.55, 0.78, 0.9],
      [0, 'D', 0.7, 0.55, 0.76, 0.87],
      [2, 'A', 0.59, 0.58, 0.8, 0.91],
      [2, 'B', 0.6, 0.56, 0.74, 0.89],
      [2, 'D', 0.65, 0.57, 0.73, 0.92],
      [25, 'A', 0.65, 0.54, 0.72, 0.88],
      [25, 'B', 0.65, 0.54, 0.7, 0.86],
      [25, 'D', 0.68, 0.54, 0.72, 0.83],
      [50, 'A', 0.67, 0.57, 0.62, 0.83],
      [50, 'B', 0.71, 0.59, 0.64, 0.81],
      [50, 'D', 0.71, 0.59, 0.65, 0.77],
      [100, 'A', 0.67, 0.56, 0.56, 0.8],
      [100, 'B', 0.72, 0.6, 0.6, 0.78],
      [100, 'D', 0.72, 0.64, 0.71, 0.72],
    ],
  },
  {
    title:
      'Table III: plane relaxation, where a work unit is one sweep of planes; by hz/h. The sequence is assumed',
    options: { relaxation: 'plane' },
    columns: [...ASPECTS, 8],
    along: uniformly,
    rows: [
      [25, 'D', _, _, 0.65, 0.68, 0.8],
      [50, 'D', 0.65, 0.63, 0.61, 0.64, 0.71],
      [100, 'D', 0.71, 0.6, 0.59, 0.67, _],
    ],
  },
  {
    // Its ratios hz/h are those of the last inner node among 12 cells, and Table I has two grids at these Re.
    title: 'Table IV: collocated, z = ζ + exp(γζ) − 1; by γ. The sequence is inferred',
    options: { grid: 'collocated', cycling: 'adaptive' },
    columns: [0, 0.25, 0.5, 0.75, 1, 1.5, 2],
    along: (gamma, zeta) => zeta + Math.expm1(gamma * zeta),
    rows: [
      [20, 'C', 0.75, 0.75, 0.73, 0.74, 0.76, 0.76, 0.82],
      [50, 'C', 0.78, 0.76, 0.78, _, 0.83, _, _],
    ],
  },
];

const shown = (rate: number) => (rate === DIV ? 'fail' : rate.toFixed(2));

/** The range of the rates, the count of failures, and how many are at least as good as the paper's. */
function summary(rates: readonly number[], published: readonly number[]): string {
  const converged = rates.filter(Number.isFinite);
  const met = rates.filter((rate, k) => rate < DIV && Number(rate.toFixed(2)) <= published[k]).length;
  const range =
    converged.length > 0 ? `${shown(Math.min(...converged))} to ${shown(Math.max(...converged))}` : '';
  return `${range}, ${rates.length - converged.length} fail${rates === published ? '' : `, meets ${met}`}`;
}

export function volumeRates(): void {
  const summaries = [];
  let tunedConverges = true;
  for (const { title, options, columns, along, rows } of TABLES) {
    const entries: number[][] = [];
    const lines = rows.map(([reynolds, sequence, ...published]) => {
      const [cells, levels] = SEQUENCES[sequence];
      const cellsOfRow = columns.map((column, k) => {
        if (Number.isNaN(published[k])) return '';
        const ours = Object.values(ITERATIONS).map((iteration) =>
          ratePerWorkUnit(reynolds, cells, (zeta) => along(column, zeta), {
            ...SCHEME,
            ...options,
            levels,
            ...iteration,
          }),
        );
        entries.push([published[k], ...ours]);
        return `(${shown(published[k])}) ${ours.map(shown).join(' ')}`;
      });
      return [String(reynolds), sequence, ...cellsOfRow];
    });
    printTable(`${title}.\n(The paper's), then ${Object.keys(ITERATIONS).join('; ')}`, [
      ['Re', 'grids', ...columns.map(String)],
      ...lines,
    ]);
    const rates = entries[0].map((_first, k) => entries.map((entry) => entry[k]));
    tunedConverges &&= rates[rates.length - 1].every(Number.isFinite);
    summaries.push([title.split(':')[0], `${entries.length}`, ...rates.map((own) => summary(own, rates[0]))]);
  }
  printTable('Rates per work unit. Lower is better', [
    ['', 'entries', 'the paper', ...Object.keys(ITERATIONS)],
    ...summaries,
  ]);
  verdict(tunedConverges, 'the tuned iteration converges in every entry');
}
