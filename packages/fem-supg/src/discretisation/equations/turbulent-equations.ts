// The turbulent equations on one mesh: the cells' terms, which kernels/k-omega.ts holds, and the boundary's.
import type { Operator, Runtime } from '@vcycle/core';
import { FIXED_DIAGONAL } from '../../solver/algebra/block-matrix';
import { type FiveMatrix, placeInFive } from '../../solver/algebra/five-matrix';
import { Constraints } from '../boundary/constraints';
import type { Side } from '../boundary/sides';
import { Elements } from '../elements';
import type { Space } from '../space';
import { imposeBoundaryValues } from '../boundary/turbulent-values';
import type { TurbulentFlow } from '../turbulent-flow';
import { keepSliding } from './sliding';
import { endsOf, G, K, P, U, V } from './unknowns';

/** A k whose eddy viscosity is this share of the fluid's own is as good as none. */
const FAINT_EDDIES = 0.1;
/** Nothing upstream holds what enters through an outlet, so steps in time hold it back, by this many times its flow rate. */
const ENTRY_INERTIA = 10;

/** All terms; or none for the convecting velocity, the eddy viscosity and the strain; or those with k and g held too. */
export type Linearisation = 'newton' | 'picard' | 'flow';

export class TurbulentEquations implements Operator {
  readonly size: number;
  readonly elements: Elements;
  readonly constraints: Constraints;
  /** Of each cell, in the space's order, from the last residual. */
  readonly indicators: Float64Array;
  /** The unknowns that the boundary fixes. */
  readonly fixed: Int32Array;
  /** At the last linearisation: the unit of each unknown, which is 0 if it is fixed, and what each equation was multiplied by. */
  readonly scales: Float64Array;
  readonly weights: Float64Array;
  /** The same equations, with those of k and g divided by their units, which makes all five flow rates. */
  readonly weighed: Operator;
  /** Each dof's area over the flow's time scale there, and over that of k and g. */
  private readonly masses: Float64Array;
  private readonly fluxes: Float64Array;
  /** The dofs that slide along a slip boundary, with their directions. */
  private readonly sliding: { dof: number; x: number; y: number }[] = [];
  private readonly slipping: readonly Side[];
  private readonly outlets: readonly Side[];

  constructor(
    runtime: Runtime,
    readonly space: Space,
    readonly flow: TurbulentFlow,
  ) {
    const { arena } = runtime;
    this.size = 5 * space.count;
    this.elements = new Elements(runtime, space, flow, true);
    this.constraints = new Constraints(space, flow);
    this.indicators = arena.doubles(space.order.length);
    [this.scales, this.weights] = [arena.doubles(this.size), arena.doubles(this.size)];
    [this.masses, this.fluxes] = [arena.doubles(2 * space.count), arena.doubles(9 * space.count)];
    const { sides, dofs, directions } = this.constraints;
    const fixed = new Set<number>();
    dofs.forEach((dof, n) => {
      const [x, y] = directions.subarray(2 * n);
      if (x !== 0 || y !== 0) this.sliding.push({ dof, x, y });
      else fixed.add(5 * dof + U).add(5 * dof + V);
    });
    for (const side of sides.filter(({ condition }) => condition.velocity))
      for (const first of endsOf(this.space, side)) fixed.add(first + K).add(first + G);
    this.fixed = Int32Array.from(fixed);
    this.weighed = {
      size: this.size,
      residual: (state, rhs, out) => {
        this.residual(state, rhs, out);
        for (let first = 0; first < out.length; first += 5) {
          out[first + K] /= this.unitOfK(state, first);
          out[first + G] /= state[first + G];
        }
      },
    };
    this.slipping = sides.filter(({ condition }) => condition.type === 'slip');
    this.outlets = sides.filter(({ condition }) => condition.type === 'outlet');
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    if (out !== rhs) out.set(rhs);
    this.subtractCells(state, out);
    this.subtractTransposedStress(state, this.slipping, out);
    const { units, density } = this.flow;
    for (const side of this.outlets) {
      if (side.condition.pressure?.constant === 0) continue;
      for (const [end, first] of endsOf(this.space, side).entries())
        for (const [axis, part] of side.pressureLoad(2 * end).entries())
          out[first + axis] -= part / units.pressure / density / units.length;
    }
    this.project(out);
  }

  /** Leaves only the free part of a residual or a correction. */
  project(vector: Float64Array): void {
    for (const row of this.fixed) vector[row] = 0;
    for (const { dof, x, y } of this.sliding) {
      const along = x * vector[5 * dof + U] + y * vector[5 * dof + V];
      vector[5 * dof + U] = along * x;
      vector[5 * dof + V] = along * y;
    }
  }

  /** For each node of each rim in turn, ∫ φ × the fluid's force on the boundary, per density. `spare` is overwritten. */
  reactions(state: Float64Array, spare: Float64Array): Float64Array {
    this.subtractCells(state, spare.fill(0));
    this.subtractTransposedStress(state, this.constraints.sides, spare);
    const { mesh, dofs } = this.space;
    return Float64Array.from(
      mesh.rims.flatMap(({ nodes }) =>
        nodes.flatMap((node) => [U, V].map((axis) => (dofs[node] < 0 ? 0 : spare[5 * dofs[node] + axis]))),
      ),
    );
  }

