import { type Airfoil, cellCount, nodesOfCell, type PlaneMesh, pointAlong } from '@vcycle/mesh';
import { schemePastel1, schemeTableau10 } from 'd3-scale-chromatic';
import { type Markup, markup } from './markup';
import type { Polyline } from './plots/contours';
import { extent, frame, linearAxis, pathData, roomFor } from './plots/frame';
import { CELL_TYPES, unstructuredGrid } from './vtu';

export { solidSvg, solidVtu } from './solid-files';

const LINE_TYPES: Record<number, number> = { 2: 3, 3: 21 };

const largestFirst = ({ regions = new Map() }: PlaneMesh) =>
  [...regions]
    .map(([name, own], group) => ({ name, own, group }))
    .sort((a, b) => b.own.length - a.own.length);

/** The cells, and the boundary edges as lines. The cell data `boundary` and `region` count the names from 1. */
export function meshVtu(mesh: PlaneMesh): Iterable<string | Uint8Array> {
  const [connectivity, offsets, types, boundary]: number[][] = [[], [], [], []];
  const add = (nodes: number[], typeOf: Record<number, number>, group: number) => {
    offsets.push(connectivity.push(...nodes));
    types.push(typeOf[nodes.length]);
    boundary.push(group);
  };
  for (let cell = 0; cell < cellCount(mesh); cell++) add(nodesOfCell(mesh, cell), CELL_TYPES, 0);
  [...mesh.boundaries.values()].forEach((edges, group) => {
    for (const edge of edges)
      add(
        [mesh.corners[edge], mesh.ends[edge], mesh.curved?.middles[edge] ?? -1].filter((node) => node >= 0),
        LINE_TYPES,
        group + 1,
      );
  });
  const cells = {
    connectivity: Int32Array.from(connectivity),
    offsets: Int32Array.from(offsets),
    types: Uint8Array.from(types),
  };
  const region = new Int32Array(types.length);
  for (const { own, group } of largestFirst(mesh)) for (const cell of own) region[cell] = group + 1;
  return unstructuredGrid(mesh.points, cells, {
    CellData: [
      ['boundary', () => Int32Array.from(boundary), 1],
      ['region', () => region, 1],
    ],
  });
}

const WIDTH = 960;
const TALLEST = 640;
const LINE_HEIGHT = 20;
/** A boundary this much smaller than the whole, such as an airfoil in its far field, gets a closer view. */
const SMALL_FRACTION = 0.15;
/** Edges shorter than this many pixels add only to the file's size. */
const SHORTEST_DRAWN = 0.7;

interface MeshDrawing {
  readonly inner: () => Iterable<Polyline>;
  readonly boundaries: readonly [name: string, lines: Polyline[]][];
  /** Each with the closed outlines of its cells. */
  readonly regions?: readonly [name: string, lines: Polyline[]][];
}

type MeshView = [number, number][];

const shadeOf = (region: number) => schemePastel1[region % schemePastel1.length];

function viewOf(lines: Polyline[], margin: number): MeshView {
  const ranges = [0, 1].map((axis) => extent(lines.flat().map((point) => point[axis])));
  const room = margin * Math.max(...ranges.map(([low, high]) => high - low));
  return ranges.map(([low, high]) => [low - room, high + room]);
}

const breadth = (view: MeshView) => Math.max(...view.map(([low, high]) => high - low));

