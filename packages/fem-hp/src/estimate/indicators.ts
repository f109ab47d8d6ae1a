// Divides a quantity's error among the cells, and sizes the remainder: what the finer space still misses.
//
// The error is the adjoint's residual times the part of the flow's error that the grid cannot hold, node by node (Braack
// and Ern 2003); plus what the equations of the two spaces differ by, tested with the adjoint.
import { oncePerObject, sumOf } from '@vcycle/core';
import type { Space } from '@vcycle/fem';
import type { Enrichment } from './enrichment';
import { LEAST_TAIL, type Resolution, sumByCell } from './resolution';

/** What a solution keeps of its estimate, for the report and for choosing the next grid. */
export interface Indicators extends Pick<Resolution, 'decay' | 'roughEdges'> {
  /** For each quantity that has an estimate, the size of each cell's part in its error. */
  readonly errors: readonly (Float64Array | undefined)[];
}

/** The signed parts of one quantity's error. They are linear in the quantity. */
export interface Contributions {
  /** For each point of the finer space, and each cell that has the point. */
  readonly products: Float64Array;
  /** For each of the grid's own cells, what is not among those. */
  readonly others: Float64Array;
  /** The grid's whole error, and how much of that is in doubt because the finer solve stopped short. */
  readonly total: number;
  readonly doubt: number;
  /** These two are sizes: a remainder that no part shows, and a factor on the whole remainder. */
  readonly hidden: number;
  readonly slowness: number;
}

export interface Division {
  readonly byCell: Float64Array;
  readonly remainder: number;
  /** About the size of the grid's error. */
  readonly size: number;
}

const cellsAtNodes = oncePerObject(({ blocks, nodeCount, nodeOfPoint }: Space) => {
  const counts = new Float64Array(nodeCount);
  for (const { points } of blocks)
    for (let at = 0; at < points.length; at++) counts[nodeOfPoint[points[at]]]++;
  return counts;
});

/** `residual` is the adjoint's, in the finer space. */
export function productsOf(
  { flow }: Enrichment,
  { unresolved }: Resolution,
  residual: Float64Array,
): Float64Array {
  const { space, fields } = flow.equations;
  const [counts, products] = [cellsAtNodes(space), new Float64Array(space.nodeOfPoint.length)];
  for (let point = 0; point < products.length; point++) {
    const node = space.nodeOfPoint[point];
    for (let at = fields * node, end = at + fields; at < end; at++)
      products[point] += residual[at] * unresolved[at];
    products[point] /= counts[node];
  }
  return products;
}

/** Those of a formula, by the chain rule; or undefined if one of its inputs has none. */
export function combined(
  factors: readonly number[],
  parts: readonly (Contributions | undefined)[],
): Contributions | undefined {
  const known = parts.find((part) => part !== undefined);
  const [products, others] = [known?.products, known?.others].map(
    (own) => new Float64Array(own?.length ?? 0),
  );
  let [total, doubt, hidden, slowness] = [0, 0, 0, 1];
  for (const [k, factor] of factors.entries()) {
    const part = parts[k];
    if (factor === 0) continue;
    if (!part) return undefined;
    for (let point = 0; point < products.length; point++) products[point] += factor * part.products[point];
    for (let cell = 0; cell < others.length; cell++) others[cell] += factor * part.others[cell];
    total += factor * part.total;
    doubt += factor * part.doubt;
    hidden += Math.abs(factor) * part.hidden;
    slowness = Math.max(slowness, part.slowness);
  }
  return { products, others, total, doubt, hidden, slowness };
}

/**
 * Each cell leaves its tail times the size of its part. The signs are unknown, so these add in squares, as a cell's own
 * terms do. In case they have the signs of the parts, the whole error times the mean tail joins them; and so does
 * whatever of that error the parts fail to explain.
 */
export function divided(
  enrichment: Enrichment,
  { tails, singular }: Resolution,
  { products, others, total, doubt, hidden, slowness }: Contributions,
): Division {
  if (others.length === 0) return { byCell: new Float64Array(tails.length), remainder: 0, size: 0 };
  const [signed, squares] = [products, products.map((product) => product * product)].map((own) =>
    sumByCell(enrichment, tails.length, own),
  );
  // What a singular point leaves has the shape of what was found there, so its terms cancel alike.
  const sizes = signed.map(
    (part, cell) => Math.sqrt(part * part + (singular[cell] ? 0 : squares[cell])) + Math.abs(others[cell]),
  );
  const left = sizes.map((size, cell) => size * tails[cell]);
  const meanTail = Math.max(LEAST_TAIL, sumOf(left) / sumOf(sizes) || 0);
  const remainder =
    slowness *
    Math.hypot(
      hidden,
      Math.sqrt(sumOf(left.map((own) => own * own))),
      meanTail * (Math.abs(total) + Math.abs(doubt)),
      LEAST_TAIL * (total - sumOf(signed) - sumOf(others)),
    );
  return {
    byCell: signed.map((part, cell) => Math.abs(part + others[cell]) + left[cell]),
    remainder,
    size: Math.abs(total) + remainder,
  };
}
