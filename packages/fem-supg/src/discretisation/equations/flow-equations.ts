// What the laminar and the turbulent equations on one space have in common: the forms, and the boundary's part in them.
import type { Operator, Runtime } from '@vcycle/core';
import {
  AssembledForm,
  type AssembledIntegral,
  type BlockMatrix,
  blockVector,
  type SimplexFunction,
  type Rule,
  type SecondOrderFunction,
} from '@vcycle/fem';
import type { Triangulation } from '@vcycle/mesh/triangles';
import { FlowConstraints } from '../boundary/constraints';
import { faceBlocksAlong, type BoundarySide, sidesOf } from '../boundary/sides';
import type { ScaledFlow } from '../flow';
import type { MeshSpace } from '../space';
import { outletPressure, transposedStress } from './navier-stokes';
import { type FlowParameters, type JacobianKind, JACOBIANS, PARAMETERS } from './parameters';
import { P, U, V } from './unknowns';

/** The symmetric rules of 3 and 6 points (Dunavant 1985). Each orbit is a weight and the repeated barycentric coordinate. */
const RULES = [
  [[1 / 6, 1 / 6]],
  [
    [0.11169079483900574, 0.4459484909159649],
    [0.054975871827660935, 0.09157621350977074],
  ],
].map((orbits): Rule => ({
  points: orbits.flatMap(([, a]) =>
    [0, 1, 2].map((corner) => [1, 2].map((k) => (k === corner ? 1 - 2 * a : a))),
  ),
  weights: orbits.flatMap(([weight]) => [weight, weight, weight]),
}));

export interface Linearisation {
  readonly kind: JacobianKind;
  /** The rest is for turbulent flow. */
  readonly inverseCourant?: number;
  /** Of the equations, on a coarse level of the nonlinear multigrid. */
  readonly rhs?: Float64Array;
  /** Set for the Jacobian of the equations themselves, and not of the `scaled` ones. */
  readonly unscaled?: boolean;
}

interface FlowFormulation {
  readonly fields: number;
  readonly inCells: { integrand: SecondOrderFunction } | { simplexFunction: SimplexFunction };
  /** As for an `AssembledForm` of the cells. */
  readonly known?: Float64Array;
  readonly precision?: 'double';
  /** Set on a coarse level of the linear multigrid, which needs no residual. */
  readonly onlyLinearised?: boolean;
}

const inCaseUnits = ({ units }: ScaledFlow, position: number[]) => position.map((x) => x * units.length);

function varyingForce(flow: ScaledFlow): AssembledIntegral['data'] {
  const { force = [] } = flow;
  if (force.every(({ constant }) => constant !== undefined)) return undefined;
  return { count: 2, at: (position) => force.map(({ at }) => at(inCaseUnits(flow, position))) };
}

function outletIntegral(sides: readonly BoundarySide[], flow: ScaledFlow): AssembledIntegral {
  const loaded = sides.filter(({ condition: { pressure } }) => pressure && pressure.constant !== 0);
  const at = (position: number[], _: unknown, side: number) => [
    (loaded[side].condition.pressure?.at(inCaseUnits(flow, position)) ?? 0) / flow.units.pressure,
  ];
  return { over: faceBlocksAlong(loaded), integrand: outletPressure, data: { count: 1, at } };
}

export abstract class FlowEquations<Mesh extends Triangulation = Triangulation> implements Operator {
  readonly fields: number;
  readonly size: number;
  readonly sides: readonly BoundarySide[];
  readonly constraints: FlowConstraints;
  /** The same equations, each in units that make their residuals alike. */
  abstract readonly scaled: Operator;
  protected readonly parameters: Float64Array;
  /** As a vector of the matrix: 1 for each unknown that is free, and else 0. */
  protected readonly free: Float32Array;
  private readonly cells: AssembledForm;
  private readonly boundary: AssembledForm;
  private readonly ofAllSides: AssembledForm;
  /** The two momentum rows of each point of each rim in turn, and what the cells gave them in the last residual. */
  private readonly rimRows: Int32Array;
  private readonly rimTerms: Float64Array;

