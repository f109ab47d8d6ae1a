// The equations for the vorticity on the walls, in the homotopy's operators.
import { at, get, set } from '@vcycle/core/kernels/simd';
import { entry, offset, WIDTH } from './line-axis';

/**
 * The equation −length × (w₀ ω + w₁ ψ₁ + w₂ ψ₂) = b₁ on both walls that the lines end at, with nodes numbered
 * from the wall. `formulas` holds the three w of each wall, or zeros where it slips. Stores the residual in
 * `out`, or if `solves` is 1 solves for ω. The range counts the two walls.
 */
export function lineEnds(
  begin: i32,
  end: i32,
  along: usize,
  across: usize,
  last: i32,
  lines: i32,
  plane: i32,
  formulas: usize,
  state: usize,
  rhs: usize,
  out: usize,
  solves: i32,
): void {
  for (let side = begin; side < end; side++) {
    const wall = offset(along, side ? last : 0);
    const near = at(state, offset(along, side ? last - 1 : 1));
    const far = at(state, offset(along, side ? last - 2 : 2));
    const w = at(formulas, 3 * side);
    for (let line = 0; line <= lines; line++) {
      const place = offset(across, line);
      const node = wall + place;
      let residual = 0.0;
      if (get(w, 0) != 0 && line > 0 && line < lines) {
        const length = entry(across, line, WIDTH);
        const given = get(rhs, node) + length * (get(w, 1) * get(near, place) + get(w, 2) * get(far, place));
        if (solves) set(state, plane + node, -given / (length * get(w, 0)));
        else residual = given + length * get(w, 0) * get(state, plane + node);
      }
      if (solves) continue;
      set(out, node, residual);
      set(out, plane + node, 0);
    }
  }
}
