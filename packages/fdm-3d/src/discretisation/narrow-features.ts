// Jets and forces too narrow for the usual grids. Grids put nodes on their edges, and crowd round them.
import { narrowFeatures, type Point, type Problem } from '@vcycle/core';
import { AXES, type Frame } from './frame';

/** Where one lies along an axis. */
export type Spot = readonly [from: number, to: number];

/** As a share of the narrowest gap. The usual grids soon resolve anything wider. */
const WIDEST = 1 / 16;
/** More than this along one axis are a pattern, or a sheet that lies aslant, and crowding cannot follow those. */
const MOST_SPOTS = 3;

/** For a line on a face, one as long that leads into the fluid: a jet changes as fast along itself as across. */
function intoFluid([from, to]: readonly Point[], { size }: Frame): Point[][] {
  const width = Math.hypot(...AXES.map((axis) => to[axis] - from[axis]));
  return AXES.filter((axis) => from[axis] === to[axis] && [0, size[axis]].includes(from[axis])).map(
    (axis) => [from, from.with(axis, Math.abs(from[axis] - width))],
  );
}

/** The spots along each of the solver's axes, in order and apart. */
export function spotsOf(problem: Problem, frame: Frame): Spot[][] {
  const crossings = narrowFeatures(problem).flatMap(({ path, crossings }) => {
    const own = crossings.map((ends) => ends.map((end) => frame.point(end)));
    return path[0] === 'boundaries' ? [...own, ...own.flatMap((ends) => intoFluid(ends, frame))] : own;
  });
  const spots = AXES.map((axis) => {
    const narrowestFirst = crossings
      .map(([from, to]): Spot => [Math.min(from[axis], to[axis]), Math.max(from[axis], to[axis])])
      .filter(([from, to]) => to > from && to - from < WIDEST)
      .sort((a, b) => a[1] - a[0] - (b[1] - b[0]));
    const apart: Spot[] = [];
    for (const spot of narrowestFirst)
      if (apart.every(([from, to]) => spot[0] >= to || spot[1] <= from)) apart.push(spot);
    return apart.sort((a, b) => a[0] - b[0]);
  });
  return spots.some(({ length }) => length > MOST_SPOTS) ? [] : spots;
}
