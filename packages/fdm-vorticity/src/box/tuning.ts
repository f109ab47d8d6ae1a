// How hard a grid will be to solve, and the settings that follow from it, so that users have none to tune.
//
// The first-order equations add a viscosity of about speed × cell size. Deferred correction removes an
// error that only true viscosity damps, such as one in the strength of a vortex, by their ratio per step:
// so the cell Reynolds number sets the rate. The constants come from cavities and stirred boxes.
import { alongColumns, clamp, controlLength } from '@vcycle/core';
import type { BoxFlow } from '@vcycle/core/box-flow';
import { type VorticityLevel, OMEGA, PSI } from './level';

/** In the accelerated norm, against ψ's 1. Slow errors show in ψ, and fast ones would drown them in ω. */
const VORTICITY_WEIGHT = 0.01;
/** A grid is too coarse beyond Re × top speed × thinnest cell × thickest cell = this. */
const RESOLVABLE = 0.32;
/** With fewer cells across than this, a grid resolves less still. */
const FEW_CELLS = 32;

function topSpeed({ grid: { x, y }, layout }: VorticityLevel, flow: BoxFlow, state: Float64Array): number {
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
function cellsAcross({ grid: { x, y } }: VorticityLevel): Float64Array {
  const across = x[x.length - 1] < y[y.length - 1] ? x : y;
  return across
    .slice(1)
    .map((at, k) => at - across[k])
    .sort();
}

/** The largest fraction of the case's Reynolds number that the grid resolves, for a flow as fast as this state. */
export function resolvableFraction(level: VorticityLevel, flow: BoxFlow, state: Float64Array): number {
  const cells = cellsAcross(level);
  const resolvable = RESOLVABLE * Math.min(1, cells.length / FEW_CELLS);
  return resolvable / (flow.reynolds * topSpeed(level, flow, state) * cells[0] * cells[cells.length - 1]);
}

/** Each step that acceleration remembers costs 16 bytes a node. */
export function mostAndersonDepth(nodes: number): number {
  return clamp(Math.round(3e6 / nodes), 4, 32);
}

export function tuningOf(level: VorticityLevel, flow: BoxFlow, state: Float64Array) {
  const { columns, rows } = level.layout;
  const speed = topSpeed(level, flow, state) || 1;
  const cellReynolds = (flow.reynolds * speed) / (Math.min(columns, rows) - 1);
  // However fine the grid, its coarse levels are too viscous, and an error in a vortex takes this many cycles to halve.
  const vortexHalfLife = (flow.reynolds * speed) / 300;
  return {
    /** By the top speed. */
    reynolds: flow.reynolds * speed,
    /** The steps that Anderson acceleration remembers. */
    depth: clamp(
      Math.round(Math.max(0.7 * cellReynolds, vortexHalfLife)),
      4,
      mostAndersonDepth(columns * rows),
    ),
    patience: clamp(Math.round(2 * cellReynolds), 30, 100),
    errorHalfLife: clamp(Math.round(Math.max(0.3 * cellReynolds, vortexHalfLife)), 2, 40),
  };
}

/** Weights that make the accelerated norm an integral over the box. */
export function accelerationWeights({ runtime, grid: { x, y }, layout }: VorticityLevel): Float32Array {
  const weights = runtime.arena.singles(2 * layout.plane);
  const [alongX, alongY] = [x, y].map((axis) =>
    axis.map((_, node) => Math.sqrt(controlLength(axis, node) * axis.length)),
  );
  for (const [field, factor] of [
    [PSI, 1],
    [OMEGA, VORTICITY_WEIGHT],
  ]) {
    const rows = Array.from(alongY, (weight) => ({ start: 0, weights: [factor * weight] }));
    layout.write(alongColumns(alongX, x.length, rows), weights, field);
  }
  return weights;
}
