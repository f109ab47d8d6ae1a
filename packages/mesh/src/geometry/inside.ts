import { clamp, cross, difference, distance, dot, type Point } from '@vcycle/core';
import { between, projectOnCurve, polygonOf, type Side } from './sides';

/** The point of a chord that is nearest to another. */
export function nearestOnChord(from: Point, to: Point, point: Point): Point {
  const chord = difference(to, from);
  const fraction = dot(difference(point, from), chord) / dot(chord, chord);
  return between(from, to, clamp(fraction || 0, 0, 1));
}

/** Whether a point is within closed loops of sides, or no further than `slack` from them. */
export function encloses(sides: readonly Side[], point: Point, slack: number): boolean {
  let crossings = 0;
  let nearest = { gap: Infinity, side: sides[0], chord: 0 };
  for (const side of sides) {
    const polygon = polygonOf(side);
    for (let chord = 0; chord < side.chords; chord++) {
      const [a, b] = [polygon[chord], polygon[chord + 1]];
      const gap = distance(point, nearestOnChord(a, b, point));
      if (gap < nearest.gap) nearest = { gap, side, chord };
      // The ray leans a little, so that it passes through no corner of a shape that a person would draw.
      const [aboveA, aboveB] = [a, b].map((end) => cross([1, 0.0123456], difference(end, point)) > 0);
      if (aboveA !== aboveB && cross(difference(b, a), difference(point, a)) > 0 === aboveB) crossings++;
    }
  }
  const { gap, side, chord } = nearest;
  const [from, to] = [chord / side.chords, (chord + 1) / side.chords];
  const [a, b] = [side.at(from), side.at(to)];
  const foot = nearestOnChord(a, b, point);
  const besideCurve = side.chords > 1 && gap < distance(a, b) && distance(foot, a) * distance(foot, b) > 0;
  if (!besideCurve) return gap <= slack || crossings % 2 === 1;
  // Between a curve and its chord, only the curve itself can tell.
  const onCurve = side.at(projectOnCurve(side, from, to, point));
  return cross(difference(b, a), difference(point, onCurve)) >= -slack * distance(a, b);
}
