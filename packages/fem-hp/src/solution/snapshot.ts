// What a checkpoint stores of a solution. It has the cells too, so it does not depend on how meshes are made.
import type { Snapshot } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { elementOf } from '@vcycle/fem';
import type { CellShape } from '@vcycle/mesh/meshing';
import type { Indicators } from '../estimate/indicators';
import { decodeRecipe, encodeRecipe } from '../grids/recipe';
import type { SolutionData } from './solution';

const [CELLS, BOUNDARY, ERRORS] = ['cells ', 'boundary ', 'errors '];

/** Values, coordinates and reactions have no dimensions, and the numbers say what their units were. */
export function snapshotOf(
  { space, boundaries, reached, values, reactions, masses, recipe }: SolutionData,
  indicators: Indicators | undefined,
  { scales, stress }: FlowModel,
): Snapshot {
  const { dimensions, degree, nodeCount, coordinates } = space;
  const lists = [
    ...space.blocks.map(({ element, points }) => [CELLS + element.shape, points] as const),
    ...[...boundaries].map(([name, faces]) => [BOUNDARY + name, faces] as const),
    ['nodeOfPoint', space.nodeOfPoint] as const,
  ];
  return {
    numbers: { dimensions, degree, nodeCount, reached, speed: scales.speed, stress },
    arrays: {
      coordinates,
      values,
      reactions,
      masses,
      ...(recipe && { recipe: encodeRecipe(recipe) }),
      ...(indicators && { decay: indicators.decay, roughEdges: indicators.roughEdges }),
      ...Object.fromEntries(
        indicators?.errors.map((errors, k) => [ERRORS + String(k), errors ?? new Float64Array()]) ?? [],
      ),
      ...Object.fromEntries(lists.map(([key, list]) => [key, Float64Array.from(list)])),
    },
  };
}

export function restoredData({
  numbers: { dimensions, degree, nodeCount, reached },
  arrays,
}: Snapshot): SolutionData {
  const { coordinates, values, reactions, masses } = arrays;
  const listsOf = (prefix: string) =>
    Object.entries(arrays).flatMap(([key, list]) =>
      key.startsWith(prefix) ? [[key.slice(prefix.length), Int32Array.from(list)] as const] : [],
    );
  const blocks = listsOf(CELLS).map(([shape, points]) => {
    const element = elementOf(shape as CellShape, degree);
    return { element, points, count: points.length / element.nodes.length };
  });
  const space = {
    dimensions,
    degree,
    blocks,
    coordinates,
    nodeCount,
    nodeOfPoint: Int32Array.from(arrays.nodeOfPoint),
  };
  const recipe = 'recipe' in arrays ? decodeRecipe(arrays.recipe) : undefined;
  return { space, boundaries: new Map(listsOf(BOUNDARY)), reached, values, reactions, masses, recipe };
}

export function restoredIndicators({ arrays }: Snapshot): Indicators | undefined {
  if (!('decay' in arrays)) return undefined;
  const errors = Object.entries(arrays).flatMap(([key, list]) =>
    key.startsWith(ERRORS) ? [list.length > 0 ? list : undefined] : [],
  );
  return { errors, decay: arrays.decay, roughEdges: arrays.roughEdges };
}

/** The snapshot of a neighbouring case, in this one's units. */
export function rescaled({ numbers, arrays }: Snapshot, { scales, stress }: FlowModel): Snapshot {
  const fields = numbers.dimensions + 1;
  const values = arrays.values.map(
    (value, k) => value * ((k + 1) % fields ? numbers.speed / scales.speed : numbers.stress / stress),
  );
  return { numbers: { ...numbers, speed: scales.speed, stress }, arrays: { ...arrays, values } };
}
