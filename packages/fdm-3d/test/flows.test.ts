import { readFileSync } from 'node:fs';
import { type Case, planSolve, readCase, runPlan } from '@vcycle/core';
import plugin from '@vcycle/fdm-3d';
import { describe, expect, it } from 'vitest';
import { cubeCase, ductCase, solveCase, SQUARE_DUCT, STORED } from './cases';

const FACES = ['left', 'right', 'bottom', 'top', 'back', 'front'];
const unit = (axis: number, length = 1) => [0, 0, 0].with(axis, length);

async function valuesOf(input: Case) {
  const { result } = await solveCase(input);
  expect(result.status).toBe('converged');
  return Object.fromEntries(
    Object.entries(result.quantities).map(([name, { value }]) => [name, value ?? NaN]),
  );
}

describe('data narrower than the usual cells', () => {
  it('give the pressure of a thin layer of force, in few cycles', async () => {
    const drop = async (force: string) => {
      const { result } = await solveCase({
        ...ductCase(1, 2),
        physics: { model: 'incompressible', viscosity: 1, bodyForce: [0, 0, force] },
        boundaries: { ...ductCase(1, 2).boundaries, default: { type: 'slip' } },
        quantities: { p: { mean: 'p', over: 'back' } },
        solve: { cells: [6, 6, 32] },
      });
      expect(result.work.convergenceFactor).toBeLessThan(0.3);
      return result.quantities.p.value;
    };
    expect(await drop('if(abs(z - 1.013) < 0.002, 2500, 0)')).toBeCloseTo(-10, 5);
  });

  it('put in doubt a stored solution whose grid missed them', async () => {
    const input: Case = {
      physics: {
        model: 'incompressible',
        viscosity: 1,
        bodyForce: [0, 0, 'if(abs(z - 1.013) < 0.002, 2500, 0)'],
      },
      domain: { shape: 'box', size: [1, 1, 2] },
      boundaries: {
        back: { type: 'inlet', velocity: [0, 0, 1] },
        front: { type: 'outlet' },
        default: { type: 'slip' },
      },
      quantities: { p: { mean: 'p', over: 'back' } },
      solve: { cells: [4, 4, 8] },
    };
    const bytes = readFileSync(new URL('fixtures/missed-layer.checkpoint.bin', import.meta.url));
    const { result } = await runPlan(await planSolve(readCase(input), plugin.methods), {
      resume: [{ bytes }],
    });
    expect(result.quantities.p.note).toMatch(/feature 0.004 wide/);
  });

  it('give the flow of a thin jet', async () => {
    const jet = 'if((x - 0.43)^2 + (y - 0.47)^2 < 0.005^2, 1, 0)';
    const { result } = await solveCase({
      ...ductCase(100, 2),
      boundaries: { ...ductCase(100, 2).boundaries, back: { type: 'inlet', velocity: [0, 0, jet] } },
      quantities: { flow: { flowRate: 'front' } },
      solve: { cells: [20, 20, 16] },
    });
    expect(result.work.convergenceFactor).toBeLessThan(0.4);
    expect((result.quantities.flow.value ?? NaN) / (Math.PI * 0.005 ** 2)).toBeCloseTo(1, 4);
  });

  it('leave no bar where the grids cannot follow them', async () => {
    const { result } = await solveCase({
      ...ductCase(1, 2),
      physics: {
        model: 'incompressible',
        viscosity: 1,
        bodyForce: [0, 0, 'if(abs(z + y - 1) < 1e-4, 1e4, 0)'],
      },
      quantities: { p: { probe: 'p', at: [0.5, 0.5, 0.3] } },
      solve: { accuracy: 0.5, maxUnknowns: 60000 },
    });
    expect(result.grids.length).toBeGreaterThan(3);
    expect(result.status).toBe('accuracy-not-reached');
    expect(result.quantities.p.note).toMatch(/physics.bodyForce has a feature 2e-4 wide/);
  });
});

