// The function whose gradient is nearest to a given vector field. Each cell finds its own by least squares in the
// reference cell, and then the cells' levels are fitted to one another at the vertices.
import { oncePerObject, sumOf } from '@vcycle/core';
import { contract, inverseOf, type Matrix, multiply, transposeOf } from '../reference/dense';
import type { Element } from '../reference/element';
import { cornerNodesOf } from '../space/numbering';
import { type Cells, valuesOnCell } from '../space/space';
import { forEachCell, pointsOfCell, quadratureOn, tableOf, tested } from './samples';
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

/** The cells, with their corners in one list, and the fit of their levels. */
const fittingOf = oncePerObject((cells: Cells) => {
  const pieces: { element: Element; points: Int32Array; tangents: Float64Array[] }[] = [];
  /** For each corner of each cell: the cell, its node there, and its point. */
  const corners: { owner: number; node: number; vertex: number }[] = [];
  forEachCell(cells.blocks, (block, cell) => {
    const { element } = block;
    const [points, nodes] = [
      pointsOfCell(block, cell),
      valuesOnCell(block, cell, cells.coordinates, cells.dimensions),
    ];
    for (const node of cornerNodesOf(element))
      corners.push({ owner: pieces.length, node, vertex: points[node] });
    const tangents = quadratureOn(element).derivatives.map((evaluate) => evaluate(nodes, cells.dimensions));
    pieces.push({ element, points, tangents });
  });
  const [counts, means] = [0, 1].map(() => new Float64Array(cells.coordinates.length / cells.dimensions));
  for (const { points } of pieces) for (const point of points) counts[point]++;

  /** For each corner, how far its value lies above the mean of all cells' at that vertex. */
  function excessOf(valueAt: (corner: (typeof corners)[number]) => number): Float64Array {
    for (const { vertex } of corners) means[vertex] = 0;
    for (const corner of corners) means[corner.vertex] += valueAt(corner) / counts[corner.vertex];
    const excess = new Float64Array(corners.length);
    for (let k = 0; k < corners.length; k++) excess[k] = valueAt(corners[k]) - means[corners[k].vertex];
    return excess;
  }
  function byCell(excess: Float64Array): Float64Array {
    const sums = new Float64Array(pieces.length);
    for (let k = 0; k < corners.length; k++) sums[corners[k].owner] += excess[k];
    return sums;
  }
  /** The levels that have these sums of excesses. The first cell's is 0. */
  const levelsFor = (sums: Float64Array) =>
    conjugateGradients(
      (levels) => byCell(excessOf(({ owner }) => levels[owner])),
      new Float64Array(pieces.length).fill(1, 1),
      sums,
    );
  return { pieces, corners, counts, excessOf, byCell, levelsFor };
});

/** Both are given at the points. The result's level is arbitrary. */
export function potentialOf(cells: Cells, vectors: Float64Array): Float64Array {
  const { dimensions } = cells;
  const { pieces, counts, excessOf, byCell, levelsFor } = fittingOf(cells);
  const rises = pieces.map(({ element, points, tangents }) => {
    const nodal = valuesOnCell({ element, points, count: 1 }, 0, vectors, dimensions);
    const [field, values] = [
      quadratureOn(element).values(nodal, dimensions),
      new Float64Array(points.length),
    ];
    integratorsOf(element).forEach((integrator, axis) => {
      const slopes = new Float64Array(integrator.columns);
      for (let k = 0; k < field.length; k++)
        slopes[Math.floor(k / dimensions)] += field[k] * tangents[axis][k];
      contract(integrator, slopes, 1, 1).forEach((part, node) => (values[node] += part));
    });
    return values;
  });
  const levels = levelsFor(byCell(excessOf(({ owner, node }) => -rises[owner][node])));
  const potential = new Float64Array(counts.length);
  pieces.forEach(({ points }, cell) => {
    points.forEach((point, node) => (potential[point] += (levels[cell] + rises[cell][node]) / counts[point]));
  });
  return potential;
}

const transposedIntegratorsOf = oncePerObject((element: Element) => integratorsOf(element).map(transposeOf));

/** The transpose of `potentialOf`, for weights whose sum is 0. */
export function testedPotential(cells: Cells, weights: Float64Array): Float64Array {
  const { dimensions } = cells;
  const { pieces, corners, counts, excessOf, levelsFor } = fittingOf(cells);
  const onRises = pieces.map(({ points }) =>
    Float64Array.from(points, (point) => weights[point] / counts[point]),
  );
  const levels = levelsFor(Float64Array.from(onRises, (own) => sumOf(own)));
  excessOf(({ owner }) => levels[owner]).forEach(
    (excess, k) => (onRises[corners[k].owner][corners[k].node] -= excess),
  );
  const out = new Float64Array(cells.coordinates.length);
  pieces.forEach(({ element, points, tangents }, cell) => {
    const field = new Float64Array(tangents[0].length);
    transposedIntegratorsOf(element).forEach((integrator, axis) => {
      const slopes = contract(integrator, onRises[cell], 1, 1);
      for (let k = 0; k < field.length; k++)
        field[k] += slopes[Math.floor(k / dimensions)] * tangents[axis][k];
    });
    tested(element, quadratureOn(element), field, dimensions).forEach(
      (part, k) => (out[dimensions * points[Math.floor(k / dimensions)] + (k % dimensions)] += part),
    );
  });
  return out;
}
