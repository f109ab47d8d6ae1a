import { oncePerObject, type Runtime } from '@vcycle/core';
import { type BlockMatrix, nodeSizesOf } from '@vcycle/fem';
import type { ScaledFlow } from '../flow';
import type { MeshSpace } from '../space';
import { FlowEquations } from './flow-equations';
import { navierStokes } from './navier-stokes';
import { U, V } from './unknowns';

/** The part of a cell's area that each of its nodes stands for: the mass matrix's diagonal, scaled (Hinton, Rock and Zienkiewicz 1976). */
const LUMPED = { 1: [1 / 3, 1 / 3, 1 / 3], 2: [3, 16, 3, 16, 16, 3].map((part) => part / 57) };

/** For each unknown. The pressure has none. */
export const massesOf = oncePerObject((space: MeshSpace) => {
  const [masses, { cellVolumes }, parts] = [
    new Float64Array(3 * space.nodeCount),
    nodeSizesOf(space),
    LUMPED[space.degree],
  ];
  space.blocks[0].points.forEach((point, k) => {
    for (const axis of [U, V])
      masses[3 * space.nodeOfPoint[point] + axis] +=
        parts[k % parts.length] * cellVolumes[Math.floor(k / parts.length)];
  });
  return masses;
});

export class LaminarEquations extends FlowEquations {
  readonly scaled = this;
  /** In an implicit time step, what the masses are multiplied by. */
  inertia = 0;

  constructor(runtime: Runtime, space: MeshSpace, flow: ScaledFlow, onlyLinearised = false) {
    super(runtime, space, flow, { fields: 3, inCells: { integrand: navierStokes }, onlyLinearised });
  }

  /** Takes the parameters of the same equations on another space. */
  follow(other: LaminarEquations): void {
    this.set({ density: other.density });
    this.inertia = other.inertia;
  }

  override residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    super.residual(state, rhs, out);
    if (!this.inertia) return;
    massesOf(this.space).forEach((mass, row) => (out[row] -= this.inertia * mass * state[row]));
    this.constraints.project(out);
  }

  protected completeJacobian(_: Float64Array, matrix: BlockMatrix): void {
    if (this.inertia) {
      const masses = massesOf(this.space);
      matrix.addToDiagonal(this.free.map((free, k) => free && this.inertia * masses[3 * (k >> 2) + (k & 3)]));
    }
    matrix.scale(this.free, this.free);
  }
}
