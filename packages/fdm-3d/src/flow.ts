// The case in the solver's frame and without dimensions: the narrowest gap between walls, the top speed, and the
// sum of density and viscosity are all 1. So the equations are scaled alike, from Stokes flow upwards.
import { type Formula, narrowFeatures, type Point, type Problem, sumOf } from '@vcycle/core';
import { developedProfile } from './developed';
import { ACROSS, AXES, Frame } from './frame';
import type { Options } from './options';

/** One component of a velocity or a force, as a function of the solver's coordinates. */
export interface Datum {
  readonly at: (point: Point) => number;
  readonly constant?: number;
  readonly smooth: boolean;
  /** The axes along which it is known not to vary. */
  readonly level?: readonly number[];
}

/** A rectangle of a face with one condition. */
export interface Patch {
  readonly name: string;
  readonly face: number;
  readonly low: Point;
  readonly high: Point;
  /** The components that are given. */
  readonly velocity: readonly (Datum | undefined)[];
  /**
   * Set on an outlet that is only part of its face. It has the developed profile, as if a duct led away from it.
   * `velocity` is that profile's shape, and each grid scales it to balance the flows.
   */
  readonly vent: boolean;
}

const FACE_TYPES = ['wall', 'inlet', 'slip', 'outlet'] as const;

export interface Face {
  /** A face with several conditions has the first of these that it holds. */
  readonly type: (typeof FACE_TYPES)[number];
  /** Whether the velocity along the face is given. Otherwise its derivative across the face is 0. */
  readonly sticks: boolean;
}

export interface Flow {
  readonly frame: Frame;
  /** The low and the high face across each of the solver's axes. */
  readonly faces: readonly Face[];
  readonly patches: readonly Patch[];
  /** The condition on the last face, if the whole of it is an outlet. */
  readonly outlet?: { readonly condition: Options['outflow'] };
  /** The outlet or the vent, and the mean pressure over it. */
  readonly exit?: { readonly name: string; readonly pressure: number };
  /** The body force less its mean, which moves nothing, and that mean: the hydrostatic pressure's gradient. */
  readonly force: readonly Datum[];
  readonly weight: Point;
  readonly reynolds: number;
  readonly density: number;
  readonly viscosity: number;
  /** In the case's units: its viscosity, and the speed and the pressure that are 1 here. */
  readonly units: { readonly viscosity: number; readonly speed: number; readonly pressure: number };
}

const ZERO: Datum = { at: () => 0, constant: 0, smooth: true };
/** Points along each axis at which data are tried for their size. */
const SURVEY = 23;

function inFrame(frame: Frame, components: readonly Formula[]): Datum[] {
  const names = frame.fromCase(['x', 'y', 'z']);
  return frame.fromCase(components).map(({ at, constant, smooth, uses }, component) => {
    const level = AXES.filter((axis) => !uses.includes(names[axis]));
    return scaled(
      { at: (point) => at(frame.casePoint(point)), constant, smooth, level },
      frame.signs[component],
    );
  });
}

export function scaled({ at, constant, smooth, level }: Datum, factor: number, less = 0): Datum {
  if (constant === undefined) return { at: (point) => factor * (at(point) - less), smooth, level };
  const value = factor * (constant - less);
  return { at: () => value, constant: value, smooth };
}

/** The mean and the extremes between two corners, roughly. */
function survey(
  { at, constant }: Datum,
  low: Point,
  high: Point,
): { least: number; most: number; mean: number } {
  if (constant !== undefined) return { least: constant, most: constant, mean: constant };
  const count = low.some((start, axis) => start === high[axis]) ? 3 * SURVEY : SURVEY;
  const [xs, ys, zs] = low.map((start, axis) =>
    Array.from(
      { length: start < high[axis] ? count : 1 },
      (_, k) => start + ((k + 0.5) * (high[axis] - start)) / count,
    ),
  );
  const values = zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => at([x, y, z]))));
  const mean = sumOf(values) / values.length;
  return { least: Math.min(...values), most: Math.max(...values), mean };
}

/** The developed flow across a patch. Its rim is a wall, but where it meets a slip face or the outlet. */
function developedInflow(
  { face, low, high }: Pick<Patch, 'face' | 'low' | 'high'>,
  mean: number,
  frame: Frame,
  faces: Face[],
): Datum {
  const across = ACROSS[face >> 1];
  const profile = developedProfile(
    across.map((axis) => ({
      length: high[axis] - low[axis],
      walls: [low[axis] > 0, high[axis] < frame.size[axis]].map(
        (inner, end) => inner || ['wall', 'inlet'].includes(faces[2 * axis + end].type),
      ),
    })),
  );
  const inwards = face % 2 ? -mean : mean;
  return { at: (point) => inwards * profile(across.map((axis) => point[axis] - low[axis])), smooth: true };
}

