// The stabilised equations on one space: the cells' terms, which the kernels hold, and the boundary's.
import { cross, difference, oncePerObject, type Operator, type Runtime } from '@vcycle/core';
import { pointOf } from '@vcycle/mesh/triangles';
import { BLOCK_VALUES, type BlockMatrix } from '../../solver/algebra/block-matrix';
import { Constraints } from '../boundary/constraints';
import { activeNodes, type Side } from '../boundary/sides';
import { Elements } from '../elements';
import type { Flow } from '../flow';
import { SIDE_DERIVATIVES } from '../shapes';
import type { Space } from '../space';

/** Which terms a Jacobian has: all, all that do not hold the residual itself, or only those of a frozen convecting velocity. */
export type Linearisation = 'exact' | 'newton' | 'picard';

/** For each unknown, the area that it stands for in the lumped mass matrix, by scaling the diagonal. The pressure has none. */
export const massesOf = oncePerObject(({ mesh: { cells, points }, dofs, degree, count }: Space) => {
  const masses = new Float64Array(3 * count);
  for (let first = 0; first < cells.length; first += 6) {
    const [a, b, c] = [0, 1, 2].map((k) => pointOf(points, cells[first + k]));
    const area = cross(difference(b, a), difference(c, a)) / 2;
    for (let k = 0; k < 6 * degree; k++)
      masses[3 * dofs[cells[first + (k >> 1)]] + (k & 1)] +=
        area * (degree === 1 ? 1 / 3 : k < 6 ? 3 / 57 : 16 / 57);
  }
  return masses;
});

/** A state has u, v and p of each dof in turn, in the flow's units. */
export class Equations implements Operator {
  readonly size: number;
  readonly elements: Elements;
  readonly constraints: Constraints;
  /** The squared error indicator of each cell, in the space's order, from the last residual. */
  readonly indicators: Float64Array;
  /** In an implicit time step, the factor of the velocity in its time derivative. */
  rate = 0;
  private readonly slipping: readonly Side[];
  /** The two momentum rows of each node of each rim that has a dof, and what the cells gave them in the last residual. */
  private readonly rimRows: Int32Array;
  private readonly rimTerms: Float64Array;
  /** Rows, each with the force of the outlets' pressure on it. */
  private readonly loads: [row: number, force: number][] = [];

  /** Without `forced` there is no body force, which only the residual needs. */
  constructor(
    runtime: Runtime,
    readonly space: Space,
    readonly flow: Flow,
    forced = true,
  ) {
    this.size = 3 * space.count;
    this.elements = new Elements(runtime, space, flow, forced);
    this.constraints = new Constraints(space, flow);
    this.indicators = runtime.arena.doubles(space.order.length);
    const onRims = space.mesh.rims
      .flatMap(({ nodes }) => nodes.map((node) => space.dofs[node]))
      .filter((dof) => dof >= 0);
    this.rimRows = Int32Array.from({ length: 2 * onRims.length }, (_, k) => 3 * onRims[k >> 1] + (k & 1));
    this.rimTerms = new Float64Array(this.rimRows.length);
    const { sides } = this.constraints;
    this.slipping = sides.filter(({ condition }) => condition.type === 'slip');
    const { pressure, length } = flow.units;
    for (const side of sides.filter(
      ({ condition }) => (condition.pressure ?? { constant: 0 }).constant !== 0,
    ))
      for (const k of activeNodes(space.degree))
        for (const [axis, part] of side.pressureLoad(k).entries())
          this.loads.push([3 * space.dofs[side.nodes[k]] + axis, -part / pressure / length]);
  }

