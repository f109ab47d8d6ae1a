// From a cell's nodes to its Gauss points and back, one direction at a time (sum factorisation), and two
// fields at a time. A "plane" holds the pair's value, ∂/∂ξ and ∂/∂η at each Gauss point.
import {
  at,
  both,
  get,
  getInteger,
  pair,
  plus,
  products,
  set,
  setPair,
  times,
  wordAt,
} from '@vcycle/core/kernels/simd';
import { Jet, Site, survey } from './point';
import { Basis, Cells, Fluid } from './records';

/** The room for Gauss points along a line. A line has six nodes at most, at degree 5. */
const WIDEST = 8;
const PLANE = 6 * WIDEST * WIDEST;

// The parts of a thread's scratch space, in doubles from its start.
const NODAL = 0;
const HALFWAY = PLANE;
const GEOMETRY = 2 * PLANE;
/** Three planes each: (u, v), (θ, nothing) and (p, nothing). A direction fills the empty halves, and a fourth. */
const STATE = 3 * PLANE;
const DIRECTION = 6 * PLANE;
const FACTORS = 7 * PLANE;
const JETS = 10 * PLANE;
export const SCRATCH_END = 11 * PLANE;

export function jetOf(scratch: usize, number: i32): Jet {
  return changetype<Jet>(at(scratch, JETS + 12 * number));
}

export function siteOf(scratch: usize): Site {
  return changetype<Site>(at(scratch, JETS + 48));
}

function interpolate(basis: Basis, points: i32, scratch: usize, plane: usize): void {
  const nodes = basis.nodes;
  const values = basis.values;
  const slopes = basis.slopes;
  const halfway = at(scratch, HALFWAY);
  for (let a = 0; a < points; a++) {
    for (let j = 0; j < nodes; j++) {
      let value = both(0);
      let slope = both(0);
      let i = 0;
      do {
        const nodal = pair(scratch, NODAL + 2 * (j * nodes + i));
        value = plus(value, times(nodal, both(get(values, a * nodes + i))));
        slope = plus(slope, times(nodal, both(get(slopes, a * nodes + i))));
      } while (++i < nodes);
      setPair(halfway, 4 * j, value);
      setPair(halfway, 4 * j + 2, slope);
    }
    for (let b = 0; b < points; b++) {
      let value = both(0);
      let byXi = both(0);
      let byEta = both(0);
      let j = 0;
      do {
        const weight = both(get(values, b * nodes + j));
        value = plus(value, times(pair(halfway, 4 * j), weight));
        byXi = plus(byXi, times(pair(halfway, 4 * j + 2), weight));
        byEta = plus(byEta, times(pair(halfway, 4 * j), both(get(slopes, b * nodes + j))));
      } while (++j < nodes);
      const out = at(plane, 6 * (b * points + a));
      setPair(out, 0, value);
      setPair(out, 2, byXi);
      setPair(out, 4, byEta);
    }
  }
}

/** The transpose of `interpolate`: overwrites the nodal pairs with the integrals of each test function. */
function integrate(basis: Basis, points: i32, scratch: usize, plane: usize): void {
  const nodes = basis.nodes;
  const values = basis.values;
  const slopes = basis.slopes;
  const halfway = at(scratch, HALFWAY);
  for (let j = 0; j < nodes; j++) {
    for (let a = 0; a < points; a++) {
      let value = both(0);
      let slope = both(0);
      let b = 0;
      do {
        const from = at(plane, 6 * (b * points + a));
        const weight = both(get(values, b * nodes + j));
        value = plus(value, products(pair(from, 0), weight, pair(from, 4), both(get(slopes, b * nodes + j))));
        slope = plus(slope, times(pair(from, 2), weight));
      } while (++b < points);
      setPair(halfway, 4 * a, value);
      setPair(halfway, 4 * a + 2, slope);
    }
    for (let i = 0; i < nodes; i++) {
      let sum = both(0);
      let a = 0;
      do {
        const weight = both(get(values, a * nodes + i));
        const slope = both(get(slopes, a * nodes + i));
        sum = plus(sum, products(pair(halfway, 4 * a), weight, pair(halfway, 4 * a + 2), slope));
      } while (++a < points);
      setPair(scratch, NODAL + 2 * (j * nodes + i), sum);
    }
  }
}

/** Field 3 is the pressure, with or without heat. */
export function basisOf(cells: Cells, field: i32): Basis {
  return field == 3 ? cells.pressure : cells.velocity;
}

export function slotsOf(cells: Cells, field: i32): usize {
  return wordAt(cells.slotOf, min(field, cells.fields) * cells.velocity.nodes * cells.velocity.nodes);
}

/** Interpolates field `first` of `a` and field `second` of `b`. */
function loadPair(
  cells: Cells,
  cell: i32,
  a: usize,
  first: i32,
  b: usize,
  second: i32,
  scratch: usize,
  plane: i32,
): void {
  const basis = basisOf(cells, first);
  const unknowns = wordAt(cells.unknowns, cell * cells.slots);
  const firstSlots = slotsOf(cells, first);
  const secondSlots = slotsOf(cells, second);
  for (let k = 0, count = basis.nodes * basis.nodes; k < count; k++) {
    set(scratch, NODAL + 2 * k, get(a, getInteger(unknowns, getInteger(firstSlots, k))));
    set(scratch, NODAL + 2 * k + 1, get(b, getInteger(unknowns, getInteger(secondSlots, k))));
  }
  interpolate(basis, cells.gaussPoints, scratch, at(scratch, plane));
}

