import { type Axis, clamp, derivativeStencils, type Operator } from '@vcycle/core';
import type { VorticityLevel } from './level';

const TABLE_WIDTH = 5;

/** The weights of each node's difference, spread over the five nodes that kernels/central.ts reads. */
function fiveWeights(axis: Axis, order: number, derivative: 1 | 2): number[][] {
  return derivativeStencils(axis, order + 1, derivative).map(({ start, weights }, node) => {
    const skipped = start - clamp(node - 2, 0, axis.length - TABLE_WIDTH);
    return [0, 0, 0, 0, 0].toSpliced(skipped, weights.length, ...weights);
  });
}

/**
 * The wall formula for nodes at distances h and H from the wall: 1/h, the weights of ∫₀ʰ (1 − s/h) g ds
 * on g at 0, h and H, and whether g = −∂²ψ/∂n² includes ∂²ψ/∂t² beside ω. A linear g gives the formula of
 * Woods (1954). A quadratic one is good enough for fourth order.
 */
function wallFormula(order: number, h: number, H: number): number[] {
  if (order === 2) return [1 / h, h / 3, h / 6, 0, 0];
  const far = -(h ** 3) / (12 * H * (H - h));
  const near = h / 6 - (far * H) / h;
  return [1 / h, h / 2 - near - far, near, far, 1];
}

/** The conservative central equations. At order 2 they are Luchini's (2a) and (10). */
export function centralOperator(level: VorticityLevel, order: 2 | 4): Operator {
  const { runtime, kernels, grid, layout, rows, shape, metrics, convection } = level;
  const { arena } = runtime;

  const [firstX, secondX] = ([1, 2] as const).map((derivative) => {
    const table = arena.doubles(TABLE_WIDTH * layout.stride);
    fiveWeights(grid.x, order, derivative).forEach((weights, i) => {
      weights.forEach((weight, n) => (table[n * layout.stride + layout.place(i)] = weight));
    });
    return table;
  });
  const [firstY, secondY] = ([1, 2] as const).map((derivative) => {
    const table = arena.doubles(TABLE_WIDTH * layout.rows);
    fiveWeights(grid.y, order, derivative).forEach((weights, j) => {
      table.set(weights, TABLE_WIDTH * j);
    });
    return table;
  });
  const formulas = arena.doubles(20);
  formulas.set(
    [grid.x, grid.x.toReversed(), grid.y, grid.y.toReversed()].flatMap(([wall, first, second]) =>
      wallFormula(order, Math.abs(first - wall), Math.abs(second - wall)),
    ),
  );
  const flux = arena.doubles(layout.plane);
  const sides = runtime.span(4, 1);

  return {
    size: 2 * layout.plane,
    residual(state, rhs, out) {
      const { reynolds } = convection;
      kernels.verticalFlux(rows, shape, firstX, state, flux);
      kernels.centralResidual(
        rows,
        shape,
        metrics,
        firstX,
        secondX,
        firstY,
        secondY,
        state,
        flux,
        rhs,
        out,
        reynolds,
      );
      kernels.wallResidual(sides, shape, metrics, secondX, secondY, formulas, state, rhs, out);
    },
  };
}
