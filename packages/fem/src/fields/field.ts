// Values at the points of some cells, as a field of a solution.
import { type Field, lazy, oncePerObject, type Point } from '@vcycle/core';
import { contract } from '../reference/dense';
import type { Element } from '../reference/element';
import { type Cells, type Frame, placeOf, pointAt, valuesOnCell } from '../space/space';
import { greatestOf } from './extremum';
import { type BoundaryFace, nearestOnFaces } from './faces';
import { nodalGradients } from './interpolate';
import { type Location, locatorOf, polynomialsOf } from './locate';
import {
  forEachRun,
  geometryAt,
  gradientsAt,
  pointsOfCell,
  quadratureOn,
  samplerAtNodes,
  samplerAtPoint,
  tableOf,
} from './samples';

/** The quadrature rule whose points are an element's nodes. */
export const nodalRuleOn = oncePerObject((element: Element) => {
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

/** A place in the mesh's units, in those of the frame. */
export const inFrame = ({ origin, length }: Frame, point: Point): Point =>
  origin.map((start, axis) => (point[axis] - start) / length);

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
export function locateNear(cells: Cells, point: Point): Location {
  const found = locatorOf(cells)(point);
  if (found && found.outside < FARTHEST) return found;
  const node = nearestNode(cells, point);
  return locatorOf(cells)(point, node) ?? node;
}

/** A function of the values that a point has. */
export type OfValues = (values: ArrayLike<number>) => number;

/** `valuesAt` gives the values anywhere, and `atPoints` those at all points of the cells. */
function fieldFrom(
  cells: Cells,
  frame: Frame,
  valuesAt: (at: Omit<Location, 'outside'>) => Float64Array,
  atPoints: () => Float64Array,
  of: OfValues,
): Field {
  const nodalValues = lazy(() => {
    const [values, nodal] = [atPoints(), new Float64Array(cells.coordinates.length / cells.dimensions)];
    const own = new Float64Array(values.length / nodal.length);
    for (let point = 0, from = 0; point < nodal.length; point++) {
      for (let k = 0; k < own.length; k++) own[k] = values[from++];
      nodal[point] = of(own);
    }
    return nodal;
  });
  const moments = lazy(() => {
    const [weights, nodal] = [nodalWeights(cells), nodalValues()];
    let [volume, sum, squares] = [0, 0, 0];
    for (let point = 0; point < nodal.length; point++) {
      volume += weights[point];
      sum += weights[point] * nodal[point];
      squares += weights[point] * nodal[point] * nodal[point];
    }
    return { mean: sum / volume, scale: Math.sqrt(Math.abs(squares / volume)) };
  });
  return {
    at: (point) => of(valuesAt(locateNear(cells, inFrame(frame, point)))),
    extremum(kind) {
      const found = greatestOf(cells, kind === 'max' ? nodalValues() : nodalValues().map((value) => -value));
      const at = frame.origin.map((start, axis) => start + frame.length * found.at[axis]);
      return { value: Number.isNaN(found.value) ? NaN : of(valuesAt(found)), at };
    },
    mean: () => moments().mean,
    scale: () => moments().scale,
    nodal: () => nodalValues().slice(),
  };
}

/**
 * The field that is `of` the polynomials through the values, of which a point may have several. Places are in the units of
 * the mesh that the frame scaled.
 */
export function nodalField(
  cells: Cells,
  frame: Frame,
  values: Float64Array,
  of: OfValues = (own) => own[0],
): Field {
  const own = new Float64Array((cells.dimensions * values.length) / cells.coordinates.length);
  const polynomials = polynomialsOf(cells, values, own.length);
  return fieldFrom(
    cells,
    frame,
    ({ cell, reference }) => polynomials(cell).at(reference, own),
    () => values,
    of,
  );
}

/** The same of their gradients in the frame, one after another. Those jump between cells, so a point gets the mean of its cells'. */
export function gradientField(cells: Cells, frame: Frame, values: Float64Array, of: OfValues): Field {
  const width = (cells.dimensions * values.length) / cells.coordinates.length;
  function gradientsIn({ cell, reference }: Omit<Location, 'outside'>): Float64Array {
    const [block, own] = placeOf(cells, cell);
    const sampler = samplerAtPoint(block.element, reference);
    const gradients = gradientsAt(
      geometryAt(cells, block, own, sampler),
      sampler,
      valuesOnCell(block, own, values, width),
      width,
    );
    // A cell whose sides are in line at a corner has no gradient there.
    return gradients.every(Number.isFinite)
      ? gradients
      : polynomialsOf(cells, means(), gradients.length)(cell).at(reference, gradients);
  }
  const means = lazy(() => nodalGradients(cells, values, width));
  return fieldFrom(cells, frame, gradientsIn, means, of);
}

/** A point this many of a face's lengths from it is not on the boundary. */
const OFF_THE_FACE = 0.02;

/** A field on some faces of one degree in the plane, which may jump between them. Elsewhere it is NaN, but is drawn as 0. */
export function faceField<Face extends BoundaryFace>(
  cells: Cells,
  frame: Frame,
  faces: readonly Face[],
  valuesOn: (face: Face) => number[],
): Field {
  const points = faces.flatMap(({ block, index }) => [...pointsOfCell(block, index)]);
  const values = Float64Array.from(faces.flatMap(valuesOn));
  // Each face has points of its own.
  const blocks = [
    { element: faces[0].block.element, count: faces.length, points: Int32Array.from(points.keys()) },
  ];
  const apart = {
    ...cells,
    blocks,
    coordinates: Float64Array.from(points.flatMap((point) => pointAt(cells, point))),
  };
  const polynomials = polynomialsOf(apart, values, 1);
  return {
    ...nodalField(apart, frame, values),
    at(point) {
      const { face, reference, distance, faceLength } = nearestOnFaces(cells, faces, inFrame(frame, point));
      if (distance > OFF_THE_FACE * faceLength) return NaN;
      return polynomials(faces.indexOf(face)).at(reference, new Float64Array(1))[0];
    },
    nodal() {
      const drawn = new Float64Array(cells.coordinates.length / cells.dimensions);
      points.forEach((point, k) => (drawn[point] = values[k]));
      return drawn;
    },
  };
}
