// Numbers the nodes of a mesh's cells, so that neighbours of one degree have the same ones on what they share.
import { oncePerObject } from '@vcycle/core';
import type { ShapeBlock } from '@vcycle/mesh/meshing';
import { range } from '../arrays';
import { type Element, elementOf, nodesOn } from '../reference/element';

/** A cell's edge or face. */
interface SharedPart {
  readonly ring: Int32Array;
  /** The nodes inside it, as seen from each corner in turn: looking to the next corner, and then to the one before. */
  readonly views: readonly Int32Array[];
}

/** The corners of each edge, and then in a solid those of each face. */
export const ringsOf = oncePerObject((element: Element): (readonly number[])[] => {
  const edges = element.faces.flatMap((ring) =>
    ring.length === 2
      ? [ring]
      : ring.map((corner, k) => [corner, ring[(k + 1) % ring.length]]).filter(([a, b]) => a < b),
  );
  return [...edges, ...element.faces.filter(({ length }) => length > 2)];
});

/** The edges and faces that have nodes inside them. */
const sharedPartsOf = oncePerObject((element: Element): SharedPart[] => {
  const taken = new Set(cornerNodesOf(element));
  return ringsOf(element).flatMap((ring) => {
    const inside = new Set(nodesOn(element, ring).filter((node) => !taken.has(node)));
    for (const node of inside) taken.add(node);
    if (inside.size === 0) return [];
    const views = ring.flatMap((_, from) =>
      [1, ring.length - 1].map((step) => {
        const turned = ring.map((__, k) => ring[(from + k * step) % ring.length]);
        return Int32Array.from(nodesOn(element, turned).filter((node) => inside.has(node)));
      }),
    );
    return { ring: Int32Array.from(ring), views };
  });
});

export const cornerNodesOf = oncePerObject((element: Element) =>
  element.corners.map((corner) => element.nodeAt(corner.map((x) => x * element.degree))),
);

/** The parts that have one least vertex are spread over this many lists. */
const LISTS = 8;

/** Gives out numbers in turn. An edge or a face is known by its least vertex, that one's two neighbours, and its count of nodes. */
class Numbers {
  count = 0;
  private readonly ofVertices: Int32Array;
  private readonly heads: Int32Array;
  /** Linked lists. Each item has the two neighbours, its first number, the next item, and its count. */
  private parts = new Int32Array(5 * 256);
  private filled = 0;

  constructor(vertexCount: number) {
    this.ofVertices = new Int32Array(vertexCount).fill(-1);
    this.heads = new Int32Array(LISTS * vertexCount).fill(-1);
  }

  ofVertex(vertex: number): number {
    if (this.ofVertices[vertex] < 0) this.ofVertices[vertex] = this.count++;
    return this.ofVertices[vertex];
  }

  /** The first of a part's `size` numbers. */
  ofPart(least: number, lesser: number, greater: number, size: number): number {
    const list = LISTS * least + ((lesser + 2 * greater) % LISTS);
    for (let at = this.heads[list]; at >= 0; at = this.parts[at + 3])
      if (this.parts[at] === lesser && this.parts[at + 1] === greater && this.parts[at + 4] === size)
        return this.parts[at + 2];
    if (this.filled === this.parts.length) {
      const old = this.parts;
      (this.parts = new Int32Array(2 * old.length)).set(old);
    }
    const { parts, filled } = this;
    parts[filled] = lesser;
    parts[filled + 1] = greater;
    parts[filled + 2] = this.count;
    parts[filled + 3] = this.heads[list];
    parts[filled + 4] = size;
    this.heads[list] = filled;
    this.filled += 5;
    return (this.count += size) - size;
  }
}

/** Numbers a part's nodes as seen from its least vertex, looking to the lesser neighbour. The cell starts at `from` and `to`. */
function numberPart(
  numbers: Numbers,
  { ring, views }: SharedPart,
  vertices: Int32Array,
  from: number,
  nodes: Int32Array,
  to: number,
): void {
  const last = ring.length - 1;
  let least = 0;
  for (let k = 1; k <= last; k++) if (vertices[from + ring[k]] < vertices[from + ring[least]]) least = k;
  const next = vertices[from + ring[least < last ? least + 1 : 0]];
  const before = vertices[from + ring[least > 0 ? least - 1 : last]];
  const view = views[2 * least + (before < next ? 1 : 0)];
  const vertex = vertices[from + ring[least]];
  const first = numbers.ofPart(vertex, Math.min(next, before), Math.max(next, before), view.length);
  for (let k = 0; k < view.length; k++) nodes[to + view[k]] = first + k;
}

export const degreeOfBlock = (degrees: number | readonly number[], block: number) =>
  typeof degrees === 'number' ? degrees : degrees[block];

/** For each block, the nodes of each cell in turn. They count up in the order of the cells. */
export function numberNodes(
  blocks: readonly Omit<ShapeBlock, 'first'>[],
  vertexCount: number,
  degrees: number | readonly number[],
) {
  const numbers = new Numbers(vertexCount);
  const nodes = blocks.map(({ shape, count, vertices }, block) => {
    const element = elementOf(shape, degreeOfBlock(degrees, block));
    const [corners, shared, size] = [cornerNodesOf(element), sharedPartsOf(element), element.nodes.length];
    const outer = new Set([...corners, ...shared.flatMap(({ views }) => [...views[0]])]);
    const interior = range(size).filter((node) => !outer.has(node));
    const own = new Int32Array(count * size);
    for (let from = 0, to = 0; to < own.length; from += corners.length, to += size) {
      for (let k = 0; k < corners.length; k++) own[to + corners[k]] = numbers.ofVertex(vertices[from + k]);
      for (let k = 0; k < shared.length; k++) numberPart(numbers, shared[k], vertices, from, own, to);
      for (let k = 0; k < interior.length; k++) own[to + interior[k]] = numbers.count++;
    }
    return own;
  });
  return { nodes, count: numbers.count };
}
