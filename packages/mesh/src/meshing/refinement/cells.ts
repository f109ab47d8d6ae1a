// The cells of a mesh while it is being refined: one list of all shapes, in which children take their parent's place.
import { countCells } from '../../solid/mesh';
import { type CellMesh, SHAPES, topologyOf } from '../cell-mesh';
import type { SplitPattern } from './pattern';

export interface RefinementCells {
  readonly dimensions: 2 | 3;
  /** Of each cell, among the `SHAPES`. */
  readonly shapes: Uint8Array;
  /** Where each cell's corners start, and where the last end. */
  readonly starts: Int32Array;
  readonly vertices: Int32Array;
  /** For each corner, its reference coordinates in the root, which is the cell whose map it has, and then in the parent. */
  readonly places: Float64Array;
  /** The cell of the given mesh that each lies in. */
  readonly parents: Int32Array;
  /** The face of the given mesh that each face lies in, or −1. */
  readonly faces: Int32Array;
  /** x, y and z of each vertex, as if the roots were straight. They serve to compare lengths. */
  readonly points: Float64Array;
}

/** Numbers the pairs of vertices, as they are first added. */
export class Pairs {
  /** The lower and the higher vertex of each pair. */
  readonly ends: number[] = [];
  private readonly earlier: number[] = [];
  private readonly latest: Int32Array;

  constructor(vertexCount: number) {
    this.latest = new Int32Array(vertexCount).fill(-1);
  }

  get count(): number {
    return this.earlier.length;
  }

  /** −1 for a pair that was not added. */
  find(a: number, b: number): number {
    const high = Math.max(a, b);
    let pair = high < this.latest.length ? this.latest[Math.min(a, b)] : -1;
    while (pair >= 0 && this.ends[2 * pair + 1] !== high) pair = this.earlier[pair];
    return pair;
  }

  add(a: number, b: number): number {
    const known = this.find(a, b);
    if (known >= 0) return known;
    const low = Math.min(a, b);
    this.ends.push(low, Math.max(a, b));
    return (this.latest[low] = this.earlier.push(this.latest[low]) - 1);
  }
}

export const vertexCountOf = ({ points }: RefinementCells) => points.length / 3;

export function lengthBetween({ points }: Pick<RefinementCells, 'points'>, a: number, b: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) sum += (points[3 * a + axis] - points[3 * b + axis]) ** 2;
  return Math.sqrt(sum);
}

/** The vertices round a face. */
export function ringOf({ shapes, starts, vertices }: RefinementCells, face: number): number[] {
  const cell = Math.floor(face / 6);
  return topologyOf(SHAPES[shapes[cell]]).faces[face % 6].map((corner) => vertices[starts[cell] + corner]);
}

function allocated(dimensions: 2 | 3, count: number, corners: number) {
  return {
    dimensions,
    shapes: new Uint8Array(count),
    starts: new Int32Array(count + 1),
    vertices: new Int32Array(corners),
    places: new Float64Array(2 * dimensions * corners),
    parents: new Int32Array(count),
    faces: new Int32Array(6 * count).fill(-1),
  };
}

export function vertexPoints(mesh: CellMesh): Float64Array {
  const { dimensions: d } = mesh;
  const points = new Float64Array(3 * mesh.vertexCount);
  for (const block of mesh.blocks) {
    const { corners } = topologyOf(block.shape);
    const [map, out] = [mesh.mapAt(block, corners), new Float64Array(d * corners.length)];
    for (let cell = 0, at = 0; cell < block.count; cell++) {
      map(block.first + cell, out);
      for (let k = 0; k < corners.length; k++, at++)
        for (let axis = 0; axis < d; axis++) points[3 * block.vertices[at] + axis] = out[d * k + axis];
    }
  }
  return points;
}

/** Each cell is its own parent, and its own root unless the places of all corners in their roots are given. */
export function cellsOf(
  mesh: Pick<CellMesh, 'dimensions' | 'blocks'>,
  points: Float64Array,
  inRoots?: Float64Array,
): RefinementCells {
  const { dimensions: d, blocks } = mesh;
  const total = blocks.reduce((sum, { vertices }) => sum + vertices.length, 0);
  const cells = allocated(d, countCells(blocks), total);
  for (const { shape, first, count, vertices } of blocks) {
    const { corners, faces } = topologyOf(shape);
    cells.shapes.fill(SHAPES.indexOf(shape), first, first + count);
    cells.vertices.set(vertices, cells.starts[first]);
    for (let cell = first, at = cells.starts[first]; cell < first + count; cells.starts[++cell] = at) {
      cells.parents[cell] = cell;
      for (let face = 6 * cell; face < 6 * cell + faces.length; face++) cells.faces[face] = face;
      for (let k = 0; k < corners.length; k++, at++)
        for (let axis = 0; axis < d; axis++) {
          cells.places[2 * d * at + axis] = inRoots ? inRoots[d * at + axis] : corners[k][axis];
          cells.places[2 * d * at + d + axis] = corners[k][axis];
        }
    }
  }
  return { ...cells, points };
}

