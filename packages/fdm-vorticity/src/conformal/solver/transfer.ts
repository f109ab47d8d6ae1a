// Transfers between annulus grids, one direction at a time.
//
// The implicit ones of Chou's Appendix A ask that five neighbouring values lie on a cubic, which makes a
// tridiagonal system along each grid line. All lines share it, and the rows of its inverse fall off sixfold a
// node. So each row is found once, on a window, and applied as a stencil.
import type { Axis, Stencil, Transfer } from '@vcycle/core';
import { angleOf, wrapped } from '../discretisation/grid';
import type { AnnulusLevel } from '../discretisation/level';

/** A fine axis and its coarser one. Around the cylinders, node numbers run on into other turns. */
interface AxisPair {
  /** NaN beyond a wall. */
  at(node: number): number;
  /** A fine node's number on the coarse axis, or undefined if it is dropped. */
  coarse(node: number): number | undefined;
}

/** One equation of a tridiagonal system: its weights on three unknowns, and its right side as a stencil on data. */
interface TridiagonalRow extends Stencil {
  readonly band: readonly number[];
}

const KNOWN = [0, 1, 0];
const identityRow = (start: number): TridiagonalRow => ({ band: KNOWN, start, weights: [1] });

/** The weights of the fourth divided difference, which is 0 on a cubic. */
function fourthDifference(places: number[]): number[] {
  return places.map((own) => 1 / places.reduce((product, other) => product * (own - other || 1), 1));
}

/** The middle unknown of a window of equations, as a stencil on the data. */
function middleUnknown(equations: readonly TridiagonalRow[]): Stencil {
  // Its row of the inverse solves the transposed system, here by Thomas's algorithm.
  const count = equations.length;
  const [ratios, row] = [new Array<number>(count).fill(0), new Array<number>(count).fill(0)];
  for (let k = 0; k < count; k++) {
    const lower = k > 0 ? equations[k - 1].band[2] : 0;
    const pivot = equations[k].band[1] - (k > 0 ? lower * ratios[k - 1] : 0);
    ratios[k] = k < count - 1 ? equations[k + 1].band[0] / pivot : 0;
    row[k] = (Number(k === count >> 1) - (k > 0 ? lower * row[k - 1] : 0)) / pivot;
  }
  for (let k = count - 2; k >= 0; k--) row[k] -= ratios[k] * row[k + 1];

  const contributing = equations.filter((_, k) => row[k] !== 0);
  const start = Math.min(...contributing.map((equation) => equation.start));
  const weights = new Array<number>(
    Math.max(...contributing.map((one) => one.start + one.weights.length)) - start,
  ).fill(0);
  for (let k = 0; k < count; k++) {
    const { start: first, weights: terms } = equations[k];
    for (let n = 0; n < terms.length && row[k] !== 0; n++) {
      weights[first - start + n] += row[k] * terms[n];
    }
  }
  return { start, weights };
}

const isDropped = (line: AxisPair, node: number) =>
  line.coarse(node) === undefined && !Number.isNaN(line.at(node));

/** Chou's (27) and (28): the smoothed values and the means between the raw ones lie on a cubic. */
function restrictionRow(line: AxisPair, node: number): TridiagonalRow {
  if (![-1, 0, 1].some((shift) => isDropped(line, node + shift))) return identityRow(node);
  const [before, here, after] = [line.at(node - 1), line.at(node), line.at(node + 1)];
  const w = fourthDifference([before, (before + here) / 2, here, (here + after) / 2, after]);
  return { band: [w[0], w[2], w[4]], start: node - 1, weights: [-w[1] / 2, -(w[1] + w[3]) / 2, -w[3] / 2] };
}

/** A dropped node and the two on each side lie on a cubic. The unknowns are every other fine node. */
function prolongationRow(line: AxisPair, node: number): TridiagonalRow {
  if (!isDropped(line, node)) return identityRow(line.coarse(node) ?? 0);
  const w = fourthDifference([-2, -1, 0, 1, 2].map((shift) => line.at(node + shift)));
  return { band: [w[0], w[2], w[4]], start: line.coarse(node - 1) ?? 0, weights: [-w[1], -w[3]] };
}

/** The equation's explicit form, which takes its three unknowns to be equal. */
function lumped({ band, start, weights }: TridiagonalRow): Stencil {
  return { start, weights: weights.map((weight) => weight / (band[0] + band[1] + band[2])) };
}

