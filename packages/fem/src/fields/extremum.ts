// The greatest value of a field, between its nodes too.
import { oncePerObject } from '@vcycle/core';
import type { Element } from '../reference/element';
import { type Cells, placeOf } from '../space/space';
import { type Location, polynomialsOf } from './locate';
import { distanceOutside } from './polynomial';
import { forEachCell, pointsOfCell } from './samples';

/** Between its nodes, a polynomial is taken to rise above them by at most this fraction of its range on the cell. */
const OVERSHOOT = 0.25;
const MOST_CELLS = 40;
const SHORTEST_STEP = 1e-7;

/** From each corner to each other, so that a search can slide along every face and edge. */
const directionsOf = oncePerObject(({ corners }: Element) => {
  const all = corners.flatMap((a) =>
    corners.filter((b) => b !== a).map((b) => b.map((x, axis) => x - a[axis])),
  );
  return [...new Map(all.map((direction) => [direction.join(), direction])).values()];
});

/** By a pattern search (Hooke and Jeeves 1961) from the best node of each cell that could hold it. */
export function greatestOf(
  cells: Cells,
  values: Float64Array,
): Omit<Location, 'outside'> & { value: number; at: number[] } {
  const candidates: { cell: number; node: number; top: number; bound: number }[] = [];
  let cell = 0;
  let highest = -Infinity;
  for (const { points } of cells.blocks)
    for (let at = 0; at < points.length; at++) highest = Math.max(highest, values[points[at]]);
  if (!Number.isFinite(highest))
    return { value: NaN, cell: 0, reference: [], at: [...cells.coordinates.subarray(0, cells.dimensions)] };
  forEachCell(cells.blocks, (block, own) => {
    const points = pointsOfCell(block, own);
    let [node, low] = [0, Infinity];
    for (let k = 0; k < points.length; k++) {
      if (values[points[k]] > values[points[node]]) node = k;
      low = Math.min(low, values[points[k]]);
    }
    const top = values[points[node]];
    const bound = top + OVERSHOOT * (top - low);
    if (bound >= highest) candidates.push({ cell, node, top, bound });
    cell++;
  });

  const [polynomials, out] = [polynomialsOf(cells, values, 1), new Float64Array(1)];
  let best = { value: -Infinity, cell: 0, reference: [] as readonly number[] };
  for (const start of candidates.sort((a, b) => b.top - a.top).slice(0, MOST_CELLS)) {
    if (start.bound <= best.value) continue;
    const [{ element }] = placeOf(cells, start.cell);
    let [reference, value] = [element.nodes[start.node], start.top];
    for (let step = 0.5 / element.degree; step > SHORTEST_STEP;) {
      const before = value;
      for (const direction of directionsOf(element)) {
        const trial = reference.map((x, axis) => x + step * direction[axis]);
        if (distanceOutside(element, trial) <= 1e-14 && polynomials(start.cell).at(trial, out)[0] > value)
          [reference, value] = [trial, out[0]];
      }
      // What is left to gain falls with the square of the step.
      if (value - before > 1e-3 * step ** 2 * (start.bound - start.top)) continue;
      if (value + 64 * step * (start.bound - start.top) < best.value) break;
      step /= 2;
    }
    if (value > best.value) best = { value, cell: start.cell, reference };
  }
  const place = polynomialsOf(cells, cells.coordinates, cells.dimensions)(best.cell);
  return { ...best, at: [...place.at(best.reference, new Float64Array(cells.dimensions))] };
}
