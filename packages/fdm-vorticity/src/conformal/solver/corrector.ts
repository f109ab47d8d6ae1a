// Chou's Stokes corrector: the matrix from the walls' data to the walls' conditions.
//
// The data are ω at each node of the inner wall and of the outer, and then ψ on the outer. The conditions are
// ψ_η at the same nodes, and then the pressure's failure to close. That last row and column are his ancillary
// problem (13) and (14), in the same elimination.
import { denseSolver } from '@vcycle/core';
import { TURN, wrapped } from '../discretisation/grid';
import type { AnnulusLevel } from '../discretisation/level';

const FEWEST_SAMPLES = 9;
/** The samples needed for each unit of the steepest slope of log J against the angle in which nodes are equally spaced. */
const SAMPLES_PER_SLOPE = 6;

/** For how many nodes of each wall the columns are solved for: an odd number, or all. */
function sampleCount(sizes: Float64Array, count: number): number {
  let steepest = 0;
  for (let k = 1; k < 2 * count; k++)
    if (k !== count)
      steepest = Math.max(steepest, (Math.abs(Math.log(sizes[k] / sizes[k - 1])) * count) / TURN);
  return Math.min(count, Math.max(FEWEST_SAMPLES, Math.round(SAMPLES_PER_SLOPE * steepest) | 1));
}

/** The weight of one sampled node at another node, in the trigonometric polynomial through all samples. */
function sampleWeight(samples: readonly number[], count: number, sample: number, node: number): number {
  if (samples.length === count) return Number(sample === node);
  const chord = (from: number, to: number) => Math.sin((Math.PI * (to - from)) / count);
  return samples.reduce(
    (product, other) => (other === sample ? product : (product * chord(other, node)) / chord(other, sample)),
    1,
  );
}

/** Adds a solved column to those of all the nodes of its wall, with its weight there and moved along to each. */
function addSample(
  matrix: Float64Array,
  stride: number,
  arcs: Float64Array,
  samples: readonly number[],
  sample: number,
  column: Float64Array,
): void {
  const count = arcs.length;
  for (let node = 0; node < count; node++) {
    const weight = sampleWeight(samples, count, sample, node);
    if (weight === 0) continue;
    for (let row = 0, from = wrapped(sample - node, count); row < count; row++) {
      matrix[row * stride + node] += weight * column[from];
      matrix[(count + row) * stride + node] += weight * column[count + from];
      if (++from === count) from = 0;
    }
    matrix[2 * count * stride + node] += (weight * column[2 * count] * arcs[node]) / arcs[sample];
  }
}

/**
 * Returns a function that overwrites conditions with the data that give them. `respond` does the opposite, by
 * solving for the flow. `sizes` are the conditions' typical sizes, by which the rows are scaled.
 *
 * A scaled column is its neighbour's, moved along by a node and slightly changed. So without `allColumns` only some are solved for, and
 * the rest are interpolated, which makes the solves as few on every grid. What that costs in accuracy comes back as
 * a defect in the next step, and so does not reach the answer.
 */
export function stokesCorrector(
  { runtime, grid }: AnnulusLevel,
  sizes: Float64Array,
  allColumns: boolean,
  respond: (values: Float64Array) => void,
): (values: Float64Array) => void {
  const count = grid.xi.length;
  const size = 2 * count + 1;
  function solvedColumn(unknown: number): Float64Array {
    const values = new Float64Array(size);
    values[unknown] = 1;
    respond(values);
    return values.map((value, row) => value / sizes[row]);
  }

  const taken = grid.smooth && !allColumns ? sampleCount(sizes, count) : count;
  const samples = Array.from({ length: taken }, (_, k) => Math.round((k * count) / taken));
  const solve = denseSolver(runtime, size, (matrix, stride) => {
    for (const wall of [0, count]) {
      for (const sample of samples)
        addSample(matrix.subarray(wall), stride, grid.arcs, samples, sample, solvedColumn(wall + sample));
    }
    solvedColumn(2 * count).forEach((value, row) => (matrix[row * stride + 2 * count] = value));
  });
  return (values) => {
    for (let row = 0; row < size; row++) values[row] /= sizes[row];
    solve(values);
  };
}
