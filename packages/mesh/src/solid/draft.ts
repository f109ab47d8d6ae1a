import { type FileFault, NumberList } from '../draft';
import type { CellKind } from './reference';

export interface CellType {
  readonly kind: CellKind;
  readonly order: number;
  /** Its number of nodes. A serendipity cell has only those on its edges. */
  readonly size: number;
  /** The reference cell's node for each of the file's, unless they are in Gmsh's order. */
  readonly places?: readonly number[];
}

/** The tags of an element's physical groups. Elements of one entity have the same array. */
export type Groups = readonly number[];

/** Elements with equally many nodes each. */
export class ElementList {
  readonly offsets = new NumberList();
  readonly groups: Groups[] = [];
  private store = new Int32Array(1024);

  constructor(readonly size: number) {}

  /** A view, which is good until the next element is added. */
  get nodes(): Int32Array {
    return this.store.subarray(0, this.size * this.groups.length);
  }

  add(nodes: readonly number[], groups: Groups, offset: number): void {
    const start = this.size * this.groups.length;
    if (start + this.size > this.store.length) {
      const larger = new Int32Array(2 * this.store.length);
      larger.set(this.store);
      this.store = larger;
    }
    for (let k = 0; k < this.size; k++) this.store[start + k] = nodes[k];
    this.offsets.push(offset);
    this.groups.push(groups);
  }
}

export interface PeriodicLink {
  /** Each node of the original surface, followed by its image. */
  readonly pairs: readonly number[];
  /** The first three rows of the affine map, if the file gives it. */
  readonly transform?: readonly number[];
}

/** A solid mesh as a file states it, before any check. Nodes count from 0, in the order of `points`. */
export class SolidDraft {
  /** x, y and z of each node. */
  points = new Float64Array();
  readonly cells = new Map<CellType, ElementList>();
  /** The corners of the named faces. A triangle's fourth is −1. */
  readonly faces = new ElementList(4);
  readonly surfaceNames = new Map<number, string>();
  readonly volumeNames = new Map<number, string>();
  readonly links: PeriodicLink[] = [];
  readonly notes: string[] = [];

  constructor(readonly fault: FileFault) {}

  cellsOf(type: CellType): ElementList {
    const list = this.cells.get(type) ?? new ElementList(type.size);
    if (list.groups.length === 0) this.cells.set(type, list);
    return list;
  }

  /** Takes x and y of each node, and apart from them its z. */
  setPoints(plane: Float64Array, heights: Float64Array): void {
    const points = (this.points = new Float64Array(3 * heights.length));
    for (let node = 0; node < heights.length; node++) {
      points[3 * node] = plane[2 * node];
      points[3 * node + 1] = plane[2 * node + 1];
      points[3 * node + 2] = heights[node];
    }
  }
}
