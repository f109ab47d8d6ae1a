// The sides of cells that lie on the boundary.
import { gaussRule, type Point } from '@vcycle/core';
import type { BoundaryCondition } from '@vcycle/core/model';
import type { Triangulation } from '@vcycle/mesh/triangles';
import type { Flow } from '../flow';
import { SIDE_DERIVATIVES, sideShapes, sideSlopes } from '../shapes';
import type { Degree } from '../space';

const RULE = gaussRule(4);

export class Side {
  /** Its start, middle and end, with the fluid on the left. */
  readonly nodes: readonly number[];
  readonly length: number;

  /** `place` is that of its start among the rim's nodes. */
  constructor(
    private readonly mesh: Triangulation,
    readonly degree: Degree,
    readonly rim: number,
    readonly place: number,
    readonly condition: BoundaryCondition,
  ) {
    this.nodes = mesh.rims[rim].nodes.slice(place, place + 3);
    this.length = Math.hypot(...this.normalAt(0.5));
  }

  at(t: number): Point {
    const [x, y] = this.combined(sideShapes(t, this.degree));
    return [this.mesh.points[2 * this.nodes[0]] + x, this.mesh.points[2 * this.nodes[0] + 1] + y];
  }

  /** Out of the fluid, and as long as the side is for each unit of t. */
  normalAt(t: number): Point {
    const [dx, dy] = this.combined(sideSlopes(t, this.degree));
    return [dy, -dx];
  }

  /** ∫ φ n along it, for one of its nodes. */
  weightedNormal(k: number): Point {
    const [dx, dy] = this.combined(SIDE_DERIVATIVES[this.degree].slice(3 * k, 3 * k + 3));
    return [dy, -dx];
  }

  /** ∫ φ n × an outlet's pressure along it. */
  pressureLoad(k: number): Point {
    const { pressure } = this.condition;
    if (pressure?.constant !== undefined) return this.weightedNormal(k).map((part) => part * pressure.at([]));
    return RULE.points.reduce(
      (sum, t, n) => {
        const weight = RULE.weights[n] * sideShapes(t, this.degree)[k] * (pressure?.at(this.at(t)) ?? 0);
        return this.normalAt(t).map((part, axis) => sum[axis] + weight * part);
      },
      [0, 0],
    );
  }

  /** A weighted sum of the nodes' offsets from the start. */
  private combined(weights: readonly number[]): Point {
    const { points } = this.mesh;
    const start = 2 * this.nodes[0];
    const middle = 2 * this.nodes[1];
    const end = 2 * this.nodes[2];
    return [
      weights[1] * (points[middle] - points[start]) + weights[2] * (points[end] - points[start]),
      weights[1] * (points[middle + 1] - points[start + 1]) +
        weights[2] * (points[end + 1] - points[start + 1]),
    ];
  }
}

/** Rim by rim, in order along each. */
export function sidesOf(mesh: Triangulation, degree: Degree, { conditions }: Flow): Side[] {
  const sides: Side[] = [];
  mesh.rims.forEach(({ nodes }, rim) => {
    for (let place = 0; place < nodes.length - 1; place += 2)
      sides.push(new Side(mesh, degree, rim, place, conditions[rim]));
  });
  return sides;
}

export function sidesByRim({ rims }: Triangulation, sides: readonly Side[]): Side[][] {
  let taken = 0;
  return rims.map(({ nodes }) => sides.slice(taken, (taken += nodes.length >> 1)));
}

/** Which of a side's three nodes have unknowns. */
export const activeNodes = (degree: Degree) => (degree === 2 ? [0, 1, 2] : [0, 2]);
