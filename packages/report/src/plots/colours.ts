// The colours of fields and of boundaries, and the bar that explains them.
import { clamp } from '@vcycle/core';
import { scaleLinear } from 'd3-scale';
import { interpolateRdBu, interpolateYlGnBu, schemeDark2, schemeTableau10 } from 'd3-scale-chromatic';
import { type Markup, markup } from '../markup';
import { tickTexts } from './frame';

const BANDS = 14;
/** As a fraction of the range. */
const END_MARGIN = 0.005;

export const BOUNDARY_COLOURS = [...schemeTableau10, ...schemeDark2];

export const channelsOf = (colour: string) =>
  colour.startsWith('#')
    ? [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
    : (colour.match(/\d+/g) ?? []).map(Number);

/** The levels between the bands, and a colour for each band. */
export interface Colouring {
  readonly levels: readonly number[];
  readonly colours: readonly string[];
  /** The levels' labels, where they are not evenly spaced. */
  readonly texts?: readonly string[];
}

/** The range of the values on all but a fraction of the area at each end. */
export function typicalRange(
  samples: readonly { value: number; area: number }[],
  fraction: number,
): number[] {
  const rising = samples.filter(({ value }) => !Number.isNaN(value)).sort((a, b) => a.value - b.value);
  const clipped = fraction * rising.reduce((sum, { area }) => sum + area, 0);
  return [rising, rising.toReversed()].map((ordered) => {
    let passed = 0;
    return ordered.find(({ area }) => (passed += area) >= clipped)?.value ?? 0;
  });
}

/**
 * A field with a sign gets two hues that meet at 0, or at the end of the range that is nearer to 0.
 * Another gets one stretch of a scale from light to dark.
 */
export function colouringOf(
  [low, high]: readonly number[],
  signed: boolean,
  [light, dark] = [0.02, 0.68],
): Colouring {
  // A level at an end of the range would speckle a plateau there, and add a band that nothing has.
  const margin = END_MARGIN * (high - low);
  const levels =
    high > low
      ? scaleLinear([low, high], [0, 1])
          .ticks(BANDS)
          .filter((level) => level > low + margin && level < high - margin)
      : [low];
  const step = levels.length > 1 ? levels[1] - levels[0] : 0;
  const middles = [levels[0] - step / 2, ...levels.map((level) => level + step / 2)];
  const white = clamp(0, middles[0] - step, middles[levels.length] + step);
  const reach = Math.max(...middles.map((middle) => Math.abs(middle - white))) || 1;
  const colours = middles.map((middle, k) =>
    signed
      ? interpolateRdBu(0.5 - (0.45 * (middle - white)) / reach)
      : interpolateYlGnBu(light + ((dark - light) * k) / levels.length),
  );
  return { levels, colours };
}

export function colourBar(
  left: number,
  top: number,
  width: number,
  { levels, colours, texts = tickTexts(levels) }: Colouring,
): Markup {
  const band = width / colours.length;
  const stride = Math.ceil((7.5 * Math.max(...texts.map(({ length }) => length)) + 6) / band);
  const anchor = Math.max(0, texts.indexOf('0')) % stride;
  return markup`${colours.map((colour, k) => markup`<rect x="${left + k * band}" y="${top}" width="${band + 0.3}" height="10" fill="${colour}"/>`)}
${texts.map((text, k) => k % stride === anchor && markup`<path class="axis" d="M${left + (k + 1) * band} ${top + 10}v4"/><text x="${left + (k + 1) * band}" y="${top + 26}" text-anchor="middle">${text}</text>`)}`;
}
