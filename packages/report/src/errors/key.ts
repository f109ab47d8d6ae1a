// The colours of cells by their fraction of an error, and the numbers that mark its worst places.
import type { Point } from '@vcycle/core';
import { interpolateYlOrRd } from 'd3-scale-chromatic';
import { type Markup, markup } from '../markup';
import type { Colouring } from '../plots/colours';
import { extent } from '../plots/frame';

const LEVELS = 6;

export interface Key extends Colouring {
  readonly bandOf: (cell: number) => number;
}

/** Steps of 1, 3 and 10, down from the worst cell. */
export function keyOf(fractions: Float64Array): Key {
  const levelAt = (step: number) => Number(`${step & 1 ? 3 : 1}e${step >> 1}`);
  let top = 0;
  for (const most = extent(fractions)[1]; levelAt(top) >= most;) top--;
  const levels = Array.from({ length: LEVELS }, (_, k) => levelAt(top + 1 - LEVELS + k));
  return {
    levels,
    texts: levels.map((level) => `${Number((100 * level).toPrecision(1))}%`),
    colours: ['#f7f8fa', ...levels.map((_, k) => interpolateYlOrRd(0.08 + (0.8 * k) / (LEVELS - 1)))],
    bandOf: (cell) => levels.findLastIndex((level) => level <= fractions[cell]) + 1,
  };
}

/** Numbers from 1, on lines to these pixels. The lines lean towards the middle of the picture, and leave the cells in sight. */
export function pointers(pixels: readonly Point[], [middleX, middleY]: Point): Markup {
  const taken: Point[] = [...pixels];
  const marks = pixels.map(([x, y], k) => {
    const inward = Math.atan2(y < middleY ? 1 : -1, x < middleX ? 1 : -1);
    const ends = [0, 0.7, -0.7, 1.6, -1.6, Math.PI].map((turn) => [
      x + 27 * Math.cos(inward + turn),
      y + 27 * Math.sin(inward + turn),
    ]);
    const [endX, endY] =
      ends.find((end) => taken.every((other) => Math.hypot(end[0] - other[0], end[1] - other[1]) > 18)) ??
      ends[0];
    taken.push([endX, endY]);
    return markup`<path d="M${x} ${y}L${endX} ${endY}"/><circle cx="${endX}" cy="${endY}" r="8"/><text x="${endX}" y="${endY + 4}">${k + 1}</text>`;
  });
  return markup`<g class="pointers">${marks}</g>`;
}
