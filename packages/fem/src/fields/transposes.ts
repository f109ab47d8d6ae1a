// The transposes of taking values and gradients: they turn weights on those into weights on nodal values.
import { type Element, shapesAt } from '../reference/element';
import { type Cells, placeOf } from '../space/space';
import type { Location } from './locate';
import {
  forEachCell,
  type PointGeometry,
  geometryAt,
  pointsOfCell,
  type Sampler,
  samplerAtNodes,
} from './samples';

/** The transpose of taking the value at a place: each point's shape function there. */
export function testedValue(cells: Cells, { cell, reference }: Location): Float64Array {
  const [block, own] = placeOf(cells, cell);
  const [shapes, weights] = [
    shapesAt(block.element, reference),
    new Float64Array(cells.coordinates.length / cells.dimensions),
  ];
  pointsOfCell(block, own).forEach((point, node) => (weights[point] = shapes[node]));
  return weights;
}

/** The transpose of `gradientsAt`. */
export function testedGradients(
  element: Element,
  { duals }: PointGeometry,
  sampler: Sampler,
  weights: Float64Array,
  width: number,
): Float64Array {
  const dimensions = duals[0].length / sampler.count;
  const nodal = new Float64Array(element.nodes.length * width);
  sampler.transposed.derivatives.forEach((test, axis) => {
    const slopes = new Float64Array(sampler.count * width);
    for (let point = 0, from = 0, to = 0; point < sampler.count; point++)
      for (let field = 0; field < width; field++, to++)
        for (let k = dimensions * point, end = k + dimensions; k < end; k++)
          slopes[to] += weights[from++] * duals[axis][k];
    test(slopes, width).forEach((part, k) => (nodal[k] += part));
  });
  return nodal;
}

/** The transpose of `nodalGradients`. */
export function testedNodalGradients(cells: Cells, weights: Float64Array, width: number): Float64Array {
  const size = width * cells.dimensions;
  const [totals, out] = [size, cells.dimensions].map((each) => new Float64Array(weights.length / each));
  const isWeighted = totals.map((_, point) =>
    Number(weights.subarray(size * point, size * (point + 1)).some(Boolean)),
  );
  const touched: {
    element: Element;
    points: Int32Array;
    geometry: PointGeometry;
    jacobians: Float64Array;
  }[] = [];
  forEachCell(cells.blocks, (block, cell) => {
    const points = pointsOfCell(block, cell);
    if (!points.some((point) => isWeighted[point])) return;
    const geometry = geometryAt(cells, block, cell, samplerAtNodes(block.element));
    const least = 1e-9 * Math.max(...geometry.weights);
    const jacobians = geometry.weights.map((weight) => (weight > least ? weight : 0));
    points.forEach((point, node) => (totals[point] += jacobians[node]));
    for (const dual of geometry.duals)
      dual.forEach((part, k) => (dual[k] = Number.isFinite(part) ? part : 0));
    touched.push({ element: block.element, points, geometry, jacobians });
  });
  for (const { element, points, geometry, jacobians } of touched) {
    const own = new Float64Array(size * points.length).map((_, k) => {
      const node = Math.floor(k / size);
      return (
        jacobians[node] &&
        (weights[size * points[node] + (k % size)] * jacobians[node]) / totals[points[node]]
      );
    });
    testedGradients(element, geometry, samplerAtNodes(element), own, width).forEach(
      (part, k) => (out[width * points[Math.floor(k / width)] + (k % width)] += part),
    );
  }
  return out;
}
