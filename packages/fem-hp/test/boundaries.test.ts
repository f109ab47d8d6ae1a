// Water in parts of a few millimetres, most of them tilted and hundreds of metres from the origin.
import { sumOf } from '@vcycle/core';
import { expect, it } from 'vitest';
import { meshFile } from '../../fem/test/meshes';
import { atDegree, COORDINATES, FAR, MESH, placed, solveCase, TILTED, tiltedVector, valuesOf } from './solve';

const [H, U, MU] = [2e-3, 5e-3, 1e-3];
const WATER = { model: 'incompressible', density: 998, viscosity: MU } as const;
const [along, across, up] = TILTED;

function expectNear(found: number, exact: number, tolerance: number): void {
  expect(Math.abs(found / exact - 1), `${found} for ${exact}`).toBeLessThan(tolerance);
}

it('half of a channel flow slips along a slanted plane, into an outlet under pressure', async () => {
  const velocity = tiltedVector([`${U}*(1 - (${COORDINATES[2]}/${H})^2)`]);
  const { drop, flow, onFloor, slipping } = valuesOf(
    await solveCase(
      {
        physics: WATER,
        domain: MESH,
        boundaries: {
          floor: { type: 'slip' },
          right: { type: 'outlet', pressure: 1e5 },
          default: { type: 'inlet', velocity },
        },
        quantities: {
          inlet: { mean: 'p', over: 'left' },
          drop: { formula: 'inlet - 1e5' },
          flow: { flowRate: 'right' },
          onFloor: { force: 'floor', direction: along },
          slipping: { probe: 'u', at: placed([0.7 * H, 0.4 * H, 0]) },
        },
        solve: atDegree(3),
      },
      meshFile('mixed', { cells: [2, 2, 1], seed: 3, map: (point) => placed(point.map((x) => H * x)) }),
    ),
  );
  expectNear(drop, (2 * MU * U) / H, 1e-5);
  expectNear(flow, (2 * U * H * H) / 3, 1e-6);
  expectNear(slipping, U * along[0], 1e-6);
  expect(Math.abs(onFloor)).toBeLessThan(1e-3 * MU * U * H);
});

it.each([2, 3])(
  'inside a round wall that lets it slip, the fluid turns as a solid, in %iD',
  async (dimensions) => {
    const annulus = { shape: 'annulus', innerRadius: H, outerRadius: 2 * H } as const;
    const solid = dimensions === 3;
    const { speed, torque } = valuesOf(
      await solveCase({
        physics: WATER,
        domain: solid ? { ...annulus, extrude: H } : annulus,
        boundaries: {
          inner: { type: 'wall', rotation: U / H },
          default: { type: 'slip' },
        },
        quantities: {
          speed: { probe: 'v', at: [1.9 * H, 0.3 * H, H / 3].slice(0, dimensions) },
          torque: { torque: 'inner', about: [0, 0, 0].slice(0, dimensions), scale: solid ? 1 / H : 1 },
        },
        solve: atDegree(solid ? 3 : 4),
      }),
    );
    expectNear(speed, 1.9 * U, 1e-3);
    // A wall that held the fluid would make it 17 μ U H.
    expect(Math.abs(torque)).toBeLessThan(0.01 * MU * U * H);
  },
);

it('a film runs down a wall between periodic faces, and the wall bears its weight', async () => {
  const force = (2 * MU * U) / H ** 2;
  const { surface, friction } = valuesOf(
    await solveCase(
      {
        physics: { ...WATER, bodyForce: along.map((part) => force * part) },
        domain: MESH,
        boundaries: {
          left: { type: 'periodic', with: 'right' },
          floor: { type: 'wall' },
          default: { type: 'slip' },
        },
        quantities: { surface: { max: 'u' }, friction: { force: 'floor', direction: along } },
        solve: atDegree(3),
      },
      meshFile('mixed', {
        ...{ cells: [3, 2, 1], seed: 2, map: (point) => placed(point.map((x) => H * x)) },
        periodic: [1, 0, 0, H * along[0], 0, 1, 0, H * along[1], 0, 0, 1, H * along[2], 0, 0, 0, 1],
      }),
    ),
  );
  expectNear(surface, U * along[0], 1e-5);
  expectNear(friction, force * H ** 3, 1e-5);
});

