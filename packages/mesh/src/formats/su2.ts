// SU2's native format: sections that begin with KEY= count, in any order, and comments that begin with %.
import { memoised } from '@vcycle/core';
import { PlaneDraft, NumberList } from '../draft';
import { type CellType, SolidDraft } from '../solid/draft';
import { SHAPES } from './gmsh-types';
import { flatten } from './plane';
import { CUT_SHORT, numberIn, type Scanner } from './scanner';

const PERCENT = 37;
const [VERTEX, LINE] = [1, 3];
/** The corners of each VTK cell type that is read. */
const CORNERS = new Map([
  [5, 3],
  [9, 4],
]);
const SOLIDS = new Map<number, CellType['kind']>([
  [10, 'tetrahedron'],
  [12, 'hexahedron'],
  [13, 'prism'],
  [14, 'pyramid'],
]);
const NO_GROUPS: readonly number[] = [];
const EXPORT_AGAIN = 'Correct the count, or export the file again.';

/** SU2's finite element solver adds 100 (order − 1) to VTK's type, and 10,000 (degree + 1). Such a cell's nodes go row by row. */
const orderOf = (type: number) => Math.floor((type % 10_000) / 100) + 1;

const solidType = memoised((type: number): CellType | undefined => {
  const [kind, order] = [SOLIDS.get(type % 100), orderOf(type)];
  if (!kind || order > 4) return undefined;
  const size = SHAPES[kind][3](order + 1);
  // VTK's linear prism is the mirror image of Gmsh's.
  const places = order > 1 ? [...Array(size).keys()] : kind === 'prism' ? [0, 2, 1, 3, 5, 4] : undefined;
  return { kind, order, size, places };
});

function skipComments(scanner: Scanner): number | undefined {
  while (scanner.peek() === PERCENT) scanner.skipLine();
  return scanner.peek();
}

/** Calls `row` at the start of each of `count` lines. What it leaves on a line, such as an index, is skipped. */
function rows(scanner: Scanner, count: number, row: (onLine: () => Scanner, offset: number) => void): void {
  const onLine = () => {
    if (!scanner.atLineEnd()) return scanner;
    const { offset } = scanner;
    throw scanner.peek() === undefined
      ? scanner.truncated()
      : scanner.fault(offset, `this line of ${scanner.within} has too few numbers`, 'Export the file again.');
  };
  for (let left = count; left > 0; left--) {
    skipComments(scanner);
    row(onLine, scanner.offset);
    scanner.skipLine();
  }
}

function nodeNumber(scanner: Scanner): number {
  const node = scanner.integer();
  if (node >= 0 && node < 2 ** 31) return node;
  throw scanner.fault(scanner.start, `there is no node ${node}: nodes count from 0`, EXPORT_AGAIN);
}

function readCells(scanner: Scanner, count: number, draft: PlaneDraft, solid: SolidDraft): void {
  const nodes: number[] = [];
  rows(scanner, count, (onLine, offset) => {
    const type = scanner.integer();
    const cell = CORNERS.has(type) ? undefined : solidType(type);
    const size = cell?.size ?? CORNERS.get(type);
    if (size === undefined) {
      throw scanner.fault(
        offset,
        `cells of type ${type} are not read`,
        'Use triangles (5) and quadrilaterals (9), or tetrahedra (10), hexahedra (12), prisms (13) and pyramids (14).',
      );
    }
    for (let k = 0; k < size; k++) nodes[k] = nodeNumber(onLine());
    if (cell) solid.cellsOf(cell).add(nodes, NO_GROUPS, offset);
    else draft.addCell(nodes, size, offset);
  });
}

function readMarker(
  scanner: Scanner,
  count: number,
  name: string,
  draft: PlaneDraft,
  solid: SolidDraft,
): void {
  const groups = [solid.surfaceNames.size];
  solid.surfaceNames.set(groups[0], name);
  rows(scanner, count, (onLine, offset) => {
    const type = scanner.integer();
    if (type === VERTEX) return;
    if (type === LINE) {
      draft.edges.push({ name, from: onLine().integer(), to: onLine().integer(), offset });
      return;
    }
    const [corners, order] = [CORNERS.get(type % 100), orderOf(type)];
    if (corners === undefined)
      throw scanner.fault(
        offset,
        `a marker has lines (3), triangles (5) or quadrilaterals (9), not type ${type}`,
        'Export the file again.',
      );
    const size = SHAPES[corners === 3 ? 'triangle' : 'quadrilateral'][3](order + 1);
    const nodes = Array.from({ length: size }, () => nodeNumber(onLine()));
    solid.faces.add(
      [nodes[0], nodes[order], nodes[size - 1], corners === 4 ? nodes[size - 1 - order] : -1],
      groups,
      offset,
    );
  });
}

/** Sections come in any order, so node numbers are checked at the end. */
function checkNodeNumbers(draft: PlaneDraft, solid: SolidDraft): void {
  const refuse = (offset: number, node: number) =>
    draft.fault(
      offset,
      `there is no node ${node}: the file has ${draft.nodeCount}, which count from 0`,
      EXPORT_AGAIN,
    );
  const [nodes, sizes] = [draft.cellNodes.values, draft.cellSizes.values];
  for (let cell = 0, k = 0; cell < sizes.length; cell++) {
    for (const end = k + sizes[cell]; k < end; k++)
      if (nodes[k] >= draft.nodeCount) throw refuse(draft.cellOffsets.values[cell], nodes[k]);
  }
  for (const { from, to, offset } of draft.edges)
    for (const node of [from, to]) if (node < 0 || node >= draft.nodeCount) throw refuse(offset, node);
  for (const list of [...solid.cells.values(), solid.faces]) {
    const [all, count] = [list.nodes, draft.nodeCount];
    for (let k = 0; k < all.length; k++)
      if (all[k] >= count) throw refuse(list.offsets.values[Math.floor(k / list.size)], all[k]);
  }
}

