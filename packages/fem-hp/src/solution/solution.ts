import {
  type BoundaryPoint,
  type Field,
  type FieldName,
  memoised,
  type Mesh,
  type Point,
  type Singularity,
  type Snapshot,
  type Solution,
} from '@vcycle/core';
import { type FlowModel, singularitiesOf } from '@vcycle/core/model';
import {
  evenlySpaced,
  geometryAt,
  locatorOf,
  nodalGradients,
  placeOf,
  quadratureOn,
  type Space,
  valuesOnCell,
} from '@vcycle/fem';
import type { CellMesh } from '@vcycle/mesh/meshing';
import { type Face, facesOf, type Patch, patchesOf } from '../boundary/patches';
import type { Indicators } from '../estimate/indicators';
import type { Recipe } from '../grids/recipe';
import type { Guess } from '../solver/flow';
import { COMPONENTS, inCase, propertiesOf, withoutDimensions } from '../units';
import { drawingOf } from './drawing';
import { fieldOf, meanWeights } from './field';
import { snapshotOf } from './snapshot';
import { streamFunction } from './stream-function';
import { viscousTractions } from './traction';

export interface Context {
  readonly model: FlowModel;
}

/** All without dimensions. */
export interface SolutionData {
  /** That which the space was made on, unless the solution is from a checkpoint. */
  readonly mesh?: CellMesh;
  readonly space: Space;
  readonly boundaries: ReadonlyMap<string, Int32Array>;
  /** How its grid was made. Early checkpoints lack it. */
  readonly recipe?: Recipe;
  /** The fraction of the case's density that it belongs to. */
  readonly reached: number;
  /** At each point: the velocity, and the pressure above the model's hydrostatic one, or with no outlet above any level. */
  readonly values: Float64Array;
  /** At each node: what is left of each equation, which on the boundary is ∮ φ × the fluid's force; and ∫ φ. */
  readonly reactions: Float64Array;
  readonly masses: Float64Array;
}

export interface FacePoint extends BoundaryPoint {
  readonly face: Face;
  /** Among the face's quadrature points. */
  readonly index: number;
}

/** Values are in doubt within this many cells of a singular point or edge. */
const SINGULAR_REACH = 1.5;

export class HpSolution implements Solution {
  /** Set once its errors have been estimated. */
  indicators: Indicators | undefined;
  /** The solution of higher degree that the estimate found, which is the better first guess. Checkpoints leave it out. */
  enriched: Guess | undefined;
  private readonly model: FlowModel;
  readonly patches: readonly Patch[];
  private readonly viscousTraction;
  private readonly weights = memoised(() => meanWeights(this.data.space, this.data.masses));
  /** A field at the points. */
  readonly valuesOf = memoised((name: FieldName) => this.findValues(name));
  private readonly fieldOf = memoised((name: FieldName) =>
    fieldOf(this.model, this.data.space, this.meanWeights(), this.valuesOf(name)),
  );
  private readonly pointsOn = memoised((name: string) => this.quadratureOn(name));
  /** At a face's quadrature points: the state, and the viscous traction. */
  private readonly stateOn = memoised((face: Face) =>
    this.onFace(face, this.data.values, this.data.space.dimensions + 1),
  );
  private readonly frictionOn = memoised((face: Face) =>
    this.onFace(face, this.viscousTraction(face.patch), this.data.space.dimensions),
  );
  private readonly pressureOn = memoised((face: Face) => this.onFace(face, this.valuesOf('p'), 1));
  private singular: Singularity[] | undefined;

  constructor(
    { model }: Context,
    readonly data: SolutionData,
    patches: readonly Patch[] = patchesOf(model, data.space, data.boundaries),
  ) {
    [this.model, this.patches] = [model, patches];
    this.viscousTraction = viscousTractions(data, patches, propertiesOf(model).viscosity);
  }

  get singularities(): readonly Singularity[] {
    return (this.singular ??= singularitiesOf(
      this.model,
      (point) => SINGULAR_REACH * this.thicknessAt(point),
    ));
  }

  field(name: FieldName): Field {
    return this.fieldOf(name);
  }

  boundary(name: string): readonly FacePoint[] {
    return this.pointsOn(name);
  }

  /** Those of the points, in the mean over the domain. */
  meanWeights(): Float64Array {
    return this.weights(undefined);
  }

  errorByCell(quantity: string): Float64Array | undefined {
    return this.indicators?.errors.at([...this.model.problem.quantities.keys()].indexOf(quantity) >>> 0);
  }

  traction(point: BoundaryPoint): Point {
    const { face, index, normal } = point as FacePoint;
    const [friction, pressure] = [this.frictionOn(face), this.pressureOn(face)[index]];
    return normal.map(
      (part, axis) => pressure * part + this.model.stress * friction[normal.length * index + axis],
    );
  }

