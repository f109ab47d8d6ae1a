// Which grids a cycle visits, and how each is relaxed.
//
// A point smoother damps error only across the short sides of a cell, so only thin cells are joined: a uniform
// grid is halved, long cells are semi-coarsened, and a graded grid loses its grading first. Any cell count works.
import { AXES } from '../discretisation/frame';
import { CellLayout } from '../discretisation/layout';
import { cellsOf, type GridLine, longestCell, thinnestCell, widthOf } from '../discretisation/line';
import type { DgsOptions } from '../options';

export interface PlannedLevel {
  readonly layout: CellLayout;
  /** For plane relaxation: ever coarser grids with the same planes. */
  readonly withinPlanes?: readonly CellLayout[];
}

/** A point smoother still smooths along cells this many times longer than the thinnest. */
const TOLERATED_ASPECT = 1.9;
/** A level keeps no more than this fraction of the cells of the one before. */
const MOST_KEPT = 0.55;
/** Cells up to this aspect are joined too, if that is what it takes to keep only this fraction. */
const EXTENDED_ASPECT = 2.5;
const WANTED_KEPT = 0.3;
/** Longer cells are not joined, however few the thin ones are, as round a narrow jet: nothing would smooth those. */
const GREATEST_ASPECT = 2.8;
/** Planes of more cells than this cost more than semi-coarsening does, so `auto` leaves them to that. */
const SMALL_PLANE = 16;
/**
 * Plane relaxation fails beyond this Reynolds number on a cell's length, or where a cell is longer than the box
 * is wide: the pressure's correction then varies across a plane where it should not.
 */
const MOST_PLANE_REYNOLDS = 60;

/** Joins cells in pairs that are no longer than `limit`, inwards from both ends so that the walls keep regular cells. */
function joinCells(line: GridLine, limit: number): GridLine {
  const { faces, centres } = line;
  const dropped = new Set<number>();
  let [low, high] = [0, cellsOf(line)];
  const joins = (from: number) => faces[from + 2] - faces[from] <= limit && dropped.add(from + 1);
  while (high - low >= 4) {
    low += joins(low) ? 2 : 1;
    high -= joins(high - 2) ? 2 : 1;
  }
  // An odd cell in the middle would stay thin for ever, so it joins a pair.
  if (high - low === 3 && faces[high] - faces[low] <= 1.5 * limit && widthOf(line, low + 2) <= limit / 2)
    dropped.add(low + 1).add(low + 2);
  else if (high - low >= 2 && !joins(low) && high - low === 3) joins(low + 1);

  const [coarseFaces, coarseCentres] = [[0], [0]];
  let moment = 0;
  for (let face = 1; face < faces.length; face++) {
    moment += centres[face] * widthOf(line, face);
    if (dropped.has(face)) continue;
    coarseCentres.push(
      dropped.has(face - 1) ? moment / (faces[face] - coarseFaces[coarseFaces.length - 1]) : centres[face],
    );
    coarseFaces.push(faces[face]);
    moment = 0;
  }
  coarseCentres.push(centres[centres.length - 1]);
  return { faces: Float64Array.from(coarseFaces), centres: Float64Array.from(coarseCentres) };
}

export const cellCount = (lines: readonly GridLine[]) =>
  lines.reduce((product, line) => product * cellsOf(line), 1);

/** Joins the thinnest cells along some axes, and enough of them to be worth a level, into cells up to `longest`. */
function joinThinnest(
  lines: readonly GridLine[],
  axes: readonly number[],
  longest = Infinity,
): GridLine[] | undefined {
  const thinnest = Math.min(
    ...axes.map((axis) => (cellsOf(lines[axis]) > 1 ? thinnestCell(lines[axis]) : Infinity)),
  );
  // The margin keeps rounding from deciding between cells of one length.
  for (let limit = 2.001 * TOLERATED_ASPECT * thinnest; limit < Infinity; limit *= 1.15) {
    const joined = lines.map((line, axis) =>
      axes.includes(axis) ? joinCells(line, Math.min(limit, longest)) : line,
    );
    const kept = limit < Math.min(longest, 2 * EXTENDED_ASPECT * thinnest) ? WANTED_KEPT : MOST_KEPT;
    const forced = limit > 2 * GREATEST_ASPECT * thinnest && cellCount(joined) < cellCount(lines);
    if (forced || cellCount(joined) <= kept * cellCount(lines)) return joined;
    if (limit >= longest) break;
  }
  return undefined;
}

