import { readFileSync } from 'node:fs';
import { type Case, sampleCurves } from '@vcycle/core';
import { expect, it } from 'vitest';
import { airfoil, MESH_FILE, run, solve, su2Grid, valueOf } from './cases';

const SECTION_FILE = { shape: 'airfoil', file: 'own.dat' } as const;
/** Just the coarsest of an airfoil's meshes. */
const COARSEST = { maxUnknowns: 5000, accuracy: 1e-3, tolerance: 1e-9 };
const TRANSONIC = { mach: 0.8, angleOfAttack: 1.25 };

let transonic: ReturnType<typeof run> | undefined;
const usualRun = () => (transonic ??= run(airfoil(TRANSONIC, COARSEST)));

/** Kármán and Trefftz's symmetric section of chord 1, and its exact lift in incompressible flow over sin α. */
function karmanTrefftz(points: number, digits: number) {
  const [power, radius] = [1.9, 1.08];
  const map = (angle: number) => {
    const [x, y] = [1 - radius + radius * Math.cos(angle), radius * Math.sin(angle)];
    const size = (Math.hypot(x - 1, y) / Math.hypot(x + 1, y)) ** power;
    const turn = power * Math.atan2(2 * y, x * x + y * y - 1);
    const below = 1 - 2 * size * Math.cos(turn) + size * size;
    return [(power * (1 - size * size)) / below, (2 * power * size * Math.sin(turn)) / below];
  };
  const [nose] = map(Math.PI);
  const chord = power - nose;
  const rows = Array.from({ length: points + 1 }, (_, k) => {
    const [x, y] = map((2 * Math.PI * (k % points)) / points);
    return `${((x - nose) / chord).toFixed(digits)} ${(y / chord).toFixed(digits)}`;
  });
  return { file: ['section', ...rows].join('\n'), slope: (8 * Math.PI * radius) / chord };
}

it(
  'covers the exact lift of a section at Mach 0.01, with the far field near',
  { tags: ['long'] },
  async () => {
    const { file, slope } = karmanTrefftz(160, 7);
    const { result } = await solve(
      airfoil({ mach: 0.01, angleOfAttack: 4 }, { refine: 0 }, { ...SECTION_FILE, farfield: 10 }),
      { file },
    );
    const { value, error } = result.quantities.lift;
    const miss = Math.abs((value ?? NaN) - slope * Math.sin(Math.PI / 45));
    expect(miss).toBeLessThan(Math.min(0.003, error ?? NaN));
    expect(result.grids[3].cycles).toBeLessThan(2 * result.grids[0].cycles);
  },
);

it('gives the same lift from 60 points as from 4,000 rounded ones', async () => {
  const lifts: number[] = [];
  for (const points of [60, 4000])
    lifts.push(
      valueOf(
        await run(airfoil({ mach: 0.3, angleOfAttack: 4 }, COARSEST, SECTION_FILE), karmanTrefftz(points, 6)),
        'lift',
      ),
    );
  expect(lifts[0] / lifts[1]).toBeCloseTo(1, 2);
});

it.each([
  { krylov: false },
  { krylov: false, relaxation: 'jacobi', lines: false },
  { multigrid: 'fas' },
  { multigrid: 'fas', krylov: false, stages: 5 },
])('reaches the same transonic flow with %j', async (options) => {
  const [own, usual] = [await run(airfoil(TRANSONIC, { ...COARSEST, options })), await usualRun()];
  expect(valueOf(own, 'lift')).toBeCloseTo(valueOf(usual, 'lift'), 6);
  expect(usual.result.work.cycles).toBeLessThan(110);
});

const plate = (first: number): [Case, { file: string }] => [
  {
    physics: {
      model: 'compressible',
      mach: 0.2,
      reynolds: 5e6,
      temperature: 300,
      turbulence: 'spalart-allmaras',
    },
    domain: { ...MESH_FILE, parts: { plate: 'x > 0 and y < 1e-9' } },
    boundaries: {
      plate: { type: 'wall' },
      bottom: { type: 'slip' },
      right: { type: 'outlet' },
      default: { type: 'farfield' },
    },
    quantities: { cf: { probe: 'cf', at: [0.97, 0] } },
  },
  {
    file: su2Grid(
      [40, 48],
      (s, t) => [
        (2 * Math.sinh(6 * (s - 0.4))) / Math.sinh(3.6),
        first * Math.expm1(t * Math.log1p(1 / first)),
      ],
      () => false,
    ),
  },
];

it("has the friction of NASA's turbulent flat plate, and samples it along the wall", async () => {
  const done = await solve(...plate(5e-6));
  expect(valueOf(done, 'cf') / 2.706e-3).toBeCloseTo(1, 1.5);
  expect(done.result.notes.join()).not.toMatch(/y\+/);
  expect(done.solution && [...sampleCurves(done.plan, done.solution)[0].values.keys()]).toEqual(['cp', 'cf']);
});

it('warns of a first cell that is too thick', async () => {
  expect((await solve(...plate(2e-4))).result.notes.join()).toMatch(/above y\+ = 2/);
});

