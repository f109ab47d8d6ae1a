// Heuveline's Algorithm 1: a V-cycle with the full order on the finest level, and Q2/Q1 with SUPG below it.
// All levels have the finest one's grad-div term: with another, their pressures would be out of scale.
import { multigridCycle, type Transfer } from '@vcycle/core';
import type { Division } from '../discretisation/lattice';
import { type Space, spaceOf } from '../discretisation/space';
import { type CellTable, cellTable } from './cell-table';
import { coarsestSolver } from './coarsest';
import { condensedLevel, type CondensedLevel } from './condensed';
import { fluidValues, gasPressure, type Setting } from '../discretisation/equations';
import { isStretched } from './patches';
import { transferBetween } from './transfer';
import { type Vanka, vanka } from './vanka';

export interface Multigrid {
  /** Overwrites `correction` with one cycle's answer. Returns the smoothing that it took, in sweeps of the finest level. */
  cycle(residual: Float64Array, correction: Float64Array): number;
  readonly levels: number;
  /** The share of the patches' inverses that is kept, by size. */
  readonly resident: number;
  linearise(state: Float64Array, setting: Setting): void;
}

/**
 * An error of high order along a stretched cell, and smooth across many of them, escapes both the patches and Q2/Q1.
 * So a high order with more such cells than this gets a third sweep each way.
 */
const SWEEPS = { usual: 2, stretched: 3, fromCells: 2000 };
/** The weights of SUPG in the cycle. Without a little on the finest level, sweeps diverge in long, fast cells. */
const UPWINDING = { finest: 0.1, below: 1 };

function sweepsOn(space: Space): number {
  let stretched = 0;
  for (let cell = 0; cell < space.cells && space.velocity.basis.degree > 2; cell++)
    stretched += Number(isStretched(space, cell));
  return stretched > SWEEPS.fromCells ? SWEEPS.stretched : SWEEPS.usual;
}

/** Between the sides of two levels: the coarser one's interiors are condensed on the way down. */
function betweenSides(transfer: Transfer, coarse: CondensedLevel): Transfer {
  return {
    ...transfer,
    restrictResidual(from, to) {
      transfer.restrictResidual(from, to);
      coarse.condense(to, to);
    },
    addCorrection(from, to) {
      coarse.recover(from);
      transfer.addCorrection(from, to);
    },
  };
}

/**
 * `below` has the coarser levels. `budget` is the memory for patches' inverses, in bytes, on
 * which the coarser levels have first call.
 */
export function multigridOn(finest: CellTable, below: readonly Division[], budget: number): Multigrid {
  const { runtime, space } = finest;
  const { region } = space;
  const tables = [finest, ...below.map((division) => cellTable(runtime, spaceOf(region, division, 2)))];
  const smoothers: Vanka[] = [];
  const total = (key: 'keptBytes' | 'allBytes') =>
    smoothers.reduce((sum, smoother) => sum + smoother[key], 0);
  const levels = tables
    .toReversed()
    .map((table, height) =>
      condensedLevel(table, (matrices) => {
        if (height === 0) return coarsestSolver(table, matrices);
        return smoothers[smoothers.push(vanka(table, matrices, budget - total('keptBytes'))) - 1];
      }),
    )
    .reverse();
  const transfers = below.map((_, k) =>
    betweenSides(transferBetween(tables[k], tables[k + 1]), levels[k + 1]),
  );
  const states = tables.slice(1).map((table) => runtime.arena.doubles(table.space.size));
  const eachWay = sweepsOn(space);
  const sweeps = { preSweeps: eachWay, postSweeps: eachWay, coarsestSweeps: 1 };
  const cycle = multigridCycle(runtime, { levels, transfers }, { shape: 'V', scheme: 'linear', ...sweeps });
  const rhs = runtime.arena.doubles(space.size);

  return {
    cycle(residual, correction) {
      const before = cycle.workUnits;
      rhs.set(residual);
      levels[0].scale(rhs);
      levels[0].condense(rhs, rhs);
      cycle.smooth(correction.fill(0), rhs, 1);
      levels[0].recover(correction);
      return cycle.workUnits - before;
    },
    levels: levels.length,
    resident: smoothers.length > 0 ? total('keptBytes') / total('allBytes') : 1,
    linearise(state, setting) {
      const pressure = gasPressure(space, state);
      const direct = levels.length === 1;
      const upwinding = Math.max(setting.upwinding, direct ? 0 : UPWINDING.finest);
      levels[0].linearise(
        state,
        fluidValues(space, { ...setting, upwinding }, pressure, direct),
        setting.upwinding,
      );
      states.forEach((own, k) => {
        transfers[k].restrictState(k === 0 ? state : states[k - 1], own);
        levels[k + 1].linearise(
          own,
          fluidValues(space, { ...setting, upwinding: UPWINDING.below }, pressure, false),
          setting.upwinding,
        );
      });
    },
  };
}
