// What the momentum equation has beyond its inner fluxes. Each adds to what `momentum` has written.
import { addTo, at, both, get, minus, pair, plus, products, setPair, times } from '@vcycle/core/kernels/simd';
import { Coefficient, FaceFlow, FaceRecord, Metric, VertexRecord } from '../src/discretisation/grid/tables';
import { indexIn, planeIn, planeOf, rowStart, strideOf } from './grid';
import { component } from './velocity';

/** Adds the sides of control volumes that lie on the boundary, for a range of boundary vertices of one direction. */
export function boundaryMomentum(
  begin: i32,
  end: i32,
  shape: usize,
  direction: i32,
  metrics: usize,
  coefficients: usize,
  flow: usize,
  faceRecords: usize,
  vertexRecords: usize,
  residual: usize,
  matrix: usize,
): void {
  const plane = planeOf(shape);
  for (let number = begin; number < end; number++) {
    const vertexRecord = at(vertexRecords, number * VertexRecord.Count);
    const face = indexIn(vertexRecord, VertexRecord.Face);
    const k = face - direction * plane;
    if (k < 0 || k >= plane) continue;
    const faceRecord = at(faceRecords, indexIn(vertexRecord, VertexRecord.Before) * FaceRecord.Count);
    const before = indexIn(faceRecord, FaceRecord.Face);
    const after = indexIn(
      at(faceRecords, indexIn(vertexRecord, VertexRecord.After) * FaceRecord.Count),
      FaceRecord.Face,
    );
    const x = get(metrics, Metric.BaseX * plane + face);
    const y = get(metrics, Metric.BaseY * plane + face);
    const normalX = get(vertexRecord, VertexRecord.NormalX);
    const normalY = get(vertexRecord, VertexRecord.NormalY);
    const length = get(vertexRecord, VertexRecord.Length);
    const slopeX = (component(flow, plane, after, 1, 0) - component(flow, plane, before, 1, 0)) / length;
    const slopeY = (component(flow, plane, after, 0, 1) - component(flow, plane, before, 0, 1)) / length;
    const change =
      0.5 * (component(flow, plane, before, x, y) + component(flow, plane, after, x, y)) -
      component(flow, plane, face, x, y);

    // t·∂V/∂n where the velocity is not given: along n from continuity, and along τ from the condition.
    const radial = 0.5 * (component(flow, plane, before, 0, 1) + component(flow, plane, after, 0, 1));
    const stretching =
      normalY * slopeX - normalX * slopeY - get(vertexRecord, VertexRecord.Curvature) * radial;
    const turning = normalX * slopeX + normalY * slopeY;
    const dirichlet = get(vertexRecord, VertexRecord.DirichletFraction);
    const free =
      (1 - dirichlet) * stretching * (x * normalX + y * normalY) -
      get(vertexRecord, VertexRecord.SlipFraction) * turning * (y * normalX - x * normalY);

    const friction =
      get(coefficients, Coefficient.Diffusivity) *
      get(vertexRecord, VertexRecord.Viscosity) *
      get(vertexRecord, VertexRecord.Area);
    const conductance = (dirichlet * friction) / get(vertexRecord, VertexRecord.Distance);
    const flux = get(flow, FaceFlow.Flux * plane + before) + get(flow, FaceFlow.Flux * plane + after);
    const outflow = 0.5 * get(coefficients, Coefficient.Capacity) * get(faceRecord, FaceRecord.Sign) * flux;
    const weight = max(0, conductance - dirichlet * outflow);
    const skewed = conductance * get(vertexRecord, VertexRecord.Offset) * (x * slopeX + y * slopeY);
    addTo(residual, k, (weight - (1 - dirichlet) * outflow) * change - skewed + friction * free);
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
  coefficients: usize,
  flow: usize,
  hoop: usize,
  residual: usize,
  matrix: usize,
): void {
  const baseY = planeIn(metrics, shape, Metric.BaseY + direction);
  const radial = planeIn(flow, shape, FaceFlow.Y + direction);
  const viscosity = both(get(coefficients, Coefficient.Diffusivity));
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
  coefficients: usize,
  temperature: usize,
  residual: usize,
): void {
  const along = strideOf(shape, direction);
  const baseX = planeIn(metrics, shape, Metric.BaseX + direction);
  const baseY = planeIn(metrics, shape, Metric.BaseY + direction);
  const volumes = planeIn(metrics, shape, Metric.Volume + direction);
  const forceX = both(get(coefficients, Coefficient.BuoyancyX));
  const forceY = both(get(coefficients, Coefficient.BuoyancyY));
  const reference = both(get(coefficients, Coefficient.ReferenceTemperature));
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const excess = minus(
      times(both(0.5), plus(pair(temperature, k), pair(temperature, k - along))),
      reference,
    );
    const force = times(pair(volumes, k), products(forceX, pair(baseX, k), forceY, pair(baseY, k)));
    setPair(residual, k, plus(pair(residual, k), times(force, excess)));
  }
}
