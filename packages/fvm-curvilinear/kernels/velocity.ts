// From the covariant components to the velocity vector and the volume flux at every face.
import { at, both, get, minus, pair, plus, products, set, setPair, times } from '@vcycle/core/kernels/simd';
import { FaceRecord, FaceFlow, VertexRecord, BoundaryKind, Metric } from '../src/discretisation/grid/tables';
import { between, indexIn, planeIn, planeOf, rowStart, strideOf } from './grid';

/**
 * A face has u = V·t, and the four nearest faces of the other direction give V·s at it. Solving these two for V
 * is exact for uniform flow on any grid.
 */
export function faceVectors(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  state: usize,
  flow: usize,
): void {
  const last = rowStart(shape, end);
  for (let direction = 0; direction < 2; direction++) {
    const along = strideOf(shape, direction);
    const across = strideOf(shape, 1 - direction);
    const geometry = planeIn(metrics, shape, direction);
    const baseX = planeIn(geometry, shape, Metric.BaseX);
    const baseY = planeIn(geometry, shape, Metric.BaseY);
    const cosine = planeIn(geometry, shape, Metric.Cosine);
    const inverseSine = planeIn(geometry, shape, Metric.InverseSine);
    const weights = planeIn(geometry, shape, Metric.Weight);
    const areaX = planeIn(geometry, shape, Metric.AreaX);
    const areaY = planeIn(geometry, shape, Metric.AreaY);
    const own = planeIn(state, shape, direction);
    const other = planeIn(state, shape, 1 - direction);
    const outX = planeIn(flow, shape, FaceFlow.X + direction);
    const outY = planeIn(flow, shape, FaceFlow.Y + direction);
    const flux = planeIn(flow, shape, FaceFlow.Flux + direction);
    let k = rowStart(shape, begin);
    do {
      const u = pair(own, k);
      const ahead = plus(pair(other, k), pair(other, k + across));
      const behind = plus(pair(other, k - along), pair(other, k - along + across));
      const mean = times(both(0.5), between(behind, ahead, pair(weights, k)));
      const sideways = times(pair(inverseSine, k), minus(mean, times(pair(cosine, k), u)));
      const x = minus(times(u, pair(baseX, k)), times(sideways, pair(baseY, k)));
      const y = products(u, pair(baseY, k), sideways, pair(baseX, k));
      setPair(outX, k, x);
      setPair(outY, k, y);
      setPair(flux, k, products(x, pair(areaX, k), y, pair(areaY, k)));
      k += 2;
    } while (k < last);
  }
}

/** The velocity at a face, projected on (x, y). */
export function component(flow: usize, plane: i32, face: i32, x: f64, y: f64): f64 {
  return x * get(flow, FaceFlow.X * plane + face) + y * get(flow, FaceFlow.Y * plane + face);
}

function kindOf(faceRecord: usize): BoundaryKind {
  return indexIn(faceRecord, FaceRecord.BoundaryKind);
}

function normalAt(flow: usize, plane: i32, faceRecord: usize, entry: i32): f64 {
  return component(
    flow,
    plane,
    indexIn(faceRecord, entry),
    get(faceRecord, FaceRecord.NormalX),
    get(faceRecord, FaceRecord.NormalY),
  );
}

export function tangentialAt(flow: usize, plane: i32, faceRecord: usize, entry: i32): f64 {
  return component(
    flow,
    plane,
    indexIn(faceRecord, entry),
    -get(faceRecord, FaceRecord.NormalY),
    get(faceRecord, FaceRecord.NormalX),
  );
}

function setBoundaryVector(flow: usize, plane: i32, faceRecord: usize, normal: f64, tangential: f64): void {
  const face = indexIn(faceRecord, FaceRecord.Face);
  const x = get(faceRecord, FaceRecord.NormalX);
  const y = get(faceRecord, FaceRecord.NormalY);
  set(flow, FaceFlow.X * plane + face, normal * x - tangential * y);
  set(flow, FaceFlow.Y * plane + face, normal * y + tangential * x);
  set(
    flow,
    FaceFlow.Flux * plane + face,
    normal * get(faceRecord, FaceRecord.Sign) * get(faceRecord, FaceRecord.Area),
  );
}

