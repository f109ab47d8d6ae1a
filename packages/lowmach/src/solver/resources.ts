// How deep the cycle goes, and how the memory is shared out.
import { memoryLimitBytes } from '@vcycle/core';
import type { Region } from '../domain/region';
import { pressureDegree } from '../elements/basis';
import { cellCountOf, countsOf } from '../elements/lattice';
import type { Space } from '../elements/space';
import type { Smoothing } from '../options';
import { padded, slotsOf } from './cell-table';
import { matrixLength } from './condensed';

export interface Resources {
  /** The cell counts of the Q2/Q1 levels below a grid. With none, the grid is the coarsest. */
  levelsBelow(space: Space): (readonly number[])[];
  /** If a grid's cycle can do without its last level, a function that makes that so from now on. */
  shallower(space: Space): (() => void) | undefined;
  /** The memory that a grid needs. */
  bytes(counts: readonly number[], degree: number): number;
  /** What is left for the patches' inverses. */
  patchBytes(space: Space): number;
}

/** Iterations of GMRES in a Newton step. */
export const RESTART = 24;
/** The most cells of a coarsest level at first, in Q2/Q1 and in a higher order. */
const COARSEST_CELLS = { low: 150, high: 20 };
/** The most unknowns on its cells' sides that a coarsest level may grow to. */
const MOST_DIRECT = 50_000;
/** Those of GMRES, Newton, the cycle, the transfers and the solutions. */
const VECTORS = 2 * RESTART + 28;
/** For each unknown on the coarsest level's sides and each doubling of their number. */
const DIRECT_BYTES = 260;
/** The estimates leave this share of the memory to spare. */
const MARGIN = 0.1;

export function resourcesFor(region: Region, smoothing: Smoothing, limit = memoryLimitBytes()): Resources {
  const fields = region.flow.heated ? 3 : 2;
  const coarsest = { ...COARSEST_CELLS };
  const cellsOf = (counts: readonly number[]) => cellCountOf(region.blocks, counts);
  const sidesOf = (cells: number, degree: number) =>
    cells * (fields * (2 * degree - 1) + 2 * pressureDegree(degree) - 1);

  function levelsBelow(counts: readonly number[], degree: number): (readonly number[])[] {
    if (degree > 2 && cellsOf(counts) <= coarsest.high) return [];
    const levels: (readonly number[])[] = [];
    for (let last = counts; cellsOf(last) > coarsest.low && last.some((count) => count > 1);) {
      last = last.map((count) => Math.ceil(count / 2));
      levels.push(last);
    }
    return degree > 2 && levels.length === 0 ? [counts] : levels;
  }

  /** The bytes of all but the patches' inverses, and of those. */
  function needs(counts: readonly number[], degree: number): [number, number] {
    const levels = [counts, ...levelsBelow(counts, degree)];
    let [rest, inverses] = [0, 0];
    levels.forEach((own, depth) => {
      const cells = cellsOf(own);
      const order = depth === 0 ? degree : 2;
      const slots = slotsOf(order, fields);
      const patch = padded(fields * (12 * order - 3) + 4 * pressureDegree(order) - 3);
      const sides = sidesOf(cells, order);
      rest += cells * (4 * matrixLength(slots) + 32 * slots.slots + 8 * patch);
      if (depth === 0) rest += 8 * VECTORS * (sides + cells * slots.used);
      if (depth < levels.length - 1) inverses += 4 * cells * patch * patch;
      else rest += DIRECT_BYTES * sides * Math.log2(sides);
    });
    return [rest / (1 - MARGIN), inverses / (1 - MARGIN)];
  }

  return {
    levelsBelow: ({ velocity }) => levelsBelow(countsOf(velocity.division), velocity.basis.degree),
    shallower({ velocity: { division, basis }, cells }) {
      const below = levelsBelow(countsOf(division), basis.degree).map(cellsOf);
      const next = below.at(-2) ?? cells;
      const kind = below.at(-1) === cells ? 'high' : 'low';
      if (below.length === 0 || sidesOf(next, kind === 'high' ? basis.degree : 2) > MOST_DIRECT)
        return undefined;
      return () => (coarsest[kind] = next);
    },
    bytes(counts, degree) {
      const [rest, inverses] = needs(counts, degree);
      return rest + (smoothing === 'resident' ? inverses : 0);
    },
    patchBytes({ velocity }) {
      if (smoothing !== 'auto') return smoothing === 'resident' ? Infinity : 0;
      return limit - needs(countsOf(velocity.division), velocity.basis.degree)[0];
    },
  };
}