/** Takes the cell's geometry, the state and any direction to the Gauss points. */
export function loadCell(cells: Cells, cell: i32, state: usize, direction: usize, scratch: usize): void {
  const unknowns = wordAt(cells.unknowns, cell * cells.slots);
  // Places are taken from the cell's first node, which spares the metric of a small cell from rounding.
  const origin = pair(cells.points, 2 * getInteger(unknowns, getInteger(cells.slotOf, 0)));
  for (let k = 0, count = cells.velocity.nodes * cells.velocity.nodes; k < count; k++) {
    const place = pair(cells.points, 2 * getInteger(unknowns, getInteger(cells.slotOf, k)));
    setPair(scratch, NODAL + 2 * k, f64x2.sub(place, origin));
  }
  interpolate(cells.velocity, cells.gaussPoints, scratch, at(scratch, GEOMETRY));
  const other = direction ? direction : state;
  loadPair(cells, cell, state, 0, state, 1, scratch, STATE);
  if (cells.fields == 3) loadPair(cells, cell, state, 2, other, 2, scratch, STATE + PLANE);
  loadPair(cells, cell, state, 3, other, 3, scratch, STATE + 2 * PLANE);
  if (direction) loadPair(cells, cell, direction, 0, direction, 1, scratch, DIRECTION);
}

/** Sets one field of a jet from a value and its derivatives in ξ and η. */
export function setField(jet: Jet, field: i32, site: Site, value: f64, byXi: f64, byEta: f64): void {
  const out = at(changetype<usize>(jet), 3 * field);
  set(out, 0, value);
  set(out, 1, byXi * site.xiX + byEta * site.etaX);
  set(out, 2, byXi * site.xiY + byEta * site.etaY);
}

function readField(jet: Jet, field: i32, site: Site, from: usize): void {
  inline.always(setField(jet, field, site, get(from, 0), get(from, 2), get(from, 4)));
}

/** Sets the site and the state's jet at Gauss point (a, b). */
export function visit(cells: Cells, fluid: Fluid, a: i32, b: i32, scratch: usize, jet: Jet): void {
  const here = at(scratch, 6 * (b * cells.gaussPoints + a));
  const site = siteOf(scratch);
  const map = at(here, GEOMETRY);
  const determinant = get(map, 2) * get(map, 5) - get(map, 3) * get(map, 4);
  const inverse = 1 / determinant;
  site.xiX = get(map, 5) * inverse;
  site.xiY = -get(map, 4) * inverse;
  site.etaX = -get(map, 3) * inverse;
  site.etaY = get(map, 2) * inverse;
  site.area = determinant * get(cells.gaussWeights, a) * get(cells.gaussWeights, b);
  inline.always(readField(jet, 0, site, at(here, STATE)));
  inline.always(readField(jet, 1, site, at(here, STATE + 1)));
  inline.always(readField(jet, 2, site, at(here, STATE + PLANE)));
  inline.always(readField(jet, 3, site, at(here, STATE + 2 * PLANE)));
  survey(fluid, cells.velocity.nodes - 1, jet, site);
}

export function readDirection(point: i32, scratch: usize, jet: Jet): void {
  const here = at(scratch, 6 * point);
  const site = siteOf(scratch);
  inline.always(readField(jet, 0, site, at(here, DIRECTION)));
  inline.always(readField(jet, 1, site, at(here, DIRECTION + 1)));
  inline.always(readField(jet, 2, site, at(here, STATE + PLANE + 1)));
  inline.always(readField(jet, 3, site, at(here, STATE + 2 * PLANE + 1)));
}

/** Turns factors of φ, ∂φ/∂x and ∂φ/∂y into weighted factors of φ, ∂φ/∂ξ and ∂φ/∂η. */
export function toLocal(jet: Jet, site: Site): void {
  const area = site.area;
  const xiX = area * site.xiX;
  const xiY = area * site.xiY;
  const etaX = area * site.etaX;
  const etaY = area * site.etaY;
  for (let field = changetype<usize>(jet), stop = at(field, 12); field < stop; field = at(field, 3)) {
    const byX = get(field, 1);
    const byY = get(field, 2);
    set(field, 0, area * get(field, 0));
    set(field, 1, byX * xiX + byY * xiY);
    set(field, 2, byX * etaX + byY * etaY);
  }
}

export function writeFactors(point: i32, scratch: usize, jet: Jet): void {
  const here = at(scratch, FACTORS + 6 * point);
  const from = changetype<usize>(jet);
  for (let k = 0; k < 3; k++) {
    setPair(here, 2 * k, f64x2(get(from, k), get(from, 3 + k)));
    set(here, PLANE + 2 * k, get(from, 6 + k));
    set(here, 2 * PLANE + 2 * k, get(from, 9 + k));
  }
}

/** Integrates the factors, and overwrites the cell's slots in `out`. */
export function storeCell(cells: Cells, scratch: usize, out: usize): void {
  for (let field = 0; field < 4; field++) {
    if (field == 2 && cells.fields == 2) continue;
    const basis = basisOf(cells, field);
    if (field != 1)
      integrate(basis, cells.gaussPoints, scratch, at(scratch, FACTORS + max(0, field - 1) * PLANE));
    const slots = slotsOf(cells, field);
    const nodal = at(scratch, NODAL + (field == 1 ? 1 : 0));
    for (let k = 0, count = basis.nodes * basis.nodes; k < count; k++)
      set(out, getInteger(slots, k), get(nodal, 2 * k));
  }
}