function patchesOf({ boundaries }: Problem, frame: Frame, faces: Face[]): Patch[] {
  return [...boundaries].flatMap(([name, { condition, patches = [] }]) =>
    patches.map((patch): Patch => {
      const corners = [patch.low, patch.high].map((corner) => frame.point(corner));
      const [low, high] = [Math.min, Math.max].map((pick) =>
        AXES.map((axis) => pick(corners[0][axis], corners[1][axis])),
      );
      const place = { face: frame.face(patch.face), low, high };
      const vent = condition.type === 'outlet' && faces[place.face].type !== 'outlet';
      const velocity = AXES.map((axis) => {
        if (axis !== place.face >> 1) return faces[place.face].sticks ? ZERO : undefined;
        if (condition.type === 'inlet')
          return developedInflow(place, condition.meanVelocity ?? 0, frame, faces);
        if (vent) return developedInflow(place, -1, frame, faces);
        return condition.type === 'outlet' ? undefined : ZERO;
      });
      const given = 'velocity' in condition && condition.velocity;
      return { name, ...place, vent, velocity: given ? inFrame(frame, given) : velocity };
    }),
  );
}

/** Of the given velocities, and of the mean flow through a vent. */
function topSpeed(patches: readonly Patch[]): number {
  const areaOf = ({ face, low, high }: Patch) =>
    ACROSS[face >> 1].reduce<number>((area, axis) => area * (high[axis] - low[axis]), 1);
  let [top, inflow] = [0, 0];
  for (const patch of patches.filter(({ vent }) => !vent)) {
    for (const [axis, datum] of patch.velocity.entries()) {
      const { least, most, mean } = survey(datum ?? ZERO, patch.low, patch.high);
      top = Math.max(top, -least, most);
      if (axis === patch.face >> 1) inflow += (patch.face % 2 ? -mean : mean) * areaOf(patch);
    }
  }
  return Math.max(top, ...patches.map((patch) => (patch.vent ? Math.abs(inflow) / areaOf(patch) : 0)));
}

/** The problem must have passed `assess`. */
export function flowOf(problem: Problem, { outflow }: Pick<Options, 'outflow'>): Flow {
  const { domain, physics, boundaries } = problem;
  if (domain.shape !== 'box' || physics.model !== 'incompressible')
    throw new Error('dgs cannot solve this case.');
  const all = [...boundaries.values()];
  const caseFaces = [0, 1, 2, 3, 4, 5].map((face): Face => {
    const here = all.filter(({ patches }) => patches?.some((patch) => patch.face === face));
    const type = FACE_TYPES.find((known) => here.some(({ condition }) => condition.type === known)) ?? 'wall';
    return { type, sticks: type === 'outlet' ? outflow === 'developed' : type !== 'slip' };
  });
  const walled = domain.size.filter((_, axis) =>
    [0, 1].some((end) => caseFaces[2 * axis + end].type === 'wall'),
  );
  const length = Math.min(...(walled.length > 0 ? walled : domain.size));
  const outletFace = [...caseFaces.keys()].find((face) => caseFaces[face].type === 'outlet');
  const frame = new Frame(domain.origin ?? [0, 0, 0], domain.size, length, outletFace);
  const faces = [...caseFaces];
  caseFaces.forEach((face, number) => (faces[frame.face(number)] = face));
  const patches = patchesOf(problem, frame, faces);
  const force = physics.bodyForce ? inFrame(frame, physics.bodyForce) : [];
  const forces = force.map((datum) => survey(datum, [0, 0, 0], frame.size));

  // What varies of the force is held back by friction or by inertia.
  const stirring = Math.max(0, ...forces.map(({ least, most }) => most - least));
  const stirred = Math.min(
    (stirring * length ** 2) / (100 * physics.viscosity),
    stirring && Math.sqrt((stirring * length) / physics.density),
  );
  const jets = narrowFeatures(problem).filter(({ path }) => path.at(-1) === 'velocity');
  const speed =
    Math.max(stirred, topSpeed(patches), ...jets.map(({ value }) => Math.abs(value))) ||
    physics.viscosity / (physics.density * length || physics.viscosity);
  const reynolds = (physics.density * speed * length) / physics.viscosity;
  const pressure = ((1 + reynolds) * physics.viscosity * speed) / length;
  return {
    frame,
    faces,
    patches: patches.map((patch) => ({
      ...patch,
      velocity: patch.velocity.map((datum) => datum && scaled(datum, patch.vent ? 1 : 1 / speed)),
    })),
    outlet: outletFace === undefined ? undefined : { condition: outflow },
    exit: [...boundaries]
      .flatMap(([name, { condition }]) =>
        condition.type === 'outlet' ? { name, pressure: condition.pressure ?? 0 } : [],
      )
      .at(0),
    force: force.map((datum, axis) => scaled(datum, length / pressure, forces[axis].mean)),
    weight: forces.map(({ mean }) => (mean * length) / pressure),
    reynolds,
    density: reynolds / (1 + reynolds),
    viscosity: 1 / (1 + reynolds),
    units: { viscosity: physics.viscosity, speed, pressure },
  };
}
