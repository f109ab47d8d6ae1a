// The kernels against the matrices that define them.
import { Runtime } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NodeLattice } from '../src/discretisation/lattice';
import { scalarLevel } from '../src/discretisation/level';
import type { GroupPreconditioner } from '../src/options';
import { latticeTransfers } from '../src/solver/transfer';

type Matrix = number[][];
const runtime = new Runtime(1);
const SEEDED = { seed: 2013, numRuns: 40 };
const cells = fc.integer({ min: 2, max: 11 });

const dot = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((sum, value, k) => sum + value * b[k], 0);
const product = (a: Matrix, b: Matrix) =>
  a.map((row) =>
    b[0].map((_, column) =>
      dot(
        row,
        b.map((line) => line[column]),
      ),
    ),
  );
function inverse(matrix: Matrix): Matrix {
  const [a, b, c, d] = matrix.flat();
  if (matrix.length === 1) return [[1 / a]];
  return [
    [d, -b],
    [-c, a],
  ].map((row) => row.map((value) => value / (a * d - b * c)));
}
const block = (matrix: Matrix, rows: number[], columns: number[]) =>
  rows.map((row) => columns.map((column) => matrix[row][column]));

function field(lattice: NodeLattice, value: (i: number, j: number) => number): Float64Array {
  const values = runtime.arena.doubles(lattice.size);
  lattice.eachInner((index, i, j) => (values[index] = value(i, j)));
  return values;
}
const scattered = (lattice: NodeLattice, seed: number) =>
  field(lattice, (i, j) => Math.sin(seed * (i * i + 3.1 * j * j + i * j)));

/** [A | b] with a column for each place in a field, from the papers' (4) and (6). */
function equations(lattice: NodeLattice, reynolds: number, psi: Float64Array, rhs: Float64Array): Matrix {
  const rows = Array.from({ length: lattice.size }, () => new Array<number>(lattice.size + 1).fill(0));
  const turn = Number(lattice.rotated);
  lattice.eachInner((index, i, j) => {
    rows[index][index] = 4;
    rows[index][lattice.size] = lattice.area * rhs[index];
    for (const [a, b] of [
      [1, turn],
      [-turn, 1],
      [-1, -turn],
      [turn, -1],
    ]) {
      const outflow = psi[lattice.index(i - b, j + a)] - psi[lattice.index(i + b, j - a)];
      rows[index][lattice.index(i + a, j + b)] = (reynolds / 4) * outflow - 1;
    }
  });
  return rows;
}

/** Rows of groups, in natural order. */
function groupsOf(lattice: NodeLattice): number[][][] {
  const rows: number[][][] = [];
  lattice.eachInner((index, i, j) => {
    if (lattice.rotated && j % 2 === 0) return;
    const paired = lattice.rotated && i + 1 < lattice.nx && j + 1 < lattice.ny;
    (rows[j] ??= []).push(paired ? [index, lattice.index(i + 1, j + 1)] : [index]);
  });
  return rows.filter(Boolean);
}

/** One sweep of block SOR on (I + K) D⁻¹ [A | b]. */
function plainSweep(
  lattice: NodeLattice,
  system: Matrix,
  x: number[],
  factor: number,
  where: GroupPreconditioner,
): void {
  const scaled = (group: number[]) =>
    product(
      inverse(block(system, group, group)),
      group.map((row) => system[row]),
    );
  for (const row of groupsOf(lattice)) {
    const last = row.findLastIndex((group) => group.length === 2);
    row.forEach((group, k) => {
      let rows = scaled(group);
      const own = group.map((_, place) => place);
      if (k > 0 && (where === 'every' ? k <= last : where === 'last' && k === last)) {
        const removed = product(block(rows, own, row[k - 1]), scaled(row[k - 1]));
        rows = rows.map((line, n) => line.map((value, column) => value - removed[n][column]));
      }
      const defects = rows.map((line) => -dot(line, [...x, -1]));
      inverse(block(rows, own, group)).forEach((line, n) => (x[group[n]] += factor * dot(line, defects)));
    });
  }
}

