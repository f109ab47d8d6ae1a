// How hard a grid will be to solve, and the settings that follow from it, so that users have none to tune.
//
// The first-order equations add a viscosity of about speed × cell size. Deferred correction removes an
// error that only true viscosity damps, such as one in the strength of a vortex, by their ratio per step:
// so the cell Reynolds number sets the pace. The constants come from cavities and stirred boxes.
import type { BoxFlow } from '../box/flow';
import { controlLength, type FlowLevel, OMEGA, PSI } from './level';

/** In the accelerated norm, against ψ's 1. Slow errors show in ψ, and fast ones would drown them in ω. */
const VORTICITY_WEIGHT = 0.01;
/** A grid is too coarse beyond Re × top speed × thinnest cell × thickest cell = this. */
const RESOLVABLE = 0.32;
/** With fewer cells across than this, a grid resolves less still. */
const FEW_CELLS = 32;

const clamp = (value: number, least: number, most: number) =>
  Math.max(least, Math.min(Math.round(value), most));

function topSpeed({ grid: { x, y }, layout }: FlowLevel, flow: BoxFlow, state: Float64Array): number {
  let fastest = flow.fastestWall;
  const stride = Math.ceil(Math.min(x.length, y.length) / 64);
  for (let j = 1; j < y.length && flow.force.largest > 0; j += stride) {
    for (let i = 1; i < x.length; i += stride) {
      const psi = state[layout.index(i, j, PSI)];
      const u = (psi - state[layout.index(i, j - 1, PSI)]) / (y[j] - y[j - 1]);
      const v = (state[layout.index(i - 1, j, PSI)] - psi) / (x[i] - x[i - 1]);
      fastest = Math.max(fastest, Math.abs(u), Math.abs(v));
    }
  }
  return fastest;
}

/** The lengths of the cells across the shorter side, least first. */
function cellsAcross({ grid: { x, y } }: FlowLevel): Float64Array {
  const across = x[x.length - 1] < y[y.length - 1] ? x : y;
  return across
    .slice(1)
    .map((at, k) => at - across[k])
    .sort();
}

/** The largest share of the case's Reynolds number that the grid resolves, for a flow as fast as this state. */
export function resolvableShare(level: FlowLevel, flow: BoxFlow, state: Float64Array): number {
  const cells = cellsAcross(level);
  const resolvable = RESOLVABLE * Math.min(1, cells.length / FEW_CELLS);
  return resolvable / (flow.reynolds * topSpeed(level, flow, state) * cells[0] * cells[cells.length - 1]);
}

/** Each step that acceleration remembers costs 16 bytes a node. */
export function deepestAcceleration(nodes: number): number {
  return clamp(3e6 / nodes, 4, 32);
}

export function paceOf(level: FlowLevel, flow: BoxFlow, state: Float64Array) {
  const { columns, rows } = level.layout;
  const speed = topSpeed(level, flow, state) || 1;
  const cellReynolds = (flow.reynolds * speed) / (Math.min(columns, rows) - 1);
  return {
    depth: clamp(0.7 * cellReynolds, 4, deepestAcceleration(columns * rows)),
    patience: clamp(2 * cellReynolds, 30, 100),
    slowness: clamp(0.4 * cellReynolds, 2, 40),
  };
}

/** Weights that make the accelerated norm an integral over the box. */
export function accelerationWeights({ runtime, grid: { x, y }, layout }: FlowLevel): Float32Array {
  const weights = runtime.arena.singles(2 * layout.plane);
  const row = new Float32Array(layout.stride);
  x.forEach((_, i) => (row[layout.place(i)] = Math.sqrt(controlLength(x, i) * x.length)));
  for (let j = 0; j < y.length; j++) {
    const factor = Math.sqrt(controlLength(y, j) * y.length);
    for (let k = 0; k < layout.stride; k++) {
      weights[PSI * layout.plane + j * layout.stride + k] = factor * row[k];
      weights[OMEGA * layout.plane + j * layout.stride + k] = VORTICITY_WEIGHT * factor * row[k];
    }
  }
  return weights;
}
