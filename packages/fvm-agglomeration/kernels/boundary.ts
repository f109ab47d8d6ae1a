// Fluxes through the boundary. A node may have several faces, so one thread takes them all.
import { at, get, getSingle, set, setSingle } from '@vcycle/core/kernels/simd';
import { blockAt, column, four, Four } from './blocks';
import { addToColumn } from './flow-jacobian';
import { densityOf, FREE_EDDY, freeU, freeV, loadGas, specificHeat } from './gas';
import { EDDY_VISCOSITY, LENGTH, NX, NY, propertiesAt, VISCOSITY, DENSITY } from './records';
import { energyFlux, massFlux, roeBlock, roeFlux, xFlux, yFlux } from './roe';
import { eddyDiffusivity } from './spalart-allmaras';
import { conductivityOf } from './viscous';

// A face's record, after its outward normal and its length. Its state is a weighted mean of its node's and another's.
const NODE = 3;
const OTHER = 4;
const OTHER_WEIGHT = 5;
const KIND = 6;
/** An outlet's pressure. For a wall inside an agglomerate, its length over its distance from the centre. */
const VALUE = 7;
/** The far field's velocity for each unit of lift. */
const VORTEX_U = 8;
const VORTEX_V = 9;
const RECORD = 10;

// Kinds, after 0 for a wall that only the pressure acts on.
const FAR_FIELD = 1;
const OUTLET = 2;
const INNER_WALL = 3;
const INNER_HEATED_WALL = 4;

function valueOn(face: usize, state: usize, unknown: i32): f64 {
  const own = get(state, 4 * (get(face, NODE) as i32) + unknown);
  return own + get(face, OTHER_WEIGHT) * (get(state, 4 * (get(face, OTHER) as i32) + unknown) - own);
}

/** Roe's flux lets each wave bring its value from its own side, which makes the condition a characteristic one. */
function openFlux(face: usize, lift: f64, p: f64, u: f64, v: f64, T: f64): void {
  if (get(face, KIND) == OUTLET) {
    roeFlux(p, u, v, T, get(face, VALUE), u, v, T, get(face, NX), get(face, NY), 1);
    return;
  }
  const inducedU = lift * get(face, VORTEX_U);
  const inducedV = lift * get(face, VORTEX_V);
  // The vortex leaves the entropy and the total enthalpy as they are.
  const farP = -inducedU * (freeU + 0.5 * inducedU) - inducedV * (freeV + 0.5 * inducedV);
  roeFlux(
    p,
    u,
    v,
    T,
    farP,
    freeU + inducedU,
    freeV + inducedV,
    1 + farP / specificHeat,
    get(face, NX),
    get(face, NY),
    1,
  );
}

/** That of the pressure on the walls. */
function liftOn(begin: i32, end: i32, faces: usize, state: usize): f64 {
  let lift: f64 = 0;
  for (let k = begin; k < end; k++) {
    const face = at(faces, RECORD * k);
    if (get(face, KIND) == 0)
      lift += get(face, LENGTH) * valueOn(face, state, 0) * (get(face, NY) * freeU - get(face, NX) * freeV);
  }
  return lift;
}

function inflowOf(face: usize, own: usize): f64 {
  const outward = get(own, 1) * get(face, NX) + get(own, 2) * get(face, NY);
  return get(face, LENGTH) * densityOf(get(own, 0), get(own, 3)) * max(0, -outward);
}

/** What an inner wall takes from an agglomerate, per unit of its velocity, temperature and eddy variable. */
let friction: f64 = 0;
let heatLoss: f64 = 0;
let eddyLoss: f64 = 0;

function innerWall(face: usize, own: usize, eddy: f64): void {
  const viscosity = get(own, VISCOSITY);
  const eddyViscosity = 0.5 * get(own, EDDY_VISCOSITY);
  friction = get(face, VALUE) * (viscosity + eddyViscosity);
  heatLoss =
    get(face, KIND) == INNER_HEATED_WALL ? get(face, VALUE) * conductivityOf(viscosity, eddyViscosity) : 0;
  eddyLoss = get(face, VALUE) * eddyDiffusivity(viscosity, get(own, DENSITY), 0.5 * eddy);
}

