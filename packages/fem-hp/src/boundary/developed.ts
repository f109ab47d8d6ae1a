// The developed profile on a flat inlet of any shape: −∇²w is uniform over each piece of it, w is that of the walls on its
// rim and has no normal gradient beside slip, and its mean is given.
import { type Runtime, sumOf } from '@vcycle/core';
import { type FlowModel, velocityAt } from '@vcycle/core/model';
import {
  faceBlocksOf,
  geometryAt,
  pointsOfCell,
  quadratureOn,
  ScalarMatrix,
  type Space,
  tested,
} from '@vcycle/fem';
import { inCase } from '../units';
import { inner } from './constraints';
import { connectedPieces, type Face, facesOf, nodesOf, type Patch, type Touch } from './patches';

/** The velocity at each node of the inlet, without dimensions. `touches` are those of all boundaries that are not periodic. */
export function developedProfile(
  runtime: Runtime,
  model: FlowModel,
  space: Space,
  inlet: Patch,
  touches: ReadonlyMap<number, readonly Touch[]>,
): Map<number, number[]> {
  const { speed } = model.scales;
  const mean = (inlet.condition.developed?.meanVelocity ?? 0) / speed;

  function profileOn(faces: readonly Face[]): [number, number[]][] {
    const blocks = faceBlocksOf(
      space,
      faces.map(({ block, index }) => block.faces[index]),
    );
    const laplacian = new ScalarMatrix(space, blocks, 'gradients', (point) => space.nodeOfPoint[point]);
    const [integrals, onRim] = [0, 1].map(() => new Float64Array(laplacian.nodes.length));
    const area = [0, 0, 0];
    for (const face of faces) {
      const { element } = face.block;
      const { weights, normals } = geometryAt(space, face.block, face.index, quadratureOn(element));
      const own = tested(element, quadratureOn(element), weights, 1);
      nodesOf(space, face).forEach((node, k) => (integrals[laplacian.rowOf.get(node) ?? 0] += own[k]));
      normals.forEach((part, k) => (area[k % 3] += part * weights[Math.floor(k / 3)]));
    }
    const inward = area.map((part) => -part / Math.hypot(...area));

    const fixed = new Set<number>();
    laplacian.nodes.forEach((node, row) => {
      const beside = (touches.get(node) ?? []).filter(
        ({ patch }) => patch !== inlet && patch.condition.type !== 'slip',
      );
      if (beside.length === 0) return;
      fixed.add(row);
      const walls = beside.filter(({ patch }) => patch.condition.type === 'wall');
      const speeds = walls.map(({ patch, block, index, corner }) =>
        inner(
          velocityAt(patch.condition, inCase(model, space.coordinates, pointsOfCell(block, index)[corner])),
          inward,
        ),
      );
      onRim[row] = sumOf(speeds) / speed / (walls.length || 1);
    });
    if (fixed.size === 0) return laplacian.nodes.map((node) => [node, inward.map((part) => mean * part)]);

    const solve = laplacian.factor(runtime, fixed);
    const none = new Float64Array(integrals.length);
    const [dragged, driven] = [solve(none, onRim), solve(integrals, none)];
    const flowOf = (profile: Float64Array) => sumOf(profile.map((value, row) => value * integrals[row]));
    const gradient = (mean * sumOf(integrals) - flowOf(dragged)) / flowOf(driven);
    return laplacian.nodes.map((node, row) => [
      node,
      inward.map((part) => part * (dragged[row] + gradient * driven[row])),
    ]);
  }

  return new Map(connectedPieces(space, facesOf(inlet)).flatMap(profileOn));
}
