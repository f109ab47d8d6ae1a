// The forms of one unknown a node: SIMPLE's matrices and gradient, and the stream function's equation.
import { addTo, at, both, get, pair, plus, set, setPair, times } from '@vcycle/core/kernels/simd';
import {
  Cells,
  dofOf,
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
  turned,
} from './cell';

/** Adds the cell's matrix that starts at `local` to `values`, and clears it. */
function flush(cells: Cells, point: Point, local: usize, values: usize): void {
  for (let row = 0; row < cells.nodes; row++) {
    for (let column = 0; column < cells.nodes; column++) {
      addTo(values, inline.always(entryOf(cells, point, row, column)), get(local, 6 * row + column));
      set(local, 6 * row + column, 0);
    }
  }
}

/**
 * Adds to `momentum` the stabilised convection-diffusion operator Q of one velocity component, and to
 * `pressure` the form (δ₁∇p, ∇q) of (21).
 */
export function addSimpleMatrices(
  begin: i32,
  end: i32,
  parity: i32,
  table: usize,
  state: usize,
  momentum: usize,
  pressure: usize,
): void {
  const cells = changetype<Cells>(table);
  const point = pointOf(cells, begin);
  const mu = cells.viscosity;
  const localMomentum = localOf(point) + 2048;
  const localPressure = at(localMomentum, 36);
  for (let run = 2 * begin + parity; run < 2 * end; run += 2) {
    for (let cell = firstCell(cells, run); cell < firstCell(cells, run + 1); cell++) {
      enterCell(cells, cell, point);
      for (let index = 0; index < cells.points; index++) {
        enterPoint(cells, index, point);
        sampleFlow(cells, cell, index, state, point);
        const flux = times(both(cells.density), point.velocity);
        for (let row = 0; row < cells.nodes; row++) {
          const slope = times(both(point.weight), gradient(point, row));
          const phi = point.weight * shape(point, row);
          const upwind = point.delta1 * (dot(flux, slope) - mu * point.weight * laplacian(point, row));
          for (let column = 0; column < cells.nodes; column++) {
            const stiffness = dot(slope, gradient(point, column));
            const convected = dot(flux, gradient(point, column));
            const stabilised = upwind * (convected - mu * laplacian(point, column));
            addTo(
              localMomentum,
              6 * row + column,
              (mu + point.delta2) * stiffness + phi * convected + stabilised,
            );
            addTo(localPressure, 6 * row + column, point.delta1 * stiffness);
          }
        }
      }
      flush(cells, point, localMomentum, momentum);
      flush(cells, point, localPressure, pressure);
    }
  }
}

/** Adds (p, div w), the force of the pressure of `change`, to the momentum rows of `out`. */
export function addPressureForce(
  begin: i32,
  end: i32,
  parity: i32,
  table: usize,
  change: usize,
  out: usize,
): void {
  const cells = changetype<Cells>(table);
  const point = pointOf(cells, begin);
  for (let run = 2 * begin + parity; run < 2 * end; run += 2) {
    for (let cell = firstCell(cells, run); cell < firstCell(cells, run + 1); cell++) {
      enterCell(cells, cell, point);
      for (let index = 0; index < cells.points; index++) {
        enterPoint(cells, index, point);
        let pressure = 0.0;
        for (let node = 0; node < cells.nodes; node++)
          pressure += shape(point, node) * get(change, 3 * dofOf(point, node) + 2);
        for (let node = 0; node < cells.nodes; node++) {
          const row = 3 * dofOf(point, node);
          setPair(
            out,
            row,
            plus(pair(out, row), times(both(point.weight * pressure), gradient(point, node))),
          );
        }
      }
    }
  }
}

/** Adds (∇ψ, ∇φ) to `values`. */
export function addLaplacian(begin: i32, end: i32, parity: i32, table: usize, values: usize): void {
  const cells = changetype<Cells>(table);
  const point = pointOf(cells, begin);
  const local = localOf(point) + 2048;
  for (let run = 2 * begin + parity; run < 2 * end; run += 2) {
    for (let cell = firstCell(cells, run); cell < firstCell(cells, run + 1); cell++) {
      enterCell(cells, cell, point);
      for (let index = 0; index < cells.points; index++) {
        enterPoint(cells, index, point);
        for (let row = 0; row < cells.nodes; row++) {
          const slope = times(both(point.weight), gradient(point, row));
          for (let column = 0; column < cells.nodes; column++)
            addTo(local, 6 * row + column, dot(slope, gradient(point, column)));
        }
      }
      flush(cells, point, local, values);
    }
  }
}

/** Adds (U, curl φ) to `out`, where curl φ = (∂φ/∂y, −∂φ/∂x). */
export function addCirculation(
  begin: i32,
  end: i32,
  parity: i32,
  table: usize,
  state: usize,
  out: usize,
): void {
  const cells = changetype<Cells>(table);
  const point = pointOf(cells, begin);
  for (let run = 2 * begin + parity; run < 2 * end; run += 2) {
    for (let cell = firstCell(cells, run); cell < firstCell(cells, run + 1); cell++) {
      enterCell(cells, cell, point);
      for (let index = 0; index < cells.points; index++) {
        enterPoint(cells, index, point);
        sampleFlow(cells, cell, index, state, point);
        for (let node = 0; node < cells.nodes; node++)
          addTo(out, dofOf(point, node), point.weight * dot(point.velocity, turned(gradient(point, node))));
      }
    }
  }
}
