import { onOneThread } from '@vcycle/core';
import { type CellTable, recordIn } from './cell-table';
import type { SideSolver } from './condensed';
import { independentRuns, patchesOf } from './patches';

/**
 * ω of Heuveline's Algorithm 2, for the pressure, in patches with and without their rim. A patch barely feels a
 * pressure that is level across it, and so overshoots; the other fields need no damping.
 */
const DAMPING = { rim: 0.45, none: 0.3 };
/** A run has at least this many rows of patches in a square grid, as its first row lags behind. */
const RUN_ROWS = 5;

export interface Vanka extends SideSolver {
  /** The bytes of the inverses that it keeps, and of all of them. */
  readonly keptBytes: number;
  readonly allBytes: number;
}

/** Keeps as many patches' inverses as fit in `budget` bytes, and makes the others on the fly in each sweep. */
export function vanka(table: CellTable, matrices: Float32Array, budget: number): Vanka {
  const { runtime, kernels, space } = table;
  const { arena } = runtime;
  const patches = patchesOf(table);
  const dampings = arena.singles(patches.rims.length);
  patches.rims.forEach((rim, patch) => (dampings[patch] = rim ? DAMPING.rim : DAMPING.none));
  const { starts } = patches.unknowns;
  const places = arena.integers(starts.length - 1);
  let [kept, all, widest] = [0, 0, table.slots];
  for (let patch = 0; patch < places.length; patch++) {
    const size = starts[patch + 1] - starts[patch];
    widest = Math.max(widest, size);
    all += size * size;
    places[patch] = 4 * all <= budget ? kept : -1;
    if (4 * all <= budget) kept = all;
  }
  const lists = [starts, patches.unknowns.items, patches.cells.starts, patches.cells.items];
  const record = recordIn(runtime, [
    ...lists.map((list) => arena.copyOf(list)),
    ...[places, arena.singles(kept), widest, arena.integers(space.size + 1)],
  ]);
  const groups = independentRuns(table, patches, RUN_ROWS * Math.sqrt(places.length)).map((runs) => ({
    runs: arena.copyOf(Int32Array.from(runs)),
    span: runs.length > 2 ? runtime.span(runs.length / 2, space.size) : onOneThread(1),
  }));
  const scratch = arena.singles(Math.max(...groups.map(({ span }) => span.count)) * widest * (widest + 12));

  return {
    keptBytes: 4 * kept,
    allBytes: 4 * all,
    renew() {
      for (const { span, runs } of groups)
        kernels.invertPatches(span, runs, table.record, record, matrices, space.size, scratch);
    },
    relax(residual, correction, sweeps) {
      // Sweeps go forth and back, so that one of them runs with the flow.
      for (let sweep = 0; sweep < sweeps; sweep++) {
        const backward = sweep % 2;
        for (const { span, runs } of backward ? groups.toReversed() : groups)
          kernels.relaxPatches(
            span,
            runs,
            backward,
            table.record,
            record,
            matrices,
            space.size,
            scratch,
            space.fields * space.velocity.count,
            dampings,
            residual,
            correction,
          );
      }
    },
  };
}
