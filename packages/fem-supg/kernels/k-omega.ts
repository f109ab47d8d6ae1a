// Equation (6) of Emvin and Davidson with Wilcox's model, on one linear triangle, per mass. A node has u, v, p / ρ, k
// and g = ω^(−1/2). At a wall ω is 6ν / (β y²), which no polynomial follows, and g is linear. In g, (3) and (4) are
//
//   U·∇k − ∇·(D ∇k) + k (β* / g² − S² g²) = 0                              D = ν + σ ν_t,  ν_t = k g²
//   U·∇g − ∇·(D ∇g) + g ((3 D |∇g|² − β / 2) / g² + γ S² g² / 2) = 0       S² = ∇U : (∇U + ∇Uᵀ)
import {
  at,
  both,
  get,
  minus,
  over,
  pair,
  plus,
  products,
  set,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import { along, Cells, dofOf, dot, enterCell, enterPoint, gradient, localOf, Point, xOf, yOf } from './cell';

const BETA = 3.0 / 40;
const BETA_STAR = 0.09;
const GAMMA = 5.0 / 9;
const SIGMA = 0.5;
/** μ* as the conductance of each side of an equilateral cell, over its area and the relative residual. */
const CAPTURING = 0.12;
const TINY = 1e-100;

/** What does not depend on the state, and then what `cellTerms` finds on its way. */
@unmanaged
class Triangle {
  /** The body force: its mean, and its mean with each node's weight. Those are read by offset, so their order matters. */
  force!: v128;
  force0!: v128;
  force1!: v128;
  force2!: v128;
  /** ∇·(D ∇a) from the nodes' fluxes: of U, and of k and g as shares of themselves. */
  diffusion!: v128;
  spreading!: v128;
  area!: f64;
  viscosity!: f64;
  source!: f64;
  /** 4 |U|² / h², with h along U. */
  crossing!: f64;
  /** The sum of the sizes of k's two sources, over k; and the rate of the shear, where the turbulence feels it. */
  turnover!: f64;
  shearing!: f64;
  /** The square of an error of the velocity, after (14), with those of k and g as shares of the speed. */
  roughness!: f64;
}

export function triangleOf(point: Point): Triangle {
  return changetype<Triangle>(localOf(point));
}

/** Vectors of five values for each of the cell's three nodes. The first is the state. */
export function localVector(point: Point, index: i32): usize {
  return localOf(point) + (((index + 2) as usize) << 7);
}

export function enterTriangle(cells: Cells, cell: i32, state: usize, point: Point): void {
  enterCell(cells, cell, point);
  enterPoint(cells, 0, point);
  const triangle = triangleOf(point);
  triangle.area = 3 * point.weight;
  triangle.source = cells.source;
  triangle.viscosity = cells.viscosity / cells.density;
  const forces = at(cells.forces, 3 * cells.forceStride * cell);
  const half = both(0.5 / cells.density);
  const first = times(half, pair(forces, 0));
  const second = times(half, pair(forces, cells.forceStride));
  const third = times(half, pair(forces, 2 * cells.forceStride));
  const halfMean = times(both(1.0 / 3), plus(plus(first, second), third));
  triangle.force = plus(halfMean, halfMean);
  triangle.force0 = plus(first, halfMean);
  triangle.force1 = plus(second, halfMean);
  triangle.force2 = plus(third, halfMean);
  for (let node = 0; node < 3; node++) {
    const values = at(state, 5 * dofOf(point, node));
    const local = at(localVector(point, 0), 5 * node);
    setPair(local, 0, pair(values, 0));
    setPair(local, 2, pair(values, 2));
    set(local, 4, get(values, 4));
  }
}

/** The gradient of the unknown whose first node's value is at `values`. */
function slopeOf(point: Point, values: usize): v128 {
  const first = get(values, 0);
  return products(
    gradient(point, 1),
    both(get(values, 5) - first),
    gradient(point, 2),
    both(get(values, 10) - first),
  );
}

function meanOf(values: usize): f64 {
  return (get(values, 0) + get(values, 5) + get(values, 10)) * (1.0 / 3);
}

/** A node's sums of D ∇a over its cells, for u, v, k and g, and the count of those cells. */
const FLUX_VALUES = 9;

/** Adds the cell's diffusive fluxes to those of its nodes. */
export function addFluxes(point: Point, fluxes: usize): void {
  const state = localVector(point, 0);
  let eddy = 0.0;
  for (let row = 3; row < 15; row += 5)
    eddy += get(state, row) * get(state, row + 1) * get(state, row + 1) * (1.0 / 3);
  for (let k = 0; k < 4; k++) {
    const diffusivity = triangleOf(point).viscosity + (k < 2 ? eddy : SIGMA * eddy);
    const flux = times(both(diffusivity), inline.always(slopeOf(point, at(state, k < 2 ? k : k + 1))));
    for (let node = 0; node < 3; node++) {
      const own = at(fluxes, FLUX_VALUES * dofOf(point, node));
      setPair(own, 2 * k, plus(pair(own, 2 * k), flux));
      if (k == 0) set(own, 8, get(own, 8) + 1);
    }
  }
}

/**
 * A linear cell has no second derivatives, and a stabilisation whose residual lacked the diffusion would be of first
 * order. So that comes from the fluxes' means at the nodes (Jansen, Collis, Whiting and Shakib 1999).
 */
export function recoverDiffusion(point: Point, fluxes: usize): void {
  let ofVelocity = both(0);
  let ofEddies = both(0);
  for (let node = 0; node < 3; node++) {
    const own = at(fluxes, FLUX_VALUES * dofOf(point, node));
    const slope = times(gradient(point, node), both(1 / get(own, 8)));
    ofVelocity = plus(ofVelocity, f64x2(dot(slope, pair(own, 0)), dot(slope, pair(own, 2))));
    ofEddies = plus(ofEddies, f64x2(dot(slope, pair(own, 4)), dot(slope, pair(own, 6))));
  }
  const state = localVector(point, 0);
  triangleOf(point).diffusion = ofVelocity;
  triangleOf(point).spreading = over(ofEddies, f64x2(meanOf(at(state, 3)) + TINY, meanOf(at(state, 4))));
}

/**
 * What flows from a node with the value `a` to one with `b`, by μ* and by the diffusion that keeps both positive.
 * `threat` is the greater of their two matrix entries, which if positive lets one drain the other. The share of it
 * that is cancelled is of second order in a smooth field, and is all where either value is 0.
 */
function guardedFlux(a: f64, b: f64, threat: f64, capturing: f64): f64 {
  const contrast = (a - b) / (a + b + TINY);
  return (capturing + max(threat, 0) * contrast * contrast) * (a - b);
}

/**
 * The terms of U·∇a − ∇·(D ∇a) + rate × a. The source goes to each node by its own value, and so vanishes with it.
 * Returns the residual's share in a, over the time that the flow takes to cross the cell.
 */
function transport(
  point: Point,
  lagged: usize,
  values: usize,
  diffusivity: f64,
  rate: f64,
  spreading: f64,
  out: usize,
): f64 {
  const area = triangleOf(point).area;
  const third = area * (1.0 / 3);
  const velocity = point.velocity;
  const crossing = triangleOf(point).crossing;
  const viscous = diffusivity / (point.size * point.size);
  const delta = 1 / sqrt(crossing + 16 * viscous * viscous + rate * rate + spreading * spreading);
  const slope = inline.always(slopeOf(point, values));
  const residual = dot(velocity, slope) + (rate - spreading) * inline.always(meanOf(values));

  // A node's row is flux · ∇a + upwind × Σ a + its source.
  const carried = times(both(0.75 * third), velocity);
  const own = both(0.25 * third);
  const spread = both(area * diffusivity);
  const slope0 = gradient(point, 0);
  const slope1 = gradient(point, 1);
  const slope2 = gradient(point, 2);
  const ahead0 = area * delta * dot(velocity, slope0);
  const ahead1 = area * delta * dot(velocity, slope1);
  const ahead2 = -ahead0 - ahead1;
  const flux0 = plus(
    products(own, pair(lagged, 0), spread, slope0),
    plus(carried, times(both(ahead0), velocity)),
  );
  const flux1 = plus(
    products(own, pair(lagged, 5), spread, slope1),
    plus(carried, times(both(ahead1), velocity)),
  );
  const flux2 = plus(
    products(own, pair(lagged, 10), spread, slope2),
    plus(carried, times(both(ahead2), velocity)),
  );
  const net = (rate - spreading) * (1.0 / 3);
  const upwind0 = ahead0 * net;
  const upwind1 = ahead1 * net;
  const upwind2 = ahead2 * net;

  const a = get(values, 0);
  const b = get(values, 5);
  const c = get(values, 10);
  const sum = a + b + c;
  // Where diffusion leads there is nothing to capture, and μ* fades.
  const relative = residual / (sqrt(a * a + b * b + c * c) + TINY);
  const size = (relative * relative) / sqrt(relative * relative + 1e-4 * crossing + TINY);
  const capturing = CAPTURING * area * size * delta * delta * crossing;
  const ab = inline.always(
    guardedFlux(a, b, max(dot(flux0, slope1) + upwind0, dot(flux1, slope0) + upwind1), capturing),
  );
  const bc = inline.always(
    guardedFlux(b, c, max(dot(flux1, slope2) + upwind1, dot(flux2, slope1) + upwind2), capturing),
  );
  const ca = inline.always(
    guardedFlux(c, a, max(dot(flux2, slope0) + upwind2, dot(flux0, slope2) + upwind0), capturing),
  );
  set(out, 0, dot(flux0, slope) + upwind0 * sum + third * rate * a + ab - ca);
  set(out, 5, dot(flux1, slope) + upwind1 * sum + third * rate * b + bc - ab);
  set(out, 10, dot(flux2, slope) + upwind2 * sum + third * rate * c + ca - bc);
  return delta * relative;
}

/** Sets the point's velocity and its two derivatives. */
function sampleVelocity(point: Point, state: usize): void {
  const towards1 = minus(pair(state, 5), pair(state, 0));
  const towards2 = minus(pair(state, 10), pair(state, 0));
  point.velocity = times(both(1.0 / 3), plus(plus(pair(state, 0), pair(state, 5)), pair(state, 10)));
  point.velocityX = products(
    towards1,
    both(xOf(gradient(point, 1))),
    towards2,
    both(xOf(gradient(point, 2))),
  );
  point.velocityY = products(
    towards1,
    both(yOf(gradient(point, 1))),
    towards2,
    both(yOf(gradient(point, 2))),
  );
}

/**
 * Overwrites `out` with the cell's terms in the five equations of its nodes, for the first local vector. The
 * convecting velocity, the eddy viscosity and the strain are those of `lagged`, which may be the same.
 */
export function cellTerms(point: Point, lagged: usize, out: usize): void {
  const triangle = triangleOf(point);
  const state = localVector(point, 0);
  const area = triangle.area;
  const slope1 = gradient(point, 1);
  const slope2 = gradient(point, 2);
  inline.always(sampleVelocity(point, state));
  const velocityX = point.velocityX;
  const velocityY = point.velocityY;
  if (lagged != state) sampleVelocity(point, lagged);
  const velocity = point.velocity;
  const divergence = xOf(velocityX) + yOf(velocityY) - triangle.source;

  const eddy0 = get(lagged, 3) * get(lagged, 4) * get(lagged, 4);
  const eddy1 = get(lagged, 8) * get(lagged, 9) * get(lagged, 9);
  const eddy2 = get(lagged, 13) * get(lagged, 14) * get(lagged, 14);
  const eddy = (eddy0 + eddy1 + eddy2) * (1.0 / 3);
  const eddySlope = products(slope1, both(eddy1 - eddy0), slope2, both(eddy2 - eddy0));
  const viscosity = triangle.viscosity + eddy;
  // ∇·(ν_t ∇Uᵀ), which continuity makes a product of first derivatives. So the outlet's condition stays (11).
  const across = minus(times(both(yOf(eddySlope)), velocityX), times(both(xOf(eddySlope)), velocityY));
  const transposed = f64x2(yOf(across), -xOf(across));

  const crossing = 4 * dot(velocity, along(velocity, point.metricX, point.metricY));
  const viscous = viscosity / (point.size * point.size);
  const delta1 = 1 / sqrt(crossing + 16 * viscous * viscous);
  const convective = point.size * sqrt(dot(velocity, velocity));
  const delta2 = 0.5 * convective * min(convective / (3 * viscosity), 1);
  const pressureSlope = inline.always(slopeOf(point, at(state, 2)));
  const forces = minus(plus(plus(triangle.force, triangle.diffusion), transposed), pressureSlope);
  const slip = times(both(delta1), minus(along(velocity, velocityX, velocityY), forces));
  const stressX = products(both(viscosity), velocityX, both(xOf(velocity)), slip);
  const stressY = products(both(viscosity), velocityY, both(yOf(velocity)), slip);
  const normal = both(delta2 * divergence - inline.always(meanOf(at(state, 2))));
  for (let node = 0; node < 3; node++) {
    const slope = gradient(point, node);
    const carrier = products(both(0.25), pair(lagged, 5 * node), both(0.75), velocity);
    const force = pair(changetype<usize>(triangle), 2 + 2 * node);
    const inertia = minus(along(carrier, velocityX, velocityY), plus(force, transposed));
    const momentum = plus(along(slope, stressX, stressY), products(normal, slope, both(1.0 / 3), inertia));
    setPair(out, 5 * node, times(both(area), momentum));
    set(out, 5 * node + 2, area * (divergence * (1.0 / 3) + dot(slip, slope)));
  }

  const shear = yOf(point.velocityX) + xOf(point.velocityY);
  const stretch = f64x2(xOf(point.velocityX), yOf(point.velocityY));
  const strain = 2 * dot(stretch, stretch) + shear * shear;
  const g = inline.always(meanOf(at(state, 4)));
  const omega = 1 / (g * g);
  const production = strain * g * g;
  const diffusivity = triangle.viscosity + SIGMA * eddy;
  const gSlope = inline.always(slopeOf(point, at(state, 4)));
  const gRate = (3 * diffusivity * dot(gSlope, gSlope) - BETA / 2) * omega + (GAMMA / 2) * production;
  triangle.crossing = crossing;
  const ofK = transport(
    point,
    lagged,
    at(state, 3),
    diffusivity,
    BETA_STAR * omega - production,
    xOf(triangle.spreading),
    at(out, 3),
  );
  const ofG = transport(point, lagged, at(state, 4), diffusivity, gRate, yOf(triangle.spreading), at(out, 4));
  // Each node loses k by its own ω, which keeps the loss on the diagonal and errs less beside a wall.
  for (let row = 3; row < 15; row += 5) {
    const excess = 1 / (get(state, row + 1) * get(state, row + 1)) - omega;
    set(out, row, get(out, row) + area * (BETA_STAR / 3) * get(state, row) * excess);
  }
  triangle.turnover = BETA_STAR * omega + production;
  triangle.shearing = min(production, sqrt(strain));
  triangle.roughness =
    dot(slip, slip) +
    point.size * point.size * divergence * divergence +
    inline.always(meanOf(at(state, 3))) * (ofK * ofK + ofG * ofG);
}
