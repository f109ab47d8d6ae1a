// The part of a function that a lower degree lacks, which shows how well each cell resolves it.
import { memoised, oncePerObject } from '@vcycle/core';
import { type Element, elementOf, evaluatorOf } from '../reference/element';
import { type Cells, valuesOnCell } from '../space/space';
import { forEachRun } from './samples';

const nodesOf = ({ bases }: Element) => bases.map(({ nodes }) => nodes);

const interpolantOf = oncePerObject((element: Element) =>
  memoised((degree: number) => {
    const lower = elementOf(element.shape, degree);
    const [down, up] = [evaluatorOf(element, nodesOf(lower)), evaluatorOf(lower, nodesOf(element))];
    return (values: Float64Array, width: number) => up(down(values, width), width);
  }),
);

/** Values at the points, less their interpolant of a lower degree. That is 0 at the vertices. */
export function beyondDegree(
  cells: Cells,
  values: Float64Array,
  width: number,
  degree: number,
): Float64Array {
  const rest = new Float64Array(values.length);
  for (const block of cells.blocks) {
    const { element, points } = block;
    const interpolant = interpolantOf(element)(degree);
    forEachRun(block, (first, count) => {
      const own = valuesOnCell(block, first, values, width, count);
      const lower = interpolant(own, width);
      for (let at = 0, node = first * element.nodes.length; at < own.length; node++)
        for (let field = 0; field < width; field++, at++)
          rest[width * points[node] + field] = own[at] - lower[at];
    });
  }
  return rest;
}
