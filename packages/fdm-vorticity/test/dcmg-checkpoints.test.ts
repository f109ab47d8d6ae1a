import { readFileSync } from 'node:fs';
import type { Case, Progress } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { cavity, runBox } from './solve-box';

const at = (accuracy: number, sections: Partial<Case> = {}) =>
  cavity(400, { solve: { accuracy }, ...sections });

/** Runs until an event passes the test. */
function interrupted(input: Case, stopAt: (progress: Progress) => boolean) {
  const controller = new AbortController();
  return runBox(input, {
    signal: controller.signal,
    onProgress: (progress) => {
      if (stopAt(progress)) controller.abort();
    },
  });
}

describe('a checkpoint', () => {
  it.each([
    [
      'during continuation',
      (progress: Progress) => progress.type === 'iteration' && progress.iteration === 2,
      0,
    ],
    [
      'between grids',
      (progress: Progress) => progress.type === 'grid' && progress.grid === '48×48',
      2 * 49 ** 2,
    ],
    [
      'within a grid',
      (progress: Progress) =>
        progress.type === 'iteration' && progress.grid === '96×96' && progress.iteration === 4,
      2 * 65 ** 2,
    ],
  ])('made %s keeps the best result, and leads to the same answer', async (_, stopAt, unknowns) => {
    const whole = (await runBox(at(1e-5))).result;
    const stopped = await interrupted(at(1e-5), stopAt);
    expect(stopped.result).toMatchObject({ status: 'interrupted', unknowns });
    const { result, history } = await runBox(at(1e-5), { resume: [{ bytes: stopped.checkpoint() }] });
    expect(result.status).toBe('converged');
    expect(result.grids.slice(0, stopped.result.grids.length)).toEqual(stopped.result.grids);
    expect(history.slice(0, stopped.history.length)).toEqual(stopped.history);
    expect(result.quantities.psi.value).toBeCloseTo(whole.quantities.psi.value ?? NaN, 6);
  });

  it('goes on to a tighter accuracy without solving the earlier grids again', async () => {
    const loose = await runBox(at(1e-2));
    const visited = new Set<string>();
    const { result } = await runBox(at(1e-6, { title: 'Renamed' }), {
      resume: [{ bytes: loose.checkpoint() }],
      onProgress: ({ grid }) => visited.add(grid),
    });
    expect(loose.result.grids.filter(({ grid }) => visited.has(grid))).toEqual([]);
    expect(result.quantities.psi.error).toBeLessThan(1.14e-7);
  });

  it('goes on to a tighter tolerance on the same grid', async () => {
    const on = (tolerance: number) => cavity(400, { solve: { cells: [40, 40], tolerance } });
    const rough = await runBox(on(1e-4));
    const { result, history } = await runBox(on(1e-12), { resume: [{ bytes: rough.checkpoint() }] });
    expect(result.grids.map(({ grid }) => grid)).toEqual(rough.result.grids.map(({ grid }) => grid));
    expect(history.at(-1)?.residual).toBeLessThanOrEqual(1e-12);
  });

  it('is offered during a run', async () => {
    const saved: Uint8Array[] = [];
    await runBox(at(1e-2), { autosave: { seconds: 0, save: (bytes) => saved.push(bytes) } });
    expect((await runBox(at(1e-2), { resume: [{ bytes: saved[saved.length >> 1] }] })).result.status).toBe(
      'converged',
    );
  });

  it('is refused from another case, damaged, or of a later format', async () => {
    const bytes = (await runBox(at(1e-2))).checkpoint();
    const resuming = (input: Case, content: Uint8Array) =>
      expect(runBox(input, { resume: [{ bytes: content }] })).rejects;
    await resuming(cavity(401), bytes).toThrow(/another case, which differs in physics/);
    await resuming(
      at(1e-2, { boundaries: { top: { type: 'wall', velocity: ['x', 0] }, default: { type: 'wall' } } }),
      bytes,
    ).toThrow(/boundaries/);
    await resuming(cavity(400, { solve: { options: { order: 2 } } }), bytes).toThrow(/solve.options.order/);
    await resuming(at(1e-2), bytes.slice(0, -800)).toThrow(/damaged/);
    await resuming(at(1e-2), bytes.with(9000, bytes[9000] ^ 1)).toThrow(/damaged/);
    await resuming(at(1e-2), bytes.with(8, 3)).toThrow(/format 3/);
    await resuming(at(1e-2), new Uint8Array(3)).toThrow(/not a vcycle checkpoint/);
  });

  // Never write this file again: it stands for the checkpoints that users hold.
  it('of format 1 opens whole, and goes on', async () => {
    const stored = [{ bytes: readFileSync(new URL('fixtures/format-1.checkpoint.bin', import.meta.url)) }];
    const input = cavity(50, {
      boundaries: {
        top: { type: 'wall', velocity: ['1 + x/2', 0] },
        left: { type: 'slip' },
        default: { type: 'wall' },
      },
    });
    const opened = await runBox(input, { resume: stored, signal: AbortSignal.abort() });
    expect(opened.result.grids.map(({ grid }) => grid)).toEqual(['16×16', '24×24']);
    expect(opened.solution?.field('streamfunction').extremum('min').value).toBeCloseTo(
      opened.result.quantities.psi.value ?? NaN,
      12,
    );
    const [{ value, error }, fresh] = [await runBox(input, { resume: stored }), await runBox(input)].map(
      ({ result }) => result.quantities.psi,
    );
    expect(Math.abs((value ?? NaN) - (fresh.value ?? NaN))).toBeLessThan(0.2 * (error ?? NaN));
  });
});
