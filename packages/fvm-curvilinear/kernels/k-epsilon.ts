// The equations of k and ε. Their unknowns are the logarithms, so no iterate, correction or time step can be negative.
// Each equation is divided by its own variable φ, which leaves the convection of ln φ, as for any scalar, and
//   ∇·(Γ∇φ) / φ + c₁ P / k − c₂ ρ ε / k.
import { both, get, minus, over, pair, plus, products, setPair, times } from '@vcycle/core/kernels/simd';
import { Closure, Conduction, KEpsilonPlane, Stencil, Metric } from '../src/discretisation/grid/tables';
import { C_1, C_2, C_MU } from '../src/discretisation/turbulence/model';
import { planeIn, planeOf, positive, rowStart, strideOf, where, widthOf } from './grid';

/** Adds the sources of k, which is `variable` 0, or of ε, to what `scalarTransport` has written. */
export function turbulenceSources(
  begin: i32,
  end: i32,
  shape: usize,
  variable: i32,
  metrics: usize,
  closure: usize,
  turbulence: usize,
  residual: usize,
  matrix: usize,
): void {
  const plane = planeOf(shape);
  const density = both(get(closure, Closure.Density));
  const productionFactor = both(variable == 0 ? C_MU : C_1 * C_MU);
  const destructionFactor = both(variable == 0 ? 1 : C_2);
  const ambient = both(get(closure, Closure.Ambient + variable));
  const relaxation = both(get(closure, Closure.SourceRelaxation));
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const volume = pair(metrics, Metric.CellVolume * plane + k);
    const mass = times(density, volume);
    const frequency = over(
      pair(turbulence, KEpsilonPlane.Dissipation * plane + k),
      pair(turbulence, KEpsilonPlane.Energy * plane + k),
    );
    const production = over(
      times(productionFactor, pair(turbulence, KEpsilonPlane.Strain * plane + k)),
      frequency,
    );
    const destruction = times(destructionFactor, frequency);
    const ambientSource = over(ambient, pair(turbulence, (KEpsilonPlane.Energy + variable) * plane + k));
    const source = times(mass, plus(minus(production, destruction), ambientSource));
    const stiffness = times(mass, plus(times(relaxation, plus(production, destruction)), ambientSource));
    setPair(residual, k, plus(pair(residual, k), where(positive(volume), source)));
    setPair(matrix, k, plus(pair(matrix, k), where(positive(volume), stiffness)));
  }
}

/** `excess` is e^Δ − 1, `change` is Δ, and `sideways` is the inflow of ln φ by the cross-derivative. */
function logarithmicFlux(conductance: v128, sideways: v128, excess: v128, change: v128): v128 {
  return products(conductance, minus(excess, change), times(both(0.5), sideways), excess);
}

/**
 * `scalarTransport` diffuses ln φ, by D Δ through a side. The flux of φ itself, over φ, is D (e^Δ − 1): this adds the
 * difference. `values` is the plane of φ, and `logarithms` that of ln φ.
 */
export function logarithmicDiffusion(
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
    const toBack = planeIn(matrix, shape, Stencil.Low + direction);
    const toFront = planeIn(matrix, shape, Stencil.High + direction);
    const last = rowStart(shape, end);
    let k = rowStart(shape, begin);
    do {
      const fluid = positive(pair(volumes, k));
      const perOwn = over(both(1), pair(values, k));
      const own = pair(logarithms, k);

      const back = pair(direct, k);
      const hasBack = where(fluid, positive(back));
      const backExcess = times(minus(pair(values, k - s), pair(values, k)), perOwn);
      const backCross = times(pair(cross, k), minus(pair(vertices, k), pair(vertices, k + t)));
      const backFlux = logarithmicFlux(back, backCross, backExcess, minus(pair(logarithms, k - s), own));
      const backWeight = where(hasBack, times(back, f64x2.pmax(backExcess, both(0))));

      const front = pair(direct, k + s);
      const hasFront = where(fluid, positive(front));
      const frontExcess = times(minus(pair(values, k + s), pair(values, k)), perOwn);
      const frontCross = times(pair(cross, k + s), minus(pair(vertices, k + s + t), pair(vertices, k + s)));
      const frontFlux = logarithmicFlux(front, frontCross, frontExcess, minus(pair(logarithms, k + s), own));
      const frontWeight = where(hasFront, times(front, f64x2.pmax(frontExcess, both(0))));

      setPair(
        residual,
        k,
        plus(pair(residual, k), plus(where(hasBack, backFlux), where(hasFront, frontFlux))),
      );
      setPair(toBack, k, plus(pair(toBack, k), backWeight));
      setPair(toFront, k, plus(pair(toFront, k), frontWeight));
      setPair(matrix, k, plus(pair(matrix, k), plus(backWeight, frontWeight)));
    } while ((k += 2) < last);
  }
}

/** Holds changes within ±`most`. The range counts the halo's rows too. */
export function limit(begin: i32, end: i32, shape: usize, most: f64, changes: usize): void {
  for (let k = begin * widthOf(shape), last = end * widthOf(shape); k < last; k += 2)
    setPair(changes, k, f64x2.pmin(f64x2.pmax(pair(changes, k), both(-most)), both(most)));
}
