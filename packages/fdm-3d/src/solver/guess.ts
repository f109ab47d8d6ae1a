import { redistribution } from '../discretisation/parallel/exchange';
import { FIELDS, CellLayout } from '../discretisation/layout';
import { boxOf } from '../discretisation/cell-box';
import type { DgsLevel } from '../discretisation/level';
import { placesOf } from '../discretisation/line';
import { footprint, resampling, type StencilOf } from './resampling';
import type { GridState } from '../solution/snapshot';
import { interpolation, knownRange } from './transfer';

/** Adds a state on any other grid, interpolated by cubics, to the owned unknowns. */
export function addGuess(level: DgsLevel, guess: GridState, state: Float64Array): void {
  const { runtime, flow } = level.equations;
  const { layout } = level;
  const stencilOf: StencilOf = (field, axis, index) => {
    const fixedEnd = field === axis && !(flow.outlet && axis === 2);
    if (index < 1 || index > layout.cells[axis] - (fixedEnd ? 1 : 0)) return [];
    const line = guess.layout.lines[axis];
    const at = placesOf(layout.lines[axis], axis, field)[index];
    return interpolation(placesOf(line, axis, field), knownRange(flow, line, axis, field), at, 4);
  };

  const release = runtime.arena.mark();
  let source = { layout: guess.layout, values: runtime.arena.copyOf(guess.values) };
  if (guess.layout.partition) {
    // The other grid is cut in other places, so each rank fetches the part of it that lies under its own.
    const read = layout.partition && footprint(layout.partition.owned, FIELDS, stencilOf);
    const under = new CellLayout(
      guess.layout.lines,
      read && { ...guess.layout.partition, owned: read, held: read },
    );
    const values = runtime.arena.doubles(under.size);
    redistribution(runtime, guess.layout, under, 0)(source.values, values);
    source = { layout: under, values };
  }
  resampling(runtime, [boxOf(runtime, source.layout), level], FIELDS, stencilOf)(source.values, state, true);
  release();
}
