// Cuts every patch of a coarse mesh into m² triangles. Any m will do, so meshes of one family can grow by less than 2.
import type { Point } from '@vcycle/core';
import { projectOnCurve } from '../geometry/sides';
import { quadraticShapes, type BoundaryChain, type Triangulation } from './triangulation';

export interface PatchBoundary {
  /** The rim of the coarse mesh that it follows. */
  readonly rim: BoundaryChain;
  readonly corners: readonly number[];
  /** For each two corners in a row, the side of that rim, from 0, between whose ends they lie. */
  readonly sides: readonly number[];
}

/** Conforming triangles, each with a smooth map that says where the nodes within it go. */
export interface Patches {
  /** Three a patch, counter-clockwise. The numbers only say which corners are the same. */
  readonly corners: Int32Array;
  readonly rims: readonly PatchBoundary[];
  /** For each patch, the cell of the coarse mesh that it was cut from. */
  readonly owners: Int32Array;
  at(patch: number, xi: number, eta: number): Point;
}

/** Its sides are straight. Its corners come before its middles, and its cells come patch by patch. */
export interface Subdivided extends Triangulation {
  readonly patches: Patches;
  /** The cells along a patch's side. */
  readonly parts: number;
  readonly cornerCount: number;
  /** The node at ξ = i / parts and η = j / parts of a patch. */
  nodeAt(patch: number, i: number, j: number): number;
}

/** A place in a cell. Counting from one corner keeps a point on a straight wall exactly on it. */
export function placeInCell(
  { points, cells }: Pick<Triangulation, 'points' | 'cells'>,
  cell: number,
  xi: number,
  eta: number,
): Point {
  const shapes = quadraticShapes(xi, eta);
  const origin = 2 * cells[6 * cell + (xi + eta <= 0.5 ? 0 : xi > eta ? 1 : 2)];
  let [x, y] = [0, 0];
  for (let k = 0; k < 6; k++) {
    x += shapes[k] * (points[2 * cells[6 * cell + k]] - points[origin]);
    y += shapes[k] * (points[2 * cells[6 * cell + k] + 1] - points[origin + 1]);
  }
  return [points[origin] + x, points[origin + 1] + y];
}

/** The point of the true curve that is abreast of one near a rim's side. */
export function onBoundaryCurve({ trace }: BoundaryChain, side: number, point: Point): Point {
  if (!trace || ('chords' in trace.curve && trace.curve.chords === 1)) return point;
  const { curve, places } = trace;
  return curve.at(projectOnCurve(curve, places[2 * side], places[2 * side + 2], point));
}

/** A mesh's own cells as patches. */
export function patchesOf(mesh: Triangulation): Patches {
  return {
    corners: mesh.cells.filter((_, slot) => slot % 6 < 3),
    rims: mesh.rims.map((rim) => {
      const corners = rim.nodes.filter((_, k) => k % 2 === 0);
      return { rim, corners, sides: corners.slice(1).map((_, side) => side) };
    }),
    owners: Int32Array.from({ length: mesh.cells.length / 6 }, (_, cell) => cell),
    at: (patch, xi, eta) => placeInCell(mesh, patch, xi, eta),
  };
}

/** The nodes that patches share, each numbered once. A side has `steps` half cells. */
class SharedNodes {
  private readonly corners = new Map<number, number>();
  private readonly sides = new Map<number, number>();
  private readonly alongSides: Int32Array;
  private readonly stride: number;

  constructor(
    corners: Int32Array,
    private readonly steps: number,
  ) {
    this.stride = corners.reduce((most, corner) => Math.max(most, corner), 0) + 1;
    corners.forEach((from, slot) => {
      const key = this.keyOf(from, corners[slot % 3 === 2 ? slot - 2 : slot + 1]);
      if (!this.sides.has(key)) this.sides.set(key, this.sides.size);
    });
    this.alongSides = new Int32Array(this.sides.size * steps).fill(-1);
  }

  /** The node `step` half cells from one corner towards another, which `make` numbers if it is new. */
  between(from: number, to: number, step: number, make: () => number): number {
    if (step % this.steps === 0) {
      const corner = step === 0 ? from : to;
      if (!this.corners.has(corner)) this.corners.set(corner, make());
      return this.corners.get(corner) ?? -1;
    }
    const slot =
      this.steps * (this.sides.get(this.keyOf(from, to)) ?? 0) + (from < to ? step : this.steps - step);
    if (this.alongSides[slot] < 0) this.alongSides[slot] = make();
    return this.alongSides[slot];
  }

  private keyOf(one: number, other: number): number {
    return Math.min(one, other) * this.stride + Math.max(one, other);
  }
}

/** The corners of `subdivided(patches, parts)`, without making it. */
export function cornersAfter({ corners, rims }: Patches, parts: number): number {
  const [cells, outer] = [corners.length / 3, rims.reduce((sum, { sides }) => sum + sides.length, 0)];
  return (
    new Set(corners).size + ((parts - 1) * (3 * cells + outer)) / 2 + (cells * (parts - 1) * (parts - 2)) / 2
  );
}

