import type { InputError } from '@vcycle/core';
import type { PlaneMesh } from './mesh';

/** A list that grows with what is really read, so that a false count never drives an allocation. */
export class NumberList {
  length = 0;
  private store: Float64Array;

  constructor(expected = 1024) {
    this.store = new Float64Array(Math.max(1, expected));
  }

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  /** A view, which is good until the next push. */
  get values(): Float64Array {
    return this.store.subarray(0, this.length);
  }
}

/** An error at a place in the file, given as an offset in bytes. */
export type FileFault = (offset: number, message: string, suggestion?: string) => InputError;

export interface DraftEdge {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly offset: number;
}

/** A mesh as a file states it, before any check. Nodes count from 0, in the order of `points`. */
export class PlaneDraft {
  /** x and y of each node. */
  readonly points: NumberList;
  /** The nodes of each cell in turn: its corners, then any middles of its sides, then any centre. */
  readonly cellNodes: NumberList;
  /** 3, 4, 6, 8 or 9 for each cell. */
  readonly cellSizes: NumberList;
  readonly cellOffsets: NumberList;
  readonly edges: DraftEdge[] = [];
  /** Cells by name, by their places in the lists above. */
  readonly regions = new Map<string, number[]>();
  readonly notes: string[] = [];
  block: PlaneMesh['block'];
  /** The cells as the file has them, by their offsets, where those above are of a lower order. */
  highOrder?: { order: number; points: Float64Array; cells: ReadonlyMap<number, number[]> };

  /** A mesher may say how many nodes it will add, with about as many quadrilaterals. A file's word is not taken. */
  constructor(
    readonly fault: FileFault,
    nodes = 256,
  ) {
    [this.points, this.cellNodes, this.cellSizes, this.cellOffsets] = [2, 4, 1, 1].map(
      (each) => new NumberList(each * nodes),
    );
  }

  get nodeCount(): number {
    return this.points.length / 2;
  }

  addPoint(x: number, y: number): void {
    this.points.push(x);
    this.points.push(y);
  }

  addToRegion(name: string, cell: number): void {
    if (!this.regions.get(name)?.push(cell)) this.regions.set(name, [cell]);
  }

  /** Takes the first `size` of `nodes`. */
  addCell(nodes: readonly number[], size: number, offset: number): void {
    for (let k = 0; k < size; k++) this.cellNodes.push(nodes[k]);
    this.cellSizes.push(size);
    this.cellOffsets.push(offset);
  }
}
