import type { Case, Result } from '@vcycle/core';
import { methodConformance } from '@vcycle/core/testing';
import { describe, expect, it } from 'vitest';
import { conformal } from '../src/conformal/method';
import { CHOU_ERRORS, CHOU_OPTIONS, solveCase, stokesErrors } from './solve';
import { bearingCase, CHOU_CASES, wannierFlow } from './wannier';

function expectCovers(result: Result, truths: Record<string, number>, slack = 0): void {
  expect(result.status).toBe('converged');
  for (const [name, truth] of Object.entries(truths)) {
    const { value, error } = { ...result.extras, ...result.quantities }[name];
    expect(Math.abs((value ?? NaN) - truth), name).toBeLessThanOrEqual(
      (error ?? NaN) + slack * Math.abs(truth),
    );
  }
}

describe('conformal on Stokes flow', () => {
  const cylinders = { radius: 2.5, offset: -0.9, spins: [1, -0.3] };
  const points = [
    [1.2, 0.3],
    [-2, 1],
    [0.1, -1.4],
    [-3, -0.5],
    [-1.1, 0.2],
    [0.4, 1.8],
  ];
  const manufactured = { case: bearingCase(cylinders, 0), exact: wannierFlow(cylinders), points };
  describe.each([4, 5])('with %i points', (stencil) => {
    const settings = { manufactured, options: { stencil }, cells: [24, 12] };
    // The corrector's set-up takes more cycles on a finer grid, by design. Those of the iteration are tested below.
    for (const { name, run } of methodConformance(conformal, settings))
      if (!name.includes('cycles')) it(name, run);
  });

  it.each([0, 1, 2, 3])("is as close to Wannier's solution as Chou's Table II, row %i", async (row) => {
    const [four, five] = [
      await stokesErrors(CHOU_CASES[row], { stencil: 4 }),
      await stokesErrors(CHOU_CASES[row]),
    ];
    CHOU_ERRORS[row].forEach((published, k) => {
      expect(four[k]).toBeLessThan(published);
      expect(five[k]).toBeLessThan(published / 10);
    });
  });

  it("has about the errors of Chou's Table II with his scheme on his grid", async () => {
    const errors = await stokesErrors(CHOU_CASES[0], CHOU_OPTIONS);
    for (const field of [0, 1]) expect(Math.abs(errors[field] / CHOU_ERRORS[0][field] - 1)).toBeLessThan(0.2);
  });

  it.each([0.3, -0.95])(
    "gives Sommerfeld's load, torque and angles in a thin gap at eccentricity %f",
    async (ratio) => {
      const [gap, e] = [1e-3, Math.abs(ratio)];
      const written = bearingCase({ radius: 1 + gap, offset: ratio * gap, spins: [1, 0] }, 0);
      const { result } = await solveCase({
        ...written,
        quantities: { lift: { force: 'inner', direction: [0, 1] } },
        solve: { accuracy: 1e-4 },
      });
      const shape = (2 + e * e) * Math.sqrt(1 - e * e);
      const load = (12 * Math.PI * e) / (gap * gap * shape);
      const innerTorque = (-4 * Math.PI * (1 + 2 * e * e)) / (gap * shape);
      // Lubrication theory leaves out terms of the order of the gap.
      expectCovers(result, { lift: -Math.sign(ratio) * load, load, innerTorque, attitudeAngle: 90 }, 3 * gap);
      // The pressure peaks where the film converges.
      const cosine = (-3 * e) / (2 + e * e);
      const peakPressure =
        (6 * e * Math.sqrt(1 - cosine ** 2) * (2 + e * cosine)) /
        (gap * gap * (2 + e * e) * (1 + e * cosine) ** 2);
      const peakPressureAngle = (Math.acos(cosine) * 180) / Math.PI;
      expectCovers(
        result,
        {
          peakPressure,
          peakPressureAngle,
          leastPressure: -peakPressure,
          leastPressureAngle: -peakPressureAngle,
        },
        3 * gap,
      );
      // The flow reverses where the film is 3/2 as thick as at the pressure's peak.
      const reversal = (Math.acos(((3 * (1 - e * e)) / (2 + e * e) - 1) / e) * 180) / Math.PI;
      if (Number.isNaN(reversal)) expect(result.extras?.separationAngle.value).toBeNull();
      else expectCovers(result, { separationAngle: -reversal, reattachmentAngle: reversal }, 3 * gap);
    },
  );
});

