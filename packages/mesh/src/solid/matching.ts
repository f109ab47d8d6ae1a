// Finds the faces and edges that are the same, in time proportional to their number.
import { BOUNDARY, type Cells, countCells, faceCorners, NO_FACE } from './mesh';

/** Sets of up to four nodes, in flat arrays. */
export class NodeSets {
  /** Each set in falling order, filled up with −1. */
  private readonly keys: Int32Array;

  constructor(
    private readonly count: number,
    private readonly nodeCount: number,
  ) {
    this.keys = new Int32Array(4 * count).fill(-1);
  }

  set(index: number, a: number, b: number, c = -1, d = -1): void {
    const highA = Math.max(a, b);
    const lowA = Math.min(a, b);
    const highB = Math.max(c, d);
    const lowB = Math.min(c, d);
    const innerA = Math.min(highA, highB);
    const innerB = Math.max(lowA, lowB);
    this.keys[4 * index] = Math.max(highA, highB);
    this.keys[4 * index + 1] = Math.max(innerA, innerB);
    this.keys[4 * index + 2] = Math.min(innerA, innerB);
    this.keys[4 * index + 3] = Math.min(lowA, lowB);
  }

  /** For each set, the lowest index of one that equals it, which may be its own; −1 for an index that was never set. */
  firstEqual(): Int32Array {
    const { keys, count, nodeCount } = this;
    // A counting sort by the highest node, and within that, chains by the second.
    const ends = new Int32Array(nodeCount + 1);
    for (let index = 0; index < count; index++) if (keys[4 * index] >= 0) ends[keys[4 * index] + 1]++;
    for (let node = 0; node < nodeCount; node++) ends[node + 1] += ends[node];
    const sorted = new Int32Array(ends[nodeCount]);
    for (let index = 0; index < count; index++)
      if (keys[4 * index] >= 0) sorted[ends[keys[4 * index]]++] = index;
    const first = new Int32Array(count).fill(-1);
    const latest = new Int32Array(nodeCount).fill(-1);
    const earlier = new Int32Array(sorted.length);
    for (let node = 0, place = 0; node < nodeCount; node++) {
      for (const start = place; place < ends[node]; place++) {
        const index = sorted[place];
        const second = keys[4 * index + 1];
        let other = latest[second];
        while (
          other >= start &&
          (keys[4 * sorted[other] + 2] !== keys[4 * index + 2] ||
            keys[4 * sorted[other] + 3] !== keys[4 * index + 3])
        )
          other = earlier[other];
        first[index] = other >= start ? sorted[other] : index;
        if (other >= start) continue;
        earlier[place] = latest[second];
        latest[second] = place;
      }
    }
    return first;
  }
}

/** The orientation of two faces with the same corners, or −1 unless they run round in opposite senses. */
export function orientationOf(own: readonly number[], other: readonly number[]): number {
  const r = other.indexOf(own[0]);
  const n = own.length;
  return r >= 0 && other[(r + n - 1) % n] === own[1] && other[(r + 1) % n] === own[n - 1] ? r : -1;
}

/**
 * Pairs the cells' faces, and finds the face that each four numbers of `sought` are the corners of, or −1.
 * `doubled` is a face of a third cell, and `overlapping` one whose two cells are on the same side. Both are −1 in a sound mesh.
 */
export function connect(mesh: Cells, sought: ArrayLike<number> = []) {
  const faces = 6 * countCells(mesh.blocks);
  const sets = new NodeSets(faces + sought.length / 4, mesh.points.length / 3);
  // Of each face: the place of its highest node, and whether the next is above the one before.
  const turns = new Uint8Array(faces);
  for (const { reference, first, count, nodes } of mesh.blocks) {
    const size = reference.lattice.length;
    const ring = new Int32Array(4);
    reference.faces.forEach(({ cornerNodes }, side) => {
      const n = cornerNodes.length;
      ring[3] = -1;
      for (let cell = 0; cell < count; cell++) {
        let top = 0;
        for (let k = 0; k < n; k++) {
          ring[k] = nodes[cell * size + cornerNodes[k]];
          if (ring[k] > ring[top]) top = k;
        }
        const face = 6 * (first + cell) + side;
        sets.set(face, ring[0], ring[1], ring[2], ring[3]);
        const next = ring[top + 1 < n ? top + 1 : 0];
        const before = ring[top > 0 ? top - 1 : n - 1];
        // A quadrilateral also has the rank of the opposite node, which differs if the two rings are not the same.
        const opposite = ring[top ^ 2];
        const rank = n === 3 ? 3 : Number(opposite > next) + Number(opposite > before);
        turns[face] = top | (next > before ? 4 : 0) | (rank << 3);
      }
    });
  }
  for (let k = 0; k < sought.length; k += 4)
    sets.set(faces + k / 4, sought[k], sought[k + 1], sought[k + 2], sought[k + 3]);
  const first = sets.firstEqual();
  const neighbours = new Int32Array(faces);
  const orientations = new Uint8Array(faces);
  let [doubled, overlapping] = [-1, -1];
  for (let face = 0; face < faces; face++) {
    const other = first[face];
    neighbours[face] = other < 0 ? NO_FACE : other === face ? BOUNDARY : other;
    if (neighbours[face] < 0) continue;
    if (neighbours[other] >= 0) doubled = face;
    if ((turns[face] ^ turns[other]) >> 2 !== 1) overlapping = face;
    neighbours[other] = face;
    orientations[face] = orientations[other] =
      ((turns[face] & 3) + (turns[other] & 3)) % (turns[face] >> 3 === 3 ? 3 : 4);
  }
  return {
    neighbours,
    orientations,
    doubled,
    overlapping,
    found: first.slice(faces).map((face) => (face < faces ? face : -1)),
  };
}

/** Calls `visit` with the places in `faces` of each two that have an edge in common. */
export function forAdjacentFaces(
  mesh: Cells,
  faces: readonly number[],
  visit: (a: number, b: number) => void,
): void {
  const edges = new NodeSets(4 * faces.length, mesh.points.length / 3);
  faces.forEach((face, place) => {
    const ring = faceCorners(mesh, face);
    for (let k = 0; k < ring.length; k++) edges.set(4 * place + k, ring[k], ring[(k + 1) % ring.length]);
  });
  edges.firstEqual().forEach((other, edge) => {
    if (other >= 0 && other !== edge) visit(other >> 2, edge >> 2);
  });
}

/** Disjoint sets of numbers, each known by its lowest. */
export class UnionFind {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let k = 0; k < count; k++) this.parents[k] = k;
  }

  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  join(a: number, b: number): void {
    const rootA = this.find(a);
    const rootB = this.find(b);
    this.parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }
}
