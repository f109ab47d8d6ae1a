// The equations of k and ε. Their unknowns are the logarithms, so no iterate, correction or time step can be negative.
// Each equation is divided by its own variable φ, which leaves the convection of ln φ, as for any scalar, and
//   ∇·(Γ∇φ) / φ + c₁ P / k − c₂ ρ ε / k.
import { both, get, minus, over, pair, plus, products, setPair, times } from '@vcycle/core/kernels/simd';
import { Closure, Conduction, Eddy, Matrix, Metric } from '../src/grid/tables';
import { C_1, C_2, C_MU } from '../src/turbulence/model';
import { planeIn, planeOf, positive, rowStart, strideOf, where, widthOf } from './grid';

/** Adds the sources of k, which is `variable` 0, or of ε, to what `scalarTransport` has written. */
export function eddySources(
  begin: i32,
  end: i32,
  shape: usize,
  variable: i32,
  metrics: usize,
  closure: usize,
  eddies: usize,
  residual: usize,
  matrix: usize,
): void {
  const plane = planeOf(shape);
  const density = both(get(closure, Closure.Density));
  const making = both(variable == 0 ? C_MU : C_1 * C_MU);
  const losing = both(variable == 0 ? 1 : C_2);
  const ambient = both(get(closure, Closure.Ambient + variable));
  const inertia = both(get(closure, Closure.SourceInertia));
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const volume = pair(metrics, Metric.CellVolume * plane + k);
    const mass = times(density, volume);
    const frequency = over(pair(eddies, Eddy.Dissipation * plane + k), pair(eddies, Eddy.Energy * plane + k));
    const gain = over(times(making, pair(eddies, Eddy.Strain * plane + k)), frequency);
    const loss = times(losing, frequency);
    const upkeep = over(ambient, pair(eddies, (Eddy.Energy + variable) * plane + k));
    const source = times(mass, plus(minus(gain, loss), upkeep));
    const stiffness = times(mass, plus(times(inertia, plus(gain, loss)), upkeep));
    setPair(residual, k, plus(pair(residual, k), where(positive(volume), source)));
    setPair(matrix, k, plus(pair(matrix, k), where(positive(volume), stiffness)));
  }
}

/**
 * `scalarTransport` diffuses ln φ, by D Δ through a side. The flux of φ itself, over φ, is D (e^Δ − 1): this adds the
 * difference. `values` is the plane of φ, and `logarithms` that of ln φ.
 */
export function steepDiffusion(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  conduction: usize,
  values: usize,
  logarithms: usize,
  vertices: usize,
  residual: usize,
  matrix: usize,
): void {
  const volumes = planeIn(metrics, shape, Metric.CellVolume);
  for (let direction = 0; direction < 2; direction++) {
    const s = strideOf(shape, direction);
    const t = strideOf(shape, 1 - direction);
    const direct = planeIn(conduction, shape, Conduction.Direct + direction);
    const cross = planeIn(conduction, shape, Conduction.Cross + direction);
    for (let side = 0; side < 2; side++) {
      const step = (2 * side - 1) * s;
      const half = both((side as f64) - 0.5);
      const weights = planeIn(matrix, shape, (side == 0 ? Matrix.Low : Matrix.High) + direction);
      for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
        const face = k + side * s;
        const conductance = pair(direct, face);
        const open = where(positive(pair(volumes, k)), positive(conductance));
        const excess = minus(over(pair(values, k + step), pair(values, k)), both(1));
        const change = minus(pair(logarithms, k + step), pair(logarithms, k));
        const sideways = times(pair(cross, face), minus(pair(vertices, face + t), pair(vertices, face)));
        const flux = products(conductance, minus(excess, change), times(half, sideways), excess);
        const weight = where(open, times(conductance, f64x2.pmax(excess, both(0))));
        setPair(residual, k, plus(pair(residual, k), where(open, flux)));
        setPair(weights, k, plus(pair(weights, k), weight));
        setPair(matrix, k, plus(pair(matrix, k), weight));
      }
    }
  }
}

/** Holds changes within ±`most`. The range counts the halo's rows too. */
export function limit(begin: i32, end: i32, shape: usize, most: f64, changes: usize): void {
  for (let k = begin * widthOf(shape), last = end * widthOf(shape); k < last; k += 2)
    setPair(changes, k, f64x2.pmin(f64x2.pmax(pair(changes, k), both(-most)), both(most)));
}
