// The levels of the multigrid cycle: linear elements on the points of a space, or aggregates of a finer level's nodes.
import { aggregate, type Aggregation, joinGroups, type Kernels, type Runtime } from '@vcycle/core';
import type { Constraints } from '../space/constraints';
import type { Space } from '../space/space';
import { assembly } from './assembly';
import type { assemblyKernel } from './assembly-kernel';
import type { BlockArguments } from './block-kernels';
import { BlockMatrix } from './block-matrix';
import {
  type Graph,
  graphOf,
  interpolationBetween,
  simplicesIn,
  transposedWeights,
  type Weights,
} from './low-order';
import { orderingOf, reordered } from './ordering';

export interface ConstrainedSpace {
  readonly space: Space;
  readonly constraints: Constraints;
}

/** What all levels have in common. */
export interface Context {
  readonly runtime: Runtime;
  readonly fields: number;
  readonly kernels: Kernels<BlockArguments>;
  readonly assemblyKernel: ReturnType<typeof assemblyKernel>;
  readonly parameters: Float32Array;
}

type StoredWeights = readonly [rowStarts: Int32Array, columns: Int32Array, weights: Float32Array];

export interface Level {
  readonly matrix: BlockMatrix;
  /** 1 for each unknown that is free, and else 0. */
  readonly free: Float32Array;
  readonly x: Float32Array;
  readonly rhs: Float32Array;
  readonly work: Float32Array;
  /** To and from the level above. */
  readonly transfers?: { readonly up: StoredWeights; readonly down: StoredWeights };
  /** Overwrites the matrix, once that of the level above is new. Elements keep their state in `x`, where the finest finds it. */
  readonly assemble: () => void;
}

/** A level with what the next one is made from. Only the level is kept. */
export interface Draft {
  readonly level: Level;
  readonly graph: Graph;
}

export interface ElementDraft extends Draft {
  readonly space: Space;
  /** Of each node. */
  readonly rows: Int32Array;
}

/** A vector of the matrix, from a value for each of the space's unknowns. */
export function vectorByRows(matrix: BlockMatrix, rows: Int32Array, values: ArrayLike<number>): Float32Array {
  const { fields, width } = matrix;
  const vector = matrix.vector();
  for (let node = 0; node < rows.length; node++)
    for (let field = 0; field < fields; field++)
      vector[width * rows[node] + field] = values[fields * node + field];
  return vector;
}

function transfersOf({ arena }: Runtime, up: Weights, coarseCount: number) {
  function store({ rowStarts, columns, weights }: Weights): StoredWeights {
    const stored = arena.singles(weights.length);
    stored.set(weights);
    return [arena.copyOf(rowStarts), arena.copyOf(columns), stored];
  }
  return { up: store(up), down: store(transposedWeights(up, coarseCount)) };
}

/** Returns a function that makes a level's state a weighted mean of that of the level above. */
function averaging(
  { kernels }: Context,
  matrix: BlockMatrix,
  down: StoredWeights,
  from: Float32Array,
  to: Float32Array,
) {
  const [[rowStarts, , weights], factors] = [down, matrix.vector()];
  for (let row = 0; row < matrix.count; row++) {
    let total = 0;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) total += weights[at];
    factors.fill(1 / total, matrix.width * row, matrix.width * (row + 1));
  }
  return () => {
    kernels.transfer(matrix.span, ...down, from, factors, 0, to);
  };
}

const inTurn =
  (...steps: (() => void)[]) =>
  () => {
    for (const step of steps) step();
  };

/** A level of at most this many nodes is the last, and is solved exactly. */
export const directNodes = (dimensions: number) => (dimensions === 2 ? 400 : 100);

export function elementLevel(
  context: Context,
  { space, constraints }: ConstrainedSpace,
  above?: ElementDraft,
): ElementDraft {
  const { runtime, kernels, fields, parameters } = context;
  const simplices = simplicesIn(space);
  const unordered = graphOf(space, simplices);
  const { rows, bounds } = orderingOf(unordered);
  const graph = reordered(unordered, rows);
  const matrix = new BlockMatrix(
    runtime,
    kernels,
    fields,
    graph,
    bounds,
    !above && space.nodeCount > directNodes(space.dimensions),
  );
  const [x, rhs, work] = [0, 1, 2].map(() => matrix.vector());
  const free = vectorByRows(matrix, rows, constraints.free);
  const { directions } = constraints;
  const own = assembly(runtime, matrix, {
    kernel: context.assemblyKernel,
    space,
    simplices,
    rows,
    directions,
    free,
    state: x,
    parameters,
  });
  const plain = { matrix, free, x, rhs, work, assemble: own };
  if (!above) return { level: plain, graph, space, rows };
  const transfers = transfersOf(
    runtime,
    interpolationBetween(space, rows, above.space, above.rows),
    matrix.count,
  );
  const assemble = inTurn(averaging(context, matrix, transfers.down, above.level.x, x), own);
  return { level: { ...plain, transfers, assemble }, graph, space, rows };
}

const summing = (aggregation: Pick<Aggregation, 'sum'>, fine: BlockMatrix, coarse: BlockMatrix) => () => {
  aggregation.sum(fine.values, coarse.values, fine.fields * fine.width);
};

/** Galerkin's coarse equations for piecewise constants. There are none if they would be hardly fewer. */
export function aggregateLevel(
  { runtime, kernels, fields }: Context,
  { level: above, graph }: Draft,
): Draft | undefined {
  function graphOfGroups(aggregation: Aggregation): Graph {
    const links = new Float64Array(aggregation.pattern.columns.length);
    aggregation.sum(graph.links, links);
    return { ...aggregation.pattern, links };
  }
  const found = aggregate(graph, graph.links);
  if (found.pattern.rowStarts.length > 0.8 * above.matrix.count) return undefined;
  const { rows, bounds } = orderingOf(graphOfGroups(found));
  const aggregation = joinGroups(
    graph,
    found.groups.map((group) => rows[group]),
  );
  const matrix = new BlockMatrix(runtime, kernels, fields, aggregation.pattern, bounds);
  const [x, rhs, work, free] = [0, 1, 2, 3].map(() => matrix.vector());
  const { rowStarts, columns } = aggregation.interpolation;
  const transfers = transfersOf(
    runtime,
    { rowStarts, columns, weights: new Float32Array(columns.length).fill(1) },
    matrix.count,
  );
  const level = {
    matrix,
    x,
    rhs,
    work,
    free: free.fill(1),
    transfers,
    assemble: summing(aggregation, above.matrix, matrix),
  };
  return { level, graph: graphOfGroups(aggregation) };
}
