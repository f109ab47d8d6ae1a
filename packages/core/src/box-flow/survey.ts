// A fine look at the data of a case before any grid is chosen. Grids that all miss a narrow feature would
// agree with each other, and so give a small error bar around a wrong value.
import { clamp } from '../clamp';

export interface Survey {
  readonly largest: number;
  /** √(∫|f″| / ∫|f|): k for a wave sin kx, and about 1/width for a bump. */
  readonly waveNumber: number;
}

const LINE_STEPS = 2048;
const PLANE_STEPS = 160;
/** A step in f below this fraction of its largest value is no jump. */
const LEAST_JUMP = 1e-6;

function summarise(
  values: Float64Array,
  directions: { stride: number; count: number; step: number }[],
): Survey {
  let [largest, total, curvature] = [0, 0, 0];
  for (let k = 0; k < values.length; k++) {
    largest = Math.max(largest, Math.abs(values[k]));
    total += Math.abs(values[k]);
    for (const { stride, count, step } of directions) {
      const along = Math.floor(k / stride) % count;
      if (along > 0 && along < count - 1)
        curvature += Math.abs(values[k - stride] - 2 * values[k] + values[k + stride]) / step ** 2;
    }
  }
  return { largest, waveNumber: total > 0 ? Math.sqrt(curvature / total) : 0 };
}

/** Halves the interval, keeping the half in which f changes more, and says where f jumps, if it does. */
function jumpWithin(f: (x: number) => number, from: number, to: number, least: number): number | undefined {
  let [low, high] = [from, to];
  while (high - low > 1e-15) {
    const middle = (low + high) / 2;
    if (Math.abs(f(middle) - f(low)) > Math.abs(f(high) - f(middle))) high = middle;
    else low = middle;
    if (Math.abs(f(high) - f(low)) <= least) return undefined;
  }
  return high;
}

/** Surveys f on [0, 1]. */
export function surveyLine(f: (fraction: number) => number): Survey & { jumps: number[] } {
  const values = Float64Array.from({ length: LINE_STEPS + 1 }, (_, k) => f(k / LINE_STEPS));
  const survey = summarise(values, [{ stride: 1, count: values.length, step: 1 / LINE_STEPS }]);
  const least = LEAST_JUMP * survey.largest;
  const change = (k: number) => values[clamp(k + 1, 1, LINE_STEPS)] - values[clamp(k, 0, LINE_STEPS - 1)];
  const jumps: number[] = [];
  for (let k = 0; k < LINE_STEPS; k++) {
    if (Math.abs(2 * change(k) - change(k - 1) - change(k + 1)) <= least) continue;
    const jump = jumpWithin(f, k / LINE_STEPS, (k + 1) / LINE_STEPS, least);
    if (jump !== undefined) jumps.push(jump);
  }
  return { ...survey, jumps };
}

/** Surveys f on a rectangle from the origin, whose shorter side is 1 and gets so many `steps`. */
export function surveyPlane(
  f: (x: number, y: number) => number,
  size: readonly number[],
  steps = PLANE_STEPS,
): Survey {
  const [columns, rows] = size.map((length) => Math.round(steps * Math.min(length, 8)) + 1);
  const [hx, hy] = [size[0] / (columns - 1), size[1] / (rows - 1)];
  const values = Float64Array.from({ length: columns * rows }, (_, k) =>
    f((k % columns) * hx, Math.floor(k / columns) * hy),
  );
  return summarise(values, [
    { stride: 1, count: columns, step: hx },
    { stride: columns, count: rows, step: hy },
  ]);
}
