// One grid: its vertices, its fluid cells and the faces round them, laid out as `tables.ts` says.
import type { Point } from '@vcycle/core';
import { both, type Direction, DIRECTIONS, otherOf, type PerDirection } from '../domain/chart';
import type { ChartRegion } from '../domain/region';
import { isPeriodic, type ChartSegment } from '../domain/segments';
import { type Axes, nodeAt } from './axes';
import { HALO } from './tables';

/** A face on the outline of the fluid, which may be a periodic side. */
export interface OutlineFace {
  readonly segment: ChartSegment;
  /** Its index, and its number along the segment's grid line. */
  readonly index: number;
  readonly place: number;
  readonly cell: number;
  /** The step in the index to the next face on that line, with the fluid on the left; and its vertices in that order. */
  readonly onward: number;
  readonly start: number;
  readonly end: number;
  readonly centre: Point;
  readonly normal: Point;
  readonly length: number;
}

/** A rectangle of fluid cells, by the numbers of its first and last nodes in each direction. */
export interface CellRectangle {
  readonly from: PerDirection<number>;
  readonly to: PerDirection<number>;
}

export class StructuredGrid {
  readonly counts: PerDirection<number>;
  readonly width: number;
  readonly plane: number;
  readonly strides: PerDirection<number>;
  /** The coordinates of vertices, and 1 for fluid cells. In a periodic direction, the halo's first layer is filled. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly fluid: Uint8Array;
  readonly patches: readonly CellRectangle[];
  /** Closed loops, each in order with the fluid on its left. */
  readonly loops: readonly (readonly OutlineFace[])[];
  /** The faces of those that have a boundary condition. */
  readonly boundary: readonly OutlineFace[];

  constructor(
    readonly region: ChartRegion,
    readonly axes: Axes,
  ) {
    const [columns, rows] = (this.counts = both((direction) => axes[direction].length - 1));
    // Rows hold whole SIMD pairs.
    this.width = columns + 2 * HALO + (columns % 2);
    this.plane = this.width * (rows + 2 * HALO + 1);
    this.strides = [1, this.width];
    [this.x, this.y, this.fluid] = [
      new Float64Array(this.plane),
      new Float64Array(this.plane),
      new Uint8Array(this.plane),
    ];
    for (let j = 0; j <= rows; j++) {
      for (let i = 0, k = this.index(0, j); i <= columns; i++, k++) {
        const point = region.chart.at(axes[0][i], axes[1][j]);
        this.x[k] = point[0];
        this.y[k] = point[1];
      }
    }
    this.patches = this.findPatches();
    for (const { from, to } of this.patches)
      for (let j = from[1]; j < to[1]; j++) this.fluid.fill(1, this.index(from[0], j), this.index(to[0], j));
    for (const direction of DIRECTIONS) this.fillHalo(direction);
    this.loops = chained(region.segments.flatMap((segment) => this.facesOf(segment)));
    this.boundary = this.loops.flat().filter(({ segment }) => !isPeriodic(segment));
  }

  index(i: number, j: number): number {
    return (j + HALO) * this.width + i + HALO;
  }

  /** The column and the row of an index. */
  placeOf(index: number): PerDirection<number> {
    return [(index % this.width) - HALO, Math.floor(index / this.width) - HALO];
  }

  /** The index that one in a periodic halo is a copy of. */
  wrapped(index: number): number {
    const place = this.placeOf(index);
    const [i, j] = both((axis) =>
      this.region.periods[axis] ? (place[axis] + this.counts[axis]) % this.counts[axis] : place[axis],
    );
    return this.index(i, j);
  }

  vertex(index: number): Point {
    return [this.x[index], this.y[index]];
  }

  faceCentre(direction: Direction, index: number): Point {
    const end = index + this.strides[1 - direction];
    return [(this.x[index] + this.x[end]) / 2, (this.y[index] + this.y[end]) / 2];
  }

  cellCentre(index: number): Point {
    const { x, y, width } = this;
    const above = index + width;
    return [
      (x[index] + x[index + 1] + x[above] + x[above + 1]) / 4,
      (y[index] + y[index + 1] + y[above] + y[above + 1]) / 4,
    ];
  }

  /** What a length or an area at this y is multiplied by: the radius in axisymmetric flow, and otherwise 1. */
  depth(y: number): number {
    return this.region.axisymmetric ? Math.max(0, y) : 1;
  }

