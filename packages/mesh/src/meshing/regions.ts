// Regions in a generated mesh. Each is triangulated within loops of its own, and the cells are joined afterwards.
import {
  briefPoint,
  difference,
  drawnRegions,
  InputError,
  isSolidIn,
  type Problem,
  sumOf,
} from '@vcycle/core';
import { nameOfEnd } from '../geometry/extrusion';
import { followerAmong } from '../geometry/junctions';
import type { Interface, Side } from '../geometry/sides';
import { range } from '../solid/vectors';
import type { CellMesh } from './cell-mesh';
import { edgeKey, MappedCells } from './mapped-cells';
import { faceSampler } from './periodic';

/** The closed loops that sides make. */
export function loopsFrom(sides: readonly Side[]): Side[][] {
  const following = followerAmong(sides);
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
  slit: MappedCells,
  chains: ReadonlyMap<Side, readonly number[]>,
  interfaces: readonly Interface[],
): MappedCells {
  const [pieces, seams] = [disjointSets(slit.points.length), disjointSets(slit.points.length)];
  for (const { vertices } of slit.cells) for (const vertex of vertices) pieces.merge(vertex, vertices[0]);
  const regions = new Map([...chains].map(([side, [vertex]]) => [pieces.rootOf(vertex), side.regions]));
  for (const pair of interfaces) {
    const [own, theirs] = pair.map((side) => chains.get(side) ?? []);
    own.forEach((vertex, k) => seams.merge(vertex, theirs[own.length - 1 - k]));
  }
  const patches = new MappedCells(slit.points);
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

/** For the cell of a face, its regions that are solid. */
function solidsBehind(problem: Problem, mesh: CellMesh): (face: number) => string[] {
  const solids = Object.keys(problem.regions ?? {})
    .filter((name) => isSolidIn(problem, [name]))
    .map((name) => ({ name, cells: new Set(mesh.regions.get(name)) }));
  return (face) => solids.flatMap(({ name, cells }) => (cells.has(Math.floor(face / 6)) ? name : []));
}

/** An extrusion's mesh, with the names that the ends of its solids have. */
export function withSolidEnds(mesh: CellMesh, problem: Problem): CellMesh {
  if (!problem.regions) return mesh;
  const solidsAt = solidsBehind(problem, mesh);
  const boundaries = new Map(mesh.boundaries);
  for (const end of ['back', 'front']) {
    const faces = boundaries.get(end) ?? new Int32Array();
    const names = Array.from(faces, (face) => nameOfEnd(problem, end, solidsAt(face)));
    boundaries.delete(end);
    for (const name of new Set(names))
      boundaries.set(
        name,
        faces.filter((_, k) => names[k] === name),
      );
  }
  return { ...mesh, boundaries };
}

/** Throws an InputError if a grid's cells miss some of a region, since lines that all but coincide are one there. */
export function checkGridAreas({ diagnose, domain, shape }: Problem, { cells, points }: MappedCells): void {
  drawnRegions(domain).forEach(({ name }, k) => {
    const own = cells.filter(({ regions }) => regions?.includes(name));
    const sides = own.map(({ vertices }) => difference(points[vertices[2]], points[vertices[0]]));
    const size = sumOf(sides.map(([x, y]) => x * y)) * (domain.extrude ?? 1);
    if (Math.abs(size / (shape?.regions?.get(name)?.size ?? size) - 1) < 1e-5) return;
    throw new InputError(
      diagnose(
        ['domain', 'regions', k],
        `the region ${name} is too thin to mesh, or an edge of it misses another by under a millionth of the domain`,
        'Let such edges coincide. Make a thin layer thicker, with properties that give it the same resistance.',
      ),
    );
  });
}

/** Throws an InputError if a solid's surface is a periodic boundary. */
export function checkPeriodicSolids(mesh: CellMesh, problem: Problem): void {
  const { diagnose } = problem;
  const solidsAt = solidsBehind(problem, mesh);
  for (const { faces, images } of problem.regions ? mesh.periodic : [])
    faces.forEach((face, k) => {
      const dry = [face, images[k]].filter((own) => solidsAt(own).length > 0);
      if (dry.length !== 1) return;
      const [[name], [at]] = [solidsAt(dry[0]), faceSampler(mesh)(dry[0])];
      throw new InputError(
        diagnose(
          ['regions', name],
          `the solid ${name} lies on a periodic boundary at ${briefPoint(at)}, and fluid on its partner`,
          'Shift the period, so that its ends pass through the middle of the solid or of the fluid.',
        ),
      );
    });
}
