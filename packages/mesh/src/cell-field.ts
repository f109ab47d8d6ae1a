import { type Field, gaussRule, type Point } from '@vcycle/core';
import { type CellLocator, type CellPoint, clampToCell } from './cell-locator';

/** A function given cell by cell. It may jump between cells. */
export interface CellFunction {
  /** That of the polynomials, which decides how closely cells are sampled. */
  readonly degree: number;
  at(cell: number, s: number, t: number): number;
  /** The values at the points of the solution's mesh. */
  nodal(): Float64Array;
}

/** The search for an extremum climbs in this many cells: those with the best samples. */
const CELLS_CLIMBED = 12;
const FINEST_STEP = 1e-7;
const COMPASS = [1, 0, -1, 0, 0, 1, 0, -1, 1, -1, -1, 1, 1, 1, -1, -1];

/** The mean, and the root mean square. A triangle is a square with one side collapsed. */
function moments(locator: CellLocator, f: CellFunction): [number, number] {
  const { points, weights } = gaussRule(f.degree + 1);
  const out = new Float64Array(6);
  let [area, sum, squares] = [0, 0, 0];
  for (let cell = 0; cell < locator.count; cell++) {
    const triangle = locator.isTriangle(cell);
    for (let j = 0; j < points.length; j++) {
      const width = triangle ? 1 - points[j] : 1;
      for (let i = 0; i < points.length; i++) {
        locator.map(cell, width * points[i], points[j], out);
        const weight = width * weights[i] * weights[j] * Math.abs(out[2] * out[5] - out[3] * out[4]);
        const value = f.at(cell, width * points[i], points[j]);
        area += weight;
        sum += weight * value;
        squares += weight * value * value;
      }
    }
  }
  return [sum / area, Math.sqrt(squares / area)];
}

/** The greatest value of `sign` × f. */
function greatest(locator: CellLocator, f: CellFunction, sign: number): { value: number; at: Point } {
  type Sample = CellPoint & { height: number };
  const steps = Math.max(2, f.degree);

  function bestSample(cell: number): Sample {
    const best = { cell, s: 0, t: 0, height: -Infinity };
    for (let j = 0; j <= steps; j++) {
      for (let i = 0; i <= (locator.isTriangle(cell) ? steps - j : steps); i++) {
        const height = sign * f.at(cell, i / steps, j / steps);
        if (height > best.height) [best.s, best.t, best.height] = [i / steps, j / steps, height];
      }
    }
    return best;
  }

  /** A compass search, which needs no derivative and follows the cell's sides. */
  function ascend(start: Sample): Sample {
    let best = start;
    for (let step = 0.5 / steps, moves = 0; step > FINEST_STEP && moves < 400; moves++) {
      const from = best;
      for (let k = 0; k < COMPASS.length; k += 2) {
        const triangle = locator.isTriangle(from.cell);
        const [s, t] = clampToCell(triangle, from.s + step * COMPASS[k], from.t + step * COMPASS[k + 1]);
        const height = sign * f.at(from.cell, s, t);
        if (height > best.height) best = { cell: from.cell, s, t, height };
      }
      if (best === from) step /= 3;
    }
    return best;
  }

  const leaders: Sample[] = [];
  for (let cell = 0; cell < locator.count; cell++) {
    const sample = bestSample(cell);
    if (leaders.length === CELLS_CLIMBED && !(sample.height > leaders[CELLS_CLIMBED - 1].height)) continue;
    leaders.push(sample);
    leaders.sort((a, b) => b.height - a.height).splice(CELLS_CLIMBED);
  }
  const { cell, s, t, height } = leaders.map(ascend).reduce((a, b) => (b.height > a.height ? b : a));
  const out = new Float64Array(6);
  locator.map(cell, s, t, out);
  return { value: height === -Infinity ? NaN : sign * height, at: [out[0], out[1]] };
}

/** The field that a function on curved cells makes. */
export function cellField(locator: CellLocator, f: CellFunction): Field {
  let integrals: [number, number] | undefined;
  return {
    at(point) {
      const { cell, s, t } = locator.locate(point);
      return f.at(cell, s, t);
    },
    extremum: (kind) => greatest(locator, f, kind === 'max' ? 1 : -1),
    mean: () => (integrals ??= moments(locator, f))[0],
    scale: () => (integrals ??= moments(locator, f))[1],
    nodal: () => f.nodal(),
  };
}