export interface CellSplit {
  readonly cells: RefinementCells;
  /** The new vertex on the edge between two old ones, or −1. */
  readonly vertexOn: (a: number, b: number) => number;
}

/** A cell with no pattern stays whole. The patterns of two cells must agree on a face that they share. */
export function split(given: RefinementCells, patterns: readonly (SplitPattern | undefined)[]): CellSplit {
  const { dimensions, shapes, starts, vertices, places, parents, faces } = given;
  let [count, total, added] = [0, 0, 0];
  for (let cell = 0; cell < shapes.length; cell++) {
    const pattern = patterns[cell];
    count += pattern?.children.length ?? 1;
    added += pattern ? pattern.places.length - (starts[cell + 1] - starts[cell]) : 0;
    if (pattern) for (const { corners } of pattern.children) total += corners.length;
    else total += starts[cell + 1] - starts[cell];
  }
  const cells = allocated(dimensions, count, total);
  const points = new Float64Array(given.points.length + 3 * added);
  points.set(given.points);
  let vertexCount = vertexCountOf(given);
  const [cuts, cutVertices] = [new Pairs(vertexCount), [] as number[]];
  const width = 2 * dimensions;
  const [own, ownPlaces] = [new Int32Array(27), new Float64Array(27 * width)];

  /** A quadrilateral is known by the diagonal from its lowest vertex. */
  function vertexWithin(ring: readonly number[], start: number): number {
    if (ring.length === 0) return vertexCount;
    let low = 0;
    for (let k = 1; k < ring.length; k++)
      if (vertices[start + ring[k]] < vertices[start + ring[low]]) low = k;
    const cut = cuts.add(vertices[start + ring[low]], vertices[start + ring[low ^ (ring.length >> 1)]]);
    return (cutVertices[cut] ??= vertexCount);
  }

  function place({ weights, within }: SplitPattern, start: number, size: number): void {
    for (let k = 0; k < weights.length; k++) {
      const row = weights[k];
      own[k] = k < size ? vertices[start + k] : vertexWithin(within[k], start);
      for (let axis = 0; axis < width; axis++) {
        let sum = 0;
        for (let n = 0; n < size; n++) sum += row[n] * places[width * (start + n) + axis];
        ownPlaces[width * k + axis] = sum;
      }
      if (own[k] < vertexCount) continue;
      for (let n = 0; n < size; n++)
        for (let axis = 0; axis < 3; axis++)
          points[3 * vertexCount + axis] += row[n] * points[3 * vertices[start + n] + axis];
      vertexCount++;
    }
  }

  for (let cell = 0, child = 0, at = 0; cell < shapes.length; cell++) {
    const [pattern, start, size] = [patterns[cell], starts[cell], starts[cell + 1] - starts[cell]];
    if (!pattern) {
      for (let k = 0; k < size; k++) cells.vertices[at + k] = vertices[start + k];
      for (let k = 0; k < width * size; k++) cells.places[width * at + k] = places[width * start + k];
      for (let k = 0; k < 6; k++) cells.faces[6 * child + k] = faces[6 * cell + k];
      cells.shapes[child] = shapes[cell];
      cells.parents[child] = parents[cell];
      cells.starts[++child] = at += size;
      continue;
    }
    place(pattern, start, size);
    for (const { shape, corners, faces: sides } of pattern.children) {
      for (const corner of corners) {
        for (let k = 0; k < width; k++) cells.places[width * at + k] = ownPlaces[width * corner + k];
        cells.vertices[at++] = own[corner];
      }
      for (let k = 0; k < sides.length; k++)
        if (sides[k] >= 0) cells.faces[6 * child + k] = faces[6 * cell + sides[k]];
      cells.shapes[child] = shape;
      cells.parents[child] = parents[cell];
      cells.starts[++child] = at;
    }
  }
  return {
    cells: { ...cells, points: points.slice(0, 3 * vertexCount) },
    vertexOn: (a, b) => cutVertices[cuts.find(a, b)] ?? -1,
  };
}

/** For each key below `count`, its items. `list` is called twice, and must add the same each time. */
export function grouped(count: number, list: (add: (key: number, item: number) => void) => void) {
  const ends = new Int32Array(count + 2);
  list((key) => ends[key + 2]++);
  for (let key = 2; key < ends.length; key++) ends[key] += ends[key - 1];
  const items = new Int32Array(ends[count + 1]);
  list((key, item) => (items[ends[key + 1]++] = item));
  return (key: number) => items.subarray(ends[key], ends[key + 1]);
}
