// The group methods beside the figures of Ali and Lim, and of Ali and Saeed (2013), on their stirred box.
import { Runtime } from '@vcycle/core';
import { type Result, solve } from 'vcycle';
import { Lattice } from '../packages/fdm-group/src/discretisation/lattice';
import { scalarLevel } from '../packages/fdm-group/src/discretisation/level';
import type { GroupPreconditioner } from '../packages/fdm-group/src/discretisation/scheme';
import { printTable, verdict } from './table';

type Options = Record<string, number | string>;

function stirredBox(
  method: string,
  Re: number,
  cells: number,
  options: Options = {},
  tolerance = 1e-8,
): Promise<Result> {
  const set = { Re, solve: { method, cells: [cells, cells], options, tolerance } };
  return solve('forced-box', { set, threads: 1 });
}

/** Outer steps until both inner solves stop at once, ω's first inner count, and ψ's second: the longest two. */
async function counts(method: string, Re: number, cells: number, options: Options): Promise<string> {
  // Low enough that the papers' test is met first.
  const tolerance = 1e-13 * cells ** 2;
  const { status, work } = await stirredBox(
    method,
    Re,
    cells,
    { ...options, innerTolerance: 1e-11 },
    tolerance,
  );
  if (status !== 'converged' || !work.details) return status;
  const { details } = work;
  let outer = 1;
  while (details[`innerPsi${outer}`] + details[`innerOmega${outer}`] > 2) outer++;
  const settled = `innerPsi${outer}` in details ? outer : `over ${outer - 1}`;
  return `${settled}, ${details.innerOmega1}, ${details.innerPsi2}`;
}

/** Re, cells, and the counts without and with multigrid. */
const LIM_TABLES_1_AND_2 = [
  [1, 8, '4, 49, 42', '4, 7, 6'],
  [1, 16, '4, 171, 142', '4, 8, 6'],
  [1, 32, '4, 596, 480', '4, 8, 6'],
  [1, 64, '4, 2053, 1589', '4, 8, 6'],
  [1, 128, '4, 6906, 5049', '3, 7, 6'],
  [1000, 16, '9, 171, 142', '8, 8, 6'],
  [1000, 128, '4, 6905, 5049', '4, 7, 6'],
] as const;

async function edgCounts(): Promise<void> {
  const rows = [['Re', 'cells', 'edg, γ = 1', 'paper', 'edg, γ found', 'edg-multigrid', 'paper']];
  for (const [Re, cells, plain, cycled] of LIM_TABLES_1_AND_2) {
    const gaussSeidel = await counts('edg', Re, cells, { relaxation: 1 });
    const [sor, cycles] = [await counts('edg', Re, cells, {}), await counts('edg-multigrid', Re, cells, {})];
    rows.push([`${Re}`, `${cells}`, gaussSeidel, plain, sor, cycles, cycled]);
  }
  printTable("EDG's counts (outer, first for ω, second for ψ) and Ali and Lim's Tables 1 and 2", rows);
}

/** Re, and the factor and counts without and with the preconditioner. */
const SAEED_TABLES_1_AND_2 = [
  [1, 1.23, '4, 18, 16', 1.39, '4, 9, 8'],
  [100, 1.23, '5, 18, 18', 1.39, '5, 9, 11'],
  [1000, 1.34, '6, 24, 21', 1.47, '6, 13, 11'],
  [5000, 0.67, '9, 33, 31', 0.9, '7, 17, 14'],
] as const;

async function medgCounts(): Promise<void> {
  const rows = [['Re', 'medg', 'paper', 'K last', 'paper', 'γ found: medg', 'K last', 'K every']];
  const preconditioned = (Re: number, options: Options) => counts('medg-preconditioned', Re, 10, options);
  for (const [Re, factor, plain, improvedFactor, improved] of SAEED_TABLES_1_AND_2) {
    rows.push([
      `${Re}`,
      await counts('medg', Re, 10, { relaxation: factor }),
      plain,
      await preconditioned(Re, { relaxation: improvedFactor }),
      improved,
      await counts('medg', Re, 10, {}),
      await preconditioned(Re, {}),
      await preconditioned(Re, { preconditioner: 'every' }),
    ]);
  }
  printTable(
    "MEDG's counts on 10×10 cells, at the factors of Ali and Saeed's Tables 1 and 2 and at ours",
    rows,
  );
}

