// The boundary of a solution: its quadrature rules, and the stress on it.
import { memoised, type Point, sumOf } from '@vcycle/core';
import {
  faceQuadrature,
  type FaceQuadraturePoint,
  facesOf,
  geometryAt,
  greatestOf,
  placeOf,
  pointAt,
  pointsOfCell,
  quadratureOn,
  type Sampler,
  samplerAtNodes,
  samplerAtPoint,
  type Space,
  tested,
  valuesOnCell,
} from '@vcycle/fem';
import { inOrderAlong } from '../discretisation/boundary/order';
import { type HpFace, type Patch } from '../discretisation/boundary/patches';
import { withoutDimensions } from '../discretisation/units';
import { addOn, type Sensitivity, type SolvedState } from './data';
import { RecoveredFlux } from './recovery';
import { momentumOf } from './traction';

export type FacePoint = FaceQuadraturePoint<HpFace>;

/** A point is on a wall if it is nearer to it than this fraction of the face's size. */
const ON_WALL = 0.05;

export const isWall = ({ condition, kind }: Patch) => condition.type === 'wall' && kind !== 'solid';

/** The part of a vector at right angles to a normal, which may have fewer components. */
export function tangentialPart(vector: ArrayLike<number>, normal: ArrayLike<number>): number[] {
  const across = sumOf(Array.from(normal, (part, axis) => part * vector[axis]));
  return Array.from(vector, (part, axis) => part - (axis < normal.length ? across * normal[axis] : 0));
}

export class SolvedBoundary {
  readonly pointsOn = memoised((name: string) => this.quadratureOn(name));
  /** The viscous traction at a face's quadrature points, without dimensions. */
  readonly frictionOn = memoised((face: HpFace) => this.frictionAt(face, quadratureOn(face.block.element)));
  readonly friction: RecoveredFlux;
  private readonly facesIn = memoised(facesOf<Patch>);

  constructor(private readonly solved: SolvedState) {
    this.friction = new RecoveredFlux(solved, momentumOf(solved));
  }

  /** In the plane they are in order along the boundary. */
  facesOn(name: string): HpFace[] {
    const [{ patches, boundaries, space }, { model }] = [this.solved.partition, this.solved];
    const members = new Set(boundaries.get(name));
    const faces = patches
      .flatMap((patch) => this.facesIn(patch))
      .filter(({ block, index }) => members.has(block.faces[index]));
    if (space.dimensions === 3) return faces;
    const curves = model.problem.shape?.curves.filter(({ names }) => names.includes(name)) ?? [];
    return inOrderAlong(
      space,
      faces,
      curves.map((curve) => withoutDimensions(model, curve.at(0))),
    );
  }

  /** The transpose of the viscous traction. Each item has weights on it at some points of a face, in the case's units. */
  addTested(
    items: Iterable<{ face: HpFace; sampler: Sampler; weights: Float64Array }>,
    sensitivity: Sensitivity,
  ): void {
    const { model, unknowns, data } = this.solved;
    const [{ nodeCount, nodeOfPoint }, width] = [data.space, unknowns.components];
    const integrals = new Map<Patch, Float64Array>();
    for (const { face, sampler, weights } of items) {
      const { patch, block, index } = face;
      if (patch.kind === 'solid') continue;
      const sums = integrals.get(patch) ?? new Float64Array(width * nodeCount);
      integrals.set(patch, sums);
      const nodes = pointsOfCell(block, index).map((point) => nodeOfPoint[point]);
      addOn(
        nodes,
        tested(
          sampler,
          weights.map((weight) => model.stress * weight),
          width,
        ),
        sums,
        width,
      );
    }
    for (const [patch, sums] of integrals) this.friction.addTested(patch, sums, sensitivity);
  }

  /** All walls, or those of one boundary. Where two meet, each has a shear of its own. */
  wallsOf(name?: string): Patch[] {
    const own =
      name === undefined ? this.solved.partition.patches : this.facesOn(name).map(({ patch }) => patch);
    return [...new Set(own)].filter(isWall);
  }

  /** The tangential traction at the place of a wall nearest to a point, in the case's units; or undefined if none is near. */
  shearNear(
    point: Point,
    boundary?: string,
  ): { face: HpFace; sampler: Sampler; shear: number[] } | undefined {
    const { model, data } = this.solved;
    const { space } = data;
    const [walls, target] = [this.wallsOf(boundary), withoutDimensions(model, point)];
    const faces: Space = { ...space, blocks: walls.flatMap(({ blocks }) => blocks) };
    const nearness = new Float64Array(space.nodeOfPoint.length);
    for (const own of faces.blocks.flatMap(({ points }) => [...points]))
      nearness[own] = -sumOf(pointAt(space, own).map((x, axis) => (x - target[axis]) ** 2));
    const { value, cell, reference, at } = greatestOf(faces, nearness);
    if (Number.isNaN(value)) return undefined;
    const [block, index] = placeOf(faces, cell);
    const face = walls
      .flatMap((patch) => this.facesIn(patch))
      .find((own) => own.block === block && own.index === index);
    const size = Math.sqrt(-Math.min(...Array.from(pointsOfCell(block, index), (own) => nearness[own])));
    if (!face || Math.hypot(...at.map((x, axis) => x - target[axis])) > ON_WALL * size) return undefined;
    const sampler = samplerAtPoint(block.element, reference);
    const shear = tangentialPart(
      this.frictionAt(face, sampler),
      geometryAt(space, block, index, sampler).normals,
    );
    return { face, sampler, shear: shear.map((part) => model.stress * part) };
  }

  /** The size of the tangential traction at each point of those walls, in the case's units. Where faces differ, it is the greatest. */
  nodalShears(boundary?: string): Float64Array {
    const { model, unknowns, data } = this.solved;
    const [{ space }, width] = [data, unknowns.components];
    const shears = new Float64Array(space.nodeOfPoint.length);
    for (const wall of this.wallsOf(boundary)) {
      const friction = this.friction.on(wall);
      for (const { block, index } of this.facesIn(wall)) {
        const { normals } = geometryAt(space, block, index, samplerAtNodes(block.element));
        pointsOfCell(block, index).forEach((point, node) => {
          const normal = normals.subarray(space.dimensions * node, space.dimensions * (node + 1));
          const shear = tangentialPart(friction.subarray(width * point, width * (point + 1)), normal);
          shears[point] = Math.max(shears[point], model.stress * Math.hypot(...shear) || 0);
        });
      }
    }
    return shears;
  }

  private frictionAt({ patch, block, index }: HpFace, sampler: Sampler): Float64Array {
    const width = this.solved.unknowns.components;
    if (patch.kind === 'solid') return new Float64Array(width * sampler.count);
    return sampler.values(valuesOnCell(block, index, this.friction.on(patch), width), width);
  }

  private quadratureOn(name: string): FacePoint[] {
    const { model, data } = this.solved;
    return this.facesOn(name).flatMap((face) =>
      faceQuadrature(data.space, face, model.scales).map((point) => ({
        ...point,
        solid: face.patch.kind === 'solid',
      })),
    );
  }
}
