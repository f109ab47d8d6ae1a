// The sides of cells that lie on the boundary.
import type { Point } from '@vcycle/core';
import type { BoundaryCondition } from '@vcycle/core/model';
import { elementOf, type FaceBlock } from '@vcycle/fem';
import type { Triangulation } from '@vcycle/mesh/triangles';
import type { Degree } from '../../options';
import type { ScaledFlow } from '../flow';
import { slotsOfMiddles } from '../space';

/** A place t on it runs from 0 to 1. It is straight with linear elements, and else a parabola. */
export class BoundarySide {
  /** Its start, middle and end, with the fluid on the left. */
  readonly points: readonly number[];
  readonly length: number;

  /** `place` is that of its start among the rim's points. */
  constructor(
    readonly mesh: Triangulation,
    readonly degree: Degree,
    readonly rim: number,
    readonly place: number,
    readonly condition: BoundaryCondition,
  ) {
    this.points = mesh.rims[rim].nodes.slice(place, place + 3);
    this.length = Math.hypot(...this.normalAt(0.5));
  }

  /** As fem numbers the faces of cells. */
  get face(): number {
    return slotsOfMiddles(this.mesh)[this.points[1]] - 3;
  }

  at(t: number): Point {
    const [x, y] = this.combined(t, 4 * t * (1 - t));
    return [this.mesh.points[2 * this.points[0]] + x, this.mesh.points[2 * this.points[0] + 1] + y];
  }

  /** Out of the fluid, and as long as the side is for each unit of t. */
  normalAt(t: number): Point {
    const [dx, dy] = this.combined(1, 4 - 8 * t);
    return [dy, -dx];
  }

  /** So much of the chord, and of the middle's offset from the chord's. */
  private combined(ofChord: number, ofBulge: number): Point {
    const { points } = this.mesh;
    const along = (axis: number) => {
      const start = points[2 * this.points[0] + axis];
      const chord = points[2 * this.points[2] + axis] - start;
      const bulge = this.degree === 2 ? points[2 * this.points[1] + axis] - start - chord / 2 : 0;
      return ofChord * chord + ofBulge * bulge;
    };
    return [along(0), along(1)];
  }
}

/** Rim by rim, in order along each. */
export function sidesOf(mesh: Triangulation, degree: Degree, { conditions }: ScaledFlow): BoundarySide[] {
  const sides: BoundarySide[] = [];
  mesh.rims.forEach(({ nodes }, rim) => {
    for (let place = 0; place < nodes.length - 1; place += 2)
      sides.push(new BoundarySide(mesh, degree, rim, place, conditions[rim]));
  });
  return sides;
}

/** Which of a side's three points have unknowns. */
export const activePoints = (degree: Degree) => (degree === 2 ? [0, 1, 2] : [0, 2]);

export function faceBlocksAlong(
  sides: readonly BoundarySide[],
  degree = sides.at(0)?.degree ?? 1,
): FaceBlock[] {
  const active = activePoints(degree);
  const points = new Int32Array(active.length * sides.length).map(
    (_, k) => sides[Math.floor(k / active.length)].points[active[k % active.length]],
  );
  return [
    {
      element: elementOf('line', degree),
      count: sides.length,
      points,
      faces: Int32Array.from(sides, ({ face }) => face),
    },
  ];
}
