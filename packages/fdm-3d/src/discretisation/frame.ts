import type { Point } from '@vcycle/core';

export const AXES = [0, 1, 2] as const;
/** The two axes across each axis. */
export const ACROSS = [
  [1, 2],
  [0, 2],
  [0, 1],
] as const;

/**
 * The solver's own axes. The box starts at 0, and is turned and mirrored so that its outlet is the high face
 * across z, or with none, so that z is its longest side. Sweeps and plane relaxation go along z.
 */
export class SolverFrame {
  /** The case's axis for each of the solver's. */
  readonly caseAxes: readonly number[];
  /** −1 where the solver's axis runs against the case's. */
  readonly signs: readonly number[];
  readonly size: Point;

  constructor(
    private readonly origin: Point,
    private readonly caseSize: Point,
    /** The case's length that is 1 here. */
    readonly length: number,
    /** The case's face: 0 to 5, the low and the high one across each axis. */
    outlet: number | undefined,
  ) {
    const byLength = [2, 0, 1].sort((a, b) => caseSize[b] - caseSize[a]);
    const along = outlet === undefined ? byLength[0] : outlet >> 1;
    this.caseAxes = [...byLength.filter((axis) => axis !== along), along];
    this.signs = [1, 1, outlet !== undefined && outlet % 2 === 0 ? -1 : 1];
    this.size = this.caseAxes.map((axis) => caseSize[axis] / length);
  }

  /** The solver's number for one of the case's faces. */
  face(caseFace: number): number {
    const axis = this.caseAxes.indexOf(caseFace >> 1);
    return 2 * axis + (this.signs[axis] > 0 ? caseFace % 2 : 1 - (caseFace % 2));
  }

  /** The solver's coordinates of one of the case's points. One on the boundary is put exactly there. */
  point(casePoint: Point): Point {
    return this.caseAxes.map((caseAxis, axis) => {
      const fraction = (casePoint[caseAxis] - this.origin[caseAxis]) / this.caseSize[caseAxis];
      const snapped = Math.abs(fraction - Math.round(fraction)) < 1e-7 ? Math.round(fraction) : fraction;
      return this.size[axis] * (this.signs[axis] > 0 ? snapped : 1 - snapped);
    });
  }

  caseCoordinate(axis: number, at: number): number {
    const [caseAxis, fraction] = [this.caseAxes[axis], at / this.size[axis]];
    return this.origin[caseAxis] + this.caseSize[caseAxis] * (this.signs[axis] > 0 ? fraction : 1 - fraction);
  }

  casePoint(point: Point): Point {
    const result = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) result[this.caseAxes[axis]] = this.caseCoordinate(axis, point[axis]);
    return result;
  }

  /** Something for each of the case's axes, in the order of the solver's. */
  fromCase<Item>(items: readonly Item[]): Item[] {
    return this.caseAxes.map((axis) => items[axis]);
  }

  toCase<Item>(items: readonly Item[]): Item[] {
    return AXES.map((axis) => items[this.caseAxes.indexOf(axis)]);
  }
}
