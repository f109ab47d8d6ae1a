import { planSolve, readCase, runPlan } from '@vcycle/core';
import plugin from '@vcycle/fdm-3d';
import { reportFiles } from '@vcycle/report';
import { describe, expect, it } from 'vitest';

/** Flow that is the same everywhere, along z. */
const problem = readCase({
  physics: { model: 'incompressible', viscosity: 1 },
  domain: { shape: 'box', size: [1, 2, 4], origin: [0, 0, 1] },
  boundaries: {
    back: { type: 'inlet', velocity: [0, 0, 3] },
    front: { type: 'outlet' },
    default: { type: 'slip' },
  },
  solve: { cells: [3, 4, 5], grading: 'uniform' },
});
const files = reportFiles(await runPlan(await planSolve(problem, plugin.methods)));
const textOf = (name: string) =>
  [...(files.get(name)?.() ?? [])].map((piece) => Buffer.from(piece).toString()).join('');

describe('the files of a volume', () => {
  it('hold hexahedra, and velocities with three components', () => {
    const text = textOf('fields.vtu');
    const bytesOf = (name: string) =>
      Uint8Array.from(
        Buffer.from(new RegExp(`Name="${name}"[^>]*>([^<]*)`).exec(text)?.[1] ?? '', 'base64').subarray(8),
      );
    expect(text).toContain('NumberOfPoints="120" NumberOfCells="60"');
    expect(new Set(bytesOf('types'))).toEqual(new Set([12]));
    expect([...new Int32Array(bytesOf('connectivity').buffer, 0, 8)]).toEqual([0, 1, 5, 4, 20, 21, 25, 24]);
    expect([...new Float64Array(bytesOf('Points').buffer).slice(-3)]).toEqual([1, 2, 5]);
    new Float64Array(bytesOf('velocity').buffer).forEach((value, k) => {
      expect(value).toBeCloseTo(k % 3 === 2 ? 3 : 0, 5);
    });
  });

  it('show the three middle planes', () => {
    const page = textOf('report.html');
    for (const plane of ['z = 3', 'y = 1', 'x = 0.5']) expect(page).toContain(`Pressure at ${plane}`);
    expect(page).not.toContain('NaN');
  });
});
