// Joins a draft's cells into a solid mesh, and refuses one whose cells do not fit together.
import { briefPoint, listOf } from '@vcycle/core';
import { REMESH } from '../cells';
import { UNNAMED } from '../mesh';
import { checkJacobians, draftCells } from './cells';
import type { Groups, SolidDraft } from './draft';
import { facetWarnings } from './facets';
import { connect } from './matching';
import { blockOf, BOUNDARY, cellOf, faceCentre, outerFaces, type SolidMesh } from './mesh';
import { periodicFaces } from './periodic';
import { type CellFault, checkSeams } from './seams';
import { completeCells } from './serendipity';
import { surfaceOf } from './surface';
import { meanOf, pointAt } from './vectors';

type Joined = Pick<SolidMesh, 'points' | 'blocks' | 'neighbours' | 'orientations'>;

function distinct(list: readonly number[]): Int32Array {
  const items = new Int32Array(list);
  if (list.every((item, k) => k === 0 || item > list[k - 1])) return items;
  return items.sort().filter((item, k) => k === 0 || item !== items[k - 1]);
}

/** The items in each named group, in rising order and each once. Item −1 is left out. */
function byName(
  groups: readonly Groups[],
  names: ReadonlyMap<number, string>,
  itemOf: (k: number) => number,
) {
  const lists = new Map<string, number[]>();
  let own: number[][] = [];
  for (let k = 0; k < groups.length; k++) {
    if (k === 0 || groups[k] !== groups[k - 1]) {
      own = groups[k].map((group) => {
        const name = names.get(group) ?? String(group);
        return lists.get(name) ?? (lists.set(name, []).get(name) as number[]);
      });
    }
    const item = itemOf(k);
    if (item >= 0) for (const list of own) list.push(item);
  }
  return new Map(
    [...lists].filter(([, list]) => list.length > 0).map(([name, list]) => [name, distinct(list)]),
  );
}

function namedFaces(draft: SolidDraft, neighbours: Int32Array, outer: number[], found: Int32Array) {
  const { faces, surfaceNames } = draft;
  const lost = found.indexOf(-1);
  if (lost >= 0) {
    const corners = [...faces.nodes.subarray(4 * lost, 4 * lost + 4)].filter((node) => node >= 0);
    const [group] = faces.groups[lost];
    throw draft.fault(
      faces.offsets.values[lost],
      `this face of ${surfaceNames.get(group) ?? group} at ${briefPoint(meanOf(corners.map((node) => pointAt(draft.points, node))))} is open: it is a side of no cell`,
      'Check that the volume beside it is meshed and saved too, and that the surface is embedded in it.',
    );
  }
  const [boundaries, innerSurfaces] = [true, false].map((isOuter) =>
    byName(faces.groups, surfaceNames, (k) =>
      (neighbours[found[k]] === BOUNDARY) === isOuter ? found[k] : -1,
    ),
  );
  const named = new Uint8Array(neighbours.length);
  for (const [name, own] of boundaries) if (name !== UNNAMED) for (const face of own) named[face] = 1;
  const unnamed = outer.filter((face) => !named[face]);
  boundaries.delete(UNNAMED);
  if (unnamed.length > 0) boundaries.set(UNNAMED, new Int32Array(unnamed));
  if (found.length === 0 && surfaceNames.size > 0)
    draft.notes.push(
      `No face is in the groups ${listOf([...surfaceNames.values()].map((name) => `"${name}"`))}. Gmsh's version 2.2 loses them when it saves all elements: save the mesh with Mesh.SaveAll = 0, or as version 4.1.`,
    );
  return { boundaries, innerSurfaces };
}

/** Neighbours of higher order must share every node of their face, or there would be a gap between them. */
function checkCurvedFaces(mesh: Joined, fault: CellFault): void {
  const { neighbours, orientations } = mesh;
  for (let face = 0; face < neighbours.length; face++) {
    const other = neighbours[face];
    if (other < face) continue;
    const near = blockOf(mesh, cellOf(face));
    const far = blockOf(mesh, cellOf(other));
    const own = near.reference.faces[face % 6].nodes;
    const across = far.reference.faces[other % 6].nodesAcross[orientations[face]];
    const nearStart = (cellOf(face) - near.first) * near.reference.lattice.length;
    const farStart = (cellOf(other) - far.first) * far.reference.lattice.length;
    for (let k = 0; k < own.length; k++) {
      if (near.nodes[nearStart + own[k]] === far.nodes[farStart + across[k]]) continue;
      const place = briefPoint(faceCentre(mesh, face));
      throw fault(
        cellOf(other),
        `this cell's face at ${place} is open: its neighbour shares the corners, but not the nodes between them`,
        REMESH,
      );
    }
  }
}

/** The draft has a cell or more, and its cells and faces name only nodes that exist. */
export function assembleSolid(draft: SolidDraft): SolidMesh {
  const cells = draftCells(draft);
  const { order, blocks, numbers } = cells;
  const fault: CellFault = (cell, message, suggestion) =>
    draft.fault(cells.offsets[cell], message, suggestion);
  // A face with a node that no cell has must match none, so all its corners become node 0.
  const sought = new Int32Array(draft.faces.nodes);
  for (let k = 0; k < sought.length; k++) {
    if (sought[k] < 0) continue;
    sought[k] = numbers[sought[k]];
    if (sought[k] < 0) sought.fill(0, k & ~3, (k |= 3) + 1);
  }
  const { found, doubled, overlapping, ...links } = connect(cells, sought);
  const place = (face: number) => briefPoint(faceCentre(cells, face));
  if (doubled >= 0)
    throw fault(
      cellOf(doubled),
      `this cell's face at ${place(doubled)} is doubled: two other cells have it already`,
      `A cell may be listed twice. ${REMESH}`,
    );
  const points = completeCells({ ...cells, ...links });
  const joined = { points, blocks, ...links };
  checkJacobians(draft, { ...cells, points });
  // Only now, since an inverted cell overlaps its neighbours too, and is the cause.
  if (overlapping >= 0)
    throw fault(
      cellOf(overlapping),
      `this cell overlaps its neighbour at ${place(overlapping)}: it is listed twice, or the mesh is folded there`,
      REMESH,
    );
  if (order > 1) checkCurvedFaces(joined, fault);
  const outer = outerFaces(links.neighbours);
  const mesh: SolidMesh = {
    order,
    ...joined,
    addedNodes: (points.length - cells.points.length) / 3,
    ...namedFaces(draft, links.neighbours, outer, found),
    regions: byName(cells.groups, draft.volumeNames, (cell) => cell),
    periodic: periodicFaces(joined, draft.links, numbers, draft.notes),
    notes: draft.notes,
  };
  const boundary = surfaceOf(mesh, outer);
  draft.notes.push(...checkSeams(mesh, boundary, fault), ...facetWarnings(mesh, boundary));
  return mesh;
}
