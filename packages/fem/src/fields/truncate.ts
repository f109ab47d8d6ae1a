// The part of a function that a lower degree lacks, which shows how well each cell resolves it.
import { elementOf } from '../reference/element';
import { type Cells, valuesOnCell } from '../space/space';
import { atNodesOf } from './interpolate';
import { forEachRun } from './samples';

/** Values at the points, less their interpolant of a degree that is lower by `count`. That is 0 at the vertices. */
export function highestTerms(cells: Cells, values: Float64Array, width: number, count: number): Float64Array {
  const rest = new Float64Array(values.length);
  for (const block of cells.blocks) {
    const { element, points } = block;
    const lower = elementOf(element.shape, element.degree - count);
    const [down, up] = [atNodesOf(element, lower), atNodesOf(lower, element)];
    forEachRun(block, (first, cellCount) => {
      const own = valuesOnCell(block, first, values, width, cellCount);
      const interpolant = up(down(own, width), width);
      for (let at = 0, node = first * element.nodes.length; at < own.length; node++)
        for (let field = 0; field < width; field++, at++)
          rest[width * points[node] + field] = own[at] - interpolant[at];
    });
  }
  return rest;
}
