// The continuity equation, Σ A u = b over the faces of a cell, and its distributive relaxation: (16) to (18) of
// Fuchs and Zhao (1984). A potential χ is relaxed on ∇²χ = b − div u, from 0. Then u gains ∇χ and p loses Qχ,
// where Q is the momentum operator, which leaves the momentum residuals as they were if Q and ∇ commute.
import { both, magnitude, minus, over, plus, products, times } from '@vcycle/core/kernels/simd';
import {
  ahead,
  behind,
  clearHalo,
  DRAG,
  entry,
  fieldOffset,
  firstCell,
  firstHeld,
  GAP_HIGH,
  GAP_LOW,
  heldCount,
  lastCell,
  LENGTH,
  IS_UNKNOWN,
  PRESSURE,
  recordOf,
  recordStep,
  runBytes,
  runOffset,
  spill,
  SHEAR,
  slabStart,
  SLOPE_HIGH,
  SLOPE_LOW,
} from './box';
import { neighbourSum } from './momentum';

// The terms of the residual b − div u − ∇²χ that a run includes.
const FLOW = 1;
const POTENTIAL = 2;

function slopesAround(record: usize, here: usize, toHigh: usize, toLow: usize): v128 {
  return inline.always(
    neighbourSum(v128.load(here), here, toHigh, toLow, entry(record, SLOPE_HIGH), entry(record, SLOPE_LOW)),
  );
}

function slopeSum(record: usize): v128 {
  return plus(entry(record, SLOPE_HIGH), entry(record, SLOPE_LOW));
}

function outflow(face: usize, toLow: usize): v128 {
  return minus(v128.load(face), v128.load(face + toLow));
}

/** With `relax`, χ takes Gauss-Seidel's step; otherwise the residual goes to `out`. */
function continuityRun(
  box: usize,
  terms: i32,
  relax: boolean,
  state: usize,
  potential: usize,
  rhs: usize,
  out: usize,
  parity: i32,
  j: i32,
  k: i32,
): void {
  const east = inline.always(ahead(box, 0, parity));
  const west = inline.always(behind(box, 0, parity));
  const row = inline.always(ahead(box, 1, parity));
  const plane = inline.always(ahead(box, 2, parity));
  const field = inline.always(fieldOffset(box, 1));
  let x = inline.always(recordOf(box, 0, false, parity, j, k));
  const y = inline.always(recordOf(box, 1, false, parity, j, k));
  const z = inline.always(recordOf(box, 2, false, parity, j, k));
  const yLength = entry(y, LENGTH);
  const zLength = entry(z, LENGTH);
  const xArea = times(yLength, zLength);
  const sideways = products(zLength, slopeSum(y), yLength, slopeSum(z));
  let place = inline.always(runOffset(box, parity, j, k));
  const end = place + inline.always(runBytes(box, parity));
  do {
    let alongX = both(0);
    let alongY = both(0);
    let alongZ = both(0);
    if (terms & FLOW) {
      alongX = outflow(state + place, west);
      alongY = outflow(state + place + field, 0 - row);
      alongZ = outflow(state + place + 2 * field, 0 - plane);
    }
    const here = potential + place;
    if (terms & POTENTIAL) {
      alongX = plus(alongX, inline.always(slopesAround(x, here, east, west)));
      alongY = plus(alongY, inline.always(slopesAround(y, here, row, 0 - row)));
      alongZ = plus(alongZ, inline.always(slopesAround(z, here, plane, 0 - plane)));
    }
    const leaving = products(xArea, alongX, entry(x, LENGTH), products(zLength, alongY, yLength, alongZ));
    const residual = times(entry(x, IS_UNKNOWN), minus(v128.load(rhs + place), leaving));
    if (relax) {
      const diagonal = products(xArea, slopeSum(x), entry(x, LENGTH), sideways);
      v128.store(here, minus(v128.load(here), over(residual, diagonal)));
    } else v128.store(out + place, residual);
    x += recordStep(0);
  } while ((place += 16) < end);
}

function residualPlanes(
  begin: i32,
  end: i32,
  box: usize,
  terms: i32,
  unknowns: usize,
  rhs: usize,
  out: usize,
): void {
  for (let k = firstHeld(box, 2) + begin; k < firstHeld(box, 2) + end; k++) {
    for (let j = firstHeld(box, 1); j < firstHeld(box, 1) + heldCount(box, 1); j++) {
      if (!clearHalo(box, out, PRESSURE, j, k)) continue;
      for (let parity = 0; parity < 2; parity++)
        inline.always(continuityRun(box, terms, false, unknowns, unknowns, rhs, out, parity, j, k));
    }
  }
}

/** b − div u, into one field of `out`. The range counts the planes that are held. */
export function massResidual(
  begin: i32,
  end: i32,
  box: usize,
  state: usize,
  rhs: usize,
  out: usize,
  field: i32,
): void {
  const source = rhs + fieldOffset(box, PRESSURE);
  inline.always(residualPlanes(begin, end, box, FLOW, state, source, out + fieldOffset(box, field)));
}

/** b − ∇²χ, where all three are single fields. */
export function potentialResidual(
  begin: i32,
  end: i32,
  box: usize,
  potential: usize,
  rhs: usize,
  out: usize,
): void {
  inline.always(residualPlanes(begin, end, box, POTENTIAL, potential, rhs, out));
}

/**
 * One phase of a sweep of χ, which goes upstream: pressure works against the order of `relaxMomentum`.
 * Without `withFlow` it is on ∇²χ = b, a single field.
 */
