import type {
  BoundaryPoint,
  Field,
  FieldName,
  Mesh,
  Point,
  Singularity,
  Snapshot,
  Solution,
  VolumeRule,
} from '@vcycle/core';
import { singularitiesOn, singularPoints } from '@vcycle/core/model';
import { pointOf, type Triangulation } from '@vcycle/mesh/triangles';
import { type Side, sidesOf } from '../discretisation/boundary/sides';
import type { Equations } from '../discretisation/equations/laminar-equations';
import type { Flow } from '../discretisation/flow';
import type { Degree } from '../discretisation/space';
import { fillMiddles, NodalFields } from './nodal-fields';
import { snapshotOf } from './snapshot';
import type { StreamFunctions } from './stream-function';
import { type LoadedPoint, loadedBoundary } from './traction';

/** What the solutions of one problem share. */
export interface Context {
  readonly flow: Flow;
  readonly degree: Degree;
  readonly streamFunctions: StreamFunctions;
}

/** All in the case's units. Fields have a value at each of the mesh's nodes, middles too. */
export interface SolutionData {
  readonly level: number;
  readonly triangulation: Triangulation;
  /** The squared error indicator of each cell, without units. */
  readonly indicators: Float64Array;
  /** The share of the case's density that it belongs to. */
  readonly reached: number;
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** Above the model's hydrostatic pressure, and with no outlet, above any level. */
  readonly p: Float64Array;
  /** For each node of each rim in turn: ∫ φ × the fluid's force on the boundary, with that pressure. */
  readonly reactions: Float64Array;
  /** The stream function, once it has been asked for. */
  psi?: Float64Array;
}

/** Values are in doubt within this many sides of a singular point. */
const SINGULAR_REACH = 1.5;

export class SupgSolution implements Solution {
  readonly fields: NodalFields;
  private readonly made = new Map<FieldName, Field>();
  protected readonly sides: readonly Side[];
  private loaded: LoadedPoint[][] | undefined;
  private rough: Singularity[] | undefined;
  private level: number | undefined;

  constructor(
    protected readonly context: Context,
    readonly data: SolutionData,
    sides?: readonly Side[],
  ) {
    this.fields = NodalFields.on(data.triangulation, context.degree);
    this.sides = sides ?? sidesOf(data.triangulation, context.degree, context.flow);
  }

  /** Copies a state out of the arena. `forces`, which are the equations' reactions, and their indicators belong to it. */
  static of(
    context: Context,
    place: Pick<SolutionData, 'level' | 'reached'>,
    { space, indicators: inOrder, constraints }: Equations,
    state: Float64Array,
    forces: Float64Array,
  ): SupgSolution {
    const { mesh, dofs, order, degree } = space;
    const { speed, pressure, length } = context.flow.units;
    const [u, v, p] = [speed, speed, pressure].map((unit, component) => {
      const values = new Float64Array(dofs.length);
      for (let node = 0; node < dofs.length; node++)
        if (dofs[node] >= 0) values[node] = unit * state[3 * dofs[node] + component];
      return degree === 1 ? fillMiddles(mesh, values) : values;
    });
    const indicators = new Float64Array(order.length);
    for (let k = 0; k < order.length; k++) indicators[order[k]] = inOrder[k];
    const reactions = forces.map((force) => pressure * length * force);
    const data = { ...place, triangulation: mesh, u, v, p, indicators, reactions };
    return new SupgSolution(context, data, constraints.sides);
  }

  get singularities(): readonly Singularity[] {
    const edges = () => this.sides.map((side) => [side.at(0), side.at(1)] as const);
    return (this.rough ??= singularitiesOn(singularPoints(this.context.flow.model), edges(), SINGULAR_REACH));
  }

  field(name: FieldName): Field {
    const field = this.made.get(name) ?? this.fields.field(this.valuesOf(name));
    this.made.set(name, field);
    return field;
  }

  boundary(name: string): readonly BoundaryPoint[] {
    return this.data.triangulation.rims.flatMap(({ names }, rim) =>
      names.includes(name) ? this.onRim(rim) : [],
    );
  }

  interior(): VolumeRule {
    return this.fields.rule((name) => this.valuesOf(name));
  }

  /** A quadrature rule with as many points on each of its sides. */
  onRim(rim: number): readonly BoundaryPoint[] {
    return (this.loaded ??= loadedBoundary(this.data, this.sides, this.fields, this.context.flow))[rim];
  }

  traction(point: BoundaryPoint): Point {
    const lacking = this.context.flow.model.hydrostatic(point.at) + this.pressureLevel();
    return (point as LoadedPoint).traction.map((part, axis) => part + lacking * point.normal[axis]);
  }

  mesh(): Mesh {
    return this.fields.mesh();
  }

  snapshot(): Snapshot {
    return snapshotOf(this.data, this.context.flow);
  }

  private pressureAbove(level: number): Float64Array {
    const { p, triangulation } = this.data;
    const { flow, degree } = this.context;
    const whole = p.map(
      (value, node) => value + level + flow.model.hydrostatic(pointOf(triangulation.points, node)),
    );
    return degree === 1 ? fillMiddles(triangulation, whole) : whole;
  }

  /** With no outlet, what makes the pressure's mean 0. */
  private pressureLevel(): number {
    return (this.level ??= this.context.flow.model.closed
      ? -this.fields.field(this.pressureAbove(0)).mean()
      : 0);
  }

  protected valuesOf(name: FieldName): Float64Array {
    const { data } = this;
    if (name === 'u' || name === 'v') return data[name];
    if (name === 'vorticity') return this.fields.recovered(data.u, data.v, (u, v) => v[0] - u[1]);
    if (name === 'shearRate')
      return this.fields.recovered(data.u, data.v, (u, v) =>
        Math.sqrt(2 * (u[0] ** 2 + v[1] ** 2) + (u[1] + v[0]) ** 2),
      );
    if (name === 'streamfunction') return (data.psi ??= this.context.streamFunctions.of(data, this.sides));
    if (name !== 'p') throw new RangeError(`supg has no field ${name}.`);
    return this.pressureAbove(this.pressureLevel());
  }
}
