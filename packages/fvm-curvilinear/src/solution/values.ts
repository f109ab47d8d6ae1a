// What a solution stores. Arrays are in rows with no halo, and checkpoints hold them, so their meaning never changes.
import { cross, difference, dot, type Snapshot } from '@vcycle/core';
import { both, type Direction, type PerDirection } from '../discretisation/domain/chart';
import type { CurvilinearCase } from '../discretisation/domain/flow';
import type { Axes } from '../discretisation/grid/axes';
import type { StructuredGrid } from '../discretisation/grid/block';

export interface KEpsilonValues {
  /** In cells. */
  readonly k: Float64Array;
  readonly epsilon: Float64Array;
  /** At the faces of `Block.boundary`: the viscosity that gives the stress there, and at a wall the first node's y+. */
  readonly viscosity: Float64Array;
  readonly yPlus: Float64Array;
}

export interface StaggeredValues {
  readonly time: number;
  /** The fraction of the case's Reynolds number that the flow has. */
  readonly reynoldsFraction: number;
  /** The Cartesian velocity at the centres of the faces of each direction. */
  readonly x: PerDirection<Float64Array>;
  readonly y: PerDirection<Float64Array>;
  /** In cells, less the model's hydrostatic pressure, and at any level. */
  readonly pressure: Float64Array;
  /** The temperature in cells; and at the faces of `Block.boundary`, with the heat conducted in per area. */
  readonly heat?: {
    readonly cells: Float64Array;
    readonly boundary: Float64Array;
    readonly inflow: Float64Array;
  };
  readonly kEpsilon?: KEpsilonValues;
  /** In transient, turbulent flow after its start: ∂u/∂t and ∂v/∂t in cells. */
  readonly acceleration?: PerDirection<Float64Array>;
}

/** The length of a row of cells, or of the faces of a direction. */
export const columnsOf = ({ counts }: StructuredGrid, direction?: Direction) =>
  counts[0] + (direction === 0 ? 1 : 0);

/** A plane of cells, or of the faces of a direction, without its halo. */
export function packed(block: StructuredGrid, plane: Float64Array, direction?: Direction): Float64Array {
  const columns = columnsOf(block, direction);
  const rows = block.counts[1] + (direction === 1 ? 1 : 0);
  const values = new Float64Array(columns * rows);
  for (let j = 0; j < rows; j++)
    values.set(plane.subarray(block.index(0, j), block.index(columns, j)), j * columns);
  return values;
}

/** u and v in cells. Each pair of faces gives only the component along the line between them, which it solves for. */
export function cellVelocities(block: StructuredGrid, values: StaggeredValues): PerDirection<Float64Array> {
  const [columns, rows] = block.counts;
  const [u, v] = both(() => new Float64Array(columns * rows));
  block.eachCell((k, i, j) => {
    const [a, b] = both((direction) => {
      const [first, second] = [k, k + block.strides[direction]].map((face) =>
        block.faceCentre(direction, face),
      );
      const arm = difference(second, first);
      const low = j * columnsOf(block, direction) + i;
      const high = low + (direction === 0 ? 1 : columns);
      const sum = [values.x, values.y].map((part) => part[direction][low] + part[direction][high]);
      return { arm, along: dot(arm, sum) / 2 };
    });
    u[j * columns + i] = (a.along * b.arm[1] - b.along * a.arm[1]) / cross(a.arm, b.arm);
    v[j * columns + i] = (b.along * a.arm[0] - a.along * b.arm[0]) / cross(a.arm, b.arm);
  });
  return [u, v];
}

/** The sizes by which another case can scale a solution to its own. */
function sizesOf({ speed, length, density, viscosity, peclet, heat }: CurvilinearCase) {
  const stress = speed * (viscosity / length + 0.1 * density * speed);
  return { speed, stress, peclet, resting: heat?.reference ?? 0, range: heat?.range ?? 1 };
}

/** Checkpoints keep `reynoldsFraction` under the key `share`. */
export function toSnapshot(flow: CurvilinearCase, [xi, eta]: Axes, values: StaggeredValues): Snapshot {
  const { time, reynoldsFraction, x, y, pressure, heat, kEpsilon, acceleration } = values;
  const rates = acceleration && { dudt: acceleration[0], dvdt: acceleration[1] };
  const thermal = heat && { T: heat.cells, boundaryT: heat.boundary, heatInflow: heat.inflow };
  return {
    numbers: { time, share: reynoldsFraction, ...sizesOf(flow) },
    arrays: {
      xi,
      eta,
      u0: x[0],
      u1: x[1],
      v0: y[0],
      v1: y[1],
      p: pressure,
      ...thermal,
      ...kEpsilon,
      ...rates,
    },
  };
}

/** Another case's snapshot as a first guess for this one, which continuation takes on from its Reynolds number. */
export function rescaled({ numbers, arrays }: Snapshot, flow: CurvilinearCase): Snapshot {
  const own = sizesOf(flow);
  const faster = own.speed / numbers.speed;
  const factors: Partial<Record<string, number>> = {
    ...{ u0: faster, u1: faster, v0: faster, v1: faster, k: faster ** 2, epsilon: faster ** 3 },
    p: own.stress / numbers.stress,
  };
  const scaled = (name: string, value: number) =>
    name === 'T' || name === 'boundaryT'
      ? own.resting + ((value - numbers.resting) * own.range) / numbers.range
      : value * (factors[name] ?? 1);
  return {
    numbers: {
      ...own,
      time: 0,
      share: flow.turbulence
        ? numbers.share
        : Math.min(1, (numbers.share * numbers.peclet) / own.peclet || 1),
    },
    arrays: Object.fromEntries(
      Object.entries(arrays).map(([name, values]) => [name, values.map((value) => scaled(name, value))]),
    ),
  };
}

export function fromSnapshot({ numbers, arrays }: Snapshot): { axes: Axes; values: StaggeredValues } {
  const [x, y] = ['u', 'v'].map((name) => both((direction) => arrays[`${name}${direction}`]));
  const heat =
    'T' in arrays ? { cells: arrays.T, boundary: arrays.boundaryT, inflow: arrays.heatInflow } : undefined;
  const { k, epsilon, viscosity, yPlus } = arrays;
  const kEpsilon = 'k' in arrays ? { k, epsilon, viscosity, yPlus } : undefined;
  const acceleration = 'dudt' in arrays ? ([arrays.dudt, arrays.dvdt] as const) : undefined;
  return {
    axes: [arrays.xi, arrays.eta],
    values: {
      time: numbers.time,
      reynoldsFraction: numbers.share,
      x,
      y,
      pressure: arrays.p,
      heat,
      kEpsilon,
      acceleration,
    },
  };
}
