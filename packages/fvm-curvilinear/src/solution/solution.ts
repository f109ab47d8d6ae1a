import {
  type BoundaryPoint,
  difference,
  dot,
  type Field,
  type FieldName,
  type Mesh,
  type Point,
  type Singularity,
  type Snapshot,
  type Solution,
} from '@vcycle/core';
import { DIRECTIONS } from '../discretisation/domain/chart';
import type { CurvilinearCase } from '../discretisation/domain/flow';
import { isPeriodic } from '../discretisation/domain/segments';
import type { StructuredGrid, OutlineFace } from '../discretisation/grid/block';
import { kindOf } from '../discretisation/grid/records';
import { BoundaryKind } from '../discretisation/grid/tables';
import { areaOf, pointOnFace } from '../discretisation/boundary-data';
import { TURBULENT_PRANDTL } from '../discretisation/turbulence/model';
import { fieldOnBlock, meshOfBlock, moments } from './field';
import { faceVelocity, type Gradient, shearRate, vertexGradients, vorticity } from './gradients';
import { atNodes, nodeNumber, streamFunction, withBoundary, withFirstCellsExtrapolated } from './nodes';
import { singularitiesOf } from './singularities';
import { toSnapshot, type StaggeredValues } from './values';

/** The quadrature has one point on each face, so that its sums are the scheme's own fluxes. */
export interface FaceCentre extends BoundaryPoint {
  readonly face: OutlineFace;
}

/** A field whose size is below this fraction of the typical one is zero but for rounding and iteration. */
const NEGLIGIBLE = 1e-3;

export class StaggeredSolution implements Solution {
  private readonly nodes = new Map<FieldName, Float64Array>();
  private readonly fields = new Map<FieldName, Field>();
  private gradients: ((vertex: number) => Gradient) | undefined;
  private numbers: Map<OutlineFace, number> | undefined;
  private level: number | undefined;
  private singular: Singularity[] | undefined;

  constructor(
    protected readonly flow: CurvilinearCase,
    readonly block: StructuredGrid,
    readonly values: StaggeredValues,
  ) {}

  get singularities(): readonly Singularity[] {
    return (this.singular ??= singularitiesOf(this.flow, this.block, this.values.time));
  }

  /** At every node of the block, blocked or not. The pressure is less the hydrostatic one, and at any level. */
  nodal(name: FieldName): Float64Array {
    const nodes = this.nodes.get(name) ?? this.findNodal(name);
    this.nodes.set(name, nodes);
    return nodes;
  }

  field(name: FieldName): Field {
    const field = this.fields.get(name) ?? this.findField(name);
    this.fields.set(name, field);
    return field;
  }

  boundary(name: string): FaceCentre[] {
    const { block } = this;
    return block.loops
      .flat()
      .filter(({ segment }) => segment.name === name)
      .map((face) => ({ at: pointOnFace(block, face), normal: face.normal, weight: face.length, face }));
  }

  traction({ face }: FaceCentre): Point {
    const lacking = this.flow.model.hydrostatic(face.centre) + this.pressureLevel();
    return this.tractionOn(face).map((part, axis) => part + lacking * face.normal[axis]);
  }

  /** With the pressure of `nodal`. */
  protected tractionOn(face: OutlineFace): Point {
    const { normal } = face;
    const [a, b] = [face.start, face.end].map((this.gradients ??= vertexGradients(this.block, this.values)));
    const [xx, xy, yy] = [a[0] + b[0], (a[1] + a[2] + b[1] + b[2]) / 2, a[3] + b[3]];
    let viscous = [dot([xx, xy], normal), dot([xy, yy], normal)];
    if (kindOf(face.segment) === BoundaryKind.Slip)
      viscous = normal.map((part) => part * dot(viscous, normal));
    const pressure = this.onFace(this.nodal('p'), face);
    const viscosity = this.flow.viscosity + (this.eddyViscosityAt?.(face) ?? 0);
    return normal.map((part, axis) => pressure * part - viscosity * viscous[axis]);
  }

  normalVelocity(point: FaceCentre): number {
    const { face } = point;
    return (
      this.perArea(point) *
      dot(face.normal, faceVelocity(this.block, this.values, face.segment.direction, face.index))
    );
  }

