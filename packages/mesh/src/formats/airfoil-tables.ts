// Finds an airfoil's points among the tables and the prose of a text file. Selig's layout runs from the trailing edge
// over the top and back along the bottom. Lednicer's gives two counts, and then each surface from the leading edge.
import type { InputError } from '@vcycle/core';
import { numberIn, unpacked } from './scanner';

export interface AirfoilRow {
  readonly x: number;
  readonly y: number;
  readonly line: number;
}

export type RefuseLine = (line: number, message: string, suggestion: string) => InputError;

/** Lines that have numbers and labels in the same columns, with only blank lines and comments between them. */
interface NumberTable {
  readonly lines: { readonly values: number[]; readonly line: number }[];
  /** An n for each number of a line, and a t for each stretch of text. */
  readonly pattern: string;
  /** The prose since the table before. */
  readonly heading: string;
  /** The line at which something else follows. */
  end?: number;
}

const FEWEST_POINTS = 5;
const MOST_POINTS = 20_000;
/** Surfaces that end further apart along the chord than this fraction of it do not both reach the trailing edge. */
const LARGEST_STAGGER = 0.05;
/** MSES writes this for x and y between two elements. */
const NEXT_ELEMENT = 999;
const SURFACE = /upper|lower|top|bottom|suction|pressure|[ei][xn]trados/i;
export const LAYOUT =
  'List x and y from the trailing edge, over the top to the leading edge, and back along the bottom.';

