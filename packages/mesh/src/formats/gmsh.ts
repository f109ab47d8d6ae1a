// Gmsh's MSH format, versions 2.2 and 4.1, as text or binary.
import { memoised } from '@vcycle/core';
import type { PlaneDraft } from '../draft';
import type { SolidDraft } from '../solid/draft';
import { GmshContent } from './gmsh-content';
import { binaryValues, type GmshValues, textValues } from './gmsh-values';
import type { Scanner } from './scanner';

interface GmshReading {
  readonly scanner: Scanner;
  readonly values: GmshValues;
  readonly content: GmshContent;
  /** For each dimension, the physical groups of each entity. */
  readonly entityGroups: readonly Map<number, number[]>[];
}

const EXPORT_AGAIN = 'Export it from Gmsh as version 4.1 or 2.2.';

function list(count: number, next: () => number): number[] {
  const items = [];
  while (items.length < count) items.push(next());
  return items;
}

/** In a text file, each element has a line to itself. */
function expectLineEnd({ scanner }: GmshReading): void {
  if (!scanner.binary && !scanner.atLineEnd())
    throw scanner.fault(
      scanner.offset,
      `this line of ${scanner.within} has too many numbers, or the one before it too few`,
      EXPORT_AGAIN,
    );
}

/** A count that is text also in a binary file. */
function textCount(scanner: Scanner): number {
  const count = scanner.integer();
  scanner.skipLine();
  return count;
}

function physicalNames({ scanner, content }: GmshReading): void {
  for (let left = textCount(scanner); left > 0; left--) {
    const [dimension, tag] = [scanner.integer(), scanner.integer()];
    const name = scanner.restOfLine().replace(/^"(.*)"$/, '$1');
    if (name) content.addName(dimension, tag, name);
  }
}

/** A parametric node goes on with its entity's dimension and tag, and its place on a curve or a surface. */
function nodes2(reading: GmshReading, parametric = false): void {
  const { scanner, values, content } = reading;
  for (let left = textCount(scanner); left > 0; left--) {
    const offset = values.offset();
    content.addNode(values.int(), values.double(), values.double(), values.double(), offset);
    if (parametric) list([values.int(), values.int()][0] % 3, () => values.double());
    expectLineEnd(reading);
  }
}

function elements2(reading: GmshReading): void {
  const { scanner, values, content } = reading;
  const nodes: number[] = [];
  const groupsOf = memoised((group: number) => (group ? [Math.abs(group)] : []));
  for (let left = textCount(scanner); left > 0;) {
    // A binary file states the type once for a block, and a text file for each element, after its number.
    let offset = values.offset();
    if (!scanner.binary) values.int();
    const type = content.elementType(values.int(), offset);
    const count = scanner.binary ? values.int() : 1;
    const tagCount = values.int();
    if (count < 1 || count > left)
      throw scanner.fault(
        offset,
        `the counts disagree: this block has ${count} elements, and ${left} are left`,
        EXPORT_AGAIN,
      );
    for (let k = 0; k < count; k++, left--) {
      if (scanner.binary) {
        offset = values.offset();
        values.int();
      }
      const group = tagCount > 0 ? values.int() : 0;
      for (let tag = 1; tag < tagCount; tag++) values.int();
      for (let node = 0; node < type.size; node++) nodes[node] = values.int();
      expectLineEnd(reading);
      content.addElement(type, nodes, groupsOf(group), offset);
    }
  }
}

function entities4({ values, entityGroups }: GmshReading): void {
  const int = () => values.int();
  list(4, () => values.size()).forEach((count, dimension) => {
    for (let entity = 0; entity < count; entity++) {
      const tag = values.int();
      list(dimension === 0 ? 3 : 6, () => values.double());
      const groups = list(values.size(), int);
      entityGroups[dimension].set(tag, groups.map(Math.abs));
      if (dimension > 0) list(values.size(), int);
    }
  });
}

/** Reads a section of version 4: blocks, each of which says how many items it had. */
function blocks4(
  { scanner, values }: GmshReading,
  block: (dimension: number, entity: number, kind: number, count: number) => void,
): void {
  const offset = values.offset();
  const [blocks, stated] = list(4, () => values.size());
  let found = 0;
  for (let left = blocks; left > 0; left--) {
    const [dimension, entity, kind, count] = [values.int(), values.int(), values.int(), values.size()];
    block(dimension, entity, kind, count);
    found += count;
  }
  if (found !== stated)
    throw scanner.fault(
      offset,
      `the counts disagree: ${scanner.within} says ${stated}, and its blocks have ${found}`,
      EXPORT_AGAIN,
    );
}

function nodes4(reading: GmshReading): void {
  const { values, content } = reading;
  blocks4(reading, (dimension, _entity, parametric, count) => {
    for (const tag of list(count, () => values.size())) {
      const offset = values.offset();
      content.addNode(tag, values.double(), values.double(), values.double(), offset);
      for (let k = 0; parametric && k < dimension; k++) values.double();
      expectLineEnd(reading);
    }
  });
}

