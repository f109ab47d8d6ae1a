// The records by which the kernels close the equations at the boundary.
import { difference, dot } from '@vcycle/core';
import { otherOf } from '../domain/chart';
import type { Stretch } from '../domain/segments';
import { type Block, type RimFace, turned } from './block';
import { Edge, Joint, Kind } from './tables';

export function kindOf({ condition }: Stretch): Kind {
  const type = condition?.type;
  return type === 'slip' ? Kind.Slip : type === 'outlet' ? Kind.Outlet : Kind.Given;
}

export const faceNumber = ({ plane }: Block, { stretch, index }: RimFace) =>
  stretch.direction * plane + index;

/** Two boundary faces in a row on one grid line, by their numbers in `Block.boundary`. */
export interface FacePair {
  readonly before: number;
  readonly after: number;
}

/** Outlets come first, because a wall's first row is mended from theirs. */
export function facePairs(block: Block): FacePair[] {
  const { boundary } = block;
  const numbers = new Map(boundary.map((face, number) => [faceNumber(block, face), number]));
  const pairs = boundary.flatMap(({ stretch, index, onward }, before) => {
    const after = numbers.get(stretch.direction * block.plane + block.wrapped(index + onward));
    return after !== undefined && boundary[after].stretch.sign === stretch.sign ? [{ before, after }] : [];
  });
  const rank = ({ before, after }: FacePair) =>
    Number([before, after].every((face) => kindOf(boundary[face].stretch) !== Kind.Outlet));
  return pairs.sort((a, b) => rank(a) - rank(b));
}

export function fillEdges(block: Block, edges: Float64Array): void {
  const { plane, fluid } = block;
  for (const [number, face] of block.boundary.entries()) {
    const { stretch, index, cell, onward, centre, normal } = face;
    const { direction, sign } = stretch;
    const across = otherOf(direction);
    const tangent = turned(normal);
    const inward = -sign * block.strides[direction];
    const [before, after] = [-onward, onward].map((step) => (fluid[cell + step] ? step : 0));
    const sides = onward > 0 ? [cell, cell + onward] : [cell - onward, cell];
    /** What a difference between two points is multiplied by, to carry a value from `from` to the normal. */
    const shift = (from: readonly number[], [first, second]: (readonly number[])[]) =>
      dot(tangent, difference(centre, from)) / (dot(tangent, difference(second, first)) || Infinity);
    const node = block.cellCentre(cell);
    const sideCentres = sides.map((side) => block.faceCentre(across, side));

    const edge = edges.subarray(number * Edge.Count);
    edge[Edge.Face] = faceNumber(block, face);
    edge[Edge.Cell] = cell;
    edge[Edge.Opposite] = direction * plane + index + inward;
    edge[Edge.SideBefore] = across * plane + block.wrapped(sides[0]);
    edge[Edge.SideAfter] = across * plane + block.wrapped(sides[1]);
    edge[Edge.CellBefore] = block.wrapped(cell + before);
    edge[Edge.CellAfter] = block.wrapped(cell + after);
    edge[Edge.OppositeBefore] = direction * plane + block.wrapped(index + inward + before);
    edge[Edge.OppositeAfter] = direction * plane + block.wrapped(index + inward + after);
    edge[Edge.Kind] = kindOf(stretch);
    edge[Edge.Sign] = sign;
    [edge[Edge.NormalX], edge[Edge.NormalY]] = normal;
    edge[Edge.Area] = face.length * block.depth(centre[1]);
    edge[Edge.Distance] = dot(normal, difference(centre, node));
    edge[Edge.Breadth] = dot(tangent, difference(sideCentres[1], sideCentres[0]));
    edge[Edge.SideShift] = shift(node, sideCentres);
    edge[Edge.CellShift] = shift(
      node,
      [before, after].map((step) => block.cellCentre(cell + step)),
    );
    edge[Edge.OppositeShift] = shift(
      block.faceCentre(direction, index + inward),
      [before, after].map((step) => block.faceCentre(direction, index + inward + step)),
    );
  }
}

/** The geometry at the vertex where a boundary face ends and the next on its line begins. */
export function jointAfter(block: Block, { stretch, cell, onward, start, end }: RimFace) {
  const chord = difference(block.vertex(end + onward), block.vertex(start));
  const length = Math.hypot(chord[0], chord[1]) / 2;
  const normal = [chord[1] / (2 * length), -chord[0] / (2 * length)];
  const inward = onward > 0 ? cell + onward : cell;
  const reach = difference(block.vertex(end), block.faceCentre(otherOf(stretch.direction), inward));
  return {
    inward: block.wrapped(inward),
    normal,
    length,
    distance: dot(normal, reach),
    offset: dot(turned(normal), reach),
  };
}

export function fillJoints(block: Block, pairs: readonly FacePair[], joints: Float64Array): void {
  for (const [number, { before, after }] of pairs.entries()) {
    const faces = [block.boundary[before], block.boundary[after]];
    const { inward, normal, length, distance, offset } = jointAfter(block, faces[0]);
    const radius = block.y[faces[0].end];
    const share = (kind: Kind) =>
      faces.reduce((sum, face) => sum + (kindOf(face.stretch) === kind ? face.length : 0), 0) /
      (faces[0].length + faces[1].length);

    const joint = joints.subarray(number * Joint.Count);
    joint[Joint.Vertex] = block.wrapped(faces[0].end);
    joint[Joint.Face] = otherOf(faces[0].stretch.direction) * block.plane + inward;
    joint[Joint.Before] = before;
    joint[Joint.After] = after;
    joint[Joint.Share] = faces[0].length / (faces[0].length + faces[1].length);
    [joint[Joint.NormalX], joint[Joint.NormalY]] = normal;
    joint[Joint.Length] = length;
    joint[Joint.Area] = length * block.depth(radius);
    joint[Joint.Distance] = distance;
    joint[Joint.Offset] = offset;
    joint[Joint.Grip] = share(Kind.Given);
    joint[Joint.Slip] = share(Kind.Slip);
    joint[Joint.Viscosity] = 1;
    joint[Joint.Curvature] = block.region.axisymmetric && radius > 0 ? 1 / radius : 0;
  }
}
