// The mesh that is shown for a domain with regions: cells that follow them, as quadratic ones.
import { drawnRegions, InputError, type Problem } from '@vcycle/core';
import { assemble } from '../assemble';
import { PlaneDraft } from '../draft';
import type { PlaneMesh } from '../mesh';
import { range } from '../solid/vectors';
import { topologyOf } from './cell-mesh';
import { sectionMeshOf } from './cell-mesh-of';
import { edgeKey, ringOrder } from './mapped-cells';

/** This gives a circle sixteen cells. */
const ACROSS = 5;
const MOST_CELLS = 1_000_000;

/** Throws an InputError. */
export function previewMeshOf(problem: Problem): PlaneMesh {
  const { solve, diagnose } = problem;
  const asked = solve.cells ? solve.cells[0] * solve.cells[1] : 100 * 4 ** (solve.refine ?? 0);
  if (asked > MOST_CELLS)
    throw new InputError(
      diagnose(['solve', solve.cells ? 'cells' : 'refine'], 'gives too many cells to show', 'Ask for fewer.'),
    );
  const mesh = sectionMeshOf(problem, ACROSS);
  const draft = new PlaneDraft((_, message) => {
    throw new RangeError(`A generated mesh is broken: ${message}.`);
  });
  const isCurved = problem.domain.shape !== 'box' || mesh.blocks[0].shape === 'triangle';
  const nodes = new Map<number, number>();
  const rings = mesh.blocks.flatMap((block) => {
    const { corners, faces } = topologyOf(block.shape);
    const middles = faces.map(([a, b]) => corners[a].map((x, axis) => (x + corners[b][axis]) / 2));
    const [map, out] = [
      mesh.mapAt(block, [...ringOrder(corners), ...middles]),
      new Float64Array(4 * corners.length),
    ];
    return range(block.count).map((cell) => {
      map(block.first + cell, out);
      const ring = ringOrder([
        ...block.vertices.subarray(corners.length * cell, corners.length * (cell + 1)),
      ]);
      const sides = isCurved ? ring.map((from, k) => -1 - edgeKey(from, ring[(k + 1) % ring.length])) : [];
      const own = [...ring, ...sides].map((key, k) => {
        if (!nodes.has(key)) draft.addPoint(out[2 * k], out[2 * k + 1]);
        return nodes.get(key) ?? nodes.set(key, nodes.size).size - 1;
      });
      draft.addCell(own, own.length, 0);
      return own.slice(0, ring.length);
    });
  });
  for (const [name, faces] of mesh.boundaries)
    for (const face of faces) {
      const [ring, side] = [rings[Math.floor(face / 6)], face % 6];
      draft.edges.push({ name, from: ring[side], to: ring[(side + 1) % ring.length], offset: 0 });
    }
  for (const { name } of drawnRegions(problem.domain))
    draft.regions.set(name, [...(mesh.regions.get(name) ?? [])]);
  return assemble(draft);
}
