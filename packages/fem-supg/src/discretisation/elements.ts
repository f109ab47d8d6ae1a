// The cells of one space in the arena, as the kernels read them.
import type { Kernels, Runtime } from '@vcycle/core';
import { quadraticShapes } from '@vcycle/mesh/triangles';
import type { Flow } from './flow';
import { type KernelArguments, kernelCode } from '../kernels.generated';
import { quadraticSlopes } from './shapes';
import type { Degree, Space } from './space';

export const kernelsOf = (runtime: Runtime): Kernels<KernelArguments> =>
  runtime.load<KernelArguments>(kernelCode);

/** Symmetric rules of degree 2 and 4 (Dunavant 1985): each weight, with the repeated barycentric coordinate. */
const ORBITS = {
  1: [[1 / 6, 1 / 6]],
  2: [
    [0.11169079483900574, 0.4459484909159649],
    [0.054975871827660935, 0.09157621350977074],
  ],
};
const LINEAR_SLOPES = [-1, -1, 1, 0, 0, 1];
const QUADRATIC_BENDS = [4, 4, 4, 4, 0, 0, 0, 0, 4, -8, -4, 0, 0, 4, 0, 0, -4, -8];
/** The h of the stabilisation, over the thickness that the kernels measure. */
const SIZE_FACTOR = { 1: 1.2, 2: 0.6 };
const SHORTEST_RUN = 256;
const SCRATCH_DOUBLES = 512;

export function quadratureOf(degree: Degree) {
  return ORBITS[degree].flatMap(([weight, a]) =>
    [
      [a, a],
      [1 - 2 * a, a],
      [a, 1 - 2 * a],
    ].map(([xi, eta]) => ({
      s: xi,
      t: eta,
      weight,
      shapes: degree === 2 ? quadraticShapes(xi, eta) : [1 - xi - eta, xi, eta],
      slopes: degree === 2 ? quadraticSlopes(xi, eta) : LINEAR_SLOPES,
    })),
  );
}

/** Cuts the cells into an even number of runs, each of which shares dofs only with the runs beside it. */
function runsOf({ cellDofs, degree, order }: Space): number[] {
  const perCell = 3 * degree;
  const starts = [0];
  let [lowest, lowestBefore] = [Infinity, Infinity];
  for (let cell = 0; cell < order.length; cell++) {
    let [least, most] = [Infinity, -1];
    for (let slot = perCell * cell; slot < perCell * (cell + 1); slot++) {
      least = Math.min(least, cellDofs[slot]);
      most = Math.max(most, cellDofs[slot]);
    }
    if (most < lowestBefore && cell - starts[starts.length - 1] >= SHORTEST_RUN) {
      starts.push(cell);
      lowestBefore = lowest;
    }
    lowest = Math.min(lowest, least);
  }
  return [...starts, order.length, ...(starts.length % 2 === 1 ? [order.length] : [])];
}

function forcesAt(
  { mesh, order, degree }: Space,
  force: NonNullable<Flow['force']>,
  out: Float64Array,
): void {
  const rule = quadratureOf(degree);
  let filled = 0;
  for (const cell of order) {
    for (const { shapes } of rule) {
      const point = [0, 0];
      shapes.forEach((shape, k) => {
        point[0] += shape * mesh.points[2 * mesh.cells[6 * cell + k]];
        point[1] += shape * mesh.points[2 * mesh.cells[6 * cell + k] + 1];
      });
      out[filled++] = force[0].at(point);
      out[filled++] = force[1].at(point);
    }
  }
}

type CellKernel = {
  [Name in keyof KernelArguments]: KernelArguments[Name] extends [
    parity: number,
    table: ArrayBufferView,
    ...unknown[],
  ]
    ? Name
    : never;
}[keyof KernelArguments];
type Rest<Name extends CellKernel> = KernelArguments[Name] extends [unknown, unknown, ...infer Others]
  ? Others
  : never;

export class Elements {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  /** The table that kernels know as `Cells`. */
  private readonly table: Float64Array;
  private readonly kernels: Kernels<KernelArguments>;
  private readonly pairsOfRuns;

  /** `forced` is whether the body force is needed. */
  constructor(
    runtime: Runtime,
    readonly space: Space,
    flow: Flow,
    forced: boolean,
  ) {
    const { arena } = runtime;
    const { mesh, order, degree } = space;
    const perCell = 3 * degree;
    const rule = quadratureOf(degree);
    // Counting from each cell's first corner keeps the digits of a small cell that is far from the origin.
    const coordinates = arena.doubles(2 * perCell * order.length);
    for (let k = 0; k < order.length; k++) {
      const first = 6 * order[k];
      for (let slot = 2; slot < 2 * perCell; slot++) {
        const [node, axis] = [mesh.cells[first + (slot >> 1)], slot & 1];
        coordinates[2 * perCell * k + slot] =
          (mesh.points[2 * node + axis] - mesh.points[2 * mesh.cells[first] + axis]) / flow.units.length;
      }
    }
    const force = forced ? flow.force : undefined;
    const varies = force?.some(({ constant }) => constant === undefined) ?? false;
    const forces = arena.doubles(varies ? 2 * rule.length * order.length : 2);
    if (force && varies) forcesAt(space, force, forces);
    else if (force) forces.set(force.map(({ constant = 0 }) => constant));
    const runs = runsOf(space);

    this.rowStarts = arena.copyOf(space.rowStarts);
    this.columns = arena.copyOf(space.columns);
    this.kernels = kernelsOf(runtime);
    this.pairsOfRuns = runtime.span(runs.length >> 1, (10 * perCell * order.length) / runs.length);
    this.table = arena.doubles(10);
    this.table.set([flow.density, flow.viscosity, 0, SIZE_FACTOR[degree]]);
    const tabulated = rule.flatMap(({ weight, shapes, slopes }) => [
      weight,
      ...shapes.flatMap((shape, k) => [shape, slopes[2 * k], slopes[2 * k + 1]]),
    ]);
    new Uint32Array(this.table.buffer, this.table.byteOffset + 32, 12).set([
      perCell,
      rule.length,
      arena.copyOf(Float64Array.from(tabulated)).byteOffset,
      arena.copyOf(Float64Array.from(QUADRATIC_BENDS, (bend) => (degree - 1) * bend)).byteOffset,
      arena.copyOf(space.cellDofs).byteOffset,
      coordinates.byteOffset,
      forces.byteOffset,
      varies ? 2 : 0,
      arena.copyOf(Int32Array.from(runs)).byteOffset,
      this.rowStarts.byteOffset,
      this.columns.byteOffset,
      arena.doubles(SCRATCH_DOUBLES * this.pairsOfRuns.count).byteOffset,
    ]);
  }

  get density(): number {
    return this.table[0];
  }

  set density(value: number) {
    this.table[0] = value;
  }

  /** The divergence that the continuity equation asks for. */
  set source(value: number) {
    this.table[2] = value;
  }

  /** Runs a kernel over every cell. */
  run<Name extends CellKernel>(name: Name, ...rest: Rest<Name>): void {
    const kernel = this.kernels[name] as (...values: unknown[]) => void;
    for (const parity of [0, 1]) kernel(this.pairsOfRuns, parity, this.table, ...rest);
  }
}
