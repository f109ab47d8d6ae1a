// The force of the fluid on the boundary. Where the velocity is given, the weak residual holds ∮ φ × that force, to twice
// the order of the velocity's gradient (Babuška and Miller 1984). The traction on a patch is p n, plus the continuous
// viscous part that has those integrals.
import { memoised, oncePerObject, sumOf } from '@vcycle/core';
import {
  conjugateGradients,
  forEachRun,
  geometryAt,
  gradientsAt,
  placeOf,
  quadratureOn,
  range,
  samplersOnFaces,
  ScalarMatrix,
  type Space,
  tested,
  valuesOnCell,
} from '@vcycle/fem';
import { type Face, givesVelocity, type Patch, slips, type Touch, touchesOf } from '../boundary/patches';
import type { SolutionData } from './solution';

/** For each node, ∫ φ p n over some patches. */
function pressureLoads({ space, values }: SolutionData, patches: readonly Patch[]): Float64Array {
  const { dimensions, nodeOfPoint } = space;
  const fields = dimensions + 1;
  const loads = new Float64Array(dimensions * space.nodeCount);
  for (const block of patches.flatMap(({ blocks }) => blocks)) {
    const { element, points } = block;
    const rule = quadratureOn(element);
    forEachRun(block, (first, count) => {
      const { weights, normals } = geometryAt(space, block, first, rule, count);
      const state = rule.values(valuesOnCell(block, first, values, fields, count), fields);
      for (let point = 0, at = 0; point < weights.length; point++)
        for (let axis = 0; axis < dimensions; axis++)
          normals[at++] *= state[fields * point + dimensions] * weights[point];
      const own = tested(element, rule, normals, dimensions);
      for (let from = 0, at = first * element.nodes.length; from < own.length; at++)
        for (let axis = 0; axis < dimensions; axis++)
          loads[dimensions * nodeOfPoint[points[at]] + axis] += own[from++];
    });
  }
  return loads;
}

/** For each node of a face, ∫ φ (−2μD n) by the gradient in the face's cell. */
function viscousLoads(
  { space, values }: SolutionData,
  viscosity: number,
  { patch, block, index }: Face,
): Float64Array {
  const { dimensions } = space;
  const fields = dimensions + 1;
  const rule = quadratureOn(block.element);
  const { weights, normals } = geometryAt(space, block, index, rule);
  const tractions = new Float64Array(normals.length);
  const [cells, cell] = placeOf(space, Math.floor(block.faces[index] / 6));
  const sampler = samplersOnFaces(cells.element)(block.faces[index] % 6);
  const gradients = gradientsAt(
    geometryAt(space, cells, cell, sampler),
    sampler,
    valuesOnCell(cells, cell, values, fields),
    fields,
  );
  for (let point = 0, at = 0; point < weights.length; point++, at += dimensions) {
    const slope = (field: number, axis: number) => gradients[(point * fields + field) * dimensions + axis];
    let across = 0;
    for (let i = 0; i < dimensions; i++) {
      for (let j = 0; j < dimensions; j++)
        tractions[at + i] -= viscosity * (slope(i, j) + slope(j, i)) * normals[at + j];
      across += tractions[at + i] * normals[at + i];
    }
    for (let k = at; k < at + dimensions; k++)
      tractions[k] = weights[point] * (slips(patch) ? across * normals[k] : tractions[k]);
  }
  return tested(block.element, rule, tractions, dimensions);
}

/** 1 for each node of the patches. */
function nodesIn({ nodeCount, nodeOfPoint }: Space, patches: readonly Patch[]): Uint8Array {
  const marks = new Uint8Array(nodeCount);
  for (const { points } of patches.flatMap(({ blocks }) => blocks))
    for (let at = 0; at < points.length; at++) marks[nodeOfPoint[points[at]]] = 1;
  return marks;
}

const holdsVelocity = (patch: Patch) => givesVelocity(patch) || slips(patch);

/** How a patch's traction is made from loads at its nodes. */
export const projectionOn = oncePerObject((patch: Patch, space: Space, patches: readonly Patch[]) => {
  const mass = new ScalarMatrix(space, patch.blocks, 'values', (point) => space.nodeOfPoint[point]);
  const [holds, holding] = [holdsVelocity(patch), patches.filter(holdsVelocity)];
  const [isOwn, isOthers] = [[patch], holding.filter((other) => other !== patch)].map((some) =>
    nodesIn(space, some),
  );
  const touches = holds
    ? touchesOf(space, holding, (node) => isOwn[node] + isOthers[node] === 2)
    : touchesOf(space, [patch]);
  const diagonal = mass.diagonal();
  const image = new Float64Array(diagonal.length);
  return {
    nodes: mass.nodes,
    /** The faces at each node whose reaction is not the patch's alone. */
    touches,
    /** There, each patch has what its own gradient gives, and this fraction of the rest of the reaction. */
    fractionAt(node: number): number {
      const all = touches.get(node);
      if (!holds || !all) return Number(holds);
      const firm = all.filter((touch) => givesVelocity(touch.patch));
      const takers = firm.length > 0 ? firm : all;
      return takers.filter((touch) => touch.patch === patch).length / takers.length;
    },
    /** The vector field on the patch that has these integrals with the shape functions. */
    project(integralAt: (node: number, axis: number) => number): (node: number, axis: number) => number {
      const components = range(space.dimensions).map((axis) =>
        conjugateGradients(
          (x) => mass.times(x, image),
          diagonal,
          image.map((_, row) => integralAt(mass.nodes[row], axis)),
        ),
      );
      return (node, axis) => components[axis][mass.rowOf.get(node) ?? 0];
    },
  };
});

/** Gives for each patch the viscous traction at its points, in a vector over all points. All is without dimensions. */
export function viscousTractions(
  data: SolutionData,
  patches: readonly Patch[],
  viscosity: number,
): (patch: Patch) => Float64Array {
  const { space, reactions } = data;
  const { dimensions, nodeOfPoint } = space;
  let pressures: Float64Array | undefined;
  const loadsOn = memoised((patch: Patch) =>
    memoised((block: Face['block']) =>
      memoised((index: number) => viscousLoads(data, viscosity, { patch, block, index })),
    ),
  );
  const total = (touches: readonly Touch[], axis: number) =>
    sumOf(
      touches.map(
        ({ patch, block, index, corner }) => loadsOn(patch)(block)(index)[dimensions * corner + axis],
      ),
    );

  return memoised((patch: Patch) => {
    const projection = projectionOn(patch, space, patches);
    const tractionAt = projection.project((node, axis) => {
      const all = projection.touches.get(node) ?? [];
      if (!holdsVelocity(patch)) return total(all, axis);
      pressures ??= pressureLoads(data, patches.filter(holdsVelocity));
      const viscous = reactions[(dimensions + 1) * node + axis] - pressures[dimensions * node + axis];
      if (all.length === 0) return viscous;
      const own = all.filter((touch) => touch.patch === patch);
      return total(own, axis) + (viscous - total(all, axis)) * projection.fractionAt(node);
    });
    const tractions = new Float64Array(space.coordinates.length);
    for (const { points } of patch.blocks)
      for (const point of points)
        for (let axis = 0; axis < dimensions; axis++)
          tractions[dimensions * point + axis] = tractionAt(nodeOfPoint[point], axis);
    return tractions;
  });
}