  /** What the masses are multiplied by in a time step. */
  get storage(): number {
    return (this.rate * this.flow.density) / this.flow.units.length ** 2;
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    const { rimRows, rimTerms } = this;
    if (out !== rhs) out.set(rhs);
    for (let k = 0; k < rimRows.length; k++) rimTerms[k] = -out[rimRows[k]];
    this.elements.run('subtractEquations', state, out, this.indicators);
    for (let k = 0; k < rimRows.length; k++) rimTerms[k] += out[rimRows[k]];
    this.subtractTransposedStress(state, this.slipping, out);
    for (const [row, force] of this.loads) out[row] += force;
    if (this.rate)
      massesOf(this.space).forEach((mass, row) => (out[row] -= this.storage * mass * state[row]));
    this.constraints.project(out);
  }

  /**
   * For each node of each rim in turn, ∫ φ × the fluid's force on the boundary, by the full stress. `state` is
   * that of the last residual. `spare` is overwritten.
   */
  reactions(state: Float64Array, spare: Float64Array): Float64Array {
    const { rimRows, rimTerms } = this;
    for (let k = 0; k < rimRows.length; k++) spare[rimRows[k]] = rimTerms[k];
    this.subtractTransposedStress(state, this.constraints.sides, spare);
    const { mesh, dofs } = this.space;
    const onRims = mesh.rims.flatMap(({ nodes }) => nodes.map((node) => dofs[node]));
    return Float64Array.from({ length: 2 * onRims.length }, (_, k) =>
      onRims[k >> 1] < 0 ? 0 : spare[3 * onRims[k >> 1] + (k & 1)],
    );
  }

  /** In a closed domain, spreads over all cells what the boundary's interpolated velocities let in. `spare` is overwritten. */
  balance(state: Float64Array, spare: Float64Array): void {
    if (!this.flow.model.closed) return;
    const inflowAt = (source: number) => {
      this.elements.source = source;
      this.elements.run('subtractEquations', state, spare.fill(0), this.indicators);
      let sum = 0;
      for (let row = 2; row < this.size; row += 3) sum += spare[row];
      return sum;
    };
    const inflow = inflowAt(0);
    if (Math.abs(inflow) > 1e-14) this.elements.source = inflow / (inflow - inflowAt(1));
  }

  /** Overwrites `matrix` with the Jacobian at `state`, for corrections that keep the constraints. */
  linearise(state: Float64Array, kind: Linearisation, matrix: BlockMatrix): void {
    const values = matrix.values.fill(0);
    this.elements.run('addJacobian', state, Number(kind !== 'picard'), Number(kind === 'exact'), values);
    this.eachCoupling(this.slipping, (row, column, weight) => {
      const block = BLOCK_VALUES * matrix.entryOf(row, column);
      values[block + 4] -= weight;
      values[block + 1] += weight;
    });
    for (let row = 0; this.rate && row < this.size; row++)
      values[BLOCK_VALUES * matrix.diagonals[Math.floor(row / 3)] + 5 * (row % 3)] +=
        this.storage * massesOf(this.space)[row];
    matrix.constrain(this.constraints);
  }

  /**
   * The cells' terms have μ∇U for the viscous stress, as the outlet's condition does. On `sides`, this adds the rest
   * of the true stress, μ ∇Uᵀ n, which continuity makes a derivative along the boundary: μ (−∂v/∂s, ∂u/∂s).
   */
  private subtractTransposedStress(state: Float64Array, sides: readonly Side[], out: Float64Array): void {
    this.eachCoupling(sides, (row, column, weight) => {
      out[3 * row] += weight * state[3 * column + 1];
      out[3 * row + 1] -= weight * state[3 * column];
    });
  }

  /** Visits μ ∫ φᵢ dφⱼ for each two dofs of each side. */
  private eachCoupling(
    sides: readonly Side[],
    visit: (row: number, column: number, weight: number) => void,
  ): void {
    const { dofs, degree } = this.space;
    const [active, derivatives] = [activeNodes(degree), SIDE_DERIVATIVES[degree]];
    for (const { nodes } of sides)
      for (const i of active)
        for (const j of active)
          visit(dofs[nodes[i]], dofs[nodes[j]], this.flow.viscosity * derivatives[3 * i + j]);
  }
}
