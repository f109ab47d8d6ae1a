// The Jacobian of the first-order fluxes and the thin-layer terms, and the matrix of the step in pseudo-time.
import { at, get, getInteger, setSingle } from '@vcycle/core/kernels/simd';
import { blockAt, column, four, Four, scaled, setColumn } from './blocks';
import {
  densityOf,
  enthalpyOf,
  GAMMA,
  gasOf,
  machSquared,
  perEnthalpy,
  referenceSpeedSquared,
  specificHeat,
} from './gas';
import { CONDUCTANCE, EDDY_VISCOSITY, faceAt, LENGTH, NX, NY, propertiesAt, VISCOSITY } from './records';
import { roeBlock, roeFlux } from './roe';
import { conductivityOf, meanOf } from './viscous';

export function addToColumn(block: usize, index: i32, value: v128): void {
  setColumn<Four>(block, index, f32x4.add(column<Four>(block, index), value));
}

/** The two blocks of each edge, in its two `slots`. `properties` is 0 in inviscid flow. */
export function flowBlocks(
  begin: i32,
  end: i32,
  gas: usize,
  ends: usize,
  slots: usize,
  faces: usize,
  state: usize,
  properties: usize,
  blocks: usize,
): void {
  gasOf(gas);
  for (let edge = begin; edge < end; edge++) {
    const left = getInteger(ends, 2 * edge);
    const right = getInteger(ends, 2 * edge + 1);
    const face = faceAt(faces, edge);
    const L = at(state, 4 * left);
    const R = at(state, 4 * right);
    const nx = get(face, NX);
    const ny = get(face, NY);
    const length = get(face, LENGTH);
    const byRight = blockAt<Four>(blocks, getInteger(slots, 2 * edge));
    const byLeft = blockAt<Four>(blocks, getInteger(slots, 2 * edge + 1));
    inline.always(
      roeFlux(
        get(L, 0),
        get(L, 1),
        get(L, 2),
        get(L, 3),
        get(R, 0),
        get(R, 1),
        get(R, 2),
        get(R, 3),
        nx,
        ny,
        get(face, CONDUCTANCE),
      ),
    );
    inline.always(roeBlock(byRight, length, -1, get(R, 0), get(R, 1), get(R, 2), get(R, 3), nx, ny));
    inline.always(roeBlock(byLeft, -length, 1, get(L, 0), get(L, 1), get(L, 2), get(L, 3), nx, ny));
    if (!properties) continue;

    const laminar = meanOf(propertiesAt(properties, left), propertiesAt(properties, right), VISCOSITY);
    const eddy = meanOf(propertiesAt(properties, left), propertiesAt(properties, right), EDDY_VISCOSITY);
    const friction = -get(face, CONDUCTANCE) * (laminar + eddy);
    const xx = friction * (1 + (nx * nx) / 3);
    const xy = (friction * nx * ny) / 3;
    const yy = friction * (1 + (ny * ny) / 3);
    const u = perEnthalpy * meanOf(L, R, 1);
    const v = perEnthalpy * meanOf(L, R, 2);
    const byU = four(0, xx, xy, xx * u + xy * v);
    const byV = four(0, xy, yy, xy * u + yy * v);
    const byT = four(0, 0, 0, -get(face, CONDUCTANCE) * conductivityOf(laminar, eddy));
    addToColumn(byRight, 1, byU);
    addToColumn(byRight, 2, byV);
    addToColumn(byRight, 3, byT);
    addToColumn(byLeft, 1, byU);
    addToColumn(byLeft, 2, byV);
    addToColumn(byLeft, 3, byT);
  }
}

/**
 * Volume over time step, times the preconditioned ∂Q/∂W, at a Courant number of 1. A cell's size is the root of its
 * volume: the lines take care of its thickness. `eddyInertias` is 0 in laminar flow.
 */
export function flowInertia(
  begin: i32,
  end: i32,
  gas: usize,
  volumes: usize,
  state: usize,
  inertias: usize,
  eddyInertias: usize,
): void {
  gasOf(gas);
  for (let node = begin; node < end; node++) {
    const u = get(state, 4 * node + 1);
    const v = get(state, 4 * node + 2);
    const T = get(state, 4 * node + 3);
    const density = densityOf(get(state, 4 * node), T);
    const reference = referenceSpeedSquared(u * u + v * v, T / machSquared);
    const rate = sqrt(get(volumes, node)) * (sqrt(u * u + v * v) + sqrt(reference));
    const own = scaled(rate, four(1, u, v, enthalpyOf(u, v, T)));
    const mass = rate * density;
    const block = blockAt<Four>(inertias, node);
    const compressibility = 1 / reference + ((GAMMA - 1) * machSquared) / T;
    setColumn<Four>(block, 0, f32x4.add(scaled(compressibility, own), four(0, 0, 0, -rate * perEnthalpy)));
    setColumn<Four>(block, 1, four(0, mass, 0, mass * u * perEnthalpy));
    setColumn<Four>(block, 2, four(0, 0, mass, mass * v * perEnthalpy));
    setColumn<Four>(
      block,
      3,
      f32x4.add(scaled(-density / T, own), four(0, 0, 0, mass * specificHeat * perEnthalpy)),
    );
    if (eddyInertias) setSingle(eddyInertias, node, mass as f32);
  }
}