it('warns of a negative drag', async () => {
  const { plan, solution } = await usualRun();
  const snapshot = solution?.snapshot() ?? { numbers: {}, arrays: {} };
  const flow = snapshot.arrays.flow.map((value, k) => (k % 4 === 0 ? -value : value));
  expect(solution?.warnings?.()).toEqual([]);
  expect(
    plan.discretisation
      .restore({ ...snapshot, arrays: { ...snapshot.arrays, flow } })
      .warnings?.()
      .join(),
  ).toMatch(/negative/);
});

it('solves turbulent flow round a blunt trailing edge, and splits its drag', async () => {
  const rows = Array.from({ length: 81 }, (_, k) => [Math.cos((Math.PI * k) / 80) ** 2, Math.sign(40 - k)]);
  const file = [
    'blunt',
    ...rows.map(
      ([x, side]) => `${x.toFixed(6)} ${(side * (0.15 * Math.sqrt(x) * (1 - x) + 0.004 * x)).toFixed(6)}`,
    ),
  ].join('\n');
  const physics = { mach: 0.3, angleOfAttack: 3, reynolds: 3e6, turbulence: 'spalart-allmaras' } as const;
  const done = await run(airfoil(physics, { maxUnknowns: 20_000 }, SECTION_FILE), { file });
  const [pressure, friction] = ['pressureDrag', 'frictionDrag'].map(
    (name) => done.result.extras?.[name].value ?? NaN,
  );
  expect(valueOf(done, 'lift')).toBeCloseTo(0.35, 1);
  expect(pressure + friction).toBeCloseTo(valueOf(done, 'drag'), 12);
  expect(friction).toBeCloseTo(0.0072, 2.7);
});

it("starts from a neighbouring angle's flow, and ends at its own", async () => {
  const at = (angleOfAttack: number) => airfoil({ mach: 0.5, angleOfAttack }, COARSEST);
  const [warm, cold] = [
    await run(at(2), { neighbour: (await run(at(1.5))).asNeighbour() }),
    await run(at(2)),
  ];
  expect(warm.history[0].residual).toBeLessThan(0.2 * cold.history[0].residual);
  expect(valueOf(warm, 'lift')).toBeCloseTo(valueOf(cold, 'lift'), 6);
});

it('focuses its meshes on shocks, and resumes on them', async () => {
  const upTo = (maxUnknowns: number) => airfoil(TRANSONIC, { accuracy: 1e-3, maxUnknowns });
  const first = await run(upTo(60_000));
  const resumed = await run(upTo(60_000), { resume: [{ bytes: first.checkpoint() }] });
  const { upperShock, lowerShock } = resumed.solution?.snapshot().numbers ?? {};
  expect([upperShock, lowerShock]).toEqual([expect.closeTo(0.64, 1), expect.closeTo(0.38, 1)]);
  expect(resumed.solution?.coefficient?.('lift', 'airfoil')).toBeCloseTo(valueOf(first, 'lift'), 10);
  // Plain meshes with ten times the nodes give 0.357 and 0.0229.
  expect(valueOf(first, 'lift')).toBeCloseTo(0.353, 2);
  expect(valueOf(first, 'drag')).toBeCloseTo(0.0227, 3);
});

it('gives a symmetric section no lift, with thin cells at its trailing edge', async () => {
  const done = await run(airfoil({ mach: 0.8, angleOfAttack: 0 }, { accuracy: 1e-3, maxUnknowns: 60_000 }));
  expect(done.result.grids).toHaveLength(3);
  expect(valueOf(done, 'lift')).toBeCloseTo(0, 5);
});

it('opens a checkpoint of format 1 whole', async () => {
  const resume = [{ bytes: readFileSync(new URL('fixtures/format-1.checkpoint.bin', import.meta.url)) }];
  const done = await run(airfoil(TRANSONIC, COARSEST), { resume });
  expect(done.solution?.coefficient?.('lift', 'airfoil')).toBeCloseTo(valueOf(done, 'lift'), 10);
  expect(valueOf(done, 'lift')).toBeCloseTo(0.2975050196, 9);
});

it.each<[Partial<Case>, RegExp]>([
  [{ physics: { model: 'compressible', mach: 2 }, solve: { options: { vortex: true } } }, /subsonic/],
  [{ boundaries: { default: { type: 'wall' } } }, /no way in/],
  [
    { boundaries: { airfoil: { type: 'wall', temperature: 300 }, default: { type: 'farfield' } } },
    /inviscid flow together with a wall temperature/,
  ],
  [
    {
      physics: { model: 'compressible', mach: 0.5, reynolds: 100 },
      boundaries: { airfoil: { type: 'wall', temperature: -20 }, default: { type: 'farfield' } },
    },
    /kelvin/,
  ],
  [{ domain: { shape: 'airfoil', naca: '0000' } }, /no thickness/],
  [{ solve: { cells: [64, 32] } }, /solve\.refine/],
])('refuses %j', async (change, message) => {
  await expect(async () => run({ ...airfoil(TRANSONIC, {}), ...change })).rejects.toThrow(message);
});
