// A turbulent solution. Its snapshot's meanings never change:
//
//   numbers  level, reached, fallback, parts; and the model's speed and pressure, which only a neighbouring case reads
//   arrays   u, v, p, k and g = ω^(−1/2) at the corners; reactions and indicators, as in `SupgData`
//            the coarse mesh, as in snapshot.ts; and thinnest, as in `Layout`
import { type BoundaryPoint, cross, type Field, type FieldName, type Snapshot } from '@vcycle/core';
import { nodalField } from '@vcycle/fem';
import { type Subdivided, subdivided, type Triangulation } from '@vcycle/mesh/triangles';
import { wallCellHeight } from '../discretisation/boundary/walls';
import { G, K } from '../discretisation/equations/unknowns';
import { BETA_STAR } from '../discretisation/equations/wilcox';
import type { ScaledFlow } from '../discretisation/flow';
import { type Layout, layoutOf } from '../discretisation/grids/layout';
import { fillMiddles } from '../discretisation/space';
import type { TurbulentFlow } from '../discretisation/turbulent-flow';
import { UNSCALED } from './cells';
import type { SupgData } from './data';
import { restoredData, restoredMesh, snapshotOf } from './snapshot';
import { SupgSolution } from './solution';
import type { LoadedPoint } from './traction';

/** From k and g. */
const DERIVED: Partial<Record<FieldName, (k: number, g: number, density: number) => number>> = {
  k: (k) => k,
  omega: (_, g) => 1 / (g * g),
  epsilon: (k, g) => (BETA_STAR * k) / (g * g),
  eddyViscosity: (k, g, density) => density * k * g * g,
};

export class TurbulentSolution extends SupgSolution<SupgData<Subdivided>> {
  constructor(
    flow: ScaledFlow,
    data: SupgData<Subdivided>,
    readonly layout: Layout,
  ) {
    super(flow, 1, data);
  }

  /** `like` is as for `restoredMesh`. */
  static restored(flow: TurbulentFlow, snapshot: Snapshot, like: Triangulation): TurbulentSolution {
    const { numbers, arrays } = snapshot;
    const layout = layoutOf(
      restoredMesh(arrays, like),
      flow,
      'thinnest' in arrays ? arrays.thinnest : undefined,
    );
    const mesh = subdivided(layout.patches, numbers.parts);
    const data = restoredData(snapshot, mesh);
    const unknowns = data.unknowns.map((atCorners) => {
      const values = new Float64Array(mesh.points.length / 2);
      values.set(atCorners);
      return fillMiddles(mesh, values);
    });
    return new TurbulentSolution(flow, { ...data, unknowns }, layout);
  }

  override snapshot(): Snapshot {
    const { triangulation, unknowns } = this.data;
    const { coarse, thinnest } = this.layout;
    const atCorners = unknowns.map((values) => values.slice(0, triangulation.cornerCount));
    const { numbers, arrays } = snapshotOf(
      { ...this.data, triangulation: coarse, unknowns: atCorners },
      this.flow,
    );
    return {
      numbers: { ...numbers, parts: triangulation.parts },
      arrays: { ...arrays, ...(thinnest && { thinnest }) },
    };
  }

  frictionVelocity(point: BoundaryPoint): number {
    return Math.sqrt(Math.abs(cross(point.normal, this.traction(point))) / this.flow.model.fluid.density);
  }

  yPlus(point: BoundaryPoint): number {
    const { density, viscosity } = this.flow.model.fluid;
    return (
      (wallCellHeight((point as LoadedPoint).face.side) * this.frictionVelocity(point) * density) / viscosity
    );
  }

  protected override fieldOf(name: FieldName): Field {
    const field = super.fieldOf(name);
    if (name !== 'omega' && name !== 'epsilon') return field;
    // Between nodes it is g that is linear.
    const [k, g] = [K, G].map((own) => nodalField(this.cells, UNSCALED, this.data.unknowns[own]));
    return { ...field, at: (point) => (name === 'omega' ? 1 : BETA_STAR * k.at(point)) / g.at(point) ** 2 };
  }

  protected override pointValues(name: FieldName): Float64Array {
    const [derived, { unknowns }] = [DERIVED[name], this.data];
    if (!derived) return super.pointValues(name);
    return unknowns[K].map((k, point) => derived(k, unknowns[G][point], this.flow.model.fluid.density));
  }
}
