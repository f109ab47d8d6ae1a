/** Past this many cells a grid is costly, and the one before it has half the cells each way. */
const COSTLY_CELLS = 100_000;

/**
 * The cell counts of full multigrid's grid number `level`, or undefined past the last.
 *
 * With no `requested` counts they are `first` times 1, 3/2, 2, 3, 4, 6, …: steps smaller than doubling give
 * the error estimate more grids to go on, and overshoot the accuracy less. `first` should be even.
 * Otherwise they lead up to `requested`, from no fewer than the least of `first` in any direction.
 */
export function cellCounts(
  level: number,
  first: readonly number[],
  requested?: readonly number[],
): number[] | undefined {
  if (!requested) return first.map((count) => Math.round(count * (level % 2 ? 1.5 : 1) * 2 ** (level >> 1)));
  const sequence = [[...requested]];
  for (let factor = 1; ;) {
    const costly = sequence[0].reduce((product, count) => product * count) > COSTLY_CELLS;
    factor /= costly ? 2 : Math.SQRT2;
    const coarser = requested.map((count) => Math.round(count * factor));
    if (Math.min(...coarser) < Math.min(...first)) return sequence.at(level);
    sequence.unshift(coarser);
  }
}
