// Functions that are given by their values at the six nodes of each triangle.
import {
  type Field,
  type FieldName,
  memoised,
  type Mesh,
  oncePerObject,
  type VolumeRule,
} from '@vcycle/core';
import { type CellLocator, cellLocator, cellField } from '@vcycle/mesh';
import { NODE_PLACES, type Triangulation } from '@vcycle/mesh/triangles';
import { quadratureOf } from '../discretisation/elements';
import { quadraticSlopes } from '../discretisation/shapes';
import type { Degree } from '../discretisation/space';

const SLOPES_AT_NODES = NODE_PLACES.map(([xi, eta]) => quadraticSlopes(xi, eta));
const QUARTERS = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5];
const RULE = quadratureOf(2);
/** The mean over the cells at a node may err by more than they differ, above all on the boundary. */
const RECOVERY_SAFETY = 2.5;

/** Makes each middle the mean of its side's ends, in a vector of `width` values a node. */
export function fillMiddles({ cells }: Triangulation, values: Float64Array, width = 1): Float64Array {
  for (let first = 0; first < cells.length; first += 6) {
    for (let k = 0; k < 3; k++) {
      const [start, end] = [width * cells[first + k], width * cells[first + ((k + 1) % 3)]];
      for (let n = 0; n < width; n++)
        values[width * cells[first + 3 + k] + n] = (values[start + n] + values[end + n]) / 2;
    }
  }
  return values;
}

export class NodalFields {
  private static readonly byDegree = oncePerObject((mesh: Triangulation) =>
    memoised((degree: Degree) => new NodalFields(mesh, degree)),
  );

  readonly atlas: CellLocator;
  /** With linear elements, sides are straight. */
  readonly points: Float64Array;
  private readonly cells: Int32Array;
  /** For each result of `recovered`: how far each cell's own value is from it at its nodes (Zienkiewicz and Zhu 1987). */
  private readonly departures = new WeakMap<Float64Array, Float64Array>();
  private drawn: { mesh: Mesh; nodes: Int32Array } | undefined;

  private constructor(
    private readonly triangulation: Triangulation,
    private readonly degree: Degree,
  ) {
    const cells = (this.cells = triangulation.cells);
    const points = (this.points =
      degree === 1 ? fillMiddles(triangulation, triangulation.points.slice(), 2) : triangulation.points);
    this.atlas = cellLocator({
      count: cells.length / 6,
      isTriangle: () => true,
      map(cell, s, t, out) {
        const rest = 1 - s - t;
        for (let axis = 0, first = 6 * cell; axis < 2; axis++) {
          const origin = points[2 * cells[first] + axis];
          const b = points[2 * cells[first + 1] + axis] - origin;
          const c = points[2 * cells[first + 2] + axis] - origin;
          // How far each middle is from its chord's, times 4.
          const ab = 4 * (points[2 * cells[first + 3] + axis] - origin) - 2 * b;
          const bc = 4 * (points[2 * cells[first + 4] + axis] - origin) - 2 * (b + c);
          const ca = 4 * (points[2 * cells[first + 5] + axis] - origin) - 2 * c;
          out[axis] = origin + b * s + c * t + rest * (ab * s + ca * t) + bc * s * t;
          out[2 + axis] = b + ab * (rest - s) + (bc - ca) * t;
          out[4 + axis] = c + ca * (rest - t) + (bc - ab) * s;
        }
      },
    });
  }

  /** The search for points is built once for all solutions on a mesh. */
  static on(triangulation: Triangulation, degree: Degree): NodalFields {
    return NodalFields.byDegree(triangulation)(degree);
  }

  valueIn(values: Float64Array, cell: number, s: number, t: number): number {
    const { cells } = this;
    const first = 6 * cell;
    const rest = 1 - s - t;
    return (
      rest *
        ((2 * rest - 1) * values[cells[first]] +
          4 * (s * values[cells[first + 3]] + t * values[cells[first + 5]])) +
      s * ((2 * s - 1) * values[cells[first + 1]] + 4 * t * values[cells[first + 4]]) +
      t * (2 * t - 1) * values[cells[first + 2]]
    );
  }

  /** The gradient within a cell, where the shape functions have these slopes, and the cell's Jacobian there. */
  gradientIn(
    values: Float64Array,
    cell: number,
    slopes: readonly number[],
  ): [x: number, y: number, jacobian: number] {
    const { cells, points } = this;
    const origin = cells[6 * cell];
    let [xS, xT, yS, yT, alongS, alongT] = [0, 0, 0, 0, 0, 0];
    for (let k = 1; k < 6; k++) {
      const node = cells[6 * cell + k];
      const x = points[2 * node] - points[2 * origin];
      const y = points[2 * node + 1] - points[2 * origin + 1];
      const value = values[node] - values[origin];
      xS += slopes[2 * k] * x;
      xT += slopes[2 * k + 1] * x;
      yS += slopes[2 * k] * y;
      yT += slopes[2 * k + 1] * y;
      alongS += slopes[2 * k] * value;
      alongT += slopes[2 * k + 1] * value;
    }
    const jacobian = xS * yT - xT * yS;
    return [(alongS * yT - alongT * yS) / jacobian, (alongT * xS - alongS * xT) / jacobian, jacobian];
  }

