// The force of the fluid on the boundary is p n, plus a viscous part that is recovered from the reactions.
import { memoised, oncePerObject } from '@vcycle/core';
import { forEachRun, geometryAt, pointsOfCell, quadratureOn, tested, valuesOnCell } from '@vcycle/fem';
import type { Partition } from '../boundary/partition';
import { type Face, givesVelocity, slips } from '../boundary/patches';
import { listed, parametersAt } from '../formulation/parameters';
import { propertiesOf, radiusAt } from '../units';
import { addTestedStrains, type CellState, siteIn, stateBeside, strainsOf } from './cell-state';
import { addOn, type Solved } from './data';
import type { Conservation } from './recovery';

const holdingOf = oncePerObject(({ patches }: Partition) =>
  patches.filter((patch) => patch.kind !== 'axis' && (givesVelocity(patch) || slips(patch))),
);

/** For each node, ∫ φ p n over the patches that hold the velocity. */
function pressureLoads({ model, unknowns, data: { space, values }, partition }: Solved): Float64Array {
  const { dimensions, nodeOfPoint, coordinates } = space;
  const fields = unknowns.all.length;
  const loads = new Float64Array(dimensions * space.nodeCount);
  for (const block of holdingOf(partition).flatMap(({ blocks }) => blocks)) {
    const { element, points } = block;
    const rule = quadratureOn(element);
    forEachRun(block, (first, count) => {
      const { weights, normals } = geometryAt(space, block, first, rule, count);
      const state = rule.values(valuesOnCell(block, first, values, fields, count), fields);
      const places =
        dimensions === 2 ? rule.values(valuesOnCell(block, first, coordinates, 2, count), 2) : [];
      for (let point = 0, at = 0; point < weights.length; point++) {
        const load =
          state[fields * point + unknowns.components] * weights[point] * radiusAt(model, places, point);
        for (let axis = 0; axis < dimensions; axis++) normals[at++] *= load;
      }
      const own = points.subarray(first * element.nodes.length, (first + count) * element.nodes.length);
      addOn(
        own.map((point) => nodeOfPoint[point]),
        tested(element, rule, normals, dimensions),
        loads,
        dimensions,
      );
    });
  }
  return loads;
}

/** Of momentum. Its flux is the viscous traction, but the transposes are those of the whole traction. */
export function momentumOf(solved: Solved): Conservation {
  const { model, unknowns, materials, data, partition } = solved;
  const [{ space, reactions }, { components: width }, fields] = [data, unknowns, unknowns.all.length];
  const { dimensions } = space;
  const { physics } = model.problem;
  const isGas = physics.model === 'low-mach';
  const [pressures, parameters] = [
    memoised(() => pressureLoads(solved)),
    listed(parametersAt(model, space.degree)),
  ];
  const viscosityAt = ({ patch }: Face, state: CellState, point: number) =>
    isGas || 'viscosityField' in physics
      ? (siteIn(solved, materials[patch.material], state, point, parameters).flow.viscosity as number)
      : propertiesOf(model).viscosity;
  const normalsOf = ({ block, index }: Face) =>
    geometryAt(space, block, index, quadratureOn(block.element)).normals;
  /** Where the fluid slips, only the part across the face counts. */
  function keepAcross(vectors: Float64Array, normals: Float64Array): void {
    for (let point = 0; point < normals.length / dimensions; point++) {
      let across = 0;
      for (let k = 0; k < dimensions; k++)
        across += vectors[width * point + k] * normals[dimensions * point + k];
      for (let k = 0; k < width; k++)
        vectors[width * point + k] = k < dimensions ? across * normals[dimensions * point + k] : 0;
    }
  }

  return {
    width,
    holding: holdingOf(partition),
    loadAt: (node, k) =>
      reactions[fields * node + k] - (k < dimensions ? pressures(undefined)[dimensions * node + k] : 0),
    addOnLoad(node, k, weight, { onReactions }) {
      onReactions[fields * node + k] += weight;
    },
    direct(face) {
      const [state, normals] = [stateBeside(data, face), normalsOf(face)];
      const [strains, tractions] = [strainsOf(solved, state), new Float64Array(width * state.sampler.count)];
      for (let point = 0, at = 0; point < state.sampler.count; point++, at += 9) {
        const viscosity = face.patch.kind === 'axis' ? 0 : viscosityAt(face, state, point);
        const swelling = isGas ? (strains[at] + strains[at + 4] + strains[at + 8]) / 3 : 0;
        for (let i = 0; i < width; i++)
          for (let j = 0; j < dimensions; j++)
            tractions[width * point + i] -=
              viscosity *
              (strains[at + 3 * i + j] - (i === j ? swelling : 0)) *
              normals[dimensions * point + j];
      }
      if (slips(face.patch)) keepAcross(tractions, normals);
      return tractions;
    },
    addOnDirect(face, weights, { onValues }) {
      const [state, normals, { block, index }] = [stateBeside(data, face), normalsOf(face), face];
      const [onPressure, onStrains] = [1, 9].map((size) => new Float64Array(size * state.sampler.count));
      if (slips(face.patch)) keepAcross(weights, normals);
      for (let point = 0; point < state.sampler.count; point++) {
        const viscosity = face.patch.kind === 'axis' ? 0 : viscosityAt(face, state, point);
        for (let j = 0; j < dimensions; j++) {
          const normal = normals[dimensions * point + j];
          onPressure[point] += weights[width * point + j] * normal;
          for (let i = 0; i < width; i++)
            onStrains[9 * point + 3 * i + j] = -viscosity * weights[width * point + i] * normal;
        }
      }
      addOn(
        pointsOfCell(block, index),
        tested(block.element, quadratureOn(block.element), onPressure, 1),
        onValues,
        fields,
        width,
      );
      addTestedStrains(solved, state, onStrains, onValues);
    },
  };
}
