// A single-block Plot3D grid as a chart whose parameters count its cells. It is bilinear within each, so refining
// the grid keeps its outline.
import { briefPoint, clamp, distance, InputError, type Point, type Problem } from '@vcycle/core';
import type { PlaneMesh } from '@vcycle/mesh';
import { both, type BlockChart, endsOfCurve, otherOf } from './chart';

/** Sides whose nodes are within this fraction of a cell of each other are one line. */
const COINCIDENT = 0.01;

/** A left-handed block is made right-handed by reversing ξ. An O-grid closes on itself; any other cut is refused. */
export function plot3dChart({ diagnose }: Problem, mesh: PlaneMesh): BlockChart {
  if (!mesh.block) throw new TypeError('The mesh is not one block.');
  const { columns, rows, points } = mesh.block;
  const counts = [columns - 1, rows - 1];
  const given = (i: number, j: number): Point => [
    points[2 * (j * columns + i)],
    points[2 * (j * columns + i) + 1],
  ];
  const lengths = [0, 0];
  let area = 0;
  for (let j = 0; j < counts[1]; j++) {
    for (let i = 0; i < counts[0]; i++) {
      const [a, b, c, d] = [given(i, j), given(i + 1, j), given(i + 1, j + 1), given(i, j + 1)];
      area += (c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0]);
      lengths[0] += distance(a, b) / counts[1];
      lengths[1] += distance(a, d) / counts[0];
    }
  }
  const mirrored = area < 0;
  const onLine = (direction: number, level: number, along: number) =>
    direction === 0 ? given(level, along) : given(along, level);
  const closed = both((direction) =>
    Array.from({ length: counts[otherOf(direction)] + 1 }).every((_, along) => {
      const [first, second, last] = [0, 1, counts[direction]].map((level) => onLine(direction, level, along));
      return distance(first, last) <= COINCIDENT * distance(first, second);
    }),
  );

  // Each edge of an open side must be an edge of the mesh's boundary.
  const starts = mesh.corners.filter((_, edge) => mesh.twins[edge] < 0);
  const sideNodes = both((direction) =>
    closed[direction]
      ? []
      : [0, counts[direction]].flatMap((level) =>
          Array.from({ length: counts[otherOf(direction)] }, (_, along) => onLine(direction, level, along)),
        ),
  ).flat();
  if (starts.length !== sideNodes.length) {
    const open = new Set(
      Array.from(starts, (start) => mesh.points.subarray(2 * start, 2 * start + 2).join()),
    );
    const place = sideNodes.find((point) => !open.has(point.join()));
    throw new InputError(
      diagnose(
        ['domain', 'file'],
        `the grid has a cut or a collapsed side${place ? ` at ${briefPoint(place)}` : ''}, and curvilinear joins only whole opposite sides`,
        'Give an O-grid or an H-grid.',
      ),
    );
  }

  const node = (i: number, j: number) => {
    const place = [mirrored ? counts[0] - i : i, j].map((number, direction) =>
      closed[direction] ? number % counts[direction] : number,
    );
    return 2 * (place[1] * columns + place[0]);
  };
  const places = new Map<string, Point>();
  for (let j = 0; j < rows; j++)
    for (let i = 0; i < columns; i++)
      if (i % counts[0] === 0 || j % counts[1] === 0)
        places.set(given(i, j).join(), [mirrored ? counts[0] - i : i, j]);
  return {
    at(xi, eta) {
      const [i, j] = [xi, eta].map((value, direction) => clamp(Math.floor(value), 0, counts[direction] - 1));
      const [s, t] = [xi - i, eta - j];
      const [a, b, c, d] = [node(i, j), node(i + 1, j), node(i, j + 1), node(i + 1, j + 1)];
      return both(
        (axis) =>
          (1 - t) * ((1 - s) * points[a + axis] + s * points[b + axis]) +
          t * ((1 - s) * points[c + axis] + s * points[d + axis]),
      );
    },
    cuts: both((direction) => [0, counts[direction]]),
    isFluid: () => true,
    endsOf(curve) {
      const [from = [], to = []] = endsOfCurve(curve).map((end) => places.get(end.join()));
      // The node where an O-grid closes has two places.
      const unwrapped = (own: Point, other: Point) =>
        own.map((value, axis) =>
          closed[axis] && value % counts[axis] === 0 ? (other[axis] === 1 ? 0 : counts[axis]) : value,
        );
      return [unwrapped(from, to), unwrapped(to, from)];
    },
    lengths: [lengths[0], lengths[1]],
    given: true,
  };
}