function subtract(array: usize, index: i32, value: f64): void {
  set(array, index, get(array, index) - value);
}

/** Subtracts the fluxes out of the domain from `out`. */
export function addBoundaryFluxes(
  begin: i32,
  end: i32,
  gas: usize,
  faces: usize,
  eddyOffset: i32,
  state: usize,
  properties: usize,
  out: usize,
): void {
  loadGas(gas);
  const lift = liftOn(begin, end, faces, state);
  for (let k = begin; k < end; k++) {
    const face = at(faces, RECORD * k);
    const node = get(face, NODE) as i32;
    const kind = get(face, KIND) as i32;
    const length = get(face, LENGTH);
    const own = at(state, 4 * node);
    const sums = at(out, 4 * node);
    const eddy = eddyOffset ? get(state, eddyOffset + node) : 0;
    const p = valueOn(face, state, 0);
    if (kind == FAR_FIELD || kind == OUTLET) {
      openFlux(face, lift, p, valueOn(face, state, 1), valueOn(face, state, 2), valueOn(face, state, 3));
      subtract(sums, 0, length * massFlux);
      subtract(sums, 1, length * xFlux);
      subtract(sums, 2, length * yFlux);
      subtract(sums, 3, length * energyFlux);
      if (eddyOffset) subtract(out, eddyOffset + node, inflowOf(face, own) * (eddy - FREE_EDDY));
      continue;
    }
    subtract(sums, 1, length * p * get(face, NX));
    subtract(sums, 2, length * p * get(face, NY));
    if (kind < INNER_WALL) continue;
    innerWall(face, propertiesAt(properties, node), eddy);
    subtract(sums, 1, friction * get(own, 1));
    subtract(sums, 2, friction * get(own, 2));
    subtract(sums, 3, heatLoss * get(own, 3));
    if (eddyOffset) subtract(out, eddyOffset + node, eddyLoss * eddy);
  }
}

/** Adds to the diagonals, as if each face had its node's own state. `scratch` has room for a block. */
export function addBoundaryJacobians(
  begin: i32,
  end: i32,
  gas: usize,
  faces: usize,
  eddyOffset: i32,
  state: usize,
  properties: usize,
  scratch: usize,
  diagonals: usize,
  eddyDiagonals: usize,
): void {
  loadGas(gas);
  for (let k = begin; k < end; k++) {
    const face = at(faces, RECORD * k);
    const node = get(face, NODE) as i32;
    const kind = get(face, KIND) as i32;
    const length = get(face, LENGTH);
    const nx = get(face, NX);
    const ny = get(face, NY);
    const own = at(state, 4 * node);
    const diagonal = blockAt<Four>(diagonals, node);
    let byEddy: f64 = 0;
    if (kind == FAR_FIELD || kind == OUTLET) {
      openFlux(face, 0, get(own, 0), get(own, 1), get(own, 2), get(own, 3));
      roeBlock(scratch, length, 1, get(own, 0), get(own, 1), get(own, 2), get(own, 3), nx, ny);
      for (let unknown = 0; unknown < 4; unknown++)
        addToColumn(diagonal, unknown, column<Four>(scratch, unknown));
      if (kind == OUTLET) {
        roeBlock(scratch, length, -1, get(face, VALUE), get(own, 1), get(own, 2), get(own, 3), nx, ny);
        for (let unknown = 1; unknown < 4; unknown++)
          addToColumn(diagonal, unknown, column<Four>(scratch, unknown));
      }
      byEddy = inflowOf(face, own);
    } else {
      addToColumn(diagonal, 0, four(0, length * nx, length * ny, 0));
    }
    if (kind >= INNER_WALL) {
      innerWall(face, propertiesAt(properties, node), eddyOffset ? get(state, eddyOffset + node) : 0);
      addToColumn(diagonal, 1, four(0, friction, 0, 0));
      addToColumn(diagonal, 2, four(0, 0, friction, 0));
      addToColumn(diagonal, 3, four(0, 0, 0, heatLoss));
      byEddy = eddyLoss;
    }
    if (eddyOffset) setSingle(eddyDiagonals, node, getSingle(eddyDiagonals, node) + (byEddy as f32));
  }
}