  /** Gives the parts of `state` that are not free their values. `spare` is overwritten. */
  impose(state: Float64Array, spare: Float64Array): void {
    imposeBoundaryValues(this, state, spare);
    this.balance(state, spare);
  }

  /**
   * Overwrites `matrix` with the Jacobian at `state`, for weighed equations and for corrections in `scales` that keep
   * the constraints.
   */
  linearise(state: Float64Array, matrix: FiveMatrix, kind: Linearisation): void {
    const frozen = kind === 'flow';
    const { scales, weights } = this;
    for (let first = 0; first < this.size; first += 5) {
      scales[first + U] = scales[first + V] = scales[first + P] = 1;
      scales[first + K] = frozen ? 0 : this.unitOfK(state, first);
      scales[first + G] = frozen ? 0 : state[first + G];
    }
    for (const row of this.fixed) scales[row] = 0;
    for (let row = 0; row < this.size; row++) weights[row] = scales[row] && 1 / scales[row];
    const values = matrix.values.fill(0);
    this.elements.run('addTurbulentFluxes', state, this.fluxes.fill(0));
    this.elements.run(
      'addTurbulentJacobian',
      state,
      this.fluxes,
      Number(kind !== 'newton'),
      scales,
      weights,
      values,
      this.masses.fill(0),
    );
    this.eachCoupling(state, this.slipping, (row, column, weight) => {
      const [entry, free] = [matrix.entryOf(row / 5, column / 5), scales[row] * scales[column]];
      values[placeInFive(entry, U, V)] -= free * weight;
      values[placeInFive(entry, V, U)] += free * weight;
    });
    for (const side of this.outlets) {
      const [x, y] = side.weightedNormal(0).map((part) => part / this.flow.units.length);
      for (const first of endsOf(this.space, side)) {
        const entering = Math.max(0, -x * state[first + U] - y * state[first + V]);
        for (const k of [0, 1]) this.masses[(2 * first) / 5 + k] += ENTRY_INERTIA * entering;
      }
    }
    for (const node of this.sliding) keepSliding(matrix, node);
    for (let row = 0; row < this.size; row++) {
      if (scales[row] !== 0) continue;
      const [dof, unknown] = [Math.floor(row / 5), row % 5];
      values[placeInFive(matrix.diagonals[dof], unknown, unknown)] = FIXED_DIAGONAL * this.masses[2 * dof];
    }
  }

  /**
   * Adds to the last Jacobian the terms of a step in time, of 1 / `pace` times each place's own time scale.
   */
  addInertia({ values, diagonals, count }: FiveMatrix, pace: number): void {
    const { masses, scales } = this;
    for (let dof = 0; dof < count; dof++) {
      const [ofFlow, ofEddies] = [pace * masses[2 * dof], pace * masses[2 * dof + 1]];
      for (let unknown = U; unknown <= G; unknown++) {
        if (unknown === P || scales[5 * dof + unknown] === 0) continue;
        values[placeInFive(diagonals[dof], unknown, unknown)] += unknown < P ? ofFlow : ofEddies;
      }
    }
  }

  /** The mean of k around a dof, since its own may be as good as 0 beside a turbulent neighbour. */
  private unitOfK(state: Float64Array, first: number): number {
    const { rowStarts, columns } = this.space;
    const start = rowStarts[first / 5];
    const stop = rowStarts[first / 5 + 1];
    let sum = 0;
    for (let entry = start; entry < stop; entry++) sum += state[5 * columns[entry] + K];
    return sum / (stop - start) + (FAINT_EDDIES * this.flow.nu) / state[first + G] ** 2;
  }

  private subtractCells(state: Float64Array, out: Float64Array): void {
    this.elements.run('addTurbulentFluxes', state, this.fluxes.fill(0));
    this.elements.run('subtractTurbulent', state, this.fluxes, out, this.indicators);
  }

  /** In a closed domain, spreads over all cells what the boundary's interpolated velocities let in. */
  private balance(state: Float64Array, spare: Float64Array): void {
    if (!this.flow.model.closed) return;
    const [atNone, atOne] = [0, 1].map((source) => {
      this.elements.source = source;
      this.subtractCells(state, spare.fill(0));
      return spare.reduce((sum, value, row) => (row % 5 === P ? sum + value : sum), 0);
    });
    this.elements.source = atNone / (atNone - atOne);
  }

  /** On `sides`, adds the part (ν + ν_t) ∇Uᵀ n of the stress, which is (ν + ν_t) (−∂v/∂s, ∂u/∂s). */
  private subtractTransposedStress(state: Float64Array, sides: readonly Side[], out: Float64Array): void {
    this.eachCoupling(state, sides, (row, column, weight) => {
      out[row + U] += weight * state[column + V];
      out[row + V] -= weight * state[column + U];
    });
  }

  /** Visits ∫ (ν + ν_t) φᵢ dφⱼ for each two ends of each side. */
  private eachCoupling(
    state: Float64Array,
    sides: readonly Side[],
    visit: (row: number, column: number, weight: number) => void,
  ): void {
    for (const side of sides) {
      const ends = endsOf(this.space, side);
      const eddies = ends.map((first) => state[first + K] * state[first + G] ** 2);
      for (const k of [0, 1]) {
        const weight = this.flow.nu / 2 + eddies[k] / 3 + eddies[1 - k] / 6;
        visit(ends[k], ends[0], -weight);
        visit(ends[k], ends[1], weight);
      }
    }
  }
}
