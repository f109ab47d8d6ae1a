// Values at the points of some cells, as a field of a solution.
import { type Field, oncePerObject, type Point } from '@vcycle/core';
import { contract } from '../reference/dense';
import type { Element } from '../reference/element';
import type { Cells, Frame } from '../space/space';
import { greatestOf } from './extremum';
import { type Location, locatorOf, polynomialsOf } from './locate';
import { forEachRun, geometryAt, quadratureOn, samplerAtNodes, tableOf } from './samples';

const nodalRuleOn = oncePerObject((element: Element) => {
  const rule = quadratureOn(element);
  const weights = contract(tableOf(rule.values, element), Float64Array.from(rule.weights), 1, 1);
  return { ...samplerAtNodes(element), weights: [...weights] };
});

/**
 * The weights of the quadrature rule whose points are those of the cells. On quadrilaterals and hexahedra it is Gauss and
 * Lobatto's. On other cells some weights may be negative.
 */
export const nodalWeights = oncePerObject((cells: Cells): Float64Array => {
  const sums = new Float64Array(cells.coordinates.length / cells.dimensions);
  for (const block of cells.blocks) {
    const { element, points } = block;
    forEachRun(block, (first, count) => {
      const { weights } = geometryAt(cells, block, first, nodalRuleOn(element), count);
      for (let k = 0, at = first * element.nodes.length; k < weights.length; k++)
        sums[points[at++]] += weights[k];
    });
  }
  return sums;
});

/** A point that seems to lie this far outside its cell is sought again from the nearest node. */
const FARTHEST = 0.1;

function nearestNode({ blocks, coordinates, dimensions }: Cells, point: Point): Location {
  let [best, least, first] = [{ cell: 0, reference: blocks[0].element.nodes[0], outside: 0 }, Infinity, 0];
  for (const { element, points, count } of blocks) {
    const { nodes } = element;
    for (let at = 0; at < points.length; at++) {
      let square = 0;
      for (let axis = 0; axis < dimensions; axis++)
        square += (coordinates[dimensions * points[at] + axis] - point[axis]) ** 2;
      if (!(square < least)) continue;
      least = square;
      best = { cell: first + Math.floor(at / nodes.length), reference: nodes[at % nodes.length], outside: 0 };
    }
    first += count;
  }
  return best;
}

/** For a point that is outside, as on a circle that the cells only approach, it is a near place. */
function locateNear(cells: Cells, point: Point): Location {
  const found = locatorOf(cells)(point);
  if (found && found.outside < FARTHEST) return found;
  const node = nearestNode(cells, point);
  return locatorOf(cells)(point, node) ?? node;
}

/**
 * The field that is `of` the polynomials through the values, of which a point may have several. Places are in the units of the mesh that
 * the frame scaled.
 */
export function nodalField(
  cells: Cells,
  { origin, length }: Frame,
  values: Float64Array,
  of: (values: ArrayLike<number>) => number = (own) => own[0],
): Field {
  const count = cells.coordinates.length / cells.dimensions;
  const width = values.length / count;
  const [polynomials, own] = [polynomialsOf(cells, values, width), new Float64Array(width)];
  const valueAt = ({ cell, reference }: Omit<Location, 'outside'>) =>
    of(polynomials(cell).at(reference, own));
  const nodal = new Float64Array(count);
  for (let point = 0, from = 0; point < count; point++) {
    for (let k = 0; k < width; k++) own[k] = values[from++];
    nodal[point] = of(own);
  }
  function meanOf(power: 1 | 2): number {
    const weights = nodalWeights(cells);
    let sum = 0;
    let volume = 0;
    for (let point = 0; point < count; point++) {
      sum += weights[point] * nodal[point] * (power === 1 ? 1 : nodal[point]);
      volume += weights[point];
    }
    return sum / volume;
  }
  return {
    at: (point) =>
      valueAt(
        locateNear(
          cells,
          origin.map((start, axis) => (point[axis] - start) / length),
        ),
      ),
    extremum(kind) {
      const found = greatestOf(cells, kind === 'max' ? nodal : nodal.map((value) => -value));
      const at = origin.map((start, axis) => start + length * found.at[axis]);
      return { value: Number.isNaN(found.value) ? NaN : valueAt(found), at };
    },
    mean: () => meanOf(1),
    scale: () => Math.sqrt(Math.abs(meanOf(2))),
    nodal: () => nodal.slice(),
  };
}
