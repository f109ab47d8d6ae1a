// The transport of a scalar, such as the temperature, between cells.
import {
  addTo,
  at,
  both,
  get,
  magnitude,
  minus,
  pair,
  plus,
  products,
  set,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import {
  Conduction,
  ScalarFace,
  FaceRecord,
  FaceFlow,
  VertexRecord,
  Stencil,
  Metric,
  Coefficient,
} from '../src/discretisation/grid/tables';
import { either, indexIn, planeIn, positive, rowStart, strideOf, where, widthOf } from './grid';
import { netInflow, hybridWeight } from './transport';

/** The mean of the four cells round each vertex, for the cross-derivatives. */
export function vertexMeans(begin: i32, end: i32, shape: usize, values: usize, out: usize): void {
  const width = widthOf(shape);
  for (let k = rowStart(shape, begin), last = rowStart(shape, end); k < last; k += 2) {
    const sum = plus(
      plus(pair(values, k), pair(values, k - 1)),
      plus(pair(values, k - width), pair(values, k - width - 1)),
    );
    setPair(out, k, times(both(0.25), sum));
  }
}

function diffusivityAt(coefficients: usize, record: usize): f64 {
  return get(coefficients, Coefficient.Diffusivity) * get(record, ScalarFace.Diffusivity);
}

/** Finds the value and the diffusive flux at each boundary face, and from those the boundary's vertices. */
export function boundaryValues(
  begin: i32,
  end: i32,
  coefficients: usize,
  values: usize,
  faceRecords: usize,
  boundaryData: usize,
  vertexRecords: usize,
  vertexCount: i32,
  vertices: usize,
): void {
  for (let number = begin; number < end; number++) {
    const faceRecord = at(faceRecords, number * FaceRecord.Count);
    const record = at(boundaryData, number * ScalarFace.Count);
    const change =
      get(values, indexIn(faceRecord, FaceRecord.CellAfter)) -
      get(values, indexIn(faceRecord, FaceRecord.CellBefore));
    const foot =
      get(values, indexIn(faceRecord, FaceRecord.Cell)) + get(faceRecord, FaceRecord.CellShift) * change;
    const resistance = get(faceRecord, FaceRecord.Distance) / diffusivityAt(coefficients, record);
    const given = get(record, ScalarFace.Given);
    const fixed = get(record, ScalarFace.DirichletWeight);
    set(
      record,
      ScalarFace.Value,
      fixed > 0 ? given + (1 - fixed) * (foot - given) : foot + given * resistance,
    );
    set(record, ScalarFace.Inflow, fixed > 0 ? (fixed * (given - foot)) / resistance : given);
  }
  for (let number = 0; number < vertexCount; number++) {
    const vertexRecord = at(vertexRecords, number * VertexRecord.Count);
    const before = get(
      boundaryData,
      indexIn(vertexRecord, VertexRecord.Before) * ScalarFace.Count + ScalarFace.Value,
    );
    const after = get(
      boundaryData,
      indexIn(vertexRecord, VertexRecord.After) * ScalarFace.Count + ScalarFace.Value,
    );
    set(vertices, indexIn(vertexRecord, VertexRecord.Vertex), 0.5 * (before + after));
  }
}

/** Writes the residual, rhs × scale − N(values), and the under-relaxed hybrid matrix, without the boundary's faces. */
export function scalarTransport(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  conduction: usize,
  coefficients: usize,
  flow: usize,
  values: usize,
  vertices: usize,
  rhs: usize,
  scale: usize,
  residual: usize,
  matrix: usize,
): void {
  const volumes = planeIn(metrics, shape, Metric.CellVolume);
  const capacity = get(coefficients, Coefficient.Capacity);
  const half = both(0.5 * capacity);
  const diffusivity = both(get(coefficients, Coefficient.Diffusivity));
  const correction = both(get(coefficients, Coefficient.Correction));
  const convectiveRelaxation = both(get(coefficients, Coefficient.ConvectiveRelaxation));
  const rate = both(capacity * get(coefficients, Coefficient.Rate));
  const relaxedRate = both(
    capacity * (get(coefficients, Coefficient.Rate) + get(coefficients, Coefficient.RateRelaxation)),
  );
  const first = rowStart(shape, begin);
  const last = rowStart(shape, end);
  for (let k = first; k < last; k += 2) {
    const volume = pair(volumes, k);
    const stored = times(times(rate, volume), pair(values, k));
    setPair(residual, k, where(positive(volume), minus(times(pair(rhs, k), pair(scale, k)), stored)));
    setPair(matrix, k, either(positive(volume), times(relaxedRate, volume), both(1)));
  }
  for (let direction = 0; direction < 2; direction++) {
    const s = strideOf(shape, direction);
    const t = strideOf(shape, 1 - direction);
    const direct = planeIn(conduction, shape, Conduction.Direct + direction);
    const cross = planeIn(conduction, shape, Conduction.Cross + direction);
    const flux = planeIn(flow, shape, FaceFlow.Flux + direction);
    const toBack = planeIn(matrix, shape, Stencil.Low + direction);
    const toFront = planeIn(matrix, shape, Stencil.High + direction);
    let k = first;
    do {
      const fluid = positive(pair(volumes, k));
      const own = pair(values, k);
      const front = pair(values, k + s);
      const back = pair(values, k - s);
      const frontFlow = times(half, pair(flux, k + s));
      const backFlow = f64x2.neg(times(half, pair(flux, k)));
      const frontConductance = times(diffusivity, pair(direct, k + s));
      const backConductance = times(diffusivity, pair(direct, k));
      const hasFront = where(fluid, positive(frontConductance));
      const hasBack = where(fluid, positive(backConductance));
      const pastFront = minus(pair(values, k + 2 * s), front);
      const pastBack = minus(pair(values, k - 2 * s), back);
      const fromFront = plus(
        netInflow(
          frontFlow,
          frontConductance,
          correction,
          minus(front, own),
          minus(own, back),
          hasBack,
          pastFront,
          positive(pair(direct, k + 2 * s)),
        ),
        times(
          times(diffusivity, pair(cross, k + s)),
          minus(pair(vertices, k + s + t), pair(vertices, k + s)),
        ),
      );
      const fromBack = plus(
        netInflow(
          backFlow,
          backConductance,
          correction,
          minus(back, own),
          minus(own, front),
          hasFront,
          pastBack,
          positive(pair(direct, k - s)),
        ),
        times(times(diffusivity, pair(cross, k)), minus(pair(vertices, k), pair(vertices, k + t))),
      );
      setPair(
        residual,
        k,
        plus(pair(residual, k), plus(where(hasFront, fromFront), where(hasBack, fromBack))),
      );

      const frontWeight = where(hasFront, hybridWeight(frontFlow, frontConductance));
      const backWeight = where(hasBack, hybridWeight(backFlow, backConductance));
      const relaxation = where(
        fluid,
        products(convectiveRelaxation, magnitude(frontFlow), convectiveRelaxation, magnitude(backFlow)),
      );
      setPair(toFront, k, frontWeight);
      setPair(toBack, k, backWeight);
      setPair(matrix, k, plus(plus(pair(matrix, k), relaxation), plus(frontWeight, backWeight)));
      k += 2;
    } while (k < last);
  }
}

/** Adds the boundary's faces, after `boundaryValues`. */
export function boundaryTransport(
  begin: i32,
  end: i32,
  shape: usize,
  coefficients: usize,
  flow: usize,
  values: usize,
  faceRecords: usize,
  boundaryData: usize,
  residual: usize,
  matrix: usize,
): void {
  const flux = planeIn(flow, shape, FaceFlow.Flux);
  for (let number = begin; number < end; number++) {
    const faceRecord = at(faceRecords, number * FaceRecord.Count);
    const record = at(boundaryData, number * ScalarFace.Count);
    const cell = indexIn(faceRecord, FaceRecord.Cell);
    const area = get(faceRecord, FaceRecord.Area);
    let outflow =
      get(coefficients, Coefficient.Capacity) *
      get(faceRecord, FaceRecord.Sign) *
      get(flux, indexIn(faceRecord, FaceRecord.Face));
    if (get(record, ScalarFace.DirichletWeight) > 0) {
      const conductance = (diffusivityAt(coefficients, record) * area) / get(faceRecord, FaceRecord.Distance);
      // As in hybrid differencing, a value downstream never gets a negative weight.
      outflow = min(outflow, conductance);
      addTo(matrix, cell, get(record, ScalarFace.DirichletWeight) * (conductance - outflow));
    }
    addTo(
      residual,
      cell,
      area * get(record, ScalarFace.Inflow) - outflow * (get(record, ScalarFace.Value) - get(values, cell)),
    );
  }
}
