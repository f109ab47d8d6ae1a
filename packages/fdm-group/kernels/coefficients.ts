// The table of a level's coefficients, which src/discretisation/level.ts fills. Read them before a loop, not in it.
import { get } from '@vcycle/core/kernels/simd';

/** The square of the stencil's arm. */
export function scaleOf(table: usize): f64 {
  return get(table, 0);
}

/** Re/4, or 0 for Poisson's equation. */
export function sigmaOf(table: usize): f64 {
  return get(table, 1);
}

export function upwindingOf(table: usize): f64 {
  return get(table, 2);
}

export function underRelaxationOf(table: usize): f64 {
  return get(table, 3);
}

/** The relaxation factor γ, for a group that the preconditioner acts on or for any other. */
export function factorOf(table: usize, coupled: boolean): f64 {
  return get(table, coupled ? 5 : 4);
}

/** From one row of a field to the next. */
export function strideOf(table: usize): i32 {
  return get(table, 6) as i32;
}
