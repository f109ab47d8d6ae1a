import { listOf, memoised } from '@vcycle/core';
import { PlaneDraft, type FileFault, NumberList } from '../draft';
import { lowerToQuadratic } from '../high-order';
import { type CellType, type Groups, SolidDraft } from '../solid/draft';
import { ELEMENT_TYPES, type ElementType } from './gmsh-types';
import { flatten } from './plane';

const isSolid = (type: ElementType): type is ElementType & CellType => type.dimension === 3;

/** What both versions of the format come to: tagged nodes, and elements in physical groups. */
export class GmshContent {
  private readonly draft: PlaneDraft;
  private readonly solid: SolidDraft;
  private readonly curveNames = new Map<number, string>();
  private readonly heights = new NumberList();
  private readonly offsets = new NumberList();
  /** Tags are mostly dense, and JavaScript makes a sparse array of any that are not. */
  private readonly nodeOfTag: (number | undefined)[] = [];
  private readonly groupedEdges: { group: number; from: number; to: number; offset: number }[] = [];
  /** Of the draft's cells, which are faces if solid elements follow. */
  private readonly surfaces = { types: [] as ElementType[], groups: [] as Groups[] };
  private readonly unions = memoised((a: Groups) => memoised((b: Groups): Groups => [...a, ...b]));

  constructor(private readonly fault: FileFault) {
    this.draft = new PlaneDraft(fault);
    this.solid = new SolidDraft(fault);
  }

  get isSolid(): boolean {
    return this.solid.cells.size > 0;
  }

  addName(dimension: number, tag: number, name: string): void {
    [undefined, this.curveNames, this.solid.surfaceNames, this.solid.volumeNames][dimension]?.set(tag, name);
  }

  addNode(tag: number, x: number, y: number, z: number, offset: number): void {
    if (this.nodeOfTag[tag] !== undefined)
      throw this.fault(offset, `node ${tag} is given twice`, 'Export the file again.');
    this.nodeOfTag[tag] = this.draft.nodeCount;
    this.draft.addPoint(x, y);
    this.heights.push(z);
    this.offsets.push(offset);
  }

  elementType(type: number, offset: number): ElementType {
    const known = ELEMENT_TYPES.get(type);
    if (known) return known;
    throw this.fault(
      offset,
      `elements of type ${type} are not read`,
      'Use triangles, quadrilaterals, tetrahedra, hexahedra, prisms and pyramids, of order 1 to 4.',
    );
  }

  /** `tags` begins with the element's nodes, and is overwritten. */
  addElement(type: ElementType, tags: number[], groups: Groups, offset: number): void {
    const { dimension, size } = type;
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
    if (isSolid(type)) this.addSolid(type, tags, groups, offset);
    else if (dimension === 2) {
      this.draft.addCell(tags, size, offset);
      this.surfaces.types.push(type);
      this.surfaces.groups.push(groups);
    } else for (const group of groups) this.groupedEdges.push({ group, from: tags[0], to: tags[1], offset });
  }

  /** Version 2.2 lists a cell once for each of its groups, one after the other. */
  private addSolid(type: CellType, nodes: number[], groups: Groups, offset: number): void {
    const list = this.solid.cellsOf(type);
    const last = list.groups.length - 1;
    const repeats =
      last >= 0 &&
      list.groups[last] !== groups &&
      groups.length === 1 &&
      !list.groups[last].includes(groups[0]) &&
      list.nodes.subarray(last * type.size).every((node, k) => node === nodes[k]);
    if (repeats) list.groups[last] = this.unions(list.groups[last])(groups);
    else list.add(nodes, groups, offset);
  }

  /** `tags` has each image, followed by its original. A surface that was not saved has none of its nodes in the file. */
  addPeriodicSurface(tags: readonly number[], affine: readonly number[]): void {
    const pairs: number[] = [];
    for (let k = 0; k < tags.length; k += 2) {
      const [image, original] = [this.nodeOfTag[tags[k]], this.nodeOfTag[tags[k + 1]]];
      if (image !== undefined && original !== undefined) pairs.push(original, image);
    }
    this.solid.links.push({ pairs, transform: affine.length === 16 ? affine.slice(0, 12) : undefined });
  }

  private finishSolid(): SolidDraft {
    const { draft, solid, surfaces } = this;
    solid.setPoints(draft.points.values, this.heights.values);
    const [nodes, offsets] = [draft.cellNodes.values, draft.cellOffsets.values];
    let at = 0;
    surfaces.types.forEach(({ corners, size }, face) => {
      const ring = [nodes[at], nodes[at + 1], nodes[at + 2], corners === 4 ? nodes[at + 3] : -1];
      if (surfaces.groups[face].length > 0) solid.faces.add(ring, surfaces.groups[face], offsets[face]);
      at += size;
    });
    return solid;
  }

  /** `offset` is where the elements stand, or the end of a file that has none. */
  finish(offset: number): PlaneDraft | SolidDraft {
    if (this.isSolid) return this.finishSolid();
    const { draft } = this;
    if (draft.cellSizes.length === 0) {
      throw this.fault(
        offset,
        'the mesh has no surface cells',
        'Once there are physical groups, Gmsh saves only those: add a Physical Surface and mesh in 2D, or a Physical Volume and mesh in 3D.',
      );
    }
    flatten(draft, this.heights.values, draft.cellNodes.values, (node) => this.offsets.values[node]);
    lowerToQuadratic(draft, this.surfaces.types);
    if (this.groupedEdges.length === 0 && this.curveNames.size > 0)
      draft.notes.push(
        `No edge is in the groups ${listOf([...this.curveNames.values()].map((name) => `"${name}"`))}: version 2.2 loses them when Gmsh saves all elements. Save the mesh with Mesh.SaveAll = 0, or as version 4.1.`,
      );
    this.surfaces.groups.forEach((groups, cell) => {
      for (const group of groups)
        draft.addToRegion(this.solid.surfaceNames.get(group) ?? String(group), cell);
    });
    for (const { group, ...edge } of this.groupedEdges)
      draft.edges.push({ name: this.curveNames.get(group) ?? String(group), ...edge });
    return draft;
  }
}
