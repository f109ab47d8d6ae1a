// Errors that a sequence of grids hides, against exact values.
import { describe, expect, it } from 'vitest';
import type { Case } from '../src/index';
import { solve } from './solve';

function expectCovered(
  { value, error }: { value: number | null; error: number | null },
  exact: number,
): void {
  expect(Math.abs((value ?? NaN) - exact)).toBeLessThanOrEqual(error ?? NaN);
}

describe('beside a jump', () => {
  it('an oblique shock leaves no bar on an extreme, and true ones on probes', async () => {
    const slope = Math.tan(Math.PI / 18);
    const corners = [
      [-0.5, 0],
      [0, 0],
      [1, slope],
      [1, 1.5],
      [-0.5, 1.5],
    ];
    const { quantities } = await solve({
      physics: { model: 'compressible', mach: 2 },
      domain: {
        shape: 'outline',
        edges: corners.map((from, k) => ({ from, name: k < 2 ? 'wedge' : 'far' })),
      },
      boundaries: { far: { type: 'farfield' }, wedge: { type: 'wall' } },
      quantities: {
        peak: { max: 'cp' },
        twice: { formula: '2*peak' },
        wall: { probe: 'mach', at: [0.8, 0.8 * slope] },
        behind: { probe: 'cp', at: [0.8, 0.8 * slope + 0.1] },
      },
      solve: { accuracy: 0.01, maxUnknowns: 5e4 },
    });
    expect([quantities.peak.error, quantities.twice.error]).toEqual([null, null]);
    expect(quantities.peak.note).toMatch(/overshoot beside a shock/);
    // The oblique-shock relations.
    expectCovered(quantities.wall, 1.640522);
    expectCovered(quantities.behind, 0.2523495);
    expect(quantities.behind.error).toBeLessThan(0.0025);
  });

  it('a smooth expansion gets no allowance for the waves of a shock', async () => {
    const { quantities } = await solve({
      physics: { model: 'compressible', mach: 2 },
      domain: { shape: 'mapped', x: 'xi', y: '0.75*eta - (1 - eta)*xi^3/10' },
      boundaries: { bottom: { type: 'wall' }, right: { type: 'outlet' }, default: { type: 'farfield' } },
      quantities: { cp: { probe: 'cp', at: [0.75, 0.15] } },
      solve: { accuracy: 0.02, maxUnknowns: 2e5 },
    });
    expect(quantities.cp.error).toBeLessThan(0.02 * 0.0564);
  });

  it('a thin mixing layer leaves none on its overshoot or within it', async () => {
    const inlet = (temperature: number) => ({ type: 'inlet' as const, velocity: [1, 0.6], temperature });
    const { quantities, status } = await solve({
      physics: { model: 'incompressible', viscosity: 1, heat: { conductivity: 1e-4, specificHeat: 1 } },
      domain: { shape: 'box', size: [1, 1] },
      boundaries: { left: inlet(1), bottom: inlet(0), top: inlet(1), right: { type: 'outlet' } },
      quantities: {
        hottest: { max: 'T' },
        within: { probe: 'T', at: [0.61, 0.367] },
        clear: { probe: 'T', at: [0.3, 0.8] },
      },
      solve: { method: 'curvilinear', accuracy: 0.01, maxUnknowns: 15000 },
    });
    expect(status).toBe('accuracy-not-reached');
    expect(quantities.hottest.note).toMatch(/overshoot/);
    expect(quantities.within.note).toMatch(/thinner than the cells/);
    expectCovered(quantities.clear, 1);
  });
});

it("supg's vorticity is covered where its last grids agree by luck", async () => {
  // Kovasznay's flow.
  const rate = 20 - Math.hypot(20, 2 * Math.PI);
  const velocity = ['1 - exp(rate*x)*cos(2*pi*y)', 'rate/2/pi*exp(rate*x)*sin(2*pi*y)'];
  const { quantities } = await solve({
    parameters: { rate },
    physics: { model: 'incompressible', viscosity: 0.025 },
    domain: { shape: 'box', size: [1.5, 2], origin: [-0.5, -0.5] },
    boundaries: { default: { type: 'inlet', velocity } },
    quantities: {
      u: { probe: 'u', at: [0.3, 0.2] },
      p: { probe: 'p', at: [0.3, 0.2] },
      corner: { probe: 'p', at: [-0.5, -0.5] },
      w: { probe: 'vorticity', at: [0.1, 0.3] },
    },
    solve: { method: 'supg', accuracy: 1e-3 },
  });
  expectCovered(quantities.w, -5.298974852);
});

it('the rise of pressure across a thin gap is covered, though it is a difference of large heads', async () => {
  const gap: Case = {
    physics: { model: 'incompressible', density: 870, viscosity: 0.03 },
    domain: { shape: 'annulus', innerRadius: 0.025, outerRadius: 0.02505 },
    boundaries: { inner: { type: 'wall', rotation: 300 }, outer: { type: 'wall' } },
    quantities: {
      a: { mean: 'p', over: 'inner' },
      b: { mean: 'p', over: 'outer' },
      rise: { formula: 'b - a' },
    },
  };
  // ∫ ρ v²/r dr of Couette's flow, with 50 digits. In doubles the closed form loses nine.
  expectCovered((await solve(gap, { method: 'conformal' })).quantities.rise, 32.59240108694258);
});

describe('a quantity that is exactly zero ends the run', () => {
  const square = { shape: 'box' as const, size: [1, 1] };
  const heat = { conductivity: 1, specificHeat: 1, expansion: 7100, gravity: [0, -1] };
  const isothermal: Case = {
    physics: { model: 'incompressible', viscosity: 0.71, heat },
    domain: square,
    boundaries: {
      left: { type: 'wall', temperature: 1 },
      right: { type: 'outlet' },
      default: { type: 'wall' },
    },
    quantities: { heat: { heatFlow: 'left' } },
  };
  const plug: Case = {
    physics: { model: 'incompressible', density: 1000, viscosity: 1e-3 },
    domain: { shape: 'box', size: [0.01, 0.01] },
    boundaries: {
      left: { type: 'inlet', velocity: [0.003, 0] },
      right: { type: 'outlet' },
      default: { type: 'slip' },
    },
    quantities: {
      spin: { max: 'vorticity' },
      p: { min: 'p' },
      v: { probe: 'v', at: [0.003, 0.004] },
      drag: { force: 'top', direction: [1, 0] },
      turn: { torque: 'top', about: [0, 0] },
      both: { formula: 'drag + 100*turn' },
    },
  };
  const freeStream: Case = {
    physics: { model: 'compressible', mach: 0.5 },
    domain: square,
    boundaries: { bottom: { type: 'wall' }, default: { type: 'farfield' } },
    quantities: { cp: { max: 'cp' }, leak: { flowRate: 'top' } },
  };
  it.each([
    ['curvilinear', isothermal],
    ['supg', plug],
    ['curvilinear', plug],
    ['agglomeration', freeStream],
  ])('on the first grid that gives a bar, by %s', async (method, given) => {
    const { status, grids, quantities } = await solve(given, { method, set: { 'solve.maxUnknowns': 5e4 } });
    expect([status, grids.length]).toEqual(['converged', 4]);
    for (const quantity of Object.values(quantities)) expectCovered(quantity, 0);
  });
});
