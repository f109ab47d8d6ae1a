// The inverse of a chart.
import { clamp, type Point } from '@vcycle/core';
import { both, type BlockChart } from './chart';

const SEED_CELLS = 48;
const MOST_SEEDS = 24;
/** A point this fraction of the domain outside it was meant to be on the boundary. */
const SLACK = 1e-7;

/** Returns a function that gives the parameters of a point, or undefined if it is not in the fluid. */
export function locator(chart: BlockChart): (point: Point) => Point | undefined {
  const low = both((direction) => chart.cuts[direction][0]);
  const high = both((direction) => chart.cuts[direction][chart.cuts[direction].length - 1]);
  const within = (place: Point) =>
    both((direction) => clamp(place[direction], low[direction], high[direction]));
  const size = Math.min(...chart.lengths);
  const miss = (place: Point, target: Point) => {
    const [x, y] = chart.at(place[0], place[1]);
    return Math.hypot(x - target[0], y - target[1]);
  };

  if (chart.cartesian) {
    const nudges = [-1, 1].flatMap((x) => [-1, 1].map((y) => [x * SLACK * size, y * SLACK * size]));
    return (point) => {
      const inside = nudges.some(([x, y]) => chart.isFluid(point[0] + x, point[1] + y));
      return inside && miss(within(point), point) <= SLACK * size ? within(point) : undefined;
    };
  }

  function newtonStep(place: Point, target: Point): Point {
    const here = chart.at(place[0], place[1]);
    const [a, b] = both((direction) => {
      const range = high[direction] - low[direction];
      const step = (place[direction] > low[direction] + range / 2 ? -1e-7 : 1e-7) * range;
      const moved = place.with(direction, place[direction] + step);
      return chart.at(moved[0], moved[1]).map((value, axis) => (value - here[axis]) / step);
    });
    const [x, y] = [target[0] - here[0], target[1] - here[1]];
    const jacobian = a[0] * b[1] - a[1] * b[0];
    return [(x * b[1] - y * b[0]) / jacobian, (y * a[0] - x * a[1]) / jacobian];
  }

  /** Newton's method, with steps shortened until they bring the point nearer. */
  function search(start: Point, target: Point): Point | undefined {
    let [place, distance] = [start, miss(start, target)];
    for (let count = 0, moved = true; moved && count < 60 && distance > 1e-15 * size; count++) {
      const step = newtonStep(place, target);
      moved = false;
      for (let fraction = 1; !moved && fraction > 1e-4 && Number.isFinite(step[0] + step[1]); fraction /= 2) {
        const next = within([place[0] + fraction * step[0], place[1] + fraction * step[1]]);
        const nearer = miss(next, target);
        if (nearer < distance) [place, distance, moved] = [next, nearer, true];
        else if (distance < 1e-12 * size) break;
      }
    }
    return distance <= SLACK * size ? place : undefined;
  }

  let seeds: { place: Point; point: Point }[] | undefined;
  function seedsNear([x, y]: Point): Point[] {
    const [columns, rows] = both((direction) => {
      const count = chart.given ? Math.min(high[direction], 4 * SEED_CELLS) : SEED_CELLS;
      return Array.from(
        { length: count },
        (_, k) => low[direction] + ((k + 0.5) / count) * (high[direction] - low[direction]),
      );
    });
    seeds ??= rows.flatMap((eta) => columns.map((xi) => ({ place: [xi, eta], point: chart.at(xi, eta) })));
    return seeds
      .map(({ place, point }) => ({ place, distance: (point[0] - x) ** 2 + (point[1] - y) ** 2 }))
      .sort((a, b) => a.distance - b.distance)
      .slice(0, MOST_SEEDS)
      .map(({ place }) => place);
  }

  // The same points are asked for again and again, and new ones mostly lie beside the last.
  const known = new Map<string, Point>();
  let last: Point | undefined;
  return (point) => {
    const key = point.join();
    let found = known.get(key) ?? (last && search(last, point));
    for (const seed of found ? [] : seedsNear(point)) found ??= search(seed, point);
    if (known.size > 50_000) known.clear();
    if (found) known.set(key, (last = found));
    return found;
  };
}
