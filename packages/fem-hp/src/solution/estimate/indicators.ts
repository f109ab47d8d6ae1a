// Divides a quantity's error among the cells, and sizes the remainder: what the finer space still misses.
//
// The error is the adjoint's residual times the part of the flow's error that the grid cannot hold, node by node (Braack
// and Ern 2003); plus what the equations of the two spaces differ by, tested with the adjoint.
import { oncePerObject, sumOf } from '@vcycle/core';
import type { Space } from '@vcycle/fem';
import type { Indicators } from '../data';
import type { Enrichment } from './enrichment';
import { LEAST_REMAINDER_RATIO, type Resolution, sumByCell } from './resolution';

/** The signed parts of one quantity's error. They are linear in the quantity. */
export interface Contributions {
  /** By the flow and each transported field: for each point of the finer space, and each cell that has the point. */
  readonly products: readonly Float64Array[];
  /** For each of the grid's own cells, what is not among those. */
  readonly others: Float64Array;
  /** The grid's whole error, and how much of that is uncertain because the finer solve stopped short. */
  readonly total: number;
  readonly uncertainty: number;
  /** These two are sizes: a remainder that no part shows, and a factor on the whole remainder. */
  readonly extraRemainder: number;
  readonly slopeFactor: number;
}

export interface Division {
  readonly byCell: Float64Array;
  /** For the flow and each transported field, the size of its part in each cell. */
  readonly byField: readonly Float64Array[];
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
  { unresolved, byField }: Resolution,
  residual: Float64Array,
): Float64Array[] {
  return byField.map(({ fields, part }) => {
    const [counts, products] = [cellsAtNodes(part), new Float64Array(part.nodeOfPoint.length)];
    for (let point = 0; point < products.length; point++) {
      const node = part.nodeOfPoint[point];
      for (let k = 0, at = flow.fields * node + fields[0]; k < fields.length; k++, at++)
        products[point] += residual[at] * unresolved[at];
      products[point] = counts[node] && products[point] / counts[node];
    }
    return products;
  });
}

/** For each of the grid's own cells, the sum of its products. */
export const signedByCell = (
  enrichment: Enrichment,
  { byField }: Resolution,
  products: readonly Float64Array[],
) => products.map((own, k) => sumByCell(enrichment, byField[k].part, own));

/** Those of a formula, by the chain rule; or undefined if one of its inputs has none. */
export function combined(
  factors: readonly number[],
  parts: readonly (Contributions | undefined)[],
): Contributions | undefined {
  const known = parts.find((part) => part !== undefined);
  const [others, ...products] = [known?.others ?? [], ...(known?.products ?? [])].map(
    ({ length }) => new Float64Array(length),
  );
  let [total, uncertainty, extraRemainder, slopeFactor] = [0, 0, 0, 1];
  for (const [k, factor] of factors.entries()) {
    const part = parts[k];
    if (factor === 0) continue;
    if (!part) return undefined;
    for (const [n, own] of [part.others, ...part.products].entries()) {
      const sums = n === 0 ? others : products[n - 1];
      for (let at = 0; at < own.length; at++) sums[at] += factor * own[at];
    }
    total += factor * part.total;
    uncertainty += factor * part.uncertainty;
    extraRemainder += Math.abs(factor) * part.extraRemainder;
    slopeFactor = Math.max(slopeFactor, part.slopeFactor);
  }
  return { products, others, total, uncertainty, extraRemainder, slopeFactor };
}

/**
 * Each cell leaves its remainder ratio times the size of its part. The signs are unknown, so these add in squares, as a cell's own
 * terms do. In case they have the signs of the parts, the whole error times the mean ratio joins them; and so does
 * whatever of that error the parts fail to explain.
 */
export function divided(
  enrichment: Enrichment,
  resolution: Resolution,
  { products, others, total, uncertainty, extraRemainder, slopeFactor }: Contributions,
): Division {
  if (others.length === 0)
    return { byCell: new Float64Array(enrichment.cells), byField: [], remainder: 0, size: 0 };
  const { singular } = resolution;
  const [signed, squares] = [products, products.map((own) => own.map((product) => product * product))].map(
    (own) => signedByCell(enrichment, resolution, own),
  );
  // What a singular point leaves has the shape of what was found there, so its terms cancel alike.
  const byField = signed.map((parts, k) =>
    parts.map((part, cell) => Math.sqrt(part * part + (singular[cell] ? 0 : squares[k][cell]))),
  );
  const overFields = (term: (field: number, cell: number) => number) =>
    others.map((_, cell) => byField.reduce((sum, __, field) => sum + term(field, cell), 0));
  const [parts, found] = [signed, byField].map((own) => overFields((field, cell) => own[field][cell]));
  const remainderRatios = overFields(
    (field, cell) =>
      resolution.byField[field].remainderRatios[cell] *
      (found[cell] > 0 ? byField[field][cell] / found[cell] : 1 / byField.length),
  );
  const sizes = found.map((size, cell) => size + Math.abs(others[cell]));
  const left = sizes.map((size, cell) => size * remainderRatios[cell]);
  const meanRatio = Math.max(LEAST_REMAINDER_RATIO, sumOf(left) / sumOf(sizes) || 0);
  const remainder =
    slopeFactor *
    Math.hypot(
      extraRemainder,
      Math.sqrt(sumOf(left.map((own) => own * own))),
      meanRatio * (Math.abs(total) + Math.abs(uncertainty)),
      LEAST_REMAINDER_RATIO * (total - sumOf(parts) - sumOf(others)),
    );
  return {
    byCell: parts.map((part, cell) => Math.abs(part + others[cell]) + left[cell]),
    byField,
    remainder,
    size: Math.abs(total) + remainder,
  };
}

/** Each cell is judged by the field that has the greatest part there in the quantities' errors. */
export function indicatorsOf(
  { byField }: Resolution,
  divisions: readonly (Division | undefined)[],
): Indicators {
  const known = divisions.flatMap((own) => (own && own.size > 0 ? own : []));
  const leading = byField[0].decay.map((_, cell) => {
    const parts = byField.map((__, field) => sumOf(known.map((own) => own.byField[field][cell] / own.size)));
    return Math.max(0, parts.indexOf(Math.max(...parts)));
  });
  return {
    decay: leading.map((field, cell) => byField[field].decay[cell]),
    roughEdges: leading.map((field, cell) => byField[field].roughEdges[cell]),
    errors: divisions.map((own) => own?.byCell),
  };
}
