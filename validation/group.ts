// The group methods beside the figures of Ali and Lim, and of Ali and Saeed (2013), on their stirred box.
import { finish, planSolve, readCase, Runtime } from '@vcycle/core';
import plugin from '@vcycle/fdm-group';
import { NodeLattice } from '../packages/fdm-group/src/discretisation/lattice';
import { scalarLevel } from '../packages/fdm-group/src/discretisation/level';
import type { GroupPreconditioner } from '../packages/fdm-group/src/options';
import { stirredBox } from '../packages/fdm-group/test/cases';
import { printTable, verdict } from './table';

type Options = Record<string, number | string>;

async function opened(method: string, Re: number, cells: number, options: Options) {
  const problem = readCase({ ...stirredBox(Re), solve: { method, cells: [cells, cells], options } });
  const { discretisation } = await planSolve(problem, plugin.methods);
  if (!discretisation.requested) throw new Error('The case must fix its grid.');
  return discretisation.open(new Runtime(1), discretisation.requested, undefined);
}

/** Ali and Lim give up after this many outer steps. */
const MOST_OUTER_STEPS = 150;

/**
 * The paper's iteration on one grid, until both inner solves stop at once. Returns the outer steps, ω's first inner
 * count and ψ's second, which are the longest two; or nothing if it fails.
 */
async function counts(method: string, Re: number, cells: number, options: Options = {}): Promise<number[]> {
  const system = await opened(method, Re, cells, { ...options, iteration: 'paper' });
  const totals: number[] = [];
  const stopped = () => totals.length > 1 && totals[totals.length - 1] - totals[totals.length - 2] === 2;
  const { reason } = finish(
    system.solve(() => {
      const { innerPsi, innerOmega } = system.work().details ?? {};
      return totals.push(innerPsi + innerOmega) > MOST_OUTER_STEPS || stopped();
    }),
  );
  const { outerIterations, innerOmega1, innerPsi2 } = system.work().details ?? {};
  return reason === 'converged' && stopped() ? [outerIterations, innerOmega1, innerPsi2] : [];
}

const shown = (found: readonly number[]) => found.join(', ') || 'fails';

/** Re, cells, and the counts without and with multigrid. */
const LIM_TABLES_1_AND_2 = [
  [1, 8, [4, 49, 42], [4, 7, 6]],
  [1, 16, [4, 171, 142], [4, 8, 6]],
  [1, 32, [4, 596, 480], [4, 8, 6]],
  [1, 64, [4, 2053, 1589], [4, 8, 6]],
  [1, 128, [4, 6906, 5049], [3, 7, 6]],
  [1000, 16, [9, 171, 142], [8, 8, 6]],
  [1000, 128, [4, 6905, 5049], [4, 7, 6]],
] as const;

/** Ali and Lim's counts are those of a tolerance that grows with the cells across. The factor is fitted to Table 1. */
const fittedTolerance = (cells: number) => ({ innerTolerance: 1.57e-11 * cells });

async function edgCounts(): Promise<void> {
  const rows = [
    [
      'Re',
      'cells',
      'edg: paper',
      'ours',
      'at the fitted tolerance',
      'edg-multigrid: paper',
      'ours',
      'fitted',
    ],
  ];
  let sameRate = true;
  for (const [Re, cells, plain, cycled] of LIM_TABLES_1_AND_2) {
    const found = [];
    for (const method of ['edg', 'edg-multigrid'])
      found.push([await counts(method, Re, cells), await counts(method, Re, cells, fittedTolerance(cells))]);
    const [[[, omega, psi]]] = found;
    sameRate &&= Math.abs(omega - psi - (plain[1] - plain[2])) <= 1;
    rows.push([`${Re}`, `${cells}`, ...[plain, ...found[0], cycled, ...found[1]].map(shown)]);
  }
  printTable("EDG's counts (outer, first for ω, second for ψ) and Ali and Lim's Tables 1 and 2", rows);
  verdict(
    sameRate,
    "edg's two counts differ by as much as the paper's, so a sweep converges at the paper's rate",
  );
}

