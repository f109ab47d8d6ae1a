// A mesh in the case's units, as fem samples it and as it is drawn. All solutions on one mesh use the same objects.
import { memoised, type Mesh, oncePerObject, type VolumeRule } from '@vcycle/core';
import { type Cells, geometryAt, quadratureOn, subcellsOf, valuesOnCell } from '@vcycle/fem';
import type { Triangulation } from '@vcycle/mesh/triangles';
import { trianglesOf } from '../discretisation/space';
import type { Degree } from '../options';

export const UNSCALED = { origin: [0, 0], length: 1 };

export const cellsOf = oncePerObject((mesh: Triangulation) =>
  memoised((degree: Degree): Cells => ({
    dimensions: 2,
    degree,
    blocks: [trianglesOf(mesh)(degree)],
    coordinates: mesh.points,
  })),
);

/** The values of some fields at each point in turn. */
export function interleaved(...fields: Float64Array[]): Float64Array {
  const values = new Float64Array(fields.length * fields[0].length);
  fields.forEach((own, field) => {
    for (let point = 0; point < own.length; point++) values[fields.length * point + field] = own[point];
  });
  return values;
}

/** A quadrature rule of degree 4 or more on the true cells. Its `at` takes values from the mesh's points to its own. */
export function volumeRule(
  cells: Cells,
): Omit<VolumeRule, 'values'> & { at(values: Float64Array): Float64Array } {
  const [block] = cells.blocks;
  const rule = quadratureOn(block.element, 4 - 2 * cells.degree);
  const at = (values: Float64Array, width = 1) =>
    rule.values(valuesOnCell(block, 0, values, width, block.count), width);
  return {
    coordinates: at(cells.coordinates, 2),
    weights: geometryAt(cells, block, 0, rule, block.count).weights,
    at,
  };
}

/** A quadratic triangle is drawn as four linear ones. `points` has the mesh's point for each of the drawing's. */
export const drawingOf = oncePerObject(({ blocks: [block], coordinates }: Cells, { rims }: Triangulation) => {
  const size = block.element.nodes.length;
  const pattern = subcellsOf(block.element)[0].flatMap(({ nodes }) => nodes);
  const numbers = new Int32Array(coordinates.length / 2).fill(-1);
  const points: number[] = [];
  const corners = new Int32Array(pattern.length * block.count).map((_, k) => {
    const point = block.points[size * Math.floor(k / pattern.length) + pattern[k % pattern.length]];
    if (numbers[point] < 0) numbers[point] = points.push(point) - 1;
    return numbers[point];
  });
  const outline = rims.flatMap(({ nodes }) => {
    const chain = nodes.map((point) => numbers[point]).filter((number) => number >= 0);
    return chain.slice(1).flatMap((end, k) => [chain[k], end]);
  });
  const places = new Float64Array(2 * points.length).map((_, k) => coordinates[2 * points[k >> 1] + (k & 1)]);
  const mesh: Mesh = { points: places, cells: corners, pointsPerCell: 3, outline: Int32Array.from(outline) };
  return { mesh, points };
});
