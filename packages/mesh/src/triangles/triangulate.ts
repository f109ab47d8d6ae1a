// The coarsest triangles of any plane domain.
import { briefPoint, InputError, type Point, type Problem } from '@vcycle/core';
import type { Chart } from '../geometry/chart';
import { geometryOf } from '../geometry/shape';
import { areaWithin, cross, difference, distance, lengthOf, type Side, turnBetween } from '../geometry/sides';
import { delaunayTriangles } from './delaunay';
import { trianglesOfMesh } from './from-file';
import { gridTriangles } from './grid';
import { withPartners } from './periodic';
import type { Triangulation } from './triangulation';

/** Cells across a channel, or half as many across a square. */
const CELLS_ACROSS = 2.5;
/** A long channel has no more than about this many cells along it, unless their shape needs more. */
const MOST_CELLS_ALONG = 400;
/** Where the flow may be singular, cells are this share of the usual size, and grow away at this rate. */
const GRADING = { share: 0.25, rate: 0.5 };
/** In radians. */
const REENTRANT = -0.5;
const SAMPLES = 48;

/** Re-entrant corners, and places where the condition changes along a straight or re-entrant boundary. */
function roughPoints({ boundaries }: Problem, loops: readonly (readonly Side[])[]): Point[] {
  const conditions = new Map(
    [...boundaries.values()].flatMap(({ curves = [], condition }) =>
      curves.map((curve) => [curve, condition]),
    ),
  );
  return loops.flatMap((loop) =>
    loop.flatMap((side, k) => {
      const next = loop[(k + 1) % loop.length];
      const turn = turnBetween(side.tangent(1), next.tangent(0));
      const [one, other] = [conditions.get(side), conditions.get(next)];
      const slides = [one, other].some((condition) => condition?.type === 'wall' && condition.velocity);
      const changes = JSON.stringify(one) !== JSON.stringify(other) && (turn < 1 || slides);
      return turn < REENTRANT || changes ? [next.at(0)] : [];
    }),
  );
}

function checkChart({ diagnose, boundaries }: Problem, { at, mirrored, seam }: Chart): void {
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
  const step = 0.25 / SAMPLES;
  for (let k = 0; k < SAMPLES ** 2; k++) {
    const [xi, eta] = [k % SAMPLES, Math.floor(k / SAMPLES)].map((index) => (index + 0.5) / SAMPLES);
    const point = at([xi, eta]);
    const area = cross(difference(at([xi + step, eta]), point), difference(at([xi, eta + step]), point));
    if (mirrored ? area < 0 : area > 0) continue;
    throw new InputError(
      diagnose(
        ['domain'],
        `the mapping folds over, or has no area, at xi, eta = ${briefPoint([xi, eta])}, which is ${briefPoint(point)}`,
        'Each point of the domain must come from one xi and eta.',
      ),
    );
  }
}

/**
 * The triangles of a problem that has passed through `withGeometry`: those of its mesh file, a grid of `counts`
 * cells that are each cut in two, or else a coarse graded mesh. Throws an InputError.
 */
export function triangulate(problem: Problem, counts?: readonly number[]): Triangulation {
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
  if (chart && problem.domain.shape === 'mapped') checkChart(problem, chart);
  if (chart && counts) return withPartners(problem, gridTriangles(problem, chart, loops.flat(), counts));

  const area = loops.reduce((sum, loop) => sum + areaWithin(loop), 0);
  const outer = Math.max(...loops.map((loop) => loop.reduce((sum, side) => sum + lengthOf(side), 0)));
  const usual = Math.max((2 * area) / outer / CELLS_ACROSS, outer / 2 / MOST_CELLS_ALONG);
  const rough = problem.solve.grading === 'auto' ? roughPoints(problem, loops) : [];
  const sizeAt = (point: Point) =>
    rough.reduce(
      (size, at) => Math.min(size, GRADING.share * usual + GRADING.rate * distance(at, point)),
      usual,
    );
  return withPartners(problem, delaunayTriangles(problem, loops, sizeAt));
}