function panel(
  { inner, boundaries, regions = [] }: MeshDrawing,
  view: MeshView,
  top: number,
): { content: Markup; bottom: number } {
  const aspect = (view[0][1] - view[0][0]) / (view[1][1] - view[1][0]);
  const height = Math.min(TALLEST, (WIDTH - 110) / aspect);
  const y = linearAxis('y', view[1], [top + height, top], false);
  const x = linearAxis('x', view[0], [roomFor(y), roomFor(y) + aspect * height], false);
  const outside = (line: Polyline) =>
    view.some(
      ([low, high], axis) =>
        line.every((point) => point[axis] < low) || line.every((point) => point[axis] > high),
    );
  const drawn = (lines: Iterable<Polyline>, shortest: number) => {
    const kept: Polyline[] = [];
    for (const line of lines) {
      if (outside(line)) continue;
      const pixels = line.map(([atX, atY]): Polyline[number] => [x.place(atX), y.place(atY)]);
      if (Math.hypot(pixels[1][0] - pixels[0][0], pixels[1][1] - pixels[0][1]) >= shortest) kept.push(pixels);
    }
    return pathData(kept);
  };
  const box = markup`${x.range[0]} ${top} ${aspect * height} ${height}`;
  const content = markup`<svg x="${x.range[0]}" y="${top}" width="${aspect * height}" height="${height}" viewBox="${box}">${regions.map(([, lines], k) => markup`<path style="fill: ${shadeOf(k)}" d="${drawn(lines, 0)}"/>`)}<path class="edges" d="${drawn(inner(), SHORTEST_DRAWN)}"/>
${boundaries.map(([, lines], k) => markup`<path class="boundary" stroke="${schemeTableau10[k % 10]}" d="${drawn(lines, 0)}"/>`)}</svg>${frame(x, y, false)}`;
  return { content, bottom: top + height + 50 };
}

function draw(drawing: MeshDrawing): string {
  const { boundaries, regions = [] } = drawing;
  const whole = viewOf(
    boundaries.flatMap(([, lines]) => lines),
    0.02,
  );
  const closest = boundaries
    .map(([, lines]) => lines)
    .filter((lines) => lines.length >= 16)
    .map((lines) => viewOf(lines, 0.3))
    .sort((a, b) => breadth(a) - breadth(b))
    .at(0);
  const panels = [panel(drawing, whole, 12)];
  if (closest && breadth(closest) < SMALL_FRACTION * breadth(whole))
    panels.push(panel(drawing, closest, panels[0].bottom + 10));
  const { bottom } = panels[panels.length - 1];
  const legend = [...boundaries, ...regions].map(([name], k) => {
    const at = bottom + LINE_HEIGHT * k + 6;
    const mark =
      k < boundaries.length
        ? markup`<path class="boundary" stroke="${schemeTableau10[k % 10]}" d="M40 ${at}h24"/>`
        : markup`<path style="fill: ${shadeOf(k - boundaries.length)}" d="M40 ${at - 6}h24v12h-24"/>`;
    // XML has no way to write a control character.
    return markup`${mark}<text x="72" y="${at + 4}">${name.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, '\uFFFD')}</text>`;
  });
  const height = bottom + LINE_HEIGHT * legend.length + 6;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}">
<style>text { font: 12px sans-serif; fill: #3a4453 } path { fill: none; stroke-linecap: round } .axis { stroke: #556070 } .edges { stroke: #7d8896; stroke-width: 0.4 } .boundary { stroke-width: 2.5 }</style>
<rect width="100%" height="100%" fill="#fff"/>${panels.map(({ content }) => content)}${legend}</svg>
`.source;
}

/** The edges, with each boundary in its own colour, and each region that is not the whole mesh in its own shade. */
export function meshSvg(mesh: PlaneMesh): string {
  const { points, cellStarts, corners, ends, twins } = mesh;
  const lineOf = (edge: number): Polyline =>
    mesh.curved
      ? [0, 0.25, 0.5, 0.75, 1].map((t) => pointAlong(mesh, edge, t))
      : [corners[edge], ends[edge]].map((node) => [points[2 * node], points[2 * node + 1]]);
  const outlineOf = (cell: number) =>
    Array.from({ length: cellStarts[cell + 1] - cellStarts[cell] }, (_, k) =>
      lineOf(cellStarts[cell] + k),
    ).flat();
  return draw({
    *inner() {
      for (let edge = 0; edge < twins.length; edge++) if (twins[edge] > edge) yield lineOf(edge);
    },
    boundaries: [...mesh.boundaries].map(([name, edges]) => [name, Array.from(edges, lineOf)]),
    regions: largestFirst(mesh)
      .filter(({ own }) => own.length < cellCount(mesh))
      .map(({ name, own }) => [name, Array.from(own, outlineOf)]),
  });
}

export function airfoilSvg({ points }: Airfoil): string {
  const ring = Array.from({ length: points.length / 2 + 1 }, (_, k): Polyline[number] => [
    points[(2 * k) % points.length],
    points[(2 * k + 1) % points.length],
  ]);
  return draw({ inner: () => [], boundaries: [['airfoil', [ring]]] });
}
