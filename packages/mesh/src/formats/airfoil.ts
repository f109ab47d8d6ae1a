// An airfoil's outline, checked and put in order.
import { decodeText, InputError } from '@vcycle/core';
import { boundsOf, type MeshDescription } from '../describe';
import { extentOf, LAYOUT, outlineRows, type RefuseLine, type AirfoilRow, shortEnd } from './airfoil-tables';

/** A section's outline, counter-clockwise from the trailing edge. Its last point joins its first. */
export interface Airfoil {
  /** x and y of each point; no two in a row are the same. */
  readonly points: Float64Array;
  /** The distance between the ends of the two surfaces. It is 0 at a sharp edge, which is one point. */
  readonly trailingGap: number;
  /** What the user should know about how the file was read. */
  readonly notes?: readonly string[];
}

/** As a fraction of the chord. */
const ROUNDING = 2e-5;

const turn = (a: AirfoilRow, b: AirfoilRow, c: AirfoilRow) =>
  (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

const crosses = (a: AirfoilRow, b: AirfoilRow, c: AirfoilRow, d: AirfoilRow) =>
  turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;

function refuseCrossing(ring: AirfoilRow[], refuse: RefuseLine): void {
  for (let k = 2; k < ring.length; k++) {
    const [c, d] = [ring[k], ring[(k + 1) % ring.length]];
    for (let n = 0; n < k - 1; n++)
      if (crosses(ring[n], ring[n + 1], c, d))
        throw refuse(c.line, `the outline crosses itself here, and near line ${ring[n].line}`, LAYOUT);
  }
}

/** A formula for a sharp trailing edge may leave its two ends crossed by rounding. They become one point. */
function uncrossed(rows: AirfoilRow[]): AirfoilRow[] {
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const isRounding = Math.hypot(first.x - last.x, first.y - last.y) < ROUNDING * extentOf(rows).chord;
  if (!isRounding || !crosses(first, rows[1], rows[rows.length - 2], last)) return rows;
  const tail = { x: (first.x + last.x) / 2, y: (first.y + last.y) / 2 };
  return [{ ...first, ...tail }, ...rows.slice(1, -1), { ...last, ...tail }];
}

export function readAirfoil(content: Uint8Array, file: string | undefined): Airfoil {
  const refuse: RefuseLine = (line, message, suggestion) =>
    new InputError({ file, line, message, suggestion });
  const notes: string[] = [];
  const rows = uncrossed(outlineRows(decodeText(content), refuse, notes));
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const short = shortEnd(rows);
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
  if (!(Math.abs(twiceArea) > 1e-9 * extentOf(rows).chord ** 2))
    throw refuse(first.line, 'the section has no thickness', LAYOUT);
  const trailingGap = Math.hypot(first.x - last.x, first.y - last.y);
  const ordered =
    twiceArea > 0 ? ring : trailingGap > 0 ? ring.toReversed() : [first, ...ring.slice(1).reverse()];
  return { points: Float64Array.from(ordered.flatMap(({ x, y }) => [x, y])), trailingGap, notes };
}

/** The area is the section's own. */
export function describeAirfoil({ points, trailingGap, notes: read = [] }: Airfoil): MeshDescription {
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
    ...read,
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
