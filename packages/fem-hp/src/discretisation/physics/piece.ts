// What a piece of physics is: a function from the fields at one point to its terms in the balances there. It runs once, on
// symbols, and all else is derived from that record. Every vector has three components, also in the plane. In
// axisymmetric flow they are along the axis, the radius and the swirl.
import type { Formula } from '@vcycle/core';
import type { Scalar, Vector } from '@vcycle/fem';

/** The motion of the fluid at a point. */
export interface Flow {
  readonly density: Scalar;
  readonly viscosity: Scalar;
  readonly velocity: Vector;
  /** The velocity that carries things along. It is the same, but while continuation raises the Reynolds number. */
  readonly convecting: Vector;
  /** Row i is the gradient of component i. */
  readonly velocityGradient: readonly Vector[];
  readonly divergence: Scalar;
  /** Above that of the fluid at rest. */
  readonly pressure: Scalar;
}

/** All that is known at a point, in the case's units. */
export interface Local extends Flow {
  /** Of the temperature or of a scalar. */
  value(field: string): Scalar;
  gradient(field: string): Vector;
  /** A formula of the case, here. */
  law(formula: Formula | undefined): Scalar;
  /** The same for a material property. Where that is not positive it is NaN, so that the solver keeps away. */
  property(formula: Formula): Scalar;
  /** That of the material here: the conductivity for T, and the diffusivity for a scalar. */
  diffusivity(field: string): Scalar;
}

/** The terms of all pieces add up. On a boundary, `force` is a traction and `source` is a flux inwards. */
export interface Terms {
  /** Momentum: force + ∇·stress = 0. */
  readonly force?: Vector;
  readonly stress?: readonly Vector[];
  /** Mass: this is 0. */
  readonly expansion?: Scalar;
  /** Heat, under T, and each scalar: source − ∇·flux = 0. */
  readonly transport?: Readonly<
    Partial<Record<string, { readonly source?: Scalar; readonly flux?: Vector }>>
  >;
}

export type Piece = (point: Local) => Terms;
