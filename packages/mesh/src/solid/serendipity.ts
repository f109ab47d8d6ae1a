// Completes cells that have nodes on their edges only, so that every cell has one kind of map.
import { oncePerObject } from '@vcycle/core';
import { NumberList } from '../draft';
import { blockOf, cellOf, nodesOf, referenceFace, type SolidMesh } from './mesh';
import { straightWeights } from './quality';
import type { ReferenceCell } from './reference';

/**
 * The weights of the edges' nodes in each node. With the corners' shape functions N, an edge from a to b that departs
 * from its chord by t (1 − t) q(t) adds Nₐ N_b q(t) / W, at t = (1 + (N_b − Nₐ) / W) / 2. W sums N over a, b and the
 * triangles at that edge. This is Coons's patch on a quadrilateral, and Szabó and Babuška's blending on a triangle,
 * so a face's nodes depend on its own edges alone.
 */
const blendingWeights = oncePerObject((reference: ReferenceCell) => {
  const { order, lattice, cornerNodes, edges, faces } = reference;
  return straightWeights(reference).map((linear) => {
    const weights = new Float64Array(lattice.length);
    cornerNodes.forEach((node, corner) => (weights[node] = linear[corner]));
    for (const {
      corners: [a, b],
      nodes,
    } of edges) {
      if (linear[a] * linear[b] < 1e-12) continue;
      const triangles = faces.filter(
        ({ corners }) => corners.length === 3 && corners.includes(a) && corners.includes(b),
      );
      const near = new Set([a, b, ...triangles.flatMap(({ corners }) => corners)]);
      const sum = [...near].reduce((total, corner) => total + linear[corner], 0);
      const t = (1 + (linear[b] - linear[a]) / sum) / 2;
      for (let m = 1; m < order; m++) {
        const own = m / order;
        let weight = (linear[a] * linear[b]) / (sum * own * (1 - own));
        for (let k = 1; k < order; k++) if (k !== m) weight *= (order * t - k) / (m - k);
        weights[nodes[m]] += weight;
        weights[nodes[0]] -= weight * (1 - own);
        weights[nodes[order]] -= weight * own;
      }
    }
    return weights;
  });
});

/** Fills the cells' nodes that are −1, with a neighbour's or with new ones, and returns all the points. */
export function completeCells(
  mesh: Pick<SolidMesh, 'points' | 'blocks' | 'neighbours' | 'orientations'>,
): Float64Array {
  const { points, blocks, neighbours, orientations } = mesh;
  if (!blocks.some(({ nodes }) => nodes.includes(-1))) return points;
  const added = new NumberList();
  for (let cell = 0; cell < neighbours.length / 6; cell++) {
    const { reference, first, nodes: all } = blockOf(mesh, cell);
    const size = reference.lattice.length;
    const nodes = all.subarray((cell - first) * size, (cell - first + 1) * size);
    reference.faces.forEach((face, side) => {
      const other = neighbours[6 * cell + side];
      if (other < 0) return;
      const across = nodesOf(
        mesh,
        cellOf(other),
        referenceFace(mesh, other).nodesAcross[orientations[other]],
      );
      for (let k = 0; k < across.length; k++) if (nodes[face.nodes[k]] < 0) nodes[face.nodes[k]] = across[k];
    });
    blendingWeights(reference).forEach((weights, node) => {
      if (nodes[node] >= 0) return;
      for (let axis = 0; axis < 3; axis++) {
        const origin = points[3 * nodes[0] + axis];
        let sum = 0;
        for (let k = 1; k < size; k++)
          if (weights[k] !== 0) sum += weights[k] * (points[3 * nodes[k] + axis] - origin);
        added.push(origin + sum);
      }
      nodes[node] = (points.length + added.length) / 3 - 1;
    });
  }
  const whole = new Float64Array(points.length + added.length);
  whole.set(points);
  whole.set(added.values, points.length);
  return whole;
}
