import { type Case, integrate } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { meshFile } from '../../fem/test/meshes';
import { atDegree, expectExact, MESH, rectangle, solveCase, valuesOf } from './solve';

const { PI, exp, log, sqrt } = Math;
const WATER = {
  model: 'incompressible',
  density: 998,
  viscosity: 1e-3,
  heat: { conductivity: 0.6, specificHeat: 4180 },
} as const;
const PERIODIC = { left: { type: 'periodic', with: 'right' } } as const;

describe('conduction alone', () => {
  it.each([0.03, 6000])(
    'goes through a heated sleeve of conductivity %s round a pipe of still water',
    async (k) => {
      const [inner, outer, length, source, h] = [0.01, 0.016, 0.02, 2e5, 40];
      const perLength = PI * source * (outer ** 2 - inner ** 2);
      const skin = 293 + perLength / (2 * PI * outer * h);
      const core =
        skin + (source / (4 * k)) * (outer ** 2 - inner ** 2 - 2 * inner ** 2 * log(outer / inner));
      const { result } = await expectExact(
        {
          physics: { ...WATER, axisymmetric: true },
          domain: {
            shape: 'box',
            size: [length, outer],
            regions: [rectangle('sleeve', [0, length], [inner, outer])],
          },
          regions: { sleeve: { type: 'solid', conductivity: k, source } },
          boundaries: {
            top: { type: 'wall', convection: { coefficient: h, ambient: 293 } },
            default: { type: 'slip' },
          },
          quantities: {
            core: { probe: 'T', at: [0.01, 0] },
            skin: { mean: 'T', over: 'top' },
            lost: { heatFlow: 'top' },
          },
        },
        { core, skin, lost: -perLength * length },
      );
      expect(result.work.details?.stages).toBe(1);
    },
  );

  it('needs no fluid, and takes a conductivity of the temperature', async () => {
    // By Kirchhoff's transform, T + T²/200 is linear in x.
    const [cold, hot] = [20, 220].map((T) => T + (T * T) / 200);
    await expectExact(
      {
        physics: WATER,
        domain: {
          shape: 'box',
          size: [0.1, 0.05],
          extrude: 0.04,
          regions: [rectangle('bar', [0, 0.1], [0, 0.05])],
        },
        regions: { bar: { type: 'solid', conductivity: '15*(1 + T/100)' } },
        boundaries: {
          left: { type: 'wall', temperature: 220 },
          right: { type: 'wall', temperature: 20 },
          default: { type: 'wall' },
        },
        quantities: { flow: { heatFlow: 'left' }, middle: { probe: 'T', at: [0.05, 0.01, 0.01] } },
      },
      { flow: (15 * (hot - cold) * 0.05 * 0.04) / 0.1, middle: 100 * (sqrt(1 + (hot + cold) / 100) - 1) },
      1e-4,
    );
  });
});

it.each([undefined, 0.02])(
  'follows regions with given cells that a coarser grid could not, at a depth of %s',
  async (extrude) => {
    const depth = extrude ?? 1;
    const run = await solveCase({
      // The force drives a flow along the layers, which calls for a first guess.
      physics: { ...WATER, bodyForce: extrude ? [0.1, 0, 0] : [0.1, 0] },
      domain: {
        shape: 'box',
        size: [0.01, 0.03],
        extrude,
        regions: [rectangle('low', [0, 0.01], [0, 0.004]), rectangle('high', [0, 0.01], [0.025, 0.03])],
      },
      regions: { low: { type: 'solid', conductivity: 2 }, high: { type: 'solid', conductivity: 5 } },
      boundaries: {
        ...PERIODIC,
        bottom: { type: 'wall', temperature: 310 },
        top: { type: 'wall', temperature: 300 },
        ...(extrude && { back: { type: 'slip' }, front: { type: 'slip' } }),
      },
      quantities: { heat: { heatFlow: 'bottom' } },
      solve: { cells: extrude ? [4, 8, 2] : [16, 16], estimate: false },
    });
    const resistance = 0.004 / 2 + 0.021 / WATER.heat.conductivity + 0.005 / 5;
    expect(valuesOf(run).heat / ((10 * 0.01 * depth) / resistance)).toBeCloseTo(1, 5);
  },
);

