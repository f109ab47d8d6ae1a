// Which velocities the boundary leaves free, and the values of the others.
import { clamp, cross, dot, integrate, type Point, unitVector } from '@vcycle/core';
import { velocityAt } from '@vcycle/core/model';
import type { Flow } from '../flow';
import type { Space } from '../space';
import { activeNodes, type Side, sidesOf } from './sides';

/** Where the sine of the angle between two sides is more than this, they make a corner. */
const CORNER = 0.52;
/** Data are read this far along a side from its end, so that a jump at a node shows. */
const INSET = 1e-10;

/** One side's part in a dof: its start, middle or end. */
interface Touch {
  readonly side: Side;
  readonly k: number;
}

export const velocityOn = (side: Side, t: number): Point =>
  velocityAt(side.condition, side.at(clamp(t, INSET, 1 - INSET)));

const normalOf = ({ side, k }: Touch) => unitVector(side.normalAt(k / 2));

/**
 * At a corner, the velocity that lets through each side what its data say, so a cavity does not leak beside its lid.
 * Elsewhere, the mean by length, which keeps the flow rate where the data jump.
 */
function cornerVelocity(touches: readonly Touch[]): Point {
  const [first, last] = [touches[0], touches[touches.length - 1]];
  const [a, b] = [normalOf(first), normalOf(last)];
  const sine = cross(a, b);
  if (Math.abs(sine) > CORNER) {
    const [acrossA, acrossB] = [
      dot(a, velocityOn(first.side, first.k / 2)),
      dot(b, velocityOn(last.side, last.k / 2)),
    ];
    return [(acrossA * b[1] - acrossB * a[1]) / sine, (acrossB * a[0] - acrossA * b[0]) / sine];
  }
  const given = touches.filter(({ side }) => side.condition.velocity);
  const length = given.reduce((sum, { side }) => sum + side.length, 0);
  const values = given.map(({ side, k }) =>
    velocityOn(side, k / 2).map((part) => (part * side.length) / length),
  );
  return values.reduce((sum, [u, v]) => [sum[0] + u, sum[1] + v], [0, 0]);
}

/** The direction in which a node of slip walls may move: across ∫ φ n, so that no mass crosses (Engelman et al. 1982). */
function slidingDirection(touches: readonly Touch[]): Point {
  const [a, b] = [normalOf(touches[0]), normalOf(touches[touches.length - 1])];
  const corner = Math.abs(cross(a, b)) > CORNER || dot(a, b) < 0;
  if (corner || touches.some(({ side }) => side.condition.velocity)) return [0, 0];
  const normals = touches.map(({ side, k }) => side.weightedNormal(k));
  return unitVector(normals.reduce((sum, [x, y]) => [sum[0] - y, sum[1] + x], [0, 0]));
}

export class Constraints {
  readonly sides: readonly Side[];
  /** The dofs whose velocity is not wholly free. */
  readonly dofs: Int32Array;
  /** For each, the unit vector along which it is free, or 0. */
  readonly directions: Float64Array;
  private readonly touches = new Map<number, Touch[]>();
  private readonly held: Float64Array;

  constructor(
    private readonly space: Space,
    private readonly flow: Flow,
  ) {
    this.sides = sidesOf(space.mesh, space.degree, flow);
    const active = activeNodes(space.degree);
    for (const side of this.sides) {
      if (!side.condition.velocity && side.condition.type !== 'slip') continue;
      for (const k of active) {
        const dof = space.dofs[side.nodes[k]];
        this.touches.set(dof, [...(this.touches.get(dof) ?? []), { side, k }]);
      }
    }
    this.dofs = Int32Array.from(this.touches.keys());
    this.directions = new Float64Array(2 * this.dofs.length);
    this.held = new Float64Array(2 * this.dofs.length);
    this.dofs.forEach((dof, n) => {
      const touches = this.touches.get(dof) ?? [];
      if (touches[0].side.condition.type === 'slip') this.directions.set(slidingDirection(touches), 2 * n);
    });
  }

  /** Leaves only the free part of each velocity of a residual or a correction. */
  project(vector: Float64Array): void {
    const { dofs, directions } = this;
    for (let n = 0; n < dofs.length; n++) {
      const row = 3 * dofs[n];
      const along = vector[row] * directions[2 * n] + vector[row + 1] * directions[2 * n + 1];
      vector[row] = along * directions[2 * n];
      vector[row + 1] = along * directions[2 * n + 1];
    }
  }

  /** Runs `change`, and undoes what it did to the parts of `state` that are not free. */
  holding(state: Float64Array, change: () => void): void {
    const { dofs, held } = this;
    for (let n = 0; n < held.length; n++) held[n] = state[3 * dofs[n >> 1] + (n & 1)];
    change();
    for (let n = 0; n < held.length; n++) state[3 * dofs[n >> 1] + (n & 1)] -= held[n];
    this.project(state);
    for (let n = 0; n < held.length; n++) state[3 * dofs[n >> 1] + (n & 1)] += held[n];
  }

  /** Gives the parts of `state` that are not free their values. They keep the data's mean along each side, and so the flow rate. */
  impose(state: Float64Array): void {
    const { space, flow } = this;
    this.project(state);
    const moves = ({ side }: Touch) => side.condition.velocity?.some(({ constant }) => constant !== 0);
    for (const [dof, touches] of this.touches) {
      if (touches[0].k === 1 || !touches.some(moves)) continue;
      state.set(
        cornerVelocity(touches).map((part) => part / flow.units.speed),
        3 * dof,
      );
    }
    const shortfalls = this.sides.map((side) => this.shortfall(side, state));
    this.sides.forEach((side, n) => {
      if (space.degree === 2) {
        for (const axis of [0, 1]) state[3 * space.dofs[side.nodes[1]] + axis] += 1.5 * shortfalls[n][axis];
        return;
      }
      // A linear side has only its ends to make it up with, but for those that are its rim's.
      const ends = [0, 2].filter((k) => this.sides.at(n + k - 1)?.rim === side.rim && n + k > 0);
      for (const k of ends) {
        const share = (2 * side.length) / (side.length + this.sides[n + k - 1].length) / ends.length;
        for (const axis of [0, 1]) state[3 * space.dofs[side.nodes[k]] + axis] += share * shortfalls[n][axis];
      }
    });
  }

  /** The mean of a side's data, less that of its ends' values in `state`, each with the weight that it has there. */
  private shortfall(side: Side, state: Float64Array): Point {
    const [{ velocity }, { degree }] = [side.condition, side];
    if (!velocity) return [0, 0];
    const [start, end] = [0, 2].map((k) => 3 * this.space.dofs[side.nodes[k]]);
    return [0, 1].map((axis) => {
      const part = (t: number) => velocityOn(side, t)[axis] / this.flow.units.speed;
      const mean = velocity[axis].constant === undefined ? integrate(part, 0, 1, 1e-9) : part(0.5);
      return mean - (state[start + axis] + state[end + axis]) / (degree === 2 ? 6 : 2);
    });
  }
}
