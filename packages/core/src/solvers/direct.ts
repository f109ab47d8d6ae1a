// Multifrontal LU (Duff and Reid 1983), with threshold pivoting. A pivot that is poor in its own front, as a
// pressure's often is, waits for a later one.
import { onOneThread, type Runtime } from '../runtime/runtime';
import { coreKernels } from '../runtime/vectors';
import { dissect, type Front, type SparsePattern } from './dissection';

export interface DirectSolver {
  /** Factors the matrix that has these values in the pattern's places. Values in the same place add up. */
  factor(values: ArrayLike<number>): void;
  /**
   * Overwrites `out`, which may be `rhs`, with the solution. Where the matrix is singular to rounding, as with
   * a pressure of no fixed level or an empty row, the spare equations are dropped and their unknowns are 0.
   */
  solve(rhs: Float64Array, out: Float64Array): void;
}

/** A dense matrix, by rows, and the equations and unknowns that it belongs to. */
interface Block {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** An eliminated front. `values` has its pivots' rows in full, and then the multipliers of each other row. */
interface Factor extends Block {
  readonly pivots: number;
}

/** What a front hands on: its Schur complement, in which the first `delayed` rows and columns were its own. */
interface ContributionBlock extends Block {
  readonly delayed: number;
}

/** The matrix's entries, sorted by the first front that holds their row or column. */
function entriesByFront({ rowStarts, columns }: SparsePattern, fronts: readonly Front[]) {
  const frontOf = new Int32Array(rowStarts.length - 1);
  fronts.forEach(({ own }, front) => {
    for (const unknown of own) frontOf[unknown] = front;
  });
  const count = rowStarts[frontOf.length];
  const [rows, order, starts] = [count, count, fronts.length + 2].map((length) => new Int32Array(length));
  for (let row = 0; row < frontOf.length; row++) rows.fill(row, rowStarts[row], rowStarts[row + 1]);
  for (let k = 0; k < count; k++) starts[Math.min(frontOf[rows[k]], frontOf[columns[k]]) + 2]++;
  for (let front = 2; front < starts.length; front++) starts[front] += starts[front - 1];
  for (let k = 0; k < count; k++) order[starts[Math.min(frontOf[rows[k]], frontOf[columns[k]]) + 1]++] = k;
  return { rows, order, starts };
}

/** Overwrites `scales` with 1 over the largest value on each line, after the lines across are scaled. */
function equilibrate(
  scales: Float64Array,
  lines: Int32Array,
  values: ArrayLike<number>,
  across: { scales: Float64Array; lines: Int32Array },
): void {
  scales.fill(0);
  for (let k = 0; k < lines.length; k++) {
    const size = Math.abs(values[k]) * across.scales[across.lines[k]];
    if (size > scales[lines[k]]) scales[lines[k]] = size;
  }
  for (let line = 0; line < scales.length; line++) scales[line] = 1 / (scales[line] || 1);
}

function substituteForward({ rows, values, pivots }: Factor, work: Float64Array, known: Float64Array): void {
  const size = rows.length;
  for (let i = 0; i < size; i++) {
    const start = i < pivots ? i * size : pivots * size + (i - pivots) * pivots;
    const stop = Math.min(i, pivots);
    let sum = work[rows[i]];
    for (let k = 0; k < stop; k++) sum -= values[start + k] * known[k];
    work[rows[i]] = known[i] = sum;
  }
}

function substituteBack(factor: Factor, work: Float64Array, known: Float64Array, out: Float64Array): void {
  const { rows, columns, values, pivots } = factor;
  const size = rows.length;
  for (let k = pivots; k < size; k++) known[k] = out[columns[k]];
  for (let i = pivots - 1; i >= 0; i--) {
    let sum = work[rows[i]];
    for (let k = i + 1; k < size; k++) sum -= values[i * size + k] * known[k];
    out[columns[i]] = known[i] = sum / values[i * size + i];
  }
}

/**
 * A direct solver for square matrices of one pattern, for coarsest grids. Only its largest front is in the
 * arena. The factors are ordinary arrays, of about 80 log₂ n bytes an unknown for a plane flow.
 */
export function directSolver(runtime: Runtime, pattern: SparsePattern): DirectSolver {
  const { arena } = runtime;
  const kernels = coreKernels(runtime);
  const unknowns = pattern.rowStarts.length - 1;
  const fronts = dissect(pattern);
  const entries = entriesByFront(pattern, fronts);
  const entryColumns = pattern.columns.subarray(0, entries.rows.length);
  const widest = fronts.reduce((most, { own, border }) => Math.max(most, own.length + border.length), 0);
  const mayDelay = 32 + (widest >> 3);
  const capacity = widest + 4 * mayDelay;
  const [dense, trial] = [arena.doubles(capacity * (capacity + 3)), arena.doubles(capacity + 3)];
  const [rows, columns, count] = [capacity, capacity, 1].map((length) => arena.integers(length));
  const [rowPlaces, columnPlaces] = [0, 1].map(() => new Int32Array(unknowns));
  const [rowScales, columnScales, work] = [0, 1, 2].map(() => new Float64Array(unknowns));
  const known = new Float64Array(capacity);
  let factors: Factor[] = [];

  /** Lists the front's rows and columns, with those that may be pivots first, and returns their number. */
  function arrange({ own, border }: Front, children: readonly ContributionBlock[]): number {
    let candidates = own.length;
    for (const list of [rows, columns]) list.set(own);
    for (const child of children) {
      rows.set(child.rows.subarray(0, child.delayed), candidates);
      columns.set(child.columns.subarray(0, child.delayed), candidates);
      candidates += child.delayed;
    }
    if (candidates + border.length > capacity) throw new RangeError('The matrix is far from regular.');
    for (const list of [rows, columns]) list.set(border, candidates);
    for (let k = 0; k < candidates + border.length; k++) rowPlaces[rows[k]] = columnPlaces[columns[k]] = k;
    return candidates;
  }

  function addEntries(front: number, values: ArrayLike<number>, stride: number): void {
    for (let n = entries.starts[front]; n < entries.starts[front + 1]; n++) {
      const k = entries.order[n];
      const row = entries.rows[k];
      const column = entryColumns[k];
      dense[rowPlaces[row] * stride + columnPlaces[column]] +=
        values[k] * rowScales[row] * columnScales[column];
    }
  }

  function addContribution(child: ContributionBlock, stride: number): void {
    const places = child.columns.map((column) => columnPlaces[column]);
    for (let i = 0, k = 0; i < places.length; i++) {
      const start = rowPlaces[child.rows[i]] * stride;
      for (let j = 0; j < places.length; j++) dense[start + places[j]] += child.values[k++];
    }
  }

  function split(size: number, stride: number, candidates: number): [Factor, ContributionBlock] {
    const pivots = count[0];
    const rest = size - pivots;
    const [kept, passed] = [new Float64Array(size * size - rest * rest), new Float64Array(rest * rest)];
    for (let i = 0, toKept = 0, toPassed = 0; i < size; i++) {
      const middle = i * stride + (i < pivots ? size : pivots);
      for (let k = i * stride; k < middle; k++) kept[toKept++] = dense[k];
      for (let k = middle; k < i * stride + size; k++) passed[toPassed++] = dense[k];
    }
    const factor = { rows: rows.slice(0, size), columns: columns.slice(0, size), values: kept, pivots };
    const later = { rows: factor.rows.subarray(pivots), columns: factor.columns.subarray(pivots) };
    return [factor, { ...later, values: passed, delayed: candidates - pivots }];
  }

  return {
    factor(values) {
      equilibrate(rowScales, entries.rows, values, { scales: columnScales.fill(1), lines: entryColumns });
      equilibrate(columnScales, entryColumns, values, { scales: rowScales, lines: entries.rows });
      const pending: ContributionBlock[] = [];
      factors = [];
      fronts.forEach((front, number) => {
        const children = pending.splice(pending.length - front.children);
        const candidates = arrange(front, children);
        const size = candidates + front.border.length;
        const stride = (size + 3) & ~1;
        dense.fill(0, 0, size * stride);
        addEntries(number, values, stride);
        for (const child of children) addContribution(child, stride);
        const range = onOneThread(candidates);
        kernels.eliminateFront(range, size, stride, mayDelay, dense, rows, columns, trial, count);
        const [factor, contribution] = split(size, stride, candidates);
        factors.push(factor);
        pending.push(contribution);
      });
    },

    solve(rhs, out) {
      for (let k = 0; k < unknowns; k++) work[k] = rhs[k] * rowScales[k];
      for (const factor of factors) substituteForward(factor, work, known);
      out.fill(0, 0, unknowns);
      for (let n = factors.length - 1; n >= 0; n--) substituteBack(factors[n], work, known, out);
      for (let k = 0; k < unknowns; k++) out[k] *= columnScales[k];
    },
  };
}
