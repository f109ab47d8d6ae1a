import type { Point } from '../case/problem';

/** The search ends when the simplex is this fraction of its first size, so that a smooth peak is known to rounding. */
const SMALLEST = 1e-6;
const MOST_STEPS = 100;

/** Climbs f from the origin by the simplex method of Nelder and Mead (1965), with first steps of 1. f may be −∞. */
export function maximise(f: (point: Point) => number, dimensions: number): { value: number; at: Point } {
  const vertex = (at: Point) => ({ at, value: f(at) });
  const origin = Array.from({ length: dimensions }, () => 0);
  const vertices = [origin, ...origin.map((_, axis) => origin.with(axis, 1))].map(vertex);
  const between = (from: Point, to: Point, factor: number) =>
    vertex(from.map((part, axis) => part + factor * (to[axis] - part)));
  for (let step = 0; ; step++) {
    vertices.sort((a, b) => b.value - a.value || 0);
    const [best, worst] = [vertices[0], vertices[dimensions]];
    const isNear = ({ at }: typeof best) =>
      at.every((part, axis) => Math.abs(part - best.at[axis]) < SMALLEST);
    if (step === MOST_STEPS * dimensions || vertices.every(isNear)) return best;
    const others = vertices.slice(0, -1);
    const centre = origin.map((_, axis) => others.reduce((sum, { at }) => sum + at[axis], 0) / dimensions);
    let next = between(centre, worst.at, -1);
    if (next.value > best.value) {
      const farther = between(centre, worst.at, -2);
      if (farther.value > next.value) next = farther;
    } else if (!(next.value > others[dimensions - 1].value)) {
      next = between(centre, worst.at, next.value > worst.value ? -0.5 : 0.5);
    }
    if (next.value > worst.value) vertices[dimensions] = next;
    else for (let k = 1; k <= dimensions; k++) vertices[k] = between(best.at, vertices[k].at, 0.5);
  }
}