it('divides the heat of two solids that touch between their surfaces', async () => {
  const { result } = await expectExact(
    {
      physics: WATER,
      domain: {
        shape: 'box',
        size: [0.01, 0.03],
        regions: [rectangle('chip', [0, 0.01], [0.01, 0.014]), rectangle('lid', [0, 0.01], [0.014, 0.02])],
      },
      regions: {
        chip: { type: 'solid', conductivity: 150, source: 1e6 },
        lid: { type: 'solid', conductivity: 400 },
      },
      boundaries: {
        ...PERIODIC,
        bottom: { type: 'wall', velocity: [0.01, 0] },
        top: { type: 'wall', velocity: [-0.02, 0], temperature: 300 },
      },
      quantities: {
        down: { heatFlow: 'chip', within: 1e-6 },
        up: { heatFlow: 'lid' },
        besideMovingWall: { force: 'chip', direction: [1, 0] },
        held: { force: 'lid', direction: [1, 0] },
      },
    },
    { down: 0, up: 1e6 * 0.01 * 0.004, besideMovingWall: 1e-3 * 0.01, held: -2e-3 * 0.01 },
  );
  expect(result.work.details?.stages).toBe(2);
});

it('gives the buoyant flow in a tall slot of air', () => {
  const [width, rise, density, viscosity] = [0.01, 10, 1.2, 1.8e-5];
  const peak = (density * (1 / 300) * 9.81 * rise * width ** 2) / (72 * sqrt(3) * viscosity);
  return expectExact(
    {
      physics: {
        model: 'incompressible',
        density,
        viscosity,
        heat: {
          conductivity: 0.026,
          specificHeat: 1005,
          expansion: 1 / 300,
          referenceTemperature: 300,
          gravity: [0, -9.81],
        },
      },
      domain: { shape: 'box', size: [width, 0.02] },
      boundaries: {
        bottom: { type: 'periodic', with: 'top' },
        left: { type: 'wall', temperature: 305 },
        right: { type: 'wall', temperature: 295 },
      },
      quantities: { peak: { max: 'v' }, heat: { heatFlow: 'left' } },
    },
    { peak, heat: (0.026 * rise * 0.02) / width },
  );
});

it('gives what enters through an outlet its temperature and its scalars', () => {
  const profile = (peclet: number) => (exp(peclet / 2) - 1) / (exp(peclet) - 1);
  return expectExact(
    {
      physics: {
        model: 'incompressible',
        viscosity: 0.1,
        heat: { conductivity: 0.25, specificHeat: 1 },
        scalars: { salt: { diffusivity: 0.5 } },
      },
      domain: { shape: 'box', size: [1, 0.5] },
      boundaries: {
        left: { type: 'outlet', temperature: 10, scalars: { salt: 3 } },
        right: { type: 'inlet', velocity: [1, 0], temperature: 30 },
        default: { type: 'slip' },
      },
      quantities: { T: { probe: 'T', at: [0.5, 0.2] }, salt: { probe: 'salt', at: [0.5, 0.2] } },
    },
    { T: 10 + 20 * profile(4), salt: 3 - 3 * profile(2) },
    1e-4,
  );
});

it('holds the temperature of what enters right up to a wall, where the fluid is still', async () => {
  // Poiseuille's flow between two pressures, with T = x (2 − x).
  const run = await solveCase({
    physics: {
      model: 'incompressible',
      viscosity: 1,
      heat: { conductivity: 1, specificHeat: 1, source: '4*y*(1 - y)*(2 - 2*x) + 2' },
    },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: {
      left: { type: 'outlet', pressure: 8, temperature: 0 },
      right: { type: 'outlet' },
      default: { type: 'wall' },
    },
    quantities: { mean: { mean: 'T' }, corner: { probe: 'T', at: [0, 0] } },
    solve: { cells: [8, 8], estimate: false, options: { degree: 4 } },
  });
  const { mean, corner } = valuesOf(run);
  expect(Math.abs(mean - 2 / 3)).toBeLessThan(2e-4);
  expect(Math.abs(corner)).toBeLessThan(1e-3);
});

