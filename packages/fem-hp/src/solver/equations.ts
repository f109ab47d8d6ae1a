// The discrete equations on one space, their Jacobian, and its preconditioner.
import { memoised, oncePerObject, type Operator, type Runtime, sumOf, vectorsOfLength } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import {
  type Constraints,
  LinearField,
  Multigrid,
  nodeSizesOf,
  removeDirections,
  type Space,
  spaceOn,
  WeakForm,
} from '@vcycle/fem';
import type { CellMesh } from '@vcycle/mesh/meshing';
import { constraintsOf } from '../boundary/constraints';
import { cornerPenalty } from '../boundary/corners';
import { type Patch, patchesOf } from '../boundary/patches';
import { integralsOf, lowOrderForm } from '../physics/integrals';
import { listed, PARAMETER_COUNT, type Parameters } from '../physics/navier-stokes';
import { fieldCount, propertiesOf } from '../units';

/** In cells more stretched than this, single precision loses the weak direction of the Jacobian. */
const MOST_STRETCH_IN_SINGLES = 3000;
/** A typical speed, for scaling the equations. */
const TYPICAL_SPEED = 0.3;

/** The grids of one mesh have their coarse levels in common. */
const spacesOn = oncePerObject((mesh: CellMesh) =>
  oncePerObject((model: FlowModel) =>
    memoised((degree: number) => {
      const space = spaceOn(mesh, degree, model.scales);
      const patches = patchesOf(model, space, mesh.boundaries);
      return { space, patches, constraints: constraintsOf(space, patches, fieldCount(model)) };
    }),
  ),
);

export class Equations implements Operator {
  readonly size: number;
  readonly fields: number;
  readonly space: Space;
  /** Whether there is no outlet, so that the pressure has no level. */
  readonly closed: boolean;
  readonly patches: readonly Patch[];
  readonly constraints: Constraints;
  /** About each node's part of the volume. */
  readonly volumes: Float64Array;
  /** At the state of the last residual. It is transposed while the preconditioner is. */
  readonly jacobian: Operator;
  readonly multigrid: Multigrid;
  /**
   * On simplices of degree 2 the pressure is linear, which is more accurate than a stabilised quadratic one. On coarse
   * hexahedra it conserves mass too poorly.
   */
  readonly linearPressure: LinearField | undefined;
  parameters: Parameters;
  /** How often the Jacobian has been applied. */
  products = 0;
  readonly form: WeakForm;
  private action: 'jacobian' | 'transposed' = 'jacobian';
  private readonly vectors;
  private readonly penalise;
  /** Each equation is multiplied by about the inverse root of its diagonal, or by 0 if its unknown is given. */
  readonly weights: Float64Array;
  /** With no outlet: what sums the continuity equations, and a uniform source of mass with a sum of 1. */
  private readonly balance: { readonly sum: Float64Array; readonly source: Float64Array } | undefined;

