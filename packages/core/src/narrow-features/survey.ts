// The narrow features of a case's data. Grids that all miss one agree with each other, and would give a small error
// bar round a wrong value.
import { oncePerObject } from '../memoised';
import { whyOutside } from '../case/extent';
import { formulasIn } from '../case/formulas';
import type { KeyPath, Point, Problem } from '../case/problem';
import { subjectOf } from '../case/subjects';
import type { Interval } from '../expression/bounds';
import { fieldsIn, type Formula } from '../expression/compile';
import type { Bump, UnitPoint } from './bump';
import { faceRegions } from './face-regions';
import {
  boundaryRegions,
  boxRegion,
  enclosingRegion,
  linesFromWalls,
  type SearchRegion,
  throughTime,
} from './regions';
import { narrowBumps } from './search';

/** A narrow peak, a thin layer or a brief pulse in one formula of a case. */
export interface NarrowFeature {
  readonly path: KeyPath;
  /** Its middle, and the formula's value there. */
  readonly at: Point;
  readonly value: number;
  /** Short lines across it, from side to side at half of its height. A layer has them at several places. */
  readonly crossings: readonly (readonly [Point, Point])[];
  /** If it is brief: when it starts and ends. */
  readonly during?: readonly [number, number];
}

interface SurveyedFormula {
  readonly path: KeyPath;
  readonly formula: Formula;
  readonly region: SearchRegion;
  /** The point of the domain for the region's variables, if they are not its coordinates. */
  readonly map?: (variables: Point) => Point;
  /** The region that it is a line through, if it is one. */
  readonly within?: SearchRegion;
  /** The boundary, or the region of the domain, on which alone it holds. */
  readonly over?: string;
}

/** Where a layer is crossed, as fractions of its length. */
const STATIONS = [0.1, 0.3, 0.7, 0.9];
/** A bump of this fraction of a formula's greatest value is rounding. */
const NEGLIGIBLE = 1e-13;
/** A formula of the fields is surveyed with each at this value, at which few laws vanish. */
const FROZEN_VALUE = 0.7;
const UNIT_BOX = Array.from({ length: 4 }, (): Interval => [0, 1]);

function* dataOf(problem: Problem): Generator<SurveyedFormula> {
  const { physics, domain, boundaries, regions = {}, quantities, initial = {}, time, shape } = problem;
  const subjects = [...quantities].flatMap(([name, quantity]) => {
    const { form = 'probe', expression, over } = subjectOf(quantity) ?? {};
    return form === 'probe'
      ? []
      : formulasIn(expression, ['quantities', name, form]).map((own) => ({ ...own, over }));
  });
  const inside: Pick<SurveyedFormula, 'path' | 'formula' | 'over'>[] = [
    ...formulasIn(physics, ['physics']),
    ...Object.entries(regions).flatMap(([over, material]) =>
      formulasIn(material, ['regions', over]).map((own) => ({ ...own, over })),
    ),
    ...(time ? formulasIn(initial, ['initial']) : []),
    ...subjects.filter(({ over }) => over === undefined || !boundaries.has(over)),
  ].filter(({ formula }) => formula.uses.length > fieldsIn(formula).length);
  const whole = inside.length > 0 ? enclosingRegion(problem) : undefined;
  // In the enclosing box, a layer on a curved or an inner wall may be the edge of something wide.
  for (const region of whole ? [whole, ...linesFromWalls(problem, whole)] : [])
    for (const given of inside) yield { ...given, region, within: region === whole ? undefined : whole };
  for (const [name, boundary] of boundaries) {
    const data = [
      ...formulasIn(boundary.condition, boundary.path),
      ...subjects.filter(({ over }) => over === name),
    ];
    if (data.length === 0) continue;
    const surface = shape?.surface;
    for (const region of surface ? faceRegions(boundary.faces ?? [], surface) : boundaryRegions(boundary))
      for (const given of data) yield { ...given, region, over: name };
  }
  if (domain.shape !== 'mapped') return;
  const region = boxRegion([0, 0], [1, 1], ['xi', 'eta']);
  const map = (variables: Point) => [
    ...[domain.x, domain.y].map((formula) => (formula.survey ?? formula).at(variables)),
    ...(domain.extrude ? [domain.extrude / 2] : []),
  ];
  for (const given of formulasIn({ x: domain.x, y: domain.y }, ['domain'])) yield { ...given, region, map };
}

