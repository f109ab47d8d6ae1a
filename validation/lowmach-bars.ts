// Error bars of lowmach at every degree, against a far finer solution of degree 5.
import { type Case, solve } from 'vcycle';
import { BarTally } from './bars';
import { printTable, verdict } from './table';

const UNKNOWNS = { reference: 115_000, tried: 33_000 };

const wall = { type: 'wall' } as const;
const at = (temperature: number | string) => ({ ...wall, temperature });
const air: Case['physics'] = {
  model: 'low-mach',
  gasConstant: 287,
  specificHeat: 1004.5,
  prandtl: 0.71,
  gravity: [0, -9.81],
  pressure: 1e5,
  temperature: 400,
  viscosity: { sutherland: { reference: 1.68e-5, temperature: 273, constant: 110.5 } },
};
const probes = (point: number[]) =>
  Object.fromEntries(
    (['u', 'v', 'p', 'T', 'vorticity', 'streamfunction'] as const).map((probe) => [
      probe,
      { probe, at: point },
    ]),
  );
const onWall = (name: string) => ({
  heat: { heatFlow: name },
  shear: { force: name, direction: [0, 1] },
  fastest: { max: 'v' as const },
  warmth: { mean: 'T' as const },
});

// prettier-ignore
const FLOWS: Record<string, Case> = {
  'gas behind a wavy wall': {
    physics: air,
    domain: { shape: 'mapped', x: '0.02*(xi + 0.1*(1 - xi)*(1 - cos(2*pi*eta)))', y: '0.03*eta' },
    boundaries: { left: at(800), right: at(300), default: wall },
    quantities: { ...probes([0.007, 0.021]), ...onWall('left'), pressure: { mean: 'thermodynamicPressure' } },
  },
  'gas round a hot rod': {
    physics: air,
    domain: { shape: 'annulus', innerRadius: 0.005, outerRadius: 0.014, offset: 0.003 },
    boundaries: { inner: at(700), outer: at(300) },
    quantities: { ...probes([0.006, 0.007]), ...onWall('inner'), peak: { max: 'nusselt' } },
  },
  'water in a leaning box': {
    physics: { model: 'incompressible', viscosity: 7, heat: { conductivity: 1, specificHeat: 1, expansion: 7e5, referenceTemperature: 0, gravity: [0, -1] } },
    domain: { shape: 'mapped', x: 'xi + 0.4*eta', y: 'eta' },
    boundaries: { left: at(1), right: { ...wall, heatFlux: -4 }, default: wall },
    quantities: { ...probes([0.5, 0.7]), ...onWall('right'), coldest: { min: 'T' } },
  },
  'heated channel with a bump': {
    physics: { model: 'incompressible', viscosity: 0.03, heat: { conductivity: 0.04, specificHeat: 1 } },
    domain: { shape: 'mapped', x: '4*xi', y: 'eta + (1 - eta)*0.3*exp(-4*(4*xi - 1.5)^2)' },
    boundaries: {
      left: { type: 'inlet', profile: 'developed', meanVelocity: 1, temperature: 0 },
      right: { type: 'outlet' }, bottom: at('1 - exp(-x^2)'), top: wall,
    },
    quantities: { ...probes([2.1, 0.3]), ...onWall('bottom'), head: { mean: 'p', over: 'left' } },
  },
};

export async function lowMachBars(): Promise<void> {
  const rows = [];
  let missed = 0;
  for (const [name, flow] of Object.entries(FLOWS)) {
    const upTo = (maxUnknowns: number, degree: number, onProgress?: ReturnType<BarTally['against']>) =>
      solve(
        { ...flow, solve: { method: 'lowmach', accuracy: 1e-7, maxUnknowns, options: { degree } } },
        { onProgress },
      );
    const { quantities } = await upTo(UNKNOWNS.reference, 5);
    const tally = new BarTally();
    for (const degree of [2, 3, 4, 5]) await upTo(UNKNOWNS.tried, degree, tally.against(quantities));
    rows.push([name, ...tally.row()]);
    missed += tally.missed;
  }
  printTable('Error bars of lowmach', [['flow', ...BarTally.HEADINGS], ...rows]);
  verdict(missed === 0, 'every bar covers the finer solution');
}
