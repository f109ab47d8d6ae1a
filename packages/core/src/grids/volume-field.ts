// Fields and meshes on a three-dimensional tensor-product grid.
import { clamp } from '../clamp';
import type { Point } from '../case/problem';
import type { Field, Mesh } from '../method/solution';
import { type Axis, cellAt, type Stencil, stencilAt } from './stencils';

/** A field's values at every x, y and z of three axes, stored in any order. They may stop short of the grid's ends, or pass them. */
export interface VolumeSamples {
  readonly axes: readonly Axis[];
  /** The value at (i, j, k) is `shift` + `factor` × values[offsets[0][i] + offsets[1][j] + offsets[2][k]]. */
  readonly offsets: readonly Int32Array[];
  readonly values: Float64Array;
  readonly factor: number;
  readonly shift: number;
}

export interface VolumeField extends Field {
  /** The derivative along an axis. */
  slope(point: Point, axis: number): number;
}

/** Sixth order, so that where a point falls between nodes adds no noise to a sequence of grids. */
const WIDTH = 6;
/** Wide stencils that lean on one side magnify rough errors, so they narrow to this at the ends. */
const END_WIDTH = 3;
const MOST_CACHED = 2048;
const MOST_CANDIDATES = 4;

function interpolation(axis: Axis, x: number, derivative: 0 | 1): Stencil {
  if (axis.length === 1) return { start: 0, weights: [1 - derivative] };
  const cell = cellAt(axis, x);
  const node = [cell, cell + 1].find((k) => Math.abs(x - axis[k]) <= 1e-12 * (axis[cell + 1] - axis[cell]));
  if (node !== undefined && derivative === 0) return { start: node, weights: [1] };
  const room = 2 * Math.min(cell + 1, axis.length - 1 - cell);
  return stencilAt(axis, x, clamp(room, END_WIDTH, WIDTH), derivative);
}

/** What each sample on an axis weighs in the mean over the cells between `nodes`, by the midpoint rule. */
function meanWeights(axis: Axis, nodes: Axis): Float64Array {
  const sums = new Float64Array(axis.length);
  for (let cell = 1; cell < nodes.length; cell++) {
    const fraction = (nodes[cell] - nodes[cell - 1]) / (nodes[nodes.length - 1] - nodes[0]);
    const { start, weights } = interpolation(axis, (nodes[cell] + nodes[cell - 1]) / 2, 0);
    weights.forEach((weight, k) => (sums[start + k] += fraction * weight));
  }
  return sums;
}

/** The means of the field and of its square. */
function moments({ axes, offsets, values, factor, shift }: VolumeSamples, grid: readonly Axis[]) {
  const stride = (axis: number) => Math.abs(offsets[axis][offsets[axis].length - 1] - offsets[axis][0]);
  const inMemoryOrder = [0, 1, 2].sort((a, b) => stride(a) - stride(b));
  const [inner, middle, outer] = inMemoryOrder.map((axis) => offsets[axis]);
  const [first, second, third] = inMemoryOrder.map((axis) => meanWeights(axes[axis], grid[axis]));
  let [mean, meanSquare] = [0, 0];
  for (let k = 0; k < outer.length; k++) {
    for (let j = 0; j < middle.length; j++) {
      const row = outer[k] + middle[j];
      let sum = 0;
      let squares = 0;
      for (let i = 0; i < inner.length; i++) {
        const value = shift + factor * values[row + inner[i]];
        sum += first[i] * value;
        squares += first[i] * value * value;
      }
      mean += second[j] * third[k] * sum;
      meanSquare += second[j] * third[k] * squares;
    }
  }
  return { mean, meanSquare };
}

/** The values at the nodes of a grid, with x varying fastest. */
function onNodes(
  { axes, offsets, values, factor, shift }: VolumeSamples,
  grid: readonly Axis[],
): Float64Array {
  const [alongX, alongY, alongZ] = grid.map((nodes, axis) =>
    Array.from(nodes, (x) => interpolation(axes[axis], x, 0)),
  );
  const [columns, rows] = offsets;
  const result = new Float64Array(alongX.length * alongY.length * alongZ.length);
  const plane = new Float64Array(columns.length * rows.length);
  const line = new Float64Array(columns.length);
  let node = 0;
  for (const z of alongZ) {
    plane.fill(0);
    z.weights.forEach((weight, k) => {
      for (let j = 0, place = 0; j < rows.length; j++) {
        const row = offsets[2][z.start + k] + rows[j];
        for (let i = 0; i < columns.length; i++) plane[place++] += weight * values[row + columns[i]];
      }
    });
    for (const y of alongY) {
      line.fill(0);
      y.weights.forEach((weight, j) => {
        const row = (y.start + j) * line.length;
        for (let i = 0; i < line.length; i++) line[i] += weight * plane[row + i];
      });
      for (const { start, weights } of alongX) {
        let sum = 0;
        for (let i = 0; i < weights.length; i++) sum += weights[i] * line[start + i];
        result[node++] = shift + factor * sum;
      }
    }
  }
  return result;
}

