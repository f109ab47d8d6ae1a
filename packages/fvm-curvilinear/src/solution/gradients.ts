// The velocity gradient at vertices, by the scheme's own differences. At a wall that is the one over half a cell, whose
// error cancels that of the velocity beside the wall: a wider stencil would be less accurate.
import { cross, difference, dot, type Point } from '@vcycle/core';
import { type Direction, otherOf } from '../discretisation/domain/chart';
import { type StructuredGrid, perpendicular } from '../discretisation/grid/block';
import { type FacePair, facePairs, vertexAfter, kindOf } from '../discretisation/grid/records';
import { BoundaryKind } from '../discretisation/grid/tables';
import { columnsOf, type StaggeredValues } from './values';

/** ∂u/∂x, ∂u/∂y, ∂v/∂x, ∂v/∂y */
export type Gradient = readonly number[];

export function faceVelocity(
  block: StructuredGrid,
  { x, y }: StaggeredValues,
  direction: Direction,
  index: number,
): Point {
  const [i, j] = block.placeOf(block.wrapped(index));
  const face = j * columnsOf(block, direction) + i;
  return [x[direction][face], y[direction][face]];
}

/** From the changes in the velocity over two steps. */
function gradientFrom(a: Point, overA: Point, b: Point, overB: Point): Gradient {
  const area = cross(a, b);
  return [0, 1].flatMap((part) => [
    (overA[part] * b[1] - overB[part] * a[1]) / area,
    (overB[part] * a[0] - overA[part] * b[0]) / area,
  ]);
}

export function vertexGradients(
  block: StructuredGrid,
  values: StaggeredValues,
): (vertex: number) => Gradient {
  const { boundary, width, fluid } = block;
  const velocity = (direction: Direction, index: number) => faceVelocity(block, values, direction, index);
  const vertexRecords = new Map(
    facePairs(block).map((pair) => [block.wrapped(boundary[pair.before].end), pair]),
  );

  function onBoundary({ before, after }: FacePair): Gradient {
    const faces = [boundary[before], boundary[after]];
    const { direction } = faces[0].segment;
    const { inward, normal, length, distance, offset } = vertexAfter(block, faces[0]);
    const tangent = perpendicular(normal);
    const [first, second] = faces.map(({ index }) => velocity(direction, index));
    const slope = difference(second, first).map((change) => change / length);
    const mean = first.map((part, axis) => (part + second[axis]) / 2);
    const dirichlet =
      (dot(tangent, difference(mean, velocity(otherOf(direction), inward))) - offset * dot(tangent, slope)) /
      distance;
    const [a, b] = faces.map(
      ({ segment }) =>
        ({
          [BoundaryKind.Dirichlet]: dirichlet,
          [BoundaryKind.Slip]: -dot(normal, slope),
          [BoundaryKind.Outlet]: 0,
        })[kindOf(segment)],
    );
    // Continuity gives the rest. On the axis, v / r is ∂v/∂r.
    const radius = block.y[faces[0].end];
    const onAxis = block.region.axisymmetric && radius < 1e-9 * distance;
    const spreading = block.region.axisymmetric && !onAxis ? mean[1] / radius : 0;
    const stretching = -(dot(tangent, slope) + spreading) / (onAxis ? 2 : 1);
    return gradientFrom(
      tangent,
      slope,
      normal,
      normal.map((part, axis) => stretching * part + ((a + b) / 2) * tangent[axis]),
    );
  }

  function at(k: number): Gradient {
    const joint = vertexRecords.get(block.wrapped(k));
    if (joint) return onBoundary(joint);
    if (block.fluidRound(k) >= 3) {
      const arm = (direction: Direction, step: number) =>
        [
          difference(block.faceCentre(direction, k), block.faceCentre(direction, k - step)),
          difference(velocity(direction, k), velocity(direction, k - step)),
        ] as const;
      return gradientFrom(...arm(1, 1), ...arm(0, width));
    }
    // At a corner of the domain, from the other three vertices of its cell.
    const [i, j] = [fluid[k] || fluid[k - width] ? 1 : -1, fluid[k] || fluid[k - 1] ? width : -width];
    const others = [k + i, k + j, k + i + j];
    if (others.some((other) => block.fluidRound(other) < 3 && !vertexRecords.has(block.wrapped(other))))
      return [0, 0, 0, 0];
    const [a, b, c] = others.map(at);
    return a.map((part, entry) => part + b[entry] - c[entry]);
  }
  return at;
}

/** The four entries of the gradient at each node, in rows with no halo. */
export function nodalGradients(block: StructuredGrid, values: StaggeredValues): Float64Array {
  const { x, y, width, counts } = block;
  const [columns, rows] = counts;
  const gradientAt = vertexGradients(block, values);
  const parts = [values.x, values.y];
  const nodes = new Float64Array(4 * (columns + 1) * (rows + 1));
  for (let j = 0, node = 0; j <= rows; j++) {
    for (let i = 0, k = block.index(0, j); i <= columns; i++, k++, node++) {
      const round = block.fluidRound(k);
      if (round === 4 && i > 0 && j > 0 && i < columns && j < rows) {
        const ax = x[k + 1] - x[k - 1];
        const ay = y[k + 1] - y[k - 1];
        const bx = x[k + width] - x[k - width];
        const by = y[k + width] - y[k - width];
        const area = (ax * by - ay * bx) / 2;
        for (let part = 0; part < 2; part++) {
          const overA = parts[part][1][node - j] - parts[part][1][node - j - 1];
          const overB = parts[part][0][node] - parts[part][0][node - columns - 1];
          nodes[4 * node + 2 * part] = (overA * by - overB * ay) / area;
          nodes[4 * node + 2 * part + 1] = (overB * ax - overA * bx) / area;
        }
      } else if (round > 0) nodes.set(gradientAt(k), 4 * node);
    }
  }
  return nodes;
}

export function vorticity(block: StructuredGrid, values: StaggeredValues): Float64Array {
  const gradients = nodalGradients(block, values);
  return new Float64Array(gradients.length / 4).map(
    (_, node) => gradients[4 * node + 2] - gradients[4 * node + 1],
  );
}

/** √(2 D:D). Round an axis, continuity gives the hoop strain v / r. */
export function shearRate(block: StructuredGrid, values: StaggeredValues): Float64Array {
  const gradients = nodalGradients(block, values);
  return new Float64Array(gradients.length / 4).map((_, node) => {
    const [ux, vy] = [gradients[4 * node], gradients[4 * node + 3]];
    const hoop = block.region.axisymmetric ? -ux - vy : 0;
    return Math.sqrt(
      2 * (ux * ux + vy * vy + hoop * hoop) + (gradients[4 * node + 1] + gradients[4 * node + 2]) ** 2,
    );
  });
}