/** Its survey as a function of place and time alone. */
function withFieldsFrozen({ survey, variables = [] }: Formula): Formula['survey'] {
  return (
    survey && {
      at: (values) => survey.at(variables.map((_, k) => values.at(k) ?? FROZEN_VALUE)),
      bounds: (box) => survey.bounds(variables.map((_, k) => box.at(k) ?? [FROZEN_VALUE, FROZEN_VALUE])),
    }
  );
}

function featuresOf(
  problem: Problem,
  { path, formula, region: spatial, map, within, over }: SurveyedFormula,
): NarrowFeature[] {
  const { uses, smooth } = formula;
  const survey = map || fieldsIn(formula).length === 0 ? formula.survey : withFieldsFrozen(formula);
  if (!survey) return [];
  const end = problem.time?.end ?? 0;
  const region = uses.includes('t') ? throughTime(spatial, end) : spatial;
  const axes = [...region.varying.keys()].filter((axis) =>
    region.varying[axis].some((name) => uses.includes(name)),
  );
  if (axes.length === 0) return [];
  const at = (place: UnitPoint) => survey.at(region.variablesAt(place));
  const pointAt = (place: UnitPoint) => map?.(spatial.variablesAt(place)) ?? spatial.variablesAt(place);
  const timeAxis = spatial.varying.length;
  const isOnBoundary = path[0] !== 'regions' && over !== undefined && problem.boundaries.has(over);
  const holder = over === undefined ? undefined : problem.shape?.regions?.get(over);
  const isInFluid = (place: UnitPoint) =>
    isOnBoundary ||
    path[0] === 'domain' ||
    (holder?.contains(pointAt(place)) ??
      !(whyOutside(problem.domain, pointAt(place)) ?? problem.shape?.whyOutside(pointAt(place))));

  function featureOf(bump: Bump): NarrowFeature[] {
    const { centre, value, height, extent, narrow } = bump;
    const across = narrow.filter((axis) => axis !== timeAxis);
    const lengthwise = [...spatial.varying.keys()].filter(
      (axis) => spatial.varying[axis].length > 0 && !narrow.includes(axis),
    );
    const spread = [
      centre,
      ...lengthwise.flatMap((axis) => {
        const [low, high] = extent[axis];
        return STATIONS.map((fraction) => centre.with(axis, low + fraction * (high - low)));
      }),
    ];
    const places = (spatial.placesOn?.(bump, spread) ?? spread).filter(
      (place) => (value - at(place)) / height < 0.5 && isInFluid(place),
    );
    if (places.length === 0) return [];
    const crossings = places.flatMap((place) =>
      across.map((axis) => {
        const [from, to] = extent[axis].map((fraction) => pointAt(place.with(axis, fraction)));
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
    within && survey.bounds((region === spatial ? within : throughTime(within, end)).variablesOn(UNIT_BOX));
  const least = NEGLIGIBLE * Math.max(0, ...(range ?? []).filter(Number.isFinite).map(Math.abs));
  return narrowBumps({
    dimensions: region.varying.length,
    axes,
    smooth,
    // A temperature has no zero of its own, so any change at the end of a wall may join it to its neighbour.
    isRamp: (atRim, ground) =>
      path.at(-1) === 'temperature' || path.at(-1) === 'ambient' || Math.abs(atRim) < Math.abs(ground),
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
 * The features of forces, sources, materials, boundary values, initial fields, mappings and quantities' expressions that are narrower than a sixteenth of
 * the domain, the boundary or the time. Core gives no error bar until the grids resolve them, so a method does well
 * to put small cells there.
 */
export function narrowFeatures(problem: Problem): readonly NarrowFeature[] {
  return surveyed(problem);
}
