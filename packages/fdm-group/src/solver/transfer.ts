import type { Runtime, Transfer } from '@vcycle/core';
import type { NodeLattice } from '../discretisation/lattice';
import { groupKernels } from '../discretisation/level';

// Weights of a node, its neighbours along the axes, and those along the diagonals.
const INJECTION = [1, 0, 0] as const;
const FULL_WEIGHTING = [1 / 4, 1 / 8, 1 / 16] as const;
/** Ali and Lim's (10). The equations are divided by their node's area, so it needs no further scaling. */
const HALF_SWEEP = [1 / 2, 0, 1 / 8] as const;

/** The transfers between each lattice and the next, which has half its cells each way. */
export function latticeTransfers(runtime: Runtime, lattices: readonly NodeLattice[]): Transfer[] {
  const kernels = groupKernels(runtime);
  const [{ rotated }, largest] = lattices;
  const whole = runtime.arena.doubles(rotated ? (largest.nx + 1) * (largest.ny + 1) : 0);

  return lattices.slice(1).map((coarse, level): Transfer => {
    const fine = lattices[level];
    const { nx, ny, stride } = coarse;
    const innerRows = runtime.span(ny - 1, fine.stride);
    const allRows = runtime.span(ny + 1, fine.stride);
    const fineRows = runtime.span(fine.ny - 1, fine.stride);
    const restriction =
      (weights: readonly [number, number, number]) => (from: Float64Array, to: Float64Array) => {
        kernels.restrict(innerRows, Number(rotated), nx, fine.stride, stride, ...weights, from, to);
      };
    return {
      restrictState: restriction(INJECTION),
      restrictResidual: restriction(rotated ? HALF_SWEEP : FULL_WEIGHTING),
      addCorrection(from, to) {
        if (rotated) {
          kernels.completeCoarse(allRows, nx, ny, stride, from, whole);
          kernels.addHalfSweep(fineRows, nx, fine.stride, whole, to);
        } else kernels.addBilinear(fineRows, nx, fine.stride, stride, from, to);
      },
    };
  });
}