  constructor(
    private readonly runtime: Runtime,
    model: FlowModel,
    mesh: CellMesh,
    degree: number,
  ) {
    const { arena } = runtime;
    this.closed = model.closed;
    const fields = (this.fields = fieldCount(model));
    const spaceOf = spacesOn(mesh)(model);
    const { space, patches, constraints } = spaceOf(degree);
    [this.space, this.patches, this.constraints, this.size] = [
      space,
      patches,
      constraints,
      fields * space.nodeCount,
    ];
    this.vectors = vectorsOfLength(runtime, this.size);
    const { density, viscosity } = propertiesOf(model);
    this.parameters = { density, viscosity, inertia: 0, damping: 0, load: 1, upwinding: 0 };

    const { volumes, stiffnesses, cellVolumes, stretch } = nodeSizesOf(space);
    const isTaylorHood =
      degree === 2 && space.blocks.every(({ element }) => element.corners.length === space.dimensions + 1);
    const weights = (this.weights = arena.doubles(this.size));
    const [pressure, total] = [fields - 1, sumOf((this.volumes = volumes))];
    this.balance = model.closed
      ? { sum: arena.doubles(this.size), source: arena.doubles(this.size) }
      : undefined;
    for (let node = 0, at = 0; node < space.nodeCount; node++, at++) {
      const product = stiffnesses[node] * volumes[node];
      const diagonal = viscosity * stiffnesses[node] + TYPICAL_SPEED * density * Math.sqrt(product);
      for (const end = at + pressure; at < end; at++)
        weights[at] = constraints.free[at] / Math.sqrt(diagonal);
      // A linear pressure's equation gathers those of 2ᵈ nodes.
      weights[at] = Math.sqrt(diagonal / product) * (isTaylorHood ? 2 ** (-space.dimensions / 2) : 1);
      if (!this.balance) continue;
      this.balance.sum[at] = 1 / weights[at];
      this.balance.source[at] = (weights[at] * volumes[node]) / total;
    }

    this.penalise = cornerPenalty(space, patches, fields, weights);
    this.linearPressure = isTaylorHood
      ? new LinearField(space, fields, pressure, cellVolumes, weights)
      : undefined;
    if (this.balance) this.linearPressure?.condense(this.balance.source);

    const precision = stretch > MOST_STRETCH_IN_SINGLES ? 'double' : 'single';
    this.form = new WeakForm(runtime, space, integralsOf(model, space, patches), {
      fields,
      parameters: PARAMETER_COUNT,
      actions: model.problem.solve.estimate === false ? ['jacobian'] : ['jacobian', 'transposed'],
      precision,
    });
    this.jacobian = {
      size: this.size,
      residual: (direction, rhs, out) => {
        this.products++;
        this.apply(this.action, direction, rhs, out);
      },
    };
    const form = lowOrderForm(fields);
    this.multigrid = new Multigrid(runtime, {
      operator: this.jacobian,
      linearField: this.linearPressure,
      weights,
      form,
      degree,
      spaceOf,
      floating: model.closed ? [pressure] : [],
    });
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    this.form.setParameters(listed(this.parameters));
    this.apply('residual', state, rhs, out);
  }

  /** Makes the preconditioner that of the Jacobian at a state, or of its transpose. */
  linearise(state: Float64Array, transposed = false): void {
    this.action = transposed ? 'transposed' : 'jacobian';
    this.multigrid.update(state, listed(this.parameters), transposed);
  }

  /**
   * −N(state), with no equation scaled or left out. Where the velocity is given, that is ∮ φ × the force of the fluid.
   * The Jacobian is then at this state and these parameters.
   */
  reactions(state: Float64Array, changes: Partial<Parameters> = {}): Float64Array {
    const { arena } = this.runtime;
    const release = arena.mark();
    const [ones, out] = [arena.doubles(this.size).fill(1), arena.doubles(this.size)];
    this.form.setParameters(listed({ ...this.parameters, ...changes }));
    this.form.apply('residual', arena.copyOf(state), ones, out, out);
    this.penalise(state, out);
    release();
    return out.slice();
  }

  /** ∫ φ for each node. A uniform velocity has no other term in its equations than that of inertia. */
  masses(): Float64Array {
    const { fields } = this;
    const uniform = new Float64Array(this.size);
    for (let at = 0; at < uniform.length; at += fields) uniform[at] = 1;
    const forces = this.reactions(uniform, { inertia: -1, load: 0 });
    const masses = new Float64Array(this.space.nodeCount);
    for (let node = 0; node < masses.length; node++) masses[node] = forces[fields * node];
    return masses;
  }

  /** ∫ φ u for each of the velocity's unknowns: what inertia adds, where nothing is stabilised. */
  momentumOf(state: Float64Array): Float64Array {
    const velocity = state.map((value, k) => ((k + 1) % this.fields ? value : 0));
    const [without, withInertia] = [0, 1].map((inertia) => this.reactions(velocity, { density: 0, inertia }));
    return without.map((value, k) => value - withInertia[k]);
  }

  /** Scales a right-hand side as the equations are. */
  weigh(rhs: Float64Array): void {
    for (let k = 0; k < rhs.length; k++) rhs[k] *= this.weights[k];
    removeDirections(this.constraints, this.fields, rhs);
  }

  private apply(
    action: 'residual' | 'jacobian' | 'transposed',
    vector: Float64Array,
    rhs: Float64Array,
    out: Float64Array,
  ): void {
    const { vectors, balance } = this;
    this.form.apply(action, vector, this.weights, rhs, out);
    this.penalise(vector, out, this.weights);
    removeDirections(this.constraints, this.fields, out);
    this.linearPressure?.condense(out);
    // The given velocities balance only to the accuracy of the discretisation. The rest is spread evenly.
    if (balance) vectors.combine(out, 1, out, -vectors.dot(balance.sum, out), balance.source);
  }
}
