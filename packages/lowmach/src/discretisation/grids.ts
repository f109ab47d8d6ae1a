// The sequence of grids, each as a count of cells for every line.
import { cellCounts, InputError, sumOf } from '@vcycle/core';
import type { Region } from './domain/region';

/** The first grid has this many steps between nodes for each unit of a line's weight, by degree from 2. */
const FIRST_DENSITY = [3, 3.6, 4.4, 4.4];
const FEWEST_CELLS = 4;
/** Past this many nodes, a grid on the way to a fixed one is not worth a closer error bar. */
const COSTLY_NODES = 15_000;

/** Shares out cells in proportion to the weights, with at least one for each. */
function apportion(total: number, weights: readonly number[]): number[] {
  const counts = weights.map((weight) =>
    Math.max(1, Math.floor(((total - weights.length) * weight) / sumOf(weights))),
  );
  for (let left = total - sumOf(counts); left > 0; left--) {
    const widths = weights.map((weight, k) => weight / counts[k]);
    counts[widths.indexOf(Math.max(...widths))]++;
  }
  return counts;
}

/** Each cell is divided 1, 2, 3, 4, 6, 8, … times each way. */
function divisions(level: number, refine?: number): number[] | undefined {
  const counts = level === 0 ? [1] : cellCounts(level - 1, [2]);
  return counts && counts[0] <= 2 ** (refine ?? Infinity) ? counts : undefined;
}

/** The grids up to a requested one. Above `costly` cells, each has twice the cells each way of the one before. */
function leadingTo(cells: readonly number[], first: readonly number[], costly: number): number[][] {
  const all: number[][] = [];
  for (let next; (next = cellCounts(all.length, first, cells));) all.push(next);
  const kept = all.splice(-1);
  for (const counts of all.reverse())
    if (counts[0] * counts[1] <= costly || counts[0] <= Math.ceil(kept[0][0] / 2)) kept.unshift(counts);
  return kept;
}

export interface GridSequence {
  readonly requested?: number[];
  counts(level: number): number[] | undefined;
  label(counts: readonly number[]): string;
}

export function gridSequence(region: Region, degree: number, layers: number): GridSequence {
  const { problem, lines, directions, fewestCells } = region;
  const { cells, accuracy } = problem.solve;
  if (problem.domain.shape === 'mesh') {
    const refine = accuracy === undefined ? (problem.solve.refine ?? 0) : undefined;
    return {
      requested: refine === undefined ? undefined : [2 ** refine],
      counts: (level) => divisions(level, refine),
      label: ([count]) => String(region.blocks.length * count * count),
    };
  }

  const weights = directions.map((own) => own.map((line) => lines[line].weight));
  const totals = (counts: readonly number[]) =>
    directions.map((own) => sumOf(own.map((line) => counts[line])));
  const label = (counts: readonly number[]) => totals(counts).join('×');
  // Even counts keep every grid of the sequence in the same proportions.
  const first = weights.flatMap((own, axis) => {
    const wanted = (FIRST_DENSITY[degree - 2] * sumOf(own)) / degree;
    const total = Math.max(FEWEST_CELLS, wanted, fewestCells[axis]);
    return own.map((weight) => 2 * Math.max(1, Math.round((total * weight) / sumOf(own) / 2)));
  });
  const layered = (level: number) => lines.map(() => (2 * layers + 2) * (divisions(level)?.[0] ?? 1));
  if (!cells) return { counts: (level) => (layers > 0 ? layered(level) : cellCounts(level, first)), label };

  const fewest = directions.map(({ length }) => length);
  if (cells.some((count, axis) => count < fewest[axis])) {
    const enough = cells.map((count, axis) => Math.max(count, fewest[axis])).join(', ');
    const message = 'lowmach needs a cell for each stretch of the boundary';
    throw new InputError(problem.diagnose(['solve', 'cells'], message, `Give [${enough}] or more.`));
  }
  const shared = (own: readonly number[]) =>
    own.flatMap((total, axis) => apportion(Math.max(total, fewest[axis]), weights[axis]));
  const leading = leadingTo(cells, totals(first), layers > 0 ? 0 : COSTLY_NODES / degree ** 2).map(shared);
  return { requested: shared(cells), counts: (level) => leading.at(level), label };
}
