// The Jacobian of one set of unknowns on one level, in single precision, and its relaxation by lines.
import { onOneThread, type Operator, type Runtime, vectorsOfLength } from '@vcycle/core';
import { kernelsOf } from '../kernels';
import type { Layout } from './levels/layout';

export type Width = 1 | 2 | 4;

/** The vectors of a sweep. Only one level is at work at a time, so all share them. */
export interface SweepVectors {
  readonly rhs: Float32Array;
  readonly x: Float32Array;
  readonly old: Float32Array;
}

const ORDER = { forward: 0, backward: 1, jacobi: 2, linesAlone: 3 };
const JACOBI_DAMPING = 0.8;

export class BlockMatrix implements Operator {
  readonly size: number;
  /** Filled by the equations: a block for each entry, and one for each node. */
  readonly blocks: Float32Array;
  readonly diagonals: Float32Array;
  /** The matrix of the step in pseudo-time, at a Courant number of 1. */
  readonly inertias: Float32Array;
  private readonly inverses: Float32Array;
  private readonly uppers: Float32Array;
  private readonly table: Int32Array;
  private readonly kernels;
  private readonly algebra;

  constructor(
    runtime: Runtime,
    private readonly layout: Layout,
    readonly width: Width,
    /** The unknowns whose values are given. */
    readonly held: Int32Array,
    private readonly vectors: SweepVectors,
  ) {
    const { arena } = runtime;
    const { count, lineStarts, rowStarts, columns } = layout;
    this.kernels = kernelsOf(runtime);
    this.size = width * count;
    this.algebra = vectorsOfLength(runtime, this.size);
    this.blocks = arena.singles(width * width * columns.length);
    [this.diagonals, this.inertias, this.inverses, this.uppers] = [0, 1, 2, 3].map(() =>
      arena.singles(width * this.size),
    );
    const { blocks, diagonals, inverses, uppers } = this;
    const arrays = [
      lineStarts,
      rowStarts,
      columns,
      blocks,
      diagonals,
      inverses,
      uppers,
      vectors.rhs,
      vectors.x,
      vectors.old,
    ];
    this.table = arena.copyOf(Int32Array.from(arrays, ({ byteOffset }) => byteOffset));
  }

  /** Sets the diagonals to what the blocks imply, if they are those of fluxes. */
  sumDiagonals(): void {
    const { spans, rowStarts, twins } = this.layout;
    this.kernels.sumDiagonals(spans.nodes, this.width, rowStarts, twins, this.blocks, this.diagonals);
  }

  /** Completes a matrix that has just been filled: adds the inertia over the Courant number, and factors the lines. */
  factor(courant: number): void {
    const { kernels, width, blocks, diagonals, held } = this;
    const { spans, lineStarts, rowStarts, twins } = this.layout;
    kernels.addScaled(spans.nodes, width * width, 1 / courant, this.inertias, diagonals);
    kernels.holdRows(onOneThread(held.length), width, held, rowStarts, blocks, diagonals);
    kernels.factorLines(
      spans.lines,
      width,
      lineStarts,
      rowStarts,
      twins,
      blocks,
      diagonals,
      this.inverses,
      this.uppers,
    );
  }

  clearHeld(values: Float64Array): void {
    for (const unknown of this.held) values[unknown] = 0;
  }

  /** out −= inertia × x / courant, but for unknowns that are held. */
  subtractInertia(courant: number, x: Float64Array, out: Float64Array): void {
    this.kernels.subtractInertia(this.layout.spans.nodes, this.width, this.inertias, 1 / courant, x, out);
    this.clearHeld(out);
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    this.load(state, rhs);
    this.kernels.subtractBlocks(this.layout.spans.nodes, this.width, this.table);
    this.algebra.widen(out, this.vectors.rhs);
    this.clearHeld(out);
  }

  /** Gauss-Seidel sweeps go downstream and upstream by turns. */
  relax(state: Float64Array, rhs: Float64Array, sweeps: number, jacobi: boolean, damping = 1): void {
    const { x, old } = this.vectors;
    this.load(state, rhs);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      if (jacobi || damping < 1 || this.layout.spans.strips.count > 1) old.set(x.subarray(0, this.size));
      if (jacobi) this.sweep(ORDER.jacobi, JACOBI_DAMPING);
      else this.sweep(sweep % 2 === 0 ? ORDER.forward : ORDER.backward, damping);
    }
    this.algebra.widen(state, x);
  }

  /** Overwrites `values` with the solution for them of each line's own equations. */
  solveLines(values: Float64Array): void {
    this.algebra.round(this.vectors.rhs, 1, values);
    this.sweep(ORDER.linesAlone, 1);
    this.algebra.widen(values, this.vectors.x);
  }

  private load(state: Float64Array, rhs: Float64Array): void {
    this.algebra.round(this.vectors.x, 1, state);
    this.algebra.round(this.vectors.rhs, 1, rhs);
  }

  private sweep(order: number, damping: number): void {
    const { spans, stripStarts } = this.layout;
    this.kernels.sweepLines(spans.strips, this.width, this.table, stripStarts, order, damping);
  }
}

export function sweepVectors({ arena }: Runtime, size: number): SweepVectors {
  return { rhs: arena.singles(size), x: arena.singles(size), old: arena.singles(size) };
}
