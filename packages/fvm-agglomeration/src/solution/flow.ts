// A flow on one mesh. Speeds and densities are over the free stream's, pressure is over ρ∞ U∞², and T is in kelvin.
import {
  type BoundaryPoint,
  dot,
  type Field,
  type FieldName,
  type Point,
  type Snapshot,
  type Solution,
} from '@vcycle/core';
import type { Shocks } from '@vcycle/mesh';
import {
  type PolygonMesh,
  normalOf,
  pointAt,
  type PolygonMeshEdge,
} from '../discretisation/mesh/polygon-mesh';
import {
  boundaryPoints,
  edgePoint,
  type EdgeMidpoint,
  nodalFields,
  viewOfBodies,
} from '../discretisation/mesh/nodal-fields';
import { nearestFinder } from '../discretisation/mesh/wall-distance';
import { isNoSlip, temperatureOf } from '../discretisation/flow/boundary-faces';
import type { FlowArrays, NodalFlow } from './nodal-flow';
import { withFalseEntropy } from './shocks';
import { EDDY, type FreeStream, viscosityAt } from '../discretisation/flow/free-stream';
import { wallWarnings } from './warnings';

export const COEFFICIENTS = {
  lift: 'Lift coefficient of all walls',
  drag: 'Drag coefficient of all walls',
  pressureDrag: 'The part of the drag that pressure makes',
  frictionDrag: 'The part of the drag that friction makes',
  moment: 'Pitching moment coefficient, nose up, about (referenceLength / 4, 0)',
};

const CV1_CUBED = 7.1 ** 3;

export class CompressibleSolution implements Solution, NodalFlow {
  private readonly fields = new Map<FieldName, Field>();
  /** Per length, at each node of a wall: the viscous force on it, and the heat into it. */
  private readonly stresses = new Map<number, number[]>();
  readonly walls: readonly PolygonMeshEdge[];

  constructor(
    readonly level: number,
    readonly cells: PolygonMesh,
    readonly stream: FreeStream,
    readonly arrays: FlowArrays,
    readonly shocks: Shocks = {},
  ) {
    this.walls = cells.boundaryEdges.filter(({ condition }) => condition.type === 'wall');
    const lengths = new Map<number, number[]>();
    for (const edge of this.walls) {
      const half = Math.hypot(...normalOf(cells, edge)) / 2;
      for (const node of [edge.from, edge.to]) {
        const [all, heated] = lengths.get(node) ?? [0, 0];
        lengths.set(node, [all + half, heated + (temperatureOf(edge) ? half : 0)]);
      }
    }
    cells.boundaryEdges.forEach(({ from, to }, k) => {
      [from, to].forEach((node, end) => {
        const [all, heated] = lengths.get(node) ?? [0, 0];
        const [x, y, heat] = arrays.reactions.subarray(6 * k + 3 * end);
        if (all > 0) this.stresses.set(node, [x / all, y / all, heated > 0 ? heat / heated : 0]);
      });
    });
  }

  densityAt(node: number): number {
    const { flow } = this.arrays;
    return (1 + flow[4 * node] / this.stream.pressure) / flow[4 * node + 3];
  }

  /** The shear stress at a place on a wall's edge, positive where it points downstream. */
  shearAt(edge: PolygonMeshEdge, fraction: number): number {
    const [nx, ny] = normalOf(this.cells, edge);
    const along = [-ny, nx].map((part) => part / Math.hypot(nx, ny));
    return dot(this.stressAt(edge, fraction), along) * (dot(along, this.stream.direction) < 0 ? -1 : 1);
  }

  field(name: FieldName): Field {
    const field =
      this.fields.get(name) ??
      (name === 'cf' ? this.friction() : nodalFields(this.cells).field(this.nodal(name)));
    this.fields.set(name, field);
    return field;
  }

  boundary(name: string): EdgeMidpoint[] {
    return boundaryPoints(this.cells, name);
  }

  /** The pressure counts from the free stream's. */
  traction(point: BoundaryPoint): Point {
    const { edge, normal } = point as EdgeMidpoint;
    const stress = this.stressAt(edge, 0.5);
    return normal.map((part, axis) => part * this.pressureOn(edge) + stress[axis]);
  }

  normalVelocity(point: BoundaryPoint): number {
    const { edge, normal } = point as EdgeMidpoint;
    if (edge.condition.type === 'wall' || edge.condition.type === 'slip') return 0;
    const [from, to] = [edge.from, edge.to].map((node) =>
      dot(normal, [...this.arrays.flow.subarray(4 * node + 1, 4 * node + 3)]),
    );
    return (from + to) / 2;
  }

  heatFlux(point: BoundaryPoint): number {
    const { edge } = point as EdgeMidpoint;
    return temperatureOf(edge) ? -this.stressAt(edge, 0.5)[2] : 0;
  }

  coefficient(kind: 'lift' | 'drag' | 'moment', boundary: string): number {
    return this.loads(this.cells.boundaryEdges.filter(({ names }) => names.includes(boundary)))[kind];
  }

