// The function whose gradient is nearest to a given vector field. Each cell finds its own by least squares in the
// reference cell, and then the cells' levels are fitted to one another at the vertices.
import { oncePerObject } from '@vcycle/core';
import { inverseOf, type Matrix, multiply, transposeOf } from '../reference/dense';
import { type Element, elementOf } from '../reference/element';
import { cornerNodesOf } from '../space/numbering';
import { type Block, type Cells, valuesOnCell } from '../space/space';
import { laplacianSolver } from './graph-laplacian';
import { quadratureOn, tableOf, tested } from './samples';
import { ScalarMatrix } from './scalar-matrix';

/** From the derivatives at the quadrature points, each point's along every axis in turn, to the nodal values. */
export const integratorOf = oncePerObject((element: Element): Matrix => {
  const { weights, derivatives } = quadratureOn(element);
  const tables = derivatives.map((evaluate) => tableOf(evaluate, element).values);
  const [rows, columns] = [element.nodes.length, tables.length * weights.length];
  const slopes = new Float64Array(rows * columns).map(
    (_, k) => tables[k % tables.length][Math.floor(k / tables.length)],
  );
  const values = slopes.map((slope, k) => slope * weights[Math.floor((k % columns) / tables.length)]);
  const normal = multiply({ rows, columns, values }, transposeOf({ rows, columns, values: slopes }));
  // Adding 1 to each entry fixes the level.
  return multiply(inverseOf({ ...normal, values: normal.values.map((entry) => entry + 1) }), {
    rows,
    columns,
    values,
  });
});

/** The Laplacian of the least squares at one cell's corners, once its level has been eliminated: I − 11ᵀ/corners. */
function centring({ element, count }: Block): Float64Array {
  const size = element.nodes.length;
  const matrices = new Float64Array(count * size * size).fill(-1 / size);
  for (let row = 0; row < count * size; row++) matrices[row * size + (row % size)] += 1;
  return matrices;
}

/** The function where it is known but for a level: a point has that of its leader, plus its own entry in `values`. */
export interface TiedValues {
  readonly leaders: Int32Array;
  readonly values: Float64Array;
}

function fittingOn(cells: Cells, leaders?: Int32Array) {
  const { dimensions, coordinates } = cells;
  const counts = new Float64Array(coordinates.length / dimensions);
  const pieces = cells.blocks.map((block) => {
    const { element, count, points } = block;
    const [corners, size] = [cornerNodesOf(element), element.nodes.length];
    for (let at = 0; at < points.length; at++) counts[points[at]]++;
    /** For each corner of each cell, its place among the block's points. */
    const places = new Int32Array(count * corners.length).map(
      (_, k) => Math.floor(k / corners.length) * size + corners[k % corners.length],
    );
    const nodes = valuesOnCell(block, 0, coordinates, dimensions, count);
    const tangents = quadratureOn(element).derivatives.map((evaluate) => evaluate(nodes, dimensions));
    const linear = { element: elementOf(element.shape, 1), count, points: places.map((at) => points[at]) };
    return { block, size, corners: corners.length, places, tangents, linear };
  });
  const linear = pieces.map((piece) => piece.linear);
  const leaderOf = (point: number) => leaders?.[point] ?? point;
  const laplacian = new ScalarMatrix(cells, linear, centring, leaderOf);
  const rows = linear.map(({ points }) => points.map((point) => laplacian.rowOf.get(leaderOf(point)) ?? 0));
  const solve = laplacianSolver(laplacian);

  /** The values at the vertices that have these sums of values at the cells' corners, at each corner. */
  function fitted(atCorners: readonly Float64Array[]): Float64Array[] {
    const rhs = new Float64Array(laplacian.nodes.length);
    rows.forEach((own, k) => {
      for (let at = 0; at < own.length; at++) rhs[own[at]] += atCorners[k][at];
    });
    const values = solve(rhs);
    return rows.map((own, k) => atCorners[k].map((_, at) => values[own[at]]));
  }
  return { pieces, counts, fitted };
}

const fittingOf = oncePerObject((cells: Cells) => fittingOn(cells));
const tiedFittingOf = oncePerObject((leaders: Int32Array, cells: Cells) => fittingOn(cells, leaders));

/** For each of a list's runs of `size` values, their mean. */
function meansOf(values: Float64Array, size: number): Float64Array {
  const means = new Float64Array(values.length / size);
  for (let run = 0, at = 0; run < means.length; run++)
    for (const end = at + size; at < end; at++) means[run] += values[at] / size;
  return means;
}