/** Cells, the largest Re, and how often it is doubled here at most, which bounds the time. */
const LIM_TABLE_7 = [
  [8, 3700, 9],
  [16, 6500, 8],
  [32, 12_200, 8],
  [64, 23_800, 7],
  [128, 47_000, 6],
  [256, 92_900, 4],
  [512, 182_400, 2],
] as const;

async function largestReynolds(): Promise<void> {
  const rows = [['cells', 'paper', 'edg-multigrid', 'outer steps there', 'at twice that']];
  let holds = true;
  for (const [cells, published, doublings] of LIM_TABLE_7) {
    let [largest, steps, beyond] = [0, 0, 'not tried'];
    for (let Re: number = published; Re <= published * 2 ** doublings && beyond === 'not tried'; Re *= 2) {
      const { status, work } = await stirredBox('edg-multigrid', Re, cells);
      if (status === 'converged') [largest, steps] = [Re, work.details?.outer ?? 0];
      else beyond = status;
    }
    holds &&= largest >= published;
    rows.push([cells, published, largest, steps, beyond].map(String));
  }
  printTable("The largest converging Re, by doubling Ali and Lim's Table 7", rows);
  verdict(holds, 'edg-multigrid converges at every Re of Table 7');
}

const POWER_SWEEPS = 600;

/** Of one MEDG sweep for ψ, from the mean growth of an irregular error over the later half of many sweeps. */
function spectralRadii(cells: number, preconditioner: GroupPreconditioner, factors: number[]): number[] {
  const runtime = new Runtime(1);
  const lattice = new Lattice(true, [cells / 2, cells / 2], 2 / cells);
  const [error, zero] = [0, 1].map(() => runtime.arena.doubles(lattice.size));
  const equation = { reynolds: 0, underRelaxation: 0 };
  return factors.map((factor) => {
    const { smoother } = scalarLevel(runtime, { lattice, equation, psi: zero, factor, preconditioner });
    lattice.eachInner((index) => (error[index] = 1 + Math.sin(index * index)));
    let logarithm = 0;
    for (let sweep = 0; sweep < 2 * POWER_SWEEPS; sweep += 20) {
      smoother.smooth(error, zero, 20);
      const growth = Math.hypot(...error);
      error.set(error.map((value) => value / growth));
      if (sweep >= POWER_SWEEPS) logarithm += Math.log(growth);
    }
    return Math.exp(logarithm / POWER_SWEEPS);
  });
}

function preconditioners(): void {
  const factors = Array.from({ length: 96 }, (_, k) => 1 + k / 100);
  const rows = [['cells', 'K', 'ρ at γ = 1', 'least ρ', 'at γ', 'diverges from γ']];
  let helpsGaussSeidel = true;
  for (const cells of [10, 30, 62, 126]) {
    const plain = (['none', 'last', 'every'] as const).map((preconditioner) => {
      const radii = spectralRadii(cells, preconditioner, factors);
      const least = Math.min(...radii);
      const unstable = factors.find((_, k) => radii[k] >= 1);
      const places = [factors[radii.indexOf(least)].toFixed(2), unstable?.toFixed(2) ?? '-'];
      rows.push([`${cells}`, preconditioner, radii[0].toFixed(5), least.toFixed(3), ...places]);
      return radii[0];
    });
    helpsGaussSeidel &&= plain[2] < plain[0] && plain[1] < plain[0];
  }
  printTable("The spectral radius of MEDG's sweep, for γ from 1 to 1.95", rows);
  verdict(helpsGaussSeidel, 'at γ = 1, each preconditioner lowers the spectral radius');
}

export async function groupPapers(): Promise<void> {
  await edgCounts();
  await medgCounts();
  preconditioners();
  await largestReynolds();
}
