// How deep the cycle goes, and how the memory is shared out.
import { memoryLimitBytes } from '@vcycle/core';
import type { Region } from '../discretisation/domain/region';
import { cellCountOf, countsOf, type Division } from '../discretisation/lattice';
import type { Space } from '../discretisation/space';
import { pressureDegree, type Smoothing } from '../options';
import { padded, slotsOf } from './cell-table';
import { coarsened } from './coarsening';

export interface Resources {
  /** The Q2/Q1 levels below a grid. With none, the grid is the coarsest. */
  levelsBelow(space: Space): Division[];
  /** If a grid's cycle can do without its last level, a function that makes that so from now on. */
  shallower(space: Space): (() => void) | undefined;
  /** The memory that a grid needs. */
  bytes(division: Division, degree: number): number;
  /** What is left for the patches' inverses. */
  patchBytes(space: Space): number;
}

/** Iterations of GMRES in a Newton step. */
export const RESTART = 24;
/**
 * A coarsest level has at most this many cells at first. Solving it directly costs less than one smoothing, and a
 * coarser one may not see the flow.
 */
const COARSEST_CELLS = 600;
/** A grid with at most this many is its own coarsest level: in Q2/Q1 like Heuveline's, and in a higher order. */
const SINGLE_LEVEL_CELLS = { low: 64, high: 20 };
/** Those of GMRES, Newton, the cycle, the transfers and the solutions. */
const VECTORS = 2 * RESTART + 28;
/** The singles of a direct solve, for each cell and each pair of the unknowns on a side: to work in, and for each doubling of the cells. */
const DIRECT_SINGLES = { work: 60, kept: 8 };
/** The estimates leave this share of the memory to spare. */
const MARGIN = 0.1;
/** Inverses are kept up to this share of the memory, so that the results still have room. */
const COMFORTABLE = 0.7;

export function resourcesFor(region: Region, smoothing: Smoothing, limit = memoryLimitBytes()): Resources {
  const fields = region.flow.heated ? 3 : 2;
  let coarsest = COARSEST_CELLS;
  const single = { ...SINGLE_LEVEL_CELLS };
  const kindOf = (degree: number) => (degree === 2 ? 'low' : 'high');
  const cellsOf = (division: Division) => cellCountOf(region.blocks, countsOf(division));

  function levelsBelow(division: Division, degree: number): Division[] {
    if (cellsOf(division) <= single[kindOf(degree)]) return [];
    const levels = degree > 2 ? [division] : [];
    for (
      let last: Division | undefined = division;
      last && (levels.length === 0 || cellsOf(last) > coarsest);
    ) {
      last = coarsened(region, last);
      if (last) levels.push(last);
    }
    return levels;
  }

  /** The bytes of all but the patches' inverses, and the most that those can need. */
  function needs(
    division: Division,
    degree: number,
    below = levelsBelow(division, degree),
  ): [number, number] {
    let [rest, inverses] = [0, 0];
    [division, ...below].forEach((own, depth) => {
      const cells = cellsOf(own);
      const order = depth === 0 ? degree : 2;
      const low = pressureDegree(order);
      const { slots, inner } = slotsOf(order, fields);
      const patch = padded(fields * (12 * order - 3) + 4 * low - 3);
      rest += cells * (4 * slots * slots + 48 * slots + 8 * patch);
      if (depth === 0) rest += 8 * VECTORS * cells * (fields * order * order + low * low);
      if (depth < below.length) inverses += 4 * cells * patch * patch;
      else
        rest +=
          4 *
          cells *
          ((slots - inner) / 4) ** 2 *
          (DIRECT_SINGLES.work + DIRECT_SINGLES.kept * Math.log2(cells));
    });
    return [rest / (1 - MARGIN), inverses / (1 - MARGIN)];
  }

  const least = ([rest, inverses]: [number, number]) => rest + (smoothing === 'resident' ? inverses : 0);

  return {
    levelsBelow: ({ velocity }) => levelsBelow(velocity.division, velocity.basis.degree),
    shallower({ velocity: { division, basis }, cells }) {
      const below = levelsBelow(division, basis.degree);
      if (below.length === 0 || least(needs(division, basis.degree, below.slice(0, -1))) > limit)
        return undefined;
      return () => {
        if (below.length > 1) coarsest = cellsOf(below[below.length - 2]);
        else single[kindOf(basis.degree)] = cells;
      };
    },
    bytes: (division, degree) => least(needs(division, degree)),
    patchBytes({ velocity }) {
      if (smoothing !== 'auto') return smoothing === 'resident' ? Infinity : 0;
      return COMFORTABLE * limit - needs(velocity.division, velocity.basis.degree)[0];
    },
  };
}
