// Grids on mapped domains and annuli. A cell's map is the domain's own, on a rectangle of ξ and η.
import { clamp, difference, distance, dot, InputError, type Point, sumOf, unitVector } from '@vcycle/core';
import type { Chart } from '../geometry/chart';
import { between, type Side, turnBetween } from '../geometry/sides';
import { range } from '../solid/vectors';
import { blended } from './blending';
import { breaksOf } from './breaks';
import { countedPlaces, linesOf, nameSides, tooFewCells } from './grids';
import { type MappedCell, MappedCells } from './mapped-cells';
import type { GridAxis } from './spacing';
import type { MeshingTask } from './task';

/** A chart is surveyed along these lines each way, in so many steps. */
const [LINES, STEPS] = [[0, 0.25, 0.5, 0.75, 1], 128];

const placeOf = (axis: number, along: number, other: number) =>
  axis === 0 ? [along, other] : [other, along];
const within = (low: Point, high: Point, [s, t]: Point) => [
  between(low, high, s)[0],
  between(low, high, t)[1],
];
const endsOf = ({ onChart }: Side) => onChart ?? [];

/** The derivative of the map along one axis. */
function slopeAt({ at }: Chart, place: Point, axis: number): Point {
  const middle = clamp(place[axis], 1e-4, 1 - 1e-4);
  return difference(at(place.with(axis, middle + 1e-4)), at(place.with(axis, middle - 1e-4))).map(
    (x) => x / 2e-4,
  );
}

/** The place whose image is nearest to a point, by a search on lattices that shrink. */
function inverse({ at }: Chart, point: Point): Point {
  let best = { place: [0.5, 0.5], gap: Infinity };
  for (let step = 1 / 32, reach = 16; step > 1e-7; step /= 2, reach = 3) {
    const { place: centre } = best;
    for (const k of range((2 * reach + 1) ** 2)) {
      const steps = [k % (2 * reach + 1), Math.floor(k / (2 * reach + 1))];
      const place = centre.map((x, axis) => clamp(x + step * (steps[axis] - reach), 0, 1));
      const gap = distance(at(place), point);
      if (gap < best.gap) best = { place, gap };
    }
  }
  return best.place;
}

/** Both axes, each as long as its lines are on average. */
function axesOf(task: MeshingTask, chart: Chart): GridAxis[] {
  const { problem, requirements, fineness } = task;
  const { domain } = problem;
  const rough = domain.shape === 'mapped' ? [domain.x, domain.y].filter(({ smooth }) => !smooth) : [];
  const surveys = [0, 1].map((axis) => {
    const lines = LINES.map((other) =>
      range(STEPS + 1).map((k) => chart.at(placeOf(axis, k / STEPS, other))),
    );
    const chords = lines.map((line) => line.slice(1).map((point, k) => difference(point, line[k])));
    const jacobians = chords.map((line) => line.map((chord) => STEPS * Math.hypot(...chord)));
    const found = rough.flatMap(({ at }) =>
      LINES.flatMap((other) => breaksOf((t) => at(placeOf(axis, t, other)))),
    );
    // A break that curves through the chart cannot be followed.
    const breaks = found.filter((t, k) => found.some((other, n) => n > k && Math.abs(other - t) < 1e-5));
    return { lines, chords, jacobians, breaks, length: sumOf(jacobians.flat()) / jacobians.flat().length };
  });
  const width = Math.min(...surveys.map(({ length }) => length));
  const bends = surveys.flatMap(({ chords, jacobians, breaks, length }, axis) =>
    chords.flatMap((line, n) =>
      range(STEPS - 1).flatMap((k) => {
        const t = (k + 1) / STEPS;
        if (jacobians[n][k] < 1e-6 * length || breaks.some((at) => Math.abs(at - t) < 1.1 / STEPS)) return [];
        const extent = fineness.turn / Math.abs(turnBetween(line[k], line[k + 1])) / STEPS;
        return extent < 1
          ? { axis, place: placeOf(axis, t, LINES[n]), extent, size: extent * jacobians[n][k] }
          : [];
      }),
    ),
  );
  const features = requirements.sizeSources.map((sizeSource) => ({
    ...sizeSource,
    place: inverse(chart, sizeSource.at),
  }));
  return surveys.map(({ lines, jacobians, length, breaks: own }, axis): GridAxis => {
    const { breaks, walls, changes } = linesOf(task, endsOf, axis);
    const scaled = (places: readonly number[]) => places.map((place) => place * length);
    const sizeSourceAt = (place: Point, size: number) => ({
      at: place[axis] * length,
      size: (size * length) / Math.hypot(...slopeAt(chart, place, axis)),
    });
    const breadths = range(STEPS + 1).map((k) =>
      sumOf(lines.slice(1).map((line, n) => distance(line[k], lines[n][k]))),
    );
    const widening = range(STEPS).filter(
      (k) => Math.abs(breadths[k + 1] - breadths[k]) * STEPS > 0.03 * length,
    );
    const isOnSide = (place: Point) => !chart.pinched && chart.wraps !== axis && place[axis] % 1 === 0;
    return {
      from: 0,
      to: length,
      width,
      breaks: scaled([...breaks, ...own]),
      walls: scaled(walls),
      changes: scaled([
        ...changes.filter((at) => chart.wraps !== axis || at % 1 > 0),
        ...own,
        ...widening.map((k) => (k + 0.5) / STEPS),
      ]),
      sizeSources: [
        ...bends
          .filter((bend) => bend.axis === axis)
          .map(({ place, extent }) => ({ at: place[axis] * length, size: extent * length })),
        ...bends
          .filter((bend) => bend.axis !== axis && isOnSide(bend.place))
          .map(({ place, size }) => sizeSourceAt(place, size)),
        ...features
          .filter(
            ({ place, along }) =>
              !along || Math.abs(dot(along, unitVector(slopeAt(chart, place, axis)))) > 0.5,
          )
          .map(({ place, size }) => sizeSourceAt(place, size)),
      ]
        .filter(({ size }) => size > 0)
        // A ring's size sources reach across its seam.
        .flatMap((sizeSource) =>
          chart.wraps === axis
            ? [
                sizeSource,
                { ...sizeSource, at: sizeSource.at + (sizeSource.at < length / 2 ? length : -length) },
              ]
            : sizeSource,
        ),
      metric: (place) =>
        Math.max(
          ...jacobians.map((line) => line[Math.min(STEPS - 1, Math.floor((STEPS * place) / length))]),
        ) / length,
    };
  });
}

