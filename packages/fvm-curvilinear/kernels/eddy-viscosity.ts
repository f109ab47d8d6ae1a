// The eddy viscosity, and what it does to the mean flow.
import { both, get, minus, over, pair, plus, products, setPair, times } from '@vcycle/core/kernels/simd';
import {
  Closure,
  KEpsilonPlane,
  FaceFlow,
  Metric,
  GradientWeight,
  Viscous,
} from '../src/discretisation/grid/tables';
import { C_MU } from '../src/discretisation/turbulence/model';
import { exponential } from './elementary';
import { between, planeIn, planeOf, positive, rowStart, strideOf, where, widthOf } from './grid';

/** k, ε and μ_t in cells, from the planes ln k and ln ε. The range counts the halo's rows too. */
export function eddyViscosity(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  closure: usize,
  logarithms: usize,
  turbulence: usize,
): void {
  const plane = planeOf(shape);
  const volumes = planeIn(metrics, shape, Metric.CellVolume);
  const factor = both(C_MU * get(closure, Closure.Density));
  for (let k = begin * widthOf(shape), last = end * widthOf(shape); k < last; k += 2) {
    const energy = exponential(pair(logarithms, k));
    const dissipation = exponential(pair(logarithms, plane + k));
    const viscosity = over(times(factor, times(energy, energy)), dissipation);
    setPair(turbulence, KEpsilonPlane.Energy * plane + k, energy);
    setPair(turbulence, KEpsilonPlane.Dissipation * plane + k, dissipation);
    setPair(turbulence, KEpsilonPlane.Viscosity * plane + k, where(positive(pair(volumes, k)), viscosity));
  }
}

/** μ_t at faces. `wallFunctions` then sets the boundary's. The range counts the halo's rows too. */
export function faceViscosity(begin: i32, end: i32, shape: usize, metrics: usize, turbulence: usize): void {
  const cells = planeIn(turbulence, shape, KEpsilonPlane.Viscosity);
  for (let direction = 0; direction < 2; direction++) {
    const s = strideOf(shape, direction);
    const weights = planeIn(metrics, shape, Metric.Weight + direction);
    const faces = planeIn(turbulence, shape, KEpsilonPlane.FaceViscosity + direction);
    for (let k = begin * widthOf(shape), last = end * widthOf(shape); k < last; k += 2)
      setPair(faces, k, between(pair(cells, k - s), pair(cells, k), pair(weights, k)));
  }
}

function scaled(geometry: usize, out: usize, k: i32, factor: v128): void {
  setPair(out, k, times(pair(geometry, k), factor));
}

/** The table `Viscous`, for μ + μ_t in place of a viscosity of 1. The range counts the halo's rows too. */
export function effectiveViscosity(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  closure: usize,
  turbulence: usize,
  out: usize,
): void {
  const width = widthOf(shape);
  const plane = planeOf(shape);
  const geometry = planeIn(metrics, shape, Metric.Drag);
  const weights = planeIn(metrics, shape, Metric.Weight + 1);
  const faces = planeIn(turbulence, shape, KEpsilonPlane.FaceViscosity);
  const molecular = both(get(closure, Closure.Viscosity));
  for (let k = begin * width, last = end * width; k < last; k += 2) {
    const cell = plus(molecular, pair(turbulence, KEpsilonPlane.Viscosity * plane + k));
    const vertex = plus(molecular, between(pair(faces, k - width), pair(faces, k), pair(weights, k)));
    scaled(geometry, out, Viscous.Drag * plane + k, plus(molecular, pair(faces, k)));
    scaled(geometry, out, (Viscous.Drag + 1) * plane + k, plus(molecular, pair(faces, plane + k)));
    scaled(geometry, out, Viscous.Along * plane + k, cell);
    scaled(geometry, out, (Viscous.Along + 1) * plane + k, cell);
    scaled(geometry, out, Viscous.CellCross * plane + k, cell);
    scaled(geometry, out, Viscous.Across * plane + k, vertex);
    scaled(geometry, out, (Viscous.Across + 1) * plane + k, vertex);
    scaled(geometry, out, Viscous.VertexCross * plane + k, vertex);
    scaled(geometry, out, Viscous.CellVolume * plane + k, over(both(1), cell));
  }
}

