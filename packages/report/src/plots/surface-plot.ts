// Pictures of a solid's surface: a shaded image, with lines, axes and a key drawn over it.
import { clamp } from '@vcycle/core';
import { norm } from '@vcycle/mesh/lagrange';
import { type Markup, markup } from '../markup';
import { bandsOf, shade } from '../solid/raster';
import type { Streamline } from '../solid/streamlines';
import type { Triangle } from '../solid/surface';
import { type Scene, type View, viewOf } from '../solid/view';
import { type Polyline, simplify } from './contours';
import { channelsOf, type Colouring, colourBar, colouringOf, typicalRange } from './colours';
import { arrowhead } from './field-plot';
import { extent, pathData, svg } from './frame';
import { pngUrl } from './png';

const PLAIN = '#eef1f5';
/** The brightness of a surface that gets no light. Where colours are values, shadows must not be taken for them. */
const DARKEST = { names: 0.5, values: 0.78 };
/** Of the area at each end of the range of values. */
const CLIPPED = 0.005;
const FOOT = 52;
const TOLERANCE = 0.15;

/** `pixels` has each one's place in `colours`. The palette has as many shades of them as fit. */
function image(view: View, pixels: Uint8Array, colours: readonly string[], darkest: number): Markup {
  const { width, height } = view;
  const shades = Math.min(16, Math.floor(255 / colours.length));
  const palette = colours
    .map(channelsOf)
    .flatMap((channels) =>
      Array.from({ length: shades }, (_, shade) =>
        channels.map((value) => Math.round(value * (darkest + ((1 - darkest) * shade) / (shades - 1)))),
      ),
    );
  shade(view, pixels, shades);
  return markup`<image width="${width}" height="${height}" href="${pngUrl(pixels, width, [[255, 255, 255], ...palette])}"/>`;
}

/** The directions of x, y and z on the page, which are the components of the view's first two axes. */
function triad([right, up]: Scene['axes'], x: number, y: number, length: number): Markup[] {
  return ['x', 'y', 'z'].map((name, axis) => {
    const reach = length + 8 / Math.max(0.3, Math.hypot(right[axis], up[axis]));
    return markup`<path class="axis" d="M${x} ${y}l${length * right[axis]} ${-length * up[axis]}"/><text x="${x + reach * right[axis] - 3}" y="${y - reach * up[axis] + 4}">${name}</text>`;
  });
}

const drawn = (lines: Polyline[]) => pathData(lines.map((line) => simplify(line, TOLERANCE)));

/** Joins lines where one ends at the start of another, or at its end. */
function joined(lines: Polyline[]): Polyline[] {
  const keyOf = ([x, y]: Polyline[number]) => Math.round(20 * x) * 1e6 + Math.round(20 * y);
  const ending = new Map<number, Polyline[]>();
  for (const line of lines)
    for (const key of [line[0], line[line.length - 1]].map(keyOf))
      if (!ending.get(key)?.push(line)) ending.set(key, [line]);
  const left = new Set(lines);
  const chains: Polyline[] = [];
  for (const first of left) {
    left.delete(first);
    const chain = [...first];
    for (let ends = 2; ends > 0;) {
      const key = keyOf(chain[chain.length - 1]);
      const next = ending.get(key)?.find((line) => left.delete(line));
      if (next) chain.push(...(keyOf(next[0]) === key ? next : next.toReversed()).slice(1));
      else if (ends--) chain.reverse();
    }
    chains.push(chain);
  }
  return chains;
}