/** Throws an InputError. */
export function mappedPatches(task: MeshingTask, chart: Chart): MappedCells {
  const { problem, fineness, cells } = task;
  const axes = axesOf(task, chart);
  const places = axes.map((axis, k) =>
    countedPlaces(problem, axis, fineness, cells?.[k]).map((place) => place / axis.to),
  );
  if (chart.wraps !== undefined && places[chart.wraps].length < 4) throw tooFewCells(problem);
  const [along, across] = places;
  const last = places.map(({ length }) => length - 1);
  const slack = 1e-10 * (axes[0].to + axes[1].to);
  /** For each axis, whether the side at each of its ends shrinks to a point. */
  const pinched = [0, 1].map((axis) =>
    [0, 1].map((end) =>
      [0.37, 0.71, 1].every(
        (t) => distance(chart.at(placeOf(axis, end, 0)), chart.at(placeOf(axis, end, t))) <= slack,
      ),
    ),
  );
  function vertexAt(...given: number[]): number {
    const steps = given.map((step, axis) => (chart.wraps === axis ? step % last[axis] : step));
    for (const axis of [0, 1])
      if (given[axis] % last[axis] === 0 && pinched[axis][given[axis] / last[axis]]) steps[1 - axis] = 0;
    return steps[0] + along.length * steps[1];
  }
  const patches = new MappedCells(across.flatMap((eta) => along.map((xi) => chart.at([xi, eta]))));

  function patchAt(i: number, j: number): MappedCell {
    const ring = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map((steps) => (chart.mirrored ? steps.toReversed() : steps));
    const vertices = ring.map(([di, dj]) => vertexAt(i + di, j + dj));
    const corners = ring.map(([di, dj]) => [along[i + di], across[j + dj]]);
    const sides = range(4).filter((k) => vertices[k] !== vertices[(k + 1) % 4]);
    if (sides.length === 4)
      return {
        vertices,
        at: (place) => chart.at(within(corners[0], corners[2], chart.mirrored ? place.toReversed() : place)),
      };
    // The chart is singular where it pinches, so a triangle there takes only its sides from it.
    const points = sides.map((k) => patches.points[vertices[k]]);
    const curves = sides.map((k) => (t: number) => chart.at(between(corners[k], corners[(k + 1) % 4], t)));
    const patch = {
      vertices: sides.map((k) => vertices[k]),
      at: (place: Point) => blended(points, curves, place),
    };
    if (sides.length === 3 && patches.jacobianRatio(patch) > 0) return patch;
    throw new InputError(
      problem.diagnose(
        ['domain'],
        'cannot be meshed where a side of the mapping shrinks to a point',
        'Give more cells, or draw the domain as an outline.',
      ),
    );
  }
  for (const j of range(last[1])) for (const i of range(last[0])) patches.cells.push(patchAt(i, j));
  nameSides(patches, task, endsOf, places, vertexAt);
  return patches;
}
