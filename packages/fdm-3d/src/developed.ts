// Fully developed flow along a rectangular duct: −∇²w is constant, w is 0 on walls, and ∂w/∂n is 0 on slip faces.

/** One direction across the duct: its length, and whether its low and high ends are walls. */
export interface Width {
  readonly length: number;
  readonly walls: readonly boolean[];
}

/** The series' terms fall as n⁻³ at worst, which is on a wall, where w is known to be 0. */
const MOST_TERMS = 400;

/** A slip face is a mirror, so the gap is twice as wide. With two, there is no gap. */
function gapOf({ length, walls }: Width): { width: number; fromWall: (at: number) => number } {
  const count = walls.filter(Boolean).length;
  return {
    width: count === 0 ? Infinity : (2 * length) / count,
    fromWall: (at) => Math.min(walls[0] ? at : Infinity, walls[1] ? length - at : Infinity),
  };
}

/** The profile with a mean of 1, as a function of the distances from the low ends. */
export function developedProfile(widths: readonly Width[]): (at: readonly number[]) => number {
  const gaps = widths.map(gapOf);
  const narrow = gaps[0].width <= gaps[1].width ? 0 : 1;
  const [a, b] = [gaps[narrow].width, gaps[1 - narrow].width];
  if (a === Infinity) return () => 1;
  // w = ξ(1 − ξ) − Σ 8/(nπ)³ sin(nπξ) cosh(nπ(η − b/2)/a)/cosh(nπb/2a), over odd n
  let mean = 1 / 6;
  for (let k = Math.PI; k < 2 * MOST_TERMS * Math.PI; k += 2 * Math.PI)
    mean -= ((32 / k ** 5) * Math.tanh((k * b) / (2 * a)) * a) / b;
  return (at) => {
    const xi = gaps[narrow].fromWall(at[narrow]) / a;
    const eta = gaps[1 - narrow].fromWall(at[1 - narrow]) / a;
    if (eta <= 0) return 0;
    let sum = xi * (1 - xi);
    for (let k = Math.PI; k < 2 * MOST_TERMS * Math.PI && k * eta < 25; k += 2 * Math.PI) {
      const decay = (Math.exp(-k * eta) + Math.exp(-k * (b / a - eta))) / (1 + Math.exp((-k * b) / a));
      sum -= (8 / k ** 3) * Math.sin(k * xi) * decay;
    }
    return sum / mean;
  };
}
