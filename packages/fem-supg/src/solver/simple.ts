// The SIMPLE smoother of Emvin and Davidson, sections 5.1, 5.2 and 7. Its matrices are parts of Picard's linearisation:
// each field's own entries, and the pressure's force.
import type { Runtime, Smoother } from '@vcycle/core';
import { BlockMatrix } from '@vcycle/fem';
import { activePoints } from '../discretisation/boundary/sides';
import type { FlowEquations } from '../discretisation/equations/flow-equations';
import { G, K, P, U, V } from '../discretisation/equations/unknowns';
import { type FieldEquation, fieldEquations } from './gauss-seidel';
import { formatOf } from './linear-solver';

/** α of the transport equations. */
const RELAXATION = 0.7;
/**
 * A pressure correction acts on continuity through the velocities, by about the form (21), and through the
 * stabilisation, by exactly that form. This is the two together.
 */
const PRESSURE_RESPONSE = 3;

export interface SimpleOptions {
  /** Of symmetric Gauss-Seidel, on each equation. */
  readonly innerSweeps: number;
  /** Whether the matrices are renewed in each sweep, or kept for those that follow it at once. */
  readonly renewsMatrices: boolean;
}

export class SimpleSmoother implements Smoother {
  private readonly matrix: BlockMatrix;
  private readonly byField: readonly FieldEquation[];
  private readonly diagonals: Int32Array;
  private readonly residual: Float64Array;
  private readonly change: Float64Array;
  /** Vectors of the matrix. */
  private readonly pressure: Float32Array;
  private readonly force: Float32Array;
  /** The nodes of the outlets, where φ_gc of (23) is 0. */
  private readonly onOutlets: ReadonlySet<number>;

  constructor(
    runtime: Runtime,
    private readonly equations: FlowEquations,
    private readonly options: SimpleOptions,
  ) {
    const { space, sides, size } = equations;
    const matrix = (this.matrix = new BlockMatrix(runtime, formatOf(equations), space.pattern));
    ({ equations: this.byField, diagonals: this.diagonals } = fieldEquations(runtime, space, matrix));
    [this.residual, this.change] = [runtime.arena.doubles(size), runtime.arena.doubles(size)];
    [this.pressure, this.force] = [matrix.vector(), matrix.vector()];
    const outlets = sides.filter(({ condition }) => condition.type === 'outlet');
    this.onOutlets = new Set(
      outlets.flatMap(({ points }) => activePoints(space.degree).map((k) => space.nodeOfPoint[points[k]])),
    );
  }

  smooth(state: Float64Array, rhs: Float64Array, sweeps: number): void {
    const { equations, matrix, byField } = this;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      if (sweep === 0 || this.options.renewsMatrices) {
        equations.linearise(state, matrix, { kind: 'picard', unscaled: true, rhs });
        for (const [field, equation] of byField.entries())
          equation.update(field === P ? undefined : RELAXATION);
      }
      this.relax([U, V], state, rhs);
      this.correctPressure(state, rhs);
      if (equations.fields > K) this.relax([K, G], state, rhs);
    }
  }

  private relax(fields: readonly number[], state: Float64Array, rhs: Float64Array): void {
    const { equations, residual, change } = this;
    equations.residual(state, rhs, residual);
    change.fill(0);
    for (const field of fields) this.byField[field].relax(change, residual, this.options.innerSweeps);
    equations.constraints.project(change);
    equations.correct(state, change);
  }

  private correctPressure(state: Float64Array, rhs: Float64Array): void {
    const { equations, residual, change, diagonals, pressure, force, byField } = this;
    const { count, fields, width } = this.matrix;
    const { values } = byField[P];
    equations.residual(state, rhs, residual);
    // The correction has Neumann conditions all round, so a source is spread over the nodes to make theirs add up to 0.
    let [imbalance, trace] = [0, 0];
    for (let node = 0; node < count; node++) {
      imbalance += residual[fields * node + P] /= PRESSURE_RESPONSE;
      trace += values[diagonals[node]];
    }
    for (let node = 0; node < count; node++)
      residual[fields * node + P] -= (imbalance * values[diagonals[node]]) / trace;
    byField[P].relax(change.fill(0), residual, this.options.innerSweeps);
    if (this.onOutlets.size > 0) this.raiseInnerPressure(imbalance);

    // (17): the velocities follow the correction's force, over the diagonal of their equations.
    for (let node = 0; node < count; node++) pressure[width * node + P] = change[fields * node + P];
    this.matrix.residual(pressure, force.fill(0), force);
    for (let axis = U; axis <= V; axis++) {
      const own = byField[axis].values;
      for (let node = 0; node < count; node++)
        change[fields * node + axis] =
          own[diagonals[node]] && force[width * node + axis] / own[diagonals[node]];
    }
    equations.constraints.project(change);
    equations.correct(state, change);
  }

  /** (22): a rise α of the pressure everywhere but on the outlets, which drives the imbalance out through them. */
  private raiseInnerPressure(imbalance: number): void {
    const { change, onOutlets } = this;
    const { fields, rowStarts, columns } = this.matrix;
    // Constants cost nothing, so φ_gc has the energy of 1 − φ_gc, which lives on the outlets alone.
    let [energy, level] = [0, 0];
    for (const node of onOutlets) {
      level += change[fields * node + P] / onOutlets.size;
      for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++)
        if (onOutlets.has(columns[entry])) energy += this.byField[P].values[entry];
    }
    const rise = imbalance / energy;
    for (let row = P; row < change.length; row += fields) change[row] += rise - level;
    for (const node of onOutlets) change[fields * node + P] -= rise;
  }
}
