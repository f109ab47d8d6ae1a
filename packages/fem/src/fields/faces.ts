// Boundary faces: their quadrature, the loads that data on them give the nodes, and how they hang together.
import { type BoundaryPoint, sumOf } from '@vcycle/core';
import { range } from '../arrays';
import { centreOf } from '../reference/element';
import { type Cells, type FaceBlock, type Frame, placeOf, type Space, valuesOnCell } from '../space/space';
import { CellPolynomial } from './polynomial';
import {
  forEachCell,
  geometryAt,
  gradientsAt,
  pointsOfCell,
  quadratureOn,
  samplersOnFaces,
  tested,
} from './samples';

export interface BoundaryFace {
  readonly block: FaceBlock;
  /** Its place in the block. */
  readonly index: number;
}

/** Some faces that have one boundary condition. */
export interface FaceGroup {
  readonly blocks: readonly FaceBlock[];
}

export interface PatchFace<Patch extends FaceGroup> extends BoundaryFace {
  readonly patch: Patch;
}

/** A face at one of its nodes. */
export interface FaceAtNode<Patch extends FaceGroup> extends PatchFace<Patch> {
  /** Among the face's nodes. */
  readonly corner: number;
}

export interface FaceQuadraturePoint<Face extends BoundaryFace> extends BoundaryPoint {
  readonly face: Face;
  /** Among the face's quadrature points. */
  readonly index: number;
}

export const facesOf = <Patch extends FaceGroup>(patch: Patch): PatchFace<Patch>[] =>
  patch.blocks.flatMap((block) => Array.from(block.faces, (_, index) => ({ patch, block, index })));

/** Takes `width` values at each point of a space to the quadrature points of a face. */
export const valuesOnFace = ({ block, index }: BoundaryFace, values: Float64Array, width: number) =>
  quadratureOn(block.element).values(valuesOnCell(block, index, values, width), width);

export const geometryOnFace = (cells: Cells, { block, index }: BoundaryFace) =>
  geometryAt(cells, block, index, quadratureOn(block.element));

/** At each of a face's quadrature points: the normal, and the `width` fields of its cell with their whole gradients. */
export function traceOn(cells: Cells, face: BoundaryFace, all: Float64Array, width: number) {
  const number = face.block.faces[face.index];
  const [block, cell] = placeOf(cells, Math.floor(number / 6));
  const [sampler, nodal] = [
    samplersOnFaces(block.element)(number % 6),
    valuesOnCell(block, cell, all, width),
  ];
  const [values, { normals }] = [sampler.values(nodal, width), geometryOnFace(cells, face)];
  const gradients = gradientsAt(geometryAt(cells, block, cell, sampler), sampler, nodal, width);
  const item = (list: Float64Array, k: number, length = cells.dimensions) =>
    range(length).map((n) => list[length * k + n]);
  return range(sampler.count).map((point) => ({
    normal: item(normals, point),
    values: item(values, point, width),
    gradients: range(width).map((field) => item(gradients, width * point + field)),
  }));
}

/** A face's quadrature rule, in the units of the mesh that the frame scaled. */
export function faceQuadrature<Face extends BoundaryFace>(
  cells: Cells,
  face: Face,
  { origin, length }: Frame,
): FaceQuadraturePoint<Face>[] {
  const { dimensions, coordinates } = cells;
  const { weights, normals } = geometryOnFace(cells, face);
  const positions = valuesOnFace(face, coordinates, dimensions);
  return Array.from(weights, (weight, index) => ({
    face,
    index,
    piece: face.block.faces[face.index],
    at: origin.map((start, axis) => start + length * positions[dimensions * index + axis]),
    // Rounding must not tilt a wall that is level or upright.
    normal: origin.map((_, axis) => {
      const part = normals[dimensions * index + axis];
      return Math.abs(part) < 1e-13 ? 0 : part;
    }),
    weight: weight * length ** (dimensions - 1),
  }));
}