function lessMeans(values: Float64Array, size: number): Float64Array {
  const means = meansOf(values, size);
  return values.map((value, k) => value - means[Math.floor(k / size)]);
}

/** The matrix times each of a list's vectors. */
function timesEach({ rows, columns, values }: Matrix, vectors: Float64Array): Float64Array {
  const out = new Float64Array((vectors.length / columns) * rows);
  for (let start = 0, to = 0; start < vectors.length; start += columns) {
    for (let entry = 0; entry < values.length; to++) {
      let sum = 0;
      for (let at = start, end = start + columns; at < end; at++) sum += values[entry++] * vectors[at];
      out[to] = sum;
    }
  }
  return out;
}

/** Both are given at the points. The result's level is arbitrary. Leaders must be vertices. */
export function potentialOf(cells: Cells, vectors: Float64Array, tied?: TiedValues): Float64Array {
  const { dimensions } = cells;
  const { pieces, counts, fitted } = tied ? tiedFittingOf(tied.leaders, cells) : fittingOf(cells);
  const rises = pieces.map(({ block, tangents }) => {
    const nodal = valuesOnCell(block, 0, vectors, dimensions, block.count);
    const field = quadratureOn(block.element).values(nodal, dimensions);
    const slopes = new Float64Array(field.length);
    tangents.forEach((tangent, axis) => {
      for (let at = 0; at < field.length; at += dimensions)
        for (let k = at; k < at + dimensions; k++) slopes[at + axis] += field[k] * tangent[k];
    });
    return timesEach(integratorOf(block.element), slopes);
  });
  const atCorners = pieces.map(({ places, block: { points } }, k) =>
    new Float64Array(places).map((at) => rises[k][at] - (tied?.values[points[at]] ?? 0)),
  );
  const atVertices = fitted(atCorners.map((own, k) => lessMeans(own, pieces[k].corners)));
  const potential = new Float64Array(counts.length);
  pieces.forEach(({ block: { points }, size, corners }, k) => {
    const gaps = atVertices[k].map((value, at) => value - atCorners[k][at]);
    const [levels, own] = [meansOf(gaps, corners), rises[k]];
    for (let cell = 0, at = 0; cell < levels.length; cell++)
      for (const end = at + size; at < end; at++)
        potential[points[at]] += (levels[cell] + own[at]) / counts[points[at]];
  });
  if (!tied) return potential;
  const levels = new Float64Array(potential.length);
  pieces.forEach(({ linear }, k) => {
    linear.points.forEach((point, at) => (levels[point] = atVertices[k][at]));
  });
  tied.leaders.forEach((leader, point) => {
    if (leader === point) return;
    [potential[leader], potential[point]] = [leader, point].map((own) => levels[leader] + tied.values[own]);
  });
  return potential;
}

/** The transpose of `potentialOf`, for weights whose sum is 0. */
export function testedPotential(cells: Cells, weights: Float64Array): Float64Array {
  const { dimensions } = cells;
  const { pieces, counts, fitted } = fittingOf(cells);
  const onRises = pieces.map(({ block: { points } }) =>
    new Float64Array(points).map((point) => weights[point] / counts[point]),
  );
  const onGaps = pieces.map(({ size, corners, places }, k) => {
    const means = meansOf(onRises[k], size);
    return new Float64Array(places.length).map((_, at) => (size * means[Math.floor(at / corners)]) / corners);
  });
  const onVertices = fitted(onGaps);
  const out = new Float64Array(cells.coordinates.length);
  pieces.forEach(({ block: { element, points }, corners, places, tangents }, k) => {
    lessMeans(onVertices[k], corners).forEach(
      (weight, at) => (onRises[k][places[at]] += weight - onGaps[k][at]),
    );
    const slopes = timesEach(transposeOf(integratorOf(element)), onRises[k]);
    const field = new Float64Array(slopes.length);
    tangents.forEach((tangent, axis) => {
      for (let at = 0; at < field.length; at++)
        field[at] += slopes[at - (at % dimensions) + axis] * tangent[at];
    });
    tested(quadratureOn(element), field, dimensions).forEach(
      (part, at) => (out[dimensions * points[Math.floor(at / dimensions)] + (at % dimensions)] += part),
    );
  });
  return out;
}
