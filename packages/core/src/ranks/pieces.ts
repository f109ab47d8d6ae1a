// A solution in a box, of which each rank has a smaller box.
import type { Point } from '../case/problem';
import type { FieldName } from '../case/types';
import type { Field, Solution, Split } from '../method/solution';
import { fromEachRank, sumOverRanks } from './communicator';

const axesOf = (solution: Pick<Solution, 'mesh'> | undefined) => solution?.mesh().axes ?? [];

const volumeOf = (axes: readonly Float64Array[]) =>
  axes.reduce((volume, nodes) => volume * (nodes[nodes.length - 1] - nodes[0]), 1);

/** A field at some points. Where ranks share the solution, that takes one message and not one for each point. */
export function fieldAt(solution: Solution, name: FieldName, points: readonly Point[]): Float64Array {
  const { split } = solution;
  if (!split) return Float64Array.from(points, (point) => solution.field(name).at(point));
  const { communicator, piece } = split;
  const whole = axesOf(solution);
  // Each point belongs to one piece, even if it lies on a cut or just outside the box.
  const bounds = axesOf(piece).map((nodes, axis) => {
    const [low, high] = [nodes[0], nodes[nodes.length - 1]];
    return [low === whole[axis][0] ? -Infinity : low, high === whole[axis].at(-1) ? Infinity : high];
  });
  const values = Float64Array.from(points, (point) =>
    piece && bounds.every(([low, high], axis) => point[axis] >= low && point[axis] < high)
      ? piece.field(name).at(point)
      : 0,
  );
  communicator.sum(values);
  return values;
}

function joinedField(solution: Solution, { communicator, piece }: Split, name: FieldName): Field {
  const own = piece?.field(name);
  const weight = volumeOf(axesOf(piece)) / volumeOf(axesOf(solution));
  return {
    at: (point) => fieldAt(solution, name, [point])[0],
    mean: () => sumOverRanks(communicator, weight * (own?.mean() ?? 0)),
    scale: () => Math.sqrt(sumOverRanks(communicator, weight * (own?.scale() ?? 0) ** 2)),
    extremum(kind) {
      const sign = kind === 'min' ? 1 : -1;
      const found = own?.extremum(kind) ?? { value: sign * Infinity, at: [0, 0, 0] };
      const [value, ...at] = fromEachRank(communicator, [found.value, ...found.at]).reduce((best, next) =>
        sign * next[0] < sign * best[0] ? next : best,
      );
      return { value, at };
    },
    nodal() {
      throw new Error('No rank has the whole of this field: read the pieces.');
    },
  };
}

/** `whole` has the mesh of the whole box. */
export function joinPieces(
  split: Split,
  whole: Pick<Solution, 'mesh' | 'singularities' | 'snapshot'>,
): Solution {
  const { piece } = split;
  const solution: Solution = {
    ...whole,
    split,
    field: (name) => joinedField(solution, split, name),
    boundary: (name) => piece?.boundary(name) ?? [],
    traction: (point) => piece?.traction(point) ?? [],
  };
  return solution;
}
