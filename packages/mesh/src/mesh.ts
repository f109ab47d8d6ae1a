/** The cells of a file of order 3 or 4, with nodes of their own. */
export interface HighOrderCells {
  readonly order: number;
  /** x and y of each node. */
  readonly points: Float64Array;
  /** Each cell's corners and the nodes along its sides, as its half-edges run, and then any interior nodes as a smaller cell. */
  readonly cells: readonly (readonly number[])[];
}

/**
 * A conforming plane mesh of triangles and quadrilaterals, in which every node is used.
 *
 * A half-edge is one side of one cell. Half-edge h starts at node `corners[h]`, and has its cell on the left.
 */
export interface PlaneMesh {
  /** x and y of each node. */
  readonly points: Float64Array;
  /** Cell c has the half-edges from `cellStarts[c]` to before `cellStarts[c + 1]`, counter-clockwise. */
  readonly cellStarts: Int32Array;
  readonly corners: Int32Array;
  /** The node at which each half-edge ends. */
  readonly ends: Int32Array;
  /** The same edge in the neighbouring cell, or −1 on the boundary. */
  readonly twins: Int32Array;
  /** In a second-order mesh: the node in the middle of each half-edge, and of each cell, or −1 for none. */
  readonly curved?: { readonly middles: Int32Array; readonly centres: Int32Array };
  /** Where `curved` only approximates the file's cells. A mesh that has been slit has none. */
  readonly highOrder?: HighOrderCells;
  /** What `highOrder` was before the mesh was slit. Its nodes do not tell the two faces of a slit apart. */
  readonly unslitHighOrder?: HighOrderCells;
  /** Half-edges by name. Each on the boundary has a name, if only `unnamed`, and may have several. */
  readonly boundaries: ReadonlyMap<string, Int32Array>;
  /** Named curves inside the mesh, with one half-edge for each edge. A group may have boundary edges too. */
  readonly innerCurves?: ReadonlyMap<string, Int32Array>;
  /** Cells by name, in rising order. A cell may have several names, or none. */
  readonly regions?: ReadonlyMap<string, Int32Array>;
  /** Of a Plot3D file with one block: x and y of its nodes, row by row, before any cut was joined. */
  readonly block?: { readonly columns: number; readonly rows: number; readonly points: Float64Array };
  /** What the user should know about how the file was read. */
  readonly notes: readonly string[];
}

export const UNNAMED = 'unnamed';

export const cellCount = ({ cellStarts }: PlaneMesh) => cellStarts.length - 1;

/** For each half-edge, its cell. */
export function cellsOfEdges({ cellStarts }: PlaneMesh): Int32Array {
  const cells = new Int32Array(cellStarts[cellStarts.length - 1]);
  for (let cell = 0; cell + 1 < cellStarts.length; cell++)
    cells.fill(cell, cellStarts[cell], cellStarts[cell + 1]);
  return cells;
}

/** The half-edges that bound some cells, in rising order if those are. */
export function skinOf({ cellStarts, twins }: PlaneMesh, cells: Int32Array): number[] {
  const within = new Uint8Array(twins.length);
  for (const cell of cells) within.fill(1, cellStarts[cell], cellStarts[cell + 1]);
  const skin: number[] = [];
  for (const cell of cells)
    for (let edge = cellStarts[cell]; edge < cellStarts[cell + 1]; edge++)
      if (!within[twins[edge]]) skin.push(edge);
  return skin;
}

/** A cell's nodes in the order that Gmsh and VTK share: corners, then any middles, then any centre. */
export function nodesOfCell({ cellStarts, corners, curved }: PlaneMesh, cell: number): number[] {
  const of = (list: Int32Array) => [...list.subarray(cellStarts[cell], cellStarts[cell + 1])];
  return [...of(corners), ...(curved ? [...of(curved.middles), curved.centres[cell]] : [])].filter(
    (node) => node >= 0,
  );
}

/** A half-edge as the curve start + t × slope + t² × bend, for t from 0 to 1, in x and then in y. */
export function edgeCurve(
  { points, corners, ends, curved }: Pick<PlaneMesh, 'points' | 'corners' | 'ends' | 'curved'>,
  edge: number,
) {
  const middle = curved?.middles[edge] ?? -1;
  const [x, y] = [0, 1].map((axis) => {
    const start = points[2 * corners[edge] + axis];
    const chord = points[2 * ends[edge] + axis] - start;
    const bend = middle < 0 ? 0 : 2 * chord - 4 * (points[2 * middle + axis] - start);
    return { start, slope: chord - bend, bend };
  });
  return { x, y };
}

/** The point of a half-edge at t. */
export function pointAlong(mesh: PlaneMesh, edge: number, t: number): [number, number] {
  const { x, y } = edgeCurve(mesh, edge);
  return [x.start + t * (x.slope + t * x.bend), y.start + t * (y.slope + t * y.bend)];
}

/** Half-edges that no name has, as `unnamed`, beside the named ones. Names with no edges are dropped. */
export function completeBoundaries(
  twins: Int32Array,
  named: Iterable<[string, Iterable<number>]>,
): Map<string, Int32Array> {
  const sets = new Map<string, Set<number>>();
  const covered = new Set<number>();
  const add = (name: string, edge: number) => sets.set(name, (sets.get(name) ?? new Set<number>()).add(edge));
  for (const [name, edges] of named) {
    for (const edge of edges) {
      add(name, edge);
      covered.add(edge);
    }
  }
  for (let edge = 0; edge < twins.length; edge++)
    if (twins[edge] < 0 && !covered.has(edge)) add(UNNAMED, edge);
  return new Map([...sets].map(([name, edges]) => [name, Int32Array.from(edges)]));
}

export type BoundaryPart = readonly [name: string, passes: (point: readonly number[]) => boolean];

/** Renames the boundary edges whose midpoints pass a test. The first test that passes names an edge. */
export function withParts(mesh: PlaneMesh, parts: readonly BoundaryPart[]): PlaneMesh {
  const renamed = [...mesh.boundaries].flatMap(([name, edges]) =>
    Array.from(edges, (edge): [string, number[]] => {
      const middle = pointAlong(mesh, edge, 0.5);
      return [parts.find(([, passes]) => passes(middle))?.[0] ?? name, [edge]];
    }),
  );
  return { ...mesh, boundaries: completeBoundaries(mesh.twins, renamed) };
}
