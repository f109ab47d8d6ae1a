import { expect, it } from 'vitest';
import { airfoil, MESH_FILE, run, solve, su2Grid, valueOf } from './cases';

const SECTION_FILE = { shape: 'airfoil', file: 'own.dat' } as const;
const THIN = { shape: 'airfoil', naca: '0002' } as const;
const radians = (degrees: number) => (degrees * Math.PI) / 180;
const fileOf = (points: number[][]) =>
  ['section', ...points.map((point) => point.map((part) => part.toFixed(8)).join(' '))].join('\n');

/** Joukowski's cusped section of chord about 1, the plane outside it, and its exact lift in incompressible flow. */
function joukowski(thickness: number, camber: number) {
  const [radius, zeroLift] = [Math.hypot(1 + thickness, camber), Math.atan2(camber, 1 + thickness)];
  function at(turn: number, distance = 1) {
    const angle = 2 * Math.PI * (turn % 1) - zeroLift;
    const [x, y] = [
      distance * radius * Math.cos(angle) - thickness,
      distance * radius * Math.sin(angle) + camber,
    ];
    return [0.5 + (x + x / (x * x + y * y)) / 4, (y - y / (x * x + y * y)) / 4];
  }
  return {
    at,
    file: fileOf(Array.from({ length: 241 }, (_, k) => at(k / 240))),
    lift: (degrees: number) => 2 * Math.PI * radius * Math.sin(radians(degrees) + zeroLift),
  };
}

it.each([
  { thickness: 0.008, camber: 0, angleOfAttack: 2 },
  { thickness: 0.03, camber: 0.18, angleOfAttack: -4 },
])(
  'covers the exact lift and no drag of a cusped section: %j',
  async ({ thickness, camber, angleOfAttack }) => {
    const { file, lift } = joukowski(thickness, camber);
    const { result } = await solve(airfoil({ mach: 0.01, angleOfAttack }, { refine: 0 }, SECTION_FILE), {
      file,
    });
    for (const [name, exact] of Object.entries({ lift: lift(angleOfAttack), drag: 0 })) {
      const { value, error } = result.quantities[name];
      const most = name === 'lift' ? 0.01 * exact : 4e-4;
      expect(Math.abs((value ?? NaN) - exact)).toBeLessThan(Math.min(most, error ?? NaN));
    }
    expect(result.notes.join()).toMatch(/kept attached/);
    expect(result.work.cycles).toBeLessThan(100);
  },
);

it('keeps the NACA 0002 attached behind the shock on its nose, says so, and resumes', async () => {
  const upTo = (maxUnknowns: number) => airfoil({ mach: 0.5, angleOfAttack: 3 }, { maxUnknowns }, THIN);
  const first = await run(upTo(10_000));
  const resumed = await run(upTo(20_000), { resume: [{ bytes: first.checkpoint() }] });
  const { grids, notes } = resumed.result;
  // Thin-airfoil theory with the thickness's correction and Prandtl and Glauert's, which the suction peak raises a little.
  expect(valueOf(resumed, 'lift') / ((2 * Math.PI * radians(3) * 1.017) / Math.sqrt(0.75))).toBeCloseTo(
    1.01,
    2,
  );
  expect(grids.map(({ cycles }, level) => cycles < (level === 0 ? 110 : 45))).toEqual([true, true, true]);
  expect(notes.join()).toMatch(/in a shock at about Mach 1\.\d/);
});

it("keeps the flow attached on the user's own mesh", async () => {
  const { at, lift } = joukowski(0.015, 0);
  // The ring's last column of nodes is its first.
  const [columns, rows] = [64, 32];
  const lines = su2Grid(
    [columns, rows],
    (s, t) => at(1 - s, 200 ** (t * (0.3 + 0.7 * t))),
    () => false,
  ).split('\n');
  const joined = (node: string) => (+node % (columns + 1) === columns ? +node - columns : node);
  const file = lines
    .toSpliced(lines.indexOf('NMARK= 4'), 1 + 2 * (rows + 2), 'NMARK= 2')
    .map((line) =>
      /^[39]( \d+){2,4}$/.test(line) ? line.replace(/(?<= )\d+/g, (node) => `${joined(node)}`) : line,
    )
    .join('\n')
    .replace('bottom', 'airfoil');
  const done = await solve(
    airfoil({ mach: 0.1, angleOfAttack: 5 }, { options: { vortex: true } }, MESH_FILE),
    { file },
  );
  expect(valueOf(done, 'lift') / lift(5)).toBeCloseTo(1, 1.4);
  expect(done.result.notes.join()).toMatch(/kept attached/);
});

it('meshes a cambered plate with a sharp leading edge', async () => {
  const points = Array.from({ length: 121 }, (_, k) => {
    const x = Math.cos((Math.PI * k) / 120) ** 2;
    return [x, (k < 60 ? 0.24 : 0.16) * x * (1 - x)];
  });
  const done = await run(airfoil({ mach: 0.1 }, { maxUnknowns: 20_000 }, SECTION_FILE), {
    file: fileOf(points),
  });
  expect(valueOf(done, 'lift') / (4 * Math.PI * 0.05)).toBeCloseTo(1, 1.4);
});

it('warns of a stored flow that has separated', async () => {
  const { plan, solution } = await run(airfoil({ mach: 0.3 }, { maxUnknowns: 5000 }));
  const { numbers, arrays } = solution?.snapshot() ?? { numbers: {}, arrays: {} };
  const points = solution?.mesh().points ?? [];
  const flow = arrays.flow.map((value, k) =>
    k % 4 === 1 && Math.abs(points[2 * (k >> 2)] - 0.3) < 0.1 ? -value : value,
  );
  expect(solution?.warnings?.()).toEqual([]);
  expect(
    plan.discretisation
      .restore({ numbers, arrays: { ...arrays, flow } })
      .warnings?.()
      .join(),
  ).toMatch(/has separated/);
});
