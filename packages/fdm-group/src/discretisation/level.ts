import { onOneThread, type Operator, type Runtime, type Smoother } from '@vcycle/core';
import { type KernelArguments, kernelCode } from '../kernels.generated';
import type { NodeLattice } from './lattice';
import type { GroupPreconditioner } from '../options';

/** What the levels of a solver read at each call, so that one solver serves for both ψ and ω. */
export interface ScalarEquation {
  /** 0 makes it Poisson's equation. */
  reynolds: number;
  /** How far fast flow lowers the relaxation factor: see `relaxedDiagonal` in kernels/stencil.ts. */
  underRelaxation: number;
}

export interface LevelParts {
  readonly lattice: NodeLattice;
  readonly equation: ScalarEquation;
  /** The stream function that carries the unknown. */
  readonly psi: Float64Array;
  /** The relaxation factor where the flow is slow. */
  readonly factor: number;
  /** The same for the groups that the preconditioner acts on. */
  readonly coupledFactor?: number;
  /** The fraction of upwinding's viscosity that is added. The finest level has none. */
  readonly upwinding?: number;
  readonly preconditioner?: GroupPreconditioner;
}

export const groupKernels = (runtime: Runtime) => runtime.load<KernelArguments>(kernelCode);

/** The convection-diffusion equation of kernels/stencil.ts on one lattice, with its SOR sweep. */
export function scalarLevel(runtime: Runtime, parts: LevelParts): { operator: Operator; smoother: Smoother } {
  const {
    lattice,
    equation,
    psi,
    factor,
    coupledFactor = factor,
    upwinding = 0,
    preconditioner = 'none',
  } = parts;
  const { rotated, nx, ny, stride, area, size } = lattice;
  const kernels = groupKernels(runtime);
  const allRows = runtime.span(ny + 2, stride);
  const inOrder = onOneThread(rotated ? ny >> 1 : ny - 1);
  const coupled = { none: 0, last: 1, every: nx }[preconditioner];
  const table = runtime.arena.doubles(7);
  /** In the order of kernels/coefficients.ts. */
  const updateTable = () => {
    table.set([
      area,
      equation.reynolds / 4,
      upwinding,
      equation.underRelaxation,
      factor,
      coupledFactor,
      stride,
    ]);
  };
  return {
    operator: {
      size,
      residual(x, rhs, out) {
        updateTable();
        kernels.residual(allRows, Number(rotated), nx, ny, table, psi, x, rhs, out);
      },
    },
    smoother: {
      smooth(x, rhs, sweeps) {
        updateTable();
        for (let sweep = 0; sweep < sweeps; sweep++) {
          if (rotated) kernels.relaxGroups(inOrder, nx, ny, coupled, table, psi, x, rhs);
          else kernels.relaxPoints(inOrder, nx, table, psi, x, rhs);
        }
      },
    },
  };
}
