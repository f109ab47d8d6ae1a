// Richardson's extrapolation with several terms of any orders, by the E-algorithm (Brezinski 1980).

function eliminated(values: readonly number[], [term, ...others]: readonly number[][]): number {
  const without = (list: readonly number[]) =>
    list.slice(1).map((next, k) => (next * term[k] - list[k] * term[k + 1]) / (term[k] - term[k + 1]));
  return values.length === 1 ? values[0] : eliminated(without(values), others.map(without));
}

/** What the last value lacks, if the error is a sum of these powers of the spacing. It reads one more grid than there are powers. */
export function correctionFor(
  sequence: readonly { spacing: number; value: number }[],
  powers: readonly number[],
): number {
  const grids = sequence.slice(-powers.length - 1);
  const finest = grids[grids.length - 1];
  return eliminated(
    grids.map(({ value }) => value - finest.value),
    powers.map((power) => grids.map(({ spacing }) => (spacing / finest.spacing) ** power)),
  );
}
