// The coarsest triangles of any plane domain.
import { distance, InputError, type Point, type Problem } from '@vcycle/core';
import type { Chart } from '../geometry/chart';
import { geometryOf } from '../geometry/shape';
import { areaWithin, lengthOf, type Side, turnBetween } from '../geometry/sides';
import { delaunayTriangles } from './delaunay';
import { trianglesOfMesh } from './from-file';
import { gridTriangles, type Measure } from './grid';
import { withPartners } from './periodic';
import type { Triangulation } from './triangulation';

/** Cells across a channel, or half as many across a square. */
const CELLS_ACROSS = 2.5;
/** A long channel has no more than about this many cells along it, unless their shape needs more. */
const MOST_CELLS_ALONG = 400;
/** Where the flow is rough, probed or singular, cells are these fractions of the usual size, and grow away at this rate. */
const GRADING = { rough: 1 / 4, probed: 1 / 32, singular: 1 / 256, rate: 0.8 };
/** Turns of the boundary, in radians. */
const [REENTRANT, OPEN] = [-0.5, 1];
const MOST_GRADED_PROBES = 6;
/** In a grid that is drawn towards its walls, the even part gets as many cells as this many growths by e. */
const EVEN_WEIGHT = 2;

/** The places where the flow may be singular, or a stress is probed, each with its fraction of the usual cell size. */
function roughPoints(
  { boundaries, quantities, physics }: Problem,
  loops: readonly (readonly Side[])[],
): [Point, number][] {
  const conditions = new Map(
    [...boundaries.values()].flatMap(({ curves = [], condition }) =>
      curves.map((curve) => [curve, condition]),
    ),
  );
  const corners = loops.flatMap((loop) =>
    loop.flatMap((side, k): [Point, number][] => {
      const next = loop[(k + 1) % loop.length];
      const turn = turnBetween(side.tangent(1), next.tangent(0));
      const [one, other] = [conditions.get(side), conditions.get(next)];
      const held = [one, other].filter(
        (condition) => condition?.type === 'wall' || condition?.type === 'inlet',
      );
      const slides = held.some((condition) => condition.type === 'wall' && condition.velocity);
      if (held.length === 1 && turn < OPEN) return [[next.at(0), GRADING.singular]];
      if (turn < REENTRANT) return [[next.at(0), GRADING.singular ** Math.min(1, turn / (-Math.PI / 2))]];
      // A turbulent boundary layer starts where a given velocity meets a wall.
      const starts =
        held.some(({ type }) => type === 'wall') &&
        held.some((each) => each.type === 'inlet' && each.velocity);
      if (starts && 'turbulence' in physics && physics.turbulence) return [[next.at(0), GRADING.probed]];
      const changes = JSON.stringify(one) !== JSON.stringify(other) && (turn < OPEN || slides);
      return changes ? [[next.at(0), GRADING.rough]] : [];
    }),
  );
  const probes = [...quantities.values()].flatMap((quantity): [Point, number][] =>
    'probe' in quantity && ['p', 'vorticity'].includes(quantity.probe) ? [[quantity.at, GRADING.probed]] : [],
  );
  return [...corners, ...(probes.length <= MOST_GRADED_PROBES ? probes : [])];
}

export function checkSeam({ diagnose, boundaries }: Problem, { seam }: Chart): void {
  const [name] = seam
    .flatMap(({ names }) => names)
    .filter((side) => boundaries.get(side)?.condition.type !== 'periodic');
  if (seam.length > 0 && name)
    throw new InputError(
      diagnose(
        ['boundaries'],
        `${name} lies on the opposite side`,
        'Make the two periodic, which joins them.',
      ),
    );
}

/** Cells that grow geometrically from the walls at either end of a direction, and are alike within `thinnest` of them. */
function towardsWalls({ boundaries }: Problem, chart: Chart, axis: number, thinnest: number): Measure {
  const walls = [...boundaries.values()].flatMap(({ condition, curves = [] }) =>
    condition.type === 'wall' ? (curves as Side[]) : [],
  );
  const [low, high] = [0, 1].map((end) =>
    Number(walls.some(({ onChart }) => onChart?.every((place) => place[axis] === end))),
  );
  const [start, end] = [0, 1].map((place) => chart.at(axis === 0 ? [place, 0.5] : [0.5, place]));
  const fraction = thinnest / (distance(start, end) || 1);
  const rise = (place: number) =>
    low * Math.log1p(place / fraction) - high * Math.log1p((1 - place) / fraction) + EVEN_WEIGHT * place;
  return (place) => (rise(place) - rise(0)) / (rise(1) - rise(0));
}

/**
 * The triangles of a problem that has passed through `withGeometry`: those of its mesh file, a grid of `counts`
 * cells that are each cut in two, or else a coarse graded mesh. With `thinnest`, the grid is drawn towards its walls,
 * down to that length. Throws an InputError.
 */
export function triangulate(problem: Problem, counts?: readonly number[], thinnest?: number): Triangulation {
  const geometry = geometryOf(problem);
  if (counts && !('chart' in geometry && geometry.chart)) {
    throw new InputError(
      problem.diagnose(
        ['solve', 'cells'],
        'this domain has no directions to count cells in',
        'Give solve.refine.',
      ),
    );
  }
  if ('mesh' in geometry) return withPartners(problem, trianglesOfMesh(geometry.mesh, geometry.curves));
  const { loops, chart } = geometry;
  if (chart && problem.domain.shape === 'mapped') checkSeam(problem, chart);
  if (chart && counts) {
    const measures = thinnest
      ? [0, 1].map((axis) => towardsWalls(problem, chart, axis, thinnest))
      : undefined;
    return withPartners(problem, gridTriangles(problem, chart, loops.flat(), counts, measures));
  }

  const area = loops.reduce((sum, loop) => sum + areaWithin(loop), 0);
  const outer = Math.max(...loops.map((loop) => loop.reduce((sum, side) => sum + lengthOf(side), 0)));
  const usual = Math.max((2 * area) / outer / CELLS_ACROSS, outer / 2 / MOST_CELLS_ALONG);
  const rough = problem.solve.grading === 'auto' ? roughPoints(problem, loops) : [];
  const sizeAt = (point: Point) =>
    rough.reduce(
      (size, [at, fraction]) => Math.min(size, fraction * usual + GRADING.rate * distance(at, point)),
      usual,
    );
  return withPartners(problem, delaunayTriangles(problem, loops, sizeAt));
}
