// Where the cells' sides lie along one line of blocks.
import { clamp, solveByBisection } from '@vcycle/core';

/** How cells shrink towards one end of a line. */
export interface EndGrading {
  /** A cell's width goes as this plus its distance from the end: a geometric progression. */
  readonly layer: number;
  /** Above 1, the last cells shrink like this power of the others, for a singular corner. */
  readonly power: number;
}

export interface LineGrading {
  /** Its number of cells is in proportion to this. */
  readonly weight: number;
  /** The `count` + 1 places from 0 to 1. */
  cuts(count: number): Float64Array;
}

const sampled = (place: (t: number) => number) => (count: number) =>
  Float64Array.from({ length: count + 1 }, (_, k) => (k === count ? 1 : place(k / count)));

export const uniformLine = (weight: number): LineGrading => ({ weight, cuts: sampled((t) => t) });

/** The distance from an end as a function of w, of which each cell takes an equal step, and its inverse. */
function stretching({ layer, power }: EndGrading, widest: number) {
  const start = Math.min(layer, widest);
  const transition = Math.log(widest / start);
  const distanceAt = (w: number) => {
    const exponent = w * (w / (w + 1)) ** (power - 1);
    return exponent < transition
      ? start * Math.expm1(exponent)
      : widest * (1 + exponent - transition) - start;
  };
  const weightOf = (distance: number) =>
    solveByBisection(distanceAt, distance, 0, transition + power + distance / widest);
  return { distanceAt, weightOf };
}

/** Cells that grow from each end of a line, until their width goes as `widest`. */
export function gradedLine(
  length: number,
  [first, last]: readonly EndGrading[],
  widest: number,
): LineGrading {
  const [rising, falling] = [stretching(first, widest), stretching(last, widest)];
  // The two progressions meet where their cells are alike.
  const meeting = (length + Math.min(last.layer, widest) - Math.min(first.layer, widest)) / 2;
  const middle = clamp(meeting, 0, length);
  const before = rising.weightOf(middle);
  const weight = before + falling.weightOf(length - middle);
  return {
    weight,
    cuts: sampled((t) =>
      t * weight < before
        ? rising.distanceAt(t * weight) / length
        : 1 - falling.distanceAt((1 - t) * weight) / length,
    ),
  };
}

/**
 * Heuveline's mesh (21), with nodes at ½ σ^(n + 1 − j) and their mirror images, and each of its 2n + 2 cells
 * divided evenly.
 */
export function layeredLine(layers: number, ratio: number): LineGrading {
  const node = (j: number) => (j === 0 ? 0 : ratio ** (layers + 1 - j) / 2);
  const half = (t: number) => {
    const index = t * (2 * layers + 2);
    const j = Math.floor(index);
    return node(j) + (index - j) * (node(j + 1) - node(j));
  };
  return { weight: 1, cuts: sampled((t) => (t <= 0.5 ? half(t) : 1 - half(1 - t))) };
}
