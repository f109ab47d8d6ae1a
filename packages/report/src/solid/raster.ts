// Triangles drawn into pixels, with a depth buffer.
import { clamp } from '@vcycle/core';

/** In pixels. A curved surface's silhouette lies a little behind the triangles that stand for it. */
const DEPTH_SLACK = 4;

export interface Raster {
  readonly width: number;
  readonly height: number;
  /** For each pixel: the number of the triangle that shows there, from 1, and the weights of its second and third corners. */
  readonly shown: Int32Array;
  readonly weights: Float32Array;
  /** Greater is nearer, and 0 is behind everything. */
  readonly depths: Float32Array;
  /** From 0 to 255. */
  readonly light: Uint8ClampedArray;
}

export const emptyRaster = (width: number, height: number): Raster => ({
  width,
  height,
  shown: new Int32Array(width * height),
  weights: new Float32Array(2 * width * height),
  depths: new Float32Array(width * height),
  light: new Uint8ClampedArray(width * height),
});

/** `corners` has x, y, the depth and the light of each in turn. Pixels have their centres at whole x and y. */
export function fill(raster: Raster, number: number, corners: Float64Array, twiceArea: number): void {
  const { width, height, shown, weights, depths, light } = raster;
  const x = corners[0];
  const y = corners[1];
  const secondByX = (corners[9] - y) / twiceArea;
  const secondByY = (x - corners[8]) / twiceArea;
  const thirdByX = (y - corners[5]) / twiceArea;
  const thirdByY = (corners[4] - x) / twiceArea;
  const left = clamp(Math.ceil(Math.min(x, corners[4], corners[8])), 0, width) | 0;
  const right = clamp(Math.max(x, corners[4], corners[8]), -1, width - 1) | 0;
  const top = clamp(Math.ceil(Math.min(y, corners[5], corners[9])), 0, height) | 0;
  const bottom = clamp(Math.max(y, corners[5], corners[9]), -1, height - 1) | 0;
  for (let row = top; row <= bottom; row++) {
    for (let column = left, entered = false; column <= right; column++) {
      const second = secondByX * (column - x) + secondByY * (row - y);
      const third = thirdByX * (column - x) + thirdByY * (row - y);
      const first = 1 - second - third;
      if (first < -1e-9 || second < -1e-9 || third < -1e-9) {
        if (entered) break;
        continue;
      }
      entered = true;
      const pixel = row * width + column;
      const depth = first * corners[2] + second * corners[6] + third * corners[10];
      if (depth <= depths[pixel]) continue;
      depths[pixel] = depth;
      shown[pixel] = number;
      weights[2 * pixel] = second;
      weights[2 * pixel + 1] = third;
      light[pixel] = first * corners[3] + second * corners[7] + third * corners[11];
    }
  }
}

/** Whether no triangle hides a point. One on a surface is in front of at least one of the four pixels round it. */
export function shows({ width, depths }: Raster, x: number, y: number, depth: number): boolean {
  const pixel = Math.floor(y) * width + Math.floor(x);
  return (
    depth + DEPTH_SLACK >=
    Math.min(depths[pixel], depths[pixel + 1], depths[pixel + width], depths[pixel + width + 1])
  );
}

/**
 * For each pixel that shows a triangle: how many of the rising `levels` its value reaches.
 * `values` has three for each triangle. Those that are NaN get a band after all the others.
 */
export function bandsOf(
  { shown, weights }: Raster,
  values: Float64Array,
  levels: readonly number[],
): Uint8Array {
  const bands = new Uint8Array(shown.length);
  const limits = Float64Array.of(-Infinity, ...levels, Infinity);
  for (let pixel = 0, band = 0; pixel < shown.length; pixel++) {
    const at = 3 * shown[pixel] - 3;
    if (at < 0) continue;
    const first = values[at];
    const value =
      first +
      weights[2 * pixel] * (values[at + 1] - first) +
      weights[2 * pixel + 1] * (values[at + 2] - first);
    while (value > limits[band + 1]) band++;
    while (value < limits[band]) band--;
    bands[pixel] = Number.isNaN(value) ? levels.length + 1 : band;
  }
  return bands;
}

/** Overwrites each pixel's colour with its place in a palette that has the background, and then `shades` of each colour. */
export function shade({ shown, light }: Raster, colours: Uint8Array, shades: number): void {
  for (let pixel = 0; pixel < shown.length; pixel++)
    if (shown[pixel] > 0) colours[pixel] = 1 + shades * colours[pixel] + ((shades * light[pixel]) >> 8);
}
