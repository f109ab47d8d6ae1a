import { readFileSync } from 'node:fs';
import { type Case, C_MU, type Run } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { developedChannel } from '../src/discretisation/boundary/channel';
import { filtered } from '../src/discretisation/equations/unknowns';
import { BETA, KAPPA } from '../src/discretisation/equations/wilcox';
import { fluid, run, valuesOf } from './solve';

const turbulent = (viscosity: number, more: object = {}) =>
  fluid(viscosity, { turbulence: 'k-omega', ...more });

/** Half a channel whose friction velocity is `speed`. */
const channel = (ReTau: number, solve: Case['solve'], { size = 1, speed = 1, density = 1 } = {}): Case => ({
  physics: turbulent((density * speed * size) / ReTau, {
    density,
    bodyForce: [(density * speed ** 2) / size, 0],
  }),
  domain: { shape: 'box', size: [size, size] },
  boundaries: { left: { type: 'periodic', with: 'right' }, bottom: { type: 'wall' }, top: { type: 'slip' } },
  quantities: {
    bulk: { mean: 'u', scale: 1 / speed },
    friction: { force: 'bottom', direction: [1, 0], scale: 1 / (density * speed ** 2 * size) },
    eddies: { max: 'eddyViscosity', scale: 1 / (density * speed * size) },
  },
  solve,
});
/** At Re_τ 587.19, from a separate solver for one dimension. */
const BULK = 18.093;

describe('the developed channel', () => {
  it('converges on a grid whose cells cannot be halved both ways', async () => {
    const [thin, wider] = await Promise.all(
      [2, 4].map((along) => run(channel(1e6, { cells: [along, 192] }))),
    );
    expect(thin.result.status).toBe('converged');
    expect(valuesOf(thin).bulk / valuesOf(wider).bulk).toBeCloseTo(1, 2);
  });

  it('converges within its bar', { tags: ['long'] }, async () => {
    const { result } = await run({
      ...channel(587.19, { accuracy: 1e-2, options: { adaptive: false } }),
      quantities: { bulk: { mean: 'u' } },
    });
    const { value, error } = result.quantities.bulk;
    expect(result.status).toBe('converged');
    expect(Math.abs((value ?? NaN) - BULK)).toBeLessThan(error ?? NaN);
    expect(result.turbulence?.yPlus?.max).toBeLessThan(1.5);
    expect(result.turbulence?.warning).toBeUndefined();
  });

  it('is the same in any units', async () => {
    const solve = { cells: [2, 64] };
    const plain = valuesOf(await run(channel(587.19, solve)));
    const scaled = valuesOf(await run(channel(587.19, solve, { size: 2e-3, speed: 40, density: 998 })));
    expect(plain.friction).toBeCloseTo(1, 3);
    for (const name of Object.keys(plain)) expect(scaled[name] / plain[name]).toBeCloseTo(1, 5);
  });

  it("has the log law's slope", async () => {
    const u = (await run(channel(1e5, { cells: [4, 128] }))).solution?.field('u');
    const [near, far] = [2e3, 6e3].map((yPlus) => u?.at([0.5, yPlus / 1e5]) ?? NaN);
    expect(Math.abs(Math.log(3) / (far - near) / KAPPA - 1)).toBeLessThan(0.03);
  });

  it('is laminar where the model sustains no turbulence', async () => {
    expect(valuesOf(await run(channel(8, { cells: [2, 64] }))).bulk).toBeCloseTo(8 / 3, 2);
  });

  it('warns of a first cell that is too high', async () => {
    const { result } = await run(channel(587.19, { cells: [2, 16], grading: 'uniform' }));
    expect(result.turbulence?.warning).toMatch(/y\+ is above 2.5 on 100 %/);
  });

  it('is what a developed inlet lets in, either way round', () => {
    const profileOf = (length: number, start: number | undefined) =>
      developedChannel({ length, meanVelocity: BULK, endsAt: () => [start, 0] }, 1 / 587.19);
    const [whole, half] = [profileOf(2, 0), profileOf(1, undefined)];
    expect(whole.speed(0.5 / 587.19)).toBeCloseTo(1, 2);
    expect(half.speed(0.5)).toBeCloseTo(whole.speed(0.25), 2);
    expect((half.turbulence?.(0.5).omega ?? NaN) / (whole.turbulence?.(0.25).omega ?? NaN)).toBeCloseTo(1, 2);
  });

  it('keeps the profile and the turbulence of a developed inlet', async () => {
    const at = (x: number) => ({ at: [x, 0.3] });
    const { first, last, firstK, lastK } = valuesOf(
      await run({
        physics: turbulent(1e-4),
        domain: { shape: 'box', size: [20, 1] },
        boundaries: {
          left: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
          right: { type: 'outlet' },
          bottom: { type: 'wall' },
          top: { type: 'slip' },
        },
        quantities: {
          first: { probe: 'u', ...at(0) },
          last: { probe: 'u', ...at(19) },
          firstK: { probe: 'k', ...at(0) },
          lastK: { probe: 'k', ...at(19) },
        },
        solve: { cells: [10, 64] },
      }),
    );
    expect(Math.abs(last / first - 1)).toBeLessThan(3e-3);
    expect(Math.abs(lastK / firstK - 1)).toBeLessThan(0.02);
  });
});