describe('a gas', () => {
  const GAS = {
    model: 'low-mach',
    gasConstant: 287,
    specificHeat: 1004.5,
    prandtl: 0.71,
    pressure: 1e5,
    temperature: 500,
    viscosity: 2e-5,
  } as const;

  it('keeps its mass when it is enclosed', () =>
    expectExact(
      {
        physics: GAS,
        domain: { shape: 'box', size: [0.01, 0.01] },
        boundaries: {
          ...PERIODIC,
          bottom: { type: 'wall', temperature: 200 },
          top: { type: 'wall', temperature: 900, velocity: [0.1, 0] },
        },
        quantities: {
          pressure: { mean: 'thermodynamicPressure' },
          mass: { integral: 'density' },
          shear: { force: 'bottom', direction: [1, 0] },
        },
      },
      { pressure: (1e5 * 700) / (500 * log(900 / 200)), mass: (1e5 * 1e-4) / (287 * 500), shear: 2e-5 * 0.1 },
    ));

  it('keeps it round an axis too, where a hot shaft turns in it', () => {
    const [inner, outer] = [0.002, 0.01];
    const temperatureAt = (r: number) => 900 - (600 * log(r / inner)) / log(outer / inner);
    const inverse =
      integrate((r) => (2 * r) / temperatureAt(r), inner, outer, 1e-20) / (outer ** 2 - inner ** 2);
    return expectExact(
      {
        physics: { ...GAS, axisymmetric: true },
        domain: { shape: 'box', origin: [0, inner], size: [0.01, outer - inner] },
        boundaries: {
          ...PERIODIC,
          bottom: { type: 'wall', temperature: 900, velocity: [0, 0, 10 * inner] },
          top: { type: 'wall', temperature: 300 },
        },
        quantities: { pressure: { mean: 'thermodynamicPressure' }, torque: { torque: 'top', about: [0, 0] } },
      },
      {
        pressure: 1e5 / (500 * inverse),
        torque: (4 * PI * 2e-5 * 0.01 * 10 * (inner * outer) ** 2) / (outer ** 2 - inner ** 2),
      },
    );
  });

  it('swells as it warms in a duct', async () => {
    const values = valuesOf(
      await expectExact(
        {
          physics: GAS,
          domain: { shape: 'box', size: [0.05, 0.005] },
          boundaries: {
            left: { type: 'inlet', profile: 'developed', meanVelocity: 0.05, temperature: 300 },
            right: { type: 'outlet' },
            default: { type: 'wall', temperature: '300 + 300*min(x/0.01, 1)' },
          },
          quantities: { mass: { integral: 'density*u', over: 'right' }, volume: { flowRate: 'right' } },
        },
        { mass: (1e5 / (287 * 300)) * 0.05 * 0.005 },
        1e-4,
      ),
    );
    expect(values.volume / (0.05 * 0.005)).toBeCloseTo(2, 2);
  });
});

const PINS: Case = {
  physics: { model: 'incompressible', viscosity: 0.05, heat: { conductivity: 0.02, specificHeat: 1 } },
  domain: {
    shape: 'box',
    size: [3, 1],
    regions: [{ name: 'pin', circle: { centre: [1, 0.45], radius: 0.2 } }],
  },
  regions: { pin: { type: 'solid', conductivity: 200, source: 1 } },
  boundaries: {
    left: { type: 'inlet', profile: 'developed', meanVelocity: 1, temperature: 0 },
    right: { type: 'outlet' },
    default: { type: 'wall' },
  },
  quantities: { heat: { heatFlow: 'pin' }, bulk: { bulk: 'T', over: 'right' } },
};

it('takes no more cycles on a finer mesh, at a ratio of conductivities of 10,000', async () => {
  const cycles = [];
  for (const refine of [1, 3]) {
    const run = await solveCase({
      ...PINS,
      solve: { refine, estimate: false, tolerance: 1e-8, options: { degree: 2 } },
    });
    expect(valuesOf(run).heat).toBeCloseTo(PI * 0.04, 4);
    cycles.push(run.result.work.cycles);
  }
  expect(cycles[1]).toBeLessThanOrEqual(1.3 * cycles[0]);
});

it('knows that the heat flux is infinite where a given temperature ends along a nearly straight wall of a mesh file', async () => {
  const { solution } = await solveCase(
    {
      physics: { ...WATER, heat: { ...WATER.heat, source: 1e3 } },
      domain: { ...MESH, scale: 0.01 },
      boundaries: { floor: { type: 'wall', temperature: 300 }, default: { type: 'wall' } },
      solve: atDegree(2),
    },
    meshFile('quadrilateral', { cells: 3, map: ([x, y]) => [x - 3 * y, y] }),
  );
  expect(solution?.singularities).toMatchObject([{ at: [0, 0], unbounded: ['nusselt'] }]);
});
