// Plots of several runs: marks with error bars, joined into curves.
import { type Markup, markup } from '../markup';
import { type PlotAxis, decadeAxis, extent, frame, linearAxis, pathData, svg } from './frame';
import { across, HEIGHT, UPRIGHT, WIDTH } from './line-plots';

export interface Mark {
  /** NaN leaves a gap in the curve. */
  readonly at: readonly [x: number, y: number];
  readonly error?: readonly [x: number | null, y: number | null];
  /** For a run that did not converge. */
  readonly hollow?: boolean;
}

export interface MarkedCurve {
  readonly name: string;
  readonly marks: readonly Mark[];
}

export interface Scale {
  readonly label: string;
  readonly logarithmic?: boolean;
  /** Names for the values 0, 1, 2 and so on. */
  readonly names?: readonly string[];
}

/** After Okabe and Ito (2008), so that colour-blind readers can tell them apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#1c2430'];
const colourOf = (curve: number) => COLOURS[curve % COLOURS.length];

const reach = ({ at, error }: Mark, axis: number) =>
  [-1, 1].map((side) => at[axis] + side * (error?.[axis] ?? 0));

function axisOf({ label, logarithmic, names }: Scale, values: number[], range: [number, number]): PlotAxis {
  if (names) {
    const ticks = names.map((text, value) => ({ value, text }));
    return { ...linearAxis(label, [-0.6, names.length - 0.4], range, false), ticks };
  }
  return (logarithmic ? decadeAxis : linearAxis)(label, extent(values), range);
}

function drawn({ marks }: MarkedCurve, colour: string, x: PlotAxis, y: PlotAxis): Markup {
  const stretches: [number, number][][] = [[]];
  const symbols = marks.map((mark) => {
    const [cx, cy] = [x.place(mark.at[0]), y.place(mark.at[1])];
    if (!Number.isFinite(cx + cy)) return stretches.push([]) && false;
    stretches[stretches.length - 1].push([cx, cy]);
    const [[left, right], [low, high]] = [reach(mark, 0).map(x.place), reach(mark, 1).map(y.place)];
    const bars = [
      right > left && markup`M${left} ${cy - 4}v8m0 -4H${right}m0 -4v8`,
      low > high && markup`M${cx - 4} ${low}h8m-4 0V${high}m-4 0h8`,
    ];
    return markup`<path d="${bars}"/><circle cx="${cx}" cy="${cy}" r="2.6" fill="${mark.hollow ? '#fff' : colour}"/>`;
  });
  const line = pathData(stretches.filter(({ length }) => length > 1));
  return markup`<g fill="none" stroke="${colour}" stroke-width="1.3"><path d="${line}"/>${symbols}</g>`;
}

/** Undefined if there is nothing to draw. */
export function markedPlot(
  description: string,
  scales: readonly Scale[],
  curves: readonly MarkedCurve[],
): Markup | undefined {
  const marks = curves.flatMap((curve) => curve.marks).filter(({ at }) => Number.isFinite(at[0] + at[1]));
  if (marks.length === 0) return undefined;
  const [xs, ys] = [0, 1].map((axis) => marks.flatMap((mark) => reach(mark, axis)));
  const y = axisOf(scales[1], ys, UPRIGHT);
  const x = axisOf(scales[0], xs, across(y));
  return svg(
    WIDTH,
    HEIGHT,
    description,
    markup`${frame(x, y, true)}${curves.map((curve, k) => drawn(curve, colourOf(k), x, y))}`,
  );
}

export function legend(curves: readonly Pick<MarkedCurve, 'name'>[]): Markup | false {
  const entries = curves.map(
    ({ name }, k) => markup`<span><b style="color:${colourOf(k)}">●</b> ${name}</span>`,
  );
  return curves.length > 1 && markup`<p class="legend">${entries}</p>`;
}
