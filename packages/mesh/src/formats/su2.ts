// SU2's native format: sections that begin with KEY= count, in any order, and comments that begin with %.
import { Draft, NumberList } from '../draft';
import { flatten, ONLY_PLANE } from './plane';
import { CUT_SHORT, numberIn, type Scanner } from './scanner';

const PERCENT = 37;
const [VERTEX, LINE] = [1, 3];
/** The corners of each VTK cell type that is read. */
const CORNERS = new Map([
  [5, 3],
  [9, 4],
]);
const EXPORT_AGAIN = 'Mend the count, or export the file again.';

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

function readCells(scanner: Scanner, count: number, draft: Draft): void {
  const nodes: number[] = [];
  rows(scanner, count, (onLine, offset) => {
    const type = scanner.integer();
    const corners = CORNERS.get(type);
    if (corners === undefined) {
      const solid = type >= 10 && type <= 14;
      throw scanner.fault(
        offset,
        solid ? 'this is a 3D mesh: it has solid elements' : `cells of type ${type} are not read`,
        solid ? ONLY_PLANE : 'Use triangles (5) and quadrilaterals (9).',
      );
    }
    for (let k = 0; k < corners; k++) nodes[k] = onLine().integer();
    draft.addCell(nodes, corners, offset);
  });
}

function readMarker(scanner: Scanner, count: number, name: string, draft: Draft): void {
  rows(scanner, count, (onLine, offset) => {
    const type = scanner.integer();
    if (type === VERTEX) return;
    if (type !== LINE)
      throw scanner.fault(
        offset,
        `a marker of a plane mesh has lines (3), not type ${type}`,
        'Export the file again.',
      );
    draft.edges.push({ name, from: onLine().integer(), to: onLine().integer(), offset });
  });
}

/** Sections come in any order, so node numbers are checked at the end. */
function checkNodeNumbers(draft: Draft): void {
  const refuse = (offset: number, node: number) =>
    draft.fault(
      offset,
      `there is no node ${node}: the file has ${draft.nodeCount}, which count from 0`,
      EXPORT_AGAIN,
    );
  const [nodes, sizes] = [draft.cellNodes.values, draft.cellSizes.values];
  for (let cell = 0, k = 0; cell < sizes.length; cell++) {
    for (const end = k + sizes[cell]; k < end; k++)
      if (nodes[k] < 0 || nodes[k] >= draft.nodeCount) throw refuse(draft.cellOffsets.values[cell], nodes[k]);
  }
  for (const { from, to, offset } of draft.edges)
    for (const node of [from, to]) if (node < 0 || node >= draft.nodeCount) throw refuse(offset, node);
}

export function readSu2(scanner: Scanner): Draft {
  const draft = new Draft(scanner.fault);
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
        else if (count() !== 2) throw scanner.fault(offset, `this is a ${count()}D mesh`, ONLY_PLANE);
        break;
      case 'AOA_OFFSET':
      case 'AOS_OFFSET':
        if (numberIn(text.split(/[\s%]/)[0]) !== 0)
          draft.notes.push(
            `The file has ${key} = ${text.split(/[\s%]/)[0]}, which SU2 adds to its angle of ${key === 'AOA_OFFSET' ? 'attack' : 'sideslip'}. It is not applied here: the stream has the angle that the case gives.`,
          );
        break;
      case 'NELEM':
        readCells(scanner, count(), draft);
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
        readMarker(scanner, count(), markers.name || String(markers.found), draft);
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
  if (draft.cellSizes.length === 0)
    throw scanner.fault(
      0,
      'the mesh has no surface cells',
      'Export the surface too: in Gmsh, add a Physical Surface.',
    );
  checkNodeNumbers(draft);
  if (spatial !== undefined) flatten(draft, heights.values, draft.cellNodes.values, () => spatial);
  return draft;
}