/** An outlet takes the normal velocity from upstream, plus the one speed that balances the whole domain's mass. */
function setNormalVelocities(plane: i32, state: usize, flow: usize, faceRecords: usize, count: i32): void {
  let outflow: f64 = 0;
  let outletArea: f64 = 0;
  for (let number = 0; number < count; number++) {
    const faceRecord = at(faceRecords, number * FaceRecord.Count);
    const kind = kindOf(faceRecord);
    let normal = get(faceRecord, FaceRecord.Sign) * get(state, indexIn(faceRecord, FaceRecord.Face));
    if (kind == BoundaryKind.Outlet) {
      const change =
        normalAt(flow, plane, faceRecord, FaceRecord.OppositeAfter) -
        normalAt(flow, plane, faceRecord, FaceRecord.OppositeBefore);
      normal =
        normalAt(flow, plane, faceRecord, FaceRecord.Opposite) +
        get(faceRecord, FaceRecord.OppositeShift) * change;
      outletArea += get(faceRecord, FaceRecord.Area);
    }
    outflow += normal * get(faceRecord, FaceRecord.Area);
    const tangential =
      kind == BoundaryKind.Dirichlet
        ? get(faceRecord, FaceRecord.TangentialVelocity)
        : tangentialAt(flow, plane, faceRecord, FaceRecord.Opposite);
    setBoundaryVector(flow, plane, faceRecord, normal, tangential);
  }
  for (let number = 0; number < count && outletArea > 0; number++) {
    const faceRecord = at(faceRecords, number * FaceRecord.Count);
    if (kindOf(faceRecord) != BoundaryKind.Outlet) continue;
    const normal = normalAt(flow, plane, faceRecord, FaceRecord.Face) - outflow / outletArea;
    setBoundaryVector(
      flow,
      plane,
      faceRecord,
      normal,
      tangentialAt(flow, plane, faceRecord, FaceRecord.Face),
    );
  }
}

/**
 * Mirror nodes turn t at the boundary, so on a skewed grid the mean of four components is only of first order
 * beside it. The mean of the four normal components takes its place.
 */
function correctFirstRow(
  plane: i32,
  metrics: usize,
  flow: usize,
  faceRecords: usize,
  vertexRecord: usize,
): void {
  const before = at(faceRecords, indexIn(vertexRecord, VertexRecord.Before) * FaceRecord.Count);
  const after = at(faceRecords, indexIn(vertexRecord, VertexRecord.After) * FaceRecord.Count);
  const face = indexIn(vertexRecord, VertexRecord.Face);
  const weight = get(vertexRecord, VertexRecord.Weight);
  const x = 2 * ((1 - weight) * get(before, FaceRecord.NormalX) + weight * get(after, FaceRecord.NormalX));
  const y = 2 * ((1 - weight) * get(before, FaceRecord.NormalY) + weight * get(after, FaceRecord.NormalY));
  const sum =
    (1 - weight) *
      (normalAt(flow, plane, before, FaceRecord.Face) + normalAt(flow, plane, before, FaceRecord.Opposite)) +
    weight *
      (normalAt(flow, plane, after, FaceRecord.Face) + normalAt(flow, plane, after, FaceRecord.Opposite));
  const baseX = get(metrics, Metric.BaseX * plane + face);
  const baseY = get(metrics, Metric.BaseY * plane + face);
  const sideways = (sum - component(flow, plane, face, x, y)) / (baseX * y - baseY * x);
  set(flow, FaceFlow.X * plane + face, get(flow, FaceFlow.X * plane + face) - sideways * baseY);
  set(flow, FaceFlow.Y * plane + face, get(flow, FaceFlow.Y * plane + face) + sideways * baseX);
  const areaX = get(metrics, Metric.AreaX * plane + face);
  const areaY = get(metrics, Metric.AreaY * plane + face);
  set(flow, FaceFlow.Flux * plane + face, component(flow, plane, face, areaX, areaY));
}

/** τ·∂V/∂n is 0 at an outlet, and −n·∂V/∂τ where there is no shear. */
function setFreeTangential(plane: i32, flow: usize, faceRecord: usize): void {
  const before = tangentialAt(flow, plane, faceRecord, FaceRecord.SideBefore);
  const after = tangentialAt(flow, plane, faceRecord, FaceRecord.SideAfter);
  let tangential = 0.5 * (before + after) + get(faceRecord, FaceRecord.SideShift) * (after - before);
  if (kindOf(faceRecord) == BoundaryKind.Slip) {
    const turning =
      normalAt(flow, plane, faceRecord, FaceRecord.SideAfter) -
      normalAt(flow, plane, faceRecord, FaceRecord.SideBefore);
    tangential -= (turning * get(faceRecord, FaceRecord.Distance)) / get(faceRecord, FaceRecord.Breadth);
  }
  setBoundaryVector(flow, plane, faceRecord, normalAt(flow, plane, faceRecord, FaceRecord.Face), tangential);
}

/** Completes `faceVectors` on and beside the boundary. The range is that of all the faces' records. */
export function boundaryVectors(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  state: usize,
  flow: usize,
  faceRecords: usize,
  vertexRecords: usize,
  vertexCount: i32,
): void {
  const plane = planeOf(shape);
  setNormalVelocities(plane, state, flow, faceRecords, end);
  // In a corner, two first rows are corrected from each other.
  for (let round = 0; round < 2; round++) {
    for (let number = 0; number < vertexCount; number++)
      correctFirstRow(plane, metrics, flow, faceRecords, at(vertexRecords, number * VertexRecord.Count));
  }
  for (let number = begin; number < end; number++) {
    const faceRecord = at(faceRecords, number * FaceRecord.Count);
    if (kindOf(faceRecord) != BoundaryKind.Dirichlet) setFreeTangential(plane, flow, faceRecord);
  }
}
