// Finds the faces and edges that are the same, in time proportional to their number.
import { BOUNDARY, type SolidCells, countCells, NO_FACE } from './mesh';

/** Sets of up to four nodes, in flat arrays. */
export class NodeSets {
  /** The two highest nodes of each set, each plus 1, so that 0 is none. */
  private readonly highest: Int32Array;
  /** Likewise the other two, unless all the sets are pairs. */
  private readonly lowest?: Int32Array;

  constructor(
    private readonly count: number,
    private readonly nodeCount: number,
    size: 2 | 4 = 4,
  ) {
    this.highest = new Int32Array(2 * count);
    if (size === 4) this.lowest = new Int32Array(2 * count);
  }

  set(index: number, a: number, b: number, c = -1, d = -1): void {
    const highA = Math.max(a, b);
    const lowA = Math.min(a, b);
    const highB = Math.max(c, d);
    const lowB = Math.min(c, d);
    const innerA = Math.min(highA, highB);
    const innerB = Math.max(lowA, lowB);
    this.highest[2 * index] = Math.max(highA, highB) + 1;
    this.highest[2 * index + 1] = Math.max(innerA, innerB) + 1;
    if (!this.lowest) return;
    this.lowest[2 * index] = Math.min(innerA, innerB) + 1;
    this.lowest[2 * index + 1] = Math.min(lowA, lowB) + 1;
  }

  /** For each set, the lowest index of one that equals it, which may be its own; −1 for an index that was never set. */
  firstEqual(): Int32Array {
    const { highest, lowest, count, nodeCount } = this;
    // A counting sort by the highest node, and within that, chains by the second.
    const ends = new Int32Array(nodeCount + 2);
    for (let index = 0; index < count; index++) if (highest[2 * index] > 0) ends[highest[2 * index] + 1]++;
    let longest = 0;
    for (let node = 1; node <= nodeCount; node++) {
      longest = Math.max(longest, ends[node + 1]);
      ends[node + 1] += ends[node];
    }
    const sorted = new Int32Array(ends[nodeCount + 1]);
    for (let index = 0; index < count; index++)
      if (highest[2 * index] > 0) sorted[ends[highest[2 * index]]++] = index;
    const first = new Int32Array(count).fill(-1);
    const latest = new Int32Array(nodeCount + 1).fill(-1);
    // One node's sets are copied together first, so that the loads from all over the memory overlap.
    const [earlier, seconds, thirds, fourths] = [0, 1, 2, 3].map(() => new Int32Array(longest));
    for (let node = 1; node <= nodeCount; node++) {
      const start = ends[node - 1];
      const length = ends[node] - start;
      for (let k = 0; k < length; k++) {
        const index = sorted[start + k];
        seconds[k] = highest[2 * index + 1];
        if (!lowest) continue;
        thirds[k] = lowest[2 * index];
        fourths[k] = lowest[2 * index + 1];
      }
      for (let k = 0; k < length; k++) {
        let other = latest[seconds[k]] - start;
        while (other >= 0 && (thirds[other] !== thirds[k] || fourths[other] !== fourths[k]))
          other = earlier[other];
        first[sorted[start + k]] = sorted[start + (other >= 0 ? other : k)];
        if (other >= 0) continue;
        earlier[k] = latest[seconds[k]] - start;
        latest[seconds[k]] = start + k;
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
export function connect(mesh: SolidCells, sought: ArrayLike<number> = []) {
  const faces = 6 * countCells(mesh.blocks);
  const sets = new NodeSets(faces + sought.length / 4, mesh.points.length / 3);
  // Of each face: the place of its highest node, and whether the next is above the one before.
  const turns = new Uint8Array(faces);
  for (const { reference, first, count, nodes } of mesh.blocks) {
    const size = reference.lattice.length;
    const ring = new Int32Array(4);
    for (let cell = 0; cell < count; cell++) {
      for (let side = 0; side < reference.faces.length; side++) {
        const { cornerNodes } = reference.faces[side];
        const n = cornerNodes.length;
        ring[3] = -1;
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
    }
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
