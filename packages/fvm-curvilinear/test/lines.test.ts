import { Runtime } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Direction, DIRECTIONS } from '../src/discretisation/domain/chart';
import type { StructuredGrid } from '../src/discretisation/grid/block';
import { HALO, Stencil } from '../src/discretisation/grid/tables';
import { scratchFor, GridKernels } from '../src/discretisation/workspace';

interface System {
  readonly counts: readonly [number, number];
  readonly periodic: readonly [boolean, boolean];
  /** What the weights are multiplied by in each direction, and what the diagonal has beyond them. */
  readonly strengths: readonly [number, number];
  readonly excess: number;
}

/** The greatest error after relaxing a system with a known solution. */
function errorAfter(system: System, sweeps: number, directions?: readonly Direction[]): number {
  const { counts, periodic, strengths, excess } = system;
  const width = counts[0] + 2 * HALO + (counts[0] % 2);
  const plane = width * (counts[1] + 2 * HALO + 1);
  const periods = periodic.map((closed) => (closed ? [1, 0] : undefined));
  const block = { counts, width, plane, region: { periods } } as unknown as StructuredGrid;
  const runtime = new Runtime(1);
  const workspace = new GridKernels(runtime, block, scratchFor(runtime, block, false));
  const { matrix, residual, change } = workspace.scratch;
  for (const leftOver of [matrix, residual, change]) leftOver.fill(NaN);

  const cells = Array.from({ length: counts[0] * counts[1] }, (_, k) => [
    k % counts[0],
    Math.floor(k / counts[0]),
  ]);
  const indexOf = ([i, j]: number[]) => (j + HALO) * width + i + HALO;
  const exact = (cell: number[]) => 1.5 + 0.5 * Math.sin(indexOf(cell) ** 2);
  for (const cell of cells) {
    const k = indexOf(cell);
    [matrix[k], residual[k]] = [excess, excess * exact(cell)];
    for (const direction of DIRECTIONS) {
      for (const step of [-1, 1]) {
        const [place, count] = [cell[direction] + step, counts[direction]];
        const joined = periodic[direction] || (place >= 0 && place < count);
        const weight = joined ? strengths[direction] * (1.2 + Math.cos(3 * k + step)) : 0;
        matrix[((step < 0 ? Stencil.Low : Stencil.High) + direction) * plane + k] = weight;
        matrix[k] += weight;
        residual[k] += weight * (exact(cell) - exact(cell.with(direction, (place + count) % count)));
      }
    }
  }
  workspace.relax(sweeps, directions);
  return Math.max(...cells.map((cell) => Math.abs(change[indexOf(cell)] - exact(cell))));
}

const count = fc.integer({ min: 2, max: 21 });
const grids = fc.record({
  counts: fc.tuple(count, count),
  periodic: fc.tuple(fc.boolean(), fc.boolean()),
});

describe('line relaxation', () => {
  it('converges to the solution on any grid', () => {
    fc.assert(
      fc.property(grids, (grid) => {
        expect(errorAfter({ ...grid, strengths: [1, 0.5], excess: 0.5 }, 60)).toBeLessThan(1e-8);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('solves open and cyclic lines that do not touch in one sweep', () => {
    fc.assert(
      fc.property(grids, fc.constantFrom(...DIRECTIONS), (grid, direction) => {
        const strengths = direction === 0 ? ([1, 0] as const) : ([0, 1] as const);
        expect(errorAfter({ ...grid, strengths, excess: 0.1 }, 1, [direction])).toBeLessThan(1e-12);
      }),
      { seed: 2, numRuns: 60 },
    );
  });
});
