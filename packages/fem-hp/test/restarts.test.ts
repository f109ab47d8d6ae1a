import { readFileSync } from 'node:fs';
import type { Case, Run } from '@vcycle/core';
import { expect, it } from 'vitest';
import { meshFile } from '../../fem/test/meshes';
import { MESH, solveCase, valuesOf } from './solve';

/** A lid whose speed falls to 0 at its ends. */
const cavity = (viscosity: number, solve: Case['solve']): Case => ({
  physics: { model: 'incompressible', density: 998, viscosity },
  domain: { shape: 'box', size: [0.01, 0.01] },
  boundaries: { top: { type: 'wall', velocity: ['0.01*sin(100*pi*x)^2', 0] }, default: { type: 'wall' } },
  quantities: { psi: { min: 'streamfunction' }, drag: { force: 'top', direction: [1, 0] } },
  solve,
});

const duct = (solve: Case['solve']): Case => ({
  physics: { model: 'incompressible', density: 998, viscosity: 1e-3 },
  domain: { ...MESH, scale: 1e-3 },
  boundaries: {
    left: { type: 'inlet', profile: 'developed', meanVelocity: 0.01 },
    right: { type: 'outlet', pressure: 100 },
    default: { type: 'wall' },
  },
  quantities: { inlet: { mean: 'p', over: 'left' }, friction: { force: 'floor', direction: [1, 0, 0] } },
  solve,
});

const labelsOf = ({ result }: Run) => result.grids.map(({ grid }) => grid);

it('opens a stored checkpoint whole, with cells of all solid shapes, and goes on from it', async () => {
  const mesh = meshFile('mixed', { cells: [2, 2, 1], seed: 3, map: ([x, y, z]) => [5 + 3 * x, 2 * y, z] });
  const file = new URL('fixtures/format-1.checkpoint.bin', import.meta.url);
  const resume = [{ bytes: readFileSync(file) }];
  const upTo = (maxUnknowns: number) => solveCase(duct({ accuracy: 1e-6, maxUnknowns }), mesh, { resume });
  const stored = await upTo(1);
  const at = [6.1e-3, 0.7e-3, 0.4e-3];
  expect(labelsOf(stored)).toEqual(['13 cells, degree 2', '13 cells, degree 3']);
  const { solution } = stored;
  expect(solution?.field('u').at(at)).toBeCloseTo(0.01834769727, 10);
  expect(solution?.field('p').at(at)).toBeCloseTo(100.3339411, 6);
  expect(1e7 * (stored.result.quantities.friction.value ?? NaN)).toBeCloseTo(3.8277023, 5);
  const further = await upTo(3000);
  expect(labelsOf(further)).toEqual([...labelsOf(stored), '13-cell degree-4']);
  // By Boussinesq's series, the pressure drops by 0.52475 Pa.
  expect(Math.abs((further.result.quantities.inlet.value ?? NaN) - 100.52475)).toBeLessThan(1e-3);
});

it('ends a run that was stopped and resumed where an unbroken one ends', async () => {
  const flow = cavity(1e-3, { accuracy: 1e-2 });
  const whole = await solveCase(flow);
  const stop = new AbortController();
  let grids = 0;
  const broken = await solveCase(flow, undefined, {
    signal: stop.signal,
    onProgress({ type }) {
      if (type === 'grid' && ++grids === 2) stop.abort();
    },
  });
  expect(broken.result.status).toBe('interrupted');
  const resumed = await solveCase(flow, undefined, { resume: [{ bytes: broken.checkpoint() }] });
  expect(labelsOf(resumed)).toEqual(labelsOf(whole));
  for (const [name, value] of Object.entries(valuesOf(whole)))
    expect(valuesOf(resumed)[name] / value).toBeCloseTo(1, 5);
});

it('says so when a solve fails', async () => {
  const { result } = await solveCase(
    cavity(1e-9, { cells: [3, 3], estimate: false, options: { degree: 3 } }),
  );
  expect(['stalled', 'diverged']).toContain(result.status);
  expect(result.message).toMatch(/^The solve .* Check the viscosity/);
  expect(result.quantities.psi.value).toBeNull();
});

const heatedPin = (solve: Case['solve']): Case => ({
  physics: {
    model: 'incompressible',
    density: 998,
    viscosity: 1e-3,
    heat: { conductivity: 0.6, specificHeat: 4180 },
    scalars: { ink: { diffusivity: 1e-6 } },
  },
  domain: {
    shape: 'box',
    size: [0.03, 0.01],
    regions: [{ name: 'pin', circle: { centre: [0.01, 0.004], radius: 0.002 } }],
  },
  regions: { pin: { type: 'solid', conductivity: 200, source: 1e6 } },
  boundaries: {
    left: {
      type: 'inlet',
      profile: 'developed',
      meanVelocity: 1e-3,
      temperature: 293,
      scalars: { ink: '100*y' },
    },
    right: { type: 'outlet' },
    default: { type: 'wall' },
  },
  quantities: {
    heat: { heatFlow: 'pin' },
    drag: { force: 'pin', direction: [1, 0] },
    ink: { max: 'ink', over: 'right' },
  },
  solve,
});

it('restores the solids, the heat and the scalars of a checkpoint', async () => {
  const whole = await solveCase(heatedPin({ accuracy: 1e-2 }));
  const resumed = await solveCase(heatedPin({ accuracy: 1e-2 }), undefined, {
    resume: [{ bytes: whole.checkpoint() }],
  });
  expect(resumed.result.balances).toEqual(whole.result.balances);
  for (const name of whole.plan.fields)
    expect(resumed.solution?.field(name).nodal(), name).toEqual(whole.solution?.field(name).nodal());
});

it('gives the same bits on two threads, with several stages', async () => {
  const written = heatedPin({ refine: 2, estimate: false, options: { degree: 3 } });
  expect(valuesOf(await solveCase(written, undefined, { threads: 2 }))).toEqual(
    valuesOf(await solveCase(written)),
  );
});
