// The named groups of cells of a mesh file, plane or solid, as regions.
import { briefPoint, InputError, isSolidIn, listOf, type Point, type Problem, sumOf } from '@vcycle/core';
import { POINTS, spread } from './regions';

/** For a cell, the regions that hold it and have a material. Cells of the same regions have the same list. */
export type RegionsOf = (cell: number) => readonly string[] | undefined;

/** Throws an InputError for a cell with two different materials. */
export function materialRegions(
  { regions: materials = {}, diagnose }: Problem,
  groups: ReadonlyMap<string, Int32Array> = new Map(),
  centreOf: (cell: number) => Point,
): RegionsOf {
  const names: (readonly string[] | undefined)[] = [];
  for (const [name, material] of Object.entries(materials)) {
    const longer = new Map<readonly string[] | undefined, readonly string[]>();
    for (const cell of groups.get(name) ?? []) {
      const before = names[cell];
      if (before && !longer.has(before) && JSON.stringify(materials[before[0]]) !== JSON.stringify(material))
        throw new InputError(
          diagnose(
            ['regions', name],
            `${listOf([before[0], name])} share the cell at ${briefPoint(centreOf(cell))}, and have different materials`,
            'Give a material to one of the two, or make groups that do not overlap.',
          ),
        );
      if (!longer.has(before)) longer.set(before, [...(before ?? []), name]);
      names[cell] = longer.get(before);
    }
  }
  return (cell) => names[cell];
}

/** For a fingerprint: the cells of each region that has a material. A case with none keeps the one of its cells alone. */
export const materialCells = ({ regions = {} }: Problem, groups?: ReadonlyMap<string, Int32Array>) =>
  Object.keys(regions).flatMap((name) => groups?.get(name) ?? []);

/** Points that each stand for as much of some cells. `pointIn` takes a weight for each corner of a cell, of up to eight. */
export function pointsAmong(
  cells: Int32Array,
  sizeOf: (cell: number) => number,
  pointIn: (cell: number, weights: readonly number[]) => Point,
): Point[] {
  const sizes = Array.from(cells, sizeOf);
  const step = sumOf(sizes) / POINTS;
  const points: Point[] = [];
  let passed = 0;
  sizes.forEach((size, k) => {
    for (passed += size; (points.length + 0.5) * step < passed;)
      points.push(
        pointIn(
          cells[k],
          [2, 3, 5, 7, 11, 13, 17, 19].map((prime) => 0.1 + spread(points.length, prime)),
        ),
      );
  });
  return points;
}

export function weightedMean(points: readonly Point[], weights: readonly number[]): Point {
  const total = sumOf(weights.slice(0, points.length));
  return points[0].map((_, axis) => sumOf(points.map((point, k) => weights[k] * point[axis])) / total);
}

/** Throws an InputError if a baffle with these names would part a solid from the fluid. `regionsBeside` are the regions on its two sides. */
export function checkWetted(
  problem: Problem,
  names: readonly string[],
  regionsBeside: readonly (readonly string[] | undefined)[],
  at: () => Point,
): void {
  const solid = regionsBeside.filter((regions) => isSolidIn(problem, regions));
  if (solid.length !== 1) return;
  const given = names.find((own) => Object.hasOwn(problem.conditions, own));
  const [key, name] = [given ?? 'default', given ?? names[0]];
  const region = solid[0]?.[0] ?? '';
  throw new InputError(
    problem.diagnose(
      ['boundaries', key],
      `${name} lies between the solid ${region} and the fluid at ${briefPoint(at())}, where a condition would cut off the heat flow`,
      `The fluid sticks to a solid by itself. Give that surface no condition, and a group of its own or none. In quantities, it has the name ${region}.`,
    ),
  );
}
