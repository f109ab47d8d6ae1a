// The worst cells of a solid, drawn as bodies within its far walls.
import type { Mesh, Point } from '@vcycle/core';
import { cross, lagrangeFace, minus, norm, pointAt, times } from '@vcycle/mesh/lagrange';
import type { Markup } from '../markup';
import { surfacePlots } from '../plots/surface-plot';
import { solidCells } from '../solid/cells';
import type { Triangle } from '../solid/surface';
import { type Scene, withBodies } from '../solid/view';
import { type Key, pointers } from './key';

/** Their normals point into the cells, as those of a body do. The `boundary` of each is −1 less the number of its cell. */
function trianglesRound(mesh: Mesh, cells: readonly number[]): Triangle[] {
  const faces = new Map<string, { cell: number; corners: number; nodes: number[] }>();
  for (const cell of cells) {
    const { reference, nodes } = solidCells(mesh)[cell];
    for (const { cornerNodes, nodes: own } of reference.faces) {
      const key = cornerNodes
        .map((k) => nodes[k])
        .sort()
        .join();
      if (!faces.delete(key))
        faces.set(key, { cell, corners: cornerNodes.length, nodes: own.map((k) => nodes[k]) });
    }
  }
  return [...faces.values()].flatMap(({ cell, corners, nodes: own }) =>
    lagrangeFace(corners, mesh.curved?.degree ?? 1).triangles.map(({ places: [a, b, c], outer }) => {
      const nodes = [own[a], own[c], own[b]];
      const [first, second, third] = nodes.map((node) => pointAt(mesh.points, node));
      const area = times(cross(minus(second, first), minus(third, first)), 0.5);
      const normal = times(area, 1 / (norm(area) || 1));
      const reversed = (outer >> 2) | (outer & 2) | ((outer & 1) << 2);
      return { boundary: -1 - cell, nodes, normals: [normal, normal, normal], area, outer: reversed };
    }),
  );
}

export function cellsWithin(
  mesh: Mesh,
  walls: Scene,
  cells: readonly number[],
  room: readonly number[],
  { description, key, marks }: { description: string; key: Key; marks: readonly Point[] },
): Markup {
  return surfacePlots(withBodies(walls, mesh.points, trianglesRound(mesh, cells)), room, true).banded(
    description,
    key,
    ({ boundary }) => (boundary < 0 ? key.bandOf(-1 - boundary) : NaN),
    ({ width, height, pixelOf }) => pointers(marks.map(pixelOf), [width / 2, height / 2]),
  );
}