  /** A function of the velocity's gradients, made continuous: at each node, the mean by area over the cells that have it. */
  recovered(
    u: Float64Array,
    v: Float64Array,
    of: (ofU: readonly number[], ofV: readonly number[]) => number,
  ): Float64Array {
    const { cells } = this;
    const [sums, weights] = [new Float64Array(u.length), new Float64Array(u.length)];
    const own = new Float64Array(cells.length);
    for (let slot = 0; slot < cells.length; slot++) {
      const [cell, slopes] = [Math.floor(slot / 6), SLOPES_AT_NODES[slot % 6]];
      const [ofV, ofU] = [this.gradientIn(v, cell, slopes), this.gradientIn(u, cell, slopes)];
      // A curved cell may be flat at a corner, where it says nothing of the slope.
      if (!(ofV[2] > 0)) continue;
      sums[cells[slot]] += ofV[2] * (own[slot] = of(ofU, ofV));
      weights[cells[slot]] += ofV[2];
    }
    const means = sums.map((sum, node) => sum / (weights[node] || 1));
    if (this.degree === 1) return fillMiddles(this.triangulation, means);
    this.departures.set(
      means,
      own.map((value, slot) => value && Math.abs(value - means[cells[slot]])),
    );
    return means;
  }

  field(values: Float64Array): Field {
    let scale: number | undefined;
    return {
      ...cellField(this.atlas, {
        degree: 2,
        at: (cell, s, t) => this.valueIn(values, cell, s, t),
        nodal: () => Float64Array.from(this.draw().nodes, (node) => values[node]),
      }),
      localError: (point) => {
        const first = 6 * this.atlas.locate(point).cell;
        return (
          RECOVERY_SAFETY * Math.max(0, ...(this.departures.get(values)?.subarray(first, first + 6) ?? []))
        );
      },
      scale: () => (scale ??= this.rootMeanSquare(values)),
    };
  }

  /** A quadrature rule on the true cells. `nodal` gives a field at the six nodes of each. */
  rule(nodal: (name: FieldName) => Float64Array): VolumeRule {
    const count = RULE.length * this.atlas.count;
    const [coordinates, weights, map] = [2 * count, count, 6].map((length) => new Float64Array(length));
    for (let k = 0; k < count; k++) {
      const { s, t, weight } = RULE[k % RULE.length];
      this.atlas.map(Math.floor(k / RULE.length), s, t, map);
      coordinates[2 * k] = map[0];
      coordinates[2 * k + 1] = map[1];
      weights[k] = weight * (map[2] * map[5] - map[3] * map[4]);
    }
    const values = (name: FieldName) => {
      const [own, out] = [nodal(name), new Float64Array(count)];
      for (let k = 0; k < count; k++) {
        const { s, t } = RULE[k % RULE.length];
        out[k] = this.valueIn(own, Math.floor(k / RULE.length), s, t);
      }
      return out;
    };
    return { coordinates, weights, values };
  }

  /** A quadratic triangle is drawn as four linear ones. */
  mesh(): Mesh {
    return this.draw().mesh;
  }

  /** By the rule of the sides' middles, which is all that a typical size needs. */
  private rootMeanSquare(values: Float64Array): number {
    const { cells, points } = this;
    let [area, sum] = [0, 0];
    for (let first = 0; first < cells.length; first += 6) {
      const a = 2 * cells[first];
      const b = 2 * cells[first + 1];
      const c = 2 * cells[first + 2];
      const weight =
        (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
        (points[c] - points[a]) * (points[b + 1] - points[a + 1]);
      area += 3 * weight;
      for (let slot = first + 3; slot < first + 6; slot++) sum += weight * values[cells[slot]] ** 2;
    }
    return Math.sqrt(sum / area);
  }

  private draw() {
    if (this.drawn) return this.drawn;
    const { cells, degree } = this;
    const pattern = degree === 2 ? QUARTERS : [0, 1, 2];
    const numbers = new Int32Array(this.points.length / 2).fill(-1);
    const nodes: number[] = [];
    const corners = new Int32Array((pattern.length * cells.length) / 6);
    for (let k = 0; k < corners.length; k++) {
      const node = cells[6 * Math.floor(k / pattern.length) + pattern[k % pattern.length]];
      if (numbers[node] < 0) numbers[node] = nodes.push(node) - 1;
      corners[k] = numbers[node];
    }
    const outline = this.triangulation.rims.flatMap((rim) => {
      const chain = rim.nodes.map((node) => numbers[node]).filter((number) => number >= 0);
      return chain.slice(1).flatMap((end, k) => [chain[k], end]);
    });
    const points = Float64Array.from(
      { length: 2 * nodes.length },
      (_, k) => this.points[2 * nodes[k >> 1] + (k & 1)],
    );
    const mesh: Mesh = { points, cells: corners, pointsPerCell: 3, outline: Int32Array.from(outline) };
    return (this.drawn = { mesh, nodes: Int32Array.from(nodes) });
  }
}
