// Chooses the cells to split: those with the largest residuals, which evens the error indicator out.
import {
  cross,
  type FieldName,
  fieldsUsedBy,
  type Point,
  pointOfQuantity,
  type Problem,
  type Quantity,
} from '@vcycle/core';
import { geometryAt, samplerAtPoint } from '@vcycle/fem';
import type { Triangulation } from '@vcycle/mesh/triangles';
import { cellsOf } from '../../solution/cells';
import { FIELDS, ON_REQUEST } from '../../solution/field-names';
import type { SupgSolution } from '../../solution/solution';
import { isRefined } from './interpolation';

/** Marking this fraction of the cells about doubles their number. */
const MARKED_FRACTION = 0.27;
/**
 * A cell is split at the latest when this many refinements have passed it by. The error bar looks at three
 * changes, so it has seen the effect of refining every part of the domain, also one whose residual is small.
 */
const OLDEST = 2;
/** However many are overdue, this fraction of the cells is chosen by residual. */
const LEAST_CHOSEN = 0.09;
/** Of those that are chosen, the fraction that goes to the surroundings of the places where quantities are read. */
const NEAR_PLACES = 0.4;
/** Fields whose error is that of a derivative of the velocity. */
const STRESS_FIELDS: readonly FieldName[] = ['p', 'vorticity', 'shearRate', 'wallShear'];

const MOST_REVERSALS = 8;

const ofVelocity = (quantity: Quantity) =>
  ['probe', 'min', 'max', 'mean', 'integral', 'bulk', 'formula'].some((key) => key in quantity) &&
  !fieldsUsedBy(quantity).some((name) => STRESS_FIELDS.includes(name));

/** The places that a quantity is read at, if it is no integral. */
function placesOf(problem: Problem, quantity: Quantity, solution: SupgSolution): Point[] {
  const point = pointOfQuantity({ problem, fields: [...FIELDS, ...ON_REQUEST] }, solution, quantity);
  if (point) return [point];
  if (!('separation' in quantity || 'reattachment' in quantity)) return [];
  const wall = solution.boundary('separation' in quantity ? quantity.separation : quantity.reattachment);
  const shear = wall.map((point) => cross(point.normal, solution.traction(point)));
  return wall.flatMap(({ at }, k) => (shear[k] * shear[k - 1] < 0 ? [at] : [])).slice(0, MOST_REVERSALS);
}

/** Marks this many more cells: those of highest priority that are not yet marked. */
function markMost(marks: Uint8Array, priority: Float64Array, count: number): void {
  const open = priority.map((value, cell) => (marks[cell] ? -1 : value)).sort();
  const threshold = open[Math.max(0, open.length - Math.ceil(count))];
  for (let cell = 0; cell < marks.length; cell++) if (!(priority[cell] < threshold)) marks[cell] = 1;
}

function cellAreas(mesh: Triangulation): Float64Array {
  const cells = cellsOf(mesh)(1);
  const [block] = cells.blocks;
  return geometryAt(
    cells,
    block,
    0,
    { ...samplerAtPoint(block.element, [0, 0]), weights: [0.5] },
    block.count,
  ).weights;
}

function squaredDistance({ points, cells }: Triangulation, cell: number, places: readonly Point[]): number {
  const x = (points[2 * cells[6 * cell]] + 2 * points[2 * cells[6 * cell + 4]]) / 3;
  const y = (points[2 * cells[6 * cell] + 1] + 2 * points[2 * cells[6 * cell + 4] + 1]) / 3;
  let least = Infinity;
  for (const place of places) least = Math.min(least, (place[0] - x) ** 2 + (place[1] - y) ** 2);
  return least;
}

/**
 * `indicators` are the squares of (14), which bounds the error of the velocity. Forces, flow rates and stresses
 * err as its gradient does, so for them it is divided by h. The error at one place comes from a distance r with a
 * weight of about 1/r for velocity, and 1/r² for stress.
 */
export function marksOf(problem: Problem, solution: SupgSolution): Uint8Array {
  const { triangulation: mesh, indicators } = solution.data;
  const asked = [...problem.quantities.values()];
  const local = asked
    .map((quantity) => ({ quantity, places: placesOf(problem, quantity, solution) }))
    .filter(({ places }) => places.length > 0);

  const marks = new Uint8Array(indicators.length);
  let overdue = 0;
  if (isRefined(mesh))
    for (let cell = 0; cell < marks.length; cell++)
      overdue += marks[cell] = Number(mesh.ages[cell] >= OLDEST);
  const chosen = Math.max(MARKED_FRACTION * marks.length - overdue, LEAST_CHOSEN * marks.length);
  const areas = cellAreas(mesh);
  const overall = asked.every(ofVelocity) ? indicators : indicators.map((value, cell) => value / areas[cell]);
  markMost(marks, overall, (local.length > 0 ? 1 - NEAR_PLACES : 1) * chosen);
  if (local.length > 0) {
    const [places, power] = [
      local.flatMap((each) => each.places),
      local.every(({ quantity }) => ofVelocity(quantity)) ? 1 : 2,
    ];
    const near = indicators.map(
      (value, cell) => value / (squaredDistance(mesh, cell, places) + areas[cell] / 2) ** power,
    );
    markMost(marks, near, NEAR_PLACES * chosen);
  }
  return marks;
}