  normalVelocity(point: BoundaryPoint): number {
    const { face, index, normal } = point as FacePoint;
    const state = this.stateOn(face).subarray((normal.length + 1) * index);
    return this.model.scales.speed * normal.reduce((sum, part, axis) => sum + part * state[axis], 0);
  }

  nodalTraction(): Float64Array {
    const { coordinates, dimensions } = this.data.space;
    const tractions = new Float64Array(coordinates.length);
    const walls = this.patches.filter(({ condition }) => condition.type === 'wall');
    for (const wall of walls) {
      const friction = this.viscousTraction(wall);
      for (const point of wall.blocks.flatMap(({ points }) => [...points]))
        for (let at = dimensions * point; at < dimensions * (point + 1); at++)
          tractions[at] = this.model.stress * friction[at];
    }
    return evenlySpaced(
      walls.flatMap(({ blocks }) => blocks),
      tractions,
      dimensions,
    );
  }

  mesh(): Mesh {
    return drawingOf(this.model, this.data, this.patches);
  }

  snapshot(): Snapshot {
    return snapshotOf(this.data, this.indicators, this.model);
  }

  private onFace({ block, index }: Face, values: Float64Array, width: number): Float64Array {
    return quadratureOn(block.element).values(valuesOnCell(block, index, values, width), width);
  }

  /** In the order of the mesh's faces, which in the plane is along the boundary. */
  private quadratureOn(name: string): FacePoint[] {
    const {
      model,
      data: { space, boundaries },
    } = this;
    const { dimensions, coordinates } = space;
    const places = new Map(Array.from(boundaries.get(name) ?? [], (face, k) => [face, k]));
    const placeOfFace = ({ block, index }: Face) => places.get(block.faces[index]) ?? -1;
    const faces = this.patches.flatMap(facesOf).filter((face) => placeOfFace(face) >= 0);
    return faces
      .sort((a, b) => placeOfFace(a) - placeOfFace(b))
      .flatMap((face) => {
        const { weights, normals } = geometryAt(
          space,
          face.block,
          face.index,
          quadratureOn(face.block.element),
        );
        const positions = this.onFace(face, coordinates, dimensions);
        return Array.from(weights, (weight, index) => ({
          face,
          index,
          piece: face.block.faces[face.index],
          at: inCase(model, positions, index),
          // Rounding must not tilt a wall that is level or upright.
          normal: Array.from(normals.subarray(dimensions * index, dimensions * (index + 1)), (part) =>
            Math.abs(part) < 1e-13 ? 0 : part,
          ),
          weight: weight * model.scales.length ** (dimensions - 1),
        }));
      });
  }

  /** Of the cell at a point, in the case's units. */
  private thicknessAt(point: Point): number {
    const { space } = this.data;
    const [block, cell] = placeOf(space, locatorOf(space)(withoutDimensions(this.model, point))?.cell ?? 0);
    const { duals } = geometryAt(space, block, cell, quadratureOn(block.element));
    return (
      this.model.scales.length /
      Math.max(...duals.map((dual) => Math.hypot(...dual.subarray(0, space.dimensions))))
    );
  }

  private findValues(name: FieldName): Float64Array {
    const { model, data } = this;
    const { space, values } = data;
    const { dimensions } = space;
    const { speed, length } = model.scales;
    const atEachPoint = (value: (point: number) => number) =>
      new Float64Array(space.nodeOfPoint.length).map((_, point) => value(point));
    if (COMPONENTS.includes(name))
      return atEachPoint((point) => speed * values[(dimensions + 1) * point + COMPONENTS.indexOf(name)]);
    if (name === 'streamfunction')
      return streamFunction(data, this.patches).map((psi) => speed * length * psi);
    if (name === 'vorticity') {
      const gradients = nodalGradients(space, values, dimensions + 1);
      const curl = (point: number, i: number, j: number) => {
        const start = point * (dimensions + 1) * dimensions;
        return (
          (speed / length) * (gradients[start + j * dimensions + i] - gradients[start + i * dimensions + j])
        );
      };
      return atEachPoint((point) =>
        dimensions === 2
          ? curl(point, 0, 1)
          : Math.hypot(curl(point, 0, 1), curl(point, 1, 2), curl(point, 2, 0)),
      );
    }
    if (name !== 'p') throw new RangeError(`hp has no field ${name}.`);
    const pressure = atEachPoint(
      (point) =>
        model.stress * values[(dimensions + 1) * point + dimensions] +
        model.hydrostatic(inCase(model, space.coordinates, point)),
    );
    const level = model.closed ? fieldOf(model, space, this.meanWeights(), pressure).mean() : 0;
    return pressure.map((value) => value - level);
  }
}