/** The indices of the few lowest local minima of sign × value; of equals, the most central first. */
function lowestSamples({ offsets, values, factor }: VolumeSamples, sign: number): number[][] {
  const [x, y, z] = offsets;
  const signed = sign * factor;
  const found: { value: number; offCentre: number; index: number[] }[] = [];
  let ceiling = Infinity;
  for (let k = 0; k < z.length; k++) {
    for (let j = 0; j < y.length; j++) {
      for (let i = 0; i < x.length; i++) {
        const place = x[i] + y[j] + z[k];
        const value = signed * values[place];
        if (!(value <= ceiling)) continue;
        const index = [i, j, k];
        const hasLowerNeighbour = offsets.some((along, axis) =>
          [index[axis] - 1, index[axis] + 1].some(
            (next) => signed * values[place - along[index[axis]] + along[next]] < value,
          ),
        );
        if (hasLowerNeighbour) continue;
        const offCentre = offsets.reduce(
          (sum, { length }, axis) => sum + Math.abs(2 * index[axis] - length),
          0,
        );
        found.push({ value, offCentre, index });
        found.sort((a, b) => a.value - b.value || a.offCentre - b.offCentre).splice(MOST_CANDIDATES);
        ceiling = found.at(MOST_CANDIDATES - 1)?.value ?? Infinity;
      }
    }
  }
  return found.map(({ index }) => index);
}

const within = (nodes: Axis, at: number) => clamp(at, nodes[0], nodes[nodes.length - 1]);

/** Descends on f from a point by steps along the axes, which halve when none helps. */
function descend(grid: readonly Axis[], f: (point: Point) => number, start: Point) {
  const cell = grid.map(
    (nodes, axis) => nodes[cellAt(nodes, start[axis]) + 1] - nodes[cellAt(nodes, start[axis])],
  );
  let best = { value: f(start), at: start };
  for (let fraction = 0.5, tries = 0; fraction > 1e-5 && tries < 400; tries++) {
    const before = best;
    for (const [axis, nodes] of grid.entries()) {
      for (const step of [fraction * cell[axis], -fraction * cell[axis]]) {
        const at = best.at.with(axis, within(nodes, best.at[axis] + step));
        const value = f(at);
        if (value < best.value - 1e-14 * Math.abs(value)) best = { value, at };
      }
    }
    if (best === before) fraction /= 2;
  }
  return best;
}

/** A field on the grid with these nodes along x, y and z. Its mean is of second order. */
export function volumeField(grid: readonly Axis[], samples: VolumeSamples): VolumeField {
  const { axes, offsets, values, factor, shift } = samples;
  // The points of a boundary's quadrature share a few coordinates.
  const cached = [0, 1].map(() => axes.map(() => new Map<number, Stencil>()));
  let means: ReturnType<typeof moments> | undefined;

  function stencil(axis: number, x: number, derivative: 0 | 1): Stencil {
    const known = cached[derivative][axis];
    let found = known.get(x);
    if (found) return found;
    if (known.size === MOST_CACHED) known.clear();
    known.set(x, (found = interpolation(axes[axis], x, derivative)));
    return found;
  }

  function evaluate(point: Point, derived?: number): number {
    const x = stencil(0, point[0], derived === 0 ? 1 : 0);
    const y = stencil(1, point[1], derived === 1 ? 1 : 0);
    const z = stencil(2, point[2], derived === 2 ? 1 : 0);
    let sum = 0;
    for (let k = 0; k < z.weights.length; k++) {
      for (let j = 0; j < y.weights.length; j++) {
        const row = offsets[2][z.start + k] + offsets[1][y.start + j];
        for (let i = 0; i < x.weights.length; i++)
          sum += x.weights[i] * y.weights[j] * z.weights[k] * values[row + offsets[0][x.start + i]];
      }
    }
    return factor * sum;
  }

  const at = (point: Point) => shift + evaluate(point);
  return {
    at,
    slope: evaluate,
    nodal: () => onNodes(samples, grid),
    mean: () => (means ??= moments(samples, grid)).mean,
    scale: () => Math.sqrt(Math.abs((means ??= moments(samples, grid)).meanSquare)),
    extremum(kind) {
      const sign = kind === 'min' ? 1 : -1;
      const found = lowestSamples(samples, sign).map((index) =>
        descend(
          grid,
          (point) => sign * at(point),
          index.map((k, axis) => within(grid[axis], axes[axis][k])),
        ),
      );
      const best = found.reduce((a, b) => (b.value < a.value - 1e-13 * Math.abs(a.value) ? b : a));
      return { value: sign * best.value, at: best.at };
    },
  };
}

/** Hexahedra between the nodes. Points and cells are large, so they are made each time that they are read. */
export function volumeMesh(axes: readonly Axis[]): Mesh {
  const [x, y, z] = axes;
  const [row, plane] = [x.length, x.length * y.length];
  return {
    axes,
    pointsPerCell: 8,
    outline: new Int32Array(0),
    get points() {
      const points = new Float64Array(3 * plane * z.length);
      let place = 0;
      for (const depth of z) {
        for (const height of y) {
          for (let i = 0; i < row; i++) {
            points[place++] = x[i];
            points[place++] = height;
            points[place++] = depth;
          }
        }
      }
      return points;
    },
    get cells() {
      const corners = [0, plane].flatMap((base) => [base, base + 1, base + 1 + row, base + row]);
      const cells = new Int32Array(8 * (x.length - 1) * (y.length - 1) * (z.length - 1));
      let place = 0;
      for (let k = 0; k < z.length - 1; k++) {
        for (let j = 0; j < y.length - 1; j++) {
          for (let i = 0; i < row - 1; i++)
            for (const corner of corners) cells[place++] = i + j * row + k * plane + corner;
        }
      }
      return cells;
    },
  };
}
