// Solves the coarsest level directly, by condensing the sides between cells as their interiors were: Duff and Reid's
// multifrontal method (1983), on the cells' own matrices and in their precision.
import { onOneThread } from '@vcycle/core';
import { type CellTable, padded } from './cell-table';
import type { SideSolver } from './condensed';
import { type Join, joinRounds } from './joining';

/** A Schur complement. `unknowns` has −1 for those that are fixed. */
interface Part {
  readonly address: number;
  readonly stride: number;
  readonly unknowns: readonly number[];
}

/** The integers in a Front and its two Parts, in kernels/records.ts. */
const FRONT_LENGTH = 14;
const SINGLE = Float32Array.BYTES_PER_ELEMENT;

function cellParts(table: CellTable, matrices: Float32Array): Part[] {
  const { space, unknowns, inner, slots, fixed } = table;
  const held = new Uint8Array(space.size);
  for (let k = 0; k < fixed.length; k++) held[fixed[k]] = 1;
  // A pressure with no level of its own is held at one vertex.
  if (space.region.flow.closed) held[unknowns[slots * (space.cells >> 1) + slots - 1]] = 1;
  return Array.from({ length: space.cells }, (_, cell) => {
    const own: number[] = [];
    for (let k = cell * slots + inner; k < (cell + 1) * slots; k++)
      own.push(held[unknowns[k]] ? -1 : unknowns[k]);
    const start = (cell * slots + inner) * slots + inner;
    return { address: matrices.byteOffset + SINGLE * start, stride: slots, unknowns: own };
  });
}

const sizeOf = ({ inner, outer }: Join) => padded(inner.length) + padded(outer.length);
const workOf = (join: Join) => sizeOf(join) * (sizeOf(join) + 9);
const keptOf = (join: Join) => sizeOf(join) ** 2 - padded(join.outer.length) ** 2;
const sumOf = (joins: readonly Join[], measure: (join: Join) => number) =>
  joins.reduce((sum, join) => sum + measure(join), 0);

export function coarsestSolver(table: CellTable, matrices: Float32Array): SideSolver {
  const { runtime, kernels, space } = table;
  const { arena } = runtime;
  let parts = cellParts(table, matrices);
  const rounds = joinRounds(
    parts.map(({ unknowns }) => unknowns.filter((unknown) => unknown >= 0)),
    space.size,
  );
  const joins = rounds.flat();
  const widest = joins.reduce((most, join) => Math.max(most, sizeOf(join)), 0);
  const fronts = arena.integers(FRONT_LENGTH * joins.length);
  const kept = arena.singles(sumOf(joins, keptOf));
  const lists = arena.integers(3 * sumOf(joins, sizeOf) + space.cells * table.slots).fill(space.size);
  // A round reads the work space of the round before, so two take turns.
  const works = [0, 1].map((turn) =>
    arena.singles(Math.max(0, ...rounds.map((round, k) => (k % 2 === turn ? sumOf(round, workOf) : 0)))),
  );
  const scratch = arena.singles(2 * widest);
  const placeOf = new Int32Array(space.size);
  const filled = { fronts: 0, kept: 0, lists: 0, work: 0 };

  /** Fills the records of a join, and returns its Schur complement. */
  function enter(join: Join, work: Float32Array): Part {
    const inner = padded(join.inner.length);
    const size = sizeOf(join);
    const matrix = work.byteOffset + SINGLE * filled.work;
    const listed = () => lists.byteOffset + SINGLE * filled.lists;
    const record = [join.inner.length, inner, size, listed(), matrix, kept.byteOffset + SINGLE * filled.kept];
    for (let k = 0; k < join.inner.length; k++) placeOf[(lists[filled.lists + k] = join.inner[k])] = k;
    for (let k = 0; k < join.outer.length; k++)
      placeOf[(lists[filled.lists + inner + k] = join.outer[k])] = inner + k;
    filled.lists += size;
    for (const part of join.parts) {
      const { address, stride, unknowns } = parts[part];
      record.push(address, stride, unknowns.length, listed());
      for (let k = 0; k < unknowns.length; k++)
        lists[filled.lists++] = unknowns[k] < 0 ? -1 : placeOf[unknowns[k]];
    }
    fronts.set(record, FRONT_LENGTH * filled.fronts++);
    filled.work += workOf(join);
    filled.kept += keptOf(join);
    return { address: matrix + SINGLE * (inner * size + inner), stride: size, unknowns: join.outer };
  }

  const steps = rounds.map((round, k) => {
    const own = fronts.subarray(FRONT_LENGTH * filled.fronts);
    filled.work = 0;
    parts = round.map((join) => enter(join, works[k % 2]));
    return { own, span: runtime.span(round.length, filled.work / round.length / 32) };
  });

  return {
    renew() {
      for (const { span, own } of steps) kernels.condenseFronts(span, own);
    },
    relax(residual, correction) {
      kernels.solveFronts(onOneThread(joins.length), fronts, widest, scratch, residual, correction);
    },
  };
}
