import { Runtime } from '@vcycle/core';
import { checkJacobian, checkTransfer } from '@vcycle/core/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { layeredLine } from '../src/discretisation/domain/grading';
import { divide, fieldsOf, moveState, type Space, spaceOf } from '../src/discretisation/space';
import { cellTable } from '../src/solver/cell-table';
import { coarsestSolver } from '../src/solver/coarsest';
import { condensedLevel } from '../src/solver/condensed';
import { equationsOn, fluidValues, GALERKIN, gasPressure } from '../src/discretisation/equations';
import { joinRounds } from '../src/solver/joining';
import { transferBetween } from '../src/solver/transfer';
import { vanka } from '../src/solver/vanka';
import { gasSpace } from './manufactured-gas';

const runtime = new Runtime(1);
const scattered = (space: Space, size: number, seed = 0) =>
  new Float64Array(space.size).map((_, k) => size * Math.sin(seed + k * k));
function inArena(values: Float64Array): Float64Array {
  const copy = runtime.arena.doubles(values.length);
  copy.set(values);
  return copy;
}
const norm = (values: Float64Array) => Math.hypot(...values);

describe.each([2, 3, 4, 5])('degree %i', (degree) => {
  const space = gasSpace(degree, 2);
  const table = cellTable(runtime, space);
  const state = inArena(scattered(space, 0.2));
  const zero = runtime.arena.doubles(space.size);

  it.each([0, 1])('has the exact Jacobian with SUPG of weight %i', (upwinding) => {
    const equations = equationsOn(table);
    equations.setting = { share: 20, upwinding, tilt: 0.2 };
    checkJacobian(runtime, equations, state, (direction, out) => {
      equations.jacobian(state).residual(direction, zero, out);
      out.set(out.map((value) => -value));
    });
  });

  it('assembles, condenses and directly solves that Jacobian, but for what ties all cells together', () => {
    const flow = { ...space.region.flow, closed: false, impermeable: false };
    const [own, pinned] = [false, true].map((closed) => {
      const region = { ...space.region, flow: { ...flow, closed } };
      return cellTable(runtime, spaceOf(region, divide(region, [5, 3]), degree));
    });
    const at = inArena(scattered(own.space, 0.05));
    const equations = equationsOn(own);
    const setting = (equations.setting = { share: 2, upwinding: 1, tilt: 0 });
    const level = condensedLevel(pinned, (matrices) => coarsestSolver(pinned, matrices));
    level.linearise(at, fluidValues(own.space, setting, gasPressure(own.space, at), true));

    // A direction that leaves the gas's pressure as it is, and the one pressure that the solver holds.
    const direction = inArena(scattered(own.space, 1, 1));
    for (const unknown of [...own.fixed, own.unknowns[8 * own.slots - 1]]) direction[unknown] = 0;
    const [theta, change] = [at, direction].map((values) => fieldsOf(own.space, values)[2]);
    const slopes = own.space.shares.map(
      (share, k) => share / (1 + flow.coefficients.expansion * theta[k]) ** 2,
    );
    const middle = (change.length >> 1) + 2;
    change[middle] -= slopes.reduce((sum, slope, k) => sum + slope * change[k], 0) / slopes[middle];

    const [product, found] = [0, 1].map(() => runtime.arena.doubles(own.space.size));
    equations.jacobian(at).residual(direction, found, product);
    level.condense(product, product);
    const assembled = runtime.arena.doubles(own.space.size);
    level.operator.residual(direction, found, assembled);
    const onSides = [...new Set(own.unknowns.filter((_, k) => k % own.slots >= own.inner))].filter(
      (unknown) => unknown < own.space.size,
    );
    const mismatch = Float64Array.from(onSides, (unknown) => assembled[unknown] - product[unknown]);
    expect(norm(mismatch)).toBeLessThan(
      1e-4 * norm(Float64Array.from(onSides, (unknown) => product[unknown])),
    );

    level.smoother.smooth(found, product, 1);
    level.recover(found);
    expect(norm(found.map((value, k) => value + direction[k]))).toBeLessThan(2e-3 * norm(direction));
  });
});

describe('the order of elimination', () => {
  it('eliminates each unknown once, whatever cells share it', () => {
    const cell = fc.uniqueArray(fc.nat(30), { maxLength: 6 });
    fc.assert(
      fc.property(fc.array(cell, { minLength: 1, maxLength: 20 }), (cells) => {
        const eliminated = joinRounds(cells, 31).flatMap((round) => round.flatMap(({ inner }) => inner));
        expect(eliminated.sort()).toEqual([...new Set(cells.flat())].sort());
      }),
      { seed: 1 },
    );
  });
});

describe('the smoother', () => {
  it('does the same with all, some or none of its inverses kept', () => {
    const space = gasSpace(3, 4);
    const table = cellTable(runtime, space);
    const rhs = inArena(scattered(space, 1));
    const [kept, ...others] = [Infinity, 3e4, 0].map((budget) => {
      const level = condensedLevel(table, (matrices) => vanka(table, matrices, budget));
      const state = runtime.arena.doubles(space.size);
      level.linearise(state, fluidValues(space, GALERKIN, 1, false));
      level.smoother.smooth(state, rhs, 2);
      return state;
    });
    expect(norm(kept)).toBeGreaterThan(0);
    for (const other of others) expect(other).toEqual(kept);
  });
});

describe('transfers between any two grids', () => {
  const { region } = gasSpace(2, 1);
  const counts = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 2, maxLength: 2 });

  it('are transposes of each other, and exact for what the coarser holds', () => {
    fc.assert(
      fc.property(counts, counts, fc.integer({ min: 2, max: 5 }), (many, few, degree) => {
        const [fine, coarse] = [
          spaceOf(region, divide(region, many), degree),
          spaceOf(region, divide(region, few), 2),
        ];
        const transfer = transferBetween(cellTable(runtime, fine), cellTable(runtime, coarse));
        checkTransfer(runtime, transfer, { fine: fine.size, coarse: coarse.size });
        const [from, to] = [new Float64Array(coarse.size), new Float64Array(fine.size)];
        fieldsOf(coarse, from)[1].set(coarse.y);
        moveState(coarse, from, fine, to);
        expect(norm(fieldsOf(fine, to)[1].map((value, k) => value - fine.y[k]))).toBeLessThan(1e-13);
      }),
      { seed: 1, numRuns: 15 },
    );
  });
});

describe("Heuveline's mesh", () => {
  it('has his nodes and his aspect ratio, and is refined by bisection', () => {
    const [cuts, finer] = [8, 16].map((count) => layeredLine(3, 0.35).cuts(count));
    expect(cuts[1]).toBeCloseTo(0.35 ** 3 / 2, 14);
    expect((cuts[4] - cuts[3]) / cuts[1]).toBeCloseTo(15.16, 2);
    expect(finer[13]).toBeCloseTo((cuts[6] + cuts[7]) / 2, 14);
  });
});
