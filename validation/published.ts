// Benchmarks with published or exact values.
import type { Case } from 'vcycle';

export interface Benchmark {
  readonly name: string;
  readonly source: string;
  /** An example's name, or a case. */
  readonly input: string | Case;
  readonly set?: Record<string, unknown>;
  /** Each quantity's value, and how well that is known. */
  readonly values: Record<string, readonly [value: number, within: number]>;
  /** The accuracy to ask of each method. */
  readonly methods: Record<string, number>;
}

const wall = { type: 'wall' } as const;
const lid = { top: { type: 'wall', velocity: [1, 0] }, default: wall } satisfies Case['boundaries'];
const fluid = (Re: number) => ({ model: 'incompressible', viscosity: 1 / Re }) as const;

export const buoyant = (rayleigh: number): Case => ({
  physics: {
    model: 'incompressible',
    viscosity: 0.71,
    heat: {
      conductivity: 1,
      specificHeat: 1,
      expansion: 0.71 * rayleigh,
      referenceTemperature: 0.5,
      gravity: [0, -1],
    },
  },
  domain: { shape: 'box', size: [1, 1] },
  boundaries: { left: { ...wall, temperature: 1 }, right: { ...wall, temperature: 0 }, default: wall },
  quantities: { Nu: { heatFlow: 'left' } },
});

const WEDGE_SLOPE = Math.tan(Math.PI / 18);

export const BENCHMARKS: readonly Benchmark[] = [
  {
    name: 'Cavity, Re 100',
    source: 'Marchi, Suero and Araki 2009',
    input: 'cavity',
    set: { Re: 100 },
    values: { psi: [-0.1035212, 3e-7] },
    methods: { dcmg: 1e-5, 'centred-multigrid': 1e-3, 'edg-multigrid': 1e-3 },
  },
  {
    name: 'Cavity, Re 1000',
    source: 'Botella and Peyret 1998',
    input: 'cavity',
    values: { psi: [-0.1189366, 2e-7] },
    methods: { dcmg: 1e-5, lowmach: 1e-5, supg: 1e-4, curvilinear: 1e-3, homotopy: 1e-3 },
  },
  ...[
    [5000, -0.122225],
    [7500, -0.122383],
    [10_000, -0.122391],
  ].map(([Re, psi]): Benchmark => ({
    name: `Cavity, Re ${Re}`,
    source: 'Barragy and Carey 1997; Erturk et al. 2005',
    input: 'cavity',
    set: { Re },
    values: { psi: [psi, 2e-5] },
    methods: { dcmg: 1e-4 },
  })),
  {
    name: 'Cavity at 45°, Re 1000',
    source: 'Demirdžić, Lilek and Perić 1992',
    input: {
      physics: fluid(1000),
      domain: { shape: 'mapped', x: 'xi + eta/sqrt(2)', y: 'eta/sqrt(2)' },
      boundaries: lid,
      quantities: { psi: { min: 'streamfunction' } },
    },
    values: { psi: [-0.053507, 5e-5] },
    methods: { curvilinear: 2e-3, lowmach: 1e-3, supg: 2e-3 },
  },
  {
    name: 'Cylinder in a channel',
    source: 'Nabh 1998',
    input: 'cylinder',
    set: { 'quantities.lift.within': 2e-5 },
    values: { drag: [5.57953523, 1e-8], lift: [0.01061895, 1e-8] },
    methods: { supg: 1e-4 },
  },
  {
    name: 'Step, Re 800',
    source: 'Gartling 1990',
    input: {
      physics: fluid(800),
      domain: { shape: 'box', origin: [0, -0.5], size: [30, 1] },
      boundaries: {
        left: { type: 'inlet', velocity: ['max(0, 24*y*(0.5 - y))', 0] },
        right: { type: 'outlet' },
        default: wall,
      },
      quantities: { floor: { reattachment: 'bottom' }, ceiling: { separation: 'top' } },
    },
    values: { floor: [6.1, 0.01], ceiling: [4.85, 0.01] },
    methods: { supg: 5e-3 },
  },
  {
    name: 'Concentric cylinders',
    source: 'exact',
    input: {
      physics: { model: 'incompressible', viscosity: 1, density: 40 },
      domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 },
      boundaries: { inner: { type: 'wall', rotation: 1 }, outer: wall },
      quantities: { torque: { torque: 'inner', about: [0, 0] } },
    },
    values: { torque: [Number(((-16 * Math.PI) / 3).toFixed(10)), 1e-10] },
    methods: { conformal: 1e-5, lowmach: 1e-5, supg: 1e-4, curvilinear: 1e-3 },
  },
  {
    name: 'Boussinesq cavity, Ra 1e6',
    source: 'Le Quéré 1991',
    input: buoyant(1e6),
    values: { Nu: [8.8252, 1e-4] },
    methods: { lowmach: 1e-5, curvilinear: 1e-3 },
  },
  {
    name: 'Boussinesq cavity, Ra 1e7',
    source: 'Le Quéré 1991',
    input: buoyant(1e7),
    values: { Nu: [16.523, 1e-3] },
    methods: { lowmach: 1e-4 },
  },
  {
    name: 'Hot cavity, Ra 1e6',
    source: 'Le Quéré et al. 2005',
    input: 'hot-cavity',
    values: { Nu: [8.6866, 1e-4], pressure: [0.924487, 5e-6] },
    methods: { lowmach: 1e-5 },
  },
  {
    name: 'Couette flow from rest',
    source: 'exact',
    input: {
      physics: fluid(1),
      domain: { shape: 'box', size: [1, 1] },
      boundaries: { ...lid, left: { type: 'periodic', with: 'right' } },
      time: { end: 0.1, step: 0.01 },
      quantities: { u: { probe: 'u', at: [0.5, 0.5] } },
    },
    values: { u: [0.262756, 1e-6] },
    methods: { curvilinear: 1e-3 },
  },
  {
    name: 'Square duct',
    source: 'exact',
    input: {
      physics: fluid(20),
      domain: { shape: 'box', size: [1, 1, 8] },
      boundaries: { back: { type: 'inlet', velocity: [0, 0, 1] }, front: { type: 'outlet' }, default: wall },
      quantities: { peak: { probe: 'w', at: [0.5, 0.5, 7] } },
    },
    values: { peak: [2.096256, 2e-5] },
    methods: { dgs: 5e-3 },
  },
  {
    name: 'Cube, Re 1000',
    source: 'Albensoeder and Kuhlmann 2005',
    input: 'cube',
    set: {
      Re: 1000,
      quantities: { u: { probe: 'u', at: [0.5, 0.12419, 0.5] }, v: { probe: 'v', at: [0.90957, 0.5, 0.5] } },
    },
    values: { u: [-0.2803833, 1e-5], v: [-0.4350186, 1e-5] },
    methods: { dgs: 1e-2 },
  },
  {
    name: 'Wedge of 10°, Mach 2',
    source: 'exact',
    input: {
      physics: { model: 'compressible', mach: 2 },
      domain: {
        shape: 'outline',
        edges: [
          { from: [-0.5, 0], name: 'floor' },
          { from: [0, 0], name: 'floor' },
          ...[
            [1, WEDGE_SLOPE],
            [1, 1.5],
            [-0.5, 1.5],
          ].map((from) => ({ from, name: 'far' })),
        ],
      },
      boundaries: { far: { type: 'farfield' }, floor: wall },
      quantities: { cp: { probe: 'cp', at: [0.8, 0.8 * WEDGE_SLOPE + 0.1] } },
    },
    values: { cp: [0.2523495, 1e-7] },
    methods: { agglomeration: 1e-2 },
  },
];