it('a cylinder that turns about a tilted axis feels the torque of Couette flow', async () => {
  // One radian of the gap between the radii H and 2H, where the angular speed is Ω (4H²/r² − 1)/3.
  const [a, b] = COORDINATES;
  const angular = `${U / H}*(4*${H}^2/(${a}^2 + ${b}^2) - 1)/3`;
  const map = ([r, angle, z]: number[]) =>
    placed([(1 + r) * Math.cos(angle), (1 + r) * Math.sin(angle), z].map((x) => H * x));
  const torqueOn = (wall: string) => ({
    torque: wall,
    about: placed([0, 0, -H]),
    axis: up.map((x) => 2 * x),
  });
  const { inner, outer } = valuesOf(
    await solveCase(
      {
        physics: WATER,
        domain: MESH,
        boundaries: {
          left: { type: 'wall', rotation: { speed: U / H, axis: up.map((x) => 3 * x), about: FAR } },
          right: { type: 'wall' },
          default: { type: 'inlet', velocity: tiltedVector([`-${b}*${angular}`, `${a}*${angular}`]) },
        },
        quantities: { inner: torqueOn('left'), outer: torqueOn('right') },
        solve: atDegree(4),
      },
      meshFile('hexahedron', { cells: [2, 2, 1], order: 4, map }),
    ),
  );
  expectNear(inner, (-8 / 3) * MU * U * H * H, 1e-3);
  expectNear(outer, (8 / 3) * MU * U * H * H, 1e-3);
});

it('flow enters a tilted rectangular duct developed, and the forces on the duct balance', async () => {
  const flowRate = 2 * U * H * H;
  const forceOn = (boundary: string) => ({ force: boundary, direction: along });
  const found = valuesOf(
    await solveCase(
      {
        physics: WATER,
        domain: MESH,
        boundaries: {
          left: { type: 'inlet', profile: 'developed', flowRate },
          right: { type: 'outlet' },
          default: { type: 'wall' },
        },
        quantities: {
          drop: { mean: 'p', over: 'left' },
          flow: { flowRate: 'right' },
          sideways: { force: 'floor', direction: across },
          ...Object.fromEntries(['left', 'right', 'floor', 'unnamed'].map((name) => [name, forceOn(name)])),
        },
        solve: atDegree(4),
      },
      meshFile('hexahedron', { cells: [2, 4, 2], map: ([x, y, z]) => placed([3 * H * x, 2 * H * y, H * z]) }),
    ),
  );
  // Boussinesq's series, for sides of 2 to 1.
  const series = sumOf([1, 3, 5, 7, 9, 11].map((n) => Math.tanh(n * Math.PI) / n ** 5));
  const drop = (3 * H * 6 * MU * flowRate) / (H ** 4 * (1 - (96 / Math.PI ** 5) * series));
  const push = 2 * H * H * drop;
  expectNear(found.drop, drop, 1e-3);
  expectNear(found.flow, flowRate, 1e-6);
  expectNear(found.floor + found.unnamed, push, 1e-3);
  expect(Math.abs(found.left + found.right + found.floor + found.unnamed)).toBeLessThan(1e-4 * push);
  expect(Math.abs(found.sideways)).toBeLessThan(1e-4 * push);
});

it('an inlet of quadratic triangles in a regular pattern has its flow rate and its velocity', async () => {
  const { flow, middle } = valuesOf(
    await solveCase(
      {
        physics: WATER,
        domain: { ...MESH, scale: H },
        boundaries: {
          left: { type: 'inlet', velocity: [`${U}*sin(pi*y/${H})*sin(pi*z/${H})*exp(y/${H})`, 0, 0] },
          right: { type: 'outlet' },
          default: { type: 'wall' },
        },
        quantities: { flow: { flowRate: 'right' }, middle: { probe: 'u', at: [0, H / 2, H / 2] } },
        solve: atDegree(2),
      },
      meshFile('tetrahedron', { cells: [1, 4, 3] }),
    ),
  );
  expectNear(flow, (2 * U * H * H * (Math.E + 1)) / (1 + Math.PI ** 2), 1e-5);
  expectNear(middle, U * Math.sqrt(Math.E), 0.02);
});

it('lists the points of a boundary in order along it, on an adapted mesh too', async () => {
  const { solution, result } = await solveCase({
    physics: { model: 'incompressible', viscosity: 0.1 },
    domain: { shape: 'box', size: [3, 1] },
    boundaries: {
      left: { type: 'inlet', velocity: ['if(y > 0.5, 1, 0)', 0] },
      right: { type: 'outlet' },
      default: { type: 'wall' },
    },
    quantities: { drag: { force: 'bottom', direction: [1, 0] } },
    solve: { accuracy: 1e-3, options: { degree: 2 } },
  });
  expect(result.grids.length).toBeGreaterThan(1);
  for (const [name, sign] of [
    ['bottom', 1],
    ['top', -1],
  ] as const) {
    const places = solution?.boundary(name).map(({ at: [x] }) => sign * x) ?? [];
    expect(places).toEqual(places.toSorted((a, b) => a - b));
  }
});
