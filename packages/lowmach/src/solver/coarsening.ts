// A patch cannot smooth what varies quickly along a long, thin cell and slowly across it. So a coarser level joins the
// narrow cells of each line in pairs, and keeps the wide ones until the others have caught up.
import type { BlockDomain } from '../discretisation/domain/domain';
import { cellCountOf, countsOf, type Subdivision } from '../discretisation/mesh';

/** Cells up to this many times as wide as the narrowest are joined, and at least half of all cells. */
const JOINED_ASPECT = { usual: 6, large: 10 };
/** Below a level with more cells than this, memory counts for more than cycles. */
const LARGE_CELLS = 30_000;

function joined(cuts: Float64Array, widths: readonly number[], widest: number): Float64Array {
  const kept = [0];
  for (let k = 0; k < widths.length;) {
    k += widths[k] <= widest && widths[k + 1] <= widest ? 2 : 1;
    kept.push(cuts[k]);
  }
  return Float64Array.from(kept);
}

/** The next level, whose cuts are among those given; or undefined if each block is one cell. Unless `narrowFirst`, all cells are joined. */
export function coarsened(
  { lengths, blocks }: BlockDomain,
  subdivision: Subdivision,
  narrowFirst: boolean,
): Subdivision | undefined {
  const widths = subdivision.map((cuts, line) =>
    Array.from(cuts.subarray(1), (cut, k) => lengths[line] * (cut - cuts[k])),
  );
  const sorted = widths.flatMap((own) => (own.length > 1 ? own : [])).sort((a, b) => a - b);
  if (sorted.length === 0) return undefined;
  const aspect = JOINED_ASPECT[cellCountOf(blocks, countsOf(subdivision)) > LARGE_CELLS ? 'large' : 'usual'];
  const limit = (1 + 1e-9) * Math.max(aspect * sorted[0], sorted[sorted.length >> 1]);
  const [some, all] = [limit, Infinity].map((widest) =>
    subdivision.map((cuts, line) => joined(cuts, widths[line], widest)),
  );
  return narrowFirst && some.some(({ length }, line) => length < subdivision[line].length) ? some : all;
}
