// The Jacobian of the first-order fluxes and the thin-layer terms.
import { at, get, getInteger } from '@vcycle/core/kernels/simd';
import { blockAt, column, four, Four, setColumn } from './blocks';
import { loadGas, perEnthalpy } from './gas';
import { CONDUCTANCE, EDDY_VISCOSITY, faceAt, LENGTH, NX, NY, propertiesAt, VISCOSITY } from './records';
import { roeBlock, roeFlux } from './roe';
import { conductivityOf, meanOf } from './viscous';

export function addToColumn(block: usize, index: i32, value: v128): void {
  setColumn<Four>(block, index, f32x4.add(column<Four>(block, index), value));
}

/** Overwrites the derivatives of what an edge takes from its left node by the right one's state, and the other way round. */
function edgeBlocks(
  left: i32,
  right: i32,
  face: usize,
  state: usize,
  properties: usize,
  byRight: usize,
  byLeft: usize,
): void {
  const L = at(state, 4 * left);
  const R = at(state, 4 * right);
  const nx = get(face, NX);
  const ny = get(face, NY);
  const length = get(face, LENGTH);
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
  if (!properties) return;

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
  loadGas(gas);
  for (let edge = begin; edge < end; edge++) {
    const left = getInteger(ends, 2 * edge);
    const right = getInteger(ends, 2 * edge + 1);
    const face = faceAt(faces, edge);
    const byRight = blockAt<Four>(blocks, getInteger(slots, 2 * edge));
    const byLeft = blockAt<Four>(blocks, getInteger(slots, 2 * edge + 1));
    inline.always(edgeBlocks(left, right, face, state, properties, byRight, byLeft));
  }
}

/** What a node's fluxes take from it they give to its neighbours, so each block column adds up to nothing. */
export function sumDiagonals(
  begin: i32,
  end: i32,
  rowStarts: usize,
  transposes: usize,
  blocks: usize,
  diagonals: usize,
): void {
  for (let node = begin; node < end; node++) {
    const stop = getInteger(rowStarts, node + 1);
    for (let k = 0; k < 4; k++) {
      let sum = f32x4.splat(0);
      for (let entry = getInteger(rowStarts, node); entry < stop; entry++)
        sum = f32x4.sub(sum, column<Four>(blocks, 4 * getInteger(transposes, entry) + k));
      setColumn<Four>(diagonals, 4 * node + k, sum);
    }
  }
}

/** Takes a block of a node's column from its diagonal, and stores it unless its `place` is −1. */
function takeBlock(block: usize, diagonal: usize, blocks: usize, place: i32): void {
  for (let k = 0; k < 4; k++) {
    addToColumn(diagonal, k, f32x4.neg(column<Four>(block, k)));
    if (place >= 0) setColumn<Four>(blocks, 4 * place + k, column<Four>(block, k));
  }
}

/**
 * The diagonal, and of the other blocks only those that have `places`. Each strip fills the columns of its own nodes, so
 * an edge between two strips is linearised by both. `scratch` has room for two blocks for each strip.
 */
export function flowLineBlocks(
  begin: i32,
  end: i32,
  gas: usize,
  stripStarts: usize,
  lineStarts: usize,
  rowStarts: usize,
  columns: usize,
  links: usize,
  slots: usize,
  places: usize,
  faces: usize,
  state: usize,
  properties: usize,
  scratch: usize,
  blocks: usize,
  diagonals: usize,
): void {
  loadGas(gas);
  for (let strip = begin; strip < end; strip++) {
    const first = getInteger(lineStarts, getInteger(stripStarts, strip));
    const stop = getInteger(lineStarts, getInteger(stripStarts, strip + 1));
    const byRight = blockAt<Four>(scratch, 2 * strip);
    const byLeft = blockAt<Four>(scratch, 2 * strip + 1);
    for (let k = 4 * first; k < 4 * stop; k++) setColumn<Four>(diagonals, k, f32x4.splat(0));
    for (let node = first; node < stop; node++) {
      for (let entry = getInteger(rowStarts, node); entry < getInteger(rowStarts, node + 1); entry++) {
        const other = getInteger(columns, entry);
        if (other >= first && other < node) continue;
        const edge = getInteger(links, entry) >> 1;
        const left = min(node, other);
        const right = max(node, other);
        inline.always(edgeBlocks(left, right, faceAt(faces, edge), state, properties, byRight, byLeft));
        if (right < stop) {
          const place = getInteger(places, getInteger(slots, 2 * edge));
          inline.always(takeBlock(byRight, blockAt<Four>(diagonals, right), blocks, place));
        }
        if (left >= first) {
          const place = getInteger(places, getInteger(slots, 2 * edge + 1));
          inline.always(takeBlock(byLeft, blockAt<Four>(diagonals, left), blocks, place));
        }
      }
    }
  }
}