it('follows the exact decay of turbulence, at second order', async () => {
  const [k, length] = [1.5 * 0.01 ** 2, 0.005];
  const omega = Math.sqrt(k) / (C_MU ** 0.25 * length);
  const stretch = 1 + BETA * omega * 8;
  const errors = [];
  for (const along of [20, 40]) {
    const found = valuesOf(
      await run({
        physics: turbulent(1e-7),
        domain: { shape: 'box', size: [10, 1] },
        boundaries: {
          left: { type: 'inlet', velocity: [1, 0], turbulence: { intensity: 0.01, lengthScale: length } },
          right: { type: 'outlet' },
          default: { type: 'slip' },
        },
        quantities: { k: { probe: 'k', at: [8, 0.25] }, omega: { probe: 'omega', at: [8, 0.25] } },
        solve: { cells: [along, along / 5] },
      }),
    );
    errors.push(
      Math.hypot(found.k / (k * stretch ** (-C_MU / BETA)) - 1, (found.omega * stretch) / omega - 1),
    );
  }
  expect(errors[1]).toBeLessThan(Math.min(5e-3, errors[0] / 3));
});

const STEP: Case = {
  physics: turbulent(1e-4),
  domain: {
    shape: 'outline',
    edges: [
      { from: [0, 0], name: 'floor' },
      { from: [12, 0], name: 'outlet' },
      { from: [12, 3], name: 'walls' },
      { from: [-2, 3], name: 'inlet' },
      { from: [-2, 1], name: 'walls' },
      { from: [0, 1], name: 'walls' },
    ],
  },
  boundaries: {
    inlet: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
    outlet: { type: 'outlet' },
    default: { type: 'wall' },
  },
  quantities: { reattachment: { reattachment: 'floor' }, out: { flowRate: 'outlet' } },
};

it('solves a step from rest, conserves mass, and keeps k and ω positive', async () => {
  const solved = await run({ ...STEP, solve: { refine: 0 } });
  const { reattachment, out } = valuesOf(solved);
  expect(solved.result.status).toBe('converged');
  expect(out).toBeCloseTo(2, 3);
  expect(Math.abs(reattachment - 7.2)).toBeLessThan(1.2);
  expect(Math.min(...(solved.solution?.field('k').nodal() ?? []))).toBe(0);
  expect(Math.min(...(solved.solution?.field('omega').nodal() ?? []))).toBeGreaterThan(0);
  expect(solved.solution?.field('streamfunction').nodal().every(Number.isFinite)).toBe(true);
});

it('filters any change to a positive value, and leaves a small one nearly alone', () => {
  expect([-1e300, -2, -1].map((change) => filtered(1, change) > 0)).toEqual([true, true, true]);
  expect(filtered(2, -1e-4)).toBeCloseTo(2 - 1e-4, 7);
});

