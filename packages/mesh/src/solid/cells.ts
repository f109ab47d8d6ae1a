// From a draft's elements to blocks of right-handed cells, in the reference cells' numbering.
import { briefPoint, withThousands } from '@vcycle/core';
import { REMESH } from '../cells';
import type { Groups, SolidDraft } from './draft';
import { blockOf, type CellBlock, cellCentre, type SolidCells, countCells } from './mesh';
import { cellOrder } from './node-orders';
import { mirrorTest, qualitiesOf } from './quality';
import { KINDS, referenceCell } from './reference';

export interface DraftCells extends SolidCells {
  readonly order: number;
  /** Where each cell stands in the file. */
  readonly offsets: Float64Array;
  readonly groups: readonly Groups[];
  /** The new number of each of the draft's nodes, or −1 for one that no cell has. */
  readonly numbers: Int32Array;
}

/**
 * Two faces on one smooth wall meet at a straight angle, give or take, so that the determinant is near 0 along their
 * edge. A cell is inverted if it falls below this fraction of its largest.
 */
const INVERTED = -0.02;

/** Renumbers the blocks' nodes in place, in their old order. */
function dropUnusedNodes(all: Float64Array, blocks: readonly CellBlock[]) {
  const numbers = new Int32Array(all.length / 3).fill(-1);
  for (const { nodes } of blocks)
    for (let k = 0; k < nodes.length; k++) if (nodes[k] >= 0) numbers[nodes[k]] = 0;
  let used = 0;
  for (let node = 0; node < numbers.length; node++) if (numbers[node] === 0) numbers[node] = used++;
  if (used === numbers.length) return { points: all, numbers };
  const points = new Float64Array(3 * used);
  for (let k = 0; k < all.length; k++) {
    const number = numbers[Math.floor(k / 3)];
    if (number >= 0) points[3 * number + (k % 3)] = all[k];
  }
  for (const { nodes } of blocks)
    for (let k = 0; k < nodes.length; k++) if (nodes[k] >= 0) nodes[k] = numbers[nodes[k]];
  return { points, numbers };
}

/**
 * Programs differ in the sense in which they list a cell, and a mirrored part has the other one. So where most cells of
 * one kind and group are left-handed, all of them are turned, and what is then left-handed is inverted. Returns how many.
 */
function turnMirrored(
  mesh: SolidCells,
  { reference, first, count, nodes }: CellBlock,
  groups: readonly Groups[],
): number {
  const isMirrored = mirrorTest(mesh, reference);
  const excess = new Map<Groups, number>();
  for (let cell = first, run = 0; cell < first + count; cell++) {
    run += isMirrored(cell) ? 1 : -1;
    if (cell + 1 < first + count && groups[cell + 1] === groups[cell]) continue;
    excess.set(groups[cell], (excess.get(groups[cell]) ?? 0) + run);
    run = 0;
  }
  if (![...excess.values()].some((sum) => sum > 0)) return 0;
  const images = reference.lattice.map(([i, j, k]) => reference.nodeAt([j, i, k]));
  let turned = 0;
  for (let cell = 0; cell < count; cell++) {
    if ((excess.get(groups[first + cell]) ?? 0) <= 0) continue;
    const old = nodes.slice(cell * images.length, (cell + 1) * images.length);
    for (let k = 0; k < images.length; k++) nodes[cell * images.length + k] = old[images[k]];
    turned++;
  }
  return turned;
}

