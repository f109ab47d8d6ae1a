// Continuity, and SIMPLEC's pressure correction.
import { both, minus, over, pair, plus, products, setPair, times } from '@vcycle/core/kernels/simd';
import { FaceFlow, Stencil, Metric, Viscous } from '../src/discretisation/grid/tables';
import { either, planeIn, planeOf, positive, rowStart, strideOf, where, widthOf } from './grid';

/** residual = rhs × scale − the volume that leaves each cell. */
export function continuity(
  begin: i32,
  end: i32,
  shape: usize,
  flow: usize,
  rhs: usize,
  scale: usize,
  residual: usize,
): void {
  const width = widthOf(shape);
  const first = planeIn(flow, shape, FaceFlow.Flux);
  const second = planeIn(flow, shape, FaceFlow.Flux + 1);
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const inflow = plus(
      minus(pair(first, k), pair(first, k + 1)),
      minus(pair(second, k), pair(second, k + width)),
    );
    const size = pair(scale, k);
    setPair(residual, k, where(positive(size), plus(inflow, times(pair(rhs, k), size))));
  }
}

/** The flux through each face for a unit drop of the correction, by the face's own component alone. */
export function pressureConductances(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  mobility: usize,
  out: usize,
): void {
  for (let direction = 0; direction < 2; direction++) {
    const offset = direction * planeOf(shape);
    const baseX = planeIn(metrics, shape, Metric.BaseX);
    const baseY = planeIn(metrics, shape, Metric.BaseY);
    const cosine = planeIn(metrics, shape, Metric.Cosine);
    const inverseSine = planeIn(metrics, shape, Metric.InverseSine);
    const areaX = planeIn(metrics, shape, Metric.AreaX);
    const areaY = planeIn(metrics, shape, Metric.AreaY);
    const sections = planeIn(metrics, shape, Metric.Section);
    for (let k = offset + rowStart(shape, begin), last = offset + rowStart(shape, end); k < last; k += 2) {
      const facing = products(pair(areaX, k), pair(baseX, k), pair(areaY, k), pair(baseY, k));
      const sideways = minus(times(pair(areaY, k), pair(baseX, k)), times(pair(areaX, k), pair(baseY, k)));
      const area = minus(facing, times(times(pair(cosine, k), pair(inverseSine, k)), sideways));
      setPair(out, k, times(times(area, pair(sections, k)), pair(mobility, k)));
    }
  }
}

export function pressureMatrix(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  conductances: usize,
  matrix: usize,
): void {
  const width = widthOf(shape);
  const plane = planeOf(shape);
  const volumes = planeIn(metrics, shape, Metric.CellVolume);
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const fluid = positive(pair(volumes, k));
    const west = where(fluid, pair(conductances, k));
    const east = where(fluid, pair(conductances, k + 1));
    const south = where(fluid, pair(conductances, plane + k));
    const north = where(fluid, pair(conductances, plane + k + width));
    setPair(matrix, Stencil.Low * plane + k, west);
    setPair(matrix, Stencil.High * plane + k, east);
    setPair(matrix, (Stencil.Low + 1) * plane + k, south);
    setPair(matrix, (Stencil.High + 1) * plane + k, north);
    // The level of the correction is free. This pins it, where a line has no neighbours to do so.
    setPair(
      matrix,
      k,
      either(fluid, times(both(1 + 1e-12), plus(plus(west, east), plus(south, north))), both(1)),
    );
  }
}

/**
 * p −= μ ∇·u. SIMPLEC's correction answers the inertia of a change in velocity, and this its viscous force
 * (Timmermans, Minev and van de Vosse 1996). Without it short waves in the pressure are hardly smoothed.
 */
export function viscousPressure(
  begin: i32,
  end: i32,
  shape: usize,
  viscous: usize,
  viscosity: f64,
  residual: usize,
  pressure: usize,
): void {
  const volumes = planeIn(viscous, shape, Viscous.CellVolume);
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const volume = pair(volumes, k);
    const change = where(positive(volume), over(times(both(viscosity), pair(residual, k)), volume));
    setPair(pressure, k, plus(pair(pressure, k), change));
  }
}

export function applyPressureCorrection(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  mobility: usize,
  correction: usize,
  state: usize,
): void {
  const last = rowStart(shape, end);
  for (let direction = 0; direction < 2; direction++) {
    const along = strideOf(shape, direction);
    const velocity = planeIn(state, shape, direction);
    const sections = planeIn(metrics, shape, Metric.Section + direction);
    const response = planeIn(mobility, shape, direction);
    for (let k = rowStart(shape, begin); k < last; k += 2) {
      const force = times(pair(sections, k), minus(pair(correction, k - along), pair(correction, k)));
      setPair(velocity, k, plus(pair(velocity, k), times(pair(response, k), force)));
    }
  }
  const pressure = planeIn(state, shape, 2);
  for (let k = rowStart(shape, begin); k < last; k += 2)
    setPair(pressure, k, plus(pair(pressure, k), pair(correction, k)));
}
