// Jets and forces too narrow for the usual grids. Grids put nodes on their edges, and cluster cells around them.
import { narrowFeatures, type Point, type Problem } from '@vcycle/core';
import { AXES, type SolverFrame } from './frame';

/** Where one lies along an axis. */
export type FeatureInterval = readonly [from: number, to: number];

/** As a fraction of the narrowest gap. The usual grids soon resolve anything wider. */
const WIDEST = 1 / 16;
/** More than this along one axis are a pattern, or an oblique layer, and clustering cannot follow those. */
const MOST_FEATURES = 3;

/** For a line on a face, one as long that leads into the fluid: a jet changes as fast along itself as across. */
function intoFluid([from, to]: readonly Point[], { size }: SolverFrame): Point[][] {
  const width = Math.hypot(...AXES.map((axis) => to[axis] - from[axis]));
  return AXES.filter((axis) => from[axis] === to[axis] && [0, size[axis]].includes(from[axis])).map(
    (axis) => [from, from.with(axis, Math.abs(from[axis] - width))],
  );
}

/** The features along each of the solver's axes, in order and apart. */
export function featureIntervals(problem: Problem, frame: SolverFrame): FeatureInterval[][] {
  const crossings = narrowFeatures(problem).flatMap(({ path, crossings }) => {
    const own = crossings.map((ends) => ends.map((end) => frame.point(end)));
    return path[0] === 'boundaries' ? [...own, ...own.flatMap((ends) => intoFluid(ends, frame))] : own;
  });
  const features = AXES.map((axis) => {
    const narrowestFirst = crossings
      .map(([from, to]): FeatureInterval => [Math.min(from[axis], to[axis]), Math.max(from[axis], to[axis])])
      .filter(([from, to]) => to > from && to - from < WIDEST)
      .sort((a, b) => a[1] - a[0] - (b[1] - b[0]));
    const apart: FeatureInterval[] = [];
    for (const feature of narrowestFirst)
      if (apart.every(([from, to]) => feature[0] >= to || feature[1] <= from)) apart.push(feature);
    return apart.sort((a, b) => a[0] - b[0]);
  });
  return features.some(({ length }) => length > MOST_FEATURES) ? [] : features;
}
