// The boundary of a three-dimensional box: where each name lies on its faces, and what flows through them.
import type { Formula } from '../expression/compile';
import { InputError } from '../input-error';
import { integrate } from '../quadrature';
import type { Box } from './box';
import { type Diagnose, type FacePatch, PLANE_SIDES, type Point } from './problem';

const VOLUME_FACES = [...PLANE_SIDES, 'back', 'front'] as const;

/** A part narrower than this fraction of a face can be missed. */
const SCAN_STEPS = 128;
/** The flow through a patch is found to about this fraction of its top speed times its area. */
const FLOW_TOLERANCE = 1e-7;

/** The two that lie in a box's face. */
export const axesAlong = (face: number) => [0, 1, 2].filter((axis) => axis !== face >> 1);

/** Where along `axis` the name changes on a face, with its two ends. `refuseSlanted` is told of a border that is not straight. */
function breaksAlong(
  { low, high, face }: FacePatch,
  axis: number,
  nameAt: (point: Point) => string,
  refuseSlanted: (names: string[]) => never,
): number[] {
  const [other] = axesAlong(face).filter((along) => along !== axis);
  const sample = (along: number, step: number) =>
    low[along] + ((step + 0.5) * (high[along] - low[along])) / SCAN_STEPS;
  const found = new Map<number, number>();
  for (let row = 0; row < SCAN_STEPS; row++) {
    const start = low.with(other, sample(other, row));
    const nameOnRow = (at: number) => nameAt(start.with(axis, at));
    let name = nameOnRow(sample(axis, 0));
    for (let step = 1; step < SCAN_STEPS; step++) {
      let [before, after] = [sample(axis, step - 1), sample(axis, step)];
      const next = nameOnRow(after);
      if (next === name) continue;
      for (let halving = 0; halving < 48; halving++) {
        const middle = (before + after) / 2;
        if (nameOnRow(middle) === name) before = middle;
        else after = middle;
      }
      if (Math.abs((found.get(step) ?? after) - after) > 1e-9 * (high[axis] - low[axis]))
        refuseSlanted([name, next]);
      found.set(step, after);
      name = next;
    }
  }
  if (found.size > SCAN_STEPS / 4) refuseSlanted([]);
  return [low[axis], ...[...found.values()].sort((a, b) => a - b), high[axis]];
}

/** That of a box's face, by its number. */
export const outwardNormal = (face: number): Point => [0, 0, 0].with(face >> 1, face % 2 ? 1 : -1);

export const areaOf = ({ low, high, face }: FacePatch) =>
  axesAlong(face).reduce((area, axis) => area * (high[axis] - low[axis]), 1);

/** One patch in place of several, if together they are a rectangle. */
function joined(patches: FacePatch[]): FacePatch[] {
  const around = {
    face: patches[0].face,
    low: [0, 1, 2].map((axis) => Math.min(...patches.map(({ low }) => low[axis]))),
    high: [0, 1, 2].map((axis) => Math.max(...patches.map(({ high }) => high[axis]))),
  };
  const area = patches.reduce((sum, patch) => sum + areaOf(patch), 0);
  return area > (1 - 1e-12) * areaOf(around) ? [around] : patches;
}

/** The rectangles that each name covers. The first part whose test passes names a point. */
export function namedPatches({ origin, size }: Box, parts: [string, Formula][], diagnose: Diagnose) {
  const named = new Map<string, FacePatch[]>();
  const far = origin.map((low, axis) => low + size[axis]);
  for (const [face, faceName] of VOLUME_FACES.entries()) {
    const level = (face % 2 ? far : origin)[face >> 1];
    const whole = { face, low: origin.with(face >> 1, level), high: far.with(face >> 1, level) };
    const nameAt = (point: Point) => parts.find(([, test]) => test.at(point) !== 0)?.[0] ?? faceName;
    function refuseSlanted(names: string[]): never {
      const part = parts.find(([name]) => names.includes(name));
      throw new InputError(
        diagnose(
          ['domain', 'parts', ...(part ? [part[0]] : [])],
          `on ${faceName}, a part is not made of rectangles along the axes`,
          'For a round jet, give the whole face a velocity with if(…).',
        ),
      );
    }
    const [a, b] = axesAlong(face);
    const [alongA, alongB] = [a, b].map((axis) =>
      parts.length > 0 ? breaksAlong(whole, axis, nameAt, refuseSlanted) : [origin[axis], far[axis]],
    );
    const onFace = new Map<string, FacePatch[]>();
    for (let j = 1; j < alongB.length; j++) {
      for (let i = 1; i < alongA.length; i++) {
        const [low, high] = [1, 0].map((back) =>
          whole.low.with(a, alongA[i - back]).with(b, alongB[j - back]),
        );
        const name = nameAt(low.map((at, axis) => (at + high[axis]) / 2));
        onFace.set(name, [...(onFace.get(name) ?? []), { face, low, high }]);
      }
    }
    for (const [name, patches] of onFace) named.set(name, [...(named.get(name) ?? []), ...joined(patches)]);
  }
  return named;
}

/** The flow into the box through some patches, and the integral of the speed there. `start` holds t, if any. */
export function volumeInflow(
  patches: readonly FacePatch[],
  velocity: readonly Formula[],
  start: Point,
): { net: number; gross: number } {
  let [net, gross] = [0, 0];
  for (const patch of patches) {
    const { face, low, high } = patch;
    const [a, b] = axesAlong(face);
    const along = (axis: number, f: (at: number) => number, tolerance: number) =>
      integrate((fraction) => f(low[axis] + fraction * (high[axis] - low[axis])), 0, 1, tolerance, 8);
    const mean = (f: (point: Point) => number, tolerance: number) =>
      along(
        b,
        (y) => along(a, (x) => f([...low.with(a, x).with(b, y), ...start]), tolerance / 10),
        tolerance,
      );
    const speed = mean((point) => Math.hypot(...velocity.map(({ at }) => at(point))), Infinity);
    net += (face % 2 ? -1 : 1) * areaOf(patch) * mean(velocity[face >> 1].at, FLOW_TOLERANCE * speed);
    gross += areaOf(patch) * speed;
  }
  return { net, gross };
}
