// The case in the solver's frame and without dimensions: the narrowest gap between walls, the top speed, and the
// sum of density and viscosity are all 1. So the equations are scaled alike, from Stokes flow upwards.
import type { Point, Problem } from '@vcycle/core';
import {
  type BoundaryCondition,
  type Datum as CaseDatum,
  ductFlow,
  type FlowModel,
  flowModel,
  type Scales,
} from '@vcycle/core/model';
import { AXES, SolverFrame } from './frame';
import type { DgsOptions } from '../options';

/** One component of a velocity or a force, as a function of the solver's coordinates. */
export interface ComponentDatum {
  readonly at: (point: Point) => number;
  readonly constant?: number;
  readonly smooth: boolean;
  /** The axes along which it is known not to vary. */
  readonly constantAlong?: readonly number[];
}

/** A rectangle of a face with one condition. */
export interface BoxFacePatch {
  readonly name: string;
  readonly face: number;
  readonly low: Point;
  readonly high: Point;
  /** The components that are given. */
  readonly velocity: readonly (ComponentDatum | undefined)[];
  /**
   * Set on an outlet that is only part of its face. It has the developed profile, as if a duct led away from it.
   * `velocity` is that profile's shape, and each grid scales it to balance the flows.
   */
  readonly partialOutlet: boolean;
}

const FACE_TYPES = ['wall', 'inlet', 'slip', 'outlet'] as const;

export interface BoxFace {
  /** A face with several conditions has the first of these that it holds. */
  readonly type: (typeof FACE_TYPES)[number];
  /** Whether the velocity along the face is given. Otherwise its derivative across the face is 0. */
  readonly sticks: boolean;
}

export interface VolumeFlow {
  readonly model: FlowModel;
  readonly frame: SolverFrame;
  /** The low and the high face across each of the solver's axes. */
  readonly faces: readonly BoxFace[];
  readonly patches: readonly BoxFacePatch[];
  /** The condition on the last face, if the whole of it is an outlet. */
  readonly outlet?: { readonly condition: DgsOptions['outflow'] };
  /** The outlet, whether it is a whole face or part of one. */
  readonly exit?: BoundaryCondition;
  /** The body force less its mean, which moves nothing, and that mean: the hydrostatic pressure's gradient. */
  readonly force: readonly ComponentDatum[];
  readonly weight: Point;
  /** The velocity to follow in time from. Stokes flow has none, since it has only one steady state. */
  readonly initial?: readonly ComponentDatum[];
  readonly reynolds: number;
  readonly density: number;
  readonly viscosity: number;
  /** In the case's units: its viscosity, and the speed and the pressure that are 1 here. */
  readonly units: { readonly viscosity: number; readonly speed: number; readonly pressure: number };
}

const ZERO: ComponentDatum = { at: () => 0, constant: 0, smooth: true };

function inFrame(frame: SolverFrame, components: readonly CaseDatum[], unit: number): ComponentDatum[] {
  const names = frame.fromCase(['x', 'y', 'z']);
  return frame.fromCase(components).map(({ at, constant, smooth, uses }, component) => {
    const constantAlong = AXES.filter((axis) => !uses.includes(names[axis]));
    return scaled(
      { at: (point) => at(frame.casePoint(point)), constant, smooth, constantAlong },
      frame.signs[component] / unit,
    );
  });
}

export function scaled(
  { at, constant, smooth, constantAlong }: ComponentDatum,
  factor: number,
): ComponentDatum {
  if (constant === undefined) return { at: (point) => factor * at(point), smooth, constantAlong };
  return { at: () => factor * constant, constant: factor * constant, smooth };
}

function patchesOf(
  { problem, conditions, scales }: FlowModel,
  frame: SolverFrame,
  faces: BoxFace[],
): BoxFacePatch[] {
  return [...conditions.values()].flatMap(({ name, type, patches }) =>
    patches.map((patch): BoxFacePatch => {
      const corners = [patch.low, patch.high].map((corner) => frame.point(corner));
      const [low, high] = [Math.min, Math.max].map((pick) =>
        AXES.map((axis) => pick(corners[0][axis], corners[1][axis])),
      );
      const face = frame.face(patch.face);
      const partialOutlet = type === 'outlet' && faces[face].type !== 'outlet';
      const shape = partialOutlet ? ductFlow(problem, patch, -1, false) : undefined;
      const implied = AXES.map((axis) => {
        if (axis !== face >> 1) return faces[face].sticks ? ZERO : undefined;
        return shape ? inFrame(frame, [shape, shape, shape], 1)[axis] : type === 'outlet' ? undefined : ZERO;
      });
      const velocity = patch.velocity ? inFrame(frame, patch.velocity, scales.speed) : implied;
      return { name, face, low, high, partialOutlet, velocity };
    }),
  );
}

/** The problem must have passed `assess`. */
export function flowOf(
  problem: Problem,
  { outflow }: Pick<DgsOptions, 'outflow'>,
  scales?: Partial<Scales>,
): VolumeFlow {
  const { domain, boundaries } = problem;
  if (domain.shape !== 'box') throw new Error('dgs cannot solve this case.');
  const all = [...boundaries.values()];
  const caseFaces = [0, 1, 2, 3, 4, 5].map((face): BoxFace => {
    const here = all.filter(({ patches }) => patches?.some((patch) => patch.face === face));
    const type = FACE_TYPES.find((known) => here.some(({ condition }) => condition.type === known)) ?? 'wall';
    return { type, sticks: type === 'outlet' ? outflow === 'developed' : type !== 'slip' };
  });
  const walled = domain.size.filter((_, axis) =>
    [0, 1].some((end) => caseFaces[2 * axis + end].type === 'wall'),
  );
  const length = Math.min(...(walled.length > 0 ? walled : domain.size));
  const outletFace = [...caseFaces.keys()].find((face) => caseFaces[face].type === 'outlet');
  const frame = new SolverFrame(domain.origin ?? [0, 0, 0], domain.size, length, outletFace);
  const faces = [...caseFaces];
  caseFaces.forEach((face, number) => (faces[frame.face(number)] = face));
  const model = flowModel(problem, { length, ...scales });
  const { reynolds, stress, fluid } = model;
  const initial = (['u', 'v', 'w'] as const).map((name) => problem.initial?.[name]);
  return {
    model,
    frame,
    faces,
    patches: patchesOf(model, frame, faces),
    outlet: outletFace === undefined ? undefined : { condition: outflow },
    exit: [...model.conditions.values()].find(({ pressure }) => pressure),
    force: model.force ? inFrame(frame, model.force, stress / length) : [],
    weight: frame
      .fromCase(model.scales.weight)
      .map((part, axis) => (frame.signs[axis] * part * length) / stress),
    initial:
      reynolds >= 1 && initial.some(Boolean)
        ? inFrame(
            frame,
            initial.map((part) => part ?? { ...ZERO, uses: [] }),
            model.scales.speed,
          )
        : undefined,
    reynolds,
    density: reynolds / (1 + reynolds),
    viscosity: 1 / (1 + reynolds),
    units: { viscosity: fluid.viscosity, speed: model.scales.speed, pressure: stress },
  };
}
