// The first-order momentum equations, times the control volume. For a component φ, with A the area of a face,
// f half the outward mass flux through it per area, and D the viscosity over the distance to the neighbour:
//
//   ρ V rate φ + Σ A (D + β|f| − f)(φ − φ_neighbour) + A (p_high − p_low) = b
//
// `rate` is 0, except in an implicit step in time.
// β = 1 is the upwind scheme of Fuchs and Zhao (1984). Less is closer to the accurate equations.
import { both, magnitude, minus, over, plus, products, times } from '@vcycle/core/kernels/simd';
import {
  ahead,
  behind,
  cells,
  clearHalo,
  entry,
  fieldOffset,
  firstCell,
  firstHeld,
  DIFFUSION_HIGH,
  DIFFUSION_LOW,
  hasUnknowns,
  heldCount,
  lastCell,
  LENGTH,
  IS_UNKNOWN,
  planeBytes,
  PRESSURE,
  recordOf,
  recordStep,
  rowOffset,
  runBytes,
  runOffset,
  spill,
  slabStart,
} from './box';

function sumAt(place: usize, toNext: usize): v128 {
  return plus(v128.load(place), v128.load(place + toNext));
}

/** What enters through the two faces across one axis, per area. `high` and `low` are twice the velocities there. */
function gainAlong(
  record: usize,
  value: v128,
  here: usize,
  toHigh: usize,
  toLow: usize,
  high: v128,
  low: v128,
  quarter: v128,
  beta: v128,
): v128 {
  const fromHigh = minus(
    plus(entry(record, DIFFUSION_HIGH), times(beta, magnitude(high))),
    times(quarter, high),
  );
  const fromLow = plus(entry(record, DIFFUSION_LOW), products(beta, magnitude(low), quarter, low));
  return inline.always(neighbourSum(value, here, toHigh, toLow, fromHigh, fromLow));
}

/** It leaves out the net flux, which is 0 where mass is conserved, so that it is always positive. */
function diagonalAlong(record: usize, high: v128, low: v128, diagonalWeight: v128): v128 {
  const diffusion = plus(entry(record, DIFFUSION_HIGH), entry(record, DIFFUSION_LOW));
  return plus(diffusion, times(diagonalWeight, plus(magnitude(high), magnitude(low))));
}

/**
 * One run of one component. With `relax`, it takes Gauss-Seidel's step with `inertia` Σ A |f| added to the
 * diagonal; otherwise the residual goes to `out`. `drop` is added to the fall in pressure along the control volume.
 *
 * At an outlet nothing lies ahead, so the offset that way is 0. That leaves the parabolic equation (7).
 */
function momentumRun(
  box: usize,
  state: usize,
  rhs: usize,
  out: usize,
  relax: boolean,
  own: i32,
  parity: i32,
  j: i32,
  k: i32,
  density: f64,
  rate: f64,
  upwinding: f64,
  inertia: f64,
  drop: f64,
): void {
  const a = own == 2 ? 0 : own + 1;
  const b = 3 - own - a;
  const ownHigh: usize = own == 2 && k == cells(box, 2) ? 0 : inline.always(ahead(box, own, parity));
  const ownLow = inline.always(behind(box, own, parity));
  const aHigh = inline.always(ahead(box, a, parity));
  const aLow = inline.always(behind(box, a, parity));
  const bHigh = inline.always(ahead(box, b, parity));
  const bLow = inline.always(behind(box, b, parity));
  const field = inline.always(fieldOffset(box, own));
  const toA = inline.always(fieldOffset(box, a)) - field;
  const toB = inline.always(fieldOffset(box, b)) - field;
  const toPressure = inline.always(fieldOffset(box, PRESSURE)) - field;
  let ownRecord = inline.always(recordOf(box, own, true, parity, j, k));
  let aRecord = inline.always(recordOf(box, a, false, parity, j, k));
  let bRecord = inline.always(recordOf(box, b, false, parity, j, k));
  let column = own == 0 ? ownRecord : a == 0 ? aRecord : bRecord;
  const quarter = both(0.25 * density);
  const beta = both(0.25 * density * upwinding);
  const diagonalWeight = both(0.25 * density * (upwinding + inertia));
  const mass = both(density * rate);
  let here = state + field + inline.always(runOffset(box, parity, j, k));
  const end = here + inline.always(runBytes(box, parity));
  do {
    const target = relax ? here : here + (out - state);
    const value = v128.load(here);
    let high = plus(value, v128.load(here + ownHigh));
    let low = plus(value, v128.load(here + ownLow));
    let area = times(entry(aRecord, LENGTH), entry(bRecord, LENGTH));
    const storing = times(mass, entry(ownRecord, LENGTH));
    const fall = plus(
      minus(both(drop), times(storing, value)),
      minus(v128.load(here + toPressure), v128.load(here + toPressure + ownHigh)),
    );
    let gain = inline.always(gainAlong(ownRecord, value, here, ownHigh, ownLow, high, low, quarter, beta));
    let residual = plus(v128.load(here + (rhs - state)), times(area, plus(fall, gain)));
    let diagonal = times(
      area,
      plus(storing, inline.always(diagonalAlong(ownRecord, high, low, diagonalWeight))),
    );
    spill(target, residual);
    if (relax) spill(target, diagonal);

    high = sumAt(here + toA, ownHigh);
    low = sumAt(here + toA + aLow, ownHigh);
    area = times(entry(ownRecord, LENGTH), entry(bRecord, LENGTH));
    gain = inline.always(gainAlong(aRecord, value, here, aHigh, aLow, high, low, quarter, beta));
    residual = plus(residual, times(area, gain));
    diagonal = plus(diagonal, times(area, inline.always(diagonalAlong(aRecord, high, low, diagonalWeight))));
    spill(target, residual);
    if (relax) spill(target, diagonal);

    high = sumAt(here + toB, ownHigh);
    low = sumAt(here + toB + bLow, ownHigh);
    area = times(entry(ownRecord, LENGTH), entry(aRecord, LENGTH));
    gain = inline.always(gainAlong(bRecord, value, here, bHigh, bLow, high, low, quarter, beta));
    residual = times(entry(column, IS_UNKNOWN), plus(residual, times(area, gain)));
    diagonal = plus(diagonal, times(area, inline.always(diagonalAlong(bRecord, high, low, diagonalWeight))));

    v128.store(target, relax ? plus(value, over(residual, diagonal)) : residual);
    ownRecord += recordStep(own);
    aRecord += recordStep(a);
    bRecord += recordStep(b);
    column += recordStep(0);
  } while ((here += 16) < end);
}

