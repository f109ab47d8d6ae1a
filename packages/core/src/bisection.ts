const HALVINGS = 54;

/** Where `f` reaches `value`, to rounding. It is below that on the side of `from`, and not on the side of `to`. */
export function solveByBisection(f: (x: number) => number, value: number, from: number, to: number): number {
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (from + to) / 2;
    if (f(middle) < value) from = middle;
    else to = middle;
  }
  return (from + to) / 2;
}
