import { type Case, InputError } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import plugin from '../src/index';
import { cavity, planned, solved, stirredBox } from './cases';

const square = (method: string, cells: number, options = {}) => ({ method, cells: [cells, cells], options });

async function psiOf(flow: Case, solve: Case['solve']): Promise<number> {
  const { status, quantities } = await solved(flow, solve);
  expect(status).toBe('converged');
  return quantities.psi.value ?? NaN;
}

async function detailsOf(flow: Case, solve: Case['solve']): Promise<Record<string, number>> {
  const { status, work } = await solved(flow, solve);
  expect(status).toBe('converged');
  return work.details ?? {};
}

describe('the answers', () => {
  it.each([
    ['centred-sor', 8, 4.05476e-3],
    ['centred-multigrid', 8, 4.05476e-3],
    ['edg', 8, 4.38401e-3],
    ['edg-multigrid', 8, 4.38401e-3],
    // On twice the cells, MEDG iterates on EDG's equations.
    ['medg', 16, 4.38401e-3],
    ['medg-preconditioned', 16, 4.38401e-3],
  ])("of %s are those of Ali and Lim's Tables 3 and 5", async (method, cells, published) => {
    expect(await psiOf(stirredBox(1), square(method, cells))).toBeCloseTo(published, 7);
  });

  it('do not depend on the relaxation, the preconditioner or the procedure', async () => {
    const expected = await psiOf(stirredBox(2000), square('medg', 30));
    for (const options of [{ preconditioner: 'every' }, { relaxation: 0.8 }, { innerTolerance: 1e-12 }])
      expect(await psiOf(stirredBox(2000), square('medg-preconditioned', 30, options))).toBeCloseTo(
        expected,
        9,
      );
  });

  it.each([32, 33])('do not depend on which of the four walls slides, on %i cells', async (cells) => {
    const lids = { left: [0, 1], bottom: [-1, 0], right: [0, -1] };
    const expected = await psiOf(cavity(50), square('centred-sor', cells));
    for (const [side, velocity] of Object.entries(lids)) {
      const flow: Case = {
        ...cavity(50),
        boundaries: { [side]: { type: 'wall', velocity }, default: { type: 'wall' } },
      };
      expect(await psiOf(flow, square('centred-sor', cells))).toBeCloseTo(expected, 6);
      expect(await psiOf(flow, square('edg', cells))).toBeCloseTo(expected, 2);
    }
  });

  it('agree on both stencils for a force that jumps along a diagonal', async () => {
    const flow: Case = {
      ...stirredBox(1),
      physics: { model: 'incompressible', viscosity: 1, bodyForce: ['if(x > y, 1, 0)', 0] },
    };
    const ratio = (await psiOf(flow, square('edg', 48))) / (await psiOf(flow, square('centred-sor', 48)));
    expect(ratio).toBeCloseTo(1, 2);
  });

  it('cover the cavity of Marchi et al. (2009) with their bar', async () => {
    const { value, error } = (await solved(cavity(100), { method: 'edg-multigrid', accuracy: 2e-3 }))
      .quantities.psi;
    expect(Math.abs((value ?? NaN) + 0.1035212)).toBeLessThan(error ?? NaN);
  });
});

describe('the work', () => {
  const published = { innerTolerance: 1e-11 };

  it.each(['centred-multigrid', 'edg-multigrid'])(
    'of %s from rest is a few cycles on any grid',
    async (method) => {
      for (const cells of [16, 100, 256])
        expect(
          (await detailsOf(stirredBox(1), square(method, cells, published))).innerOmega1,
        ).toBeLessThanOrEqual(14);
    },
  );

  it('of SOR grows with the cells across, and groups halve it', async () => {
    const sweeps = async (method: string, cells: number, options = {}) =>
      (await detailsOf(stirredBox(1), square(method, cells, { ...published, ...options }))).innerOmega1;
    const found = await sweeps('edg', 64);
    expect(found).toBeLessThan(2.1 * (await sweeps('edg', 32)));
    expect(found).toBeLessThan(0.65 * (await sweeps('centred-sor', 64)));
    for (const relaxation of [1.8, 1.92]) expect(found).toBeLessThan(await sweeps('edg', 64, { relaxation }));
  });

  it('at no-slip walls hardly grows with the grid', async () => {
    for (const cells of [32, 256])
      expect((await detailsOf(cavity(0), square('edg-multigrid', cells))).outer).toBeLessThanOrEqual(22);
  });

  it('is tabulated by outer step', async () => {
    const details = await detailsOf(stirredBox(1), square('edg', 8, published));
    const steps = Array.from({ length: details.outer }, (_, step) => details[`innerPsi${step + 1}`]);
    expect(steps[0]).toBe(1);
    expect(steps.reduce((sum, count) => sum + count)).toBe(details.innerPsi);
  });
});

