// The exact Stokes flow between eccentric cylinders, first given by Wannier (1950), for viscosity 1.
//
// With −c and −1/c the two points that are inverse in both circles, ψ is a sum of x² + y², Re φ and x Re φ, for
// φ = 1, log((z + c)/(1 + c z)), 1/(z + c) and 1/(1 + c z). All are biharmonic, with a single-valued pressure.
// The walls' conditions hold exactly in that span, so fitting them at some points finds the coefficients.
import type { Case, Point } from '@vcycle/core';

/** The inner radius is 1. Spins are counter-clockwise. */
export interface Cylinders {
  readonly radius: number;
  readonly offset: number;
  readonly spins: readonly number[];
}

/** Chou's Table I, in our sense of rotation. */
export const CHOU_CASES: readonly Cylinders[] = [
  { radius: 2, offset: 0.5, spins: [1, 0] },
  { radius: 2, offset: 0.5, spins: [0, 1] },
  { radius: 2, offset: 0.5, spins: [-1, 0.5] },
  { radius: 2, offset: 0.7, spins: [1, 0.5] },
];

/** The density is Chou's Reynolds number where the cylinder that he refers to turns at the rate 1. */
export function bearingCase({ radius, offset, spins }: Cylinders, density: number): Case {
  return {
    physics: { model: 'incompressible', density, viscosity: 1 },
    domain: { shape: 'annulus', innerRadius: 1, outerRadius: radius, offset },
    boundaries: { inner: { type: 'wall', rotation: spins[0] }, outer: { type: 'wall', rotation: spins[1] } },
  };
}

const FIELDS = ['streamfunction', 'u', 'v', 'vorticity', 'p'] as const;
const dot = (a: readonly number[], b: readonly number[]) =>
  a.reduce((sum, value, k) => sum + value * b[k], 0);

/** The `FIELDS` of each of the nine flows. */
function basisAt(c: number, [x, y]: Point): number[][] {
  const inverse = (re: number, im: number) => [re, -im].map((part) => part / (re * re + im * im));
  const [[ar, ai], [br, bi]] = [inverse(x + c, y), inverse(1 + c * x, c * y)];
  // Re φ, and the two parts of φ′
  const functions = [
    [1, 0, 0],
    [Math.log(Math.hypot(br, bi) / Math.hypot(ar, ai)), ar - c * br, ai - c * bi],
    [ar, ai * ai - ar * ar, -2 * ar * ai],
    [br, c * (bi * bi - br * br), -2 * c * br * bi],
  ];
  return [
    [x * x + y * y, 2 * y, -2 * x, -4, 0],
    ...functions.flatMap(([value, re, im]) => [
      [value, -im, -re, 0, 0],
      [x * value, -x * im, -value - x * re, -2 * re, -2 * im],
    ]),
  ];
}

/** By modified Gram-Schmidt. */
function leastSquares(given: number[][], target: number[]): number[] {
  const columns = [...given, target];
  const factor = given.map((_, k) => {
    const unit = columns[k].map((value) => value / Math.hypot(...columns[k]));
    return columns.map((column, later) => {
      const projection = later < k ? 0 : dot(unit, column);
      columns[later] = column.map((value, row) => value - projection * unit[row]);
      return projection;
    });
  });
  const solution = given.map(() => 0);
  for (let k = given.length - 1; k >= 0; k--)
    solution[k] = (factor[k][given.length] - dot(solution, factor[k])) / factor[k][k];
  return solution;
}

/** The fields by name. The pressure is odd in y, and so has the mean 0. The offset must not be 0. */
export function wannierFlow({ radius, offset, spins }: Cylinders) {
  const sum = (radius ** 2 - 1 - offset ** 2) / offset;
  const c = 2 / (sum + Math.sign(sum) * Math.sqrt(sum * sum - 4));
  const equations = [0, 1].flatMap((wall) =>
    [0.1, 0.4, 0.8, 1.3, 1.8, 2.3, 2.7, 3].flatMap((angle) => {
      const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) => part * (wall ? radius : 1));
      const flows = basisAt(c, [x + wall * offset, y]);
      const wanted = [0, -spins[wall] * y, spins[wall] * x];
      return wanted.map((value, field) => ({ row: flows.map((flow) => flow[field]), value })).slice(wall);
    }),
  );
  const coefficients = leastSquares(
    equations[0].row.map((_, k) => equations.map(({ row }) => row[k])),
    equations.map(({ value }) => value),
  );
  const misfit = Math.hypot(...equations.map(({ row, value }) => dot(row, coefficients) - value));
  if (!(misfit < 1e-8)) throw new Error(`The walls' conditions are missed by ${misfit}.`);
  const field = (k: number) => (point: Point) =>
    dot(
      coefficients,
      basisAt(c, point).map((flow) => flow[k]),
    );
  return Object.fromEntries(FIELDS.map((name, k) => [name, field(k)])) as Record<
    (typeof FIELDS)[number],
    (point: Point) => number
  >;
}
