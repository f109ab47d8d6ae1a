// The residual of the turbulent equations and their Jacobian, over runs of cells.
import { at, both, get, minus, pair, plus, set, setPair, times } from '@vcycle/core/kernels/simd';
import { Cells, dofOf, entryOf, firstCell, pointOf } from './cell';
import { addToColumn, fiveAt } from './fives';
import { addFluxes, cellTerms, enterTriangle, localVector, recoverDiffusion, triangleOf } from './k-omega';

/** Adds to `fluxes` what the other two loops need of `state`. */
export function addTurbulentFluxes(
  begin: i32,
  end: i32,
  parity: i32,
  table: usize,
  state: usize,
  fluxes: usize,
): void {
  const cells = changetype<Cells>(table);
  const point = pointOf(cells, begin);
  for (let run = 2 * begin + parity; run < 2 * end; run += 2) {
    for (let cell = firstCell(cells, run); cell < firstCell(cells, run + 1); cell++) {
      enterTriangle(cells, cell, state, point);
      addFluxes(point, fluxes);
    }
  }
}

/** Subtracts the cells' terms from `out`, and overwrites `indicators` with ∫ roughness over each cell. */
export function subtractTurbulent(
  begin: i32,
  end: i32,
  parity: i32,
  table: usize,
  state: usize,
  fluxes: usize,
  out: usize,
  indicators: usize,
): void {
  const cells = changetype<Cells>(table);
  const point = pointOf(cells, begin);
  const terms = localVector(point, 1);
  for (let run = 2 * begin + parity; run < 2 * end; run += 2) {
    for (let cell = firstCell(cells, run); cell < firstCell(cells, run + 1); cell++) {
      enterTriangle(cells, cell, state, point);
      recoverDiffusion(point, fluxes);
      cellTerms(point, localVector(point, 0), terms);
      for (let node = 0; node < 3; node++) {
        const row = at(out, 5 * dofOf(point, node));
        setPair(row, 0, minus(pair(row, 0), pair(terms, 5 * node)));
        setPair(row, 2, minus(pair(row, 2), pair(terms, 5 * node + 2)));
        set(row, 4, get(row, 4) - get(terms, 5 * node + 4));
      }
      set(indicators, cell, triangleOf(point).area * triangleOf(point).roughness);
    }
  }
}

/**
 * Adds the Jacobian by forward differences within each cell, for unknowns that are in units of `scales` and equations
 * that are multiplied by `weights`. A scale of 0 leaves the column out, and the recovered diffusion is held. With `picard`, what `cellTerms` can lag is
 * held. Adds to `masses` each node's area over the flow's time scale there, and over that of k and g.
 */
export function addTurbulentJacobian(
  begin: i32,
  end: i32,
  parity: i32,
  table: usize,
  state: usize,
  fluxes: usize,
  picard: i32,
  scales: usize,
  weights: usize,
  blocks: usize,
  masses: usize,
): void {
  const cells = changetype<Cells>(table);
  const point = pointOf(cells, begin);
  const values = localVector(point, 0);
  const terms = localVector(point, 1);
  const lagged = localVector(point, picard ? 3 : 0);
  const changed = localVector(point, 2);
  for (let run = 2 * begin + parity; run < 2 * end; run += 2) {
    for (let cell = firstCell(cells, run); cell < firstCell(cells, run + 1); cell++) {
      enterTriangle(cells, cell, state, point);
      recoverDiffusion(point, fluxes);
      for (let k = 0; k < 16; k += 2) setPair(lagged, k, pair(values, k));
      cellTerms(point, lagged, terms);
      const triangle = triangleOf(point);
      const mass = times(both(triangle.area / 3), f64x2(1 + triangle.shearing, 1 + triangle.turnover));
      const firstWeights = at(weights, 5 * dofOf(point, 0));
      const secondWeights = at(weights, 5 * dofOf(point, 1));
      const thirdWeights = at(weights, 5 * dofOf(point, 2));
      for (let node = 0; node < 3; node++) {
        const dof = dofOf(point, node);
        setPair(masses, 2 * dof, plus(pair(masses, 2 * dof), mass));
        const first = fiveAt(blocks, entryOf(cells, point, 0, node));
        const second = fiveAt(blocks, entryOf(cells, point, 1, node));
        const third = fiveAt(blocks, entryOf(cells, point, 2, node));
        for (let unknown = 0; unknown < 5; unknown++) {
          const scale = get(scales, 5 * dof + unknown);
          if (scale == 0) continue;
          const value = get(values, 5 * node + unknown);
          const step = 3e-8 * abs(value) + 1e-9 * scale;
          set(values, 5 * node + unknown, value + step);
          cellTerms(point, lagged, changed);
          set(values, 5 * node + unknown, value);
          const factor = scale / step;
          inline.always(addToColumn(first, unknown, changed, terms, firstWeights, factor));
          inline.always(addToColumn(second, unknown, at(changed, 5), at(terms, 5), secondWeights, factor));
          inline.always(addToColumn(third, unknown, at(changed, 10), at(terms, 10), thirdWeights, factor));
        }
      }
    }
  }
}
