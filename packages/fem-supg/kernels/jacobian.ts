// The derivative of residual.ts, in single precision. The lanes of a quad are the three equations.
import { both, times } from '@vcycle/core/kernels/simd';
import {
  along,
  Cells,
  dot,
  enterCell,
  enterPoint,
  entryOf,
  firstCell,
  gradient,
  laplacian,
  localOf,
  Point,
  pointOf,
  sampleFlow,
  shape,
  xOf,
  yOf,
} from './cell';
import { addScaled, all, BLOCK_BYTES, blockAt, quadAt } from './quads';

function quadOf(vector: v128): v128 {
  return f32x4.demote_f64x2_zero(vector);
}

/** The cell's matrix is stored by columns of blocks, after the weighted test functions. */
function localBlock(point: Point, nodes: i32, row: i32, column: i32): usize {
  return blockAt(localOf(point) + 128, column * nodes + row);
}

/**
 * Adds one unknown's column. It changes what multiplies φ, ∂φ/∂x and ∂φ/∂y in the Galerkin terms by
 * `ofShape`, `ofX` and `ofY`, and δ₁R by `upwind`.
 */
function addColumn(
  point: Point,
  nodes: i32,
  column: usize,
  flux: v128,
  ofShape: v128,
  ofX: v128,
  ofY: v128,
  upwind: v128,
): void {
  const zero = all(0);
  const withX = f32x4.add(
    addScaled(ofX, f32x4.extract_lane(flux, 0), upwind),
    i32x4.shuffle(upwind, zero, 4, 4, 0, 4),
  );
  const withY = f32x4.add(
    addScaled(ofY, f32x4.extract_lane(flux, 1), upwind),
    i32x4.shuffle(upwind, zero, 4, 4, 1, 4),
  );
  let test = localOf(point);
  let block = column;
  const stop = quadAt(test, nodes);
  do {
    const galerkin = f32x4.add(
      f32x4.mul(ofShape, v128.load32_splat(test)),
      f32x4.mul(withX, v128.load32_splat(test, 4)),
    );
    const rest = f32x4.add(
      f32x4.mul(withY, v128.load32_splat(test, 8)),
      f32x4.mul(upwind, v128.load32_splat(test, 12)),
    );
    v128.store(block, f32x4.add(v128.load(block), f32x4.add(galerkin, rest)));
    block += BLOCK_BYTES;
  } while ((test += 16) < stop);
}

