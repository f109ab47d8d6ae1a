import { listOf } from '@vcycle/core';
import { Draft, type Fault, NumberList } from '../draft';
import { flatten, ONLY_PLANE } from './plane';

/** The dimension and the number of nodes of each element type that is read. */
const ELEMENT_TYPES = new Map([
  [15, { dimension: 0, size: 1 }],
  [1, { dimension: 1, size: 2 }],
  [8, { dimension: 1, size: 3 }],
  [2, { dimension: 2, size: 3 }],
  [3, { dimension: 2, size: 4 }],
  [9, { dimension: 2, size: 6 }],
  [16, { dimension: 2, size: 8 }],
  [10, { dimension: 2, size: 9 }],
]);
const SOLID_TYPES = [4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31, 92, 93];

/** What both versions of the format come to: tagged nodes, and elements in physical groups. */
export class GmshContent {
  /** The names of the groups of curves, by tag. */
  readonly curveNames = new Map<number, string>();
  private readonly draft: Draft;
  private readonly heights = new NumberList();
  private readonly offsets = new NumberList();
  /** Tags are mostly dense, and JavaScript makes a sparse array of any that are not. */
  private readonly nodeOfTag: (number | undefined)[] = [];
  private readonly groupedEdges: { group: number; from: number; to: number; offset: number }[] = [];

  constructor(private readonly fault: Fault) {
    this.draft = new Draft(fault);
  }

  addNode(tag: number, x: number, y: number, z: number, offset: number): void {
    if (this.nodeOfTag[tag] !== undefined)
      throw this.fault(offset, `node ${tag} is given twice`, 'Export the file again.');
    this.nodeOfTag[tag] = this.draft.nodeCount;
    this.draft.addPoint(x, y);
    this.heights.push(z);
    this.offsets.push(offset);
  }

  elementType(type: number, offset: number): { dimension: number; size: number } {
    const known = ELEMENT_TYPES.get(type);
    if (known) return known;
    if (SOLID_TYPES.includes(type))
      throw this.fault(offset, 'this is a 3D mesh: it has solid elements', ONLY_PLANE);
    throw this.fault(
      offset,
      `elements of type ${type} are not read`,
      'Use triangles and quadrilaterals of order 1 or 2.',
    );
  }

  /** `tags` begins with the element's nodes, and is overwritten. */
  addElement(
    { dimension, size }: { dimension: number; size: number },
    tags: number[],
    groups: readonly number[],
    offset: number,
  ): void {
    if (dimension === 0 || (dimension === 1 && groups.length === 0)) return;
    for (let k = 0; k < size; k++) {
      const node = this.nodeOfTag[tags[k]];
      if (node === undefined)
        throw this.fault(
          offset,
          `this element has node ${tags[k]}, which the file does not give`,
          'Export the file again.',
        );
      tags[k] = node;
    }
    if (dimension === 2) this.draft.addCell(tags, size, offset);
    else for (const group of groups) this.groupedEdges.push({ group, from: tags[0], to: tags[1], offset });
  }

  /** `offset` is where the elements stand, or the end of a file that has none. */
  finish(offset: number): Draft {
    const { draft } = this;
    if (draft.cellSizes.length === 0) {
      throw this.fault(
        offset,
        'the mesh has no surface cells',
        'Once there are physical groups, Gmsh saves only those: add a Physical Surface, and mesh in 2D.',
      );
    }
    flatten(draft, this.heights.values, draft.cellNodes.values, (node) => this.offsets.values[node]);
    if (this.groupedEdges.length === 0 && this.curveNames.size > 0)
      draft.notes.push(
        `No edge is in the groups ${listOf([...this.curveNames.values()].map((name) => `"${name}"`))}: version 2.2 loses them when Gmsh saves all elements. Save the mesh with Mesh.SaveAll = 0, or as version 4.1.`,
      );
    for (const { group, ...edge } of this.groupedEdges)
      draft.edges.push({ name: this.curveNames.get(group) ?? String(group), ...edge });
    return draft;
  }
}
