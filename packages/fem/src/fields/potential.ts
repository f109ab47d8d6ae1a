// The function whose gradient is nearest to a given vector field. Each cell finds its own by least squares in the
// reference cell, and then the cells' levels are fitted to one another at the vertices.
import { oncePerObject, sumOf } from '@vcycle/core';
import { contract, inverseOf, type Matrix, multiply, transposeOf } from '../reference/dense';
import type { Element } from '../reference/element';
import { cornerNodesOf } from '../space/numbering';
import { type Cells, valuesOnCell } from '../space/space';
import { forEachCell, pointsOfCell, quadratureOn, tableOf } from './samples';
import { conjugateGradients } from './scalar-matrix';

/** For each axis: from the derivative along it at the quadrature points, its part in the nodal values. */
const integratorsOf = oncePerObject((element: Element): Matrix[] => {
  const { weights, derivatives } = quadratureOn(element);
  const tables = derivatives.map((evaluate) => tableOf(evaluate, element));
  const weighted = tables.map((table) => ({
    ...table,
    values: table.values.map((value, k) => value * weights[k % weights.length]),
  }));
  const parts = weighted.map((table, axis) => multiply(table, transposeOf(tables[axis])));
  // Adding 1 to each entry fixes the level.
  const inverse = inverseOf({
    ...parts[0],
    values: parts[0].values.map((_, k) => 1 + sumOf(parts.map(({ values }) => values[k]))),
  });
  return weighted.map((table) => multiply(inverse, table));
});

/** Both are given at the points. The result's level is arbitrary. */
export function potentialOf(cells: Cells, vectors: Float64Array): Float64Array {
  const { coordinates, dimensions } = cells;
  const pieces: { points: Int32Array; values: Float64Array }[] = [];
  /** For each corner of each cell: the cell, the point, and the cell's value there. */
  const [owners, vertices, rises]: number[][] = [[], [], []];
  forEachCell(cells.blocks, (block, cell) => {
    const { element } = block;
    const rule = quadratureOn(element);
    const [field, nodes] = [
      rule.values(valuesOnCell(block, cell, vectors, dimensions), dimensions),
      valuesOnCell(block, cell, coordinates, dimensions),
    ];
    const [points, values] = [pointsOfCell(block, cell), new Float64Array(element.nodes.length)];
    integratorsOf(element).forEach((integrator, axis) => {
      const [tangents, slopes] = [rule.derivatives[axis](nodes, dimensions), new Float64Array(rule.count)];
      for (let k = 0; k < field.length; k++) slopes[Math.floor(k / dimensions)] += field[k] * tangents[k];
      contract(integrator, slopes, 1, 1).forEach((part, node) => (values[node] += part));
    });
    for (const node of cornerNodesOf(element))
      [owners[owners.length], vertices[vertices.length], rises[rises.length]] = [
        pieces.length,
        points[node],
        values[node],
      ];
    pieces.push({ points, values });
  });

  const [counts, means, potential] = [0, 1, 2].map(() => new Float64Array(coordinates.length / dimensions));
  for (const { points } of pieces) for (const point of points) counts[point]++;
  /** For each cell, the sum over its corners of how far its value there lies above the mean of all cells'. */
  function excessOf(valueAt: (corner: number) => number): Float64Array {
    const excess = new Float64Array(pieces.length);
    for (const vertex of vertices) means[vertex] = 0;
    for (let k = 0; k < vertices.length; k++) means[vertices[k]] += valueAt(k) / counts[vertices[k]];
    for (let k = 0; k < vertices.length; k++) excess[owners[k]] += valueAt(k) - means[vertices[k]];
    return excess;
  }
  // The first cell's level is 0.
  const diagonal = new Float64Array(pieces.length).fill(1, 1);
  const levels = conjugateGradients(
    (own) => excessOf((k) => own[owners[k]]),
    diagonal,
    excessOf((k) => -rises[k]),
  );
  pieces.forEach(({ points, values }, cell) => {
    points.forEach((point, node) => (potential[point] += (levels[cell] + values[node]) / counts[point]));
  });
  return potential;
}