export function relaxPotential(
  begin: i32,
  end: i32,
  box: usize,
  slabs: i32,
  phase: i32,
  withFlow: i32,
  state: usize,
  potential: usize,
  rhs: usize,
): void {
  const source = rhs + fieldOffset(box, PRESSURE);
  const first = firstCell(box, 1);
  const last = lastCell(box, 1);
  for (let slab = 2 * begin + phase; slab < 2 * end; slab += 2) {
    for (let k = slabStart(box, slab + 1, slabs) - 1; k >= slabStart(box, slab, slabs); k--) {
      for (let front = first; front <= last + 1; front++) {
        const parity = (front + k + 1) & 1;
        for (let j = min(front, last); j >= max(front - 1, first); j--) {
          if (withFlow)
            inline.always(
              continuityRun(box, FLOW | POTENTIAL, true, state, potential, source, 0, parity, j, k),
            );
          else inline.always(continuityRun(box, POTENTIAL, true, 0, potential, rhs, 0, parity, j, k));
        }
      }
    }
  }
}

/** Adds ∂χ to the velocity on the high face across one axis, and returns that axis's part of Δp times the length. */
function distributeAlong(
  record: usize,
  potential: usize,
  face: usize,
  toHigh: usize,
  toLow: usize,
  isUnknown: v128,
  viscosity: v128,
  convectingDensity: v128,
  beta: v128,
  inertia: v128,
): v128 {
  const value = v128.load(potential);
  const above = times(entry(record, SLOPE_HIGH), minus(v128.load(potential + toHigh), value));
  const below = times(entry(record, SLOPE_LOW), minus(v128.load(potential + toLow), value));
  const high = v128.load(face);
  const low = v128.load(face + toLow);
  const fromHigh = times(
    entry(record, GAP_HIGH),
    minus(times(beta, magnitude(high)), times(convectingDensity, high)),
  );
  const fromLow = times(entry(record, GAP_LOW), products(beta, magnitude(low), convectingDensity, low));
  const neighbours = products(plus(viscosity, fromHigh), above, plus(viscosity, fromLow), below);
  const change = spill(
    face,
    minus(neighbours, times(times(inertia, value), plus(magnitude(high), magnitude(low)))),
  );
  v128.store(face, plus(high, times(isUnknown, above)));
  return change;
}

function dragOf(record: usize, shear: v128): v128 {
  return plus(entry(record, DRAG), times(shear, entry(record, SHEAR)));
}

/**
 * One phase of u += ∇χ, p −= (Q + σ) χ, where Q has the density `convectingDensity`. σ stands for what a gradient does
 * not feel, and is the sum of:
 *
 * - the walls' drag, which sets the pressure where cells are longer than the box is wide;
 * - `shear` times the friction of a wall on the cell beside it;
 * - ½ `inertia` Σ A |u| per volume, which matches the like term of `relaxMomentum`.
 *
 * In a step in time, Q also has `mass`, which is ρ rate.
 */
export function distribute(
  begin: i32,
  end: i32,
  box: usize,
  slabs: i32,
  phase: i32,
  state: usize,
  potential: usize,
  convectingDensity: f64,
  viscosity: f64,
  upwinding: f64,
  inertia: f64,
  shear: f64,
  mass: f64,
): void {
  const row = ahead(box, 1, 0);
  const plane = ahead(box, 2, 0);
  const field = fieldOffset(box, 1);
  const rho = both(0.5 * convectingDensity);
  const mu = both(viscosity);
  const beta = both(0.5 * convectingDensity * upwinding);
  const diagonalWeight = both(0.5 * inertia);
  for (let slab = 2 * begin + phase; slab < 2 * end; slab += 2) {
    for (let k = slabStart(box, slab, slabs); k < slabStart(box, slab + 1, slabs); k++) {
      for (let run = 2 * firstCell(box, 1); run < 2 * lastCell(box, 1) + 2; run++) {
        const j = run >> 1;
        const parity = run & 1;
        const east = inline.always(ahead(box, 0, parity));
        const west = inline.always(behind(box, 0, parity));
        let x = inline.always(recordOf(box, 0, false, parity, j, k));
        const y = inline.always(recordOf(box, 1, false, parity, j, k));
        const z = inline.always(recordOf(box, 2, false, parity, j, k));
        const drag = plus(both(mass), plus(dragOf(y, both(shear)), dragOf(z, both(shear))));
        const perY = over(both(1), entry(y, LENGTH));
        const perZ = over(both(1), entry(z, LENGTH));
        let place = inline.always(runOffset(box, parity, j, k));
        const last = place + inline.always(runBytes(box, parity));
        do {
          const chi = potential + place;
          const u = state + place;
          const isUnknown = entry(x, IS_UNKNOWN);
          const alongX = inline.always(
            distributeAlong(x, chi, u, east, west, isUnknown, mu, rho, beta, diagonalWeight),
          );
          const alongY = inline.always(
            distributeAlong(y, chi, u + field, row, 0 - row, isUnknown, mu, rho, beta, diagonalWeight),
          );
          const alongZ = inline.always(
            distributeAlong(
              z,
              chi,
              u + 2 * field,
              plane,
              0 - plane,
              isUnknown,
              mu,
              rho,
              beta,
              diagonalWeight,
            ),
          );
          const change = plus(
            minus(over(alongX, entry(x, LENGTH)), times(plus(drag, dragOf(x, both(shear))), v128.load(chi))),
            products(perY, alongY, perZ, alongZ),
          );
          v128.store(u + 3 * field, plus(v128.load(u + 3 * field), times(isUnknown, change)));
          x += recordStep(0);
        } while ((place += 16) < last);
      }
    }
  }
}
