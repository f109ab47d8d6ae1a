import { clamp } from '../clamp';
import type { Point } from '../case/problem';
import type { FieldName } from '../case/types';
import type { TensorGrid } from '../grids/coarsening';
import { cellAt, stencilAt } from '../grids/stencils';
import { alongColumns, alongRows } from '../grids/tables';
import { tensorField, tensorWeights } from '../grids/tensor-field';
import { tensorBoundary, tensorMesh } from '../grids/tensor-geometry';
import { memoised } from '../memoised';
import type { BoundaryPoint, Field, Singularity, Snapshot, Solution } from '../method/solution';
import type { FlowField } from './corners';
import type { BoxFlow } from './flow';
import { type RecoveryContext, recoveryContext, regularParts } from './recovery';

export const FLOW_FIELDS = ['streamfunction', 'vorticity', 'u', 'v', 'p'] as const satisfies FieldName[];

/** ψ and ω at the nodes, without dimensions, with node (i, j) at j × columns + i. */
export interface FlowState {
  readonly psi: Float64Array;
  readonly omega: Float64Array;
  /** The fraction of the case's Reynolds number that they belong to. It is below 1 during continuation. */
  readonly reynoldsFraction: number;
}

/** A `FlowState` with the earlier name of its `reynoldsFraction`. */
export type EarlierFlowState = Omit<FlowState, 'reynoldsFraction'> & { readonly share: number };

export interface BoxSolution extends Solution, FlowState {
  readonly grid: TensorGrid;
  /** @deprecated Use `reynoldsFraction`. */
  readonly share: number;
}

/** A field weaker than this, in the units that the case's data set, has this as its scale. */
const LEAST_SCALE = 1e-3;
/** Errors from a singular point reach this many cells. */
const CELLS_NEAR_SINGULARITY = 3;
/** A point this near a side, in short sides, is on it. */
const ON_SIDE = 1e-12;

function singularities({ flow, grid }: RecoveryContext, toCase: (point: Point) => Point): Singularity[] {
  const { sides, corners, size, problem, units } = flow;
  const jumps = sides.flatMap(({ jumps: places }, side) =>
    places.map((along) => (side < 2 ? [side * size[0], along] : [along, (side - 2) * size[1]])),
  );
  return [...corners.map(({ x, y }) => [x, y]), ...jumps].map((point) => {
    const cells = [grid.x, grid.y].map(
      (axis, k) => axis[cellAt(axis, point[k]) + 1] - axis[cellAt(axis, point[k])],
    );
    const at = toCase(point);
    const near = 1e-9 * units.length;
    const touched = [...problem.boundaries].filter(([, { pieces }]) =>
      pieces.some(
        ({ axis, level, from, to }) =>
          Math.abs(at[1 - axis] - level) < near && at[axis] > from - near && at[axis] < to + near,
      ),
    );
    return {
      at,
      radius: CELLS_NEAR_SINGULARITY * Math.max(...cells) * units.length,
      unbounded: ['vorticity', 'p'],
      boundaries: touched.map(([name]) => name),
      cause: "the boundary's velocity jumps",
    };
  });
}

/** The value that the walls prescribe for a field at a point, if they do. */
function prescribed({ sides, size }: BoxFlow, name: FlowField, [x, y]: Point): number | undefined {
  const side = [x, size[0] - x, y, size[1] - y].findIndex((distance) => distance < ON_SIDE);
  if (side < 0 || name === 'p') return undefined;
  const { sticks, speed } = sides[side];
  if (name === 'vorticity') return sticks ? undefined : 0;
  if (name !== (side < 2 ? 'v' : 'u')) return 0;
  return sticks ? speed(side < 2 ? y : x) : undefined;
}

