// The sequence of grids, each as a count of cells for every line.
import {
  countsLeadingTo,
  growingCounts,
  requestedHalvings,
  requireCells,
  subdivisionsAt,
  sumOf,
} from '@vcycle/core';
import type { BlockDomain } from './domain/domain';

/** The first grid has this many steps between nodes for each unit of a line's weight, by degree from 2. */
const FIRST_DENSITY = [3, 3.6, 4.4, 4.4];
const FEWEST_CELLS = 4;
/** Past this many nodes, a grid on the way to a fixed one is not worth a closer error bar. */
const COSTLY_NODES = 15_000;

/** Divides cells in proportion to the weights, with at least one for each. */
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

/** The grids up to a requested one. Above `costly` cells, each has twice the cells each way of the one before. */
function leadingTo(cells: readonly number[], fewest: number, costly: number): number[][] {
  const all = countsLeadingTo(cells, fewest);
  const kept = all.splice(-1);
  for (const counts of all.reverse())
    if (counts[0] * counts[1] <= costly || counts[0] <= Math.ceil(kept[0][0] / 2)) kept.unshift(counts);
  return kept;
}

export function countSequence(domain: BlockDomain, degree: number, layers: number) {
  const { problem, lines, directions, fewestCells } = domain;
  if (problem.domain.shape === 'mesh') {
    const most = 2 ** (requestedHalvings(problem) ?? Infinity);
    return {
      requested: most < Infinity ? [most] : undefined,
      counts: (level: number) => (subdivisionsAt(level) <= most ? [subdivisionsAt(level)] : undefined),
      label: ([count]: readonly number[]) => String(domain.blocks.length * count * count),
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
  const layered = (level: number) => lines.map(() => (2 * layers + 2) * subdivisionsAt(level));
  const { cells } = problem.solve;
  if (!cells)
    return { counts: (level: number) => (layers > 0 ? layered(level) : growingCounts(level, first)), label };

  const fewest = directions.map(({ length }) => length);
  requireCells(problem, fewest, 'lowmach needs a cell for each stretch of the boundary');
  const byLine = (own: readonly number[]) =>
    own.flatMap((total, axis) => apportion(Math.max(total, fewest[axis]), weights[axis]));
  const costly = layers > 0 ? 0 : COSTLY_NODES / degree ** 2;
  const leading = leadingTo(cells, Math.min(...totals(first)), costly).map(byLine);
  return { requested: byLine(cells), counts: (level: number) => leading.at(level), label };
}
