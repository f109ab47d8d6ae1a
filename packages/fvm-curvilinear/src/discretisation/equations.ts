// The discrete equations on one grid. Each is integrated over its control volume, and divided by a scale that
// makes its residual about a share of the typical speed or temperature difference, whatever the units.
import { clamp, onOneThread, type Operator, type Point, type Runtime, type Span } from '@vcycle/core';
import { type Direction, DIRECTIONS, otherOf } from './domain/chart';
import type { FlowCase } from './domain/flow';
import type { Block } from './grid/block';
import { fillMetrics } from './grid/metrics';
import { faceNumber, facePairs, fillEdges, fillJoints } from './grid/records';
import { Conduction, Contact, Edge, Flow, Joint, Matrix, Metric, Term } from './grid/tables';
import { KEpsilon } from './turbulence/equations';
import { areaOf, setSlides, setThermalContacts } from './boundary-data';
import { type Scratch, Workspace } from './workspace';

/** The planes of a state, after the two of the velocity. */
export const PRESSURE = 2;
export const TEMPERATURE = 3;

/** A change of this much in ln k or ln ε counts as much as one of the typical speed. */
const LOGARITHM_RANGE = 10;
/** That of the uniform eddy viscosity, at half the share. */
const STIRRED_REYNOLDS = 200;

/** An outlet's temperature holds fully from this speed of inflow over a face's length, in typical units. So the range shrinks with the cells. */
const BACKFLOW_RANGE = 0.1;

/** A transported scalar: its plane in a state, and its tables of `Term` and `Contact`. */
export interface Scalar {
  readonly plane: number;
  /** ρ, or ρ c for heat. */
  readonly capacity: number;
  readonly terms: Float64Array;
  readonly contacts: Float64Array;
}

export const planesOf = ({ heat, turbulence }: FlowCase) => 3 + (heat ? 1 : 0) + (turbulence ? 2 : 0);

export class Equations extends Workspace implements Operator {
  readonly planes: number;
  readonly size: number;
  readonly metrics: Float64Array;
  /** What each unknown's equation is divided by. It is 0 for everything that is not an unknown. */
  readonly scales: Float64Array;
  readonly edges: Float64Array;
  readonly joints: Float64Array;
  readonly edgeSpan: Span;
  readonly jointSpan: Span;
  /** Those of momentum. */
  readonly terms: Float64Array;
  readonly heat: Scalar | undefined;
  readonly eddies: KEpsilon | undefined;
  /** Those of both, in the order of their planes. */
  readonly scalars: Scalar[] = [];
  /** Those of them that are being solved for. */
  moving: readonly Scalar[] = [];
  /** The table `Viscous` that momentum takes. */
  readonly viscous: Float64Array;
  readonly hoop: Float64Array | undefined;
  /** A place where the grid is too twisted to use, if there is one. */
  readonly twisted: Point | undefined;
  /** The faces of outlets that have a temperature. Its weight goes from 0 to 1 with the inflow. */
  private readonly backflows: Record<'contact' | 'flux' | 'perFlux' | 'given', number>[];
  private readonly conduction: Float64Array | undefined;

  constructor(
    runtime: Runtime,
    readonly flow: FlowCase,
    block: Block,
    scratch: Scratch,
  ) {
    super(runtime, block, scratch);
    const { arena } = runtime;
    const { plane, boundary } = block;
    this.planes = planesOf(flow);
    this.size = this.planes * plane;
    this.metrics = arena.doubles(Metric.Count * plane);
    this.conduction = this.planes > TEMPERATURE ? arena.doubles(Conduction.Count * plane) : undefined;
    this.hoop = flow.axisymmetric ? arena.doubles(2 * plane) : undefined;
    this.twisted = fillMetrics(
      block,
      { metrics: this.metrics, conduction: this.conduction, hoop: this.hoop },
      this.wrap.bind(this),
    );

    const pairs = facePairs(block);
    this.edgeSpan = onOneThread(boundary.length);
    this.jointSpan = onOneThread(pairs.length);
    fillEdges(block, (this.edges = arena.doubles(Edge.Count * boundary.length)));
    fillJoints(block, pairs, (this.joints = arena.doubles(Joint.Count * pairs.length)));

    this.backflows = boundary.flatMap((face, number) => {
      if (!face.stretch.condition?.backflowTemperature) return [];
      const range = (BACKFLOW_RANGE * flow.speed * face.length * areaOf(block, face)) / flow.length;
      const flux = Flow.Flux * plane + faceNumber(block, face);
      return { contact: number * Contact.Count, flux, perFlux: -face.stretch.sign / range, given: 0 };
    });

    this.terms = arena.doubles(Term.Count);
    this.terms[Term.Capacity] = flow.density;
    this.heat = flow.heat && this.addScalar(flow.heat.capacity);
    this.eddies = flow.turbulence && new KEpsilon(this, flow.turbulence, this.addScalar.bind(this));
    this.viscous = this.eddies ? scratch.viscous : this.from(this.metrics, Metric.Drag);
    this.setShare(1);
    this.scales = arena.doubles(this.size);
    this.fillScales();
  }

