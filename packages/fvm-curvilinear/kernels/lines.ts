// Zebra line relaxation of a five-point matrix. The lines of one colour do not touch, so they are solved two to
// a register and a batch at a time, which hides the latency of the recurrence.
//
// Single precision would not do: across thin cells, its rounding of the pressure drives a flux of 1e-7 × aspect² times
// the true one.
import {
  at,
  both,
  gather,
  getInteger,
  minus,
  over,
  pair,
  plus,
  products,
  scatter,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import { HALO, Stencil, GridShape } from '../src/discretisation/grid/tables';
import { planeIn, rowStart, strideOf } from './grid';

/** The right-hand side of two lines' equations, with the lines on either side held still. */
function known(rhs: usize, below: usize, above: usize, x: usize, a: i32, b: i32, across: i32): v128 {
  const neighbours = products(
    gather(below, a, b),
    gather(x, a - across, b - across),
    gather(above, a, b),
    gather(x, a + across, b + across),
  );
  return plus(gather(rhs, a, b), neighbours);
}

/** Thomas's algorithm, on a range of batches of lines. `work` has 2 × batch × (length + 1) values for each batch. */
export function relaxLines(
  begin: i32,
  end: i32,
  shape: usize,
  direction: i32,
  colour: i32,
  batch: i32,
  matrix: usize,
  rhs: usize,
  x: usize,
  work: usize,
): void {
  const along = strideOf(shape, direction);
  const across = strideOf(shape, 1 - direction);
  const length = getInteger(shape, GridShape.Columns + direction);
  const lines = (getInteger(shape, GridShape.Rows - direction) + 1 - colour) >> 1;
  const low = planeIn(matrix, shape, Stencil.Low + direction);
  const high = planeIn(matrix, shape, Stencil.High + direction);
  const below = planeIn(matrix, shape, Stencil.Low + 1 - direction);
  const above = planeIn(matrix, shape, Stencil.High + 1 - direction);
  const store = at(work, 2 * batch * (length + 1) * begin);
  const origin = rowStart(shape, 0) + HALO + colour * across;
  for (let line = begin * batch; line < min(lines, end * batch); line += batch) {
    const count = min(batch, lines - line);
    const span = 2 * (count - 1) * across;
    const slots = 4 * ((count + 1) >> 1);
    for (let slot = 0; slot < slots; slot += 2) setPair(store, slot, both(0));

    // x = value + factor × (the next x). An odd line out fills both halves of its register.
    let start = origin + 2 * line * across;
    let slot = slots;
    for (let place = 0; place < length; place++, start += along) {
      let a = start;
      do {
        const b = min(a + 2 * across, start + span);
        const weight = gather(low, a, b);
        const pivot = over(both(1), minus(gather(matrix, a, b), times(weight, pair(store, slot - slots))));
        const value = plus(
          known(rhs, below, above, x, a, b, across),
          times(weight, pair(store, slot - slots + 2)),
        );
        setPair(store, slot, times(pivot, gather(high, a, b)));
        setPair(store, slot + 2, times(pivot, value));
        slot += 4;
        a += 4 * across;
      } while (a <= start + span);
    }
    // The first slots now carry the last x of each line.
    for (let place = 0; place < length; place++) {
      start -= along;
      slot -= slots;
      let a = start;
      let lane = 0;
      do {
        const value = plus(pair(store, slot + lane + 2), times(pair(store, slot + lane), pair(store, lane)));
        setPair(store, lane, value);
        scatter(x, a, min(a + 2 * across, start + span), value);
        lane += 4;
        a += 4 * across;
      } while (lane < slots);
    }
  }
}

/**
 * The cyclic algorithm, for lines that close on themselves. Each unknown is found as value + coefficient × (the last unknown), and
 * the last one's own equation then gives it.
 */
export function relaxCyclicLines(
  begin: i32,
  end: i32,
  shape: usize,
  direction: i32,
  colour: i32,
  batch: i32,
  matrix: usize,
  rhs: usize,
  x: usize,
  work: usize,
): void {
  const along = strideOf(shape, direction);
  const across = strideOf(shape, 1 - direction);
  const last = getInteger(shape, GridShape.Columns + direction) - 1;
  const lines = min(end * batch, (getInteger(shape, GridShape.Rows - direction) + 1 - colour) >> 1);
  const low = planeIn(matrix, shape, Stencil.Low + direction);
  const high = planeIn(matrix, shape, Stencil.High + direction);
  const below = planeIn(matrix, shape, Stencil.Low + 1 - direction);
  const above = planeIn(matrix, shape, Stencil.High + 1 - direction);
  const store = at(work, 2 * batch * (last + 2) * begin);
  for (let line = begin * batch; line < lines; line += 2) {
    const first = rowStart(shape, 0) + HALO + (2 * line + colour) * across;
    const gap = line + 1 < lines ? 2 * across : 0;
    let factor = both(0);
    let value = both(0);
    let coefficient = both(1);
    for (let place = 0, a = first; place < last; place++, a += along) {
      const weight = gather(low, a, a + gap);
      const pivot = over(both(1), minus(gather(matrix, a, a + gap), times(weight, factor)));
      factor = times(pivot, gather(high, a, a + gap));
      value = times(pivot, plus(known(rhs, below, above, x, a, a + gap, across), times(weight, value)));
      // A coefficient that dies away would become subnormal, and slow.
      coefficient = f64x2.pmax(times(pivot, times(weight, coefficient)), both(1e-100));
      setPair(store, 6 * place, factor);
      setPair(store, 6 * place + 2, value);
      setPair(store, 6 * place + 4, coefficient);
    }
    value = both(0);
    coefficient = both(1);
    for (let slot = 6 * (last - 1); slot >= 0; slot -= 6) {
      value = plus(pair(store, slot + 2), times(pair(store, slot), value));
      coefficient = plus(pair(store, slot + 4), times(pair(store, slot), coefficient));
      setPair(store, slot + 2, value);
      setPair(store, slot + 4, coefficient);
    }
    const a = first + last * along;
    const toBack = gather(low, a, a + gap);
    const toFront = gather(high, a, a + gap);
    const closing = over(
      plus(
        known(rhs, below, above, x, a, a + gap, across),
        products(toBack, pair(store, 6 * last - 4), toFront, value),
      ),
      minus(gather(matrix, a, a + gap), products(toBack, pair(store, 6 * last - 2), toFront, coefficient)),
    );
    scatter(x, a, a + gap, closing);
    for (let place = 0, b = first; place < last; place++, b += along)
      scatter(x, b, b + gap, plus(pair(store, 6 * place + 2), times(pair(store, 6 * place + 4), closing)));
  }
}
