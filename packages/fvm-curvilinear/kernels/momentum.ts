// The momentum equation of one direction. Every neighbour's velocity vector is projected on the direction t
// of the face being solved for, so the equation is that of a scalar, with no curvature terms.
import {
  addTo,
  at,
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
import { Flow, Joint, Edge, Matrix, Metric, Term, Viscous } from '../src/discretisation/grid/tables';
import { either, indexIn, planeIn, planeOf, positive, rowStart, strideOf, where } from './grid';
import { gain, hybridWeight } from './transport';
import { component } from './velocity';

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
  terms: usize,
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
  const ownX = planeIn(flow, shape, Flow.X + direction);
  const ownY = planeIn(flow, shape, Flow.Y + direction);
  const ownFlux = planeIn(flow, shape, Flow.Flux + direction);
  const otherX = planeIn(flow, shape, Flow.X + 1 - direction);
  const otherY = planeIn(flow, shape, Flow.Y + 1 - direction);
  const otherFlux = planeIn(flow, shape, Flow.Flux + 1 - direction);
  const toBack = planeIn(matrix, shape, Matrix.Low + direction);
  const toFront = planeIn(matrix, shape, Matrix.High + direction);
  const toBelow = planeIn(matrix, shape, Matrix.Low + 1 - direction);
  const toAbove = planeIn(matrix, shape, Matrix.High + 1 - direction);
  const density = get(terms, Term.Capacity);
  const quarter = both(0.25 * density);
  const minusQuarter = both(-0.25 * density);
  const viscosity = both(get(terms, Term.Diffusivity));
  const correction = both(get(terms, Term.Correction));
  const rate = both(density * get(terms, Term.Rate));
  const rateInertia = both(density * (get(terms, Term.Rate) + get(terms, Term.RateInertia)));
  const convectiveInertia = both(get(terms, Term.ConvectiveInertia));
  const diffusiveInertia = both(get(terms, Term.DiffusiveInertia));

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
      gain(
        frontFlow,
        frontConductance,
        correction,
        minus(front, u),
        minus(u, back),
        unknown,
        pastFront,
        positive(pair(along, k + s)),
      ),
      gain(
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
    const fromAbove = gain(
      aboveFlow,
      aboveConductance,
      correction,
      minus(above, u),
      minus(u, below),
      hasBelow,
      pastAbove,
      positive(pair(across, k + 2 * t)),
    );
    const fromBelow = gain(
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
    const inertia = products(convectiveInertia, throughput, rateInertia, volume);
    const weaker = f64x2.pmin(
      plus(frontConductance, backConductance),
      times(both(2), f64x2.pmax(aboveConductance, belowConductance)),
    );
    const weights = plus(plus(frontWeight, backWeight), plus(aboveWeight, belowWeight));
    setPair(
      matrix,
      k,
      either(unknown, plus(plus(weights, inertia), times(diffusiveInertia, weaker)), both(1)),
    );
    setPair(mobility, k, where(unknown, over(both(1), plus(inertia, times(viscosity, pair(drags, k))))));
    k += 2;
  } while (k < last);
}

/** Adds the sides of control volumes that lie on the boundary, for a range of joints of one direction. */
export function boundaryMomentum(
  begin: i32,
  end: i32,
  shape: usize,
  direction: i32,
  metrics: usize,
  terms: usize,
  flow: usize,
  edges: usize,
  joints: usize,
  residual: usize,
  matrix: usize,
): void {
  const plane = planeOf(shape);
  for (let number = begin; number < end; number++) {
    const joint = at(joints, number * Joint.Count);
    const face = indexIn(joint, Joint.Face);
    const k = face - direction * plane;
    if (k < 0 || k >= plane) continue;
    const edge = at(edges, indexIn(joint, Joint.Before) * Edge.Count);
    const before = indexIn(edge, Edge.Face);
    const after = indexIn(at(edges, indexIn(joint, Joint.After) * Edge.Count), Edge.Face);
    const x = get(metrics, Metric.BaseX * plane + face);
    const y = get(metrics, Metric.BaseY * plane + face);
    const normalX = get(joint, Joint.NormalX);
    const normalY = get(joint, Joint.NormalY);
    const length = get(joint, Joint.Length);
    const slopeX = (component(flow, plane, after, 1, 0) - component(flow, plane, before, 1, 0)) / length;
    const slopeY = (component(flow, plane, after, 0, 1) - component(flow, plane, before, 0, 1)) / length;
    const change =
      0.5 * (component(flow, plane, before, x, y) + component(flow, plane, after, x, y)) -
      component(flow, plane, face, x, y);

    // t·∂V/∂n where the velocity is not given: along n from continuity, and along τ from the condition.
    const radial = 0.5 * (component(flow, plane, before, 0, 1) + component(flow, plane, after, 0, 1));
    const stretching = normalY * slopeX - normalX * slopeY - get(joint, Joint.Curvature) * radial;
    const turning = normalX * slopeX + normalY * slopeY;
    const grip = get(joint, Joint.Grip);
    const free =
      (1 - grip) * stretching * (x * normalX + y * normalY) -
      get(joint, Joint.Slip) * turning * (y * normalX - x * normalY);

    const friction = get(terms, Term.Diffusivity) * get(joint, Joint.Viscosity) * get(joint, Joint.Area);
    const conductance = (grip * friction) / get(joint, Joint.Distance);
    const flux = get(flow, Flow.Flux * plane + before) + get(flow, Flow.Flux * plane + after);
    const outflow = 0.5 * get(terms, Term.Capacity) * get(edge, Edge.Sign) * flux;
    const weight = max(0, conductance - grip * outflow);
    const skewed = conductance * get(joint, Joint.Offset) * (x * slopeX + y * slopeY);
    addTo(residual, k, (weight - (1 - grip) * outflow) * change - skewed + friction * free);
    addTo(matrix, k, weight);
  }
}

/** Adds −μ v / r², which axisymmetric flow has. `hoop` is this direction's plane of volume / r². */
export function hoopStress(
  begin: i32,
  end: i32,
  shape: usize,
  direction: i32,
  metrics: usize,
  terms: usize,
  flow: usize,
  hoop: usize,
  residual: usize,
  matrix: usize,
): void {
  const baseY = planeIn(metrics, shape, Metric.BaseY + direction);
  const radial = planeIn(flow, shape, Flow.Y + direction);
  const viscosity = both(get(terms, Term.Diffusivity));
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const weight = times(times(viscosity, pair(hoop, k)), pair(baseY, k));
    setPair(residual, k, minus(pair(residual, k), times(weight, pair(radial, k))));
    setPair(matrix, k, plus(pair(matrix, k), times(weight, pair(baseY, k))));
  }
}

/** Adds Boussinesq's force. */
export function buoyancy(
  begin: i32,
  end: i32,
  shape: usize,
  direction: i32,
  metrics: usize,
  terms: usize,
  temperature: usize,
  residual: usize,
): void {
  const along = strideOf(shape, direction);
  const baseX = planeIn(metrics, shape, Metric.BaseX + direction);
  const baseY = planeIn(metrics, shape, Metric.BaseY + direction);
  const volumes = planeIn(metrics, shape, Metric.Volume + direction);
  const forceX = both(get(terms, Term.BuoyancyX));
  const forceY = both(get(terms, Term.BuoyancyY));
  const reference = both(get(terms, Term.ReferenceTemperature));
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const excess = minus(
      times(both(0.5), plus(pair(temperature, k), pair(temperature, k - along))),
      reference,
    );
    const force = times(pair(volumes, k), products(forceX, pair(baseX, k), forceY, pair(baseY, k)));
    setPair(residual, k, plus(pair(residual, k), times(force, excess)));
  }
}
