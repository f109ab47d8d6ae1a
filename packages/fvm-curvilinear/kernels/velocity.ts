// From the covariant components to the velocity vector and the volume flux at every face.
import { at, both, get, minus, pair, plus, products, set, setPair, times } from '@vcycle/core/kernels/simd';
import { Edge, Flow, Joint, Kind, Metric } from '../src/discretisation/grid/tables';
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
    const skew = planeIn(geometry, shape, Metric.Skew);
    const spread = planeIn(geometry, shape, Metric.Spread);
    const shares = planeIn(geometry, shape, Metric.Share);
    const areaX = planeIn(geometry, shape, Metric.AreaX);
    const areaY = planeIn(geometry, shape, Metric.AreaY);
    const own = planeIn(state, shape, direction);
    const other = planeIn(state, shape, 1 - direction);
    const outX = planeIn(flow, shape, Flow.X + direction);
    const outY = planeIn(flow, shape, Flow.Y + direction);
    const flux = planeIn(flow, shape, Flow.Flux + direction);
    let k = rowStart(shape, begin);
    do {
      const u = pair(own, k);
      const ahead = plus(pair(other, k), pair(other, k + across));
      const behind = plus(pair(other, k - along), pair(other, k - along + across));
      const mean = times(both(0.5), between(behind, ahead, pair(shares, k)));
      const sideways = times(pair(spread, k), minus(mean, times(pair(skew, k), u)));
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
  return x * get(flow, Flow.X * plane + face) + y * get(flow, Flow.Y * plane + face);
}

function kindOf(edge: usize): Kind {
  return indexIn(edge, Edge.Kind);
}

function normalAt(flow: usize, plane: i32, edge: usize, entry: i32): f64 {
  return component(flow, plane, indexIn(edge, entry), get(edge, Edge.NormalX), get(edge, Edge.NormalY));
}

export function tangentialAt(flow: usize, plane: i32, edge: usize, entry: i32): f64 {
  return component(flow, plane, indexIn(edge, entry), -get(edge, Edge.NormalY), get(edge, Edge.NormalX));
}

function setBoundaryVector(flow: usize, plane: i32, edge: usize, normal: f64, tangential: f64): void {
  const face = indexIn(edge, Edge.Face);
  const x = get(edge, Edge.NormalX);
  const y = get(edge, Edge.NormalY);
  set(flow, Flow.X * plane + face, normal * x - tangential * y);
  set(flow, Flow.Y * plane + face, normal * y + tangential * x);
  set(flow, Flow.Flux * plane + face, normal * get(edge, Edge.Sign) * get(edge, Edge.Area));
}

/** An outlet takes the normal velocity from upstream, plus the one speed that balances the whole domain's mass. */
function setNormalVelocities(plane: i32, state: usize, flow: usize, edges: usize, count: i32): void {
  let outflow: f64 = 0;
  let outletArea: f64 = 0;
  for (let number = 0; number < count; number++) {
    const edge = at(edges, number * Edge.Count);
    const kind = kindOf(edge);
    let normal = get(edge, Edge.Sign) * get(state, indexIn(edge, Edge.Face));
    if (kind == Kind.Outlet) {
      const change =
        normalAt(flow, plane, edge, Edge.OppositeAfter) - normalAt(flow, plane, edge, Edge.OppositeBefore);
      normal = normalAt(flow, plane, edge, Edge.Opposite) + get(edge, Edge.OppositeShift) * change;
      outletArea += get(edge, Edge.Area);
    }
    outflow += normal * get(edge, Edge.Area);
    const slide = kind == Kind.Given ? get(edge, Edge.Slide) : tangentialAt(flow, plane, edge, Edge.Opposite);
    setBoundaryVector(flow, plane, edge, normal, slide);
  }
  for (let number = 0; number < count && outletArea > 0; number++) {
    const edge = at(edges, number * Edge.Count);
    if (kindOf(edge) != Kind.Outlet) continue;
    const normal = normalAt(flow, plane, edge, Edge.Face) - outflow / outletArea;
    setBoundaryVector(flow, plane, edge, normal, tangentialAt(flow, plane, edge, Edge.Face));
  }
}

/**
 * Mirror nodes turn t at the boundary, so on a skewed grid the mean of four components is only of first order
 * beside it. The mean of the four normal components takes its place.
 */
function mendFirstRow(plane: i32, metrics: usize, flow: usize, edges: usize, joint: usize): void {
  const before = at(edges, indexIn(joint, Joint.Before) * Edge.Count);
  const after = at(edges, indexIn(joint, Joint.After) * Edge.Count);
  const face = indexIn(joint, Joint.Face);
  const share = get(joint, Joint.Share);
  const x = 2 * ((1 - share) * get(before, Edge.NormalX) + share * get(after, Edge.NormalX));
  const y = 2 * ((1 - share) * get(before, Edge.NormalY) + share * get(after, Edge.NormalY));
  const sum =
    (1 - share) * (normalAt(flow, plane, before, Edge.Face) + normalAt(flow, plane, before, Edge.Opposite)) +
    share * (normalAt(flow, plane, after, Edge.Face) + normalAt(flow, plane, after, Edge.Opposite));
  const baseX = get(metrics, Metric.BaseX * plane + face);
  const baseY = get(metrics, Metric.BaseY * plane + face);
  const sideways = (sum - component(flow, plane, face, x, y)) / (baseX * y - baseY * x);
  set(flow, Flow.X * plane + face, get(flow, Flow.X * plane + face) - sideways * baseY);
  set(flow, Flow.Y * plane + face, get(flow, Flow.Y * plane + face) + sideways * baseX);
  const areaX = get(metrics, Metric.AreaX * plane + face);
  const areaY = get(metrics, Metric.AreaY * plane + face);
  set(flow, Flow.Flux * plane + face, component(flow, plane, face, areaX, areaY));
}

/** τ·∂V/∂n is 0 at an outlet, and −n·∂V/∂τ where there is no shear. */
function setFreeSlide(plane: i32, flow: usize, edge: usize): void {
  const before = tangentialAt(flow, plane, edge, Edge.SideBefore);
  const after = tangentialAt(flow, plane, edge, Edge.SideAfter);
  let slide = 0.5 * (before + after) + get(edge, Edge.SideShift) * (after - before);
  if (kindOf(edge) == Kind.Slip) {
    const turning =
      normalAt(flow, plane, edge, Edge.SideAfter) - normalAt(flow, plane, edge, Edge.SideBefore);
    slide -= (turning * get(edge, Edge.Distance)) / get(edge, Edge.Breadth);
  }
  setBoundaryVector(flow, plane, edge, normalAt(flow, plane, edge, Edge.Face), slide);
}

/** Completes `faceVectors` on and beside the boundary. The range is that of all the faces' records. */
export function boundaryVectors(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  state: usize,
  flow: usize,
  edges: usize,
  joints: usize,
  jointCount: i32,
): void {
  const plane = planeOf(shape);
  setNormalVelocities(plane, state, flow, edges, end);
  // In a corner, two first rows are mended from each other.
  for (let round = 0; round < 2; round++) {
    for (let number = 0; number < jointCount; number++)
      mendFirstRow(plane, metrics, flow, edges, at(joints, number * Joint.Count));
  }
  for (let number = begin; number < end; number++) {
    const edge = at(edges, number * Edge.Count);
    if (kindOf(edge) != Kind.Given) setFreeSlide(plane, flow, edge);
  }
}
