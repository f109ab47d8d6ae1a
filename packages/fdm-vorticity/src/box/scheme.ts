import type { Operator, PlaneLayout, Runtime, TensorGrid } from '@vcycle/core';

/** The grid that a scheme is set up on, in units of the box's shorter side. */
export interface SchemeLevel {
  readonly runtime: Runtime;
  readonly grid: TensorGrid;
  /** A vector holds ψ as field 0 and ω as field 1. */
  readonly layout: PlaneLayout;
  /** Whether the left, right, bottom and top sides are no-slip walls. On the others ω stays 0. */
  readonly sticks: readonly boolean[];
  /** Read it at each call: continuation changes it. */
  readonly convection: { readonly reynolds: number };
}

/**
 * The equations that deferred correction solves. With A the area of a node's control volume, which ends
 * half-way to each neighbour, N(ψ, ω) must approximate:
 *
 *   field 0, inner nodes:   −A (∇²ψ + ω)
 *   field 1, inner nodes:   A (Re u·∇ω − ∇²ω)
 *   field 0, no-slip walls: −(the control volume's length along the wall) × ∂ψ/∂n, with n into the box
 *
 * The wall's equation must involve ω there, as Thom's formula does. All other residuals are 0.
 */
export interface Scheme<Level = SchemeLevel> {
  /** Its order of accuracy. */
  readonly order: number;
  readonly residual: (level: Level) => Operator;
}
