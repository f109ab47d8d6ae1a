// The values on one cell as a polynomial, which can be evaluated anywhere in the reference cell or near it.
import { oncePerObject } from '@vcycle/core';
import { contractAll } from '../reference/dense';
import { axesOf, type Element } from '../reference/element';

/** Each factor's reference coordinates, and room for its modes at one point. */
const workOf = oncePerObject((element: Element) =>
  axesOf(element.shape).map((axes, k) => ({
    axes,
    point: new Float64Array(axes.length),
    modes: new Float64Array(element.bases[k].nodes.length),
  })),
);

const ONE = Float64Array.of(1);

export class CellPolynomial {
  /** The first node's values are kept apart, so that a large level costs no digits. */
  private readonly levels: Float64Array;
  private readonly coefficients: Float64Array;

  constructor(
    private readonly element: Element,
    nodal: Float64Array,
    private readonly width: number,
  ) {
    const levels = (this.levels = nodal.slice(0, width));
    const rises = nodal.map((value, k) => value - levels[k % width]);
    this.coefficients = contractAll(
      element.bases.map(({ coefficients }) => coefficients),
      rises,
      width,
    );
  }

  /** Overwrites `out` with the values at a reference point, or with their derivatives along an axis. */
  at(reference: ArrayLike<number>, out: Float64Array, axis?: number): Float64Array {
    const { element, coefficients, width } = this;
    const [first, second = ONE, third = ONE] = workOf(element).map(({ axes, point, modes }, k) => {
      for (let along = 0; along < axes.length; along++) point[along] = reference[axes[along]];
      return element.bases[k].modesAt(
        point,
        axis !== undefined && axes.includes(axis) ? axis - axes[0] : undefined,
        modes,
      );
    });
    for (let field = 0; field < width; field++) {
      let [sum, at] = [0, field];
      for (let k = 0; k < third.length; k++) {
        for (let j = 0; j < second.length; j++) {
          let row = 0;
          for (let i = 0; i < first.length; i++, at += width) row += first[i] * coefficients[at];
          sum += row * second[j] * third[k];
        }
      }
      out[field] = axis === undefined ? this.levels[field] + sum : sum;
    }
    return out;
  }
}

/** The affine functions that are positive inside an element, each as its gradient and then its constant. */
const sidesOf = oncePerObject(({ shape, dimensions }: Element): number[][] => {
  const sumOver = (axes: number[], sign: number, constant: number) => [
    ...Array.from({ length: dimensions }, (_, k) => (axes.includes(k) ? sign : 0)),
    constant,
  ];
  const far =
    shape === 'pyramid'
      ? [
          [0, 2],
          [1, 2],
        ]
      : axesOf(shape);
  return [
    ...axesOf(shape)
      .flat()
      .map((axis) => sumOver([axis], 1, 0)),
    ...far.map((axes) => sumOver(axes, -1, 1)),
  ];
});

/** How far a point lies outside the reference cell. It is negative inside. */
export function distanceOutside(element: Element, reference: ArrayLike<number>): number {
  let most = -Infinity;
  for (const side of sidesOf(element)) {
    let level = side[element.dimensions];
    for (let axis = 0; axis < element.dimensions; axis++) level += side[axis] * reference[axis];
    most = Math.max(most, -level);
  }
  return most;
}
