// The stream function whose curl is nearest to the velocity: (∇ψ, ∇φ) = (u, curl φ) for every φ. It needs no boundary
// condition, so each hole finds its own level.
import { oncePerObject, Runtime } from '@vcycle/core';
import {
  forEachCell,
  geometryAt,
  pointsOfCell,
  quadratureOn,
  ScalarMatrix,
  shapeTable,
  type Space,
  valuesOnCell,
} from '@vcycle/fem';
import { connectedPieces, type Face, facesOf, type Patch } from '../boundary/patches';
import type { SolutionData } from './solution';

/** A loop of the boundary whose net flow is more than this fraction of all that passes it is a source. */
const SOURCE = 1e-3;

let runtime: Runtime | undefined;

/** The point where ψ is 0: on `inner`, or else the leftmost of the lowest on the boundary. */
function datumOf({ coordinates }: Space, patches: readonly Patch[]): number {
  const inner = patches.filter(({ condition }) => condition.name === 'inner');
  const ends = (inner.length > 0 ? inner : patches).flatMap(({ blocks }) =>
    blocks.flatMap(({ points, element }) => [...points].filter((_, k) => k % element.nodes.length === 0)),
  );
  return ends.reduce((best, point) => {
    const rise = coordinates[2 * point + 1] - coordinates[2 * best + 1];
    return (Math.abs(rise) > 1e-9 ? rise : coordinates[2 * point] - coordinates[2 * best]) < 0 ? point : best;
  });
}

const poissonOn = oncePerObject((space: Space, patches: readonly Patch[]) => {
  const laplacian = new ScalarMatrix(space, space.blocks, 'gradients', (point) => point);
  const rows = space.nodeOfPoint.map((_, point) => laplacian.rowOf.get(point) ?? 0);
  return {
    rows,
    solve: laplacian.factor((runtime ??= new Runtime(1)), new Set([rows[datumOf(space, patches)]])),
  };
});

function isSource({ space, values }: SolutionData, loop: readonly Face[]): boolean {
  let [net, gross] = [0, 0];
  for (const { block, index } of loop) {
    const rule = quadratureOn(block.element);
    const { weights, normals } = geometryAt(space, block, index, rule);
    const state = rule.values(valuesOnCell(block, index, values, 3), 3);
    weights.forEach((weight, k) => {
      net += weight * (state[3 * k] * normals[2 * k] + state[3 * k + 1] * normals[2 * k + 1]);
      gross += weight * Math.hypot(state[3 * k], state[3 * k + 1]);
    });
  }
  return Math.abs(net) > SOURCE * gross;
}

/** At each point, without dimensions. Round a source it has no one value, and is NaN. */
export function streamFunction(data: SolutionData, patches: readonly Patch[]): Float64Array {
  const { space, values } = data;
  const count = space.nodeOfPoint.length;
  const unjoined = { ...space, nodeOfPoint: space.nodeOfPoint.map((_, point) => point) };
  const loops = connectedPieces(unjoined, patches.flatMap(facesOf));
  if (loops.filter((loop) => isSource(data, loop)).length > 1) return new Float64Array(count).fill(NaN);

  const { rows, solve } = poissonOn(space, patches);
  const loads = new Float64Array(count);
  forEachCell(space.blocks, (block, cell) => {
    const { weights, table } = shapeTable(space, block, cell, 'gradients');
    const state = quadratureOn(block.element).values(valuesOnCell(block, cell, values, 3), 3);
    let at = 0;
    for (const point of pointsOfCell(block, cell))
      for (let k = 0; k < weights.length; k++, at += 2)
        loads[rows[point]] += weights[k] * (state[3 * k] * table[at + 1] - state[3 * k + 1] * table[at]);
  });
  const psi = solve(loads, new Float64Array(count));
  return Float64Array.from(rows, (row) => psi[row]);
}