describe('a duct', () => {
  it('has the developed flow of the series, within its bars, in SI units and off the origin', async () => {
    const [side, length, speed, viscosity] = [0.002, 0.003, 0.01, 1e-3];
    const { result } = await solveCase({
      physics: { model: 'incompressible', density: 1000, viscosity },
      domain: { shape: 'box', size: [side, length, side], origin: [5, -1, 0] },
      boundaries: {
        top: { type: 'inlet', profile: 'developed', meanVelocity: speed },
        bottom: { type: 'outlet', pressure: 7 },
        default: { type: 'wall' },
      },
      quantities: {
        peak: { min: 'v' },
        inletPressure: { mean: 'p', over: 'top' },
        drop: { formula: 'inletPressure - 7' },
        drag: { force: 'left', direction: [0, -1, 0] },
        flow: { flowRate: 'bottom' },
      },
      solve: { accuracy: 0.03 },
    });
    const drop = (SQUARE_DUCT.gradient * viscosity * speed * length) / side ** 2;
    const exact = {
      peak: -SQUARE_DUCT.peak * speed,
      drop,
      drag: (drop * side ** 2) / 4,
      flow: speed * side ** 2,
    };
    expect(result.status).toBe('converged');
    for (const [name, truth] of Object.entries(exact)) {
      const { value, error } = result.quantities[name];
      expect(Math.abs((value ?? NaN) - truth), name).toBeLessThanOrEqual(error ?? NaN);
    }
    expect(result.notes.join()).toMatch(/parabolic condition/);
  });

  it('gives one answer whichever way it points', async () => {
    const found = [];
    for (const [inlet, name] of FACES.entries()) {
      const [along, sign] = [inlet >> 1, inlet % 2 ? -1 : 1];
      const [belt, third] = [(along + 1) % 3, (along + 2) % 3];
      const at = [0.3, 0.3, 0.3].with(along, sign > 0 ? 0.4 : 1.6).with(belt, 0.6);
      found.push(
        await valuesOf({
          physics: { model: 'incompressible', viscosity: 0.05 },
          domain: { shape: 'box', size: [1, 1, 1].with(along, 2) },
          boundaries: {
            [name]: { type: 'inlet', velocity: unit(along, sign) },
            [FACES[inlet ^ 1]]: { type: 'outlet' },
            [FACES[2 * belt + 1]]: { type: 'wall', velocity: unit(third, 0.5) },
            default: { type: 'wall' },
          },
          quantities: {
            along: { probe: (['u', 'v', 'w'] as const)[along], at, scale: sign },
            across: { probe: (['u', 'v', 'w'] as const)[third], at },
            pressure: { probe: 'p', at },
            drag: { force: FACES[2 * belt], direction: unit(along, sign) },
            push: { force: name, direction: unit(along, sign) },
          },
          solve: { cells: [6, 6, 6].with(along, 9), tolerance: 1e-10 },
        }),
      );
    }
    for (const values of found)
      for (const [name, value] of Object.entries(values)) expect(value, name).toBeCloseTo(found[0][name], 7);
  });

  it('feels a near outlet with the developed profile, and hardly with the parabolic condition', async () => {
    const centre = async (outflow: string, length: number) => {
      const quantities = { w: { probe: 'w' as const, at: [0.5, 0.5, 0.9] } };
      const solve = {
        cells: [10, 10, 10 * length],
        grading: 'uniform' as const,
        tolerance: 1e-5,
        options: { outflow },
      };
      return (await valuesOf({ ...ductCase(200, length), quantities, solve })).w;
    };
    const far = await centre('parabolic', 2);
    expect(Math.abs((await centre('parabolic', 1)) / far - 1)).toBeLessThan(0.01);
    expect(Math.abs((await centre('developed', 1)) / far - 1)).toBeGreaterThan(0.05);
  });

  it('converges with every relaxation and cycling, to one answer', async () => {
    const found = [];
    for (const options of [{}, { relaxation: 'point' }, { relaxation: 'plane' }, { cycling: 'adaptive' }]) {
      const quantities = { w: { probe: 'w' as const, at: [0.5, 0.5, 1] } };
      const { result } = await solveCase({
        ...ductCase(20, 4),
        quantities,
        solve: { cells: [10, 10, 10], options },
      });
      expect(result.status).toBe('converged');
      expect(result.work.cycles).toBeLessThan(22);
      if (options.relaxation)
        expect(result.work.details?.planeLevels !== 0).toBe(options.relaxation === 'plane');
      found.push(result.quantities.w.value ?? NaN);
    }
    for (const value of found) expect(value).toBeCloseTo(found[0], 6);
  });

  it('converges on every grid at Re 2000, the first one too', async () => {
    const { result } = await solveCase({
      ...ductCase(2000, 2),
      solve: { cells: [14, 14, 14], tolerance: 1e-6 },
    });
    expect(result.grids.map(({ grid }) => grid)).toEqual(['10×10×10', '14×14×14']);
    expect(result.work.cycles).toBeLessThan(20);
  });

  it('takes a developed inlet on part of a face, and finds where the stress is infinite', async () => {
    const { result } = await solveCase({
      physics: { model: 'incompressible', viscosity: 0.1 },
      domain: {
        shape: 'box',
        size: [3, 1, 1],
        parts: { jet: 'x < 1e-9 and y > 0.37', belt: 'y < 1e-9 and x > 1 and x < 2' },
      },
      boundaries: {
        jet: { type: 'inlet', profile: 'developed', meanVelocity: 2 },
        belt: { type: 'wall', velocity: [1, 0, 0] },
        right: { type: 'outlet' },
        default: { type: 'wall' },
      },
      quantities: {
        jet: { flowRate: 'jet' },
        step: { flowRate: 'left' },
        out: { flowRate: 'right' },
        peak: { probe: 'u', at: [0, 0.685, 0.5] },
        pull: { force: 'belt', direction: [1, 0, 0] },
      },
      solve: { cells: [15, 10, 10] },
    });
    const { jet, step, out, peak, pull } = result.quantities;
    expect(jet.value).toBeCloseTo(-1.26, 3);
    expect(step.value).toBeCloseTo(0, 12);
    expect(out.value).toBeCloseTo(-(jet.value ?? NaN), 9);
    expect(Math.abs((peak.value ?? NaN) / (2 * 2.05) - 1)).toBeLessThan(0.04);
    expect(pull.note).toMatch(/stress is infinite at the edge from .* belt/);
  });
});

