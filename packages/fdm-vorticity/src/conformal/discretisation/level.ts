import { type Kernels, type Operator, type Runtime, type Span, stencilAt } from '@vcycle/core';
import { type KernelArguments, kernelCode } from '../../kernels.generated';
import { angleOf, type AnnulusGrid, wrapped } from './grid';

/** The weights of the differences in ξ and in η, as kernels/annulus.ts describes them. */
export interface DifferenceTables {
  readonly around: Float64Array;
  readonly across: Float64Array;
}

/** One grid, with its Dirichlet problem Δx = rhs. */
export interface AnnulusLevel {
  readonly runtime: Runtime;
  readonly kernels: Kernels<KernelArguments>;
  readonly grid: AnnulusGrid;
  /** Node (i, j) of a plane is at i × stride + j. */
  readonly stride: number;
  readonly rows: Span;
  /** The values on the walls are data. */
  readonly operator: Operator;
  readonly tables: DifferenceTables;
  /** out += factor × (ψ_ξ ω_η − ψ_η ω_ξ), off the walls */
  addConvection(factor: number, psi: Float64Array, omega: Float64Array, out: Float64Array): void;
}

/** The points in a second derivative. */
export type StencilWidth = 3 | 4 | 5;

/** A node's weights, and the places of some among them. */
const WEIGHTS = 14;
const [BEFORE, AFTER, INSIDE, BEYOND] = [10, 11, 12, 13];
/** Steps that differ by less than this fraction are equal but for rounding. */
const EQUAL = 1e-9;

/**
 * A node's row of the kernels' tables, from the positions of the nodes near it, which are NaN beyond a wall.
 * The four-point second derivative is that of the cubic which reaches further on the side of the longer step:
 * Chou's (23) and (25). With five points, first derivatives have five too.
 */
export function differenceWeights(at: (shift: number) => number, stencil: StencilWidth): number[] {
  /** On the nodes from three before to three after. */
  function weights(from: number, to: number, derivative: 1 | 2): number[] {
    const nodes = new Float64Array(to - from + 1).map((_, k) => at(from + k));
    const own = stencilAt(nodes, at(0), 2 * nodes.length, derivative).weights;
    return [0, 0, 0, 0, 0, 0, 0].toSpliced(3 + from, own.length, ...own);
  }
  const [before, after] = [at(0) - at(-1), at(1) - at(0)];
  const [lowest, highest] = [Number.isFinite(at(-2)) ? -2 : -1, Number.isFinite(at(2)) ? 2 : 1];
  const plain = weights(-1, 1, 2);
  let second = plain;
  if (stencil === 5) second = weights(highest === 1 ? -3 : lowest, lowest === -1 ? 3 : highest, 2);
  if (stencil === 4 && Math.abs(before - after) > EQUAL * before)
    second = before < after ? weights(-1, highest, 2) : weights(lowest, 1, 2);
  const first = stencil === 5 ? weights(lowest, highest, 1) : weights(-1, 1, 1);
  return [...second.slice(1, 6), ...first.slice(1, 6), plain[2], plain[4], 1, second[0] + second[6]];
}

export function annulusLevel(runtime: Runtime, grid: AnnulusGrid, stencil: StencilWidth): AnnulusLevel {
  const { arena } = runtime;
  const { xi, eta } = grid;
  const kernels = runtime.load<KernelArguments>(kernelCode);
  const [count, last] = [xi.length, eta.length - 1];
  const stride = 2 * Math.ceil(eta.length / 2);
  const [around, across] = [arena.doubles(WEIGHTS * count), arena.doubles(WEIGHTS * stride)];
  for (let i = 0; i < count; i++)
    around.set(
      differenceWeights((shift) => angleOf(xi, i + shift), stencil),
      WEIGHTS * i,
    );
  for (let j = 1; j < last; j++)
    differenceWeights((shift) => eta[j + shift], stencil).forEach(
      (weight, k) => (across[k * stride + j] = weight),
    );

  const rows = runtime.span(count, stride);
  const operator: Operator = {
    size: count * stride,
    residual(state, rhs, out) {
      kernels.laplaceResidual(rows, count, stride, last, around, across, state, rhs, out);
    },
  };
  return {
    runtime,
    kernels,
    grid,
    stride,
    rows,
    operator,
    tables: { around, across },
    addConvection(factor, psi, omega, out) {
      kernels.addConvection(rows, count, stride, around, across, factor, psi, omega, out);
    },
  };
}

/** The transpose of a level's Dirichlet problem, whose tables also give that of its incomplete factors. */
export function transposedLevel(level: AnnulusLevel): AnnulusLevel {
  const { runtime, kernels, grid, stride, rows, tables } = level;
  const [count, last] = [grid.xi.length, grid.eta.length - 1];
  const [around, across] = [tables.around, tables.across].map(({ length }) => runtime.arena.doubles(length));
  // A node's weight on a neighbour becomes that neighbour's weight on it.
  const mirrored = [-2, -1, 0, 1, 2].map((shift) => [2 + shift, 2 - shift, shift]);
  for (const [own, opposite, shift] of [...mirrored, [BEFORE, AFTER, -1], [AFTER, BEFORE, 1]]) {
    for (let i = 0; i < count; i++)
      around[WEIGHTS * i + own] = tables.around[WEIGHTS * wrapped(i + shift, count) + opposite];
    for (let j = Math.max(1, 1 - shift); j < Math.min(last, last - shift); j++)
      across[own * stride + j] = tables.across[opposite * stride + j + shift];
  }
  across.fill(1, INSIDE * stride + 1, INSIDE * stride + last);
  const beyond = tables.across.subarray(BEYOND * stride);

  function residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    kernels.laplaceResidual(rows, count, stride, last, around, across, state, rhs, out);
    for (let row = 0; row < count * stride && last > 4; row += stride) {
      out[row + 4] -= beyond[1] * state[row + 1];
      out[row + last - 4] -= beyond[last - 1] * state[row + last - 1];
    }
  }
  return { ...level, tables: { around, across }, operator: { size: level.operator.size, residual } };
}