function addPoint(cells: Cells, point: Point, reaction: f64, exact: f64): void {
  const nodes = cells.nodes;
  const rho = cells.density;
  const mu = cells.viscosity as f32;
  for (let node = 0; node < nodes; node++) {
    const slope = gradient(point, node);
    const test = f32x4(
      shape(point, node) as f32,
      xOf(slope) as f32,
      yOf(slope) as f32,
      -mu * (laplacian(point, node) as f32),
    );
    v128.store(quadAt(localOf(point), node), f32x4.mul(all(point.weight as f32), test));
  }
  const flux = times(both(rho), point.velocity);
  const delta1 = point.delta1 as f32;
  const delta2 = point.delta2 as f32;
  const residual = quadOf(times(both(exact), point.residual));
  const carried = f32x4.mul(all((rho * point.delta1) as f32), residual);
  const shearX = quadOf(times(both(reaction * rho), point.velocityX));
  const shearY = quadOf(times(both(reaction * rho), point.velocityY));
  // The derivatives of δ₁ and of δ₂ div U with respect to U.
  const squaredSpeed = dot(point.velocity, point.velocity);
  const viscous = rho * point.size * sqrt(squaredSpeed) < 3 * cells.viscosity;
  const change1 = times(
    both(-4 * rho * rho * point.delta1 * point.delta1 * point.delta1),
    along(point.velocity, point.metricX, point.metricY),
  );
  const change2 = times(
    both(squaredSpeed > 0 ? ((viscous ? 2 : 1) * exact * point.delta2 * point.divergence) / squaredSpeed : 0),
    point.velocity,
  );
  const zero = all(0);
  const unitU = f32x4(1, 0, 0, 0);
  const unitV = f32x4(0, 1, 0, 0);
  const unitP = f32x4(0, 0, 1, 0);
  const fluxes = quadOf(flux);

  for (let node = 0; node < nodes; node++) {
    const column = localBlock(point, nodes, 0, node);
    const slope = gradient(point, node);
    const phi = shape(point, node) as f32;
    const phiX = xOf(slope) as f32;
    const phiY = yOf(slope) as f32;
    const convected = dot(flux, slope) as f32;
    const diffused = -mu * (laplacian(point, node) as f32);

    const inertiaU = addScaled(f32x4.mul(all(convected), unitU), phi, shearX);
    const normalU = delta2 * phiX + phi * (xOf(change2) as f32);
    inline.always(
      addColumn(
        point,
        nodes,
        column,
        fluxes,
        addScaled(inertiaU, phiX, unitP),
        addScaled(f32x4.mul(all(phi), carried), mu * phiX + normalU, unitU),
        addScaled(f32x4.mul(all(mu * phiY), unitU), normalU, unitV),
        addScaled(
          f32x4.mul(all(delta1), addScaled(inertiaU, diffused, unitU)),
          phi * (xOf(change1) as f32),
          residual,
        ),
      ),
    );

    const inertiaV = addScaled(f32x4.mul(all(convected), unitV), phi, shearY);
    const normalV = delta2 * phiY + phi * (yOf(change2) as f32);
    inline.always(
      addColumn(
        point,
        nodes,
        column + 16,
        fluxes,
        addScaled(inertiaV, phiY, unitP),
        addScaled(f32x4.mul(all(mu * phiX), unitV), normalV, unitU),
        addScaled(f32x4.mul(all(phi), carried), mu * phiY + normalV, unitV),
        addScaled(
          f32x4.mul(all(delta1), addScaled(inertiaV, diffused, unitV)),
          phi * (yOf(change1) as f32),
          residual,
        ),
      ),
    );

    inline.always(
      addColumn(
        point,
        nodes,
        column + 32,
        fluxes,
        zero,
        f32x4.mul(all(-phi), unitU),
        f32x4.mul(all(-phi), unitV),
        f32x4.mul(all(delta1), quadOf(slope)),
      ),
    );
  }
}

/**
 * Adds the Jacobian at `state` to the blocks of `matrix`. `reaction` weighs the term ρ δU·∇U, which Picard's
 * linearisation leaves out, and `exact` the terms that hold the residual itself.
 */
export function addJacobian(
  begin: i32,
  end: i32,
  parity: i32,
  table: usize,
  state: usize,
  reaction: f64,
  exact: f64,
  matrix: usize,
): void {
  const cells = changetype<Cells>(table);
  const point = pointOf(cells, begin);
  const nodes = cells.nodes;
  for (let run = 2 * begin + parity; run < 2 * end; run += 2) {
    for (let cell = firstCell(cells, run); cell < firstCell(cells, run + 1); cell++) {
      enterCell(cells, cell, point);
      for (let index = 0; index < cells.points; index++) {
        enterPoint(cells, index, point);
        sampleFlow(cells, cell, index, state, point);
        addPoint(cells, point, reaction, exact);
      }
      for (let row = 0; row < nodes; row++) {
        for (let column = 0; column < nodes; column++) {
          const local = localBlock(point, nodes, row, column);
          const block = blockAt(matrix, inline.always(entryOf(cells, point, row, column)));
          for (let offset: usize = 0; offset < BLOCK_BYTES; offset += 16) {
            v128.store(block + offset, f32x4.add(v128.load(block + offset), v128.load(local + offset)));
            v128.store(local + offset, all(0));
          }
        }
      }
    }
  }
}
