// dcmg on the lid-driven cavity: against published values, and its pace as the grid and Re grow.
import { formatWithError, solve } from 'vcycle';
import { printTable, verdict } from './table';

/** The least ψ, and how well it is known. */
const PUBLISHED = [
  { Re: 100, psi: -0.1035212, within: 3e-7, source: 'Marchi, Suero and Araki 2009' },
  { Re: 1000, psi: -0.1189366, within: 2e-7, source: 'Botella and Peyret 1998' },
  ...[
    [5000, -0.122225],
    [7500, -0.122383],
    [10_000, -0.122391],
  ].map(([Re, psi]) => ({ Re, psi, within: 2e-5, source: 'Barragy and Carey 1997; Erturk et al. 2005' })),
];

async function publishedValues(): Promise<void> {
  const rows = [];
  for (const { Re, psi, within, source } of PUBLISHED) {
    const { quantities, grids } = await solve('cavity', { method: 'dcmg', set: { Re }, accuracy: 1e-5 });
    const { value, error } = quantities.psi;
    const covers = value !== null && error !== null && Math.abs(value - psi) <= error + within;
    rows.push([
      String(Re),
      formatWithError(value, error),
      grids.at(-1)?.grid ?? '',
      `${psi} ± ${within.toExponential()}`,
      source,
      covers ? 'yes' : 'NO',
    ]);
  }
  printTable('The least ψ of the cavity, to 1e-5', [
    ['Re', 'dcmg', 'grid', 'published', 'source', 'agree'],
    ...rows,
  ]);
  verdict(
    rows.every((row) => row.at(-1) === 'yes'),
    'every bar meets the published value',
  );
}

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

export async function cavityStudy(): Promise<void> {
  await publishedValues();
  await shallowBox();
  await cycleCounts();
}
