// Regions in a generated mesh. Each is triangulated within loops of its own, and the cells are joined afterwards.
import { distance, isSolidIn, type Problem } from '@vcycle/core';
import { type Interface, type Side, turnBetween } from '../geometry/sides';
import { range } from '../solid/vectors';
import { edgeKey, Patches } from './patches';

/** The closed loops that sides make. Where several start at one point, a loop takes the sharpest turn to the left. */
export function loopsFrom(sides: readonly Side[]): Side[][] {
  const starts = sides.map((side) => side.at(0));
  const slack = 1e-8 * Math.max(...sides.map((side) => distance(side.at(0.5), starts[0])));
  const following = (side: Side) => {
    const end = side.at(1);
    const near = slack + 1e-14 * Math.hypot(...end);
    // The way back along an interface comes last.
    const turnTo = (next: Side) =>
      (turnBetween(side.tangent(1), next.tangent(0)) + Math.PI + 1e-7) % (2 * Math.PI);
    return sides.filter((_, k) => distance(starts[k], end) <= near).sort((a, b) => turnTo(b) - turnTo(a))[0];
  };
  const left = new Set(sides);
  return sides.flatMap((first) => {
    const loop: Side[] = [];
    for (let side = first; left.delete(side); side = following(side)) loop.push(side);
    return loop.length > 0 ? [loop] : [];
  });
}

/** The surfaces of solids against the fluid, which is on their left. */
export const wettedSides = (problem: Problem, interfaces: readonly Interface[]): Side[] =>
  interfaces.flatMap((pair) => {
    const wet = pair.filter(({ regions }) => !isSolidIn(problem, regions));
    return wet.length === 1 ? wet : [];
  });

/** Sets of vertices that can be merged. Each is known by one of its members. */
function disjointSets(count: number) {
  const parents = range(count);
  function rootOf(vertex: number): number {
    while (parents[vertex] !== vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  }
  return { rootOf, merge: (a: number, b: number) => (parents[rootOf(a)] = rootOf(b)) };
}

/** Gives cells that are slit along the interfaces their regions, and joins them. `chains` has the vertices of each side. */
export function joined(
  slit: Patches,
  chains: ReadonlyMap<Side, readonly number[]>,
  interfaces: readonly Interface[],
): Patches {
  const [pieces, seams] = [disjointSets(slit.points.length), disjointSets(slit.points.length)];
  for (const { vertices } of slit.cells) for (const vertex of vertices) pieces.merge(vertex, vertices[0]);
  const regions = new Map([...chains].map(([side, [vertex]]) => [pieces.rootOf(vertex), side.regions]));
  for (const pair of interfaces) {
    const [own, theirs] = pair.map((side) => chains.get(side) ?? []);
    own.forEach((vertex, k) => seams.merge(vertex, theirs[own.length - 1 - k]));
  }
  const patches = new Patches(slit.points);
  for (const { vertices, at } of slit.cells) {
    const own = vertices.map(seams.rootOf);
    patches.cells.push({ vertices: own, at, regions: regions.get(pieces.rootOf(vertices[0])) });
    vertices.forEach((from, k) => {
      const next = (k + 1) % vertices.length;
      const names = slit.names.get(edgeKey(from, vertices[next]));
      if (names) patches.name([own[k], own[next]], names);
    });
  }
  return patches;
}
