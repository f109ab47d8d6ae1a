// The force of the fluid on the boundary. Where the velocity is given, the weak residual holds ∮ φ × that force, to twice
// the order of the velocity's gradient (Babuška and Miller 1984). The traction on a patch is p n, plus the continuous
// viscous part that has those integrals.
import { memoised } from '@vcycle/core';
import {
  conjugateGradients,
  geometryAt,
  gradientsAt,
  placeOf,
  quadratureOn,
  range,
  samplersOnFaces,
  ScalarMatrix,
  tested,
  valuesOnCell,
} from '@vcycle/fem';
import {
  type Face,
  facesOf,
  givesVelocity,
  nodesOf,
  type Patch,
  slips,
  touchesOf,
} from '../boundary/patches';
import type { SolutionData } from './solution';

/** Gives for each patch the viscous traction at its points, in a vector over all points. All is without dimensions. */
export function viscousTractions(
  { space, values, reactions }: SolutionData,
  patches: readonly Patch[],
  viscosity: number,
): (patch: Patch) => Float64Array {
  const { dimensions } = space;
  const fields = dimensions + 1;

  /** For each node of a face, ∫ φ p n; or with `viscous`, ∫ φ (−2μD n) by the gradient in the face's cell. */
  function loadsOn({ patch, block, index }: Face, viscous: boolean): Float64Array {
    const rule = quadratureOn(block.element);
    const { weights, normals } = geometryAt(space, block, index, rule);
    const tractions = new Float64Array(normals.length);
    if (viscous) {
      const [cells, cell] = placeOf(space, Math.floor(block.faces[index] / 6));
      const sampler = samplersOnFaces(cells.element)(block.faces[index] % 6);
      const gradients = gradientsAt(
        geometryAt(space, cells, cell, sampler),
        sampler,
        valuesOnCell(cells, cell, values, fields),
        fields,
      );
      for (let point = 0, at = 0; point < weights.length; point++, at += dimensions) {
        const slope = (field: number, axis: number) =>
          gradients[(point * fields + field) * dimensions + axis];
        let across = 0;
        for (let i = 0; i < dimensions; i++) {
          for (let j = 0; j < dimensions; j++)
            tractions[at + i] -= viscosity * (slope(i, j) + slope(j, i)) * normals[at + j];
          across += tractions[at + i] * normals[at + i];
        }
        if (slips(patch)) for (let k = at; k < at + dimensions; k++) tractions[k] = across * normals[k];
      }
    } else {
      const state = rule.values(valuesOnCell(block, index, values, fields), fields);
      for (let k = 0; k < tractions.length; k++)
        tractions[k] = state[fields * Math.floor(k / dimensions) + dimensions] * normals[k];
    }
    for (let k = 0; k < tractions.length; k++) tractions[k] *= weights[Math.floor(k / dimensions)];
    return tested(block.element, rule, tractions, dimensions);
  }
  const known = new Map(
    patches.flatMap(({ blocks }) => blocks.map((block) => [block, new Map<number, Float64Array>()] as const)),
  );
  function loadAt(face: Face, corner: number, axis: number, viscous: boolean): number {
    const [own, key] = [known.get(face.block), 2 * face.index + Number(viscous)];
    const loads = own?.get(key) ?? loadsOn(face, viscous);
    own?.set(key, loads);
    return loads[dimensions * corner + axis];
  }

  const holding = patches.filter((patch) => givesVelocity(patch) || slips(patch));
  return memoised((patch: Patch) => {
    const mass = new ScalarMatrix(space, patch.blocks, 'values', (point) => space.nodeOfPoint[point]);
    const holds = holding.includes(patch);
    const touches = touchesOf(space, holds ? holding : [patch], (node) => mass.rowOf.has(node));

    /** Where patches meet, each has what its own gradient gives, and those that hold the velocity divide the rest. */
    function integralAt(node: number, axis: number): number {
      const all = touches.get(node) ?? [];
      const own = all.filter((touch) => touch.patch === patch);
      const total = (some: typeof all, viscous: boolean) =>
        some.reduce((sum, touch) => sum + loadAt(touch, touch.corner, axis, viscous), 0);
      if (!holds) return total(own, true);
      const viscous = reactions[fields * node + axis] - total(all, false);
      if (own.length === all.length) return viscous;
      const firm = all.filter((touch) => givesVelocity(touch.patch));
      const takers = firm.length > 0 ? firm : all;
      return (
        total(own, true) +
        ((viscous - total(all, true)) * takers.filter((touch) => touch.patch === patch).length) /
          takers.length
      );
    }

    const diagonal = mass.diagonal();
    const components = range(dimensions).map((axis) =>
      conjugateGradients(
        (x) => mass.times(x),
        diagonal,
        Float64Array.from(mass.nodes, (node) => integralAt(node, axis)),
      ),
    );
    const tractions = new Float64Array(space.coordinates.length);
    for (const face of facesOf(patch)) {
      nodesOf(space, face).forEach((node, corner) => {
        const point = face.block.points[face.index * face.block.element.nodes.length + corner];
        for (let axis = 0; axis < dimensions; axis++)
          tractions[dimensions * point + axis] = components[axis][mass.rowOf.get(node) ?? 0];
      });
    }
    return tractions;
  });
}
