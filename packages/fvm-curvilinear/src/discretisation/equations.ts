// The discrete equations on one grid, each integrated over its control volume.
import type { Operator, Runtime } from '@vcycle/core';
import { backflowTemperatures } from './backflow';
import { setTangentialVelocities, setThermalData } from './boundary-data';
import { type Direction, DIRECTIONS } from './domain/chart';
import type { CurvilinearCase } from './domain/flow';
import { GridTables, PRESSURE, TEMPERATURE, type TransportedScalar } from './grid-tables';
import type { StructuredGrid } from './grid/block';
import { Coefficient, FaceFlow, Metric, ScalarFace } from './grid/tables';
import { KEpsilon } from './turbulence/equations';
import type { ScratchPlanes } from './workspace';

/** That of a turbulent flow's uniform eddy viscosity, when the continuation parameter is a half. */
const START_UP_REYNOLDS = 200;

export class StaggeredEquations extends GridTables implements Operator {
  /** Those of momentum. */
  readonly coefficients: Float64Array;
  readonly heat: TransportedScalar | undefined;
  readonly kEpsilon: KEpsilon | undefined;
  /** Those of both, in the order of their planes. */
  readonly scalars: TransportedScalar[] = [];
  /** Those of them that are being solved for. */
  active: readonly TransportedScalar[] = [];
  /** The table `Viscous` that momentum takes. */
  readonly viscous: Float64Array;
  private readonly backflow = backflowTemperatures(this);

  constructor(runtime: Runtime, flow: CurvilinearCase, block: StructuredGrid, scratch: ScratchPlanes) {
    super(runtime, flow, block, scratch);
    const { arena } = runtime;
    this.coefficients = arena.doubles(Coefficient.Count);
    this.coefficients[Coefficient.Capacity] = flow.density;
    this.heat = flow.heat && this.addScalar(flow.heat.capacity);
    this.kEpsilon = flow.turbulence && new KEpsilon(this, flow.turbulence, this.addScalar.bind(this));
    this.viscous = this.kEpsilon ? scratch.viscous : this.from(this.metrics, Metric.Drag);
    this.setReynoldsFraction(1);
  }

  /**
   * Sets the properties of a flow with this fraction of the case's Reynolds and Péclet numbers. Short of 1, a turbulent
   * flow gets a uniform eddy viscosity besides, and its k and ε are frozen: that gives them a mean flow to start from.
   */
  setReynoldsFraction(reynoldsFraction: number): void {
    const { density, viscosity, speed, length, heat } = this.flow;
    if (this.kEpsilon) {
      const mixing = ((1 / reynoldsFraction - 1) * speed * length) / START_UP_REYNOLDS;
      this.setCoefficient(Coefficient.Diffusivity, 1);
      this.kEpsilon.setMolecular(
        viscosity + density * mixing,
        heat ? heat.conductivity + heat.capacity * mixing : 0,
      );
    } else {
      this.coefficients[Coefficient.Diffusivity] = viscosity / reynoldsFraction;
      if (heat && this.heat)
        this.heat.coefficients[Coefficient.Diffusivity] = heat.conductivity / reynoldsFraction;
    }
    this.active = this.scalars.filter((scalar) => reynoldsFraction === 1 || scalar === this.heat);
    if (!heat) return;
    [this.coefficients[Coefficient.BuoyancyX], this.coefficients[Coefficient.BuoyancyY]] = heat.buoyancy;
    this.coefficients[Coefficient.ReferenceTemperature] = heat.reference;
  }

  /** Sets a coefficient of every transport equation. */
  setCoefficient(which: Coefficient, value: number): void {
    for (const { coefficients } of [this, ...this.scalars]) coefficients[which] = value;
  }

  /** Sets the boundary's data, but for its normal velocities, which a state holds. */
  setTime(time: number): void {
    setTangentialVelocities(this.block, time, this.faceRecords);
    if (!this.heat) return;
    setThermalData(this.block, time, this.heat.boundaryData);
    this.backflow.read(this.heat.boundaryData);
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    const store = (plane: number) => {
      this.kernels.normalise(
        this.allRows,
        this.shape,
        this.scratch.residual,
        this.from(this.scales, plane),
        this.from(out, plane),
      );
    };
    this.findFlow(state);
    this.kEpsilon?.findViscosity(state);
    for (const direction of DIRECTIONS) {
      this.assembleMomentum(direction, state, rhs);
      store(direction);
    }
    this.assembleContinuity(rhs);
    store(PRESSURE);
    for (const scalar of this.scalars) {
      if (this.active.includes(scalar)) this.assembleScalar(scalar, state, rhs);
      else this.scratch.residual.fill(0);
      store(scalar.plane);
    }
  }