/** Re, and the factor and counts without and with the preconditioner. The last two have different Re. */
const SAEED_TABLES_1_AND_2 = [
  [1, 1.23, '4, 18, 16', 1, 1.39, '4, 9, 8'],
  [10, 1.23, '4, 18, 16', 10, 1.39, '4, 9, 10'],
  [100, 1.23, '5, 18, 18', 100, 1.39, '5, 9, 11'],
  [1000, 1.34, '6, 24, 21', 1000, 1.47, '6, 13, 11'],
  [5000, 0.67, '9, 33, 31', 5000, 0.9, '7, 17, 14'],
  [7127, 0.58, '11, 42, 40', 7682, 0.73, '9, 21, 19'],
] as const;

async function medgCounts(): Promise<void> {
  const rows = [
    ['Re', 'medg: paper', 'ours', 'preconditioned: paper', 'ours', 'at our γ: medg', 'preconditioned'],
  ];
  for (const [Re, factor, plain, otherRe, otherFactor, preconditioned] of SAEED_TABLES_1_AND_2) {
    rows.push([
      Re === otherRe ? `${Re}` : `${Re}, ${otherRe}`,
      plain,
      shown(await counts('medg', Re, 10, { relaxation: factor })),
      preconditioned,
      shown(await counts('medg-preconditioned', otherRe, 10, { relaxation: otherFactor })),
      shown(await counts('medg', Re, 10)),
      shown(await counts('medg-preconditioned', otherRe, 10)),
    ]);
  }
  printTable(
    "MEDG's counts on 10×10 cells, at the factors of Ali and Saeed's Tables 1 and 2, and at ours",
    rows,
  );
}

/** Cells, the largest Re and its outer steps, and how often it is doubled here at most, which bounds the time. */
const LIM_TABLE_7 = [
  [8, 3700, 23, 9],
  [16, 6500, 16, 8],
  [32, 12_200, 11, 8],
  [64, 23_800, 8, 7],
  [128, 47_000, 6, 6],
  [256, 92_900, 5, 4],
  [512, 182_400, 5, 2],
] as const;

/** The largest of `first` times a power of `ratio` at which a solve converges, as the powers go up or else down. */
async function largestOf(
  first: number,
  ratio: number,
  most: number,
  converges: (Re: number) => Promise<boolean>,
) {
  let power = 0;
  if (await converges(first)) while (power < most && (await converges(first * ratio ** (power + 1)))) power++;
  else for (power = -1; !(await converges(first * ratio ** power));) power--;
  return `${power === most ? '≥ ' : ''}${Math.round(first * ratio ** power)}`;
}

async function largestReynolds(): Promise<void> {
  const rows = [
    ['cells', 'Table 7', 'its outer steps', 'ours there', "largest Re: paper's iteration", 'tuned'],
  ];
  for (const [cells, published, steps, doublings] of LIM_TABLE_7) {
    const outerSteps = async (Re: number) => (await counts('edg-multigrid', Re, cells)).at(0);
    async function tunedConverges(Re: number): Promise<boolean> {
      const system = await opened('edg-multigrid', Re, cells, {});
      return (
        finish(system.solve((sizes) => sizes[sizes.length - 1] <= 1e-8 * system.restResidual)).reason ===
        'converged'
      );
    }
    rows.push([
      ...[cells, published, steps, (await outerSteps(published)) ?? 'fails'].map(String),
      await largestOf(published, Math.SQRT2, doublings, async (Re) => (await outerSteps(Re)) !== undefined),
      await largestOf(published, 2, doublings, tunedConverges),
    ]);
  }
  printTable(
    "The largest Re at which edg-multigrid converges, from rest on one grid: Ali and Lim's Table 7",
    rows,
  );
  const plain = await largestOf(3800, Math.SQRT2, 8, async (Re) => (await counts('edg', Re, 8)).length > 0);
  printTable('The same for edg on 8×8 cells: their Table 8', [
    ['Table 8', "paper's iteration"],
    ['3800', plain],
  ]);
}

const POWER_SWEEPS = 600;

/** Of one MEDG sweep for ψ, from the mean growth of an irregular error over the later half of many sweeps. */
function spectralRadii(cells: number, preconditioner: GroupPreconditioner, factors: number[]): number[] {
  const runtime = new Runtime(1);
  const lattice = new NodeLattice(true, [cells / 2, cells / 2], 2 / cells);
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