describe('work.cycles', () => {
  it.each(['edg-multigrid', 'medg'])(
    'of %s counts the inner iterations for both unknowns',
    async (method) => {
      const { work } = await solved(cavity(200), square(method, 24));
      const { innerPsi, innerOmega, outerIterations } = work.details ?? {};
      expect(work.cycles).toBe(innerPsi + innerOmega);
      expect(work.cycles).toBeGreaterThanOrEqual(2 * outerIterations);
    },
  );
});

describe("the papers' own iteration", () => {
  it("has the rate of Ali and Lim's Table 1, whose two longest inner solves differ by 29 sweeps", async () => {
    const details = await detailsOf(stirredBox(1), square('edg', 16, { iteration: 'paper' }));
    expect(details).toMatchObject({ relaxation: 1, innerPsi1: 1, innerOmega1: details.innerPsi2 + 29 });
  });

  it('fails openly in fast flow, where the tuned one converges', async () => {
    const { status, message } = await solved(
      stirredBox(20_000),
      square('edg-multigrid', 16, { iteration: 'paper' }),
    );
    expect(status).toMatch(/stalled|diverged/);
    expect(message).toMatch(/The paper's iteration/);
    expect((await solved(stirredBox(20_000), square('edg-multigrid', 16))).status).toBe('converged');
  });
});

describe('the tuned iteration', () => {
  it('takes more outer steps without acceleration', async () => {
    const steps = async (options = {}) =>
      (await detailsOf(cavity(10), square('edg-multigrid', 16, options))).outerIterations;
    expect(await steps({ accelerate: false })).toBeGreaterThan(1.3 * (await steps()));
  });
});

describe('hard solves', () => {
  it.each(['centred-sor', 'edg', 'edg-multigrid'])(
    "by %s converge at four times Table 7's Re",
    async (method) => {
      expect(await psiOf(stirredBox(4 * 12_200), square(method, 32))).toBeCloseTo(4.07e-3, 4);
    },
  );

  it('converge from rest between still walls, where no coarser grid tiles the box', async () => {
    const flow: Case = { ...stirredBox(1000, [1, 1.01]), boundaries: { default: { type: 'wall' } } };
    expect(await psiOf(flow, { method: 'edg-multigrid', cells: [200, 202] })).toBeCloseTo(1.29e-3, 4);
  });

  it('fail openly with a factor that is too large for the flow', async () => {
    const { status } = await solved(stirredBox(20_000), square('edg', 8, { relaxation: 1.9 }));
    expect(['diverged', 'stalled']).toContain(status);
  });
});

describe('refusals', () => {
  it.each([
    [square('medg', 33), /solve\.cells: medg needs even cell counts\s+.*\[34, 34\]/],
    [square('medg', 6), /at least 8 cells\s.*\s.*\[8, 8\]/],
    [square('edg-multigrid', 514), /halve down to 128.*\s.*\[512, 512\]/],
    [{ method: 'edg', cells: [40, 10] }, /square cells\s.*\[20, 20\]/],
    [{ method: 'edg', refine: 1 }, /refine/],
    [square('edg', 8, { relaxation: 1e-6 }), /relaxation.*\s+Give 0.05 or more/],
  ])('explain %j', async (solve, message) => {
    await expect(planned(stirredBox(1), solve)).rejects.toThrow(message);
  });

  it('explain a box that squares do not tile', async () => {
    await expect(planned(stirredBox(1, [1, Math.PI]), { method: 'edg' })).rejects.toThrow(
      /domain\.size.*square/,
    );
  });

  it('suggest only grids that the method takes', async () => {
    const names = fc.constantFrom(...plugin.methods.map(({ name }) => name));
    const [side, count] = [9, 3000].map((max) => fc.integer({ min: 1, max }));
    const property = fc.asyncProperty(names, side, side, count, count, async (method, a, b, nx, ny) => {
      const flow = stirredBox(1, [0.1 * a, 0.1 * b]);
      const refusal = await planned(flow, { method, cells: [nx, ny] }).catch((error: unknown) => error);
      fc.pre(refusal instanceof InputError);
      const cells = /\[(\d+), (\d+)\]/.exec(refusal.message)?.slice(1).map(Number);
      expect((await planned(flow, { method, cells })).discretisation.requested?.label).toBe(cells?.join('×'));
    });
    await fc.assert(property, { seed: 2013, numRuns: 30 });
  });
});
