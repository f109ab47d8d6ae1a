// Which unknowns the boundary leaves free, and the Dirichlet values of the velocity.
import { clamp, cross, dot, integrate, type Point, unitVector } from '@vcycle/core';
import { velocityAt } from '@vcycle/core/model';
import { type Constraints, removeDirections } from '@vcycle/fem';
import { K, U, V } from '../equations/unknowns';
import type { MeshSpace } from '../space';
import { activePoints, type BoundarySide } from './sides';

/** Where the sine of the angle between two sides is more than this, they make a corner. */
const CORNER = 0.52;
/** Data are read this far along a side from its end, so that a jump at a node shows. */
const INSET = 1e-10;

/** One side's part in a node: its start, middle or end. */
interface SideAtNode {
  readonly side: BoundarySide;
  readonly k: number;
}

export const velocityOn = (side: BoundarySide, t: number): Point =>
  velocityAt(side.condition, side.at(clamp(t, INSET, 1 - INSET)));

const normalOf = ({ side, k }: SideAtNode) => unitVector(side.normalAt(k / 2));

/**
 * At a corner, the velocity that lets through each side what its data say, so a cavity does not leak beside its lid.
 * Elsewhere, the mean by length, which keeps the flow rate where the data jump.
 */
function cornerVelocity(touches: readonly SideAtNode[]): Point {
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

/**
 * At a node of slip walls, the direction of ∫ φ n, along which the fluid must not move if no mass is to cross (Engelman et
 * al. 1982). Undefined where it cannot move at all.
 */
function slipNormal(touches: readonly SideAtNode[]): Point | undefined {
  if (touches.some(({ side }) => side.condition.velocity)) return undefined;
  const [a, b] = [normalOf(touches[0]), normalOf(touches[touches.length - 1])];
  if (Math.abs(cross(a, b)) > CORNER || dot(a, b) < 0) return undefined;
  // Simpson's rule is exact for it.
  const normals = touches.map(({ side, k }) => side.normalAt(k / 2));
  return unitVector(normals.reduce((sum, [x, y]) => [sum[0] + x, sum[1] + y]));
}

/** k and ω are given wherever the velocity is. */
export class FlowConstraints implements Constraints {
  readonly free: Uint8Array;
  readonly directions: { node: number; direction: Point }[] = [];
  private readonly fixed: number[] = [];
  private readonly touches = new Map<number, SideAtNode[]>();

  /** `speed` is the unit of a state's velocities. */
  constructor(
    private readonly space: MeshSpace,
    private readonly fields: number,
    private readonly sides: readonly BoundarySide[],
    private readonly speed: number,
  ) {
    for (const side of sides.filter(({ condition }) => condition.velocity ?? condition.type === 'slip')) {
      for (const k of activePoints(space.degree)) {
        const node = space.nodeOfPoint[side.points[k]];
        if (!this.touches.get(node)?.push({ side, k })) this.touches.set(node, [{ side, k }]);
      }
    }
    this.touches.forEach((touches, node) => {
      const direction = slipNormal(touches);
      if (direction) this.directions.push({ node, direction });
      else this.fixed.push(fields * node + U, fields * node + V);
      if (touches.some(({ side }) => side.condition.velocity))
        for (let field = K; field < fields; field++) this.fixed.push(fields * node + field);
    });
    this.free = new Uint8Array(fields * space.nodeCount).fill(1);
    for (const row of this.fixed) this.free[row] = 0;
  }

  /** Where the unknowns of a side's start, middle or end begin in a state. */
  rowOf(side: BoundarySide, k: number): number {
    return this.fields * this.space.nodeOfPoint[side.points[k]];
  }

  /** Leaves only the free part of a residual or a correction. */
  project(vector: Float64Array): void {
    const { fixed } = this;
    for (let k = 0; k < fixed.length; k++) vector[fixed[k]] = 0;
    removeDirections(this, this.fields, vector);
  }

  /**
   * Gives the velocities that are not free their values, and any other such unknown 0. They keep the data's mean along
   * each side, and so the flow rate.
   */
  impose(state: Float64Array): void {
    const { sides } = this;
    this.project(state);
    const moves = (side: BoundarySide) => side.condition.velocity?.some(({ constant }) => constant !== 0);
    this.touches.forEach((touches, node) => {
      if (touches[0].k === 1 || !touches.some(({ side }) => moves(side))) return;
      state.set(
        cornerVelocity(touches).map((part) => part / this.speed),
        this.fields * node,
      );
    });
    const shortfalls = sides.map((side) => this.shortfall(side, state));
    sides.forEach((side, n) => {
      const makeUp = (k: number, weight: number) => {
        for (const axis of [U, V]) state[this.rowOf(side, k) + axis] += weight * shortfalls[n][axis];
      };
      if (side.degree === 2) makeUp(1, 1.5);
      // A linear side has only its ends to make it up with, but for those that are its rim's.
      const ends = [0, 2].filter(
        (k) => side.degree === 1 && n + k > 0 && sides.at(n + k - 1)?.rim === side.rim,
      );
      for (const k of ends)
        makeUp(k, (2 * side.length) / (side.length + sides[n + k - 1].length) / ends.length);
    });
  }

  /** The mean of a side's data, less that of its ends' values in `state`, each with the weight that it has there. */
  private shortfall(side: BoundarySide, state: Float64Array): Point {
    const { velocity } = side.condition;
    if (!velocity) return [0, 0];
    return [U, V].map((axis) => {
      const part = (t: number) => velocityOn(side, t)[axis] / this.speed;
      const mean = velocity[axis].constant === undefined ? integrate(part, 0, 1, 1e-9) : part(0.5);
      const atEnds = state[this.rowOf(side, 0) + axis] + state[this.rowOf(side, 2) + axis];
      return mean - atEnds / (side.degree === 2 ? 6 : 2);
    });
  }
}
