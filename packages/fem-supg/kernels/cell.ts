// What every loop over cells shares: the isoparametric basis, and the flow at a quadrature point.
import {
  at,
  both,
  get,
  getInteger,
  minus,
  pair,
  plus,
  products,
  set,
  setPair,
  times,
  total,
} from '@vcycle/core/kernels/simd';

/** The cells of one level, and its coefficients. src/elements.ts fills it. */
@unmanaged
export class Cells {
  density!: f64;
  viscosity!: f64;
  /** The divergence that the continuity equation asks for. */
  source!: f64;
  /** h over the cell's own measure of its thickness. */
  sizeFactor!: f64;
  /** Of a cell: 3 or 6. */
  nodes!: i32;
  points!: i32;
  /** For each point its weight, and then φ, ∂φ/∂ξ and ∂φ/∂η of each node. */
  rule!: usize;
  /** For each node ∂²φ/∂ξ², ∂²φ/∂ξ∂η and ∂²φ/∂η². */
  bends!: usize;
  dofs!: usize;
  coordinates!: usize;
  /** The body force at each point of each cell, or with a stride of 0, everywhere. */
  forces!: usize;
  forceStride!: i32;
  /** Where each run of cells starts. Runs of one parity share no unknown, so threads may take one each. */
  runs!: usize;
  rowStarts!: usize;
  columns!: usize;
  scratch!: usize;
}

/** One thread's view of the cell and the point at hand. Vectors are pairs of x and y. */
@unmanaged
export class Point {
  /** The second derivatives of the cell's map. */
  bendXiXi!: v128;
  bendXiEta!: v128;
  bendEtaEta!: v128;
  /** The columns of M, for which U·MU is |U|²/h², with h the cell's size along U. */
  metricX!: v128;
  metricY!: v128;
  velocity!: v128;
  velocityX!: v128;
  velocityY!: v128;
  /** ρ (U·∇)U − f */
  inertia!: v128;
  /** The momentum equation's residual: ρ (U·∇)U − f + ∇P − μ∇²U */
  residual!: v128;
  pressure!: f64;
  divergence!: f64;
  /** The area that the point stands for. */
  weight!: f64;
  size!: f64;
  delta1!: f64;
  delta2!: f64;
  dofs!: usize;
  coordinates!: usize;
}

const SCRATCH_BYTES = 4096;

export function pointOf(cells: Cells, slot: i32): Point {
  return changetype<Point>(cells.scratch + (slot as usize) * SCRATCH_BYTES);
}

/** φ, ∇²φ and ∇φ of a node, as four doubles. */
function basisOf(point: Point, node: i32): usize {
  return changetype<usize>(point) + 256 + ((node as usize) << 5);
}

/** Room for what a cell adds to a vector or a matrix. */
export function localOf(point: Point): usize {
  return changetype<usize>(point) + 512;
}

export function shape(point: Point, node: i32): f64 {
  return get(basisOf(point, node), 0);
}

export function laplacian(point: Point, node: i32): f64 {
  return get(basisOf(point, node), 1);
}

export function gradient(point: Point, node: i32): v128 {
  return pair(basisOf(point, node), 2);
}

export function xOf(vector: v128): f64 {
  return f64x2.extract_lane(vector, 0);
}

export function yOf(vector: v128): f64 {
  return f64x2.extract_lane(vector, 1);
}

export function dot(a: v128, b: v128): f64 {
  return total(times(a, b));
}

/** a x + b y, for the vector (x, y). */
export function along(vector: v128, a: v128, b: v128): v128 {
  return products(a, i64x2.shuffle(vector, vector, 0, 0), b, i64x2.shuffle(vector, vector, 1, 1));
}

/** (y, −x) */
export function turned(vector: v128): v128 {
  return i64x2.shuffle(vector, f64x2.neg(vector), 1, 2);
}

export function dofOf(point: Point, node: i32): i32 {
  return getInteger(point.dofs, node);
}

export function firstCell(cells: Cells, run: i32): i32 {
  return getInteger(cells.runs, run);
}

/** Where the matrix has its entry for two nodes of the cell. */
export function entryOf(cells: Cells, point: Point, row: i32, column: i32): i32 {
  const wanted = dofOf(point, column);
  let entry = getInteger(cells.rowStarts, dofOf(point, row));
  while (getInteger(cells.columns, entry) != wanted) entry++;
  return entry;
}

