// A wall on a surface inside a solid mesh is a baffle of no thickness. The mesh is slit there, so a method sees two walls.
import { briefPoint, InputError, listOf, type Problem } from '@vcycle/core';
import { UnionFind } from '../../solid/matching';
import {
  blockOf,
  BOUNDARY,
  cellOf,
  countCells,
  faceCentre,
  faceNodes,
  facePolygon,
  type SolidMesh,
} from '../../solid/mesh';
import { areaVector, norm, pointAt } from '../../solid/vectors';
import { bafflesAmong } from '../baffles';

/**
 * The mesh in which `faces`, both sides of each, are on the boundary. Each group of cells round a node that the faces
 * part gets a node of its own, moved a billionth of a face into its fluid as in the plane. A node of the rim stays one.
 */
function slit(mesh: SolidMesh, faces: ReadonlySet<number>): SolidMesh {
  const neighbours = mesh.neighbours.map((other, face) => (faces.has(face) ? BOUNDARY : other));
  const onBaffle = new Uint8Array(mesh.points.length / 3);
  for (const face of faces) for (const node of faceNodes(mesh, face)) onBaffle[node] = 1;
  const blocks = mesh.blocks.map((block) => ({ ...block, nodes: block.nodes.slice() }));
  const cellsAround = new Map<number, { cell: number; local: number }[]>();
  for (const { reference, first, nodes } of mesh.blocks) {
    const size = reference.lattice.length;
    nodes.forEach((node, k) => {
      if (!onBaffle[node]) return;
      if (!cellsAround.has(node)) cellsAround.set(node, []);
      cellsAround.get(node)?.push({ cell: first + Math.floor(k / size), local: k % size });
    });
  }
  const places = new Map<number, number[]>();
  let count = onBaffle.length;
  for (const [node, around] of cellsAround) {
    const sidesOf = ({ cell, local }: (typeof around)[number]) =>
      blockOf(mesh, cell).reference.faces.flatMap(({ nodes }, k) =>
        nodes.includes(local) ? 6 * cell + k : [],
      );
    const groups = new UnionFind(around.length);
    around.forEach((own, k) => {
      for (const face of sidesOf(own).filter((side) => neighbours[side] >= 0))
        groups.join(
          k,
          around.findIndex(({ cell }) => cell === cellOf(neighbours[face])),
        );
    });
    const roots = [...new Set(around.map((_, k) => groups.find(k)))];
    for (const root of roots.length > 1 ? roots : []) {
      const [members, own] = [around.filter((_, k) => groups.find(k) === root), root === 0 ? node : count++];
      for (const { cell, local } of members) {
        const { reference, first, nodes } = blockOf({ blocks }, cell);
        nodes[(cell - first) * reference.lattice.length + local] = own;
      }
      const areas = members
        .flatMap(sidesOf)
        .filter((face) => faces.has(face))
        .map((face) => areaVector(facePolygon(mesh, face)));
      const outward = [0, 1, 2].map((axis) => areas.reduce((sum, area) => sum + area[axis], 0));
      const point = pointAt(mesh.points, node);
      const offset = Math.max(1e-9 * Math.sqrt(norm(outward)), 64 * Number.EPSILON * norm(point));
      places.set(
        own,
        point.map((part, axis) => part - ((offset * outward[axis]) / norm(outward) || 0)),
      );
    }
  }
  const points = new Float64Array(3 * count);
  points.set(mesh.points);
  for (const [node, place] of places) points.set(place, 3 * node);
  return { ...mesh, points, blocks, neighbours };
}

/**
 * The mesh, slit along each inner surface that the case gives a condition, and the faces of the slits.
 * `default` reaches a surface only if it reaches a boundary face of the same group.
 */
export function withBaffles(
  problem: Problem,
  mesh: SolidMesh,
): { mesh: SolidMesh; faces: ReadonlySet<number> } {
  if (mesh.innerSurfaces.size === 0) return { mesh, faces: new Set() };
  const inner = [...mesh.innerSurfaces].map(([name, own]): [string, number[]] => [
    name,
    [...own].flatMap((face) => [face, mesh.neighbours[face]]),
  ]);
  const { faces, baffles, notes } = bafflesAmong(problem, mesh.boundaries, inner);
  const boundaries = new Map(mesh.boundaries);
  for (const [name, own] of baffles)
    boundaries.set(name, Int32Array.from([...(boundaries.get(name) ?? []), ...own]).sort());
  const innerSurfaces = new Map(
    [...mesh.innerSurfaces]
      .filter(([name]) => baffles.every(([other]) => other !== name))
      .map(([name, own]) => [name, own.filter((face) => !faces.has(face))]),
  );
  const opened = faces.size > 0 ? slit(mesh, faces) : mesh;
  return { mesh: { ...opened, boundaries, innerSurfaces, notes: [...mesh.notes, ...notes] }, faces };
}

/** Throws an InputError if baffles cut the fluid into pieces. `periodic` has the pairs of faces that conditions join. */
export function refusePieces(
  { diagnose }: Problem,
  mesh: SolidMesh,
  faces: ReadonlySet<number>,
  periodic: readonly (readonly [number, number])[],
): void {
  const count = countCells(mesh.blocks);
  const pieces = new UnionFind(count);
  mesh.neighbours.forEach((other, face) => {
    if (other > face) pieces.join(cellOf(face), cellOf(other));
  });
  for (const [face, image] of periodic) pieces.join(cellOf(face), cellOf(image));
  const cut = [...faces].find((face) => pieces.find(cellOf(face)) !== 0);
  if (cut === undefined) return;
  const names = [...mesh.boundaries].flatMap(([name, own]) => (own.includes(cut) ? name : []));
  throw new InputError(
    diagnose(
      ['domain', 'file'],
      `the baffle ${listOf(names, 'or')} at ${briefPoint(faceCentre(mesh, cut))} cuts the fluid into pieces`,
      'Mesh and solve each piece alone. If the surface is meant to be open, take it out of the group that is a wall.',
    ),
  );
}
