// hp's physics against published and exact values.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sumOf } from '@vcycle/core';
import type { Case } from 'vcycle';
import { gmshText } from '../hp-bars/gmsh';
import { planeMesh } from '../hp-bars/meshes';
import { cornersOf, range } from '../hp-bars/region';
import { box } from '../hp-bars/regions';
import { selection } from '../hp-bars/settings';
import { drawsFor } from '../hp-bars/draws';
import { type Benchmark, buoyant } from '../published';
import { printTable, verdict } from '../table';
import { BENCHMARK_HEADS, benchmarkRows } from '../trust';
import { spectralNusselt } from './spectral-cube';

const [wall, slip, outlet] = [{ type: 'wall' }, { type: 'slip' }, { type: 'outlet' }] as const;
const periodic = { type: 'periodic', with: 'right' } as const;
/** To ten digits. */
const exactly = (value: number) =>
  [Number(value.toPrecision(10)), 10 ** Math.ceil(Math.log10(Math.abs(value)) - 10)] as const;
const rectangle = (name: string, [from, to]: readonly number[], height: number) => ({
  name,
  edges: cornersOf([0, 0]).map(([i, j]) => ({ from: [i ? to : from, j * height] })),
});

const cube = (power: number, Nu: number, accuracy: number): Benchmark => ({
  name: `Heated cube, Ra 1e${power}`,
  source: 'Tric, Labrosse and Betrouni 2000',
  input: buoyant(10 ** power),
  set: { 'domain.size': [1, 1, 1], 'physics.heat.gravity': [0, -1, 0] },
  values: { Nu: [Nu, 1e-4] },
  methods: { hp: accuracy },
});

/** Tric's 1.0700 and 2.0542 at these two are too low by about 1e-3, so the reference is solved for. */
function spectralCube(power: number): Benchmark {
  const [coarse, fine] = [12, 15].map((degree) => spectralNusselt(10 ** power, degree));
  const within = Math.max(1e-7, Number(Math.abs(fine - coarse).toPrecision(1)));
  return { ...cube(power, NaN, 1e-5), source: 'spectral', values: { Nu: [Number(fine.toFixed(7)), within] } };
}

const square = (power: number, Nu: number, within: number): Benchmark => ({
  name: `Boussinesq cavity, Ra 1e${power}`,
  source: 'Le Quéré 1991',
  input: buoyant(10 ** power),
  values: { Nu: [Nu, within] },
  methods: { hp: 1e-5 },
});

const gas = (file: string, name: string, set: Benchmark['set'], Nu: number, pressure: number): Benchmark => ({
  name: `Hot cavity on triangles, ${name}`,
  source: 'Le Quéré et al. 2005',
  input: 'hot-cavity',
  set: { ...set, domain: { shape: 'mesh', file, scale: 'L' } },
  values: { Nu: [Nu, 1e-4], pressure: [pressure, 1e-5] },
  methods: { hp: 1e-5 },
});

/** Of diameter 1, at a Péclet number of 1000, at which axial conduction changes Nu by less than 1e-4. It has developed by x = 200. */
const pipe = (
  heating: { temperature: number } | { heatFlux: number },
  quantities: Case['quantities'],
): Case => ({
  physics: {
    model: 'incompressible',
    viscosity: 0.1,
    axisymmetric: true,
    heat: { conductivity: 1, specificHeat: 1000 },
  },
  domain: { shape: 'box', size: [240, 0.5], regions: [rectangle('slice', [200, 220], 0.5)] },
  boundaries: {
    left: { type: 'inlet', profile: 'developed', meanVelocity: 1, temperature: 1 },
    right: outlet,
    bottom: slip,
    top: { ...wall, ...heating },
  },
  quantities,
});

const GRAETZ: Benchmark[] = [
  {
    name: 'Pipe with a cold wall',
    source: 'Graetz',
    input: pipe(
      { temperature: 0 },
      {
        a: { probe: 'T', at: [200, 0] },
        b: { probe: 'T', at: [220, 0] },
        Nu: { formula: 'log(a/b)*1000/(4*20)' },
      },
    ),
    values: { Nu: [3.6568, 1e-4] },
    methods: { hp: 1e-4 },
  },
  {
    name: 'Pipe with a heat flux',
    source: 'exact',
    input: pipe(
      { heatFlux: 1 },
      {
        bulk: { mean: 'u*T', over: 'slice' },
        skin: { probe: 'T', at: [210, 0.5] },
        Nu: { formula: '1/(skin - bulk)' },
      },
    ),
    values: { Nu: [4.36364, 1e-5] },
    methods: { hp: 1e-4 },
  },
];

