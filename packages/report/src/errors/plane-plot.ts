// The cells of a plane mesh, each in one colour. They are an image, so that the page's size does not grow with their number.
import { clamp, type Mesh, type Point } from '@vcycle/core';
import { lagrangeFace } from '@vcycle/mesh/lagrange';
import { type Markup, markup } from '../markup';
import { channelsOf, colourBar } from '../plots/colours';
import { type Polyline, simplify } from '../plots/contours';
import { equalAxes } from '../plots/field-plot';
import { frame, pathData, svg } from '../plots/frame';
import { pngUrl } from '../plots/png';
import { emptyRaster, fill } from '../solid/raster';
import { type Key, pointers } from './key';
import { layoutOf } from './places';

/** In pixels: a cell of a smaller radius is taken to be straight, and gets no edges. */
const SMALL = 2.5;
/** Only so many of the largest cells get their edges. */
const MOST_OUTLINED = 2500;
const TOLERANCE = 0.2;

/**
 * Returns a function that draws the part of the mesh within the ranges of x and y. The edges are written once, under a
 * name that must be unique in the page.
 */
export function cellPlots(mesh: Mesh, ranges: readonly (readonly number[])[], room: number, name: string) {
  const { points, outline } = mesh;
  const degree = mesh.curved?.degree ?? 1;
  const { cells, centres, radii } = layoutOf(mesh);
  const { x, y, width, height } = equalAxes(ranges, ['x', 'y'], room);
  const raster = emptyRaster(Math.ceil(width), Math.ceil(height));
  const scales = [width, height].map((size, axis) => size / (ranges[axis][1] - ranges[axis][0]));
  const [left, top, scale] = [ranges[0][0], ranges[1][1], Math.max(...scales)];
  const pixelOf = (node: number) =>
    [scales[0] * (points[2 * node] - left), scales[1] * (top - points[2 * node + 1])] as [number, number];

  const corners = new Float64Array(12).fill(1);
  function paint(cell: number, places: readonly number[]): void {
    for (let k = 0; k < 3; k++) {
      const node = cells[cell].nodes[places[k]];
      corners[4 * k] = scales[0] * (points[2 * node] - left) - 0.5;
      corners[4 * k + 1] = scales[1] * (top - points[2 * node + 1]) - 0.5;
    }
    const area =
      (corners[4] - corners[0]) * (corners[9] - corners[1]) -
      (corners[8] - corners[0]) * (corners[5] - corners[1]);
    if (area !== 0) fill(raster, cell + 1, corners, area);
  }
  const large: number[] = [];
  cells.forEach(({ faces }, cell) => {
    const isOutside = ([low, high]: readonly number[], axis: number) =>
      Math.abs(centres[2 * cell + axis] - (low + high) / 2) > (high - low) / 2 + radii[cell];
    if (ranges.some(isOutside)) return;
    if (scale * radii[cell] >= SMALL) {
      large.push(cell);
      for (const { places } of lagrangeFace(faces.length, degree).triangles) paint(cell, places);
    } else for (let k = 2; k < faces.length; k++) paint(cell, [faces[0][0], faces[k - 1][0], faces[k][0]]);
  });

  const sides = new Map<string, Polyline>();
  for (const cell of large.sort((a, b) => radii[b] - radii[a]).slice(0, MOST_OUTLINED))
    for (const side of cells[cell].faces) {
      const nodes = side.map((k) => cells[cell].nodes[k]);
      sides.set([nodes[0], nodes[degree]].sort().join(), simplify(nodes.map(pixelOf), TOLERANCE));
    }
  const walls: Polyline[] = [];
  for (let k = 0; k < outline.length; k += 2) {
    if (k === 0 || outline[k] !== outline[k - 1]) walls.push([pixelOf(outline[k])]);
    walls[walls.length - 1].push(pixelOf(outline[k + 1]));
  }
  const isSeen = (line: Polyline) =>
    [width, height].every(
      (size, axis) => line.some((at) => at[axis] > -1) && line.some((at) => at[axis] < size + 1),
    );
  const rim = walls.filter(isSeen).map((line) => simplify(line, TOLERANCE));
  let lines = markup`<clipPath id="${name}-window"><rect width="${width}" height="${height}"/></clipPath>
<g id="${name}" clip-path="url(#${name}-window)"><path class="cells" d="${pathData([...sides.values()])}"/><path class="wall" d="${pathData(rim)}"/></g>`;

  return (description: string, key: Key, marks: readonly Point[]): Markup => {
    const bands = Uint8Array.from(cells, (_, cell) => 1 + key.bandOf(cell));
    const pixels = new Uint8Array(raster.shown.length).map((_, k) =>
      raster.shown[k] ? bands[raster.shown[k] - 1] : 0,
    );
    const url = pngUrl(pixels, raster.width, ['#ffffff', ...key.colours].map(channelsOf));
    const bar = clamp(width, 340, 480);
    const content = markup`<g transform="translate(${x.range[0]} ${y.range[1]})"><image width="${raster.width}" height="${raster.height}" href="${url}"/>${lines}</g>
${frame(x, y, false)}${pointers(
      marks.map((at) => [x.place(at[0]), y.place(at[1])]),
      [x.range[0] + width / 2, y.range[1] + height / 2],
    )}
${colourBar(x.range[0] + Math.max(0, (width - bar) / 2), height + 54, bar, key)}`;
    lines = markup`<use href="#${name}"/>`;
    return svg(Math.max(x.range[1], x.range[0] + bar) + 24, height + 88, description, content);
  };
}
