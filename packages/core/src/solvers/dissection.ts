// Nested dissection (George 1973): the order in which a sparse matrix is eliminated with little fill.
import { sumOf } from '../sums';

/** Row i has its entries from `rowStarts[i]` to before `rowStarts[i + 1]`, in any order. */
export interface SparsePattern {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

/** A matrix that is a sum of dense ones, one for each cell. */
export interface CellPattern {
  /** Of the whole matrix. */
  readonly size: number;
  readonly unknownsPerCell: number;
  /** Those of each cell in turn. Its row and column are left out where that is −1. */
  readonly unknowns: Int32Array;
}

/** Unknowns that are eliminated together, as one dense matrix. */
export interface Front {
  readonly own: readonly number[];
  /** The later unknowns that they are coupled to by then. */
  readonly border: readonly number[];
  /** How many fronts, two at most, hand their contribution blocks to this one. */
  readonly children: number;
}

/** Unknowns with the same neighbours, such as the components at a node, are one vertex. */
interface CompressedGraph {
  readonly members: number[][];
  readonly neighbours: number[][];
}

/** A part with no more unknowns than this is not cut. */
const LEAF_SIZE = 24;

/** Unknowns that share a hash by chance are merged too, which costs fill and does no other harm. */
const scrambled = (k: number) => Math.imul(Math.imul(k + 1, 0x9e3779b1) ^ (k >> 3), k + 0x85ebca6b);

function compressedGraph({ rowStarts, columns }: SparsePattern): CompressedGraph {
  const size = rowStarts.length - 1;
  const seen = new Int32Array(size).fill(-1);
  const vertexOf = new Int32Array(size);
  const byHash = new Map<number, number>();
  const members: number[][] = [];
  for (let row = 0; row < size; row++) {
    let hash = scrambled(row);
    seen[row] = row;
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      if (seen[columns[k]] !== row) hash = (hash + scrambled(columns[k])) | 0;
      seen[columns[k]] = row;
    }
    vertexOf[row] = byHash.get(hash) ?? members.push([]) - 1;
    byHash.set(hash, vertexOf[row]);
    members[vertexOf[row]].push(row);
  }

  const neighbours = members.map((): number[] => []);
  seen.fill(-1);
  members.forEach((rows, vertex) => {
    seen[vertex] = vertex;
    for (const row of rows) {
      for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
        const other = vertexOf[columns[k]];
        if (seen[other] !== vertex) neighbours[vertex].push(other);
        seen[other] = vertex;
      }
    }
  });
  neighbours.forEach((list, vertex) => {
    for (const other of list) if (!neighbours[other].includes(vertex)) neighbours[other].push(vertex);
  });
  return { members, neighbours };
}

/** Here the unknowns that lie in the same cells are one vertex. */
function cellGraph({ size, unknownsPerCell, unknowns }: CellPattern): CompressedGraph {
  const [hashes, vertexOf] = [new Int32Array(size), new Int32Array(size).fill(-1)];
  for (let k = 0; k < unknowns.length; k++)
    if (unknowns[k] >= 0) hashes[unknowns[k]] += scrambled(Math.floor(k / unknownsPerCell));
  const byHash = new Map<number, number>();
  const [members, neighbours]: number[][][] = [[], []];
  for (let first = 0; first < unknowns.length; first += unknownsPerCell) {
    const own: number[] = [];
    for (let k = first; k < first + unknownsPerCell; k++) {
      const unknown = unknowns[k];
      if (unknown < 0) continue;
      if (vertexOf[unknown] < 0) {
        vertexOf[unknown] = byHash.get(hashes[unknown]) ?? members.push([]) - 1;
        byHash.set(hashes[unknown], vertexOf[unknown]);
        members[vertexOf[unknown]].push(unknown);
      }
      if (!own.includes(vertexOf[unknown])) own.push(vertexOf[unknown]);
    }
    for (const vertex of own) {
      const list = (neighbours[vertex] ??= []);
      for (const other of own) if (other !== vertex && !list.includes(other)) list.push(other);
    }
  }
  return { members, neighbours };
}

