// Under-relaxation by one factor α (Patankar 1980), as the paper has it.
import { both, minus, over, pair, plus, setPair } from '@vcycle/core/kernels/simd';
import { Stencil } from '../src/discretisation/grid/tables';
import { planeOf, positive, rowStart, where } from './grid';

/** Divides the diagonal by α, and overwrites `mobility` with SIMPLEC's 1 / (a_P / α − Σ a_nb) where `scale` is not 0. */
export function underRelax(
  begin: i32,
  end: i32,
  shape: usize,
  factor: f64,
  scale: usize,
  matrix: usize,
  mobility: usize,
): void {
  const plane = planeOf(shape);
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const diagonal = over(pair(matrix, k), both(factor));
    setPair(matrix, k, diagonal);
    let neighbours = both(0);
    for (let entry = Stencil.Low as i32; entry < (Stencil.Count as i32); entry++)
      neighbours = plus(neighbours, pair(matrix, entry * plane + k));
    setPair(mobility, k, where(positive(pair(scale, k)), over(both(1), minus(diagonal, neighbours))));
  }
}