/** The pictures of one view. */
export function surfacePlots(scene: Scene, room: readonly number[], opened: boolean) {
  const { triangles } = scene;
  const view = viewOf(scene, room, opened);
  const { width, height } = view;
  const edges = markup`<path class="edge" d="${drawn(joined(scene.edges.flatMap((edge) => view.visible(edge))))}"/>`;

  function bands(levels: readonly number[], valueAt: (triangle: Triangle, corner: number) => number) {
    const values = new Float64Array(3 * triangles.length);
    triangles.forEach((triangle, k) => {
      for (let corner = 0; corner < 3; corner++) values[3 * k + corner] = valueAt(triangle, corner);
    });
    return bandsOf(view, values, levels);
  }

  function plot(description: string, surface: Markup, key?: Colouring, lines?: Markup): Markup {
    const [whole] = room;
    const bar = clamp(whole - 110, 240, 480);
    const content = markup`<g transform="translate(${(whole - width) / 2} 0)">${surface}${edges}${lines}</g>${triad(scene.axes, 28, height + 30, 18)}
${key && colourBar(Math.max(85, (whole - bar) / 2), height + 12, bar, key)}`;
    return svg(whole, height + FOOT + 8, description, content);
  }

  return {
    /** Each boundary has the colour of its number. */
    named(description: string, colours: readonly string[]): Markup {
      const levels = colours.slice(1).map((_, k) => k + 0.5);
      const pixels = bands(levels, ({ boundary }) => boundary % colours.length);
      return plot(description, image(view, pixels, colours, DARKEST.names));
    },

    /** Values at the mesh's points, on the boundaries that are `coloured`. By default, the colours of those with no sign start at 0. */
    field(
      description: string,
      values: Float64Array,
      signed: boolean,
      coloured: readonly boolean[],
      fromZero = !signed,
    ): Markup {
      const stride = Math.ceil(triangles.length / 3000);
      const samples = triangles
        .filter(({ boundary }, k) => coloured[boundary] && k % stride === 0)
        .map((triangle) => ({ value: values[triangle.nodes[0]], area: norm(triangle.area) }));
      const [low, high] = typicalRange(samples, CLIPPED);
      const key = colouringOf([fromZero ? 0 : low, high], signed);
      const pixels = bands(key.levels, ({ boundary, nodes }, k) =>
        coloured[boundary] ? values[nodes[k]] : NaN,
      );
      return plot(description, image(view, pixels, [...key.colours, PLAIN], DARKEST.values), key);
    },

    /** Each triangle has one of the key's colours, or none if its band is NaN. `notes` are drawn over them. */
    banded(
      description: string,
      key: Colouring,
      bandOf: (triangle: Triangle) => number,
      notes: (view: View) => Markup,
    ): Markup {
      const pixels = bands(
        key.levels.map((_, k) => k + 0.5),
        bandOf,
      );
      return plot(
        description,
        image(view, pixels, [...key.colours, PLAIN], DARKEST.values),
        key,
        notes(view),
      );
    },

    /** Coloured by their speed. */
    streamlines(description: string, lines: readonly Streamline[]): Markup {
      const key = colouringOf(
        extent(lines.flatMap((line) => line.map(({ speed }) => speed))),
        false,
        [0.35, 1],
      );
      const byBand = key.colours.map((): Polyline[] => []);
      for (const line of lines) {
        const bands = line.map(({ speed }) => key.levels.filter((level) => level <= speed).length);
        for (let from = 0, to = 1; to < line.length; to++) {
          if (bands[to] === bands[from] && to + 1 < line.length) continue;
          byBand[bands[from]].push(...view.visible(line.slice(from, to + 1).map(({ at }) => at)));
          from = to;
        }
      }
      const heads = lines.flatMap((line) =>
        view
          .visible(line.map(({ at }) => at))
          .slice(0, 1)
          .map((part) => arrowhead(simplify(part, TOLERANCE))),
      );
      const paths = byBand.map(
        (parts, band) => markup`<path class="path" stroke="${key.colours[band]}" d="${drawn(parts)}"/>`,
      );
      return plot(
        description,
        image(view, new Uint8Array(view.shown.length), [PLAIN], DARKEST.values),
        key,
        markup`${paths}${heads}`,
      );
    },
  };
}
