// The narrow features of a case's data. Grids that all miss one agree with each other, and would give a small error
// bar round a wrong value.
import { oncePerObject } from '../memoised';
import { whyOutside } from '../case/extent';
import type { KeyPath, Point, Problem } from '../case/problem';
import type { Interval } from '../expression/bounds';
import { fieldsIn, type Formula } from '../expression/compile';
import type { Bump, Place } from './bump';
import { faceRegions } from './face-regions';
import {
  boundaryRegions,
  boxRegion,
  enclosingRegion,
  linesFromWalls,
  type Region,
  throughTime,
} from './regions';
import { narrowBumps } from './search';

/** A spot, a sheet or a pulse in one formula of a case. */
export interface Feature {
  readonly path: KeyPath;
  /** Its middle, and the formula's value there. */
  readonly at: Point;
  readonly value: number;
  /** Short lines across it, from side to side at half of its height. A sheet has them at several places. */
  readonly crossings: readonly (readonly [Point, Point])[];
  /** If it is brief: when it starts and ends. */
  readonly during?: readonly [number, number];
}

interface Given {
  readonly path: KeyPath;
  readonly formula: Formula;
  readonly region: Region;
  /** The point of the domain for the region's variables, if they are not its coordinates. */
  readonly map?: (variables: Point) => Point;
  /** The region that it is a line through, if it is one. */
  readonly within?: Region;
}

/** Where a sheet is crossed, as shares of its length. */
const STATIONS = [0.1, 0.3, 0.7, 0.9];
/** A bump of this fraction of a formula's greatest value is rounding. */
const NEGLIGIBLE = 1e-13;
const UNIT_BOX = Array.from({ length: 4 }, (): Interval => [0, 1]);

const isVarying = (value: unknown): value is Formula =>
  typeof value === 'object' && value !== null && 'survey' in value && fieldsIn(value as Formula).length === 0;

/** The formulas among a section's keys, and in its vectors. */
function formulasIn(section: object, path: KeyPath): { path: KeyPath; formula: Formula }[] {
  return Object.entries(section).flatMap(([key, value]: [string, unknown]) =>
    [value]
      .flat()
      .filter(isVarying)
      .map((formula) => ({ path: [...path, key], formula })),
  );
}

function* dataOf(problem: Problem): Generator<Given> {
  const { physics, domain, boundaries, initial = {}, time } = problem;
  const inside = [...formulasIn(physics, ['physics']), ...(time ? formulasIn(initial, ['initial']) : [])];
  const whole = inside.length > 0 ? enclosingRegion(problem) : undefined;
  // In the enclosing box, a layer on a curved or an inner wall may be the edge of something wide.
  for (const region of whole ? [whole, ...linesFromWalls(problem, whole)] : [])
    for (const given of inside) yield { ...given, region, within: region === whole ? undefined : whole };
  for (const boundary of boundaries.values()) {
    const data = formulasIn(boundary.condition, boundary.path);
    if (data.length === 0) continue;
    const surface = problem.shape?.surface;
    for (const region of surface ? faceRegions(boundary.faces ?? [], surface) : boundaryRegions(boundary))
      for (const given of data) yield { ...given, region };
  }
  if (domain.shape !== 'mapped') return;
  const region = boxRegion([0, 0], [1, 1], ['xi', 'eta']);
  const map = (variables: Point) => [
    ...[domain.x, domain.y].map((formula) => (formula.survey ?? formula).at(variables)),
    ...(domain.extrude ? [domain.extrude / 2] : []),
  ];
  for (const given of formulasIn(domain, ['domain'])) yield { ...given, region, map };
}

function featuresOf(problem: Problem, { path, formula, region: still, map, within }: Given): Feature[] {
  const { survey, uses, smooth } = formula;
  if (!survey) return [];
  const end = problem.time?.end ?? 0;
  const region = uses.includes('t') ? throughTime(still, end) : still;
  const axes = [...region.varying.keys()].filter((axis) =>
    region.varying[axis].some((name) => uses.includes(name)),
  );
  if (axes.length === 0) return [];
  const at = (place: Place) => survey.at(region.variablesAt(place));
  const pointAt = (place: Place) => map?.(still.variablesAt(place)) ?? still.variablesAt(place);
  const timeAxis = still.varying.length;
  const isInFluid = (place: Place) =>
    path[0] === 'boundaries' ||
    path[0] === 'domain' ||
    !(whyOutside(problem.domain, pointAt(place)) ?? problem.shape?.whyOutside(pointAt(place)));

  function featureOf(bump: Bump): Feature[] {
    const { centre, value, height, extent, narrow } = bump;
    const across = narrow.filter((axis) => axis !== timeAxis);
    const lengthwise = [...still.varying.keys()].filter(
      (axis) => still.varying[axis].length > 0 && !narrow.includes(axis),
    );
    const spread = [
      centre,
      ...lengthwise.flatMap((axis) => {
        const [low, high] = extent[axis];
        return STATIONS.map((share) => centre.with(axis, low + share * (high - low)));
      }),
    ];
    const places = (still.placesOn?.(bump, spread) ?? spread).filter(
      (place) => (value - at(place)) / height < 0.5 && isInFluid(place),
    );
    if (places.length === 0) return [];
    const crossings = places.flatMap((place) =>
      across.map((axis) => {
        const [from, to] = extent[axis].map((share) => pointAt(place.with(axis, share)));
        return [from, to] as const;
      }),
    );
    const during = narrow.includes(timeAxis)
      ? ([end * extent[timeAxis][0], end * extent[timeAxis][1]] as const)
      : undefined;
    return [{ path, at: pointAt(places[0]), value, crossings, during }];
  }

  // A line may run in the far tail of a feature, where the formula is as good as zero.
  const range =
    within && survey.bounds((region === still ? within : throughTime(within, end)).variablesOn(UNIT_BOX));
  const least = NEGLIGIBLE * Math.max(0, ...(range ?? []).filter(Number.isFinite).map(Math.abs));
  return narrowBumps({
    dimensions: region.varying.length,
    axes,
    smooth,
    // A temperature has no zero of its own, so any change at the end of a wall may join it to its neighbour.
    isRamp: (atRim, ground) => path.at(-1) === 'temperature' || Math.abs(atRim) < Math.abs(ground),
    at,
    bounds: (box) => survey.bounds(region.variablesOn(box)),
  })
    .filter(({ height }) => Math.abs(height) > least)
    .flatMap(featureOf);
}

const surveyed = oncePerObject((problem: Problem) =>
  [...dataOf(problem)].flatMap((given) => featuresOf(problem, given)),
);

/**
 * The features of forces, materials, boundary values, initial fields and mappings that are narrower than a sixteenth of
 * the domain, the boundary or the time. Core gives no error bar until the grids resolve them, so a method does well
 * to put small cells there.
 */
export function narrowFeatures(problem: Problem): readonly Feature[] {
  return surveyed(problem);
}