  /**
   * Sets the properties of a flow with this share of the case's Reynolds and Péclet numbers. Short of 1, a turbulent
   * flow gets a uniform eddy viscosity besides, and its k and ε stand still: that gives them a mean flow to start from.
   */
  setShare(share: number): void {
    const { density, viscosity, speed, length, heat } = this.flow;
    if (this.eddies) {
      const mixing = ((1 / share - 1) * speed * length) / STIRRED_REYNOLDS;
      this.setTerm(Term.Diffusivity, 1);
      this.eddies.setMolecular(
        viscosity + density * mixing,
        heat ? heat.conductivity + heat.capacity * mixing : 0,
      );
    } else {
      this.terms[Term.Diffusivity] = viscosity / share;
      if (heat && this.heat) this.heat.terms[Term.Diffusivity] = heat.conductivity / share;
    }
    this.moving = this.scalars.filter((scalar) => share === 1 || scalar === this.heat);
    if (!heat) return;
    [this.terms[Term.BuoyancyX], this.terms[Term.BuoyancyY]] = heat.buoyancy;
    this.terms[Term.ReferenceTemperature] = heat.reference;
  }

  /** Sets a term of every transport equation. */
  setTerm(term: Term, value: number): void {
    for (const { terms } of [this, ...this.scalars]) terms[term] = value;
  }

  /** Sets the boundary's data, but for its normal velocities, which a state holds. */
  setTime(time: number): void {
    setSlides(this.block, time, this.edges);
    if (!this.heat) return;
    setThermalContacts(this.block, time, this.heat.contacts);
    for (const own of this.backflows) own.given = this.heat.contacts[own.contact + Contact.Given];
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
    this.eddies?.findViscosity(state);
    for (const direction of DIRECTIONS) {
      this.assembleMomentum(direction, state, rhs);
      store(direction);
    }
    this.assembleContinuity(rhs);
    store(PRESSURE);
    for (const scalar of this.scalars) {
      if (this.moving.includes(scalar)) this.assembleScalar(scalar, state, rhs);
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
      this.edgeSpan,
      shape,
      metrics,
      state,
      flow,
      this.edges,
      this.joints,
      this.jointSpan.count,
    );
    this.wrap(flow, 0, Flow.Count);
  }

  /** Each of these leaves its integrated residual, and any matrix, in the scratch planes. */
  assembleMomentum(direction: Direction, state: Float64Array, rhs: Float64Array): void {
    const { kernels, shape, rows, metrics, terms, hoop } = this;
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
      terms,
      flow,
      this.from(state, PRESSURE),
      source,
      scale,
      residual,
      matrix,
      response,
    );
    kernels.boundaryMomentum(
      this.jointSpan,
      shape,
      direction,
      metrics,
      terms,
      flow,
      this.edges,
      this.joints,
      residual,
      matrix,
    );
    if (hoop)
      kernels.hoopStress(
        rows,
        shape,
        direction,
        metrics,
        terms,
        flow,
        this.from(this.eddies ? this.scratch.hoop : hoop, direction),
        residual,
        matrix,
      );
    this.eddies?.addForce(direction);
    if (terms[Term.BuoyancyX] !== 0 || terms[Term.BuoyancyY] !== 0)
      kernels.buoyancy(rows, shape, direction, metrics, terms, this.from(state, TEMPERATURE), residual);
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

  assembleScalar(scalar: Scalar, state: Float64Array, rhs: Float64Array): void {
    const { kernels, shape, rows, edges, eddies } = this;
    if (!this.conduction) throw new TypeError('These equations have no tables for a scalar.');
    const conduction = eddies ? eddies.diffuse(scalar, this.conduction) : this.conduction;
    const { flow, residual, matrix, spare: vertices } = this.scratch;
    const { plane, terms, contacts } = scalar;
    const values = this.from(state, plane);
    kernels.vertexMeans(rows, shape, values, vertices);
    this.findBoundaryValues(scalar, state);
    this.wrap(vertices);
    kernels.scalarTransport(
      rows,
      shape,
      this.metrics,
      conduction,
      terms,
      flow,
      values,
      vertices,
      this.from(rhs, plane),
      this.from(this.scales, plane),
      residual,
      matrix,
    );
    kernels.boundaryTransport(this.edgeSpan, shape, terms, flow, values, edges, contacts, residual, matrix);
    eddies?.addSources(scalar, state, rhs);
  }