/** Of radius 1, where the force of 2 makes the stress equal to the radius. The floor on the shear rate changes the flow by less than 1e-10. */
const powerLaw = (index: number): Benchmark => ({
  name: `Power-law pipe, n = ${index}`,
  source: 'exact',
  input: {
    physics: {
      model: 'incompressible',
      viscosity: `(shearRate^2 + 1e-16)^((${index} - 1)/2)`,
      axisymmetric: true,
      bodyForce: [2, 0],
    },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { left: periodic, bottom: slip, top: wall },
    quantities: { flow: { integral: 'u' } },
  },
  values: { flow: exactly((Math.PI * index) / (3 * index + 1)) },
  methods: { hp: 1e-6 },
});

/** The mean velocity is K (1 − tanh(a)/a), with a = 1/(2√K). */
const brinkman = (permeability: number, a = 0.5 / Math.sqrt(permeability)): Benchmark => ({
  name: `Brinkman channel, Da ${permeability.toExponential()}`,
  source: 'exact',
  input: {
    physics: { model: 'incompressible', viscosity: 1, bodyForce: [1 / permeability, 0] },
    domain: { shape: 'box', size: [1, 1], regions: [rectangle('bed', [0, 1], 1)] },
    regions: { bed: { type: 'porous', permeability } },
    boundaries: { left: periodic, default: wall },
    quantities: { u: { mean: 'u' } },
  },
  values: { u: exactly(1 - Math.tanh(a) / a) },
  methods: { hp: 1e-6 },
});

function besselI1(x: number): number {
  let term = x / 2;
  return term + sumOf(range(200).map((k) => (term *= (x * x) / (4 * (k + 1) * (k + 2)))));
}

/** In creeping flow with radius and height 1, w = r x + Σ 2 (−1)ⁿ sin(nπx) I₁(nπr) / (nπ I₁(nπ)). */
const swirlAt = (x: number, r: number) =>
  r * x +
  sumOf(
    range(40).map((k) => {
      const wave = (k + 1) * Math.PI;
      return (-2 * (-1) ** k * Math.sin(wave * x) * besselI1(wave * r)) / (wave * besselI1(wave));
    }),
  );

const ROTATING: Benchmark = {
  name: 'Cylinder with a turning lid, Re 0',
  source: 'exact',
  input: {
    physics: { model: 'incompressible', density: 0, viscosity: 1, axisymmetric: true },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { right: { ...wall, velocity: [0, 0, 'y'] }, bottom: slip, default: wall },
    quantities: { w: { probe: 'w', at: [0.7, 0.6] } },
  },
  values: { w: exactly(swirlAt(0.7, 0.6)) },
  methods: { hp: 1e-6 },
};

const isWanted = (name: string) => selection.flows?.test(name) ?? true;

export async function hpBenchmarks(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'vcycle-'));
  const [file, region] = [join(folder, 'square.msh'), box([0, 1], [0, 1])];
  writeFileSync(
    file,
    gmshText(region, planeMesh(drawsFor(0, 'square'), region, 'triangles', 'jittered', 10)),
  );
  const benchmarks = [
    ...(isWanted('Heated cube') ? [3, 4].map(spectralCube) : []),
    cube(5, 4.3371, 1e-4),
    cube(6, 8.6407, 1e-3),
    square(6, 8.8252, 1e-4),
    square(7, 16.523, 1e-3),
    square(8, 30.225, 1e-3),
    gas(file, 'constant μ', { 'physics.viscosity': 'mu0' }, 8.85978, 0.85634),
    gas(file, 'Ra 1e6', {}, 8.6866, 0.924487),
    gas(file, 'Ra 1e7', { Ra: 1e7 }, 16.241, 0.92263),
    ...GRAETZ,
    ...[0.4, 1.5].map(powerLaw),
    ...[1e-2, 1e-6].map((permeability) => brinkman(permeability)),
    ROTATING,
  ];
  const rows = await benchmarkRows(benchmarks.filter(({ name }) => isWanted(name)));
  rmSync(folder, { recursive: true });
  printTable('The physics of hp', [BENCHMARK_HEADS, ...rows]);
  verdict(
    rows.every((row) => row.at(-1) === 'yes'),
    'every bar covers its benchmark',
  );
}