function tablesIn(text: string, refuse: RefuseLine): NumberTable[] {
  const tables: NumberTable[] = [];
  let [heading, bracketed] = ['', 0];
  for (const [index, content] of text.split('\n').entries()) {
    const line = index + 1;
    if (/^\s*-?\d*,\d+([\s;]+-?\d*,\d+)+[\s;]*$/.test(content))
      throw refuse(line, 'these numbers have decimal commas', 'Write decimal points.');
    // NACA's tables bracket the two ordinates of the trailing edge, and a spreadsheet every negative number.
    if (/^[\s"]*[\d.]+[\s,;"]+\(\d*\.\d+\)/.test(content) && ++bracketed > 2)
      throw refuse(line, 'numbers in brackets may or may not be negative', 'Write them with their signs.');
    const words = content
      .replace(/[#!%].*/, '')
      .replaceAll('\u2212', '-')
      .split(/[\s,;|"'()[\]]+/)
      .filter(Boolean);
    if (words.length === 0) continue;
    const fields = words.flatMap(unpacked).map(numberIn);
    const values = fields.filter(Number.isFinite);
    const pattern = fields
      .map((field) => (Number.isFinite(field) ? 'n' : 't'))
      .join('')
      .replace(/t+/g, 't');
    const last = tables.at(-1);
    if (last && !last.end && last.pattern === pattern) {
      last.lines.push({ values, line });
    } else {
      if (last) last.end ??= line;
      if (values.length > 1) tables.push({ lines: [{ values, line }], pattern, heading });
    }
    heading = values.length > 1 && pattern.startsWith('n') ? '' : heading + content;
  }
  // A few lines that have numbers among their words are prose. Two numbers and a remark may be a point.
  return tables.filter(({ lines, pattern }) => pattern.startsWith('nn') || lines.length >= FEWEST_POINTS);
}

const isMonotonic = (values: readonly number[]) =>
  [1, -1].some((sign) => values.every((value, k) => k === 0 || sign * (value - values[k - 1]) >= 0));

/** Two surfaces, each in either direction, as one run from the trailing edge and back. */
function joined(...surfaces: AirfoilRow[][]): AirfoilRow[] {
  const [upper, lower] = surfaces.map((rows) =>
    rows[0].x > rows[rows.length - 1].x ? rows.toReversed() : rows,
  );
  return [...upper.toReversed(), ...lower];
}

/** A first line of three or more whole numbers that leaps over the whole range of a column is a title or sizes. */
function withoutSizes(lines: NumberTable['lines']): NumberTable['lines'] {
  const [{ values: first }, ...rest] = lines;
  if (first.length < 3 || rest.length < FEWEST_POINTS || !first.every(Number.isInteger)) return lines;
  const leaps = first.some((value, k) => {
    const column = rest.map(({ values }) => values[k]);
    return value !== column[0] && Math.abs(value - column[0]) >= Math.max(...column) - Math.min(...column);
  });
  return leaps ? rest : lines;
}

/** A table's points. Of more than two columns, one that is constant or counts the lines is no coordinate. */
function pointsOf(lines: NumberTable['lines']): { rows: AirfoilRow[]; note?: string } {
  const all = lines[0].values.map((_, column) => lines.map(({ values }) => values[column]));
  const varying = all.filter(
    (values) => ![0, 1].some((step) => values.every((value, k) => value === values[0] + step * k)),
  );
  const columns = varying.length < 2 ? all : varying;
  const pairs = (x: number, y: number) =>
    lines.map(({ line }, k) => ({ x: columns[x][k], y: columns[y][k], line }));
  if (columns.length === 2) return { rows: pairs(0, 1) };
  const lower = columns[columns.length - 1];
  // A thickness and a camber would not pass for the two surfaces: they are never negative.
  const sideBySide =
    isMonotonic(columns[0]) &&
    lower.some((y) => y < 0) &&
    (columns.length === 3 ? lower.every((y, k) => y <= columns[1][k]) : isMonotonic(columns[2]));
  if (!sideBySide || columns.length > 4)
    return {
      rows: pairs(0, 1),
      note: 'The first two columns that vary are read as x and y, and the rest are left out.',
    };
  return {
    rows: joined(pairs(0, 1), columns.length === 3 ? pairs(0, 2) : pairs(2, 3)),
    note: 'The columns are read as the upper surface, and then the lower one.',
  };
}

export function extentOf(rows: readonly AirfoilRow[]): { least: number; most: number; chord: number } {
  const xs = rows.map(({ x }) => x);
  const [least, most] = [Math.min(...xs), Math.max(...xs)];
  return { least, most, chord: most - least };
}

/** An end of the run that is not at the trailing edge. */
export function shortEnd(rows: readonly AirfoilRow[]): AirfoilRow | undefined {
  const { most, chord } = extentOf(rows);
  return [rows[0], rows[rows.length - 1]].find(({ x }) => most - x > LARGEST_STAGGER * chord);
}

const isOutline = (rows: readonly AirfoilRow[]) =>
  rows.length >= FEWEST_POINTS && extentOf(rows).chord > 0 && !shortEnd(rows);

/** Whether the first row is Lednicer's two counts. In Selig's layout, the next would be near the trailing edge. */
function hasCounts([{ x, y }, ...rest]: readonly AirfoilRow[]): boolean {
  const { least, chord } = extentOf(rest);
  return [x, y].every((count) => Number.isInteger(count) && count >= 2) && rest[0].x < least + chord / 2;
}

/** Takes out Lednicer's counts if they are right, or a title of two numbers, and joins surfaces that are listed apart. */
function inSeligOrder(rows: AirfoilRow[]): AirfoilRow[] {
  if (rows.length < FEWEST_POINTS) return rows;
  const [{ x: upper, y: lower }, ...rest] = rows;
  if (hasCounts(rows))
    return upper + lower === rest.length ? [...rest.slice(0, upper).reverse(), ...rest.slice(upper)] : rows;
  const isTitle =
    [upper, lower].every(Number.isInteger) &&
    Math.hypot(upper - rest[0].x, lower - rest[0].y) > 2 * extentOf(rest).chord;
  if (isTitle) return inSeligOrder(rest);
  // Where x leaps over the whole chord, the second surface begins.
  const { chord } = extentOf(rows);
  const leap = rows.findIndex(({ x }, k) => k > 0 && Math.abs(x - rows[k - 1].x) > 0.95 * chord);
  const surfaces = [rows.slice(0, leap), rows.slice(leap)];
  const apart = leap > 0 && surfaces.every((own) => own.length > 2 && isMonotonic(own.map(({ x }) => x)));
  return apart ? joined(...surfaces) : rows;
}

/** Where a second outline begins in one run: x comes back to the trailing edge, and goes round again. */
function secondLoop(rows: readonly AirfoilRow[]): AirfoilRow | undefined {
  const closes = rows.findIndex(
    ({ x, y }, k) => k >= FEWEST_POINTS - 1 && x === rows[0].x && y === rows[0].y,
  );
  return closes > 0 && rows.length - closes > FEWEST_POINTS && isOutline(rows.slice(closes + 1))
    ? rows[closes + 1]
    : rows.find(({ x, y }) => x >= NEXT_ELEMENT && x < NEXT_ELEMENT + 1 && y === x);
}

/** The section's points in Selig's order. `notes` gains what was left out or assumed. Throws an InputError. */
export function outlineRows(text: string, refuse: RefuseLine, notes: string[]): AirfoilRow[] {
  const tables = tablesIn(text, refuse).map((table) => {
    const extra = table.lines.at(MOST_POINTS);
    if (extra) throw refuse(extra.line, `more points than the limit of ${MOST_POINTS}`, 'Thin them out.');
    const { rows, note } = pointsOf(withoutSizes(table.lines));
    return { ...table, note, rows };
  });
  const long = tables.filter(({ rows }) => rows.length > 1);
  const [first, second] = long;
  if (
    long.length > 1 &&
    SURFACE.test(second.heading) &&
    ![first, second].some(({ rows }) => isOutline(rows))
  ) {
    first.rows = joined(first.rows, second.rows);
    long.splice(1, 1);
    tables.splice(tables.indexOf(second), 1);
  }
  if (long.reduce((sum, { rows }) => sum + rows.length, 0) < FEWEST_POINTS)
    throw refuse(
      1,
      'this is not a mesh or an airfoil in any format that is read',
      'Give a Gmsh, SU2, Plot3D, Selig or Lednicer file.',
    );
  const broken = (line = 1) =>
    refuse(line, 'this line among the points is not an x and a y', 'Correct or remove it.');
  for (const table of long) table.rows = inSeligOrder(table.rows);
  const outlines = long.filter(({ rows }) => isOutline(rows));
  const another = long.map(({ rows }) => secondLoop(rows)).find(Boolean) ?? outlines.at(1)?.rows[0];
  if (another)
    throw refuse(
      another.line,
      'the file has several sections, as a multi-element airfoil of MSES has, and only one can be meshed',
      'Keep one section in the file. For several elements, mesh them in Gmsh and use shape: mesh.',
    );
  if (outlines.length === 0 && long.length > 1) throw broken(first.end);
  const section = outlines.at(0) ?? first;
  if (outlines.length === 0 && hasCounts(first.rows)) {
    const [{ x, y, line }, ...rest] = first.rows;
    throw refuse(
      line,
      `the counts disagree: ${x} + ${y} points are announced, and ${rest.length} follow`,
      'Correct the counts, or copy the file again.',
    );
  }

  // A spoilt line near the trailing edge leaves an outline that looks whole, and a few points beyond that line.
  const { most, chord } = extentOf(section.rows);
  const [tail, place] = [section.rows[0], tables.indexOf(section)];
  const isNear = ({ x, y }: AirfoilRow) => Math.hypot(x - most, y - tail.y) < 2 * LARGEST_STAGGER * chord;
  for (const k of [place - 1, place + 1])
    if (k in tables && tables[k].rows.every(isNear))
      throw broken(
        tables[k].pattern.includes('t') ? tables[k].lines[0].line : tables[Math.min(k, place)].end,
      );
  // A table of pressures along the chord runs round as an outline does.
  const heights = section.rows.map(({ y }) => y);
  if (section.pattern !== 'nn' && Math.max(...heights) - Math.min(...heights) > chord)
    throw refuse(tail.line, 'these columns are no airfoil: it would be thicker than it is long', LAYOUT);
  if (section.note) notes.push(section.note);
  if (long.length > 1)
    notes.push(`The section is the table from line ${section.lines[0].line}. The other tables are left out.`);
  return section.rows;
}