function boxSolution(context: RecoveryContext, state: FlowState): BoxSolution {
  const { flow, grid } = context;
  const { box, units, problem } = flow;
  const toCase = (point: Point) => point.map((value, axis) => box.origin[axis] + value * units.length);
  const fromCase = (point: Point) =>
    point.map((value, axis) => clamp((value - box.origin[axis]) / units.length, 0, flow.size[axis]));
  const caseGrid = () => {
    const [x, y] = [grid.x, grid.y].map((nodes, axis) =>
      nodes.map((value) => box.origin[axis] + value * units.length),
    );
    return { x, y };
  };
  const regular = regularParts(context, state.psi, state.omega, state.reynoldsFraction * flow.reynolds);

  const plain = memoised((name: FlowField): Field => {
    const onWalls = (point: Point) => prescribed(flow, name, point);
    // ψ's corner flows are mild, and subtracting them would bury the faint eddies of a long box.
    if (name === 'streamfunction') return tensorField(grid, state.psi, { prescribed: onWalls });
    if (flow.corners.length === 0) return tensorField(grid, regular(name), { prescribed: onWalls });
    const known = {
      at: ([x, y]: Point) => context.singular(name).at(x, y),
      mean: () => context.singularMean(name),
      nodal: () => context.singularNodal(name),
    };
    return tensorField(grid, regular(name), { known, prescribed: onWalls });
  });

  const unitOf: Record<FlowField, number> = {
    streamfunction: units.velocity * units.length,
    vorticity: units.velocity / units.length,
    u: units.velocity,
    v: units.velocity,
    p: units.stress,
  };
  const field = memoised((asked: FieldName): Field => {
    const name = FLOW_FIELDS.find((known) => known === asked);
    if (!name) throw new RangeError(`There is no field ${asked}. The fields are ${FLOW_FIELDS.join(', ')}.`);
    const unit = unitOf[name];
    const scale = () =>
      name === 'u' || name === 'v' ? Math.hypot(plain('u').scale(), plain('v').scale()) : plain(name).scale();
    return {
      at: (point) => unit * plain(name).at(fromCase(point)),
      mean: () => unit * plain(name).mean(),
      scale: () => unit * Math.max(scale(), LEAST_SCALE),
      nodal: () =>
        plain(name)
          .nodal()
          .map((value) => unit * value),
      extremum(kind) {
        const { value, at } = plain(name).extremum(kind);
        return { value: unit * value, at: toCase(at) };
      },
    };
  });

  /** On a straight wall with tangent t, it is (p + 2 ∂uₜ/∂t) n − ω t. */
  function traction({ at, normal: [nx, ny] }: BoundaryPoint): Point {
    const point = fromCase(at);
    const axis = ny === 0 ? 1 : 0;
    const along = plain(axis === 0 ? 'u' : 'v');
    const step = 1e-3 * Math.min(0.1, point[axis], flow.size[axis] - point[axis]);
    const speed = (steps: number) => along.at(point.with(axis, point[axis] + steps * step));
    const strainRate = (8 * (speed(1) - speed(-1)) - speed(2) + speed(-2)) / (12 * step);
    const normalStress = units.stress * (plain('p').at(point) + 2 * strainRate);
    const shear = units.stress * plain('vorticity').at(point);
    return [normalStress * nx + shear * ny, normalStress * ny - shear * nx];
  }

  return {
    ...state,
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- released programs read it
    share: state.reynoldsFraction,
    grid,
    field,
    traction,
    boundary: memoised((name: string) =>
      tensorBoundary(caseGrid(), problem.boundaries.get(name)?.pieces ?? []),
    ),
    interior: () => ({
      coordinates: tensorMesh(caseGrid()).points,
      weights: tensorWeights(caseGrid()),
      values: (name) => field(name).nodal(),
    }),
    singularities: singularities(context, toCase),
    mesh: () => tensorMesh(caseGrid()),
    // Stored checkpoints fix these keys.
    snapshot: () => ({
      numbers: { share: state.reynoldsFraction, reynolds: state.reynoldsFraction * flow.reynolds },
      arrays: { x: grid.x, y: grid.y, psi: state.psi, omega: state.omega },
    }),
  };
}

/**
 * Returns a function from a state on this grid, which has five nodes or more each way, to its fields, forces
 * and mesh in the case's units.
 */
export function boxSolutionsOn(
  flow: BoxFlow,
  grid: TensorGrid,
): (state: FlowState | EarlierFlowState) => BoxSolution {
  const context = recoveryContext(flow, grid);
  return (state) => {
    const reynoldsFraction = 'reynoldsFraction' in state ? state.reynoldsFraction : state.share;
    return boxSolution(context, { psi: state.psi, omega: state.omega, reynoldsFraction });
  };
}

export function restoreBoxSolution(
  flow: BoxFlow,
  { numbers: { share }, arrays: { x, y, psi, omega } }: Snapshot,
): BoxSolution {
  return boxSolutionsOn(flow, { x, y })({ psi, omega, reynoldsFraction: share });
}

/** The solution of a flow at another Reynolds number, as a point on the continuation to this one's. */
export function boxWarmStart(flow: BoxFlow, { numbers, arrays }: Snapshot): BoxSolution {
  const fraction = numbers.reynolds < flow.reynolds ? numbers.reynolds / flow.reynolds : 1;
  return restoreBoxSolution(flow, { numbers: { share: fraction }, arrays });
}

/** ψ and ω of a solution at the nodes of another grid, by cubic interpolation. */
export function interpolateState(
  { grid: from, psi, omega }: BoxSolution,
  { x, y }: TensorGrid,
): Float64Array[] {
  const alongX = Array.from(x, (at) => stencilAt(from.x, at, 4));
  const alongY = Array.from(y, (at) => stencilAt(from.y, at, 4));
  return [psi, omega].map((values) =>
    alongColumns(alongRows(values, from.x.length, alongX), x.length, alongY),
  );
}