/** Multiplies `count` planes of faces by molecular + factor × μ_t. The range counts the halo's rows too. */
export function effectiveDiffusion(
  begin: i32,
  end: i32,
  shape: usize,
  turbulence: usize,
  molecular: f64,
  factor: f64,
  count: i32,
  geometry: usize,
  out: usize,
): void {
  for (let number = 0; number < count; number++) {
    const faces = planeIn(turbulence, shape, KEpsilonPlane.FaceViscosity + (number & 1));
    const from = planeIn(geometry, shape, number);
    const to = planeIn(out, shape, number);
    for (let k = begin * widthOf(shape), last = end * widthOf(shape); k < last; k += 2)
      scaled(from, to, k, plus(both(molecular), times(both(factor), pair(faces, k))));
  }
}

/** The derivative along x or y, from a quantity on a cell's four faces. `slopes` are that axis's two planes. */
function derivative(slopes: usize, faces: usize, k: i32, width: i32, plane: i32): v128 {
  return products(
    pair(slopes, k),
    minus(pair(faces, k + 1), pair(faces, k)),
    pair(slopes, plane + k),
    minus(pair(faces, plane + k + width), pair(faces, plane + k)),
  );
}

/**
 * In cells: 2 S:S, and the force ∇·(μ_t ∇Vᵀ), which continuity makes ∇Vᵀ·∇μ_t. Cartesian components need no
 * Christoffel symbols.
 */
export function strain(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  slopes: usize,
  flow: usize,
  turbulence: usize,
): void {
  const width = widthOf(shape);
  const plane = planeOf(shape);
  const alongX = planeIn(slopes, shape, GradientWeight.X);
  const alongY = planeIn(slopes, shape, GradientWeight.Y);
  const u = planeIn(flow, shape, FaceFlow.X);
  const v = planeIn(flow, shape, FaceFlow.Y);
  const viscosity = planeIn(turbulence, shape, KEpsilonPlane.FaceViscosity);
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const volume = pair(metrics, Metric.CellVolume * plane + k);
    const ux = derivative(alongX, u, k, width, plane);
    const uy = derivative(alongY, u, k, width, plane);
    const vx = derivative(alongX, v, k, width, plane);
    const vy = derivative(alongY, v, k, width, plane);
    const radial = times(both(0.5), plus(pair(v, plane + k), pair(v, plane + k + width)));
    const hoop = times(radial, pair(slopes, GradientWeight.Curvature * plane + k));
    const shear = plus(uy, vx);
    const stretching = plus(products(ux, ux, vy, vy), times(hoop, hoop));
    const mx = derivative(alongX, viscosity, k, width, plane);
    const my = derivative(alongY, viscosity, k, width, plane);
    const fluid = positive(volume);
    setPair(
      turbulence,
      KEpsilonPlane.Strain * plane + k,
      where(fluid, products(both(2), stretching, shear, shear)),
    );
    setPair(
      turbulence,
      KEpsilonPlane.ForceX * plane + k,
      where(fluid, times(volume, products(mx, ux, my, vx))),
    );
    setPair(
      turbulence,
      KEpsilonPlane.ForceY * plane + k,
      where(fluid, times(volume, products(mx, uy, my, vy))),
    );
  }
}

/** Adds half of the force in each of a face's two cells. */
export function transposedStress(
  begin: i32,
  end: i32,
  shape: usize,
  direction: i32,
  metrics: usize,
  turbulence: usize,
  residual: usize,
): void {
  const s = strideOf(shape, direction);
  const baseX = planeIn(metrics, shape, Metric.BaseX + direction);
  const baseY = planeIn(metrics, shape, Metric.BaseY + direction);
  const volumes = planeIn(metrics, shape, Metric.Volume + direction);
  const x = planeIn(turbulence, shape, KEpsilonPlane.ForceX);
  const y = planeIn(turbulence, shape, KEpsilonPlane.ForceY);
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const force = products(
      pair(baseX, k),
      plus(pair(x, k), pair(x, k - s)),
      pair(baseY, k),
      plus(pair(y, k), pair(y, k - s)),
    );
    setPair(residual, k, plus(pair(residual, k), where(positive(pair(volumes, k)), times(both(0.5), force))));
  }
}