function linearInterpolation(line: AxisPair, node: number): Stencil {
  if (!isDropped(line, node)) return identityRow(line.coarse(node) ?? 0);
  const weight = (line.at(node) - line.at(node - 1)) / (line.at(node + 1) - line.at(node - 1));
  return { start: line.coarse(node - 1) ?? 0, weights: [1 - weight, weight] };
}

function areaWeighted(line: AxisPair, node: number): Stencil {
  if (!isDropped(line, node - 1) && !isDropped(line, node + 1)) return identityRow(node);
  const weights = [
    isDropped(line, node - 1) ? line.at(node - 1) - line.at(node - 2) : 0,
    line.at(node + 1) - line.at(node - 1),
    isDropped(line, node + 1) ? line.at(node + 2) - line.at(node + 1) : 0,
  ];
  return {
    start: node - 1,
    weights: weights.map((weight) => weight / (weights[0] + weights[1] + weights[2])),
  };
}

/** The restriction's stencil for each coarse node, and the prolongation's for each fine one. */
export function axisTransfer(fine: Axis, coarse: Axis, periodic: boolean, implicit: boolean): Stencil[][] {
  const numbers = new Map(Array.from(coarse, (at, node) => [at, node]));
  const line: AxisPair = {
    at: (node) => (periodic ? angleOf(fine, node) : node >= 0 && node < fine.length ? fine[node] : NaN),
    coarse(node) {
      const own = numbers.get(fine[periodic ? wrapped(node, fine.length) : node]);
      return own === undefined ? own : own + coarse.length * Math.floor(node / fine.length);
    },
  };
  /** The window has three equations on each side, `step` apart, of which the outermost are explicit. */
  const solved =
    (equation: typeof prolongationRow, closing: (node: number) => Stencil, step: number) => (node: number) =>
      middleUnknown(
        [-3, -2, -1, 0, 1, 2, 3].map((k) =>
          Math.abs(k) < 3 ? equation(line, node + k * step) : { ...closing(node + k * step), band: KNOWN },
        ),
      );
  const linear = (node: number) => linearInterpolation(line, node);
  const restricted = implicit
    ? solved(restrictionRow, (node) => lumped(restrictionRow(line, node)), 1)
    : (node: number) => areaWeighted(line, node);
  const prolonged = implicit ? solved(prolongationRow, linear, 2) : linear;
  const nodes = [...fine.keys()];
  return [
    nodes.filter((node) => !isDropped(line, node)).map(restricted),
    nodes.map((node) => (isDropped(line, node) ? prolonged(node) : identityRow(line.coarse(node) ?? 0))),
  ];
}

/** For values at the nodes. It leaves the walls' values alone as long as the coarse ones are 0. */
export function annulusTransfer(fine: AnnulusLevel, coarse: AnnulusLevel, implicit: boolean): Transfer {
  const { runtime, kernels } = fine;
  const [fineCount, coarseCount] = [fine.grid.xi.length, coarse.grid.xi.length];
  function table(stencils: readonly Stencil[], targets: number, sources: number) {
    const width = 2 * Math.ceil(Math.max(...stencils.map(({ weights }) => weights.length)) / 2);
    const values = runtime.arena.doubles(targets * (width + 2));
    stencils.forEach(({ start, weights }, n) => {
      values.set([wrapped(start, sources), weights.length, ...weights], n * (width + 2));
    });
    return { width, values };
  }
  const around = axisTransfer(fine.grid.xi, coarse.grid.xi, true, implicit);
  const across = axisTransfer(fine.grid.eta, coarse.grid.eta, false, implicit);
  const [downXi, upXi] = [table(around[0], coarseCount, fineCount), table(around[1], fineCount, coarseCount)];
  const [downEta, upEta] = [
    table(across[0], coarse.stride, fine.stride),
    table(across[1], fine.stride, coarse.stride),
  ];
  const between = runtime.arena.doubles(coarseCount * fine.stride);

  function restrict(from: Float64Array, to: Float64Array): void {
    kernels.interpolateRows(
      coarse.rows,
      fineCount,
      fine.stride,
      downXi.width,
      downXi.values,
      from,
      0,
      between,
    );
    kernels.interpolateWithinRows(
      coarse.rows,
      fine.stride,
      coarse.stride,
      downEta.width,
      downEta.values,
      between,
      to,
    );
  }
  return {
    restrictState: restrict,
    restrictResidual: restrict,
    addCorrection(from, to) {
      kernels.interpolateWithinRows(
        coarse.rows,
        coarse.stride,
        fine.stride,
        upEta.width,
        upEta.values,
        from,
        between,
      );
      kernels.interpolateRows(fine.rows, coarseCount, fine.stride, upXi.width, upXi.values, between, 1, to);
    },
  };
}