  /** Fills in a scalar's contacts, after `findFlow`. */
  findBoundaryValues({ plane, terms, contacts }: Scalar, state: Float64Array): void {
    for (const { contact, flux, perFlux, given } of contacts === this.heat?.contacts ? this.backflows : []) {
      const weight = clamp(perFlux * this.scratch.flow[flux], 0, 1);
      [contacts[contact + Contact.Fixed], contacts[contact + Contact.Given]] = [weight, weight && given];
    }
    this.kernels.boundaryValues(
      this.edgeSpan,
      terms,
      this.from(state, plane),
      this.edges,
      contacts,
      this.joints,
      this.jointSpan.count,
      this.scratch.spare,
    );
  }

  /**
   * Finds the drag: `inertia` times the weaker diffusion, and the friction of
   * the walls alongside. The latter comes from the profile that a uniform push gives across each line of faces. With it
   * SIMPLEC knows how hard a long, narrow channel is to drive.
   */
  findDrag(inertia: number): void {
    const { block, metrics, joints } = this;
    const { plane, strides } = block;
    const { matrix, residual, change } = this.scratch;
    for (const direction of DIRECTIONS) {
      const other = otherOf(direction);
      const [s, t] = [strides[direction], strides[other]];
      const [along, across, volumes, drags] = [Metric.Along, Metric.Across, Metric.Volume, Metric.Drag].map(
        (first) => this.from(metrics, first + direction),
      );
      matrix.fill(1, 0, plane).fill(0, plane, Matrix.Count * plane);
      residual.set(volumes.subarray(0, plane));
      block.eachInnerFace(direction, (k) => {
        matrix[(Matrix.Low + other) * plane + k] = across[k];
        matrix[(Matrix.High + other) * plane + k] = across[k + t];
        const sideways = 2 * Math.max(across[k], across[k + t]) || Infinity;
        matrix[k] = across[k] + across[k + t] + inertia * Math.min(along[k] + along[k - s], sideways);
      });
      for (let joint = 0; joint < joints.length; joint += Joint.Count) {
        const k = joints[joint + Joint.Face] - direction * plane;
        if (k >= 0 && k < plane)
          matrix[k] +=
            (joints[joint + Joint.Grip] * joints[joint + Joint.Area]) / joints[joint + Joint.Distance];
      }
      this.relax(1, [other]);
      block.eachInnerFace(direction, (k) => (drags[k] = volumes[k] / change[k]));
    }
  }

  private addScalar(capacity: number): Scalar {
    const { arena } = this.runtime;
    const [terms, contacts] = [Term.Count, Contact.Count * this.edgeSpan.count].map((size) =>
      arena.doubles(size),
    );
    terms[Term.Capacity] = capacity;
    for (let face = 0; face < this.edgeSpan.count; face++)
      contacts[face * Contact.Count + Contact.Diffusivity] = 1;
    const scalar = { plane: TEMPERATURE + this.scalars.length, capacity, terms, contacts };
    this.scalars.push(scalar);
    return scalar;
  }

  private fillScales(): void {
    const { block, metrics, scales } = this;
    const { plane, strides } = block;
    const { density, speed, heat, turbulence } = this.flow;
    const viscosity = this.flow.viscosity + (turbulence?.viscosity ?? 0);
    const conductivity = heat
      ? heat.conductivity + (turbulence ? (heat.capacity * turbulence.viscosity) / density : 0)
      : 0;
    // A cell's conductances are about its volume over the squares of its sides.
    const conductance = (k: number) =>
      2 * (metrics[Metric.Along * plane + k] + metrics[(Metric.Along + 1) * plane + k]);
    const volumes = this.from(metrics, Metric.CellVolume);
    block.eachCell((k) => {
      const area = Math.sqrt(conductance(k) * volumes[k]);
      scales[PRESSURE * plane + k] = speed * area;
      if (heat)
        scales[TEMPERATURE * plane + k] =
          heat.range * (conductivity * conductance(k) + 0.25 * heat.capacity * speed * area);
      for (const scalar of this.eddies?.scalars ?? [])
        scales[scalar.plane * plane + k] =
          LOGARITHM_RANGE * (viscosity * conductance(k) + 0.25 * density * speed * area);
    });
    for (const direction of DIRECTIONS) {
      block.eachInnerFace(direction, (k) => {
        const mean = (conductance(k) + conductance(k - strides[direction])) / 2;
        const area = Math.sqrt(mean * metrics[(Metric.Volume + direction) * plane + k]);
        scales[direction * plane + k] = speed * (viscosity * mean + 0.25 * density * speed * area);
      });
    }
  }
}