/** For each point of the space, ∮ φ f over some faces. `integrandOn` gives f at each of a face's quadrature points. */
export function faceLoads<Face extends BoundaryFace>(
  cells: Cells,
  faces: readonly Face[],
  integrandOn: (face: Face, normals: Float64Array) => (point: number) => number,
): Float64Array {
  const loads = new Float64Array(cells.coordinates.length / cells.dimensions);
  for (const face of faces) {
    const { block, index } = face;
    const { weights, normals } = geometryOnFace(cells, face);
    const integrand = integrandOn(face, normals);
    const weighted = weights.map((weight, point) => weight * integrand(point));
    const own = tested(quadratureOn(block.element), weighted, 1);
    pointsOfCell(block, index).forEach((point, node) => (loads[point] += own[node]));
  }
  return loads;
}

/** The faces of some patches that touch each node that is wanted. */
export function touchesOf<Patch extends FaceGroup>(
  { nodeOfPoint }: Space,
  patches: readonly Patch[],
  isWanted: (node: number) => boolean = () => true,
): Map<number, FaceAtNode<Patch>[]> {
  const touches = new Map<number, FaceAtNode<Patch>[]>();
  for (const patch of patches) {
    forEachCell(patch.blocks, (block, index) => {
      const size = block.element.nodes.length;
      for (let corner = 0; corner < size; corner++) {
        const node = nodeOfPoint[block.points[index * size + corner]];
        if (!isWanted(node)) continue;
        const touch = { patch, block, index, corner };
        if (!touches.get(node)?.push(touch)) touches.set(node, [touch]);
      }
    });
  }
  return touches;
}

/** The faces, in the sets that hang together. Points with the same `nodeOf` join their faces. */
export function connectedPieces<Face extends BoundaryFace>(
  faces: readonly Face[],
  nodeOf: (point: number) => number = (point) => point,
): Face[][] {
  const parents = new Map<number, number>();
  function rootOf(node: number): number {
    let root = node;
    for (let next = parents.get(root); next !== undefined; next = parents.get(root)) root = next;
    if (root !== node) parents.set(node, root);
    return root;
  }
  const nodesOf = ({ block, index }: Face) => pointsOfCell(block, index).map(nodeOf);
  for (const face of faces) {
    const [first, ...others] = nodesOf(face);
    for (const node of others) if (rootOf(node) !== rootOf(first)) parents.set(rootOf(node), rootOf(first));
  }
  const pieces = new Map<number, Face[]>();
  for (const face of faces) {
    const root = rootOf(nodesOf(face)[0]);
    if (!pieces.get(root)?.push(face)) pieces.set(root, [face]);
  }
  return [...pieces.values()];
}

const PROJECTION_STEPS = 20;

/** In the plane: the place on some faces that is nearest to a point, by Gauss-Newton steps along each. */
export function nearestOnFaces<Face extends BoundaryFace>(
  { coordinates }: Cells,
  faces: readonly Face[],
  [x, y]: readonly number[],
): { face: Face; reference: number[]; distance: number; faceLength: number } {
  let best = { face: faces[0], reference: [0], distance: Infinity, faceLength: 0 };
  const [place, tangent] = [new Float64Array(2), new Float64Array(2)];
  for (const face of faces) {
    const { element } = face.block;
    const nodes = valuesOnCell(face.block, face.index, coordinates, 2);
    const faceLength = Math.hypot(nodes[nodes.length - 2] - nodes[0], nodes[nodes.length - 1] - nodes[1]);
    if (Math.hypot(x - nodes[0], y - nodes[1]) - 2 * faceLength > best.distance) continue;
    const map = new CellPolynomial(element, nodes, 2);
    let [reference, distance] = [centreOf(element), Infinity];
    for (let step = 0, moved = 1; step < PROJECTION_STEPS && moved > 1e-13; step++) {
      const gap = map.at(reference, place).map((own, axis) => [x, y][axis] - own);
      map.at(reference, tangent, 0);
      const along = sumOf(gap.map((part, axis) => part * tangent[axis])) / Math.hypot(...tangent) ** 2;
      const next = Math.max(0, Math.min(1, reference[0] + along));
      [distance, moved, reference] = [Math.hypot(...gap), Math.abs(next - reference[0]), [next]];
    }
    if (distance < best.distance) best = { face, reference, distance, faceLength };
  }
  return best;
}
