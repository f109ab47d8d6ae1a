// dcmg on the lid-driven cavity: its error bars, and its pace as the grid and Re grow.
import { solve } from 'vcycle';
import { cavityBars } from '../packages/fdm-vorticity/test/cavity-bars';
import { printTable, verdict } from './table';

async function cycleCounts(): Promise<void> {
  const sizes = [128, 256, 512, 1024];
  const rows = [];
  let growth = 0;
  for (const Re of [1, 100, 1000, 5000]) {
    const cycles = [];
    for (const cells of sizes) {
      const { status, work } = await solve('cavity', {
        method: 'dcmg',
        set: { Re, 'solve.cells': [cells, cells] },
      });
      cycles.push(status === 'converged' ? work.cycles : Infinity);
    }
    growth = Math.max(growth, Math.max(...cycles) / cycles[0]);
    rows.push([Re, ...cycles].map(String));
  }
  printTable('Cycles on the finest grid, to a residual of 1e-8', [
    ['Re', ...sizes.map((cells) => `${cells}²`)],
    ...rows,
  ]);
  verdict(growth <= 1.25, 'the cycles do not grow with the grid');
}

async function shallowBox(): Promise<void> {
  const set = { Re: 10_000, 'domain.size': [1, 0.5], 'solve.cells': [256, 128], samples: null };
  const { status } = await solve('cavity', { method: 'dcmg', set });
  verdict(
    status === 'converged',
    'a box half as deep converges from rest at Re 10000, where its flow is unstable',
  );
}

async function errorBars(): Promise<void> {
  const { faults, median } = await cavityBars([
    [1, 0.5],
    [20, 1.75],
    [100, 1],
    [400, 0.5],
    [1000, 1.25],
  ]);
  for (const fault of faults) console.log(fault);
  verdict(
    faults.length === 0 && median <= 10,
    'the bars cover a much finer solution, at a median of at most ten times the error',
  );
}

export async function cavityStudy(): Promise<void> {
  await errorBars();
  await shallowBox();
  await cycleCounts();
}
