import { readFileSync } from 'node:fs';
import { type Case, type RunOptions, runPlan } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { plan, valueOf } from './solve';

/** Between them, the two flows have every array that a snapshot can. */
const duct = (turbulent: boolean, maxUnknowns: number, meanVelocity: number): Case => ({
  physics: {
    model: 'incompressible',
    viscosity: turbulent ? 1e-4 : 0.02,
    heat: { conductivity: turbulent ? 1e-4 : 0.02, specificHeat: 1 },
    ...(turbulent && { turbulence: 'k-epsilon' }),
  },
  domain: { shape: 'mapped', x: '2*xi', y: 'eta*(1 + 0.1*sin(pi*xi)^4)' },
  boundaries: {
    left: { type: 'inlet', profile: 'developed', meanVelocity, temperature: 0 },
    right: { type: 'outlet' },
    bottom: { type: 'slip' },
    top: { type: 'wall', heatFlux: 0.01 },
  },
  quantities: { drag: { force: 'top', direction: [1, 0] }, warmth: { probe: 'T', at: [1.5, 1] } },
  solve: { accuracy: 1e-4, maxUnknowns },
});

describe.each([
  ['laminar', false],
  ['turbulent', true],
])('a %s flow', (kind, turbulent) => {
  const upTo = async (maxUnknowns: number, options: RunOptions = {}, meanVelocity = 1) =>
    runPlan(await plan(duct(turbulent, maxUnknowns, meanVelocity)), { threads: 1, ...options });
  const whole = upTo(3000);

  it('opens a checkpoint of format 1 whole, and refines it further', async () => {
    const file = new URL(`fixtures/format-1.${kind}.checkpoint.bin`, import.meta.url);
    const resume = [{ bytes: readFileSync(file) }];
    const { solution, result } = await upTo(1, { resume });
    const drag = solution
      ?.boundary('top')
      .reduce((sum, point) => sum + point.weight * solution.traction(point)[0], 0);
    expect(drag).toBeCloseTo(result.quantities.drag.value ?? NaN, 12);
    expect(solution?.field('T').at([1.5, 1])).toBeCloseTo(result.quantities.warmth.value ?? NaN, 12);

    const resumed = await upTo(3000, { resume });
    expect(resumed.result.grids.map(({ grid }) => grid)).toEqual(
      (await whole).result.grids.map(({ grid }) => grid),
    );
    expect(valueOf(resumed, 'drag') / valueOf(await whole, 'drag')).toBeCloseTo(1, 3);
  });

  it('starts a neighbouring case, which reaches the same answer in fewer cycles', async () => {
    const [alone, helped] = [
      await upTo(1000, {}, 1.1),
      await upTo(1000, { neighbour: (await whole).asNeighbour() }, 1.1),
    ];
    expect(helped.history.length).toBeLessThan(alone.history.length);
    expect(valueOf(helped, 'drag') / valueOf(alone, 'drag')).toBeCloseTo(1, 3);
  });
});