/** Error that is smooth over the length of a cell is left to the grids that are coarser in all directions. */
function withinPlanes(finest: CellLayout): CellLayout[] {
  const widest = 1.01 * longestCell(finest.lines[2]);
  const layouts: CellLayout[] = [];
  for (
    let lines = joinThinnest(finest.lines, [0, 1], widest);
    lines;
    lines = joinThinnest(lines, [0, 1], widest)
  )
    if (cellCount(lines) > 1) layouts.push((layouts.at(-1) ?? finest).coarser(lines));
  return layouts;
}

/** Plane relaxation smooths along z unless the cells are thin that way, so they are joined that way too. */
function joinAll(lines: readonly GridLine[]): GridLine[] | undefined {
  const across = Math.min(thinnestCell(lines[0]), thinnestCell(lines[1]));
  const joined = TOLERATED_ASPECT * thinnestCell(lines[2]) > across && joinThinnest(lines, [0, 1]);
  return joined ? joined.with(2, joinCells(lines[2], Infinity)) : joinThinnest(lines, AXES);
}

function suitsPlanes(
  { lines, cells }: CellLayout,
  relaxation: DgsOptions['relaxation'],
  reynolds: number,
): boolean {
  if (relaxation === 'point' || cells[0] * cells[1] === 1) return false;
  if (longestCell(lines[2]) > Math.min(1, MOST_PLANE_REYNOLDS / reynolds)) return false;
  if (TOLERATED_ASPECT * 1.1 * longestCell(lines[2]) < Math.max(longestCell(lines[0]), longestCell(lines[1])))
    return false;
  const long =
    thinnestCell(lines[2]) > TOLERATED_ASPECT * Math.max(thinnestCell(lines[0]), thinnestCell(lines[1]));
  return relaxation === 'plane' || (long && cells[0] * cells[1] <= SMALL_PLANE);
}

/** The paper's coarsest grids have three or four cells each way. */
const MOST_COARSEST_CELLS = 4;

/** The paper's levels: each has half the cells in every direction, whatever their shape. */
function halvedLevels(layout: CellLayout, planes: boolean, most: number): PlannedLevel[] {
  const level = { layout, withinPlanes: planes ? withinPlanes(layout) : undefined };
  if (most === 1 || Math.max(...layout.cells) <= MOST_COARSEST_CELLS) return [level];
  const lines = layout.lines.map((line) =>
    cellsOf(line) > MOST_COARSEST_CELLS ? joinCells(line, Infinity) : line,
  );
  return [level, ...halvedLevels(layout.coarser(lines), planes, most - 1)];
}

/** The levels of the cycle that these options ask for, finest first. */
export function levelsFor(finest: CellLayout, options: DgsOptions, reynolds: number): PlannedLevel[] {
  return options.iteration === 'paper'
    ? halvedLevels(finest, options.relaxation === 'plane', options.levels)
    : plannedLevels(finest, options.relaxation, reynolds);
}

/** The tuned cycle's levels, finest first, down to a few cells. */
export function plannedLevels(
  finest: CellLayout,
  relaxation: DgsOptions['relaxation'],
  reynolds: number,
): PlannedLevel[] {
  const levels: PlannedLevel[] = [];
  for (let lines: readonly GridLine[] | undefined = finest.lines; lines && cellCount(lines) > 1;) {
    const layout: CellLayout = levels.at(-1)?.layout.coarser(lines) ?? finest;
    const planes = suitsPlanes(layout, relaxation, reynolds);
    levels.push({ layout, withinPlanes: planes ? withinPlanes(layout) : undefined });
    lines = planes ? joinAll(lines) : joinThinnest(lines, AXES);
  }
  return levels;
}
