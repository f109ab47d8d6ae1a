import { type Case, type GridSystem, type Plan, runPlan } from '@vcycle/core';
import { expect, it } from 'vitest';
import { plan, plot3d, solve, valueOf } from './solve';

/** A plate with a hole of half the diameter, in a water pipe. */
const orifice = (yPlus: number): Case => ({
  physics: {
    model: 'incompressible',
    density: 998,
    viscosity: 1e-3,
    axisymmetric: true,
    turbulence: 'k-epsilon',
  },
  domain: {
    shape: 'outline',
    edges: [
      { from: [-0.05, 0], name: 'axis' },
      { from: [0.4, 0], name: 'out' },
      ...[
        [0.4, 0.025],
        [0.001, 0.025],
        [0.001, 0.0125],
        [0, 0.0125],
        [0, 0.025],
      ].map((from) => ({ from, name: 'wall' })),
      { from: [-0.05, 0.025], name: 'in' },
    ],
  },
  boundaries: {
    in: { type: 'inlet', profile: 'developed', meanVelocity: 2 },
    out: { type: 'outlet' },
    axis: { type: 'slip' },
    wall: { type: 'wall' },
  },
  quantities: { loss: { mean: 'p', over: 'in' } },
  solve: { cells: [90, 20], tolerance: 1e-5, options: { yPlus } },
});

const channel: Case = {
  physics: { model: 'incompressible', viscosity: 1e-4, bodyForce: [1, 0], turbulence: 'k-epsilon' },
  domain: { shape: 'box', size: [1, 2] },
  boundaries: { left: { type: 'periodic', with: 'right' }, default: { type: 'wall' } },
  quantities: { bulk: { mean: 'u' } },
  solve: { cells: [3, 24] },
};

function withTrial(given: Plan, open: () => GridSystem): Plan {
  const { discretisation } = given;
  return {
    ...given,
    discretisation: { ...discretisation, halveWallCells: () => ({ ...discretisation, open }) },
  };
}

it('warns of what the wall cells do to an orifice’s loss, and keeps that in a checkpoint', async () => {
  const run = await solve(orifice(50));
  const { warning, wallCellChange } = run.result.turbulence ?? {};
  expect(warning).toMatch(/halving it changes loss by \+\d+ \(\d+ %\)/);
  const ratio =
    (wallCellChange?.loss ?? NaN) / (valueOf(await solve(orifice(25)), 'loss') - valueOf(run, 'loss'));
  expect(ratio).toBeGreaterThan(0.6);
  expect(ratio).toBeLessThan(1.7);

  const unrepeated = withTrial(run.plan, () => expect.unreachable());
  const resumed = await runPlan(unrepeated, { threads: 1, resume: [{ bytes: run.checkpoint() }] });
  expect(resumed.result.turbulence).toEqual(run.result.turbulence);
});

it.each<[string, Partial<Case>]>([
  ['graded', {}],
  ['uniform', { solve: { cells: [3, 24], grading: 'uniform' } }],
  ['transient', { time: { end: 0.2, step: 0.02 }, initial: { u: 25 } }],
  ['given', { domain: { shape: 'mesh', file: 'grid.p2dfmt' }, solve: { refine: 1 } }],
])('finds that they hardly matter in a channel on a %s grid', async (_, changes) => {
  const run = await solve({ ...channel, ...changes }, { grid: plot3d(4, 25, (xi, eta) => [xi, 2 * eta]) });
  const fraction = Math.abs(run.result.turbulence?.wallCellChange?.bulk ?? NaN) / valueOf(run, 'bulk');
  expect(fraction).toBeGreaterThan(0);
  expect(fraction).toBeLessThan(0.02);
});

it('says so if the solve with thinner wall cells fails', async () => {
  const given = await plan(channel);
  const { solution } = await runPlan(given, { threads: 1 });
  const failing = withTrial(given, () => ({
    restResidual: 1,
    *solve() {
      yield { iteration: 0, residual: 1 };
      return { reason: 'stalled', residuals: [1] };
    },
    solution: () => solution ?? expect.unreachable(),
    work: () => ({ cycles: 0, workUnits: 0 }),
  }));
  const { status, turbulence } = (await runPlan(failing, { threads: 1 })).result;
  expect([status, turbulence?.wallCellChange]).toEqual(['converged', { bulk: null }]);
  expect(turbulence?.warning).toMatch(/is unknown.*did not converge/);
});
