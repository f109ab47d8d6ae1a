// In a tetrahedron with three closed faces there is a pressure that no free velocity feels, at every degree, and that
// local projection does not damp. The equations are then singular. A penalty on the jump of the pressure's gradient
// across the fourth face (Burman and Hansbo 2006) holds it, and is 0 for a smooth pressure.
import { inner, sumOf } from '@vcycle/core';
import {
  type Block,
  cornerNodesOf,
  geometryAt,
  gradientsAt,
  placeOf,
  pointAt,
  pointsOfCell,
  range,
  samplerAtPoint,
  type Space,
} from '@vcycle/fem';
import { givesVelocity, type Patch, slips } from './patches';

/** A sum of some unknowns, each times its factor. */
type Jump = readonly (readonly [place: number, factor: number])[];

/** The open face of each such tetrahedron. */
function openFaces(space: Space, patches: readonly Patch[]): number[] {
  const closed = new Map<number, number[]>();
  for (const { faces } of patches
    .filter((own) => givesVelocity(own) || slips(own))
    .flatMap(({ blocks }) => blocks))
    for (const face of faces) {
      const cell = Math.floor(face / 6);
      if (!closed.get(cell)?.push(face)) closed.set(cell, [face]);
    }
  return [...closed].flatMap(([cell, faces]) =>
    faces.length === 3 && placeOf(space, cell)[0].element.shape === 'tetrahedron'
      ? range(4)
          .map((k) => 6 * cell + k)
          .filter((face) => !faces.includes(face))
      : [],
  );
}

function meanOf(points: readonly (readonly number[])[]): number[] {
  return range(3).map((axis) => sumOf(points.map((point) => point[axis])) / points.length);
}

const verticesOf = (block: Block, cell: number) =>
  cornerNodesOf(block.element).map((node) => pointsOfCell(block, cell)[node]);

/** For each of a cell's points, the derivative of its shape function along a direction, in the middle of some vertices. */
function slopesAmid(
  space: Space,
  block: Block,
  cell: number,
  vertices: readonly number[],
  direction: readonly number[],
) {
  const [{ element }, points, own] = [block, pointsOfCell(block, cell), verticesOf(block, cell)];
  const sampler = samplerAtPoint(
    element,
    meanOf(vertices.map((vertex) => element.corners[own.indexOf(vertex)])),
  );
  const { length } = points;
  const identity = new Float64Array(length * length).map((_, k) => Number(k % (length + 1) === 0));
  const gradients = gradientsAt(geometryAt(space, block, cell, sampler), sampler, identity, length);
  return Array.from(points, (point, k) => ({ point, slope: inner(direction, gradients.subarray(3 * k)) }));
}

/** The jump in the face's middle, or none if no cell lies beyond it. */
function jumpAcross(space: Space, face: number, fields: number, pressure: number): Jump {
  const [own, index] = placeOf(space, Math.floor(face / 6));
  const corners = verticesOf(own, index);
  const vertices = own.element.faces[face % 6].map((corner) => corners[corner]);
  const [middle, centre] = [vertices, corners].map((some) =>
    meanOf(some.map((point) => pointAt(space, point))),
  );
  const direction = centre.map((x, axis) => x - middle[axis]);
  const sides: Jump[] = [];
  for (const block of space.blocks) {
    for (let at = -1; (at = block.points.indexOf(vertices[0], at + 1)) >= 0;) {
      const cell = Math.floor(at / block.element.nodes.length);
      if (!vertices.every((vertex) => verticesOf(block, cell).includes(vertex))) continue;
      const sign = sides.length === 0 ? 1 : -1;
      const terms = slopesAmid(space, block, cell, vertices, direction).flatMap(({ point, slope }) => {
        const node = space.nodeOfPoint[point];
        const { parents, weights } = space.hanging?.get(node) ?? { parents: [node], weights: [1] };
        return Array.from(
          parents,
          (parent, k) => [fields * parent + pressure, sign * slope * weights[k]] as const,
        );
      });
      sides.push(terms);
    }
  }
  return sides.length === 2 ? sides.flat() : [];
}

/**
 * Returns a function that takes the penalty of a vector, times any `factors`, from `out`. It is linear and symmetric, and
 * is about as strong as the equations that `weights` scale.
 */
export function cornerPenalty(
  space: Space,
  patches: readonly Patch[],
  fields: number,
  pressure: number,
  weights: Float64Array,
) {
  const jumps = openFaces(space, patches).map((face): Jump => {
    const jump = jumpAcross(space, face, fields, pressure);
    const size = Math.hypot(...jump.map(([place, factor]) => factor * weights[place]));
    return jump.map(([place, factor]) => [place, factor / size]);
  });
  return (vector: Float64Array, out: Float64Array, factors?: Float64Array): void => {
    for (const jump of jumps) {
      let sum = 0;
      for (const [place, factor] of jump) sum += factor * vector[place];
      for (const [place, factor] of jump) out[place] -= (factors?.[place] ?? 1) * factor * sum;
    }
  };
}
