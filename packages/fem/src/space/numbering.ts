// Numbers the nodes of a mesh's cells, so that neighbours have the same ones on what they share.
import { oncePerObject } from '@vcycle/core';
import type { ShapeBlock } from '@vcycle/mesh/meshing';
import { range } from '../arrays';
import { type Element, elementOf, nodesOn } from '../reference/element';

/** A cell's edge or face, as seen from one of its corners. */
interface View {
  /** That corner, the nearer of its two neighbours by number, and the other. An edge has one neighbour, twice. */
  readonly corners: readonly number[];
  /** The nodes inside it, in an order that depends only on those corners. */
  readonly nodes: readonly number[];
}

/** For each edge and face that has nodes inside it, all of its views. */
const sharedPartsOf = oncePerObject((element: Element): View[][] => {
  const edges = element.faces.flatMap((ring) =>
    ring.length === 2
      ? [ring]
      : ring.map((corner, k) => [corner, ring[(k + 1) % ring.length]]).filter(([a, b]) => a < b),
  );
  const taken = new Set(cornerNodesOf(element));
  return [...edges, ...element.faces.filter(({ length }) => length > 2)].flatMap((ring) => {
    const inside = new Set(nodesOn(element, ring).filter((node) => !taken.has(node)));
    for (const node of inside) taken.add(node);
    const views = [ring, ring.toReversed()]
      .flatMap((way) => way.map((_, k) => [...way.slice(k), ...way.slice(0, k)]))
      .map((turned) => ({
        corners: [turned[0], turned[1], turned[turned.length - 1]],
        nodes: nodesOn(element, turned).filter((node) => inside.has(node)),
      }));
    return inside.size > 0 ? [views] : [];
  });
});

export const cornerNodesOf = oncePerObject((element: Element) =>
  element.corners.map((corner) => element.nodeAt(corner.map((x) => x * element.degree))),
);

/** For each block, the nodes of each cell in turn. They count up in the order of the cells. */
export function numberNodes(blocks: readonly ShapeBlock[], vertexCount: number, degree: number) {
  const ofVertex = new Int32Array(vertexCount).fill(-1);
  // For each vertex, a linked list of the parts of which it is the least: two further vertices, a first node, and the next.
  const heads = new Int32Array(vertexCount).fill(-1);
  const parts: number[] = [];
  let count = 0;

  function firstNodeOf(least: number, second: number, third: number, size: number): number {
    for (let at = heads[least]; at >= 0; at = parts[at + 3])
      if (parts[at] === second && parts[at + 1] === third) return parts[at + 2];
    heads[least] = parts.push(second, third, count, heads[least]) - 4;
    return (count += size) - size;
  }

  const nodes = blocks.map(({ shape, count: cells, vertices }) => {
    const element = elementOf(shape, degree);
    const [corners, shared, size] = [cornerNodesOf(element), sharedPartsOf(element), element.nodes.length];
    const outer = new Set([...corners, ...shared.flatMap(([view]) => view.nodes)]);
    const interior = range(size).filter((node) => !outer.has(node));
    const own = new Int32Array(cells * size);
    for (let cell = 0; cell < cells; cell++) {
      const [from, to] = [cell * corners.length, cell * size];
      for (let k = 0; k < corners.length; k++) {
        if (ofVertex[vertices[from + k]] < 0) ofVertex[vertices[from + k]] = count++;
        own[to + corners[k]] = ofVertex[vertices[from + k]];
      }
      for (const views of shared) {
        let [best, least] = [views[0], Infinity];
        for (const view of views) {
          const rank = vertices[from + view.corners[0]] * vertexCount + vertices[from + view.corners[1]];
          if (rank < least) [best, least] = [view, rank];
        }
        const { corners: ring, nodes: inside } = best;
        const first = firstNodeOf(
          vertices[from + ring[0]],
          vertices[from + ring[1]],
          vertices[from + ring[2]],
          inside.length,
        );
        for (let k = 0; k < inside.length; k++) own[to + inside[k]] = first + k;
      }
      for (const node of interior) own[to + node] = count++;
    }
    return own;
  });
  return { nodes, count };
}
