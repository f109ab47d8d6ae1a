// A turbulent solution. Its snapshot's meanings never change:
//
//   numbers  level, reached, parts; and the flow's speed and pressure, which only a neighbouring case reads
//   arrays   u, v, p, k and g = ω^(−1/2) at the corners; reactions and indicators, as in `SolutionData`
//            the coarse mesh, as in solution/snapshot.ts; and thinnest, as in `Layout`
import { type BoundaryPoint, cross, type Field, type FieldName, type Snapshot } from '@vcycle/core';
import { type Subdivided, subdivided, type Triangulation } from '@vcycle/mesh/triangles';
import { fillMiddles } from './nodal-fields';
import { meshArrays, restoredMesh } from './snapshot';
import { type Context, type SolutionData, SupgSolution } from './solution';
import type { TurbulentEquations } from '../discretisation/equations/turbulent-equations';
import type { TurbulentFlow } from '../discretisation/turbulent-flow';
import { type Layout, layoutOf } from '../discretisation/grids/layout';
import { BETA_STAR } from '../discretisation/equations/wilcox';
import { wallCellHeights } from '../discretisation/boundary/walls';

export interface TurbulentContext extends Context {
  readonly flow: TurbulentFlow;
}

/** `reached` is 0 if its solve failed, and otherwise 1. */
export interface TurbulentData extends SolutionData {
  readonly triangulation: Subdivided;
  readonly k: Float64Array;
  readonly g: Float64Array;
}

/** In the order of a node's unknowns. */
export const UNKNOWNS = ['u', 'v', 'p', 'k', 'g'] as const;
type Unknowns = Record<(typeof UNKNOWNS)[number], Float64Array>;

/** What 1 of each unknown stands for. */
export function unitsOf({ units: { speed, pressure, length }, density }: TurbulentFlow): number[] {
  return [speed, speed, pressure * density, speed ** 2, Math.sqrt(length / speed)];
}

const eachUnknown = (make: (name: keyof Unknowns, index: number) => Float64Array) =>
  Object.fromEntries(UNKNOWNS.map((name, index) => [name, make(name, index)])) as Unknowns;

export class TurbulentSolution extends SupgSolution {
  private heights: Map<BoundaryPoint, number> | undefined;

  constructor(
    protected override readonly context: TurbulentContext,
    override readonly data: TurbulentData,
    readonly layout: Layout,
  ) {
    super(context, data);
  }

  /** Copies a state out of the arena. `spare` is overwritten. */
  static ofState(
    context: TurbulentContext,
    place: Pick<SolutionData, 'level' | 'reached'> & { layout: Layout; mesh: Subdivided },
    equations: TurbulentEquations,
    state: Float64Array,
    spare: Float64Array,
  ): TurbulentSolution {
    const { level, reached, layout, mesh } = place;
    const { dofs, order } = equations.space;
    const units = unitsOf(context.flow);
    const unknowns = eachUnknown((_, index) => {
      const values = new Float64Array(dofs.length);
      for (let node = 0; node < mesh.cornerCount; node++)
        values[node] = units[index] * state[5 * dofs[node] + index];
      return fillMiddles(mesh, values);
    });
    const reactions = equations
      .reactions(state, spare)
      .map((force) => units[2] * context.flow.units.length * force);
    const indicators = new Float64Array(order.length);
    order.forEach((cell, k) => (indicators[cell] = equations.indicators[k]));
    return new TurbulentSolution(
      context,
      { level, reached, triangulation: mesh, reactions, indicators, ...unknowns },
      layout,
    );
  }

  /** `like` is as for `restoredMesh`. The snapshot may be a neighbouring case's, and is then scaled to this one. */
  static restored(
    context: TurbulentContext,
    { numbers, arrays }: Snapshot,
    like: Triangulation,
  ): TurbulentSolution {
    const { level, reached, parts } = numbers;
    const { flow } = context;
    const layout = layoutOf(
      restoredMesh(arrays, like),
      flow,
      'thinnest' in arrays ? arrays.thinnest : undefined,
    );
    const mesh = subdivided(layout.patches, parts);
    const speed = flow.units.speed / numbers.speed;
    const factors = [speed, speed, flow.units.pressure / numbers.pressure, speed ** 2, speed ** -0.5];
    const unknowns = eachUnknown((name, index) => {
      const values = new Float64Array(mesh.points.length / 2);
      values.set(arrays[name].map((value) => factors[index] * value));
      return fillMiddles(mesh, values);
    });
    const { reactions, indicators } = arrays;
    return new TurbulentSolution(
      context,
      { level, reached, triangulation: mesh, reactions, indicators, ...unknowns },
      layout,
    );
  }

  override field(name: FieldName): Field {
    const field = super.field(name);
    if (name !== 'omega' && name !== 'epsilon') return field;
    // Between nodes it is g that is linear.
    const [k, g] = [super.field('k'), this.fields.field(this.data.g)];
    return { ...field, at: (point) => (name === 'omega' ? 1 : BETA_STAR * k.at(point)) / g.at(point) ** 2 };
  }

  override snapshot(): Snapshot {
    const { level, reached, triangulation, reactions, indicators } = this.data;
    const { coarse, thinnest } = this.layout;
    const { speed, pressure } = this.context.flow.units;
    const unknowns = eachUnknown((name) => this.data[name].slice(0, triangulation.cornerCount));
    return {
      numbers: { level, reached, parts: triangulation.parts, speed, pressure },
      arrays: {
        ...unknowns,
        reactions,
        indicators,
        ...meshArrays(coarse).arrays,
        ...(thinnest && { thinnest }),
      },
    };
  }

  frictionVelocity(point: BoundaryPoint): number {
    return Math.sqrt(Math.abs(cross(point.normal, this.traction(point))) / this.density());
  }

  yPlus(point: BoundaryPoint): number {
    const { nu, units } = this.context.flow;
    if (!this.heights) {
      const heights = wallCellHeights(this.data.triangulation, this.sides);
      const points = this.data.triangulation.rims.flatMap((_, rim) => this.onRim(rim));
      const perSide = points.length / heights.length;
      this.heights = new Map(points.map((each, k) => [each, heights[Math.floor(k / perSide)]]));
    }
    return (
      ((this.heights.get(point) ?? NaN) * this.frictionVelocity(point)) / (nu * units.speed * units.length)
    );
  }

  protected override valuesOf(name: FieldName): Float64Array {
    const { k, g, triangulation } = this.data;
    const atCorners = (value: (node: number) => number) =>
      fillMiddles(
        triangulation,
        k.map((_, node) => value(node)),
      );
    const density = this.density();
    if (name === 'k') return k;
    if (name === 'omega') return atCorners((node) => g[node] ** -2);
    if (name === 'epsilon') return atCorners((node) => (BETA_STAR * k[node]) / g[node] ** 2);
    return name === 'eddyViscosity'
      ? atCorners((node) => density * k[node] * g[node] ** 2)
      : super.valuesOf(name);
  }

  private density(): number {
    const { density, units } = this.context.flow;
    return (density * units.pressure) / units.speed ** 2;
  }
}
