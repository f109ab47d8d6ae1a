// The SIMPLE smoother of Emvin and Davidson, sections 5.1 and 5.2.
import type { Runtime, Smoother } from '@vcycle/core';
import { ScalarMatrix } from './algebra/scalar-matrix';
import { activeNodes } from '../discretisation/boundary/sides';
import type { Equations } from '../discretisation/equations/laminar-equations';

/** α of the momentum equations. */
const RELAXATION = 0.7;
/** Symmetric Gauss-Seidel sweeps of each equation, by degree. */
const INNER_SWEEPS = { 1: 2, 2: 4 };
/**
 * A pressure correction acts on continuity through the velocities, by about the form (21), and through the
 * stabilisation, by exactly that form. This is the two together.
 */
const PRESSURE_RESPONSE = 3;

export class SimpleSmoother implements Smoother {
  private readonly momentum: ScalarMatrix;
  private readonly pressure: ScalarMatrix;
  private readonly residual: Float64Array;
  private readonly change: Float64Array;
  /** The dofs of the outlets, where φ_gc of (23) is 0. */
  private readonly free: number[];
  /** What share of a uniform mass source each dof takes. */
  private readonly shares: Float64Array;

  constructor(
    runtime: Runtime,
    private readonly equations: Equations,
  ) {
    const { space, elements, constraints, size } = equations;
    this.momentum = new ScalarMatrix(runtime, elements);
    this.pressure = new ScalarMatrix(runtime, elements);
    [this.residual, this.change] = [runtime.arena.doubles(size), runtime.arena.doubles(size)];
    const outlets = constraints.sides.filter(({ condition }) => condition.type === 'outlet');
    this.free = [
      ...new Set(outlets.flatMap(({ nodes }) => activeNodes(space.degree).map((k) => space.dofs[nodes[k]]))),
    ];
    this.shares = new Float64Array(space.count);
  }

  smooth(state: Float64Array, rhs: Float64Array, sweeps: number): void {
    this.assemble(state);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      this.relaxMomentum(state, rhs);
      this.correctPressure(state, rhs);
    }
  }

  private assemble(state: Float64Array): void {
    const { momentum, pressure, shares } = this;
    const { elements, constraints } = this.equations;
    elements.run('addSimpleMatrices', state, momentum.values.fill(0), pressure.values.fill(0));
    momentum.makeMonotone();
    momentum.prepare(RELAXATION);
    constraints.dofs.forEach((dof, n) => {
      if (constraints.directions[2 * n] === 0 && constraints.directions[2 * n + 1] === 0)
        momentum.inverses[dof] = 0;
    });
    pressure.prepare();
    let sum = 0;
    for (let dof = 0; dof < shares.length; dof++) sum += shares[dof] = 1 / pressure.inverses[dof];
    for (let dof = 0; dof < shares.length; dof++) shares[dof] /= sum;
  }

  private relaxMomentum(state: Float64Array, rhs: Float64Array): void {
    const { equations, residual, change } = this;
    equations.residual(state, rhs, residual);
    change.fill(0);
    for (const component of [0, 1])
      this.momentum.smooth(
        change.subarray(component),
        residual.subarray(component),
        INNER_SWEEPS[equations.space.degree],
        3,
      );
    equations.constraints.project(change);
    for (let row = 0; row < state.length; row++) state[row] += change[row];
  }

  private correctPressure(state: Float64Array, rhs: Float64Array): void {
    const { equations, residual, change, shares } = this;
    equations.residual(state, rhs, residual);
    // The correction has Neumann conditions all round, so its sources must add up to 0.
    let imbalance = 0;
    for (let row = 2; row < residual.length; row += 3) imbalance += residual[row] /= PRESSURE_RESPONSE;
    for (let dof = 0; dof < shares.length; dof++) residual[3 * dof + 2] -= imbalance * shares[dof];
    this.pressure.smooth(
      change.fill(0).subarray(2),
      residual.subarray(2),
      INNER_SWEEPS[equations.space.degree],
      3,
    );
    if (this.free.length > 0) this.raiseInnerPressure(imbalance);

    equations.elements.run('addPressureForce', change, residual.fill(0));
    equations.constraints.project(residual);
    const { inverses } = this.momentum;
    for (let dof = 0, row = 0; dof < shares.length; dof++, row += 3) {
      state[row] += inverses[dof] * residual[row];
      state[row + 1] += inverses[dof] * residual[row + 1];
      state[row + 2] += change[row + 2];
    }
  }

  /** (22): a rise α of the pressure everywhere but on the outlets, which drives the imbalance out through them. */
  private raiseInnerPressure(imbalance: number): void {
    const { change, free, pressure } = this;
    // Constants cost nothing, so φ_gc has the energy of 1 − φ_gc, which lives on the outlets alone.
    const onOutlet = new Set(free);
    let energy = 0;
    for (const dof of free)
      for (let entry = pressure.rowStarts[dof]; entry < pressure.rowStarts[dof + 1]; entry++)
        if (onOutlet.has(pressure.columns[entry])) energy += pressure.values[entry];
    const rise = imbalance / energy;
    const level = free.reduce((sum, dof) => sum + change[3 * dof + 2], 0) / free.length;
    for (let row = 2; row < change.length; row += 3) change[row] += rise - level;
    for (const dof of free) change[3 * dof + 2] -= rise;
  }
}
