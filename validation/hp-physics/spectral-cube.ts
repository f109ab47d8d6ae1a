// The heated cube by a Legendre–Galerkin method that shares no code with hp. It serves up to Ra 1e4.
import { gaussRule, sumOf } from '@vcycle/core';
import { range } from '../hp-bars/region';

type Matrix = readonly (readonly number[])[];
/** A tensor of three indices, of which the last runs fastest. */
type Tensor = Float64Array;

/** Functions on [0, 1] at the Gauss points, a row for each. They are orthonormal, and their slopes are orthogonal. */
interface Basis {
  readonly values: Matrix;
  readonly slopes: Matrix;
  /** The integral of each one's slope squared. */
  readonly stiffness: readonly number[];
}

const PRANDTL = 0.71;
const TOLERANCE = 1e-10;

function legendre(degree: number, x: number): number {
  let [before, value] = [0, 1];
  for (let k = 0; k < degree; k++)
    [before, value] = [value, ((2 * k + 1) * (2 * x - 1) * value - k * before) / (k + 1)];
  return value;
}

/** Jacobi's rotations make functions with orthonormal slopes orthogonal too. */
function diagonalised(values: number[][], slopes: number[][], weights: Float64Array): Basis {
  const inner = (i: number, j: number) =>
    sumOf(values[i].map((value, q) => value * values[j][q] * weights[q]));
  for (let sweep = 0; sweep < 20; sweep++)
    for (const [i, j] of range(values.length).flatMap((row) => range(row).map((column) => [row, column]))) {
      const angle = Math.atan2(2 * inner(i, j), inner(i, i) - inner(j, j)) / 2;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      for (const rows of [values, slopes])
        [rows[i], rows[j]] = [
          rows[i].map((a, q) => cos * a + sin * rows[j][q]),
          rows[j].map((b, q) => cos * b - sin * rows[i][q]),
        ];
    }
  const stiffness = values.map((_, k) => 1 / inner(k, k));
  const normalised = (rows: Matrix) =>
    rows.map((row, k) => row.map((value) => value * Math.sqrt(stiffness[k])));
  return { values: normalised(values), slopes: normalised(slopes), stiffness };
}

/** Applies a matrix along each index. */
const applied = (matrices: readonly Matrix[], tensor: Tensor) =>
  matrices.reduce((from: Tensor, matrix) => {
    const rest = from.length / matrix[0].length;
    const to = new Float64Array(rest * matrix.length);
    for (const [i, row] of matrix.entries())
      for (let j = 0; j < row.length; j++)
        for (let k = 0; k < rest; k++) to[k * matrix.length + i] += row[j] * from[j * rest + k];
    return to;
  }, tensor);

const transposed = (matrix: Matrix) => matrix[0].map((_, j) => matrix.map((row) => row[j]));

/** The mean Nusselt number, which is 1 + ∫ u T. The pressure has two degrees less. */
export function spectralNusselt(rayleigh: number, degree: number): number {
  const { points, weights } = gaussRule(Math.ceil(1.5 * degree) + 1);
  const table = (f: (x: number) => number) => Array.from(points, f);
  const orthonormal = (k: number) => table((x) => Math.sqrt(2 * k + 1) * legendre(k, x));
  const integrated = (k: number) =>
    table((x) => (legendre(k + 1, x) - (k > 1 ? legendre(k - 1, x) : 0)) / Math.sqrt(8 * k + 4));
  const orders = range(degree - 1).map((k) => k + 1);
  const vanishing = orders.map((k) =>
    integrated(k).map((value) => value - (k === 1 ? 1 / Math.sqrt(12) : 0)),
  );
  const fixed = diagonalised(vanishing, orders.map(orthonormal), weights);
  const varying = diagonalised(range(degree).map(integrated), range(degree).map(orthonormal), weights);
  const free = {
    values: [table(() => 1), ...varying.values],
    slopes: [table(() => 0), ...varying.slopes],
    stiffness: [0, ...varying.stiffness],
  };
  const [walled, insulated] = [
    [fixed, fixed, fixed],
    [fixed, free, free],
  ];
  const pressures = range(degree - 1).map(orthonormal);

  const along = (bases: readonly Basis[], axis?: number) =>
    bases.map((own, k) => (k === axis ? own.slopes : own.values));
  const sampled = (matrices: readonly Matrix[], terms: Tensor) => applied(matrices.map(transposed), terms);
  const tested = (matrices: readonly Matrix[], values: Tensor) =>
    applied(
      matrices.map((matrix) => matrix.map((row) => row.map((value, q) => value * weights[q]))),
      values,
    );
  const eigenvaluesOf = ([a, b, c]: readonly Basis[]) =>
    Float64Array.from(
      a.stiffness.flatMap((x) => b.stiffness.flatMap((y) => c.stiffness.map((z) => x + y + z))),
    );
  const [viscous, conductive] = [walled, insulated].map(eigenvaluesOf);
  const count = points.length;
  const conduction = Float64Array.from(range(count ** 3), (q) => 0.5 - points[Math.floor(q / count ** 2)]);
  const [velocity, excess] = [range(3).map(() => viscous.map(() => 0)), conductive.map(() => 0)];
  let pressure: Tensor = conduction.map(() => 0);

  // Steps in pseudo-time, with diffusion implicit, and Uzawa's correction of the pressure.
  const rate = rayleigh / 25 + 40;
  for (let change = Infinity; change > TOLERANCE;) {
    const u = velocity.map((terms) => sampled(along(walled), terms));
    const T = sampled(along(insulated), excess).map((value, q) => value + conduction[q]);
    const carried = (bases: readonly Basis[], terms: Tensor) => {
      const [a, b, c] = range(3).map((axis) => sampled(along(bases, axis), terms));
      return a.map((value, q) => u[0][q] * value + u[1][q] * b[q] + u[2][q] * c[q]);
    };
    change = 0;
    const advance = (terms: Tensor, load: Tensor, eigenvalues: Tensor) => {
      for (const [k, value] of load.entries()) {
        const step = (value - eigenvalues[k] * terms[k]) / (rate + eigenvalues[k]);
        terms[k] += step;
        change = Math.max(change, Math.abs(step));
      }
    };
    for (const [axis, terms] of velocity.entries()) {
      const force = carried(walled, terms).map(
        (value, q) => (axis === 1 ? rayleigh * T[q] : 0) - value / PRANDTL,
      );
      const push = tested(along(walled, axis), pressure);
      advance(
        terms,
        tested(along(walled), force).map((value, k) => value + push[k]),
        viscous,
      );
    }
    const newU = sampled(along(walled), velocity[0]);
    advance(
      excess,
      tested(
        along(insulated),
        carried(insulated, excess).map((value, q) => newU[q] - value),
      ),
      conductive,
    );
    const [a, b, c] = velocity.map((terms, axis) => sampled(along(walled, axis), terms));
    const space = [pressures, pressures, pressures];
    const divergence = sampled(
      space,
      tested(
        space,
        a.map((value, q) => value + b[q] + c[q]),
      ),
    );
    pressure = pressure.map((value, q) => value - divergence[q]);
  }
  const T = sampled(along(insulated), excess).map((value, q) => value + conduction[q]);
  return 1 + sumOf([...tested(along(walled), T).map((value, k) => value * velocity[0][k])]);
}
