import { gmres, type Kernels, type Operator, type Runtime, type Smoother, type Span } from '@vcycle/core';
import { type KernelArguments, kernelCode } from '../kernels.generated';
import { angleOf, type AnnulusGrid } from './grid';

/** One grid, with the tables that kernels/annulus.ts describes, and its Dirichlet problem Δx = rhs. */
export interface AnnulusLevel {
  readonly runtime: Runtime;
  readonly kernels: Kernels<KernelArguments>;
  readonly grid: AnnulusGrid;
  /** Node (i, j) of a plane is at i × stride + j. */
  readonly stride: number;
  readonly rows: Span;
  /** The values on the walls are data. */
  readonly operator: Operator;
  readonly smoother: Smoother;
  /** out += factor × (ψ_ξ ω_η − ψ_η ω_ξ), off the walls */
  addConvection(factor: number, psi: Float64Array, omega: Float64Array, out: Float64Array): void;
}

const WEIGHTS = 11;
/** The Krylov steps between restarts of the relaxation. */
const KRYLOV_STEPS = 2;
/** Steps that differ by less than this share are equal but for rounding. */
const EQUAL = 1e-9;

/**
 * A node's weights, from the positions of the nodes from two before it to two after. The four-point second
 * derivative is that of the cubic which reaches further on the side of the longer step: Chou's (23) and (25).
 */
export function differenceWeights(at: (shift: number) => number, stencil: 3 | 4): number[] {
  const [a, b] = [at(0) - at(-1), at(1) - at(0)];
  const [before, after] = [2 / (a * (a + b)), 2 / (b * (a + b))];
  const second = [0, before, -before - after, after, 0];
  const reach = a < b ? 2 : -2;
  const far = at(reach) - at(0);
  if (stencil === 4 && Math.abs(a - b) > EQUAL * a && Number.isFinite(far)) {
    // The cubic is the parabola plus the third divided difference times (x + a) x (x − b).
    const bend = 2 * (a - b);
    second[1] += bend / (a * (a + b) * (-a - far));
    second[2] += bend / (a * b * far);
    second[3] += bend / (b * (a + b) * (b - far));
    second[2 + reach] = bend / ((far + a) * far * (far - b));
  }
  return [...second, (-b * before) / 2, (b * before - a * after) / 2, (a * after) / 2, before, after, 1];
}

export function annulusLevel(runtime: Runtime, grid: AnnulusGrid, stencil: 3 | 4): AnnulusLevel {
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
  const inOrder = { count, shared: false };
  const pivots = arena.doubles(count * stride);
  kernels.factorIncomplete(inOrder, stride, around, across, pivots);
  const operator: Operator = {
    size: count * stride,
    residual(state, rhs, out) {
      kernels.laplaceResidual(rows, count, stride, around, across, state, rhs, out);
    },
  };
  return {
    runtime,
    kernels,
    grid,
    stride,
    rows,
    operator,
    smoother: gmres(runtime, operator, {
      restart: KRYLOV_STEPS,
      preconditioner(residual: Float64Array, correction: Float64Array) {
        kernels.solveIncomplete(inOrder, stride, last, around, across, pivots, residual, correction);
      },
    }),
    addConvection(factor, psi, omega, out) {
      kernels.addConvection(rows, count, stride, around, across, factor, psi, omega, out);
    },
  };
}
