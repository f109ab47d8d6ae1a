// How ranks share a grid, checked without any: system-tests/mpi.test.ts runs them.
import { type Communicator, multigridCycle, planSolve, readCase, Runtime } from '@vcycle/core';
import plugin from '@vcycle/fdm-3d';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { plannedLevels } from '../src/solver/coarsening';
import { routesOf, rowsIn } from '../src/discretisation/parallel/exchange';
import { flowOf } from '../src/discretisation/flow';
import { gridFamily } from '../src/discretisation/grading';
import { upwindHierarchy } from '../src/solver/hierarchy';
import { CellLayout } from '../src/discretisation/layout';
import { levelOf } from '../src/discretisation/level';
import { staggeredLine } from '../src/discretisation/line';
import {
  evenPartition,
  indicesIn,
  mostRows,
  rangesOf,
  widened,
} from '../src/discretisation/parallel/partition';
import { stagingLayout } from '../src/solver/transfer';
import { cubeCase, ductCase } from './cases';

function silent(size: number): Communicator {
  const refuse = () => {
    throw new Error('Planning sends no message.');
  };
  return { rank: 0, size, ranksHere: 1, sum: refuse, exchange: refuse };
}

function layoutsOf(cells: number[], ranks: number): CellLayout[] {
  const lines = gridFamily(flowOf(readCase(cubeCase(1000)), { outflow: 'parabolic' }), false, false)
    .nodes(cells)
    .map(staggeredLine);
  return plannedLevels(new CellLayout(lines, evenPartition(silent(ranks), lines)), 'auto', 1000).map(
    ({ layout }) => layout,
  );
}

it('every level delivers each wanted row once, and what one rank sends another expects', () => {
  const anyCells = fc.array(fc.integer({ min: 3, max: 70 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(anyCells, fc.integer({ min: 2, max: 24 }), (cells, ranks) => {
      const layouts = layoutsOf(cells, ranks);
      expect(layouts[layouts.length - 1].partition).toBeUndefined();
      for (const [depth, layout] of layouts.entries()) {
        if (!layout.partition) continue;
        const source =
          ((depth > 0 && stagingLayout(layouts[depth - 1], layout)) || layout).partition?.owned ?? [];
        const wanted = widened(layout.partition.owned, 2);
        const routes = indicesIn([0, ranks]).map((rank) => routesOf(rank, source, wanted));
        const sent = routes.flatMap(({ out }, from) =>
          out.map(({ rank, block }) => `${from} ${rank} ${block.join()}`),
        );
        const expected = routes.flatMap((own, to) =>
          own.in.map(({ rank, block }) => `${rank} ${to} ${block.join()}`),
        );
        expect(sent.sort()).toEqual(expected.sort());
        expect(routes.map((own) => own.in.reduce((sum, { block }) => sum + rowsIn(block), 0))).toEqual(
          routes.map((_, rank) => rowsIn(rangesOf(wanted, rank))),
        );
      }
    }),
    { seed: 1984, numRuns: 30 },
  );
});

it.each(['auto', 'plane'] as const)(
  'no rank writes past its arrays in a cycle, with relaxation %s',
  (relaxation) => {
    const flow = flowOf(readCase(ductCase(100, 1)), { outflow: 'parabolic' });
    const lines = gridFamily(flow, false, false).nodes([16, 20, 18]).map(staggeredLine);
    const runtime = new Runtime(1);
    const { arena } = runtime;
    const allocate = arena.doubles.bind(arena);
    for (const rank of indicesIn([0, 13])) {
      const release = arena.mark();
      const guards: Float64Array[] = [];
      arena.doubles = (length) => {
        const array = allocate(length);
        guards.push(allocate(64).fill(7));
        return array;
      };
      const deaf = { ...silent(13), rank, sum: () => undefined, exchange: () => undefined };
      const layout = new CellLayout(lines, evenPartition(deaf, lines));
      const equations = {
        runtime,
        flow,
        scheme: 'upwind',
        isPaper: false,
        density: 0,
        rate: 0,
        upwinding: 1,
        outflow: 1,
      } as const;
      const hierarchy = upwindHierarchy(
        levelOf(equations, layout, false),
        plannedLevels(layout, relaxation, 100),
        1,
      );
      const cycle = multigridCycle(runtime, hierarchy, {
        shape: 'V',
        scheme: 'fas',
        preSweeps: 1,
        postSweeps: 1,
        coarsestSweeps: 1,
      });
      cycle.smooth(arena.doubles(layout.size), arena.doubles(layout.size), 1);
      expect(
        guards.filter((guard) => guard.some((value) => value !== 7)),
        `rank ${rank}`,
      ).toHaveLength(0);
      release();
    }
  },
);

it('a graded grid keeps its ranks evenly loaded on the coarse levels', () => {
  for (const { cells, partition } of layoutsOf([256, 256, 256], 16).slice(0, 4))
    expect((16 * mostRows(partition?.owned ?? [])) / (cells[1] * cells[2])).toBeLessThan(1.3);
});

it('a grid too large for one process is planned on several, and refused on too few', async () => {
  const problem = readCase({ ...cubeCase(100), solve: { cells: [384, 384, 384] } });
  const plan = (ranks: number) =>
    planSolve(problem, plugin.methods, { communicator: silent(ranks), memoryBytes: 2 ** 32 });
  await expect(planSolve(problem, plugin.methods)).rejects.toThrow(/split it across processes with mpirun/);
  await expect(plan(2)).rejects.toThrow(/of memory on each rank.*\n.*would fit. Or give it more ranks/);
  expect((await plan(8)).discretisation.requested?.bytes).toBeLessThan(2 ** 32);
});
