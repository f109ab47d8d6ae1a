import { at, both, get, getInteger, pair, plus, set, setPair, times } from './simd';

/**
 * Each node of `to` becomes, or with `adds` gains, a weighted sum of the nodes of `from`. A node has `components`
 * values, five at most, side by side.
 */
export function weighNodes(
  begin: i32,
  end: i32,
  components: i32,
  rowStarts: usize,
  columns: usize,
  weights: usize,
  from: usize,
  to: usize,
  adds: i32,
): void {
  for (let row = begin; row < end; row++) {
    const target = at(to, components * row);
    let low = adds ? pair(target, 0) : both(0);
    let high = adds ? pair(target, 2) : both(0);
    for (
      let entry = getInteger(rowStarts, row), stop = getInteger(rowStarts, row + 1);
      entry < stop;
      entry++
    ) {
      const source = at(from, components * getInteger(columns, entry));
      const weight = both(get(weights, entry));
      low = plus(low, times(weight, pair(source, 0)));
      high = plus(high, times(weight, pair(source, 2)));
    }
    if (components == 1) set(target, 0, f64x2.extract_lane(low, 0));
    else setPair(target, 0, low);
    if (components == 3) set(target, 2, f64x2.extract_lane(high, 0));
    else if (components >= 4) setPair(target, 2, high);
  }
  if (components < 5) return;
  for (let row = begin; row < end; row++) {
    let sum = adds ? get(to, 5 * row + 4) : 0;
    for (let entry = getInteger(rowStarts, row); entry < getInteger(rowStarts, row + 1); entry++)
      sum += get(weights, entry) * get(from, 5 * getInteger(columns, entry) + 4);
    set(to, 5 * row + 4, sum);
  }
}