  heatFlux(point: FaceCentre): number {
    const { block, values, flow } = this;
    const { face } = point;
    if (!values.heat || !flow.heat) return NaN;
    if (!isPeriodic(face.segment)) return this.perArea(point) * values.heat.inflow[this.numberOf(face)];
    const { cells } = values.heat;
    const beyond = face.cell + face.segment.sign * block.strides[face.segment.direction];
    const [inner, outer] = [face.cell, beyond].map((cell) => {
      const [i, j] = block.placeOf(block.wrapped(cell));
      return cells[j * block.counts[0] + i];
    });
    const step = difference(block.cellCentre(beyond), block.cellCentre(face.cell));
    const [start, end] = [face.start, face.end].map((vertex) => this.nodal('T')[nodeNumber(block, vertex)]);
    const sideways =
      dot(step, difference(block.vertex(face.end), block.vertex(face.start))) / face.length ** 2;
    const eddy = this.eddyViscosityAt?.(face);
    const conductivity =
      flow.heat.conductivity + (eddy ? (flow.heat.capacity * eddy) / (flow.density * TURBULENT_PRANDTL) : 0);
    return (conductivity * (outer - inner - sideways * (end - start))) / dot(step, face.normal);
  }

  mesh(): Mesh {
    return meshOfBlock(this.block);
  }

  snapshot(): Snapshot {
    return toSnapshot(this.flow, this.block.axes, this.values);
  }

  protected findField(name: FieldName): Field {
    const nodes = name === 'p' ? this.withHydrostatic(this.pressureLevel()) : this.nodal(name);
    return fieldOnBlock(this.block, nodes, NEGLIGIBLE * this.typical(name));
  }

  /** μ_t, or at a wall what takes its place. Turbulent flow has it. */
  protected eddyViscosityAt?(face: OutlineFace): number;

  /** Core takes the radius from the point on the true boundary, and the scheme from the middle of the chord. */
  private perArea({ face, at }: FaceCentre): number {
    return this.block.depth(face.centre[1]) / (this.block.depth(at[1]) || Infinity);
  }

  protected numberOf(face: OutlineFace): number {
    return (
      (this.numbers ??= new Map(this.block.boundary.map((each, number) => [each, number]))).get(face) ?? NaN
    );
  }

  protected onFace(nodes: Float64Array, { start, end }: OutlineFace): number {
    return (nodes[nodeNumber(this.block, start)] + nodes[nodeNumber(this.block, end)]) / 2;
  }

  private typical(name: FieldName): number {
    const { speed, length, viscosity, heat } = this.flow;
    if (name === 'T') return heat?.range ?? 0;
    if (name === 'streamfunction') return speed * length * this.block.depth(length);
    if (name === 'vorticity' || name === 'shearRate') return speed / length;
    return name === 'p' ? (viscosity * speed) / length : speed;
  }

  protected findNodal(name: FieldName): Float64Array {
    const { block, values } = this;
    if (name === 'streamfunction') return streamFunction(block, values);
    if (name === 'vorticity') return vorticity(block, values);
    if (name === 'shearRate') return shearRate(block, values);
    if (name === 'p') return atNodes(block, [[withFirstCellsExtrapolated(block, values.pressure)]]);
    if (name === 'u' || name === 'v') {
      const [axis, parts] = name === 'u' ? [0, values.x] : [1, values.y];
      const nodes = atNodes(
        block,
        DIRECTIONS.map((direction) => [parts[direction], direction]),
      );
      return withBoundary(
        block,
        nodes,
        ({ segment, index }) => faceVelocity(block, values, segment.direction, index)[axis],
      );
    }
    const { heat } = values;
    if (name !== 'T' || !heat) throw new RangeError(`This solution has no field ${name}.`);
    return withBoundary(block, atNodes(block, [[heat.cells]]), (face) => heat.boundary[this.numberOf(face)]);
  }

  private withHydrostatic(level: number): Float64Array {
    const { block, flow } = this;
    const width = block.counts[0] + 1;
    return this.nodal('p').map(
      (value, node) =>
        value +
        level +
        flow.model.hydrostatic(block.vertex(block.index(node % width, Math.floor(node / width)))),
    );
  }

  /** What makes the pressure's mean over the outlet that of the case, or with no outlet, its mean over the fluid 0. */
  private pressureLevel(): number {
    if (this.level !== undefined) return this.level;
    const [{ block }, nodes] = [this, this.nodal('p')];
    let [excess, area] = [0, 0];
    for (const face of block.boundary) {
      const given = face.segment.condition?.pressure;
      if (!given) continue;
      excess += areaOf(block, face) * (this.onFace(nodes, face) - given.at(face.centre));
      area += areaOf(block, face);
    }
    return (this.level = area > 0 ? -excess / area : -moments(block, this.withHydrostatic(0)).mean);
  }
}
