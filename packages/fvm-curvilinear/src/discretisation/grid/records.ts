// The records by which the kernels close the equations at the boundary.
import { difference, dot } from '@vcycle/core';
import { otherOf } from '../domain/chart';
import type { ChartSegment } from '../domain/segments';
import { type StructuredGrid, type OutlineFace, perpendicular } from './block';
import { FaceRecord, VertexRecord, BoundaryKind } from './tables';

export function kindOf({ condition }: ChartSegment): BoundaryKind {
  const type = condition?.type;
  return type === 'slip'
    ? BoundaryKind.Slip
    : type === 'outlet'
      ? BoundaryKind.Outlet
      : BoundaryKind.Dirichlet;
}

export const faceNumber = ({ plane }: StructuredGrid, { segment, index }: OutlineFace) =>
  segment.direction * plane + index;

/** Two boundary faces in a row on one grid line, by their numbers in `Block.boundary`. */
export interface FacePair {
  readonly before: number;
  readonly after: number;
}

/** Outlets come first, because a wall's first row is corrected from theirs. */
export function facePairs(block: StructuredGrid): FacePair[] {
  const { boundary } = block;
  const numbers = new Map(boundary.map((face, number) => [faceNumber(block, face), number]));
  const pairs = boundary.flatMap(({ segment, index, onward }, before) => {
    const after = numbers.get(segment.direction * block.plane + block.wrapped(index + onward));
    return after !== undefined && boundary[after].segment.sign === segment.sign ? [{ before, after }] : [];
  });
  const rank = ({ before, after }: FacePair) =>
    Number([before, after].every((face) => kindOf(boundary[face].segment) !== BoundaryKind.Outlet));
  return pairs.sort((a, b) => rank(a) - rank(b));
}

export function fillFaceRecords(block: StructuredGrid, faceRecords: Float64Array): void {
  const { plane, fluid } = block;
  for (const [number, face] of block.boundary.entries()) {
    const { segment, index, cell, onward, centre, normal } = face;
    const { direction, sign } = segment;
    const across = otherOf(direction);
    const tangent = perpendicular(normal);
    const inward = -sign * block.strides[direction];
    const [before, after] = [-onward, onward].map((step) => (fluid[cell + step] ? step : 0));
    const sides = onward > 0 ? [cell, cell + onward] : [cell - onward, cell];
    /** What a difference between two points is multiplied by, to carry a value from `from` to the normal. */
    const shift = (from: readonly number[], [first, second]: (readonly number[])[]) =>
      dot(tangent, difference(centre, from)) / (dot(tangent, difference(second, first)) || Infinity);
    const node = block.cellCentre(cell);
    const sideCentres = sides.map((side) => block.faceCentre(across, side));

    const record = faceRecords.subarray(number * FaceRecord.Count);
    record[FaceRecord.Face] = faceNumber(block, face);
    record[FaceRecord.Cell] = cell;
    record[FaceRecord.Opposite] = direction * plane + index + inward;
    record[FaceRecord.SideBefore] = across * plane + block.wrapped(sides[0]);
    record[FaceRecord.SideAfter] = across * plane + block.wrapped(sides[1]);
    record[FaceRecord.CellBefore] = block.wrapped(cell + before);
    record[FaceRecord.CellAfter] = block.wrapped(cell + after);
    record[FaceRecord.OppositeBefore] = direction * plane + block.wrapped(index + inward + before);
    record[FaceRecord.OppositeAfter] = direction * plane + block.wrapped(index + inward + after);
    record[FaceRecord.BoundaryKind] = kindOf(segment);
    record[FaceRecord.Sign] = sign;
    [record[FaceRecord.NormalX], record[FaceRecord.NormalY]] = normal;
    record[FaceRecord.Area] = face.length * block.depth(centre[1]);
    record[FaceRecord.Distance] = dot(normal, difference(centre, node));
    record[FaceRecord.Breadth] = dot(tangent, difference(sideCentres[1], sideCentres[0]));
    record[FaceRecord.SideShift] = shift(node, sideCentres);
    record[FaceRecord.CellShift] = shift(
      node,
      [before, after].map((step) => block.cellCentre(cell + step)),
    );
    record[FaceRecord.OppositeShift] = shift(
      block.faceCentre(direction, index + inward),
      [before, after].map((step) => block.faceCentre(direction, index + inward + step)),
    );
  }
}

/** The geometry at the vertex where a boundary face ends and the next on its line begins. */
export function vertexAfter(block: StructuredGrid, { segment, cell, onward, start, end }: OutlineFace) {
  const chord = difference(block.vertex(end + onward), block.vertex(start));
  const length = Math.hypot(chord[0], chord[1]) / 2;
  const normal = [chord[1] / (2 * length), -chord[0] / (2 * length)];
  const inward = onward > 0 ? cell + onward : cell;
  const reach = difference(block.vertex(end), block.faceCentre(otherOf(segment.direction), inward));
  return {
    inward: block.wrapped(inward),
    normal,
    length,
    distance: dot(normal, reach),
    offset: dot(perpendicular(normal), reach),
  };
}

export function fillVertexRecords(
  block: StructuredGrid,
  pairs: readonly FacePair[],
  vertexRecords: Float64Array,
): void {
  for (const [number, { before, after }] of pairs.entries()) {
    const faces = [block.boundary[before], block.boundary[after]];
    const { inward, normal, length, distance, offset } = vertexAfter(block, faces[0]);
    const radius = block.y[faces[0].end];
    const fraction = (kind: BoundaryKind) =>
      faces.reduce((sum, face) => sum + (kindOf(face.segment) === kind ? face.length : 0), 0) /
      (faces[0].length + faces[1].length);

    const record = vertexRecords.subarray(number * VertexRecord.Count);
    record[VertexRecord.Vertex] = block.wrapped(faces[0].end);
    record[VertexRecord.Face] = otherOf(faces[0].segment.direction) * block.plane + inward;
    record[VertexRecord.Before] = before;
    record[VertexRecord.After] = after;
    record[VertexRecord.Weight] = faces[0].length / (faces[0].length + faces[1].length);
    [record[VertexRecord.NormalX], record[VertexRecord.NormalY]] = normal;
    record[VertexRecord.Length] = length;
    record[VertexRecord.Area] = length * block.depth(radius);
    record[VertexRecord.Distance] = distance;
    record[VertexRecord.Offset] = offset;
    record[VertexRecord.DirichletFraction] = fraction(BoundaryKind.Dirichlet);
    record[VertexRecord.SlipFraction] = fraction(BoundaryKind.Slip);
    record[VertexRecord.Viscosity] = 1;
    record[VertexRecord.Curvature] = block.region.axisymmetric && radius > 0 ? 1 / radius : 0;
  }
}
