// What all plots share: the frame, its ticks and their labels.
import { clamp } from '@vcycle/core';
import { scaleLinear, scaleLog } from 'd3-scale';
import { type Markup, markup } from '../markup';
import type { Polyline } from './contours';

export interface PlotAxis {
  readonly label: string;
  /** From a value to a pixel. */
  readonly place: (value: number) => number;
  readonly range: readonly [number, number];
  readonly ticks: readonly { value: number; text: string }[];
}

const LETTER_WIDTH = 6.8;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** Labels with just the digits that tell the values apart. */
export function tickTexts(values: readonly number[]): string[] {
  const largest = Math.max(...values.map(Math.abs));
  const step = values.length > 1 ? Math.abs(values[1] - values[0]) : largest / 100;
  const [top, last] = [largest || 1, step || 1].map((size) => Math.floor(Math.log10(size) + 1e-6));
  return values.map((value) => {
    if (Math.abs(value) <= 1e-6 * step) return '0';
    const text =
      top < -3 || top > 5
        ? Number(value.toPrecision(Math.min(16, top - last + 1)))
            .toExponential()
            .replace('e+', 'e')
        : value.toFixed(Math.max(0, -last));
    return text.replaceAll('-', '−');
  });
}

export function linearAxis(
  label: string,
  domain: readonly number[],
  range: [number, number],
  nice = true,
): PlotAxis {
  const [low, high] = domain;
  const margin = high - low > 1e-13 * Math.abs(high) ? 0 : 1e-12 * Math.abs(high) || 1;
  const count = clamp(Math.abs(range[1] - range[0]) / 60, 2, 6);
  const place = scaleLinear([low - margin, high + margin], range);
  if (nice) place.nice(count);
  const values = place.ticks(count);
  const texts = tickTexts(values);
  return { label, place, range, ticks: values.map((value, k) => ({ value, text: texts[k] })) };
}

/** A logarithmic axis over whole decades. */
export function decadeAxis(
  label: string,
  [least, most]: readonly number[],
  range: [number, number],
): PlotAxis {
  const low = Math.floor(Math.log10(least));
  const high = Math.max(low + 1, Math.ceil(Math.log10(most)));
  const stride = Math.ceil((high - low) / 7);
  const powers = Array.from({ length: high - low + 1 }, (_, k) => low + k).filter(
    (power) => power % stride === 0,
  );
  const raised = (power: number) =>
    String(power)
      .replace('-', '⁻')
      .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  const ticks = powers.map((power) => ({
    value: 10 ** power,
    text: power === 0 ? '1' : `10${raised(power)}`,
  }));
  return { label, place: scaleLog([10 ** low, 10 ** high], range), range, ticks };
}

/** The room that an upright axis needs to its left. */
export function roomFor({ ticks }: PlotAxis): number {
  return 30 + LETTER_WIDTH * Math.max(1, ...ticks.map(({ text }) => text.length));
}

/** Ticks and labels around the axes' ranges, with grid lines if asked. */
export function frame(x: PlotAxis, y: PlotAxis, gridLines: boolean): Markup {
  const [[left, right], [bottom, top]] = [x.range, y.range];
  // A label that would run into the one before, or off the plot, is left out.
  let taken = 0;
  const across = x.ticks.map(({ value, text: label }) => {
    const [at, half] = [x.place(value), (LETTER_WIDTH * label.length) / 2];
    const text = at - half > taken && at + half < right + 24 ? label : '';
    if (text) taken = at + half + LETTER_WIDTH;
    return markup`${gridLines && markup`<path class="grid" d="M${at} ${top}V${bottom}"/>`}<path class="axis" d="M${at} ${bottom}v4"/><text x="${at}" y="${bottom + 17}" text-anchor="middle">${text}</text>`;
  });
  const upright = y.ticks.map(({ value, text }) => {
    const at = y.place(value);
    return markup`${gridLines && markup`<path class="grid" d="M${left} ${at}H${right}"/>`}<path class="axis" d="M${left} ${at}h-4"/><text x="${left - 7}" y="${at + 4}" text-anchor="end">${text}</text>`;
  });
  return markup`${across}${upright}<path class="axis" d="M${left} ${top}V${bottom}H${right}"/>
<text x="${(left + right) / 2}" y="${bottom + 35}" text-anchor="middle">${x.label}</text>
<text transform="translate(12 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${y.label}</text>`;
}

export function pathData(lines: Polyline[]): string {
  return lines
    .map((line) => `M${line.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(' ')}`)
    .join('');
}

export function svg(width: number, height: number, description: string, content: Markup): Markup {
  return markup`<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${description}" style="max-width:${width}px">${content}</svg>`;
}

/** The least and the greatest of the finite values. */
export function extent(values: Iterable<number>): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return least <= most ? [least, most] : [0, 0];
}