/** Returns a function that cuts vertices into two halves and the separator between them. */
function bisector({ members, neighbours }: CompressedGraph) {
  const [OUTSIDE, UNREACHED] = [-2, -1];
  const depth = new Int32Array(members.length).fill(OUTSIDE);
  /** Whether a vertex has a neighbour on the next level of the last search. */
  const leadsOn = new Uint8Array(members.length);

  /** The vertices that `root` reaches, nearest first. */
  function search(part: readonly number[], root: number): number[] {
    for (const vertex of part) depth[vertex] = UNREACHED;
    depth[root] = 0;
    const queue = [root];
    for (const vertex of queue) {
      const next = depth[vertex] + 1;
      const others = neighbours[vertex];
      leadsOn[vertex] = 0;
      for (let k = 0, count = others.length; k < count; k++) {
        const other = others[k];
        if (depth[other] === UNREACHED) {
          depth[other] = next;
          queue.push(other);
        }
        if (depth[other] === next) leadsOn[vertex] = 1;
      }
    }
    return queue;
  }

  /** Cuts along the level of a search from a far vertex that is thinnest for the halves that it leaves. */
  function cut(part: readonly number[]): number[][] | undefined {
    const reached = search(part, search(part, part[0]).at(-1) ?? 0);
    if (reached.length < part.length) return [reached, part.filter((vertex) => depth[vertex] < 0), []];
    const levels = depth[reached[reached.length - 1]] + 1;
    const [whole, thin] = [new Float64Array(levels), new Float64Array(levels)];
    for (const vertex of reached) {
      whole[depth[vertex]] += members[vertex].length;
      if (leadsOn[vertex]) thin[depth[vertex]] += members[vertex].length;
    }
    const total = sumOf(whole);
    let [best, least, before] = [-1, Infinity, 0];
    for (let level = 0; level < levels - 1; level++) {
      before += whole[level];
      const cost = thin[level] / ((before - thin[level]) * (total - before));
      if (cost < least) [best, least] = [level, cost];
    }
    if (best < 0) return undefined;
    const sets: number[][] = [[], [], []];
    for (const vertex of reached)
      sets[depth[vertex] > best ? 1 : depth[vertex] === best && leadsOn[vertex] ? 2 : 0].push(vertex);
    return sets;
  }

  return (part: readonly number[]) => {
    const sets = cut(part);
    for (const vertex of part) depth[vertex] = OUTSIDE;
    return sets;
  };
}

/** The fronts of a square matrix, each after its children. */
function frontsOf(graph: CompressedGraph, leafSize: number): Front[] {
  const { members, neighbours } = graph;
  const bisect = bisector(graph);
  const eliminated = new Uint8Array(members.length);
  /** The last front whose border took each vertex. */
  const takenBy = new Int32Array(members.length).fill(-1);
  const unknowns = (vertices: readonly number[]) => {
    const all: number[] = [];
    for (const vertex of vertices) for (const member of members[vertex]) all.push(member);
    return all;
  };
  const fronts: Front[] = [];

  /** Returns the part's border. */
  function visit(part: readonly number[]): number[] {
    const weight = part.reduce((sum, vertex) => sum + members[vertex].length, 0);
    const sets = weight > leafSize ? bisect(part) : undefined;
    const inherited = sets?.slice(0, 2).map(visit) ?? [];
    const own = sets?.[2] ?? part;
    for (const vertex of own) eliminated[vertex] = 1;
    const border: number[] = [];
    for (const list of [...inherited, ...own.map((vertex) => neighbours[vertex])])
      for (let k = 0, count = list.length; k < count; k++) {
        const other = list[k];
        if (eliminated[other] || takenBy[other] === fronts.length) continue;
        takenBy[other] = fronts.length;
        border.push(other);
      }
    fronts.push({ own: unknowns(own), border: unknowns(border), children: inherited.length });
    return border;
  }

  // Unknowns that are coupled to nothing would otherwise be cut off one at a time.
  const alone = (vertex: number) => neighbours[vertex].length === 0;
  const vertices = [...members.keys()];
  for (const vertex of vertices.filter(alone)) fronts.push({ own: members[vertex], border: [], children: 0 });
  visit(vertices.filter((vertex) => !alone(vertex)));
  return fronts;
}

export const dissect = (pattern: SparsePattern, leafSize = LEAF_SIZE) =>
  frontsOf(compressedGraph(pattern), leafSize);
export const dissectCells = (pattern: CellPattern) => frontsOf(cellGraph(pattern), 2 * LEAF_SIZE);

/** The rows of a square matrix, in an order that leaves little fill where they are eliminated one at a time. */
export const dissectionOrder = (pattern: SparsePattern): number[] =>
  dissect(pattern, LEAF_SIZE / 3).flatMap(({ own }) => own);
