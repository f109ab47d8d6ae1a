// The momentum equation of one direction. Every neighbour's velocity vector is projected on the direction t
// of the face being solved for, so the equation is that of a scalar, with no curvature terms.
import {
  both,
  get,
  magnitude,
  minus,
  over,
  pair,
  plus,
  products,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import { FaceFlow, Stencil, Metric, Coefficient, Viscous } from '../src/discretisation/grid/tables';
import { either, planeIn, positive, rowStart, strideOf, where } from './grid';
import { netInflow, hybridWeight } from './transport';

function projected(vectorX: usize, vectorY: usize, k: i32, x: v128, y: v128): v128 {
  return products(pair(vectorX, k), x, pair(vectorY, k), y);
}

/**
 * Writes the residual, rhs × scale − N(state), the under-relaxed hybrid matrix, and SIMPLEC's mobility: the
 * change in u for a unit force, if the neighbours change alike.
 * `rhs`, `scale` and `mobility` are this direction's planes.
 */
export function momentum(
  begin: i32,
  end: i32,
  shape: usize,
  direction: i32,
  metrics: usize,
  viscous: usize,
  coefficients: usize,
  flow: usize,
  pressure: usize,
  rhs: usize,
  scale: usize,
  residual: usize,
  matrix: usize,
  mobility: usize,
): void {
  const s = strideOf(shape, direction);
  const t = strideOf(shape, 1 - direction);
  const geometry = planeIn(metrics, shape, direction);
  const baseX = planeIn(geometry, shape, Metric.BaseX);
  const baseY = planeIn(geometry, shape, Metric.BaseY);
  const volumes = planeIn(geometry, shape, Metric.Volume);
  const sections = planeIn(geometry, shape, Metric.Section);
  const drags = planeIn(viscous, shape, Viscous.Drag + direction);
  const along = planeIn(viscous, shape, Viscous.Along + direction);
  const across = planeIn(viscous, shape, Viscous.Across + direction);
  const cellCross = planeIn(viscous, shape, Viscous.CellCross);
  const vertexCross = planeIn(viscous, shape, Viscous.VertexCross);
  const ownX = planeIn(flow, shape, FaceFlow.X + direction);
  const ownY = planeIn(flow, shape, FaceFlow.Y + direction);
  const ownFlux = planeIn(flow, shape, FaceFlow.Flux + direction);
  const otherX = planeIn(flow, shape, FaceFlow.X + 1 - direction);
  const otherY = planeIn(flow, shape, FaceFlow.Y + 1 - direction);
  const otherFlux = planeIn(flow, shape, FaceFlow.Flux + 1 - direction);
  const toBack = planeIn(matrix, shape, Stencil.Low + direction);
  const toFront = planeIn(matrix, shape, Stencil.High + direction);
  const toBelow = planeIn(matrix, shape, Stencil.Low + 1 - direction);
  const toAbove = planeIn(matrix, shape, Stencil.High + 1 - direction);
  const density = get(coefficients, Coefficient.Capacity);
  const quarter = both(0.25 * density);
  const minusQuarter = both(-0.25 * density);
  const viscosity = both(get(coefficients, Coefficient.Diffusivity));
  const correction = both(get(coefficients, Coefficient.Correction));
  const rate = both(density * get(coefficients, Coefficient.Rate));
  const relaxedRate = both(
    density * (get(coefficients, Coefficient.Rate) + get(coefficients, Coefficient.RateRelaxation)),
  );
  const convectiveRelaxation = both(get(coefficients, Coefficient.ConvectiveRelaxation));
  const diffusiveRelaxation = both(get(coefficients, Coefficient.DiffusiveRelaxation));

  const last = rowStart(shape, end);
  let k = rowStart(shape, begin);
  do {
    const x = pair(baseX, k);
    const y = pair(baseY, k);
    const volume = pair(volumes, k);
    const unknown = positive(volume);
    const u = projected(ownX, ownY, k, x, y);

    // Through the cells in front and at the back.
    const front = projected(ownX, ownY, k + s, x, y);
    const back = projected(ownX, ownY, k - s, x, y);
    const frontFlow = times(quarter, plus(pair(ownFlux, k), pair(ownFlux, k + s)));
    const backFlow = times(minusQuarter, plus(pair(ownFlux, k), pair(ownFlux, k - s)));
    const frontConductance = times(viscosity, pair(along, k));
    const backConductance = times(viscosity, pair(along, k - s));
    const pastFront = minus(projected(ownX, ownY, k + 2 * s, x, y), front);
    const pastBack = minus(projected(ownX, ownY, k - 2 * s, x, y), back);
    let sum = plus(
      netInflow(
        frontFlow,
        frontConductance,
        correction,
        minus(front, u),
        minus(u, back),
        unknown,
        pastFront,
        positive(pair(along, k + s)),
      ),
      netInflow(
        backFlow,
        backConductance,
        correction,
        minus(back, u),
        minus(u, front),
        unknown,
        pastBack,
        positive(pair(along, k - 2 * s)),
      ),
    );
    const frontWeight = where(unknown, hybridWeight(frontFlow, frontConductance));
    const backWeight = where(unknown, hybridWeight(backFlow, backConductance));
    setPair(toFront, k, frontWeight);
    setPair(toBack, k, backWeight);

    // Through the vertices above and below, unless they are on the boundary.
    const above = projected(ownX, ownY, k + t, x, y);
    const below = projected(ownX, ownY, k - t, x, y);
    const aboveFlow = times(quarter, plus(pair(otherFlux, k + t), pair(otherFlux, k + t - s)));
    const belowFlow = times(minusQuarter, plus(pair(otherFlux, k), pair(otherFlux, k - s)));
    const aboveConductance = times(viscosity, pair(across, k + t));
    const belowConductance = times(viscosity, pair(across, k));
    const hasAbove = where(unknown, positive(aboveConductance));
    const hasBelow = where(unknown, positive(belowConductance));
    const pastAbove = minus(projected(ownX, ownY, k + 2 * t, x, y), above);
    const pastBelow = minus(projected(ownX, ownY, k - 2 * t, x, y), below);
    const fromAbove = netInflow(
      aboveFlow,
      aboveConductance,
      correction,
      minus(above, u),
      minus(u, below),
      hasBelow,
      pastAbove,
      positive(pair(across, k + 2 * t)),
    );
    const fromBelow = netInflow(
      belowFlow,
      belowConductance,
      correction,
      minus(below, u),
      minus(u, above),
      hasAbove,
      pastBelow,
      positive(pair(across, k - t)),
    );
    sum = plus(sum, plus(where(hasAbove, fromAbove), where(hasBelow, fromBelow)));
    const aboveWeight = where(hasAbove, hybridWeight(aboveFlow, aboveConductance));
    const belowWeight = where(hasBelow, hybridWeight(belowFlow, belowConductance));
    setPair(toAbove, k, aboveWeight);
    setPair(toBelow, k, belowWeight);

    // Cross-derivatives, from the faces of the other direction at the volume's four corners.
    const frontAbove = projected(otherX, otherY, k + t, x, y);
    const frontBelow = projected(otherX, otherY, k, x, y);
    const backAbove = projected(otherX, otherY, k - s + t, x, y);
    const backBelow = projected(otherX, otherY, k - s, x, y);
    const cross = plus(
      products(
        pair(cellCross, k),
        minus(frontAbove, frontBelow),
        pair(cellCross, k - s),
        minus(backBelow, backAbove),
      ),
      products(
        pair(vertexCross, k + t),
        minus(frontAbove, backAbove),
        pair(vertexCross, k),
        minus(backBelow, frontBelow),
      ),
    );
    const section = pair(sections, k);
    sum = plus(sum, products(viscosity, cross, section, minus(pair(pressure, k - s), pair(pressure, k))));
    sum = plus(sum, minus(times(pair(rhs, k), pair(scale, k)), times(times(rate, volume), u)));
    setPair(residual, k, where(unknown, sum));

    const throughput = plus(
      plus(magnitude(frontFlow), magnitude(backFlow)),
      plus(magnitude(aboveFlow), magnitude(belowFlow)),
    );
    const relaxation = products(convectiveRelaxation, throughput, relaxedRate, volume);
    const weaker = f64x2.pmin(
      plus(frontConductance, backConductance),
      times(both(2), f64x2.pmax(aboveConductance, belowConductance)),
    );
    const weights = plus(plus(frontWeight, backWeight), plus(aboveWeight, belowWeight));
    setPair(
      matrix,
      k,
      either(unknown, plus(plus(weights, relaxation), times(diffusiveRelaxation, weaker)), both(1)),
    );
    setPair(mobility, k, where(unknown, over(both(1), plus(relaxation, times(viscosity, pair(drags, k))))));
    k += 2;
  } while (k < last);
}