  /** Puts the velocity vectors and fluxes of a state in the scratch planes, for the routines below. */
  findFlow(state: Float64Array): void {
    const { kernels, shape, metrics } = this;
    const { flow } = this.scratch;
    this.wrap(state, 0, this.planes);
    kernels.faceVectors(this.rows, shape, metrics, state, flow);
    kernels.boundaryVectors(
      this.faceSpan,
      shape,
      metrics,
      state,
      flow,
      this.faceRecords,
      this.vertexRecords,
      this.vertexSpan.count,
    );
    this.wrap(flow, 0, FaceFlow.Count);
  }

  /** Each of these leaves its integrated residual, and any matrix, in the scratch planes. */
  assembleMomentum(direction: Direction, state: Float64Array, rhs: Float64Array): void {
    const { kernels, shape, rows, metrics, coefficients, hoop } = this;
    const { flow, residual, matrix, mobility } = this.scratch;
    const [source, scale, response] = [
      this.from(rhs, direction),
      this.from(this.scales, direction),
      this.from(mobility, direction),
    ];
    kernels.momentum(
      rows,
      shape,
      direction,
      metrics,
      this.viscous,
      coefficients,
      flow,
      this.from(state, PRESSURE),
      source,
      scale,
      residual,
      matrix,
      response,
    );
    kernels.boundaryMomentum(
      this.vertexSpan,
      shape,
      direction,
      metrics,
      coefficients,
      flow,
      this.faceRecords,
      this.vertexRecords,
      residual,
      matrix,
    );
    if (hoop)
      kernels.hoopStress(
        rows,
        shape,
        direction,
        metrics,
        coefficients,
        flow,
        this.from(this.kEpsilon ? this.scratch.hoop : hoop, direction),
        residual,
        matrix,
      );
    this.kEpsilon?.addForce(direction);
    if (coefficients[Coefficient.BuoyancyX] !== 0 || coefficients[Coefficient.BuoyancyY] !== 0)
      kernels.buoyancy(
        rows,
        shape,
        direction,
        metrics,
        coefficients,
        this.from(state, TEMPERATURE),
        residual,
      );
  }

  assembleContinuity(rhs: Float64Array): void {
    const { flow, residual } = this.scratch;
    this.kernels.continuity(
      this.rows,
      this.shape,
      flow,
      this.from(rhs, PRESSURE),
      this.from(this.scales, PRESSURE),
      residual,
    );
  }

  assembleScalar(scalar: TransportedScalar, state: Float64Array, rhs: Float64Array): void {
    const { kernels, shape, rows, faceRecords, kEpsilon } = this;
    if (!this.conduction) throw new TypeError('These equations have no tables for a scalar.');
    const conduction = kEpsilon ? kEpsilon.diffuse(scalar, this.conduction) : this.conduction;
    const { flow, residual, matrix, spare: vertices } = this.scratch;
    const { plane, coefficients, boundaryData } = scalar;
    const values = this.from(state, plane);
    kernels.vertexMeans(rows, shape, values, vertices);
    this.findBoundaryValues(scalar, state);
    this.wrap(vertices);
    kernels.scalarTransport(
      rows,
      shape,
      this.metrics,
      conduction,
      coefficients,
      flow,
      values,
      vertices,
      this.from(rhs, plane),
      this.from(this.scales, plane),
      residual,
      matrix,
    );
    kernels.boundaryTransport(
      this.faceSpan,
      shape,
      coefficients,
      flow,
      values,
      faceRecords,
      boundaryData,
      residual,
      matrix,
    );
    kEpsilon?.addSources(scalar, state, rhs);
  }

  /** Fills in a scalar's boundary data, after `findFlow`. */
  findBoundaryValues({ plane, coefficients, boundaryData }: TransportedScalar, state: Float64Array): void {
    if (boundaryData === this.heat?.boundaryData) this.backflow.apply(boundaryData);
    this.kernels.boundaryValues(
      this.faceSpan,
      coefficients,
      this.from(state, plane),
      this.faceRecords,
      boundaryData,
      this.vertexRecords,
      this.vertexSpan.count,
      this.scratch.spare,
    );
  }

  private addScalar(capacity: number): TransportedScalar {
    const { arena } = this.runtime;
    const [coefficients, boundaryData] = [Coefficient.Count, ScalarFace.Count * this.faceSpan.count].map(
      (size) => arena.doubles(size),
    );
    coefficients[Coefficient.Capacity] = capacity;
    for (let face = 0; face < this.faceSpan.count; face++)
      boundaryData[face * ScalarFace.Count + ScalarFace.Diffusivity] = 1;
    const scalar = { plane: TEMPERATURE + this.scalars.length, capacity, coefficients, boundaryData };
    this.scalars.push(scalar);
    return scalar;
  }
}
