import { clamp, type Point } from '@vcycle/core';

/**
 * Cells that may be curved, each the image of a reference cell in the local coordinates (s, t): the unit
 * square, or the triangle that is its half with s + t ≤ 1.
 */
export interface CurvedCells {
  readonly count: number;
  isTriangle(cell: number): boolean;
  /** Overwrites `out` with x, y, ∂x/∂s, ∂y/∂s, ∂x/∂t and ∂y/∂t. */
  map(cell: number, s: number, t: number, out: Float64Array): void;
}

export interface CellPoint {
  readonly cell: number;
  readonly s: number;
  readonly t: number;
}

export interface CellLocator extends CurvedCells {
  /** Where a point lies. For one that is outside, as on a circle that the cells only approach, a near place. */
  locate(point: Point): CellPoint;
}

/** A side may bulge past its ends and its middle by this fraction of the cell's size. */
const BULGE = 0.1;
const NEWTON_STEPS = 30;
const SIDE_POINTS = [0, 0, 0.5, 0, 1, 0, 0, 0.5, 0, 1, 1, 0.5, 0.5, 1, 1, 1];

/** The nearest local coordinates inside the reference cell. */
export function clampToCell(triangle: boolean, s: number, t: number): [number, number] {
  const excess = triangle ? Math.max(0, s + t - 1) / 2 : 0;
  return [clamp(s - excess, 0, 1), clamp(t - excess, 0, 1)];
}

/** The least x and y and then the greatest, for each cell. */
function boundingBoxes(cells: CurvedCells): Float64Array {
  const boxes = new Float64Array(4 * cells.count);
  const out = new Float64Array(6);
  for (let cell = 0; cell < cells.count; cell++) {
    const shrunk = cells.isTriangle(cell);
    boxes.fill(Infinity, 4 * cell, 4 * cell + 2).fill(-Infinity, 4 * cell + 2, 4 * cell + 4);
    for (let k = 0; k < SIDE_POINTS.length; k += 2) {
      const reach = shrunk ? Math.max(1, SIDE_POINTS[k] + SIDE_POINTS[k + 1]) : 1;
      cells.map(cell, SIDE_POINTS[k] / reach, SIDE_POINTS[k + 1] / reach, out);
      for (let axis = 0; axis < 2; axis++) {
        boxes[4 * cell + axis] = Math.min(boxes[4 * cell + axis], out[axis]);
        boxes[4 * cell + 2 + axis] = Math.max(boxes[4 * cell + 2 + axis], out[axis]);
      }
    }
    for (let low = 4 * cell; low < 4 * cell + 2; low++) {
      const margin = BULGE * (boxes[low + 2] - boxes[low]);
      boxes[low] -= margin;
      boxes[low + 2] += margin;
    }
  }
  return boxes;
}

/** A box around some cells, which is halved when it is first searched. */
interface Branch {
  readonly box: readonly number[];
  readonly cells: Int32Array;
  halves?: Branch[];
}

const LEAF_CELLS = 8;

function boxTree(count: number, boxes: Float64Array) {
  function branch(cells: Int32Array): Branch {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (const cell of cells) {
      for (let axis = 0; axis < 2; axis++) {
        box[axis] = Math.min(box[axis], boxes[4 * cell + axis]);
        box[2 + axis] = Math.max(box[2 + axis], boxes[4 * cell + 2 + axis]);
      }
    }
    return { box, cells };
  }

  function halve({ box, cells }: Branch): Branch[] {
    const axis = box[2] - box[0] > box[3] - box[1] ? 0 : 1;
    const centre = (cell: number) => boxes[4 * cell + axis] + boxes[4 * cell + 2 + axis];
    cells.sort((a, b) => centre(a) - centre(b));
    return [cells.subarray(0, cells.length >> 1), cells.subarray(cells.length >> 1)].map(branch);
  }

  const root = branch(Int32Array.from({ length: count }, (_, cell) => cell));
  /** The cells whose boxes come within `reach` of the point. */
  return ([x, y]: Point, reach: number): number[] => {
    const holds = (box: ArrayLike<number>, k: number) =>
      x >= box[k] - reach && y >= box[k + 1] - reach && x <= box[k + 2] + reach && y <= box[k + 3] + reach;
    const found: number[] = [];
    const queue = [root];
    for (const next of queue) {
      if (!holds(next.box, 0)) continue;
      if (next.cells.length > LEAF_CELLS) queue.push(...(next.halves ??= halve(next)));
      else for (const cell of next.cells) if (holds(boxes, 4 * cell)) found.push(cell);
    }
    // The answer must not depend on which branches earlier searches have sorted.
    return found.sort((a, b) => a - b);
  };
}

/** Adds a search for points to the cells. It is built on first use, and serves every field on them. */
export function cellLocator(cells: CurvedCells): CellLocator {
  const out = new Float64Array(6);
  let tree: ReturnType<typeof boxTree> | undefined;
  const within = (point: Point, reach: number) =>
    (tree ??= boxTree(cells.count, boundingBoxes(cells)))(point, reach);

  /** Newton's method for the local coordinates, kept inside the cell. `gap` is the distance that is left. */
  function invert(cell: number, [x, y]: Point): CellPoint & { gap: number } {
    const triangle = cells.isTriangle(cell);
    let [s, t] = triangle ? [1 / 3, 1 / 3] : [0.5, 0.5];
    for (let step = 0, moved = 1; ; step++) {
      cells.map(cell, s, t, out);
      const [dx, dy] = [x - out[0], y - out[1]];
      const area = out[2] * out[5] - out[3] * out[4];
      if (!(moved > 1e-13) || step === NEWTON_STEPS || area === 0)
        return { cell, s, t, gap: Math.hypot(dx, dy) };
      const next = clampToCell(
        triangle,
        s + (out[5] * dx - out[4] * dy) / area,
        t + (out[2] * dy - out[3] * dx) / area,
      );
      moved = Math.abs(next[0] - s) + Math.abs(next[1] - t);
      [s, t] = next;
    }
  }

  return {
    count: cells.count,
    isTriangle: (cell) => cells.isTriangle(cell),
    map: (cell, s, t, into) => {
      cells.map(cell, s, t, into);
    },
    locate(point) {
      if (!point.every(Number.isFinite)) throw new RangeError(`There is no point (${point.join(', ')}).`);
      let near = within(point, 0);
      for (let reach = 1e-30; near.length === 0; reach *= 2) near = within(point, reach);
      return near
        .map((cell) => invert(cell, point))
        .reduce((best, next) => (next.gap < best.gap ? next : best));
    },
  };
}