describe('an outlet on part of a face', () => {
  it('lets out what comes in, at the pressure that the case gives', async () => {
    const { result } = await solveCase({
      physics: { model: 'incompressible', viscosity: 0.1 },
      domain: {
        shape: 'box',
        size: [2, 1, 1],
        parts: { vent: 'y > 1 - 1e-9 and x > 1.2 and z < 0.5' },
      },
      boundaries: {
        left: { type: 'inlet', velocity: [0.3, 0, 0] },
        vent: { type: 'outlet', pressure: 4 },
        default: { type: 'wall' },
      },
      quantities: {
        out: { flowRate: 'vent' },
        lid: { flowRate: 'top' },
        pressure: { mean: 'p', over: 'vent' },
      },
      solve: { cells: [12, 8, 8] },
    });
    expect(result.status).toBe('converged');
    expect(Object.values(result.quantities).map(({ value }) => value)).toEqual(
      [0.3, 0, 4].map((value) => expect.closeTo(value, 9) as number),
    );
    expect(result.outletCondition).toBe('the fully developed profile');
  });
});

describe('a closed box', () => {
  it('cut in half by a slip face holds half the flow', async () => {
    const quantities = {
      u: { probe: 'u' as const, at: [0.4, 0.3, 0.2] },
      p: { probe: 'p' as const, at: [0.4, 0.3, 0.2] },
    };
    const cube = { ...cubeCase(100), quantities };
    const whole = await valuesOf({ ...cube, solve: { cells: [10, 10, 16], grading: 'uniform' } });
    const half = await valuesOf({
      ...cube,
      domain: { shape: 'box', size: [1, 1, 0.5] },
      boundaries: { ...cube.boundaries, front: { type: 'slip' } },
      solve: { cells: [10, 10, 8], grading: 'uniform' },
    });
    for (const name of ['u', 'p']) expect(half[name] / whole[name]).toBeCloseTo(1, 3);
  });

  it('under gravity rests, and its floor carries the weight', async () => {
    const { floor, lid, speed } = await valuesOf({
      physics: { model: 'incompressible', density: 1000, viscosity: 1e-3, bodyForce: [0, -9810, 0] },
      domain: { shape: 'box', size: [1, 2, 3] },
      boundaries: { default: { type: 'wall' } },
      quantities: {
        floor: { force: 'bottom', direction: [0, -1, 0] },
        lid: { force: 'top', direction: [0, -1, 0] },
        speed: { max: 'v' },
      },
      solve: { cells: [6, 8, 6] },
    });
    expect((floor + lid) / (6 * 9810)).toBeCloseTo(1, 7);
    expect(speed).toBeLessThan(1e-6);
  });

  it('converges from rest at Re 1000', async () => {
    const { result } = await solveCase({
      ...cubeCase(1000),
      solve: { cells: [16, 16, 16], tolerance: 1e-6 },
    });
    expect(result.status).toBe('converged');
    expect(result.work.cycles).toBeLessThan(32);
  });

  it("starts from a neighbour's solution, in other units, and comes to the same answer sooner", async () => {
    const planned = (reynolds: number, speed: number) => {
      const input: Case = {
        ...cubeCase(reynolds / speed),
        boundaries: { top: { type: 'wall', velocity: [speed, 0, 0] }, default: { type: 'wall' } },
        quantities: { u: { min: 'u' } },
        solve: { cells: [8, 8, 8] },
      };
      return planSolve(readCase(input), plugin.methods);
    };
    const neighbour = (await runPlan(await planned(400, 1))).asNeighbour();
    const plan = await planned(420, 50);
    const [warm, cold] = [(await runPlan(plan, { neighbour })).result, (await runPlan(plan)).result];
    expect(warm.work.workUnits).toBeLessThan(cold.work.workUnits);
    expect(warm.quantities.u.value).toBeCloseTo(cold.quantities.u.value ?? NaN, 4);
  });

  it('opens a checkpoint of format 1', async () => {
    const plan = await planSolve(readCase(STORED), plugin.methods);
    const bytes = readFileSync(new URL('fixtures/format-1.checkpoint.bin', import.meta.url));
    const [opened, fresh] = [await runPlan(plan, { resume: [{ bytes }] }), await runPlan(plan)];
    for (const name of ['u', 'v', 'w', 'p'] as const) {
      const [stored, solved] = [opened, fresh].map(
        ({ solution }) => solution?.field(name).at([0.4, 0.3, 0.6]) ?? NaN,
      );
      expect(stored / solved, name).toBeCloseTo(1, 5);
    }
  });

  it('resumes from the middle of a solve', async () => {
    const input = {
      ...cubeCase(50),
      quantities: { u: { min: 'u' as const } },
      solve: { cells: [12, 10, 8] },
    };
    const plan = await planSolve(readCase(input), plugin.methods);
    const stop = new AbortController();
    const onProgress = (progress: { grid: string; iteration?: number }) => {
      if (progress.grid === '12×10×8' && progress.iteration === 5) stop.abort();
    };
    const first = await runPlan(plan, { signal: stop.signal, onProgress });
    const [resumed, whole] = [
      await runPlan(plan, { resume: [{ bytes: first.checkpoint() }] }),
      await runPlan(plan),
    ];
    expect(first.result.status).toBe('interrupted');
    expect(resumed.result.work.cycles).toBeLessThan(whole.result.work.cycles);
    expect(resumed.result.quantities.u.value).toBeCloseTo(whole.result.quantities.u.value ?? NaN, 6);
  });
});

