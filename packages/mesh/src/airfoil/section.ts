// The surface of an airfoil, as one smooth curve from the trailing edge over the top and back along the bottom.
import { cellAt, cross, difference, distance, InputError, type Point, type Problem } from '@vcycle/core';
import type { Airfoil } from '../formats/airfoil';
import { between } from '../geometry/sides';

export interface AirfoilSection {
  /** For t from 0 to 1. The two ends are the same point if the trailing edge is sharp. */
  readonly at: (t: number) => Point;
  /** The t of the point that is furthest from the trailing edge. */
  readonly nose: number;
  readonly chord: number;
  /** Of the nose's curvature. */
  readonly radius: number;
  /** The thickness of the trailing edge. */
  readonly gap: number;
}

/** A trailing edge that is thinner than this fraction of the chord is rounding in the file. */
const LEAST_GAP = 2e-5;
/** Knots are at least this fraction of the chord apart in mid-chord, and closer towards the ends. */
const KNOT_SPACING = 0.006;

/** Of a function with one hump. */
function highestPlace(height: (t: number) => number): number {
  let [low, high] = [0.1, 0.9];
  while (high - low > 1e-9) {
    const third = (high - low) / 3;
    if (height(low + third) < height(high - third)) low += third;
    else high -= third;
  }
  return (low + high) / 2;
}

function sectionOf(at: AirfoilSection['at']): AirfoilSection {
  const tail = between(at(0), at(1), 0.5);
  const nose = highestPlace((t) => distance(at(t), tail));
  const chord = distance(at(nose), tail);
  let step = 0.1;
  while (distance(at(nose - step), at(nose + step)) > 0.01 * chord) step *= 0.8;
  const [a, b, c] = [at(nose - step), at(nose), at(nose + step)];
  const twiceArea = Math.abs(cross(difference(b, a), difference(c, a)));
  const radius = (distance(a, b) * distance(b, c) * distance(a, c)) / (2 * twiceArea);
  return { at, nose, chord, radius: Math.min(radius, 0.2 * chord), gap: distance(at(0), at(1)) };
}

/** The four-digit series, with the last coefficient that closes the trailing edge. Throws an InputError. */
export function nacaSection(digits: string, { diagnose }: Problem): AirfoilSection {
  const refuse = (message: string) =>
    new InputError(
      diagnose(['domain', 'naca'], message, 'Give four digits such as "2412", or the coordinates in a file.'),
    );
  if (!/^\d{4}$/.test(digits)) throw refuse('is not a number of the four-digit series');
  const [camber, crest, thickness] = [+digits[0] / 100, +digits[1] / 10, +digits.slice(2) / 100];
  if (thickness === 0) throw refuse('this section has no thickness');
  if (camber > 0 && crest === 0) throw refuse('this section has its camber at the leading edge');
  return sectionOf((t) => {
    if (t === 0 || t === 1) return [1, 0];
    const root = 1 - 2 * t;
    const x = root * root;
    const half =
      5 *
      thickness *
      (0.2969 * root + Math.sign(root) * x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))));
    const bend = camber / (x < crest ? crest : 1 - crest) ** 2;
    const angle = Math.atan(2 * bend * (crest - x));
    return [x - half * Math.sin(angle), camber - bend * (x - crest) ** 2 + half * Math.cos(angle)];
  });
}

/** Between points that are very close, the rounding of their digits would become waves in the surface. */
function thinned(points: readonly Point[]): Point[] {
  const tail = between(points[0], points[points.length - 1], 0.5);
  const reaches = points.map((point) => distance(point, tail));
  const chord = reaches.reduce((most, reach) => Math.max(most, reach));
  const nose = reaches.indexOf(chord);
  const apart = (a: number, b: number) => {
    const along = reaches[b] / chord;
    return distance(points[a], points[b]) > 2 * KNOT_SPACING * chord * Math.sqrt(along * (1 - along) + 0.002);
  };
  const [upper, lower] = [0, points.length - 1].map((end) => {
    const kept = [nose];
    for (let k = nose; k !== end; k += Math.sign(end - nose))
      if (apart(kept[kept.length - 1], k) && apart(end, k)) kept.push(k);
    return [...kept, end];
  });
  return [...upper.reverse(), ...lower.slice(1)].map((k) => points[k]);
}

/** The cubic spline through the points, by the root of the chords' lengths, with a parabola at each end. */
function spline(points: readonly Point[]): AirfoilSection['at'] {
  const last = points.length - 1;
  const steps = points.slice(1).map((point, k) => Math.sqrt(distance(point, points[k])));
  const knots = [0];
  for (const step of steps) knots.push(knots[knots.length - 1] + step);
  const bends = [0, 1].map((axis) => {
    const slope = (k: number) => (points[k + 1][axis] - points[k][axis]) / steps[k];
    const [uppers, values] = [[-1], [0]];
    for (let k = 1; k < last; k++) {
      const pivot = 2 * (steps[k - 1] + steps[k]) - steps[k - 1] * uppers[k - 1];
      uppers.push(steps[k] / pivot);
      values.push((6 * (slope(k) - slope(k - 1)) - steps[k - 1] * values[k - 1]) / pivot);
    }
    values.push(values[last - 1] / (1 + uppers[last - 1]));
    for (let k = last - 1; k >= 0; k--) values[k] -= uppers[k] * values[k + 1];
    return values;
  });
  return (t) => {
    if (t === 0 || t === 1) return points[t * last];
    const place = t * knots[last];
    const k = cellAt(knots, place);
    const s = (place - knots[k]) / steps[k];
    return between(points[k], points[k + 1], s).map(
      (value, axis) =>
        value -
        ((steps[k] ** 2 * s * (1 - s)) / 6) * ((2 - s) * bends[axis][k] + (1 + s) * bends[axis][k + 1]),
    );
  };
}

/** The section with its thickness taken down, more and more towards the rear, until the trailing edge is sharp. */
export function sharpened({ at, nose, chord }: AirfoilSection): AirfoilSection {
  const tail = between(at(0), at(1), 0.5);
  const offset = difference(at(0), tail);
  return sectionOf((t) => {
    if (t === 0 || t === 1) return tail;
    const point = at(t);
    const [end, sign] = t < nose ? [at(0), 1] : [at(1), -1];
    const weight = Math.max(0, 1 - distance(point, end) / chord) ** 4;
    return point.map((value, axis) => value - sign * weight * offset[axis]);
  });
}

export function fileSection({ points, trailingGap }: Airfoil): AirfoilSection {
  const ring: Point[] = Array.from({ length: points.length / 2 }, (_, k) => [
    points[2 * k],
    points[2 * k + 1],
  ]);
  const section = sectionOf(spline(thinned(trailingGap > 0 ? ring : [...ring, ring[0]])));
  return section.gap > 0 && section.gap < LEAST_GAP * section.chord ? sharpened(section) : section;
}