describe('conformal with inertia', () => {
  it('gives Couette flow between concentric cylinders, in any units and under gravity', async () => {
    const [inner, outer, spin, density, viscosity, weight] = [0.02, 0.05, -30, 900, 0.4, -8000];
    // The speed is a r + b/r.
    const b = (spin * inner ** 2 * outer ** 2) / (outer ** 2 - inner ** 2);
    const a = -b / outer ** 2;
    const pressure = (r: number) => density * ((a * r) ** 2 / 2 + 2 * a * b * Math.log(r) - (b / r) ** 2 / 2);
    const { result } = await solveCase({
      physics: { model: 'incompressible', density, viscosity, bodyForce: [0, weight] },
      domain: { shape: 'annulus', innerRadius: inner, outerRadius: outer },
      boundaries: { inner: { type: 'wall', rotation: spin }, outer: { type: 'wall' } },
      quantities: {
        v: { probe: 'v', at: [0.03, 0] },
        fastest: { max: 'u' },
        vorticity: { mean: 'vorticity' },
        near: { probe: 'p', at: [0.025, 0] },
        far: { probe: 'p', at: [0, outer] },
        rise: { formula: 'far - near' },
        buoyancy: { force: 'inner', direction: [0, 1] },
      },
    });
    const torque = 4 * Math.PI * viscosity * b;
    expectCovers(result, {
      v: 0.03 * a + b / 0.03,
      fastest: -spin * inner,
      vorticity: 2 * a,
      rise: pressure(outer) - pressure(0.025) + weight * outer,
      buoyancy: -weight * Math.PI * inner ** 2,
      innerTorque: -torque,
      outerTorque: torque,
    });
    expect(result.extras).not.toHaveProperty('attitudeAngle');
  });

  // The references are from Taylor-Hood elements on refined meshes.
  const quantities: Case['quantities'] = {
    fx: { force: 'inner', direction: [1, 0] },
    outerFx: { force: 'outer', direction: [1, 0] },
  };
  it('agrees with finite elements at Re 40, and balances the forces on the two cylinders', async () => {
    const { result } = await solveCase({ ...bearingCase(CHOU_CASES[3], 40), quantities });
    expectCovers(result, { fx: -47.7696, outerFx: 47.7696, innerTorque: -19.743 }, 1e-4);
    const angles = [
      'clockwiseEddyAngle',
      'counterClockwiseEddyAngle',
      'firstClosureAngle',
      'lastClosureAngle',
    ];
    expect(new Set(angles.map((name) => result.extras?.[name].value?.toFixed(0) ?? 'none')).size).toBe(4);
  });

  it('takes as few outer steps and cycles on a fine grid, and fewer steps than Algorithm B alone', async () => {
    const workOn = async (cells: number[], options = {}) => {
      const { result } = await solveCase({ ...bearingCase(CHOU_CASES[0], 40), solve: { cells, options } });
      expect(result.status).toBe('converged');
      const { outerIterations, correctorCycles } = result.work.details ?? {};
      return { steps: outerIterations, cycles: result.work.cycles - correctorCycles };
    };
    const [coarse, fine] = [await workOn([41, 12]), await workOn([160, 48])];
    expect(fine.steps).toBeLessThanOrEqual(1.25 * coarse.steps + 2);
    expect(fine.cycles).toBeLessThanOrEqual(1.25 * coarse.cycles + 2);
    const plain = { accelerate: false };
    expect((await workOn([80, 24], plain)).steps).toBeLessThan(
      (await workOn([80, 24], { ...plain, levels: 1 })).steps,
    );
  });

  it('counts its Poisson and FAS cycles, but neither a direct solve nor an outer step', async () => {
    const workOn = async (cells: number[]) =>
      (await solveCase({ ...bearingCase(CHOU_CASES[0], 10), solve: { cells } })).result.work;
    const [{ cycles, details = {} }, direct] = [await workOn([40, 12]), await workOn([16, 8])];
    expect(details.fasCycles).toBe(details.outerIterations);
    expect(cycles).toBe(details.poissonCycles + details.fasCycles);
    expect(direct.cycles).toBe(0);
    expect(direct.details?.directSolves).toBeGreaterThan(direct.details?.outerIterations ?? NaN);
  });

  it("has the paper's iteration as an option: from Stokes flow, in fewer steps that cost more, to the same answer", async () => {
    const solved = (options: Record<string, unknown>) =>
      solveCase({ ...bearingCase(CHOU_CASES[0], 30), quantities, solve: { cells: [40, 12], options } });
    const [paper, tuned] = [await solved({ iteration: 'paper' }), await solved({ accelerate: false })];
    const [own, other] = [paper, tuned].map(({ result }) => result.work.details ?? {});
    expect(paper.result.quantities.fx.value).toBeCloseTo(tuned.result.quantities.fx.value ?? NaN, 5);
    expect(own.outerIterations).toBeLessThan(other.outerIterations);
    // Each of the 81 columns has two Poisson solves of several cycles.
    expect(own.correctorCycles).toBeGreaterThan(81 * 2 * 3);
    const [start, guessed] = [paper, tuned].map(
      ({ history }) => history.find(({ grid }) => grid === '40×12')?.residual ?? NaN,
    );
    expect(start).toBeGreaterThan(2 * guessed);
  });

  it('does not spoil a good first guess with its first coarse correction', async () => {
    const solve = { cells: [96, 48], tolerance: 1e-5 };
    const { history } = await solveCase({ ...bearingCase(CHOU_CASES[1], 40), solve });
    const [guess, first] = history.filter(({ grid }) => grid === '96×48');
    expect(first.residual).toBeLessThan(2 * guess.residual);
  });

  it('does not call a flow that it cannot resolve a success', async () => {
    const { result } = await solveCase({ ...bearingCase(CHOU_CASES[0], 1e6), solve: { cells: [16, 8] } });
    expect(['diverged', 'stalled']).toContain(result.status);
  });
});

describe('conformal refuses', () => {
  const inner = { type: 'wall', rotation: 1 } as const;
  it.each<[Partial<Case>, RegExp]>([
    [{ boundaries: { inner, outer: { type: 'slip' } } }, /boundaries.outer.type.*slip/],
    [{ boundaries: { inner, outer: { type: 'wall', velocity: [1, 0] } } }, /outer.velocity.*wall velocity/],
    [{ physics: { model: 'incompressible', viscosity: 1, bodyForce: ['y', 0] } }, /bodyForce.*varies/],
    [{ quantities: { at: { separation: 'outer' } } }, /at.separation.*point of separation/],
    [{ solve: { method: 'conformal', cells: [6, 6] } }, /solve.cells[^]*\[80, 24\]/],
    [{ solve: { method: 'conformal', options: { grid: 'paper' } } }, /options.grid[^]*Add iteration: paper/],
    [{ domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2, offset: 1 } }, /domain.offset/],
  ])('%j', async (change, message) => {
    await expect(
      solveCase({ ...bearingCase(CHOU_CASES[0], 1), solve: { method: 'conformal' }, ...change }),
    ).rejects.toThrow(message);
  });
});