  constructor(
    runtime: Runtime,
    readonly space: MeshSpace<Mesh>,
    readonly flow: ScaledFlow,
    { fields, inCells, known, precision, onlyLinearised }: FlowFormulation,
  ) {
    const { mesh, degree, nodeOfPoint, nodeCount } = space;
    this.sides = sidesOf(mesh, degree, flow);
    this.fields = fields;
    this.size = fields * nodeCount;
    this.constraints = new FlowConstraints(space, fields, this.sides, flow.units.speed);
    this.free = blockVector(runtime, fields, this.constraints.free);
    const parameters = (this.parameters = runtime.arena.doubles(PARAMETERS.length));
    const [forceX = 0, forceY = 0] = flow.force?.map(({ constant }) => constant) ?? [];
    this.set({ density: flow.density, viscosity: flow.viscosity, forceX, forceY });

    const formOf = (integrals: AssembledIntegral[], jacobian: boolean, more = {}) =>
      new AssembledForm(runtime, space, integrals, {
        fields,
        parameters,
        jacobian,
        residual: !onlyLinearised,
        ...more,
      });
    const stressOn = (sides: readonly BoundarySide[]) => ({
      over: faceBlocksAlong(sides),
      integrand: transposedStress,
    });
    const slipping = this.sides.filter(({ condition }) => condition.type === 'slip');
    const cells = { ...inCells, over: space.blocks, rule: RULES[degree - 1], data: varyingForce(flow) };
    this.cells = formOf([cells], true, { known, precision });
    this.boundary = formOf([stressOn(slipping), outletIntegral(this.sides, flow)], true);
    this.ofAllSides = formOf([stressOn(this.sides)], false);

    const onRims = mesh.rims.flatMap(({ nodes }) => nodes.map((point) => nodeOfPoint[point]));
    this.rimRows = Int32Array.from(onRims.flatMap((node) => [fields * node + U, fields * node + V]));
    this.rimTerms = new Float64Array(this.rimRows.length);
  }

  /** The squared error indicator of each of the mesh's cells, from the last residual. */
  get indicators(): Float64Array {
    return this.cells.indicators;
  }

  /** Continuation raises it from an easy problem's to the flow's. */
  get density(): number {
    return this.parameters[PARAMETERS.indexOf('density')];
  }

  set(values: Partial<FlowParameters<number>>): void {
    PARAMETERS.forEach((name, k) => (this.parameters[k] = values[name] ?? this.parameters[k]));
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    const { rimRows, rimTerms } = this;
    if (out !== rhs) out.set(rhs);
    for (let k = 0; k < rimRows.length; k++) if (rimRows[k] >= 0) rimTerms[k] = -out[rimRows[k]];
    this.cells.subtract(state, out);
    for (let k = 0; k < rimRows.length; k++) if (rimRows[k] >= 0) rimTerms[k] += out[rimRows[k]];
    this.boundary.subtract(state, out);
    this.constraints.project(out);
  }

  /**
   * For each point of each rim in turn, ∫ φ × the fluid's force on the boundary, by the full stress. `state` is
   * that of the last residual. `spare` is overwritten.
   */
  reactions(state: Float64Array, spare: Float64Array): Float64Array {
    this.ofAllSides.subtract(state, spare.fill(0));
    return this.rimTerms.map((term, k) => (this.rimRows[k] < 0 ? 0 : term + spare[this.rimRows[k]]));
  }

  /** In a closed domain, spreads over all cells what the boundary's interpolated velocities let in. `spare` is overwritten. */
  balanceMass(state: Float64Array, spare: Float64Array): void {
    if (!this.flow.model.closed) return;
    const inflowWith = (massSource: number) => {
      this.set({ massSource });
      this.residual(state, spare.fill(0), spare);
      let inflow = 0;
      for (let row = P; row < this.size; row += this.fields) inflow += spare[row];
      return inflow;
    };
    const inflow = inflowWith(0);
    if (Math.abs(inflow) > 1e-14) this.set({ massSource: inflow / (inflow - inflowWith(1)) });
  }

  /** Overwrites `matrix` with the Jacobian at `state`, for corrections that keep the constraints. */
  linearise(state: Float64Array, matrix: BlockMatrix, linearisation: Linearisation): void {
    this.set({ ...JACOBIANS[linearisation.kind], inverseCourant: linearisation.inverseCourant ?? 0 });
    matrix.values.fill(0);
    this.cells.addJacobian(state, matrix);
    this.boundary.addJacobian(state, matrix);
    this.completeJacobian(state, matrix, linearisation);
    for (const { node, direction } of this.constraints.directions) matrix.constrain(node, direction);
  }

  /** Adds a correction that keeps the constraints. */
  correct(state: Float64Array, correction: Float64Array): void {
    for (let row = 0; row < state.length; row++) state[row] += correction[row];
  }

  /** Adds a solution of the last scaled linearisation. */
  addStep(state: Float64Array, step: Float64Array): void {
    this.correct(state, step);
  }

  /** Adds the model's further terms, scales the matrix, and clears the rows and columns that are not free. */
  protected abstract completeJacobian(
    state: Float64Array,
    matrix: BlockMatrix,
    linearisation: Linearisation,
  ): void;
}