function straightenSides(points: Float64Array, cells: Int32Array): void {
  for (let first = 0; first < cells.length; first += 6) {
    for (let k = 0; k < 3; k++) {
      const [from, to] = [2 * cells[first + k], 2 * cells[first + ((k + 1) % 3)]];
      points[2 * cells[first + 3 + k]] = (points[from] + points[to]) / 2;
      points[2 * cells[first + 3 + k] + 1] = (points[from + 1] + points[to + 1]) / 2;
    }
  }
}

/** In half cells: the six nodes of the upright triangle at a place of the lattice, and of the one beyond it. */
const UPRIGHT = [0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0, 1];
const INVERTED = [2, 0, 2, 2, 0, 2, 2, 1, 1, 2, 1, 1];

export function subdivided(patches: Patches, parts: number): Subdivided {
  const count = patches.corners.length / 3;
  const steps = 2 * parts;
  const shared = new SharedNodes(patches.corners, steps);
  const cornerCount = cornersAfter(patches, parts);
  const points = new Float64Array(2 * cornersAfter(patches, steps));
  const cells = new Int32Array(6 * count * parts ** 2);
  const lattice = new Int32Array(count * (parts + 1) ** 2);
  const slotOf = (patch: number, i: number, j: number) => (patch * (parts + 1) + j) * (parts + 1) + i;
  const local = new Int32Array((steps + 1) ** 2);
  let [corners, middles, filled] = [0, cornerCount, 0];

  function number(patch: number, i: number, j: number): number {
    const make = () => {
      if (i % 2 === 1 || j % 2 === 1) return middles++;
      points.set(patches.at(patch, i / steps, j / steps), 2 * corners);
      return corners++;
    };
    const corner = (k: number) => patches.corners[3 * patch + k];
    if (j === 0) return shared.between(corner(0), corner(1), i, make);
    if (i === 0) return shared.between(corner(0), corner(2), j, make);
    return i + j === steps ? shared.between(corner(1), corner(2), j, make) : make();
  }
  function addCell(i: number, j: number, offsets: readonly number[]): void {
    for (let k = 0; k < 12; k += 2)
      cells[filled++] = local[(j + offsets[k + 1]) * (steps + 1) + i + offsets[k]];
  }

  for (let patch = 0; patch < count; patch++) {
    for (let j = 0; j <= steps; j++)
      for (let i = 0; i + j <= steps; i++) local[j * (steps + 1) + i] = number(patch, i, j);
    for (let j = 0; j <= steps; j += 2) {
      for (let i = 0; i + j <= steps; i += 2) {
        lattice[slotOf(patch, i / 2, j / 2)] = local[j * (steps + 1) + i];
        if (i + j < steps) addCell(i, j, UPRIGHT);
        if (i + j < steps - 2) addCell(i, j, INVERTED);
      }
    }
  }

  const rims = patches.rims.map(({ rim, corners: chain, sides }): BoundaryChain => {
    const nodeOn = (k: number, step: number) => shared.between(chain[k], chain[k + 1], step, () => -1);
    const nodes = [nodeOn(0, 0)];
    sides.forEach((side, k) => {
      for (let step = 1; step <= steps; step++) {
        const node = nodeOn(k, step);
        nodes.push(node);
        if (step % 2 === 0 && (step < steps || k < sides.length - 1))
          points.set(onBoundaryCurve(rim, side, [points[2 * node], points[2 * node + 1]]), 2 * node);
      }
    });
    return { names: rim.names, source: rim.source, partner: rim.partner, nodes };
  });
  straightenSides(points, cells);
  return {
    points,
    cells,
    rims,
    patches,
    parts,
    cornerCount,
    nodeAt: (...place) => lattice[slotOf(...place)],
  };
}

/** For each corner of `to`, three corners of `from` and their weights. Both are of the same patches. */
export function weightsBetween(
  from: Subdivided,
  to: Subdivided,
): { nodes: Int32Array; weights: Float64Array } {
  const [nodes, weights] = [new Int32Array(3 * to.cornerCount), new Float64Array(3 * to.cornerCount)];
  const { parts } = to;
  for (let patch = 0; patch < to.patches.owners.length; patch++) {
    for (let j = 0; j <= parts; j++) {
      for (let i = 0; i + j <= parts; i++) {
        const [restI, restJ] = [(i * from.parts) % parts, (j * from.parts) % parts];
        const [lowI, lowJ] = [(i * from.parts - restI) / parts, (j * from.parts - restJ) / parts];
        const beyond = Number(restI + restJ > parts);
        const slot = 3 * to.nodeAt(patch, i, j);
        weights[slot] = Math.abs(parts - restI - restJ) / parts;
        weights[slot + 1] = (beyond ? parts - restJ : restI) / parts;
        weights[slot + 2] = (beyond ? parts - restI : restJ) / parts;
        nodes[slot] = from.nodeAt(patch, lowI + beyond, lowJ + beyond);
        nodes[slot + 1] = restI > 0 ? from.nodeAt(patch, lowI + 1, lowJ) : nodes[slot];
        nodes[slot + 2] = restJ > 0 ? from.nodeAt(patch, lowI, lowJ + 1) : nodes[slot];
      }
    }
  }
  return { nodes, weights };
}
