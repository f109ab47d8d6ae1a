// Chooses the degree of each cell, so that it rises only where that pays.
//
// An edge or a face has the least degree of its cells, so one cell alone gains little from a higher degree. The choice
// is therefore made at the vertices, and raises all the cells round each.
import { sumOf } from '@vcycle/core';
import { range } from '@vcycle/fem';
import type { CellMesh } from '@vcycle/mesh/meshing';

export interface DegreeModel {
  readonly mesh: CellMesh;
  /** For each cell: its degree, and what each further degree leaves of its error. */
  readonly degrees: Uint8Array;
  readonly reductions: Float64Array;
}

/** The thresholds on gain over cost that are tried fall by this factor, so many times. */
const THRESHOLDS = { ratio: 2, count: 30 };

/** Visits each corner of each cell, with the fraction of the cell that it stands for. */
function forEachCorner(
  { blocks }: CellMesh,
  visit: (cell: number, vertex: number, fraction: number) => void,
): void {
  for (const { first, count, vertices } of blocks)
    for (let cell = first, at = 0, size = vertices.length / count; at < vertices.length; cell++)
      for (const end = at + size; at < end; at++) visit(cell, vertices[at], 1 / size);
}

/** For each vertex, the least degree of its cells. */
function atVertices(mesh: CellMesh, degrees: Uint8Array): Uint8Array {
  const least = new Uint8Array(mesh.vertexCount).fill(255);
  forEachCorner(mesh, (cell, vertex) => (least[vertex] = Math.min(least[vertex], degrees[cell])));
  return least;
}

/** For each cell, the fraction of its error that is left at these higher degrees. */
export function errorFractionsAt(
  { mesh, degrees, reductions }: DegreeModel,
  raised: Uint8Array,
): Float64Array {
  const [before, after, left] = [
    atVertices(mesh, degrees),
    atVertices(mesh, raised),
    new Float64Array(degrees.length),
  ];
  forEachCorner(mesh, (cell, vertex, fraction) => {
    left[cell] += fraction * reductions[cell] ** (after[vertex] - before[vertex]);
  });
  return left;
}

/**
 * Ever higher degrees for the cells, up to `most`, each with its cost. `errors` are the cells' own, and `counts` says
 * how many cells each will be split into.
 */
export function* risingDegrees(
  { mesh, degrees, reductions }: DegreeModel,
  most: number,
  errors: Float64Array,
  counts: Float64Array,
): Generator<{ degrees: Uint8Array; cost: number }> {
  const costOf = (degree: number) => (degree + 1) ** mesh.dimensions;
  const [now, cells] = [atVertices(mesh, degrees), new Float64Array(mesh.vertexCount)];
  forEachCorner(mesh, (cell, vertex, fraction) => (cells[vertex] += fraction * counts[cell]));
  // For each degree and vertex: what the step from that degree to the next gains there, over what it costs.
  const merits = range(most).map((degree) => {
    const gains = new Float64Array(mesh.vertexCount);
    forEachCorner(mesh, (cell, vertex, fraction) => {
      if (degree < now[vertex]) return;
      gains[vertex] +=
        fraction * errors[cell] * reductions[cell] ** (degree - now[vertex]) * (1 - reductions[cell]);
    });
    return gains.map(
      (gain, vertex) => gain && gain / (cells[vertex] * (costOf(degree + 1) - costOf(degree))),
    );
  });
  // The multigrid's second level has half the highest degree in every cell.
  const [wanted, raised] = [now, degrees].map((own) =>
    own.map((degree) => Math.max(degree, Math.ceil(most / 2))),
  );
  let threshold = Math.max(...merits.map((own) => own.reduce((best, merit) => Math.max(best, merit), 0)));
  for (
    let k = 0;
    k < THRESHOLDS.count && raised.some((degree) => degree < most);
    k++, threshold /= THRESHOLDS.ratio
  ) {
    for (let vertex = 0; vertex < wanted.length; vertex++)
      while (wanted[vertex] < most && merits[wanted[vertex]][vertex] >= threshold) wanted[vertex]++;
    forEachCorner(mesh, (cell, vertex) => (raised[cell] = Math.max(raised[cell], wanted[vertex])));
    yield { degrees: raised.slice(), cost: sumOf(counts.map((count, cell) => count * costOf(raised[cell]))) };
  }
}
