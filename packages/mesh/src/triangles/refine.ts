// Red-green refinement (Bank, Sherman and Weiser 1983). A red split cuts a triangle into four like itself. A
// triangle beside just one split is cut in two, into a green pair, which is joined again before any later split,
// so angles never worsen. A side is known by its middle node, and every node keeps its number on finer meshes.
import { projectOnCurve } from '../geometry/sides';
import { periodicImages } from './periodic';
import {
  NODE_PLACES,
  pointOf,
  quadraticShapes,
  type BoundaryChain,
  type Triangulation,
} from './triangulation';

export interface Refined extends Triangulation {
  readonly coarser: Triangulation | Refined;
  /** The coarser cells that were marked, unless all were. */
  readonly marked?: Uint8Array;
  /** 1 for the first cell of a green pair, 2 for the second, which follows it, and 0 for any other. */
  readonly greens: Uint8Array;
  /** For each cell, the refinements since a red split made it. */
  readonly ages: Uint8Array;
  /** Each new node lies halfway between nodes i and j of a coarser cell c: this holds 36 c + 6 i + j. */
  readonly origins: Int32Array;
}

/** At 6 i + j: the weights of a cell's nodes at the place halfway between its nodes i and j. */
export const HALFWAY_WEIGHTS = NODE_PLACES.flatMap((a) =>
  NODE_PLACES.map((b) => quadraticShapes((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)),
);

/** Splits sides until no cell has just two split, and returns a flag for each node's image. */
function closedSplits(
  cells: Int32Array,
  greens: Uint8Array,
  images: Int32Array,
  marked: Uint8Array,
): Uint8Array {
  const split = new Uint8Array(images.length);
  const flagOf = (slot: number) => split[images[cells[slot]]];
  for (let changed = true; changed;) {
    changed = false;
    for (let cell = 0; cell < greens.length; cell += 1 + greens[cell]) {
      const first = 6 * cell;
      // The pair (A, M, C), (M, B, C) has the outer sides CA and BC in slots 5 and 10, and AM and MB in 3 and 9.
      if (greens[cell]) {
        const outer = flagOf(first + 5) + flagOf(first + 10);
        const touched = outer + flagOf(first + 3) + flagOf(first + 9) + marked[cell] + marked[cell + 1];
        if (touched === 0 || outer === 2) continue;
        split[images[cells[first + 5]]] = split[images[cells[first + 10]]] = 1;
      } else {
        const count = flagOf(first + 3) + flagOf(first + 4) + flagOf(first + 5);
        if (count === 3 || (count < 2 && !marked[cell])) continue;
        for (let slot = first + 3; slot < first + 6; slot++) split[images[cells[slot]]] = 1;
      }
      changed = true;
    }
  }
  return split;
}

/** Makes the new nodes, each once, where the quadratic map of the coarser cell puts them. */
class NewNodes {
  readonly points: Float64Array;
  readonly origins: Int32Array;
  count: number;
  private readonly first: number;
  /** The middles of a split side's halves: at 2 m for the one at its lower end, and at 2 m + 1. */
  private readonly halves: Int32Array;
  /** The middles within the two cells at hand. */
  private readonly inner = new Int32Array(72).fill(-1);

  constructor(private readonly mesh: Triangulation) {
    this.count = this.first = mesh.points.length / 2;
    const most = 2 * this.first + mesh.cells.length / 2;
    this.points = new Float64Array(2 * (this.first + most));
    this.points.set(mesh.points);
    this.origins = new Int32Array(most);
    this.halves = new Int32Array(2 * this.first);
  }

  halfOf(end: number, middle: number, otherEnd: number): number {
    return this.halves[2 * middle + (end < otherEnd ? 0 : 1)];
  }

  /** The node halfway between a cell's nodes i and j. */
  between(cell: number, one: number, other: number): number {
    const { cells } = this.mesh;
    const [i, j] = one < other ? [one, other] : [other, one];
    if (j < 3) return cells[6 * cell + (j - i === 1 ? 3 + i : 5)];
    const origin = 36 * cell + 6 * i + j;
    if (i < 3 && j - 3 !== (i + 1) % 3) {
      const otherEnd = cells[6 * cell + (j - 3 === i ? (i + 1) % 3 : j - 3)];
      const slot = 2 * cells[6 * cell + j] + (cells[6 * cell + i] < otherEnd ? 0 : 1);
      return (this.halves[slot] ||= this.add(origin));
    }
    const known = this.inner[origin % 72];
    if (known >= 0 && this.origins[known - this.first] === origin) return known;
    return (this.inner[origin % 72] = this.add(origin));
  }

  private add(origin: number): number {
    const { points, count } = this;
    const weights = HALFWAY_WEIGHTS[origin % 36];
    const first = (origin - (origin % 36)) / 6;
    // Counting from one corner keeps a node on a straight wall exactly on it.
    const corner = 2 * this.mesh.cells[first + (Math.floor((origin % 36) / 6) % 6)];
    let [x, y] = [0, 0];
    for (let k = 0; k < 6; k++) {
      const node = 2 * this.mesh.cells[first + k];
      x += weights[k] * (points[node] - points[corner]);
      y += weights[k] * (points[node + 1] - points[corner + 1]);
    }
    points[2 * count] = points[corner] + x;
    points[2 * count + 1] = points[corner + 1] + y;
    this.origins[count - this.first] = origin;
    return this.count++;
  }
}

/** The rim with the new nodes of its split sides, which it moves onto the true curve. */
function refinedRim(rim: BoundaryChain, made: NewNodes, isSplit: (middle: number) => boolean): BoundaryChain {
  const { trace } = rim;
  const nodes = [rim.nodes[0]];
  const places = [trace?.places[0] ?? 0];
  for (let k = 1; k < rim.nodes.length; k++) {
    const middle = k - 1 + (k % 2);
    if (isSplit(rim.nodes[middle])) {
      const [end, otherEnd] = k === middle ? [k - 1, k + 1] : [k, k - 2];
      const node = made.halfOf(rim.nodes[end], rim.nodes[middle], rim.nodes[otherEnd]);
      nodes.push(node);
      if (trace) {
        const place = projectOnCurve(
          trace.curve,
          trace.places[k - 1],
          trace.places[k],
          pointOf(made.points, node),
        );
        made.points.set(trace.curve.at(place), 2 * node);
        places.push(place);
      }
    }
    nodes.push(rim.nodes[k]);
    if (trace) places.push(trace.places[k]);
  }
  return { ...rim, nodes, trace: trace && { curve: trace.curve, places } };
}

/** Splits the cells that are marked with 1, or all, and as many more as keep the mesh conforming. */
export function refine(mesh: Triangulation | Refined, marked?: Uint8Array): Refined {
  const old = mesh.cells;
  const count = old.length / 6;
  const before = 'greens' in mesh ? mesh : { greens: new Uint8Array(count), ages: new Uint8Array(count) };
  const images = periodicImages(mesh);
  const split = closedSplits(old, before.greens, images, marked ?? new Uint8Array(count).fill(1));
  const isSplit = (middle: number) => split[images[middle]] === 1;
  const made = new NewNodes(mesh);
  const cells = new Int32Array(4 * old.length);
  const [greens, ages] = [new Uint8Array(4 * count), new Uint8Array(4 * count)];
  let filled = 0;

  /** Adds the triangle of a coarser cell's nodes i, j and k. */
  function add(cell: number, i: number, j: number, k: number, age: number, green = 0): void {
    const first = 6 * filled;
    cells[first] = old[6 * cell + i];
    cells[first + 1] = old[6 * cell + j];
    cells[first + 2] = old[6 * cell + k];
    cells[first + 3] = made.between(cell, i, j);
    cells[first + 4] = made.between(cell, j, k);
    cells[first + 5] = made.between(cell, k, i);
    greens[filled] = green;
    ages[filled++] = age;
  }

  /** The same, as a green pair if its side from i to j, whose middle is node m, is split. */
  function addClosed(cell: number, i: number, j: number, k: number, m: number, age: number): void {
    if (!isSplit(old[6 * cell + m])) {
      add(cell, i, j, k, age, age > 0 ? before.greens[cell] : 0);
      return;
    }
    add(cell, i, m, k, age, 1);
    add(cell, m, j, k, age, 2);
  }

  /** The four children of the triangle that a green pair was cut from. The old diagonal's middle lies between two. */
  function splitPair(left: number, right: number): void {
    addClosed(left, 0, 1, 5, 3, 0);
    addClosed(right, 0, 1, 4, 3, 0);
    const [, m, c, , diagonal, ca] = old.subarray(6 * left, 6 * left + 6);
    const bc = old[6 * right + 4];
    cells.set([ca, bc, c, diagonal, made.between(right, 2, 4), made.between(left, 2, 5)], 6 * filled++);
    cells.set([m, bc, ca, made.between(right, 0, 4), diagonal, made.between(left, 1, 5)], 6 * filled++);
  }

  for (let cell = 0; cell < count; cell++) {
    const first = 6 * cell;
    if (before.greens[cell] === 1 && isSplit(old[first + 5])) {
      splitPair(cell, ++cell);
    } else if (isSplit(old[first + 3]) && isSplit(old[first + 4])) {
      add(cell, 0, 3, 5, 0);
      add(cell, 3, 1, 4, 0);
      add(cell, 5, 4, 2, 0);
      add(cell, 3, 4, 5, 0);
    } else {
      const side = isSplit(old[first + 4]) ? 1 : isSplit(old[first + 5]) ? 2 : 0;
      addClosed(cell, side, (side + 1) % 3, (side + 2) % 3, 3 + side, before.ages[cell] + 1);
    }
  }

  const rims = mesh.rims.map((rim) => refinedRim(rim, made, isSplit));
  return {
    points: made.points.slice(0, 2 * made.count),
    cells: cells.slice(0, 6 * filled),
    rims,
    coarser: mesh,
    marked,
    greens: greens.slice(0, filled),
    ages: ages.slice(0, filled),
    origins: made.origins.slice(0, made.count - mesh.points.length / 2),
  };
}