/** The two neighbours' differences from `value`, weighted. */
export function neighbourSum(
  value: v128,
  here: usize,
  toHigh: usize,
  toLow: usize,
  high: v128,
  low: v128,
): v128 {
  return products(high, minus(v128.load(here + toHigh), value), low, minus(v128.load(here + toLow), value));
}

function relaxRun(
  box: usize,
  state: usize,
  rhs: usize,
  own: i32,
  parity: i32,
  j: i32,
  k: i32,
  density: f64,
  rate: f64,
  upwinding: f64,
  inertia: f64,
  drop: f64,
): void {
  inline.always(
    momentumRun(box, state, rhs, 0, true, own, parity, j, k, density, rate, upwinding, inertia, drop),
  );
}

/**
 * One phase of a sweep of all three components; the range counts its slabs. Planes go downstream. In each, the
 * black cells follow a row behind the red ones, so the plane is read once. It also clears `potential`.
 */
export function relaxMomentum(
  begin: i32,
  end: i32,
  box: usize,
  slabs: i32,
  phase: i32,
  state: usize,
  rhs: usize,
  potential: usize,
  density: f64,
  rate: f64,
  upwinding: f64,
  inertia: f64,
): void {
  for (let slab = 2 * begin + phase; slab < 2 * end; slab += 2) {
    for (let k = slabStart(box, slab, slabs); k < slabStart(box, slab + 1, slabs); k++) {
      const plane = potential + rowOffset(box, firstHeld(box, 1), k);
      memory.fill(plane, 0, planeBytes(box));
      if (k == firstCell(box, 2)) memory.fill(plane - planeBytes(box), 0, planeBytes(box));
      if (k == lastCell(box, 2)) memory.fill(plane + planeBytes(box), 0, planeBytes(box));
      const components = k < cells(box, 2) ? 3 : 2;
      for (let front = firstCell(box, 1); front <= lastCell(box, 1) + 1; front++) {
        for (let j = front; j >= front - 1; j--) {
          for (let own = 0; own < components; own++) {
            if (inline.always(hasUnknowns(box, own, j, k)))
              relaxRun(box, state, rhs, own, (front + k) & 1, j, k, density, rate, upwinding, inertia, 0);
          }
        }
      }
    }
  }
}

/** One colour of the outlet's own velocities; the range counts its rows. */
export function relaxOutlet(
  begin: i32,
  end: i32,
  box: usize,
  colour: i32,
  state: usize,
  rhs: usize,
  density: f64,
  rate: f64,
  upwinding: f64,
  drop: f64,
): void {
  for (let j = firstCell(box, 1) + begin; j < firstCell(box, 1) + end; j++)
    relaxRun(box, state, rhs, 2, (j + colour) & 1, j, cells(box, 2), density, rate, upwinding, 0, drop);
}

function residualRow(
  box: usize,
  state: usize,
  rhs: usize,
  out: usize,
  own: i32,
  j: i32,
  k: i32,
  density: f64,
  rate: f64,
  upwinding: f64,
): void {
  for (let parity = 0; parity < 2; parity++)
    inline.always(
      momentumRun(box, state, rhs, out, false, own, parity, j, k, density, rate, upwinding, 0, 0),
    );
}

/** The residuals of the outlet's own velocities, into one plane; the range counts its rows. */
export function outletResidual(
  begin: i32,
  end: i32,
  box: usize,
  state: usize,
  rhs: usize,
  plane: usize,
  density: f64,
  rate: f64,
  upwinding: f64,
): void {
  const out = plane - fieldOffset(box, 2) - rowOffset(box, firstHeld(box, 1), cells(box, 2));
  for (let j = firstCell(box, 1) + begin; j < firstCell(box, 1) + end; j++)
    residualRow(box, state, rhs, out, 2, j, cells(box, 2), density, rate, upwinding);
}

/** The range counts the planes that are held. */
export function momentumResidual(
  begin: i32,
  end: i32,
  box: usize,
  state: usize,
  rhs: usize,
  out: usize,
  density: f64,
  rate: f64,
  outletDensity: f64,
  upwinding: f64,
): void {
  for (let k = firstHeld(box, 2) + begin; k < firstHeld(box, 2) + end; k++) {
    for (let j = firstHeld(box, 1); j < firstHeld(box, 1) + heldCount(box, 1); j++) {
      for (let own = 0; own < 3; own++) {
        if (!clearHalo(box, out + fieldOffset(box, own), own, j, k)) continue;
        const rho = own == 2 && k == cells(box, 2) ? outletDensity : density;
        residualRow(box, state, rhs, out, own, j, k, rho, rate, upwinding);
      }
    }
  }
}