  /** 0 or less for a cell that is inside out. */
  cellVolume(k: number): number {
    const { x, y, width } = this;
    const above = k + width;
    const area =
      ((x[above + 1] - x[k]) * (y[above] - y[k + 1]) - (y[above + 1] - y[k]) * (x[above] - x[k + 1])) / 2;
    return area * this.depth((y[k] + y[k + 1] + y[above] + y[above + 1]) / 4);
  }

  /** How many of the four cells round a vertex are fluid. */
  fluidRound(vertex: number): number {
    const { fluid, width } = this;
    return fluid[vertex] + fluid[vertex - 1] + fluid[vertex - width] + fluid[vertex - width - 1];
  }

  eachCell(visit: (index: number, i: number, j: number) => void): void {
    for (const { from, to } of this.patches)
      for (let j = from[1]; j < to[1]; j++)
        for (let i = from[0]; i < to[0]; i++) visit(this.index(i, j), i, j);
  }

  /** Visits the faces of a direction that lie between two fluid cells, those of a periodic pair once. */
  eachInnerFace(direction: Direction, visit: (index: number, i: number, j: number) => void): void {
    const back = this.strides[direction];
    this.eachCell((index, i, j) => {
      if (this.fluid[index - back]) visit(index, i, j);
    });
  }

  /** The faces of a segment, by increasing parameter. */
  facesOf(segment: ChartSegment): OutlineFace[] {
    const { direction, sign } = segment;
    const across = otherOf(direction);
    const line = nodeAt(this.axes[direction], segment.level);
    const [first, last] = [segment.from, segment.to].map((end) => nodeAt(this.axes[across], end));
    const step = this.strides[across];
    const forwards = sign > 0 === (direction === 0);
    return Array.from({ length: last - first }, (_, n) => {
      const place = first + n;
      const index = direction === 0 ? this.index(line, place) : this.index(place, line);
      const [start, end] = forwards ? [index, index + step] : [index + step, index];
      const [dx, dy] = [this.x[end] - this.x[start], this.y[end] - this.y[start]];
      const length = Math.hypot(dx, dy);
      const cell = sign > 0 ? index - this.strides[direction] : index;
      const centre = this.faceCentre(direction, index);
      return {
        segment,
        index,
        place,
        cell,
        onward: end - start,
        start,
        end,
        centre,
        normal: [dy / length, -dx / length],
        length,
      };
    });
  }

  private findPatches(): CellRectangle[] {
    const { chart } = this.region;
    const [columns, rows] = both((direction) =>
      chart.cuts[direction].slice(1).map((cut, k) => {
        const before = chart.cuts[direction][k];
        return {
          from: nodeAt(this.axes[direction], before),
          to: nodeAt(this.axes[direction], cut),
          middle: (before + cut) / 2,
        };
      }),
    );
    return rows.flatMap((row) =>
      columns
        .filter((column) => chart.isFluid(column.middle, row.middle))
        .map((column): CellRectangle => ({ from: [column.from, row.from], to: [column.to, row.to] })),
    );
  }

  private fillHalo(direction: Direction): void {
    const period = this.region.periods[direction];
    if (!period) return;
    const { x, y, fluid } = this;
    const step = this.strides[direction];
    const span = step * this.counts[direction];
    for (let n = -1; n <= this.counts[1 - direction] + 1; n++) {
      const first = direction === 0 ? this.index(0, n) : this.index(n, 0);
      for (const [to, sense] of [
        [first - step, -1],
        [first + span, 1],
        [first + span + step, 1],
      ]) {
        const from = to - sense * span;
        [x[to], y[to], fluid[to]] = [x[from] + sense * period[0], y[from] + sense * period[1], fluid[from]];
      }
    }
  }
}

function chained(faces: readonly OutlineFace[]): OutlineFace[][] {
  const unused = new Set(faces);
  const starting = new Map(faces.map((face) => [face.start, face]));
  const loops = [];
  for (const first of unused) {
    const loop = [];
    for (
      let face: OutlineFace | undefined = first;
      face && unused.delete(face);
      face = starting.get(face.end)
    )
      loop.push(face);
    // Starting where the name changes keeps each boundary in one run.
    const change = Math.max(
      0,
      loop.findIndex((face, k, all) => face.segment.name !== all.at(k - 1)?.segment.name),
    );
    loops.push([...loop.slice(change), ...loop.slice(0, change)]);
  }
  return loops;
}

/** A quarter turn counter-clockwise: from an outward normal to τ. */
export const perpendicular = ([x, y]: Point): Point => [-y, x];