function elements4(reading: GmshReading): void {
  const { scanner, values, content, entityGroups } = reading;
  const nodes: number[] = [];
  blocks4(reading, (_dimension, entity, kind, count) => {
    const type = content.elementType(kind, scanner.start);
    const groups = entityGroups[type.dimension].get(entity) ?? [];
    for (let left = count; left > 0; left--) {
      const offset = values.offset();
      values.size();
      for (let node = 0; node < type.size; node++) nodes[node] = values.size();
      expectLineEnd(reading);
      content.addElement(type, nodes, groups, offset);
    }
  });
}

/** Version 2 has this section as text also in a binary file, and may leave the affine map out. */
function periodic2({ scanner, content }: GmshReading): void {
  for (let left = scanner.integer(); left > 0; left--) {
    const [dimension] = list(3, () => scanner.integer());
    const hasAffine = scanner.peek() === 'A'.charCodeAt(0) && scanner.word() === 'Affine';
    const affine = list(hasAffine ? 16 : 0, () => scanner.number());
    const tags = list(2 * scanner.integer(), () => scanner.integer());
    if (dimension === 2) content.addPeriodicSurface(tags, affine);
  }
}

function periodic4({ values, content }: GmshReading): void {
  for (let left = values.size(); left > 0; left--) {
    const [dimension] = list(3, () => values.int());
    const affine = list(values.size(), () => values.double());
    const tags = list(2 * values.size(), () => values.size());
    if (dimension === 2) content.addPeriodicSurface(tags, affine);
  }
}

const SECTIONS = {
  2: new Map<string, (reading: GmshReading) => void>([
    ['PhysicalNames', physicalNames],
    ['Nodes', nodes2],
    [
      'ParametricNodes',
      (reading) => {
        nodes2(reading, true);
      },
    ],
    ['Elements', elements2],
    ['Periodic', periodic2],
  ]),
  4: new Map([
    ['PhysicalNames', physicalNames],
    ['Entities', entities4],
    ['Nodes', nodes4],
    ['Elements', elements4],
    ['Periodic', periodic4],
  ]),
};

/** Moves to the next section, past any text before it, and gives its name. */
function nextSection(scanner: Scanner): string | undefined {
  while (scanner.peek() !== undefined) {
    const word = scanner.word();
    scanner.skipLine();
    if (word.startsWith('$')) return (scanner.within = word).slice(1);
  }
  return undefined;
}

/** A section that is not read may hold binary data, in which its end need not begin a line. */
function skipSection(scanner: Scanner, name: string): void {
  const end = `$End${name}`;
  for (let at = scanner.bytes.indexOf(36, scanner.offset); at >= 0; at = scanner.bytes.indexOf(36, at + 1)) {
    if (String.fromCharCode(...scanner.bytes.subarray(at, at + end.length)) !== end) continue;
    scanner.offset = at + end.length;
    return;
  }
  throw scanner.truncated();
}

function expectEnd(scanner: Scanner, name: string): void {
  if (scanner.word() === `$End${name}`) return;
  if (scanner.peek() === undefined) throw scanner.truncated();
  throw scanner.fault(
    scanner.start,
    `the counts disagree: $${name} goes on here, past what its count says`,
    EXPORT_AGAIN,
  );
}

export function readGmsh(scanner: Scanner): PlaneDraft | SolidDraft {
  let name = nextSection(scanner);
  for (; name !== undefined && name !== 'MeshFormat'; name = nextSection(scanner)) {
    if (name === 'NOD' || name === 'Nodes') break;
    skipSection(scanner, name);
  }
  if (name === 'NOD') throw scanner.fault(0, "version 1 of Gmsh's format is not read", EXPORT_AGAIN);
  if (name !== 'MeshFormat') throw scanner.fault(0, 'the file does not begin with $MeshFormat', EXPORT_AGAIN);
  const [version, binary, sizeBytes] = [scanner.number(), scanner.integer(), scanner.integer()];
  if (version !== 4.1 && Math.floor(version) !== 2)
    throw scanner.fault(scanner.start, `version ${version} of Gmsh's format is not read`, EXPORT_AGAIN);
  if (binary && sizeBytes !== 4 && sizeBytes !== 8)
    throw scanner.fault(scanner.start, `numbers of ${sizeBytes} bytes are not read`, EXPORT_AGAIN);
  scanner.skipLine();
  const values = binary ? binaryValues(scanner, sizeBytes) : textValues(scanner);
  expectEnd(scanner, name);

  const reading: GmshReading = {
    scanner,
    values,
    content: new GmshContent(scanner.fault),
    entityGroups: [0, 1, 2, 3].map(() => new Map<number, number[]>()),
  };
  let elementsOffset: number | undefined;
  for (name = nextSection(scanner); name !== undefined; name = nextSection(scanner)) {
    if (name === 'PartitionedEntities')
      throw scanner.fault(scanner.start, 'the mesh is partitioned', 'Save it without partitions.');
    if (name === 'Elements') elementsOffset = scanner.start;
    // In the plane, periodic boundaries are matched by their places.
    const read =
      name === 'Periodic' && !reading.content.isSolid ? undefined : SECTIONS[version < 3 ? 2 : 4].get(name);
    read?.(reading);
    (read ? expectEnd : skipSection)(scanner, name);
  }
  scanner.within = 'the mesh, before its $Elements';
  if (elementsOffset === undefined) throw scanner.truncated();
  return reading.content.finish(elementsOffset);
}
