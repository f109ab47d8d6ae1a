import {
  type BoundaryPoint,
  type Field,
  memoised,
  type Mesh,
  type Point,
  type Solution,
  tensorField,
} from '@vcycle/core';
import { FLOW_FIELDS, type FlowField } from '@vcycle/core/box-flow';
import { WALLS } from '../discretisation/bearing';
import type { AnnulusChart } from '../discretisation/chart';
import { bearingExtras } from './extras';

/** Tables without dimensions. */
export interface AnnulusState {
  readonly psi: Float64Array;
  readonly omega: Float64Array;
  readonly bernoulli: Float64Array;
  /** The fraction of the case's Reynolds number that they belong to. */
  readonly reynoldsFraction: number;
}

export interface AnnulusSolution extends Solution, AnnulusState {
  readonly chart: AnnulusChart;
}

function annulusMesh({ count, columns, nodes, bearing }: AnnulusChart): Mesh {
  const points = new Float64Array(2 * count * columns);
  const cells = new Int32Array(4 * count * (columns - 1));
  const outline = new Int32Array(4 * count);
  for (let i = 0; i < count; i++) {
    const [row, next] = [i * columns, ((i + 1) % count) * columns];
    for (let j = 0; j < columns; j++) {
      points[2 * (row + j)] = bearing.units.length * nodes.x[row + j];
      points[2 * (row + j) + 1] = bearing.units.length * nodes.y[row + j];
      if (j > 0) cells.set([row + j - 1, row + j, next + j, next + j - 1], 4 * (row - i + j - 1));
    }
    outline.set([next, row], 2 * (count - 1 - i));
    outline.set([row + columns - 1, next + columns - 1], 2 * (count + i));
  }
  return { points, cells, pointsPerCell: 4, outline };
}

export function annulusSolution(chart: AnnulusChart, state: AnnulusState): AnnulusSolution {
  const { bearing, nodes, count, columns } = chart;
  const { units, radii, spins, force } = bearing;
  const { x, y, dx, dy, jacobian } = nodes;
  const area = Math.PI * (radii[1] - 1) * (radii[1] + 1);
  const meanOf = (values: Float64Array) => chart.integral(values, jacobian) / area;
  const slope = memoised((by: 'byXi' | 'byEta') => chart[by](state.psi));

  // u + i v = (ψ_ξ − i ψ_η) (dz/dη) / J
  const table: (name: FlowField) => Float64Array = memoised((name) => {
    if (name === 'streamfunction') return state.psi;
    if (name === 'vorticity') return state.omega;
    const [byXi, byEta] = [slope('byXi'), slope('byEta')];
    if (name === 'u') return byXi.map((value, k) => (value * dx[k] + byEta[k] * dy[k]) / jacobian[k]);
    if (name === 'v') return byXi.map((value, k) => (value * dy[k] - byEta[k] * dx[k]) / jacobian[k]);
    const inertia = (state.reynoldsFraction * bearing.reynolds) / 2;
    const pressure = state.bernoulli.map(
      (total, k) =>
        total - (inertia * (byXi[k] ** 2 + byEta[k] ** 2)) / jacobian[k] + force[0] * x[k] + force[1] * y[k],
    );
    const level =
      chart.integral(pressure, jacobian) /
      chart.integral(
        jacobian.map(() => 1),
        jacobian,
      );
    return pressure.map((value) => value - level);
  });
  const size = memoised((name: FlowField) =>
    Math.sqrt(Math.abs(meanOf(table(name).map((value) => value * value)))),
  );
  const interpolant = memoised((name: FlowField) => tensorField(chart.padded, chart.pad(table(name))));
  const valueAt = (name: FlowField, point: Point) =>
    interpolant(name).at(chart.locate(point[0] / units.length, point[1] / units.length));

  const field = memoised((asked: string): Field => {
    const name = FLOW_FIELDS.find((known) => known === asked);
    if (!name) throw new RangeError(`conformal has no field ${asked}, only ${FLOW_FIELDS.join(', ')}.`);
    const lengths = name === 'streamfunction' ? 1 : name === 'vorticity' ? -1 : 0;
    const unit = name === 'p' ? units.stress : units.velocity * units.length ** lengths;
    // A pressure that is uniform is judged against the shear stress, and a velocity against the speed.
    const peers: FlowField[] = name === 'p' ? ['p', 'vorticity'] : lengths === 0 ? ['u', 'v'] : [name];
    return {
      at: (point) => unit * valueAt(name, point),
      mean: () => unit * meanOf(table(name)),
      scale: () => unit * Math.hypot(...peers.map(size)),
      nodal: () => table(name).map((value) => unit * value),
      extremum(kind) {
        const { value, at } = interpolant(name).extremum(kind);
        return { value: unit * value, at: chart.pointAt(at).map((part) => units.length * part) };
      },
    };
  });

  const nodeOf = new Map<BoundaryPoint, number>();
  const boundary = memoised((name: string): BoundaryPoint[] => {
    const wall = WALLS.findIndex((known) => known === name);
    if (wall < 0) return [];
    return Array.from({ length: count }, (_, i) => {
      const node = i * columns + wall * (columns - 1);
      const stretch = Math.sqrt(jacobian[node]);
      const outwards = (wall ? 1 : -1) / stretch;
      const point = {
        at: [units.length * x[node], units.length * y[node]],
        normal: [outwards * dx[node], outwards * dy[node]],
        weight: units.length * stretch * chart.grid.arcs[i],
      };
      nodeOf.set(point, node);
      return point;
    });
  });

  /** On a wall that turns as a rigid body at the rate Ω, the viscous stress is a shear of ω − 2Ω and no more. */
  function traction(point: BoundaryPoint): Point {
    const node = nodeOf.get(point);
    const [nx, ny] = point.normal;
    const there = (name: FlowField) => (node === undefined ? valueAt(name, point.at) : table(name)[node]);
    const onOuter = nx * point.at[0] + ny * point.at[1] > 0;
    const [pressure, shear] = [there('p'), there('vorticity') - 2 * spins[Number(onOuter)]];
    return [units.stress * (pressure * nx + shear * ny), units.stress * (pressure * ny - shear * nx)];
  }

  const extras = memoised(() => bearingExtras(solution));
  const solution: AnnulusSolution = {
    ...state,
    chart,
    field,
    boundary,
    traction,
    extra: (name) => extras(undefined).get(name) ?? { value: NaN, scale: 0 },
    mesh: () => annulusMesh(chart),
    // Stored checkpoints fix these keys.
    snapshot: () => ({
      numbers: {
        share: state.reynoldsFraction,
        reynolds: state.reynoldsFraction * chart.bearing.reynolds,
        count,
        cells: columns - 1,
        around: chart.grading.around,
        across: chart.grading.across,
        legendre: Number(chart.grading.legendre ?? false),
      },
      arrays: { psi: state.psi, omega: state.omega, bernoulli: state.bernoulli },
    }),
  };
  return solution;
}
