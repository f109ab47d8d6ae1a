// The regions of a solid mesh, and the edges at which their materials meet.
import { type Face, type Junction, type Point, type Region } from '@vcycle/core';
import { volumeOfCells } from '../../solid/describe';
import { blockOf, cellCoordinates, cellOf, type SolidMesh } from '../../solid/mesh';
import { jacobianAt, positionAt, shapesAt } from '../../solid/shapes';
import { determinant, meanOf } from '../../solid/vectors';
import { pointsAmong, type RegionsOf, weightedMean } from '../cell-regions';
import { isMarked } from '../creases';
import { fansOf } from '../junctions';
import { lazyRegion } from '../regions';
import { edgesOf, MeshFace } from './faces';
import { type cellSearch, SLACK } from './inside';

const REFERENCE_VOLUMES = { tetrahedron: 1 / 6, pyramid: 1 / 3, prism: 1 / 2, hexahedron: 1 };

export function solidRegions(mesh: SolidMesh, cellsAt: ReturnType<typeof cellSearch>) {
  const middles = new Map(
    mesh.blocks.map((own) => [own, shapesAt(own.reference, meanOf(own.reference.corners))]),
  );
  function volumeOf(cell: number): number {
    const block = blockOf(mesh, cell);
    const shapes = middles.get(block) ?? new Float64Array();
    return (
      REFERENCE_VOLUMES[block.reference.kind] *
      Math.abs(determinant(jacobianAt(shapes, cellCoordinates(mesh, cell))))
    );
  }
  function pointIn(cell: number, weights: readonly number[]): Point {
    const { reference } = blockOf(mesh, cell);
    return [
      ...positionAt(
        shapesAt(reference, weightedMean(reference.corners, weights)),
        cellCoordinates(mesh, cell),
      ),
    ];
  }
  function regionOf(cells: Int32Array): Region {
    let members: Set<number> | undefined;
    function contains(point: Point): boolean {
      members ??= new Set(cells);
      // A curved cell also claims points just outside it. Those belong to a neighbour that truly holds them.
      const claims = [...cellsAt(point)];
      const holders = claims.filter(({ depths }) => Math.min(...depths) >= -SLACK.straight);
      return (holders.length > 0 ? holders : claims).some(({ cell }) => members?.has(cell));
    }
    return lazyRegion(
      () => volumeOfCells(mesh, cells),
      contains,
      () => pointsAmong(cells, volumeOf, pointIn),
    );
  }
  return new Map([...mesh.regions].map(([name, cells]) => [name, regionOf(cells)]));
}

/** `boundary` has the faces of the mesh's own. */
export function solidJunctions(
  mesh: SolidMesh,
  boundary: readonly MeshFace[],
  regionsOf: RegionsOf,
): Junction[] {
  const inner = new Map<number, MeshFace>();
  mesh.neighbours.forEach((other, face) => {
    const regions = regionsOf(cellOf(face));
    if (other >= 0 && regions !== regionsOf(cellOf(other)))
      inner.set(face, new MeshFace(mesh, face, [], regions));
  });
  const twins = new Map<Face, Face | undefined>(
    [...inner].map(([face, own]) => [own, inner.get(mesh.neighbours[face])]),
  );
  // A wedge's first face runs along its edge towards the higher node, so that the wedges of one edge have the same ends.
  const wedges = edgesOf(
    mesh,
    [...boundary, ...inner.values()],
    (edge) =>
      edge.sides.some(({ face }) => twins.has(face)) || (!!edge.sides[0].face.regions && isMarked(edge)),
  ).map((edge) => ({ ...edge, first: edge.sides[0].face, second: edge.sides[1].face }));
  const byEdge = new Map<string, typeof wedges>();
  for (const wedge of wedges) {
    const key = [wedge.from, wedge.to].join();
    if (!byEdge.get(key)?.push(wedge)) byEdge.set(key, [wedge]);
  }
  return [...byEdge.values()]
    .flatMap((own) => fansOf(own, (face: Face) => twins.get(face)))
    .map(({ fan, isOpen }) => ({
      from: fan[0].from,
      to: fan[0].to,
      wedges: fan.map(({ angle, first }) => ({ angle, regions: first.regions })),
      sides: (isOpen ? [fan[0].sides[0], fan[fan.length - 1].sides[1]] : []).map(
        ({ face: { names }, at, normal }) => ({
          ...{ names, at, normal },
        }),
      ),
    }));
}