describe('dgs refuses', () => {
  const duct = ductCase(10, 2);
  const plan = async (changes: Partial<Case>) => planSolve(readCase({ ...duct, ...changes }), plugin.methods);
  const withBoundaries = (more: Case['boundaries']) => ({ boundaries: { ...duct.boundaries, ...more } });

  it.each<[Partial<Case>, RegExp]>([
    [withBoundaries({ top: { type: 'outlet' } }), /boundaries.front.*more than one outlet/],
    [withBoundaries({ left: { type: 'periodic', with: 'right' } }), /periodic boundaries/],
    [withBoundaries({ top: { type: 'wall', rotation: 1 } }), /needs an axis/],
    [{ time: { end: 1, step: 0.1 } }, /change in time/],
    [{ physics: { model: 'incompressible', viscosity: 1, turbulence: 'k-omega' } }, /k-omega/],
    [
      {
        domain: { shape: 'box', size: [1, 1, 2], parts: { plate: 'x < 1e-9 and z < 0.5' } },
        ...withBoundaries({ left: { type: 'slip' } }),
      },
      /slip only on a whole face, and left shares one with plate/,
    ],
    [{ solve: { cells: [8, 2, 8] } }, /\[8, 3, 8\]/],
    [{ solve: { refine: 1 } }, /count of refinements/],
  ])('%j', async (changes, message) => {
    await expect(plan(changes)).rejects.toThrow(message);
  });

  it('a grid that will not fit, and names about the largest that will', async () => {
    const refusal = await plan({ solve: { cells: [5000, 5000, 10_000] } }).then(String, String);
    const cells = JSON.parse(/About (\[.*\]) would fit/.exec(refusal)?.[1] ?? '') as number[];
    await plan({ solve: { cells } });
    await expect(plan({ solve: { cells: cells.map((count) => Math.ceil(1.02 * count)) } })).rejects.toThrow(
      /memory/,
    );
  });
});
