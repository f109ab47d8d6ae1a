// dgs on the flows of Fuchs and Zhao (1984), on the lid-driven cube, and its error bars on random flows.
import { type Case, formatWithError, type Progress, solve } from 'vcycle';
import { BarTally } from './bars';
import { printTable, verdict } from './table';
import { randomVolumeCases } from './volume-cases';

const method = 'dgs';
const CELLS = 24;

/** At twenty places up to z = 1, in a square duct with an even inflow. */
async function centreLine(reynolds: number, length: number, outflow: string): Promise<number[]> {
  const duct: Case = {
    physics: { model: 'incompressible', density: reynolds, viscosity: 1 },
    domain: { shape: 'box', size: [1, 1, length] },
    boundaries: {
      back: { type: 'inlet', velocity: [0, 0, 1] },
      front: { type: 'outlet' },
      default: { type: 'wall' },
    },
    solve: { cells: [CELLS, CELLS, CELLS * length], tolerance: 1e-6, options: { outflow } },
  };
  const result = await solve(duct, { method });
  return Array.from({ length: 20 }, (_, k) =>
    result.status === 'converged' ? result.sample('w', [0.5, 0.5, (k + 1) / 20]) : NaN,
  );
}

/** The paper's Figures 3 to 5. */
export async function volumeOutlet(): Promise<void> {
  const rows = [];
  let worst = 0;
  for (const reynolds of [2, 20, 200, 2000]) {
    const row = [`${reynolds}`];
    for (const outflow of ['parabolic', 'developed']) {
      const far = await centreLine(reynolds, 2, outflow);
      for (const length of [1, 1.5]) {
        const near = await centreLine(reynolds, length, outflow);
        const moved = Math.max(...near.map((speed, k) => Math.abs(speed / far[k] - 1)));
        if (outflow === 'parabolic') worst = Math.max(worst, moved);
        row.push(Number.isNaN(moved) ? 'no solution' : (100 * moved).toFixed(2));
      }
    }
    rows.push(row);
  }
  printTable(
    'The greatest change of the centre-line velocity up to z = 1, in %, when the outlet moves to z = 2',
    [['Re', 'parabolic, from z = 1', 'from 1.5', 'developed, from z = 1', 'from 1.5'], ...rows],
  );
  verdict(worst < 0.01, 'with the parabolic condition it moves by under 1 %');
}

/** Albensoeder and Kuhlmann (2005): the least u and v on the centre lines at Re 1000. */
export async function volumeCube(): Promise<void> {
  const published = { u: -0.2803833, v: -0.4350186 };
  const quantities = {
    u: { probe: 'u', at: [0.5, 0.12419, 0.5] },
    v: { probe: 'v', at: [0.90957, 0.5, 0.5] },
  };
  const rows: string[][] = [];
  let covered = true;
  const { status } = await solve('cube', {
    method,
    accuracy: 5e-3,
    set: { Re: 1000, quantities },
    onProgress(progress) {
      if (progress.type !== 'grid') return;
      const entries = Object.entries(published).flatMap(([name, truth]) => {
        const { value, error } = progress.result.quantities[name];
        const distance = Math.abs((value ?? NaN) - truth);
        covered &&= distance <= (error ?? Infinity);
        return [formatWithError(value, error), distance.toExponential(1)];
      });
      rows.push([progress.grid, `${progress.result.work.cycles}`, ...entries]);
    },
  });
  printTable('The lid-driven cube at Re 1000', [
    ['grid', 'cycles', 'u', 'true error', 'v', 'true error'],
    ...rows,
  ]);
  verdict(status === 'converged' && covered, 'every bar covers the published value');
}

const BAR_CASES = 16;
const MOST_UNKNOWNS = 5e6;

export async function volumeBars(): Promise<void> {
  const tallies = new Map<string, BarTally>();
  let failed = 0;
  for (const input of randomVolumeCases(BAR_CASES)) {
    const kind = input.title?.replace(/, Re \d+$/, '') ?? '';
    const tally = tallies.get(kind) ?? new BarTally();
    tallies.set(kind, tally);
    const seen: Progress[] = [];
    const finer = await solve(input, {
      method,
      accuracy: 1e-5,
      set: { 'solve.maxUnknowns': MOST_UNKNOWNS },
      onProgress: (progress) => seen.push(progress),
    });
    const judged = seen.filter((progress) => progress.type === 'grid').slice(0, -2);
    judged.forEach(tally.against(finer.quantities));
    if (['stalled', 'diverged'].includes(finer.status)) failed++;
  }
  printTable(`Bars on ${BAR_CASES} random flows, against grids with at least twice the cells each way`, [
    ['flow', ...BarTally.HEADINGS],
    ...[...tallies].map(([kind, tally]) => [kind, ...tally.row()]),
  ]);
  verdict(failed === 0, 'every flow converges');
  verdict(
    [...tallies.values()].every(({ missed }) => missed === 0),
    'every bar covers the finer value',
  );
}