/** Refuses what does not belong in a mesh of the cells' dimension. */
function checkDimension(draft: PlaneDraft, solid: SolidDraft, spatial: boolean): void {
  const refuse = (offset: number | undefined, message: string) => {
    if (offset !== undefined) throw draft.fault(offset, message, 'Export the file again.');
  };
  const cells = [...solid.cells.values()].at(0);
  if (!cells) refuse(solid.faces.offsets.values.at(0), 'a marker of a plane mesh has lines (3), not faces');
  else if (!spatial)
    refuse(cells.offsets.values[0], 'this is a volume cell, but the file does not begin with NDIME= 3');
  else {
    refuse(draft.cellOffsets.values.at(0), 'this is a plane cell among volume cells');
    refuse(
      draft.edges.at(0)?.offset,
      'a marker of a 3D mesh has triangles (5) and quadrilaterals (9), not lines',
    );
  }
}

export function readSu2(scanner: Scanner): PlaneDraft | SolidDraft {
  const [draft, solid] = [new PlaneDraft(scanner.fault), new SolidDraft(scanner.fault)];
  const seen = new Set<string>();
  const markers = { stated: 0, found: 0, offset: 0, name: '' };
  const heights = new NumberList();
  /** Where the file says that its nodes have a z. */
  let spatial: number | undefined;
  let skipping = false;
  while (skipComments(scanner) !== undefined) {
    const { offset } = scanner;
    const [, key = '', text = ''] = /^(\w+)\s*=\s*(.*)$/.exec(scanner.restOfLine()) ?? [];
    const count = () => {
      if (/^\d+(\s|%|$)/.test(text)) return parseInt(text);
      throw scanner.fault(offset, `${key} needs a count`, EXPORT_AGAIN);
    };
    if (!key) {
      if (skipping) continue;
      throw scanner.peek() === undefined
        ? scanner.truncated()
        : scanner.fault(
            offset,
            `the counts disagree: ${scanner.within} goes on here, past what its count says`,
            EXPORT_AGAIN,
          );
    }
    if ((key === 'NZONE' && count() > 1) || (seen.has(key) && ['NELEM', 'NPOIN'].includes(key))) {
      throw scanner.fault(offset, 'the file has several zones', 'Save one zone to a file.');
    }
    seen.add(key);
    scanner.within = key === 'MARKER_ELEMS' ? `the marker ${markers.name}` : key;
    skipping = false;
    switch (key) {
      case 'NDIME':
        if (count() === 3 && !seen.has('NPOIN')) spatial = offset;
        else if (count() !== 2)
          throw scanner.fault(
            offset,
            `this is a ${count()}D mesh`,
            'NDIME must be 2 or 3, and stand before the points.',
          );
        break;
      case 'AOA_OFFSET':
      case 'AOS_OFFSET':
        if (numberIn(text.split(/[\s%]/)[0]) !== 0)
          draft.notes.push(
            `The file has ${key} = ${text.split(/[\s%]/)[0]}, which SU2 adds to its angle of ${key === 'AOA_OFFSET' ? 'attack' : 'sideslip'}. It is not applied here: the stream has the angle that the case gives.`,
          );
        break;
      case 'NELEM':
        readCells(scanner, count(), draft, solid);
        break;
      case 'NPOIN':
        rows(scanner, count(), (onLine) => {
          draft.addPoint(scanner.number(), onLine().number());
          if (spatial !== undefined) heights.push(onLine().number());
        });
        break;
      case 'NMARK':
        Object.assign(markers, { stated: count(), offset });
        break;
      case 'MARKER_TAG':
        markers.name = text.replace(/\s+%.*/, '');
        break;
      case 'MARKER_ELEMS':
        markers.found++;
        readMarker(scanner, count(), markers.name || String(markers.found), draft, solid);
        markers.name = '';
        break;
      default:
        skipping = true;
    }
  }

  const missing = ['NELEM', 'NPOIN', 'NMARK'].find((key) => !seen.has(key));
  if (missing) throw scanner.fault(scanner.offset, `the file has no ${missing}`, CUT_SHORT);
  if (markers.found !== markers.stated) {
    throw scanner.fault(
      markers.offset,
      `the counts disagree: NMARK says ${markers.stated}, and ${markers.found} markers follow`,
      markers.found < markers.stated ? CUT_SHORT : EXPORT_AGAIN,
    );
  }
  if (draft.cellSizes.length + solid.cells.size === 0)
    throw scanner.fault(
      0,
      'the mesh has no surface cells',
      'Export the surface too: in Gmsh, add a Physical Surface.',
    );
  checkDimension(draft, solid, spatial !== undefined);
  checkNodeNumbers(draft, solid);
  if (solid.cells.size > 0) {
    solid.setPoints(draft.points.values, heights.values);
    solid.notes.push(...draft.notes);
    return solid;
  }
  if (spatial !== undefined) flatten(draft, heights.values, draft.cellNodes.values, () => spatial);
  return draft;
}
