import { type Case, readCase } from '@vcycle/core';
import { meshOfDomain, type PlaneMesh, readMeshFile } from '@vcycle/mesh';
import { expect, it } from 'vitest';
import { CYLINDER, fluid, run, valuesOf } from './solve';

const domain = { shape: 'mesh', file: 'given' } as const;

/** The channel as a file would hold it, with no parent. */
const cylinderMesh = (refine: number): PlaneMesh =>
  meshOfDomain(readCase({ ...CYLINDER, solve: { refine } }), () => expect.unreachable());

it('solves a mesh as it is in cycles that hardly grow with its size, with either smoother', async () => {
  const solveOn = (refine: number, options: Record<string, unknown>) =>
    run({ ...CYLINDER, domain, solve: { options } }, { mesh: cylinderMesh(refine) });
  const [small, large, simple] = [
    await solveOn(2, { degree: 1 }),
    await solveOn(3, { degree: 1 }),
    await solveOn(2, { degree: 1, smoother: 'simple' }),
  ];
  expect(large.result.work.cycles).toBeLessThan(1.4 * small.result.work.cycles);
  expect(large.result.quantities.drag).toMatchObject({
    value: expect.closeTo(5.58, 1) as number,
    error: null,
  });
  expect(valuesOf(simple).drag).toBeCloseTo(valuesOf(small).drag, 5);
});

it('finds the same drag on a plate with quadrilaterals thousands of times longer than high as with triangles', async () => {
  const x = Array.from({ length: 25 }, (_, i) => ((i - 6) / 18) * Math.abs((i - 6) / 18));
  const y = Array.from({ length: 25 }, (_, j) => (1.6 ** j - 1) / 1.6 ** 24);
  const text = `1\n25 25\n${y.flatMap(() => x).join(' ')}\n${y.flatMap((level) => x.map(() => level)).join(' ')}\n`;
  const read = readMeshFile(new TextEncoder().encode(text), 'plate.p2dfmt');
  const parts = { plate: 'y < 1e-12 and x > 0' };
  const plate: Case = {
    physics: fluid(1e-3),
    domain: { ...domain, parts },
    boundaries: {
      left: { type: 'inlet', velocity: [1, 0] },
      bottom: { type: 'slip' },
      plate: { type: 'wall' },
      default: { type: 'outlet' },
    },
    quantities: { drag: { force: 'plate', direction: [1, 0] } },
  };
  const solved = await run(plate, { mesh: 'mesh' in read ? read.mesh : undefined });
  const box = { shape: 'box', origin: [-1 / 9, 0], size: [10 / 9, 1], parts } satisfies Case['domain'];
  const adapted = await run({ ...plate, domain: box, solve: { accuracy: 1e-2 } });
  expect(Math.abs(valuesOf(solved).drag / valuesOf(adapted).drag - 1)).toBeLessThan(0.02);
});
