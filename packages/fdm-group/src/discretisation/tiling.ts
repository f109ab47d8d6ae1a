// The grids of square cells that tile a box, and those of them that a scheme can take.
import { type Diagnostic, type Problem, subdivisionsAt } from '@vcycle/core';
import type { GroupScheme } from './scheme';

export type CellCounts = readonly [number, number];

/** The widest stencil of the post-processing has five nodes. */
const FEWEST_CELLS = 4;
/** SOR solves the coarsest level, and would outweigh the cycle on more cells across than this. */
const MOST_COARSEST_CELLS = 128;
/** Cells count as square if their sides differ by no more than this fraction. */
const SQUARENESS = 1e-9;
/** A case with no cell count needs a tiling with at most this many cells across, to refine from. */
const MOST_TILE_CELLS = 128;
const LONGEST_SEARCH = 16_384;
/** Past this many cells a grid is costly, and the one before it has at most half the cells each way. */
const COSTLY_CELLS = 100_000;
/** Grids closer than this tell the error estimate little. */
const LEAST_REFINEMENT = 1.25;

const times = ([nx, ny]: CellCounts, factor: number): CellCounts => [nx * factor, ny * factor];

/** The coarsest tiling, of which all others are multiples, if it has at most `most` cells across. */
export function tileOf(size: readonly number[], most = LONGEST_SEARCH): CellCounts | undefined {
  const shorter = Math.min(...size);
  for (let across = 1; across <= most; across++) {
    const [nx, ny] = size.map((length) => (across * length) / shorter);
    if ([nx, ny].every((count) => Math.abs(count - Math.round(count)) <= SQUARENESS * count))
      return [Math.round(nx), Math.round(ny)];
  }
  return undefined;
}

/** The counts of a multigrid cycle's levels, finest first. */
export function halvings(counts: CellCounts): CellCounts[] {
  const halves = counts.every((count) => count % 2 === 0 && count >= FEWEST_CELLS);
  return [counts, ...(halves ? halvings(times(counts, 0.5)) : [])];
}

/** What a scheme needs that a tiling lacks, if anything. */
function unmetRequirement({ step, multigrid }: GroupScheme, counts: CellCounts): string | undefined {
  if (Math.min(...counts) < FEWEST_CELLS * step) return `at least ${FEWEST_CELLS * step} cells each way`;
  if ((multigrid || step === 2) && counts.some((count) => count % 2 !== 0)) return 'even cell counts';
  if (multigrid && halvings(counts).every((level) => Math.min(...level) > MOST_COARSEST_CELLS))
    return `cell counts that halve down to ${MOST_COARSEST_CELLS} or fewer across`;
  return undefined;
}

/** The grid that the scheme takes with the nearest number of cells; of two as near, the finer. */
function nearestGrid(
  scheme: GroupScheme,
  tile: CellCounts,
  [nx, ny]: readonly number[],
): CellCounts | undefined {
  const wanted = Math.round(Math.sqrt((nx * ny) / (tile[0] * tile[1])));
  for (let distance = 0; distance <= LONGEST_SEARCH; distance++) {
    const found = [wanted + distance, wanted - distance].find(
      (factor) => !unmetRequirement(scheme, times(tile, factor)),
    );
    if (found !== undefined) return times(tile, found);
  }
  return undefined;
}

/** Why the scheme has no grid for a box of this size, if it has none. */
export function gridRefusal(
  { diagnose, solve }: Problem,
  size: readonly number[],
  scheme: GroupScheme,
): Diagnostic | undefined {
  const { name } = scheme;
  const { cells } = solve;
  const tile = tileOf(size, cells ? LONGEST_SEARCH : MOST_TILE_CELLS);
  const nearest = tile && nearestGrid(scheme, tile, cells ?? tile);
  if (!nearest) {
    return diagnose(
      ['domain', 'size'],
      `${name} needs square cells, and no coarse grid of them tiles a box of ${size.join(' by ')}`,
      `Give sides in a ratio of whole numbers, the smaller at most ${MOST_TILE_CELLS}, or use a method that takes any box.`,
    );
  }
  if (!cells) return undefined;
  const [nx, ny] = cells;
  const lacking = nx * tile[1] === ny * tile[0] ? unmetRequirement(scheme, [nx, ny]) : 'square cells';
  if (!lacking) return undefined;
  return diagnose(
    ['solve', 'cells'],
    `${name} needs ${lacking}`,
    `The nearest grid that it takes is [${nearest.join(', ')}].`,
  );
}

/**
 * The counts of full multigrid's grids. They are the tile times 1, 2, 3, 4, 6, 8, 12, …,
 * which halve well, from `fewest` cells across; with `requested`, some of those and then that grid.
 */
export function tilingSequence(
  scheme: GroupScheme,
  tile: CellCounts,
  fewest: number,
  requested: CellCounts | undefined,
): CellCounts[] {
  const candidates = Array.from({ length: 40 }, (_, step) => times(tile, subdivisionsAt(step))).filter(
    (counts) => Math.min(...counts) >= fewest && !unmetRequirement(scheme, counts),
  );
  if (!requested) return candidates;
  const leading = [requested];
  for (const counts of candidates.toReversed()) {
    const [nx, ny] = leading[0];
    if (nx >= counts[0] * (nx * ny > COSTLY_CELLS ? 2 : LEAST_REFINEMENT)) leading.unshift(counts);
  }
  return leading;
}
