// Symmetric Gauss-Seidel for one field's own equation, as SIMPLE needs it.
import { onOneThread, type Runtime } from '@vcycle/core';
import type { BlockMatrix } from '@vcycle/fem';
import type { MeshSpace } from '../discretisation/space';
import { type KernelArguments, kernelCode } from '../kernels.generated';

/** A link this many times as strong as a node's weakest crosses a thin cell. */
const STRETCHED = 8;

/** Where each line of nodes starts. The space's order keeps a line across thin cells together. Any other node is a line by itself. */
function lineStartsOf(
  { pattern: { rowStarts, columns }, links, nodeCount, degree }: MeshSpace,
  diagonals: Int32Array,
): number[] {
  const starts = [0];
  for (let node = 0; node < nodeCount; node++) {
    let weakest = Infinity;
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++)
      weakest = Math.min(weakest, -links[entry] || Infinity);
    const next = diagonals[node] + 1;
    const goesOn =
      degree === 1 &&
      next < rowStarts[node + 1] &&
      columns[next] === node + 1 &&
      -links[next] > STRETCHED * weakest;
    if (!goesOn) starts.push(node + 1);
  }
  return starts;
}

export interface FieldEquation {
  /** In the order of the matrix's pattern. */
  readonly values: Float64Array;
  /**
   * Takes the field's own entries from the matrix. With a `relaxation` it adds the diffusion that makes them an M-matrix,
   * and divides their diagonal by that.
   */
  update(relaxation?: number): void;
  /** The vectors have all fields, of which it changes its own. */
  relax(change: Float64Array, residual: Float64Array, sweeps: number): void;
}

/** One for each field, and where each row has its diagonal. */
export function fieldEquations(runtime: Runtime, space: MeshSpace, matrix: BlockMatrix) {
  const { arena } = runtime;
  const { count, fields, width, rowStarts, columns } = matrix;
  const kernels = runtime.load<KernelArguments>(kernelCode);
  const diagonals = arena.copyOf(new Int32Array(count).map((_, row) => columns.indexOf(row, rowStarts[row])));
  const lineStarts = arena.copyOf(Int32Array.from(lineStartsOf(space, diagonals)));
  const [entries, lines, work] = [
    runtime.span(columns.length, 1 / 4),
    onOneThread(lineStarts.length - 1),
    arena.doubles(count),
  ];

  function equationOf(field: number): FieldEquation {
    const [values, factors] = [arena.doubles(columns.length), arena.doubles(3 * count)];
    function factorLine(first: number, stop: number, relaxation: number): void {
      for (let row = first; row < stop; row++) {
        const diagonal = diagonals[row];
        const multiplier = (factors[3 * row] = row > first ? values[diagonal - 1] * factors[3 * row - 2] : 0);
        const pivot =
          (values[diagonal] /= relaxation) - (row > first ? multiplier * factors[3 * row - 1] : 0);
        // An unknown that is not free has a row of zeros.
        factors[3 * row + 1] = pivot && 1 / pivot;
        factors[3 * row + 2] = row + 1 < stop ? values[diagonal + 1] : 0;
      }
    }
    return {
      values,
      update(relaxation) {
        kernels.extractField(entries, matrix.values.subarray(field * (width + 1)), fields * width, values);
        if (relaxation) kernels.makeMonotone(onOneThread(count), rowStarts, columns, diagonals, values);
        for (let line = 0; line < lines.count; line++)
          factorLine(lineStarts[line], lineStarts[line + 1], relaxation ?? 1);
      },
      relax(change, residual, sweeps) {
        const [x, rhs] = [change.subarray(field), residual.subarray(field)];
        for (let sweep = 0; sweep < sweeps; sweep++)
          kernels.relax(lines, lineStarts, rowStarts, columns, values, factors, work, fields, x, rhs);
      },
    };
  }
  return { diagonals, equations: Array.from({ length: fields }, (_, field) => equationOf(field)) };
}
