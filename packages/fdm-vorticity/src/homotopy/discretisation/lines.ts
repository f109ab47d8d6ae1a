import { type Axis, controlLength, type Span } from '@vcycle/core';
import type { VorticityLevel } from '../../box/level';

/** The grid's lines in one direction, as kernels/lines.ts takes them. */
export interface Lines {
  /** The tables of the axis along them and across, and the last node's number on each. */
  readonly shape: readonly [along: Float64Array, across: Float64Array, last: number, lines: number];
  readonly groups: Span;
  /** 1 along x and −1 along y. */
  readonly orientation: number;
}

/** The weights of ω on a wall and of ψ at distances h and H from it, in ∂ψ/∂n. */
export type WallFormula = (h: number, H: number) => number[];

/** Exact for a quadratic ψ. */
export const thomFormula: WallFormula = (h) => [h / 2, 1 / h, 0];

/** Exact for a cubic ψ. With H = 2h it is Liao and Mashayek's (3.7). */
export const cubicFormula: WallFormula = (h, H) => {
  const spread = H * H - h * h;
  return [(h * H) / (2 * (H + h)), (H * H) / (h * spread), -(h * h) / (H * spread)];
};

function axisTable(
  { runtime }: VorticityLevel,
  axis: Axis,
  sticks: boolean[],
  formula: WallFormula,
  offset: (node: number) => number,
) {
  const table = runtime.arena.doubles(6 * axis.length);
  const last = axis.length - 1;
  const [low, high] = [axis, axis.toReversed()].map(([wall, near, far], side) => {
    const [onOmega, onPsi] = formula(Math.abs(near - wall), Math.abs(far - wall));
    return sticks[side] ? onPsi / onOmega : 0;
  });
  for (let node = 0; node <= last; node++) {
    const before = node > 0 ? 1 / (axis[node] - axis[node - 1]) : 0;
    const after = node < last ? 1 / (axis[node + 1] - axis[node]) : 0;
    const wallBefore = node === 1 ? low : 0;
    const wallAfter = node === last - 1 ? high : 0;
    table.set([offset(node), controlLength(axis, node), before, after, wallBefore, wallAfter], 6 * node);
  }
  return table;
}

/** The lines along x, and those along y. A line's solve includes the walls' ω, by `formula`. */
export function linesOf(level: VorticityLevel, formula: WallFormula): Lines[] {
  const { runtime, grid, layout, sticks } = level;
  const tables = [
    axisTable(level, grid.x, sticks.slice(0, 2), formula, (i) => layout.place(i)),
    axisTable(level, grid.y, sticks.slice(2), formula, (j) => j * layout.stride),
  ];
  const cells = [layout.columns - 1, layout.rows - 1];
  return [0, 1].map((axis) => ({
    shape: [tables[axis], tables[1 - axis], cells[axis], cells[1 - axis]],
    groups: runtime.span(Math.ceil(cells[1 - axis] / 4), 8 * cells[axis]),
    orientation: 1 - 2 * axis,
  }));
}

/** The walls' equations. Given `out`, it stores their residual there; otherwise it solves them for ω. */
export function wallEquations(level: VorticityLevel, directions: readonly Lines[], formula: WallFormula) {
  const { runtime, kernels, grid, layout, sticks } = level;
  const formulas = [grid.x, grid.y].map((axis, k) => {
    const table = runtime.arena.doubles(6);
    [axis, axis.toReversed()].forEach(([wall, near, far], side) => {
      if (sticks[2 * k + side]) table.set(formula(Math.abs(near - wall), Math.abs(far - wall)), 3 * side);
    });
    return table;
  });
  const ends = runtime.span(2, 1);
  return (state: Float64Array, rhs: Float64Array, out?: Float64Array): void => {
    for (let k = 0; k < 2; k++)
      kernels.lineEnds(
        ends,
        ...directions[k].shape,
        layout.plane,
        formulas[k],
        state,
        rhs,
        out ?? state,
        out ? 0 : 1,
      );
  };
}
