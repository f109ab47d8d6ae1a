// dgs against Tables I to IV of Fuchs and Zhao (1984): the residual's fall per work unit in a square duct, from
// rest on one grid, over four orders of magnitude.
import { finish, readCase, Runtime } from '@vcycle/core';
import { flowOf } from '../packages/fdm-3d/src/discretisation/flow';
import { CellLayout } from '../packages/fdm-3d/src/discretisation/layout';
import { collocatedLine, staggeredLine } from '../packages/fdm-3d/src/discretisation/line';
import type { DgsOptions } from '../packages/fdm-3d/src/options';
import { dgsSystem } from '../packages/fdm-3d/src/solver/system';
import { printTable, verdict } from './table';

const REDUCTION = 1e-4;
/** The paper's scheme and condition. */
const PAPER: DgsOptions = {
  grid: 'staggered',
  outflow: 'developed',
  order: 1,
  relaxation: 'auto',
  cycling: 'fixed',
};
const ASPECTS = [0.5, 1, 2, 4];

/** `along` places the nodes down the duct, for ζ from 0 to 1. */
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
  const even = Float64Array.from({ length: cells + 1 }, (_, node) => node / cells);
  const lines = [even, even, even.map(along)].map(
    options.grid === 'collocated' ? collocatedLine : staggeredLine,
  );
  const system = dgsSystem(new Runtime(1), flowOf(problem, options), new CellLayout(lines), options);
  const { reason, residuals } = finish(
    system.solve((sizes) => sizes[sizes.length - 1] < REDUCTION * system.restResidual),
  );
  const reduction = residuals[residuals.length - 1] / system.restResidual;
  return reason === 'converged' ? reduction ** (1 / system.work().workUnits) : Infinity;
}

/** Re, the cells each way, and the paper's rate in each column. Where it diverged or has no entry, that is 1. */
type Row = readonly [reynolds: number, cells: number, ...rates: number[]];

interface Table {
  readonly title: string;
  readonly options: Partial<DgsOptions>;
  readonly columns: readonly number[];
  readonly along: (column: number, zeta: number) => number;
  readonly rows: readonly Row[];
}

const evenly = (aspect: number, zeta: number) => aspect * zeta;

// Where two of the paper's grid sequences end on the same grid, the better rate stands.
const TABLES: Table[] = [
  {
    title: 'Table I: collocated, adaptive cycling; by hz/h',
    options: { grid: 'collocated', cycling: 'adaptive' },
    columns: ASPECTS,
    along: evenly,
    rows: [
      [0, 8, 0.76, 0.67, 0.89, 1],
      [0, 12, 0.85, 0.74, 0.88, 1],
      [0, 16, 0.88, 0.74, 0.8, 1],
      [2, 8, 0.76, 0.69, 0.89, 1],
      [2, 12, 0.88, 0.76, 0.89, 1],
      [2, 16, 0.91, 0.76, 0.8, 1],
      [20, 8, 0.78, 0.78, 0.84, 1],
      [20, 12, 0.81, 0.78, 0.85, 1],
      [20, 16, 0.85, 0.86, 0.84, 1],
      [200, 8, 1, 0.98, 0.98, 1],
      [200, 12, 1, 0.86, 0.87, 1],
      [200, 16, 1, 0.86, 0.85, 1],
    ],
  },
  {
    title:
      'Table II: staggered, fixed cycling; by hz/h. Our copy lacks its Reynolds numbers, so they are assumed',
    options: {},
    columns: ASPECTS,
    along: evenly,
    rows: [
      [0, 8, 0.69, 0.6, 0.82, 0.9],
      [0, 12, 0.69, 0.55, 0.78, 0.9],
      [0, 16, 0.7, 0.55, 0.76, 0.87],
      [2, 8, 0.59, 0.58, 0.8, 0.91],
      [2, 12, 0.6, 0.56, 0.74, 0.89],
      [2, 16, 0.65, 0.57, 0.73, 0.92],
      [25, 8, 0.65, 0.54, 0.72, 0.88],
      [25, 12, 0.65, 0.54, 0.7, 0.86],
      [25, 16, 0.68, 0.54, 0.72, 0.83],
      [50, 8, 0.67, 0.57, 0.62, 0.83],
      [50, 12, 0.71, 0.59, 0.64, 0.81],
      [50, 16, 0.71, 0.59, 0.65, 0.77],
      [100, 8, 0.67, 0.56, 0.56, 0.8],
      [100, 12, 0.72, 0.6, 0.6, 0.78],
      [100, 16, 0.72, 0.64, 0.71, 0.72],
    ],
  },
  {
    title: 'Table III: plane relaxation, where a work unit is one sweep of planes; by hz/h',
    options: { relaxation: 'plane' },
    columns: [...ASPECTS, 8],
    along: evenly,
    rows: [
      [25, 16, 1, 1, 0.65, 0.68, 0.8],
      [50, 16, 0.65, 0.63, 0.61, 0.64, 0.71],
      [100, 16, 0.71, 0.6, 0.59, 0.67, 1],
    ],
  },
  {
    title: 'Table IV: collocated, z = ζ + exp(γζ) − 1; by γ',
    options: { grid: 'collocated', cycling: 'adaptive' },
    columns: [0, 0.25, 0.5, 0.75, 1, 1.5, 2],
    along: (gamma, zeta) => zeta + Math.expm1(gamma * zeta),
    rows: [
      [20, 16, 0.75, 0.75, 0.73, 0.74, 0.76, 0.76, 0.82],
      [50, 16, 0.78, 0.76, 0.78, 1, 0.83, 1, 1],
    ],
  },
];

export function volumeRates(): void {
  for (const { title, options, columns, along, rows } of TABLES) {
    let worse = 0;
    const lines = rows.map(([reynolds, cells, ...published]) => {
      const entries = columns.map((column, k) => {
        const rate = ratePerWorkUnit(reynolds, cells, (zeta) => along(column, zeta), {
          ...PAPER,
          ...options,
        });
        const holds = Number(rate.toFixed(2)) <= published[k];
        worse += holds ? 0 : 1;
        return `${rate.toFixed(2)} (${published[k] < 1 ? published[k].toFixed(2) : '–'})${holds ? '' : ' WORSE'}`;
      });
      return [String(reynolds), `${cells}³`, ...entries];
    });
    printTable(`${title}. Ours, and (the paper's)`, [['Re', 'cells', ...columns.map(String)], ...lines]);
    verdict(
      worse === 0,
      `every rate is at least as good as the paper's${worse > 0 ? ` (${worse} are not)` : ''}`,
    );
  }
}
