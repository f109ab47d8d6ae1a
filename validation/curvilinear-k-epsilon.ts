// The k-ε model of curvilinear beside measurements, and its error bars beside far finer solutions.
import { type Case, formatWithError, type Result, solve } from 'vcycle';
import { BarTally } from './bars';
import { printTable, verdict } from './table';

const method = 'curvilinear';
const [wall, slip] = [{ type: 'wall' }, { type: 'slip' }] as const;
const periodic = { type: 'periodic', with: 'right' } as const;
const fluid = (viscosity: number, more = {}): Case['physics'] => ({
  model: 'incompressible',
  viscosity,
  turbulence: 'k-epsilon',
  ...more,
});

const shown = ({ quantities }: Result, name: string) =>
  formatWithError(quantities[name].value, quantities[name].error);
const valueOf = ({ quantities }: Result, name: string) => quantities[name].value ?? NaN;
const percent = (ratio: number) => `${(100 * (ratio - 1)).toFixed(1)} %`;

/** A pipe of radius 1, in wall units. */
const pipe = (ReTau: number): Case => ({
  physics: fluid(1 / ReTau, { axisymmetric: true, bodyForce: [2, 0] }),
  domain: { shape: 'box', size: [1, 1] },
  boundaries: { left: periodic, bottom: slip, top: wall },
  quantities: { bulk: { mean: 'u' }, k: { probe: 'k', at: [0.5, 0.5] } },
});

async function ducts(): Promise<void> {
  const channel = await solve(
    {
      ...pipe(1),
      physics: fluid(1 / 587.19, { bodyForce: [1, 0] }),
    },
    { method, accuracy: 5e-3 },
  );
  const misses = [valueOf(channel, 'bulk') / 18.65];
  const rows = [
    ['channel', '587', shown(channel, 'bulk'), '18.65, Moser, Kim and Mansour 1999', percent(misses[0])],
  ];
  for (const ReTau of [1000, 1e4, 1e5]) {
    const result = await solve(pipe(ReTau), { method, accuracy: 5e-3 });
    // 1 / √f = 2 log₁₀(Re √f) − 0.8, in wall units.
    const prandtl = Math.sqrt(8) * (2 * Math.log10(2 * Math.sqrt(8) * ReTau) - 0.8);
    misses.push(valueOf(result, 'bulk') / prandtl);
    rows.push([
      'pipe',
      String(ReTau),
      shown(result, 'bulk'),
      `${prandtl.toFixed(2)}, Prandtl’s law`,
      percent(misses.at(-1) ?? NaN),
    ]);
  }
  printTable('Developed flow: the bulk velocity in wall units', [
    ['duct', 'Re_τ', 'k-epsilon', 'reference', 'difference'],
    ...rows,
  ]);
  verdict(
    misses.every((ratio) => Math.abs(ratio - 1) < 0.03),
    'each is within 3 % of its reference',
  );
}

/** The steps of Emvin and Davidson's Tables 10 and 11. */
const STEPS = [
  { Re: 46000, inletHeight: 2, measured: '6 to 8', kOmega: '7.2' },
  { Re: 38000, inletHeight: 1.5, measured: '7.95', kOmega: '8.0' },
  { Re: 5500, inletHeight: 2, measured: '6.51', kOmega: '6.9' },
];

async function steps(): Promise<void> {
  const rows = [];
  let small = true;
  for (const { Re, inletHeight, measured, kOmega } of STEPS) {
    const result = await solve('turbulent-step', { method, set: { Re, inletHeight }, accuracy: 3e-2 });
    const { status, unknowns, work, grids, turbulence } = result;
    small &&= status === 'converged' && unknowns / 5 < 1e5 && work.workUnits <= 300;
    const cost = [grids.at(-1)?.grid ?? '', String(work.cycles), work.workUnits.toFixed(0)];
    rows.push([
      String(Re),
      shown(result, 'reattachment'),
      measured,
      kOmega,
      ...cost,
      turbulence?.yPlus?.mean.toFixed(0) ?? '',
    ]);
  }
  printTable('Reattachment behind a step, in its heights', [
    ['Re', 'k-epsilon', 'measured', 'k-omega of the paper', 'grid', 'cycles', 'work units', 'mean y+'],
    ...rows,
  ]);
  verdict(small, 'each takes under 100,000 cells and at most 300 work units');

  const heights = [];
  for (const yPlus of [30, 50, 100]) {
    const result = await solve('turbulent-step', {
      method,
      set: { 'solve.options.yPlus': yPlus },
      accuracy: 3e-2,
    });
    heights.push([String(yPlus), shown(result, 'reattachment')]);
  }
  printTable('The first step with other wall cells', [['option yPlus', 'reattachment'], ...heights]);
}

export async function kEpsilonFlows(): Promise<void> {
  await ducts();
  await steps();
}

const FLOWS: Record<string, Case> = {
  pipe: pipe(3000),
  cavity: {
    physics: fluid(1e-5),
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { top: { ...wall, velocity: [1, 0] }, default: wall },
    quantities: {
      psi: { min: 'streamfunction' },
      floor: { force: 'bottom', direction: [1, 0] },
      u: { probe: 'u', at: [0.4, 0.25] },
      k: { mean: 'k' },
    },
  },
  hills: {
    physics: fluid(2e-5, { bodyForce: [0.01, 0] }),
    domain: { shape: 'mapped', x: '9*xi', y: '3*eta + (1 - eta)*((1 + cos(2*pi*xi))/2)^4' },
    boundaries: { left: periodic, default: wall },
    quantities: {
      flow: { flowRate: 'right' },
      roof: { force: 'top', direction: [1, 0] },
      bubble: { reattachment: 'bottom' },
      mixing: { max: 'eddyViscosity' },
    },
  },
  'impinging jet': {
    physics: fluid(1 / 70000, { axisymmetric: true, heat: { conductivity: 1 / 50000, specificHeat: 1 } }),
    domain: { shape: 'box', size: [2, 8], parts: { nozzle: 'x < 1e-9 and y < 0.5' } },
    boundaries: {
      nozzle: { type: 'inlet', profile: 'developed', meanVelocity: 1, temperature: 0 },
      top: { type: 'outlet' },
      bottom: slip,
      right: { ...wall, temperature: 1 },
      left: wall,
    },
    quantities: {
      heat: { heatFlow: 'right' },
      push: { force: 'right', direction: [1, 0] },
      v: { probe: 'v', at: [1.8, 3] },
    },
  },
};

/** The reference has about three times the cells of the last grid tried, each way. */
const UNKNOWNS = { tried: 60_000, reference: 520_000 };

export async function kEpsilonBars(): Promise<void> {
  const rows = [];
  let missed = 0;
  for (const [name, flow] of Object.entries(FLOWS)) {
    const upTo = (maxUnknowns: number) => ({ ...flow, solve: { method, accuracy: 1e-5, maxUnknowns } });
    const reference = await solve(upTo(UNKNOWNS.reference));
    const tally = new BarTally();
    await solve(upTo(UNKNOWNS.tried), { onProgress: tally.against(reference.quantities) });
    rows.push([name, reference.grids.at(-1)?.grid ?? '', ...tally.row()]);
    missed += tally.missed;
  }
  printTable('Error bars with k-epsilon', [['flow', 'reference', ...BarTally.HEADINGS], ...rows]);
  verdict(missed === 0, 'every bar covers the finer solution');
}
