// The momentum equations that are solved, times the control volume. With F the outward mass flux per area:
//
//   ρ V rate φ + Σ A [F (φ_face − φ) + D (φ − φ_neighbour)] + A (p_high − p_low) = b
//
// The fluxes are sums of those of the cells, so where mass is conserved this is the conservative form.
// The scheme is in the records: for the high face and then the low one, and for flow up the axis and then down
// it, two weights give φ_face − φ from the difference across the face and the next difference upstream.
import { both, minus, plus, products, times } from '@vcycle/core/kernels/simd';
import {
  ahead,
  behind,
  cells,
  clearHalo,
  entry,
  fieldOffset,
  firstHeld,
  DIFFUSION_HIGH,
  DIFFUSION_LOW,
  heldCount,
  LENGTH,
  IS_UNKNOWN,
  PRESSURE,
  recordOf,
  recordStep,
  runBytes,
  runOffset,
  spill,
  WEIGHT_HIGH,
  WEIGHT_LOW,
  WEIGHTS,
} from './box';

/** F (φ_face − φ). The differences, of higher place minus lower, are those before the face, across it and after. */
function convected(flux: v128, record: usize, first: i32, before: v128, across: v128, after: v128): v128 {
  const up = products(entry(record, first), across, entry(record, first + 1), before);
  const down = products(entry(record, first + 2), across, entry(record, first + 3), after);
  const rising = f64x2.pmax(flux, both(0));
  return products(rising, up, minus(flux, rising), down);
}

/** What enters through the two faces across one axis, per area. `high` and `low` are fluxes up the axis. */
function gain(
  record: usize,
  here: usize,
  target: usize,
  toHigh: usize,
  toLow: usize,
  toHigher: usize,
  toLower: usize,
  high: v128,
  low: v128,
): v128 {
  const value = v128.load(here);
  const next = v128.load(here + toHigh);
  const previous = v128.load(here + toLow);
  const above = minus(next, value);
  const below = minus(value, previous);
  const diffusion = minus(
    times(entry(record, DIFFUSION_HIGH), above),
    times(entry(record, DIFFUSION_LOW), below),
  );
  spill(target, diffusion);
  const entering = inline.always(
    convected(low, record, WEIGHTS + 4, minus(previous, v128.load(here + toLower)), below, above),
  );
  const partial = spill(target, plus(diffusion, entering));
  const leaving = inline.always(
    convected(high, record, WEIGHTS, below, above, minus(v128.load(here + toHigher), next)),
  );
  return spill(target, minus(partial, leaving));
}

/** To the cell two ahead or behind. Past the halo, where its weight is 0, the cell itself stands in. */
function farther(box: usize, axis: i32, k: i32, direction: i32): usize {
  const distance: usize = axis == 0 ? 8 : 2 * ahead(box, axis, 0);
  const outside = axis == 2 && (k + 2 * direction < 0 || k + 2 * direction > cells(box, 2) + 1);
  return outside ? 0 : direction > 0 ? distance : 0 - distance;
}

function accurateRun(
  box: usize,
  state: usize,
  rhs: usize,
  out: usize,
  own: i32,
  parity: i32,
  j: i32,
  k: i32,
  density: f64,
  rate: f64,
  staggered: boolean,
): void {
  const a = own == 2 ? 0 : own + 1;
  const b = 3 - own - a;
  const ownHigh: usize = own == 2 && k == cells(box, 2) ? 0 : ahead(box, own, parity);
  const ownLow = behind(box, own, parity);
  const aHigh = ahead(box, a, parity);
  const aLow = behind(box, a, parity);
  const bHigh = ahead(box, b, parity);
  const bLow = behind(box, b, parity);
  const ownHigher = farther(box, own, k, 1);
  const ownLower = farther(box, own, k, -1);
  const aHigher = farther(box, a, k, 1);
  const aLower = farther(box, a, k, -1);
  const bHigher = farther(box, b, k, 1);
  const bLower = farther(box, b, k, -1);
  const field = fieldOffset(box, own);
  const toA = fieldOffset(box, a) - field;
  const toB = fieldOffset(box, b) - field;
  const toPressure = fieldOffset(box, PRESSURE) - field;
  // On the collocated grid a node's own velocity carries it through all six faces.
  const toALow = staggered ? toA + aLow : toA;
  const toBLow = staggered ? toB + bLow : toB;
  const ownHighCarrier = staggered ? ownHigh : 0;
  const ownLowCarrier = staggered ? ownLow : 0;
  let ownRecord = recordOf(box, own, true, parity, j, k);
  let aRecord = recordOf(box, a, false, parity, j, k);
  let bRecord = recordOf(box, b, false, parity, j, k);
  let column = own == 0 ? ownRecord : a == 0 ? aRecord : bRecord;
  let here = state + field + runOffset(box, parity, j, k);
  const end = here + runBytes(box, parity);
  do {
    const target = here + (out - state);
    const source = v128.load(here + (rhs - state));
    let high = times(both(0.5 * density), plus(v128.load(here), v128.load(here + ownHighCarrier)));
    let low = times(both(0.5 * density), plus(v128.load(here), v128.load(here + ownLowCarrier)));
    const alongOwn = plus(
      inline.always(gain(ownRecord, here, target, ownHigh, ownLow, ownHigher, ownLower, high, low)),
      minus(v128.load(here + toPressure), v128.load(here + toPressure + ownHigh)),
    );
    const near = times(both(density), entry(ownRecord, WEIGHT_LOW));
    const far = times(both(density), entry(ownRecord, WEIGHT_HIGH));
    high = products(near, v128.load(here + toA), far, v128.load(here + toA + ownHigh));
    low = products(near, v128.load(here + toALow), far, v128.load(here + toALow + ownHigh));
    const alongA = inline.always(gain(aRecord, here, target, aHigh, aLow, aHigher, aLower, high, low));
    high = products(near, v128.load(here + toB), far, v128.load(here + toB + ownHigh));
    low = products(near, v128.load(here + toBLow), far, v128.load(here + toBLow + ownHigh));
    const alongB = inline.always(gain(bRecord, here, target, bHigh, bLow, bHigher, bLower, high, low));

    const aLength = entry(aRecord, LENGTH);
    const bLength = entry(bRecord, LENGTH);
    const stored = times(both(density * rate), v128.load(here));
    const sideways = products(bLength, minus(alongA, times(aLength, stored)), aLength, alongB);
    const gained = products(times(aLength, bLength), alongOwn, entry(ownRecord, LENGTH), sideways);
    v128.store(target, times(entry(column, IS_UNKNOWN), plus(source, gained)));
    ownRecord += recordStep(own);
    aRecord += recordStep(a);
    bRecord += recordStep(b);
    column += recordStep(0);
  } while ((here += 16) < end);
}

/** The range counts the planes that are held. */
export function accurateResidual(
  begin: i32,
  end: i32,
  box: usize,
  state: usize,
  rhs: usize,
  out: usize,
  density: f64,
  rate: f64,
  outletDensity: f64,
  staggered: i32,
): void {
  for (let k = firstHeld(box, 2) + begin; k < firstHeld(box, 2) + end; k++) {
    for (let j = firstHeld(box, 1); j < firstHeld(box, 1) + heldCount(box, 1); j++) {
      for (let own = 0; own < 3; own++) {
        if (!clearHalo(box, out + fieldOffset(box, own), own, j, k)) continue;
        const rho = own == 2 && k == cells(box, 2) ? outletDensity : density;
        for (let parity = 0; parity < 2; parity++)
          accurateRun(box, state, rhs, out, own, parity, j, k, rho, rate, staggered != 0);
      }
    }
  }
}