function expectClose(found: ArrayLike<number>, expected: ArrayLike<number>): void {
  expect(Math.max(...Array.from(found, (value, k) => Math.abs(value - expected[k])))).toBeLessThan(1e-11);
}

describe.each([
  { rotated: false, preconditioner: 'none' },
  { rotated: true, preconditioner: 'none' },
  { rotated: true, preconditioner: 'last' },
  { rotated: true, preconditioner: 'every' },
] as const)('a level, rotated: $rotated, with K: $preconditioner', ({ rotated, preconditioner }) => {
  it('has the residual and the sweep of its matrix', () => {
    const property = fc.property(
      cells,
      cells,
      fc.constantFrom(0, 1.7),
      fc.constantFrom(0.6, 1, 1.5),
      (nx, ny, reynolds, factor) => {
        const lattice = new NodeLattice(rotated, [nx, ny], 0.3);
        const [psi, x, rhs] = [1, 2, 3].map((seed) => scattered(lattice, seed));
        const equation = { reynolds, underRelaxation: 0 };
        const { operator, smoother } = scalarLevel(runtime, {
          lattice,
          equation,
          psi,
          factor,
          preconditioner,
        });
        const system = equations(lattice, reynolds, psi, rhs);
        const out = runtime.arena.doubles(lattice.size).fill(7);
        operator.residual(x, rhs, out);
        expectClose(
          out,
          system.map((line) => -dot(line, [...x, -1]) / lattice.area),
        );

        const expected = [...x];
        plainSweep(lattice, system, expected, factor, preconditioner);
        smoother.smooth(x, rhs, 1);
        expectClose(x, expected);
      },
    );
    fc.assert(property, SEEDED);
  });
});

describe.each([false, true])('transfers, rotated: %s', (rotated) => {
  function pairOf(nx: number, ny: number) {
    const [fine, coarse] = [2, 1].map(
      (times) => new NodeLattice(rotated, [times * nx, times * ny], 1 / times),
    );
    return { fine, coarse, transfer: latticeTransfers(runtime, [fine, coarse])[0] };
  }
  const plane = (x: number, y: number) => 1 + 2 * x - 3 * y;

  it('restrict a linear function exactly', () => {
    const property = fc.property(cells, cells, (nx, ny) => {
      const { fine, coarse, transfer } = pairOf(nx, ny);
      for (const restrict of ['restrictState', 'restrictResidual'] as const) {
        const out = scattered(coarse, 1);
        transfer[restrict](
          field(fine, (i, j) => plane(i / 2, j / 2)),
          out,
        );
        expectClose(out, field(coarse, plane));
      }
    });
    fc.assert(property, SEEDED);
  });

  it('add a linear function exactly away from the walls, and nothing on them', () => {
    const property = fc.property(cells, cells, (nx, ny) => {
      const { fine, coarse, transfer } = pairOf(nx, ny);
      const sum = field(fine, () => 5);
      transfer.addCorrection(field(coarse, plane), sum);
      const away = (i: number, j: number) => Math.min(i, j, fine.nx - i, fine.ny - j) >= 4;
      expectClose(
        sum,
        field(fine, (i, j) => (away(i, j) ? 5 + plane(i / 2, j / 2) : sum[fine.index(i, j)])),
      );
    });
    fc.assert(property, SEEDED);
  });
});

it('full weighting is a quarter of the transpose of bilinear interpolation', () => {
  const [fine, coarse] = [new NodeLattice(false, [14, 10], 1), new NodeLattice(false, [7, 5], 2)];
  const [transfer] = latticeTransfers(runtime, [fine, coarse]);
  const [residual, correction] = [scattered(fine, 1), scattered(coarse, 2)];
  const [prolonged, restricted] = [field(fine, () => 0), field(coarse, () => 0)];
  transfer.addCorrection(correction, prolonged);
  transfer.restrictResidual(residual, restricted);
  expect(dot(restricted, correction)).toBeCloseTo(dot(residual, prolonged) / 4, 12);
});
