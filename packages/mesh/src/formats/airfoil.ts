// Airfoil coordinates. Selig's layout runs from the trailing edge over the top and back along the bottom.
// Lednicer's gives two counts, and then each surface from the leading edge.
import { decodeText, InputError } from '@vcycle/core';
import { boundsOf, type Description } from '../describe';

/** A section's outline, counter-clockwise from the trailing edge. Its last point joins its first. */
export interface Airfoil {
  /** x and y of each point; no two in a row are the same. */
  readonly points: Float64Array;
  /** The distance between the ends of the two surfaces. It is 0 at a sharp edge, which is one point. */
  readonly trailingGap: number;
}

interface Row {
  readonly x: number;
  readonly y: number;
  readonly line: number;
}

type Refuse = (line: number, message: string, suggestion: string) => InputError;

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/;
const FEWEST_POINTS = 5;
const MOST_POINTS = 20_000;
/** Surfaces that end further apart along the chord than this share of it do not both reach the trailing edge. */
const LARGEST_STAGGER = 0.05;
const LAYOUT =
  'List x and y from the trailing edge, over the top to the leading edge, and back along the bottom.';

/** The longest run of lines with two numbers. Prose may stand before and after it. */
function coordinateRows(text: string, refuse: Refuse): Row[] {
  const runs: Row[][] = [[]];
  let strange: number | undefined;
  let decimalComma: number | undefined;
  for (const [index, content] of text.split('\n').entries()) {
    const line = index + 1;
    const words = content
      .replace(/[#!%].*/, '')
      .split(/[\s,;]+/)
      .filter(Boolean);
    if (/^\s*-?\d*,\d+[\s;]+-?\d*,\d+\s*$/.test(content)) decimalComma ??= line;
    const run = runs[runs.length - 1];
    const [x, y] = words.map((word) => (NUMBER.test(word) ? Number(word) : NaN));
    if (words.length === 2 && Number.isFinite(x + y)) {
      run.push({ x, y, line });
    } else if (words.length > 0 && run.length > 0) {
      strange ??= line;
      runs.push([]);
    }
  }
  if (decimalComma) throw refuse(decimalComma, 'these numbers have decimal commas', 'Write decimal points.');
  const longest = runs.reduce((a, b) => (b.length > a.length ? b : a));
  if (strange && runs.some((run) => run !== longest && run.length > 1)) {
    throw refuse(strange, 'this line among the points is not an x and a y', 'Mend or remove it.');
  }
  if (longest.length < FEWEST_POINTS)
    throw refuse(
      1,
      'this is not a mesh or an airfoil in any format that is read',
      'Give a Gmsh, SU2, Plot3D, Selig or Lednicer file.',
    );
  if (longest.length > MOST_POINTS)
    throw refuse(longest[MOST_POINTS].line, `more points than the limit of ${MOST_POINTS}`, 'Thin them out.');
  return longest;
}

function inSeligOrder(rows: Row[], refuse: Refuse): Row[] {
  const [{ x: upper, y: lower, line }, ...rest] = rows;
  const isCount = (value: number) => Number.isInteger(value) && value >= 2;
  // In Selig's layout, even in millimetres, the next point would be near the trailing edge.
  if (!isCount(upper) || !isCount(lower) || rest[0].x > rest[Math.min(upper, rest.length) - 1].x) return rows;
  if (upper + lower !== rest.length)
    throw refuse(
      line,
      `the counts disagree: ${upper} + ${lower} points are announced, and ${rest.length} follow`,
      'Mend the counts, or copy the file again.',
    );
  return [...rest.slice(0, upper).reverse(), ...rest.slice(upper)];
}

const turn = (a: Row, b: Row, c: Row) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

function refuseCrossing(ring: Row[], refuse: Refuse): void {
  for (let k = 2; k < ring.length; k++) {
    const [c, d] = [ring[k], ring[(k + 1) % ring.length]];
    for (let n = 0; n < k - 1; n++) {
      if (
        turn(ring[n], ring[n + 1], c) * turn(ring[n], ring[n + 1], d) >= 0 ||
        turn(c, d, ring[n]) * turn(c, d, ring[n + 1]) >= 0
      )
        continue;
      throw refuse(c.line, `the outline crosses itself here, and near line ${ring[n].line}`, LAYOUT);
    }
  }
}

export function readAirfoil(content: Uint8Array, file: string | undefined): Airfoil {
  const refuse: Refuse = (line, message, suggestion) => new InputError({ file, line, message, suggestion });
  const rows = inSeligOrder(coordinateRows(decodeText(content), refuse), refuse);
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const [least, most] = [Math.min(...rows.map(({ x }) => x)), Math.max(...rows.map(({ x }) => x))];
  const short = [first, last].find(({ x }) => most - x > LARGEST_STAGGER * (most - least));
  if (short)
    throw refuse(
      short.line,
      'the outline has an end here, short of the trailing edge',
      `The file may be cut short. ${LAYOUT}`,
    );

  const ring = rows.filter(
    ({ x, y }, k) =>
      k === 0 ||
      ((x !== rows[k - 1].x || y !== rows[k - 1].y) &&
        (k < rows.length - 1 || x !== first.x || y !== first.y)),
  );
  refuseCrossing(ring, refuse);
  const twiceArea = ring.slice(1).reduce((sum, row, k) => sum + turn(first, ring[k], row), 0);
  if (!(Math.abs(twiceArea) > 1e-9 * (most - least) ** 2))
    throw refuse(first.line, 'the section has no thickness', LAYOUT);
  const trailingGap = Math.hypot(first.x - last.x, first.y - last.y);
  const ordered =
    twiceArea > 0 ? ring : trailingGap > 0 ? ring.toReversed() : [first, ...ring.slice(1).reverse()];
  return { points: Float64Array.from(ordered.flatMap(({ x, y }) => [x, y])), trailingGap };
}

/** The area is the section's own. */
export function describeAirfoil({ points, trailingGap }: Airfoil): Description {
  const nodes = points.length / 2;
  let [area, length] = [0, 0];
  for (let k = 0; k < nodes; k++) {
    const [x, y, nextX, nextY] = [0, 1, 2, 3].map((step) => points[(2 * k + step) % points.length]);
    area += ((x - nextX) * (y + nextY)) / 2;
    length += Math.hypot(nextX - x, nextY - y);
  }
  const notes = [
    trailingGap > 0
      ? `An airfoil section, with a blunt trailing edge of ${Number(trailingGap.toPrecision(3))}.`
      : 'An airfoil section, with a sharp trailing edge.',
  ];
  return {
    nodes,
    cells: 0,
    triangles: 0,
    quadrilaterals: 0,
    order: 1,
    area,
    bounds: boundsOf(points),
    boundaries: { airfoil: { edges: nodes, length } },
    notes,
  };
}