describe('the SIMPLE smoother', () => {
  const simple = { smoother: 'simple' };
  const warningsOf = ({ result }: Run) => result.notes.filter((note) => note.includes('SIMPLE')).join();

  it.each<[string, Case['solve'], number]>([
    ['subdivisions of one mesh', { refine: 1 }, 20],
    ['grids of given cells', { cells: [16, 64] }, 40],
    ["subdivisions, with the paper's plain cycle", { refine: 1, options: { iteration: 'paper' } }, 30],
  ])('solves by nonlinear multigrid alone, over %s', async (_, solve, mostCycles) => {
    const caseWith = (options: object) =>
      channel(587.19, { ...solve, tolerance: 1e-6, options: { ...options } });
    const [coupled, nonlinear] = [
      await run(caseWith({})),
      await run(caseWith({ ...simple, ...solve?.options })),
    ];
    const { status, work } = nonlinear.result;
    expect({ status, warnings: warningsOf(nonlinear) }).toEqual({ status: 'converged', warnings: '' });
    expect(work.details).toEqual({ newtonSteps: 0, directSolves: 0 });
    // SIMPLE with no coarser level takes hundreds of sweeps.
    expect(work.cycles).toBeLessThan(mostCycles);
    expect(valuesOf(nonlinear).bulk).toBeCloseTo(valuesOf(coupled).bulk, 2);
  });

  it('solves a step from rest on a mesh with no coarser one', async () => {
    const solved = await run({ ...STEP, solve: { refine: 0, tolerance: 1e-4, options: simple } });
    expect(warningsOf(solved)).toBe('');
    expect(solved.result.status).toBe('converged');
    // Those of the first guess at the mean flow. The coupled solver would take 25.
    expect(solved.result.work.details?.newtonSteps).toBeLessThanOrEqual(6);
    expect(Math.abs(valuesOf(solved).reattachment - 7.2)).toBeLessThan(1.2);
  });

  // Its next coarser level has two cells along the flow, and corrects far too much.
  const tooThin = (options: object) =>
    channel(587.19, { cells: [4, 128], options: { ...simple, ...options } });

  it('says so if the coupled solver takes over, also after a checkpoint', async () => {
    const solved = await run(tooThin({}));
    expect(solved.result.status).toBe('converged');
    expect(warningsOf(solved)).toMatch(/did not converge.*took over/);
    expect(warningsOf(await run(tooThin({}), { resume: [{ bytes: solved.checkpoint() }] }))).toMatch(
      /took over/,
    );
  });

  it("has no fallback in the paper's iteration", async () => {
    const { status, message } = (await run(tooThin({ iteration: 'paper' }))).result;
    expect(status).not.toBe('converged');
    expect(message).toMatch(/paper's iteration did not converge on the 4×128 grid/);
  });
});

it('refuses a flow that could enter only through an outlet', async () => {
  const boundaries = {
    left: { type: 'outlet', pressure: 1 },
    right: { type: 'outlet' },
    default: { type: 'wall' },
  } as const;
  await expect(run({ ...channel(100, { method: 'supg' }), boundaries })).rejects.toThrow(
    /enters through an outlet/,
  );
});

it('opens a checkpoint of format 1 whole, and refines it further', async () => {
  const resume = [{ bytes: readFileSync(new URL('fixtures/k-omega-1.checkpoint.bin', import.meta.url)) }];
  const { solution, result } = await run(channel(587.19, { accuracy: 1e-2, maxUnknowns: 1 }), { resume });
  expect(solution?.field('u').mean()).toBeCloseTo(result.quantities.bulk.value ?? NaN, 10);
  expect(solution?.field('k').at([0.4, 0.03])).toBeCloseTo(2.21627405174, 9);
  const further = await run(channel(587.19, { accuracy: 1e-2, maxUnknowns: 12_000 }), { resume });
  expect(further.result.grids).toHaveLength(2);
});
