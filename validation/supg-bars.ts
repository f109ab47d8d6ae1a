// Error bars of supg on adapted meshes, with and without singular corners, against far finer solutions.
import { type Case, solve } from 'vcycle';
import { BarTally } from './bars';
import { printTable, verdict } from './table';

const UNKNOWNS = { reference: 700_000, tried: 90_000 };

const wall = { type: 'wall' } as const;
const outlet = { type: 'outlet' } as const;
const developed = (meanVelocity: number) => ({ type: 'inlet', profile: 'developed', meanVelocity }) as const;
const fluid = (viscosity: number, density = 1) => ({ model: 'incompressible', viscosity, density }) as const;
const edges = (...corners: [number, number, string?][]) =>
  corners.map(([x, y, name = 'walls']) => ({ from: [x, y], name }));
const probes = (at: number[]) =>
  Object.fromEntries(
    (['u', 'v', 'p', 'vorticity', 'streamfunction'] as const).map((probe) => [probe, { probe, at }]),
  );
const forces = (force: string) => ({
  drag: { force, direction: [1, 0] },
  lift: { force, direction: [0, 1] },
});

// prettier-ignore
const FLOWS: Record<string, Case & { reference?: string }> = {
  step: {
    physics: fluid(0.01),
    domain: { shape: 'outline', edges: edges([-1, 0.5], [0, 0.5], [0, 0, 'floor'], [8, 0, 'out'], [8, 1], [-1, 1, 'in']) },
    boundaries: { in: developed(1), out: outlet, default: wall },
    quantities: { ...probes([0.3, 0.45]), ...forces('floor'), end: { reattachment: 'floor' }, head: { mean: 'p', over: 'in' } },
  },
  'square rod, in SI units': {
    physics: fluid(1e-3, 998),
    domain: {
      shape: 'outline',
      edges: edges([0, 0], [0.08, 0, 'out'], [0.08, 0.02], [0, 0.02, 'in']),
      holes: [{ name: 'rod', edges: edges([0.02, 0.006, 'rod'], [0.024, 0.007, 'rod'], [0.023, 0.011, 'rod'], [0.019, 0.01, 'rod']) }],
    },
    boundaries: { in: developed(0.005), out: outlet, default: wall },
    quantities: { ...probes([0.028, 0.012]), ...forces('rod'), torque: { torque: 'rod', about: [0.02, 0.01] } },
  },
  'tee with a flat inlet profile': {
    physics: fluid(0.02),
    domain: { shape: 'outline', edges: edges([0, 0], [5, 0, 'out'], [5, 1], [2.6, 1], [2.6, 3, 'branch'], [2, 3], [2, 1], [0, 1, 'in']) },
    boundaries: { in: { type: 'inlet', velocity: [1, 0] }, out: outlet, branch: { type: 'outlet', pressure: -0.1 }, default: wall },
    quantities: { ...probes([2.4, 1.3]), branch: { flowRate: 'branch' }, fastest: { max: 'v' } },
  },
  'wedge in creeping flow': {
    physics: fluid(1, 0),
    domain: { shape: 'outline', edges: edges([0, 0], [1.4, 0], [1.5, 0.7], [1.6, 0], [3, 0, 'out'], [3, 1, 'top'], [0, 1, 'in']) },
    boundaries: { in: developed(1), out: outlet, top: { type: 'slip' }, default: wall },
    quantities: { ...probes([1.6, 0.8]), ...forces('walls'), head: { mean: 'p', over: 'in' } },
  },
  'wavy channel': {
    physics: { ...fluid(0.02), bodyForce: [1, 0] },
    domain: { shape: 'mapped', x: '2*xi', y: 'eta + (1 - eta)*0.2*cos(2*pi*xi)' },
    boundaries: { left: { type: 'periodic', with: 'right' }, default: wall },
    quantities: { ...probes([0.8, 0.2]), ...forces('bottom'), flow: { flowRate: 'right' } },
  },
  bearing: {
    physics: fluid(1, 60),
    domain: { shape: 'annulus', innerRadius: 1, outerRadius: 1.8, offset: 0.5 },
    boundaries: { inner: { type: 'wall', rotation: 1 }, outer: wall },
    quantities: { ...probes([1.2, 0.9]), ...forces('inner'), torque: { torque: 'inner', about: [0, 0] } },
    reference: 'conformal',
  },
  cavity: {
    physics: fluid(1 / 700),
    domain: { shape: 'box', size: [1, 1.3] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: wall },
    quantities: { ...probes([0.71, 0.93]), ...forces('bottom'), least: { min: 'streamfunction' } },
    reference: 'dcmg',
  },
};

export async function supgBars(): Promise<void> {
  const rows = [];
  let missed = 0;
  for (const [name, { reference = 'supg', ...flow }] of Object.entries(FLOWS)) {
    const upTo = (
      maxUnknowns: number,
      settings: Case['solve'],
      onProgress?: ReturnType<BarTally['against']>,
    ) => solve({ ...flow, solve: { accuracy: 1e-7, maxUnknowns, ...settings } }, { onProgress });
    const { quantities } = await upTo(reference === 'supg' ? UNKNOWNS.reference : UNKNOWNS.tried, {
      method: reference,
    });
    for (const degree of [1, 2]) {
      const tally = new BarTally();
      await upTo(UNKNOWNS.tried, { method: 'supg', options: { degree } }, tally.against(quantities));
      rows.push([name, `${degree}`, reference, ...tally.row()]);
      missed += tally.missed;
    }
  }
  printTable('Error bars of supg', [['flow', 'degree', 'reference', ...BarTally.HEADINGS], ...rows]);
  verdict(missed === 0, 'every bar covers the finer solution');
}