export function enterCell(cells: Cells, cell: i32, point: Point): void {
  const coordinates = at(cells.coordinates, 2 * cell * cells.nodes);
  point.coordinates = coordinates;
  point.dofs = cells.dofs + (((cell * cells.nodes) as usize) << 2);
  let xiXi = both(0);
  let xiEta = both(0);
  let etaEta = both(0);
  for (let node = 0; node < cells.nodes; node++) {
    const position = pair(coordinates, 2 * node);
    xiXi = plus(xiXi, times(position, both(get(cells.bends, 3 * node))));
    xiEta = plus(xiEta, times(position, both(get(cells.bends, 3 * node + 1))));
    etaEta = plus(etaEta, times(position, both(get(cells.bends, 3 * node + 2))));
  }
  point.bendXiXi = xiXi;
  point.bendXiEta = xiEta;
  point.bendEtaEta = etaEta;
  // Twice the area over the root of the squared sides: half an equilateral cell's side, and 0.7 of a thin one's height.
  const a = minus(pair(coordinates, 2), pair(coordinates, 0));
  const b = minus(pair(coordinates, 4), pair(coordinates, 0));
  const c = minus(b, a);
  const twiceArea = cells.sizeFactor * dot(a, turned(b));
  point.size = abs(twiceArea) / sqrt(dot(a, a) + dot(b, b) + dot(c, c));
  // M is a sum over the sides' normals, and is 1/h² in every direction if the cell is equilateral.
  const scale = both(2 / (twiceArea * twiceArea));
  point.metricX = times(
    scale,
    plus(products(turned(a), both(yOf(a)), turned(b), both(yOf(b))), times(turned(c), both(yOf(c)))),
  );
  point.metricY = times(
    scale,
    minus(products(turned(a), both(-xOf(a)), turned(b), both(-xOf(b))), times(turned(c), both(xOf(c)))),
  );
}

/** The basis in x and y, by the chain rule: (9) and (10) of Emvin and Davidson. */
export function enterPoint(cells: Cells, index: i32, point: Point): void {
  const nodes = cells.nodes;
  const rule = at(cells.rule, index * (1 + 3 * nodes) + 1);
  const bends = cells.bends;
  const coordinates = point.coordinates;
  let alongXi = both(0);
  let alongEta = both(0);
  for (let node = 0; node < nodes; node++) {
    const position = pair(coordinates, 2 * node);
    alongXi = plus(alongXi, times(position, both(get(rule, 3 * node + 1))));
    alongEta = plus(alongEta, times(position, both(get(rule, 3 * node + 2))));
  }
  const jacobian = dot(alongXi, turned(alongEta));
  point.weight = jacobian * get(rule, -1);
  const gradientXi = times(turned(alongEta), both(1 / jacobian));
  const gradientEta = times(turned(alongXi), both(-1 / jacobian));
  const xiXi = dot(gradientXi, gradientXi);
  const xiEta = 2 * dot(gradientXi, gradientEta);
  const etaEta = dot(gradientEta, gradientEta);
  const bend = plus(
    products(point.bendXiXi, both(xiXi), point.bendXiEta, both(xiEta)),
    times(point.bendEtaEta, both(etaEta)),
  );
  for (let node = 0; node < nodes; node++) {
    const slope = along(pair(rule, 3 * node + 1), gradientXi, gradientEta);
    const local = at(bends, 3 * node);
    const basis = basisOf(point, node);
    set(basis, 0, get(rule, 3 * node));
    set(basis, 1, xiXi * get(local, 0) + xiEta * get(local, 1) + etaEta * get(local, 2) - dot(slope, bend));
    setPair(basis, 2, slope);
  }
}

/** The flow at the point, from a state of u, v and p for each node, and the two stabilisation parameters. */
export function sampleFlow(cells: Cells, cell: i32, index: i32, state: usize, point: Point): void {
  let velocity = both(0);
  let velocityX = both(0);
  let velocityY = both(0);
  let diffusion = both(0);
  let pressureGradient = both(0);
  let pressure = 0.0;
  for (let node = 0, nodes = cells.nodes; node < nodes; node++) {
    const values = at(state, 3 * dofOf(point, node));
    const nodal = pair(values, 0);
    const slope = gradient(point, node);
    velocity = plus(velocity, times(nodal, both(shape(point, node))));
    velocityX = plus(velocityX, times(nodal, both(xOf(slope))));
    velocityY = plus(velocityY, times(nodal, both(yOf(slope))));
    diffusion = plus(diffusion, times(nodal, both(laplacian(point, node))));
    pressureGradient = plus(pressureGradient, times(slope, both(get(values, 2))));
    pressure += get(values, 2) * shape(point, node);
  }
  const rho = cells.density;
  const mu = cells.viscosity;
  const force = pair(cells.forces, cells.forceStride * (cell * cells.points + index));
  const inertia = minus(times(both(rho), along(velocity, velocityX, velocityY)), force);
  point.velocity = velocity;
  point.velocityX = velocityX;
  point.velocityY = velocityY;
  point.pressure = pressure;
  point.divergence = xOf(velocityX) + yOf(velocityY) - cells.source;
  point.inertia = inertia;
  point.residual = minus(plus(inertia, pressureGradient), times(both(mu), diffusion));

  // δ₁ = (4ρ²|U|²/h² + 16μ²/h⁴)^(−1/2) and δ₂ = ½ ρh|U| min(ρh|U|/3μ, 1)
  const convective = rho * point.size * sqrt(dot(velocity, velocity));
  const viscous = mu / (point.size * point.size);
  const crossing = dot(velocity, along(velocity, point.metricX, point.metricY));
  point.delta1 = 1 / sqrt(4 * rho * rho * crossing + 16 * viscous * viscous);
  point.delta2 = 0.5 * convective * min(convective / (3 * mu), 1);
}