/** A serendipity cell has −1 for the nodes that it lacks. */
export function draftCells(draft: SolidDraft): DraftCells {
  const lists = [...draft.cells];
  const [[{ order }]] = lists;
  const odd = lists.find(([type]) => type.order !== order);
  if (odd)
    throw draft.fault(
      odd[1].offsets.values[0],
      `this cell is of order ${odd[0].order}, and those before it of order ${order}`,
      'Give the whole mesh one order: in Gmsh, with SetOrder.',
    );
  const offsets = new Float64Array(lists.reduce((sum, [, list]) => sum + list.groups.length, 0));
  let groups: Groups[] = [];
  const blocks: CellBlock[] = [];
  for (const kind of KINDS) {
    const own = lists.filter(([type]) => type.kind === kind);
    if (own.length === 0) continue;
    const reference = referenceCell(kind, order);
    const size = reference.lattice.length;
    const count = own.reduce((sum, [, list]) => sum + list.groups.length, 0);
    const nodes = new Int32Array(count * size).fill(-1);
    let start = 0;
    for (const [type, list] of own) {
      const places = type.places ?? cellOrder('gmsh', reference);
      const given = list.nodes;
      for (let from = 0; from < given.length; from += type.size, start += size)
        for (let k = 0; k < type.size; k++) nodes[start + places[k]] = given[from + k];
      offsets.set(list.offsets.values, groups.length);
      groups = groups.concat(list.groups);
    }
    blocks.push({ reference, first: countCells(blocks), count, nodes });
  }
  const cells = { order, blocks, offsets, groups, ...dropUnusedNodes(draft.points, blocks) };
  checkRepeats(draft, cells);
  const turned = blocks.reduce((sum, block) => sum + turnMirrored(cells, block, groups), 0);
  if (turned > 0)
    draft.notes.push(
      `Cells that the file lists as mirror images, and that were turned: ${withThousands(turned)}.`,
    );
  return cells;
}

function checkRepeats(draft: SolidDraft, cells: DraftCells): void {
  const lastCell = new Int32Array(cells.points.length / 3).fill(-1);
  for (const { reference, first, count, nodes } of cells.blocks) {
    const size = reference.lattice.length;
    for (let cell = first, k = 0; cell < first + count; cell++) {
      for (const end = k + size; k < end; k++) {
        if (nodes[k] < 0) continue;
        if (lastCell[nodes[k]] === cell)
          throw draft.fault(
            cells.offsets[cell],
            `this ${reference.kind} at ${briefPoint(cellCentre(cells, cell))} has a node twice`,
            'Export a collapsed cell as the prism, pyramid or tetrahedron that it is.',
          );
        lastCell[nodes[k]] = cell;
      }
    }
  }
}

/** Refuses a flat or inverted cell, and warns of those that nearly are. */
export function checkJacobians(draft: SolidDraft, cells: DraftCells): void {
  const ratios = new Float32Array(cells.offsets.length);
  for (const block of cells.blocks) ratios.set(qualitiesOf(block, cells.points).jacobianRatios, block.first);
  const singular: number[] = [];
  for (let cell = 0; cell < ratios.length; cell++) if (!(ratios[cell] > 1e-6)) singular.push(cell);
  if (singular.length === 0) return;
  const bad = singular.filter((cell) => !(ratios[cell] >= INVERTED));
  const [cell] = bad.length > 0 ? bad : singular;
  const place = briefPoint(cellCentre(cells, cell));
  const optimise = 'Use smaller cells where the wall curves, or in Gmsh set Mesh.HighOrderOptimize = 2.';
  if (bad.length === 0) {
    draft.notes.push(
      `Warning: the Jacobian falls to zero in ${singular.length} of the cells, as where two faces meet at a straight angle. The first is at ${place}. ${cells.order > 1 ? optimise : REMESH}`,
    );
    return;
  }
  const { kind } = blockOf(cells, cell).reference;
  const partly = ratios[cell] > -0.999;
  const fault = Number.isNaN(ratios[cell])
    ? 'has no volume: its corners lie in one plane, or coincide'
    : `is inverted: its Jacobian is negative ${partly ? 'in a part of it' : 'there'}`;
  throw draft.fault(
    cells.offsets[cell],
    `this ${kind} at ${place} ${fault}${bad.length > 1 ? `. In all, ${withThousands(bad.length)} cells are inverted or flat` : ''}`,
    cells.order > 1 && partly ? optimise : REMESH,
  );
}