  extra(name: string) {
    return { value: this.loads(this.walls)[name as keyof typeof COEFFICIENTS], scale: 1 };
  }

  perturbed(): CompressibleSolution | undefined {
    const flow = withFalseEntropy(this, this.field('mach').nodal());
    return flow && new CompressibleSolution(this.level, this.cells, this.stream, { ...this.arrays, flow });
  }

  warnings(): string[] {
    return wallWarnings(this, this.extra('drag').value);
  }

  mesh() {
    return { ...nodalFields(this.cells).drawn(), view: viewOfBodies(this.cells, this.walls) };
  }

  snapshot(): Snapshot {
    const { upper, lower } = this.shocks;
    const numbers = {
      level: this.level,
      ...(upper && { upperShock: upper }),
      ...(lower && { lowerShock: lower }),
    };
    return { numbers, arrays: this.arrays };
  }

  private pressureOn({ from, to }: PolygonMeshEdge): number {
    return (this.arrays.flow[4 * from] + this.arrays.flow[4 * to]) / 2;
  }

  private stressAt(edge: PolygonMeshEdge, fraction: number): number[] {
    if (!isNoSlip(this.stream, edge)) return [0, 0, 0];
    const [from, to] = [edge.from, edge.to].map((node) => this.stresses.get(node) ?? []);
    return from.map((value, k) => value + fraction * (to[k] - value));
  }

  private loads(edges: readonly PolygonMeshEdge[]): Record<keyof typeof COEFFICIENTS, number> {
    const { direction, referenceLength } = this.stream;
    const sums = { lift: 0, drag: 0, pressureDrag: 0, frictionDrag: 0, moment: 0 };
    for (const edge of edges) {
      const point = edgePoint(this.cells, edge);
      const weight = (2 * point.weight) / referenceLength;
      const force = this.traction(point);
      sums.lift += weight * dot(force, [-direction[1], direction[0]]);
      sums.drag += weight * dot(force, direction);
      sums.pressureDrag += weight * this.pressureOn(edge) * dot(point.normal, direction);
      sums.frictionDrag += weight * dot(this.stressAt(edge, 0.5), direction);
      sums.moment +=
        (weight * dot(force, [point.at[1], referenceLength / 4 - point.at[0]])) / referenceLength;
    }
    return sums;
  }

  /** At a point it is that of the nearest place on a wall. Its nodal values are 0 off the walls. */
  private friction(): Field {
    const values = new Float64Array(this.arrays.vorticity.length);
    let [sum, squares, length] = [0, 0, 0];
    for (const edge of this.walls) {
      [values[edge.from], values[edge.to]] = [0, 1].map((fraction) => 2 * this.shearAt(edge, fraction));
      const [value, weight] = [2 * this.shearAt(edge, 0.5), Math.hypot(...normalOf(this.cells, edge))];
      [sum, squares, length] = [sum + weight * value, squares + weight * value * value, length + weight];
    }
    const field = nodalFields(this.cells).field(values);
    if (length === 0) return field;
    const nearest = nearestFinder(this.cells, this.walls);
    const onWalls = [...this.stresses.keys()];
    return {
      nodal: () => values,
      at: ([x, y]) => {
        const { edge, fraction } = nearest(x, y);
        return 2 * this.shearAt(edge, fraction);
      },
      extremum: (kind) => {
        const node = onWalls.reduce((best, next) =>
          Math[kind](values[best], values[next]) === values[best] ? best : next,
        );
        return { value: values[node], at: pointAt(this.cells, node) };
      },
      mean: () => sum / length,
      scale: () => Math.sqrt(squares / length),
    };
  }

  private nodal(name: FieldName): Float64Array {
    const { stream } = this;
    const { flow, eddies, vorticity } = this.arrays;
    const formulas: Partial<Record<FieldName, (node: number) => number>> = {
      u: (node) => flow[4 * node + 1],
      v: (node) => flow[4 * node + 2],
      p: (node) => stream.pressure + flow[4 * node],
      T: (node) => stream.temperature * flow[4 * node + 3],
      cp: (node) => 2 * flow[4 * node],
      density: (node) => this.densityAt(node),
      mach: (node) =>
        stream.mach * Math.sqrt((flow[4 * node + 1] ** 2 + flow[4 * node + 2] ** 2) / flow[4 * node + 3]),
      vorticity: (node) => vorticity[node],
      eddyViscosity: (node) => {
        const undamped = this.densityAt(node) * EDDY.unit * stream.viscosity * Math.max(0, eddies[node]);
        const cubed = (undamped / viscosityAt(stream, flow[4 * node + 3])) ** 3;
        return (undamped * cubed) / (cubed + CV1_CUBED);
      },
    };
    const formula = formulas[name];
    if (!formula) throw new TypeError(`A compressible flow has no field ${name}.`);
    return vorticity.map((_, node) => formula(node));
  }
}
