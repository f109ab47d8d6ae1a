// The scratch planes that all the levels of one hierarchy share, and the line solver that works in them.
import { type Kernels, onOneThread, type Runtime, type Span } from '@vcycle/core';
import { both, type Direction, DIRECTIONS, type PerDirection } from './domain/chart';
import type { StructuredGrid } from './grid/block';
import { Conduction, KEpsilonPlane, FaceFlow, HALO, Stencil, Viscous } from './grid/tables';
import { type KernelArguments, kernelCode } from '../kernels.generated';

/** Lines solved together. Rows lie far apart in memory, and more of them would defeat the prefetcher. */
const BATCHES = [4, 16];
/** A value here costs several times what one of a plain stencil does, so smaller grids are worth sharing. */
const COST = 3;

/** What turbulent flow needs besides: the table `KEpsilonPlane`, and copies of the geometry's that hold the local diffusivity. */
export interface KEpsilonScratch {
  readonly kEpsilon: Float64Array;
  readonly viscous: Float64Array;
  readonly hoop: Float64Array;
  readonly conduction: Float64Array;
}

export interface ScratchPlanes extends KEpsilonScratch {
  readonly flow: Float64Array;
  readonly matrix: Float64Array;
  readonly residual: Float64Array;
  /** The solution of the matrix. */
  readonly change: Float64Array;
  readonly mobility: Float64Array;
  /** Two planes, for whichever stage needs them. */
  readonly spare: Float64Array;
  readonly lines: Float64Array;
}

export function scratchFor(
  { arena }: Runtime,
  { plane, counts }: StructuredGrid,
  turbulent: boolean,
): ScratchPlanes {
  const forTurbulence = (count: number) => arena.doubles(turbulent ? count * plane : 0);
  const lines = both(
    (direction) => (counts[1 - direction] + 2 * BATCHES[direction] + 2) * (counts[direction] + 1),
  );
  return {
    flow: arena.doubles(FaceFlow.Count * plane),
    matrix: arena.doubles(Stencil.Count * plane),
    residual: arena.doubles(plane),
    change: arena.doubles(plane),
    mobility: arena.doubles(2 * plane),
    spare: arena.doubles(2 * plane),
    lines: arena.doubles(Math.max(...lines)),
    kEpsilon: forTurbulence(KEpsilonPlane.Count),
    viscous: forTurbulence(Viscous.Count),
    hoop: forTurbulence(2),
    conduction: forTurbulence(Conduction.Count),
  };
}

/** The kernels on one grid, with the spans that they run over. */
export class GridKernels {
  readonly kernels: Kernels<KernelArguments>;
  readonly shape: Int32Array;
  /** The rows of faces; and all the rows of a plane. */
  readonly rows: Span;
  readonly allRows: Span;
  private readonly batches: PerDirection<Span>;
  private readonly periodic: boolean;
  private readonly views = new WeakMap<Float64Array, Float64Array[]>();

  constructor(
    readonly runtime: Runtime,
    readonly block: StructuredGrid,
    readonly scratch: ScratchPlanes,
  ) {
    const { width, plane, counts, region } = block;
    this.kernels = runtime.load<KernelArguments>(kernelCode);
    this.shape = runtime.arena.integers(6);
    this.shape.set([width, plane, ...counts, ...region.periods.map((period) => (period ? 1 : 0))]);
    this.rows = runtime.span(counts[1] + 1, COST * width);
    this.allRows = runtime.span(counts[1] + 2 * HALO + 1, width / COST);
    this.batches = both((direction) =>
      runtime.span(
        Math.ceil(counts[1 - direction] / (2 * BATCHES[direction])),
        2 * COST * BATCHES[direction] * counts[direction],
      ),
    );
    this.periodic = region.periods.some((period) => period !== undefined);
  }

  /** Plane number `number` of a table, and those after it. */
  from(table: Float64Array, number: number): Float64Array {
    if (number === 0) return table;
    // Coarse levels ask for the same views thousands of times.
    let views = this.views.get(table);
    if (!views) this.views.set(table, (views = []));
    return (views[number] ??= table.subarray(number * this.block.plane));
  }

  /** Fills the periodic halos of `count` planes. */
  wrap(table: Float64Array, first = 0, count = 1): void {
    if (this.periodic) this.kernels.wrap(onOneThread(count), this.shape, this.from(table, first));
  }

  /** Solves the scratch matrix for the scratch residual roughly, by zebra line relaxation from 0. */
  relax(sweeps: number, directions: readonly Direction[] = DIRECTIONS): void {
    const { kernels, shape, block } = this;
    const { matrix, residual, change, lines } = this.scratch;
    change.fill(0, 0, block.plane);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (const direction of directions) {
        const solve = block.region.periods[direction] ? kernels.relaxCyclicLines : kernels.relaxLines;
        for (let colour = 0; colour < 2; colour++) {
          solve(
            this.batches[direction],
            shape,
            direction,
            colour,
            BATCHES[direction],
            matrix,
            residual,
            change,
            lines,
          );
          this.wrap(change);
        }
      }
    }
  }
}
