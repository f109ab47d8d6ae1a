// A k-d tree of points in space.

/** Below this many points, looking at each is quicker than splitting them. */
const LEAF = 8;

/** Returns a search that visits each of the points in a box. */
export function boxSearch(given: Float64Array) {
  const points = given.slice();
  const order = new Int32Array(points.length / 3);
  for (let k = 0; k < order.length; k++) order[k] = k;
  /** Of the split at each middle: its axis, and the coordinate that parts the two halves. */
  const axes = new Uint8Array(order.length);
  const medians = new Float64Array(order.length);

  /** Hoare's selection of the median. */
  function select(from: number, to: number, middle: number, axis: number): void {
    for (let low = from, high = to - 1; low < high;) {
      const pivot = points[3 * middle + axis];
      let i = low,
        j = high;
      for (; ; i++, j--) {
        while (i <= high && points[3 * i + axis] < pivot) i++;
        while (j >= low && points[3 * j + axis] > pivot) j--;
        if (i > j) break;
        const kept = order[i];
        order[i] = order[j];
        order[j] = kept;
        for (let k = 0; k < 3; k++) {
          const x = points[3 * i + k];
          points[3 * i + k] = points[3 * j + k];
          points[3 * j + k] = x;
        }
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }

  (function split(from: number, to: number): void {
    if (to - from <= LEAF) return;
    const middle = (from + to) >> 1;
    // The widest axis, by a sample.
    const stride = 3 * (1 + ((to - from) >> 6));
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity,
        high = -Infinity;
      for (let at = 3 * from + axis; at < 3 * to; at += stride) {
        low = Math.min(low, points[at]);
        high = Math.max(high, points[at]);
      }
      if (high - low > widest) axes[middle] = axis;
      widest = Math.max(widest, high - low);
    }
    select(from, to, middle, axes[middle]);
    medians[middle] = points[3 * middle + axes[middle]];
    split(from, middle);
    split(middle, to);
  })(0, order.length);

  return function search(
    low: Float64Array,
    high: Float64Array,
    visit: (point: number) => void,
    from = 0,
    to = order.length,
  ): void {
    while (to - from > LEAF) {
      const middle = (from + to) >> 1;
      const axis = axes[middle];
      if (high[axis] < medians[middle]) to = middle;
      else {
        if (low[axis] <= medians[middle]) search(low, high, visit, from, middle);
        from = middle;
      }
    }
    for (; from < to; from++) {
      let axis = 0;
      while (axis < 3 && points[3 * from + axis] >= low[axis] && points[3 * from + axis] <= high[axis])
        axis++;
      if (axis === 3) visit(order[from]);
    }
  };
}
