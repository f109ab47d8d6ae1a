// Calculus on the nodes of the grid that is solved, for the work before and after a solve.
//
// A table holds node (i, j) at i × columns + j. Around the cylinders everything is done in t, the angle in which
// the nodes are equally spaced, on a table that is padded with rows from the turns before and after.
import {
  alongColumns,
  alongRows,
  cellIntegralStencils,
  clamp,
  derivativeStencils,
  stencilAt,
  sumOf,
} from '@vcycle/core';
import { type Bearing, mapped, mobiusAngle, unmapped } from './bearing';
import { type AnnulusGrid, annulusGrid, type Grading, TURN } from './grid';

/** The nodes in a derivative at a wall. */
export const WALL_NODES = 5;
/** The rows of padding at each end. */
export const PADDING = 4;
/** Sixth-order weights at equal steps: for the slope at a node, and for the mean over a cell. */
const SLOPE = [-1, 9, -45, 0, 45, -9, 1].map((weight) => weight / 60);
const CELL_MEAN = [11, -93, 802, 802, -93, 11].map((weight) => weight / 1440);

/** A place as η and t. */
export type ChartPoint = readonly number[];

export class AnnulusChart {
  readonly grid: AnnulusGrid;
  /** The nodes around, and across. */
  readonly count: number;
  readonly columns: number;
  /** The axes of a padded table: η as x, and t as y. */
  readonly padded: { readonly x: Float64Array; readonly y: Float64Array };
  /** Tables of each node's place, of dz/dη, and of J = |dz/dη|². */
  readonly nodes: Readonly<Record<'x' | 'y' | 'dx' | 'dy' | 'jacobian', Float64Array>>;
  /** The weights of an integral over η. */
  readonly thickness: Float64Array;
  private readonly etaSlopes;

  constructor(
    readonly bearing: Bearing,
    readonly grading: Grading,
    cells: readonly number[],
  ) {
    const { xi, eta } = (this.grid = annulusGrid(bearing, grading, cells));
    const [count, columns] = [(this.count = xi.length), (this.columns = eta.length)];
    this.padded = {
      x: eta,
      y: Float64Array.from({ length: count + 2 * PADDING }, (_, i) => (TURN * (i - PADDING)) / count),
    };
    const [x, y, dx, dy, jacobian] = [0, 1, 2, 3, 4].map(() => new Float64Array(count * columns));
    for (let node = 0; node < x.length; node++) {
      const image = mapped(bearing, xi[Math.floor(node / columns)], eta[node % columns]);
      x[node] = image[0];
      y[node] = image[1];
      jacobian[node] = (dx[node] = image[2]) ** 2 + (dy[node] = image[3]) ** 2;
    }
    this.nodes = { x, y, dx, dy, jacobian };
    this.etaSlopes = derivativeStencils(eta, WALL_NODES, 1);
    this.thickness = new Float64Array(columns);
    for (const { start, weights } of cellIntegralStencils(eta, 4))
      weights.forEach((weight, k) => (this.thickness[start + k] += weight));
  }

  /** The table of a plane whose rows are `stride` apart. */
  read(plane: Float64Array, stride: number): Float64Array {
    const table = new Float64Array(this.count * this.columns);
    for (let i = 0; i < this.count; i++)
      table.set(plane.subarray(i * stride, i * stride + this.columns), i * this.columns);
    return table;
  }

  write(table: Float64Array, plane: Float64Array, stride: number): void {
    for (let i = 0; i < this.count; i++)
      plane.set(table.subarray(i * this.columns, (i + 1) * this.columns), i * stride);
  }

  pad(table: Float64Array): Float64Array {
    const margin = PADDING * this.columns;
    const longer = new Float64Array(table.length + 2 * margin);
    longer.set(table.subarray(-margin));
    longer.set(table, margin);
    longer.set(table.subarray(0, margin), margin + table.length);
    return longer;
  }

  /** η and t of a point, which is moved onto the wall if rounding has put it beyond. */
  locate(x: number, y: number): number[] {
    const [xi, eta] = unmapped(this.bearing, x, y);
    const t = mobiusAngle(xi, -this.grading.around);
    return [clamp(eta, 0, this.bearing.depth), t < 0 ? t + TURN : t];
  }

  /** The inverse of `locate`. */
  pointAt([eta, t]: readonly number[]): number[] {
    return mapped(this.bearing, mobiusAngle(t, this.grading.around), eta).slice(0, 2);
  }

  byEta(table: Float64Array): Float64Array {
    return alongRows(table, this.columns, this.etaSlopes);
  }

  byXi(table: Float64Array): Float64Array {
    const stencils = Array.from(this.grid.arcs, (arc, i) => ({
      start: i + PADDING - 3,
      weights: SLOPE.map((weight) => weight / arc),
    }));
    return alongColumns(this.pad(table), this.columns, stencils);
  }

  /** The mean over ξ of values at the nodes of one turn. */
  turnMean(values: Float64Array): number {
    const { arcs } = this.grid;
    return values.reduce((sum, value, i) => sum + value * arcs[i], 0) / sumOf(arcs);
  }

  /** The periodic function of mean 0 whose derivative in ξ is these values less their mean. */
  antiderivative(values: Float64Array): Float64Array {
    const { count } = this;
    const drift = this.turnMean(values);
    const steps = values.map((value, i) => (value - drift) * this.grid.arcs[i]);
    const sums = new Float64Array(count);
    for (let i = 1; i < count; i++) {
      sums[i] = sums[i - 1];
      for (let k = 0; k < CELL_MEAN.length; k++) sums[i] += CELL_MEAN[k] * steps[(i - 3 + k + count) % count];
    }
    const level = this.turnMean(sums);
    return sums.map((sum) => sum - level);
  }

  /** ∫∫ first × second dξ dη */
  integral(first: Float64Array, second: Float64Array): number {
    const { thickness, columns } = this;
    let total = 0;
    for (let i = 0, node = 0; i < this.count; i++) {
      let sum = 0;
      for (let j = 0; j < columns; j++, node++) sum += thickness[j] * first[node] * second[node];
      total += this.grid.arcs[i] * sum;
    }
    return total;
  }

  /** A table at the nodes of another chart, by cubic interpolation. */
  resampled(table: Float64Array, onto: AnnulusChart): Float64Array {
    const { x, y } = this.padded;
    const across = Array.from(onto.grid.eta, (eta) => stencilAt(x, eta, 4));
    const around = Array.from(onto.grid.xi, (xi) => stencilAt(y, mobiusAngle(xi, -this.grading.around), 4));
    return alongColumns(alongRows(this.pad(table), this.columns, across), onto.columns, around);
  }
}
