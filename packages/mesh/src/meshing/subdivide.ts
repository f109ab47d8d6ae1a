// Splits all cells of a plane mesh, and adds layers at its corners.
import { distance, type Point } from '@vcycle/core';
import { range } from '../solid/vectors';
import { blockOfCell, type CellMesh, SHAPES, topologyOf } from './cell-mesh';
import { type RefinementCells, split } from './refinement/cells';
import { cellsToRefine, meshOf } from './refinement/ancestry';
import { layerPatterns } from './refinement/grading';
import { halvingsOf } from './refinement/halving-patterns';
import { layersThatFit } from './spacing';

export interface GradedCorner {
  readonly at: Point;
  readonly layers: number;
  /** Whether it may lie off the boundary, on an edge of a region. */
  readonly inner?: boolean;
}

/** As a fraction of a cell's side: a vertex so near to a corner is at it. */
const AT_CORNER = 1e-5;

/** For each cell's vertex that is at some corners: those, and the cell's size. Both sides of a baffle have a vertex there. */
export function cornersAtVertices<Corner extends Omit<GradedCorner, 'layers'>>(
  mesh: CellMesh,
  corners: readonly Corner[],
) {
  if (corners.length === 0) return [];
  const near = new Set([
    ...[...mesh.boundaries.values()].flatMap((faces) => Array.from(faces, (face) => Math.floor(face / 6))),
    ...(corners.some(({ inner }) => inner) ? [...mesh.regions.values()].flatMap((cells) => [...cells]) : []),
  ]);
  return mesh.blocks.flatMap((block) => {
    const places = topologyOf(block.shape).corners;
    const [map, out] = [mesh.mapAt(block, places), new Float64Array(2 * places.length)];
    return [...near]
      .filter((cell) => blockOfCell(mesh, cell) === block)
      .flatMap((cell) => {
        map(cell, out);
        const points = places.map((_, k) => [out[2 * k], out[2 * k + 1]]);
        return points.flatMap((point, k) => {
          const lengths = points.toSpliced(k, 1).map((other) => distance(other, point));
          const size = Math.min(...lengths);
          const reach = Math.min(AT_CORNER * Math.max(...lengths), size / 2);
          const own = corners.filter(({ at }) => distance(at, point) <= reach);
          const vertex = block.vertices[(cell - block.first) * places.length + k];
          return own.length > 0 ? [{ vertex, point, size, corners: own }] : [];
        });
      });
  });
}

/** Corners that share a cell get their layers in the order of their numbers. Each round has corners that share none. */
function rounds({ starts, vertices }: RefinementCells, tips: ReadonlyMap<number, number>): number[][] {
  const earlier = new Map([...tips.keys()].sort((a, b) => a - b).map((tip) => [tip, [] as number[]]));
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const own = vertices.subarray(starts[cell], starts[cell + 1]).filter((vertex) => tips.has(vertex));
    for (const tip of own) earlier.get(tip)?.push(...own.filter((other) => other < tip));
  }
  const found: number[][] = [];
  for (const [tip, others] of earlier)
    (found[found.findLastIndex((round) => others.some((other) => round.includes(other))) + 1] ??= []).push(
      tip,
    );
  return found;
}

/** Numbers the vertices as the cells first meet them. Stored solutions are in this order. */
function renumbered(mesh: CellMesh): CellMesh {
  const numbers = new Int32Array(mesh.vertexCount).fill(-1);
  let count = 0;
  const blocks = mesh.blocks.map((block) => ({
    ...block,
    vertices: block.vertices.map((vertex) =>
      numbers[vertex] < 0 ? (numbers[vertex] = count++) : numbers[vertex],
    ),
  }));
  return { ...mesh, blocks };
}

/** Halves every edge so many times, and then adds the layers at the corners. */
export function subdivided(mesh: CellMesh, refinements: number, corners: readonly GradedCorner[]): CellMesh {
  const layers = new Map(
    cornersAtVertices(mesh, corners).map(({ vertex, point, size, corners: own }) => [
      vertex,
      layersThatFit(Math.max(...own.map((corner) => corner.layers)), size / 2 ** refinements, point),
    ]),
  );
  if (refinements === 0 && layers.size === 0) return mesh;
  let cells = cellsToRefine(mesh);
  const quarters = SHAPES.slice(0, 2).map((shape) => halvingsOf(shape, [1, 1, 1, 1])[0]);
  for (let level = 0; level < refinements; level++)
    ({ cells } = split(
      cells,
      Array.from(cells.shapes, (shape) => quarters[shape]),
    ));
  for (const round of rounds(cells, layers))
    for (const layer of range(Math.max(...round.map((tip) => layers.get(tip) ?? 0))))
      ({ cells } = split(
        cells,
        layerPatterns(cells, new Set(round.filter((tip) => layer < (layers.get(tip) ?? 0)))),
      ));
  return renumbered(meshOf(cells, mesh).mesh);
}
