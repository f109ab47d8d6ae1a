// The loops of an `outline` domain and of regions, and what can be wrong with them.
import {
  briefPoint,
  cross,
  difference,
  distance,
  drawnRegions,
  InputError,
  type Point,
  type Problem,
} from '@vcycle/core';
import { areaOnLeft } from './arcs';
import { encloses, nearestOnChord } from './inside';
import { arc, areaWithin, between, circle, line, polygonOf, reversed, type Side, turnBetween } from './sides';

type Outline = Extract<Problem['domain'], { shape: 'outline' }>;
type DrawnLoop = NonNullable<Outline['holes']>[number];

export interface OutlineLoop {
  /** For messages: "the outline" or "the hole cylinder". */
  readonly called: string;
  readonly path: readonly (string | number)[];
  readonly sides: readonly Side[];
  readonly disc?: { readonly centre: Point; readonly radius: number };
}

/** As a fraction of the outline's size: boundaries that come this near, touch. */
export const TOUCHING = 1e-9;

function polygon(
  edges: readonly { from: Point; through?: Point; name?: string }[],
  also: string[],
  path: OutlineLoop['path'],
  { diagnose }: Problem,
): Side[] {
  return edges.flatMap(({ from, through, name }, k) => {
    const to = edges[(k + 1) % edges.length].from;
    const names = [...new Set([...(name === undefined ? [] : [name]), ...also])];
    // The first point may be given again as the last.
    if (!through) return distance(from, to) > 0 ? line(names, from, to) : [];
    const [first, second] = [difference(through, from), difference(to, through)];
    const turn = turnBetween(first, second);
    if (Math.hypot(...first) * Math.hypot(...second) > 0 && Math.abs(turn) < Math.PI - 1e-6)
      return Math.abs(turn) < TOUCHING ? line(names, from, to) : arc(names, from, to, 2 * turn);
    throw new InputError(
      diagnose(
        [...path, k, 'through'],
        `no arc leads from ${briefPoint(from)} through ${briefPoint(through)} to ${briefPoint(to)}`,
        'Give a point partway along the arc. A whole circle needs two edges.',
      ),
    );
  });
}

/** The ends of the chords that follow a loop. */
const chordsOf = ({ sides }: OutlineLoop) =>
  sides.map(polygonOf).flatMap((points) => points.slice(1).map((point, k) => [points[k], point]));

/** Where two chords cross or touch, if they do. */
function meeting([a, b]: Point[], [c, d]: Point[], slack: number): Point | undefined {
  const offset = (point: Point, from: Point, to: Point) =>
    cross(difference(to, from), difference(point, from));
  const [offA, offB] = [offset(a, c, d), offset(b, c, d)];
  const touching = [
    [a, c, d],
    [b, c, d],
    [c, a, b],
    [d, a, b],
  ].find(([point, from, to]) => distance(point, nearestOnChord(from, to, point)) <= slack);
  const clear = (off: number, length: number) => (Math.abs(off) > slack * length ? Math.sign(off) : 0);
  const crosses =
    clear(offA, distance(c, d)) * clear(offB, distance(c, d)) < 0 && offset(c, a, b) * offset(d, a, b) < 0;
  return crosses ? between(a, b, offA / (offA - offB)) : touching?.[0];
}

/** The first place where the chords of edges meet, other than neighbours at their common corner. */
function firstCrossing(
  loops: readonly OutlineLoop[],
  slack: number,
): [OutlineLoop, OutlineLoop, Point] | undefined {
  const chords = loops
    .flatMap((loop) =>
      loop.disc
        ? []
        : chordsOf(loop).map((ends, k, { length }) => ({ loop, k, next: (k + 1) % length, ends })),
    )
    .map((chord) => ({ ...chord, low: Math.min(chord.ends[0][0], chord.ends[1][0]) }))
    .sort((a, b) => a.low - b.low);
  for (const [index, first] of chords.entries()) {
    const high = Math.max(first.ends[0][0], first.ends[1][0]) + slack;
    for (let later = index + 1; later < chords.length && chords[later].low <= high; later++) {
      const second = chords[later];
      const follows = (a: typeof first, b: typeof first) => a.next === b.k;
      // Neighbours meet only where one doubles back along the other, which a shortened pair still shows.
      const shortened = ({ ends }: typeof first, start: number, end: number) =>
        [start, end].map((t) => between(ends[0], ends[1], t));
      const [one, other] =
        first.loop !== second.loop
          ? [first.ends, second.ends]
          : follows(first, second)
            ? [first.ends, shortened(second, 0.01, 1)]
            : follows(second, first)
              ? [first.ends, shortened(second, 0, 0.99)]
              : [first.ends, second.ends];
      const neighbours = other !== second.ends;
      const point = meeting(one, other, neighbours ? 1e-3 * slack : slack);
      if (point) return [first.loop, second.loop, point];
    }
  }
  return undefined;
}

/** Near where a circle meets another loop, if it does. */
function meetingOfCircle(
  { centre, radius }: NonNullable<OutlineLoop['disc']>,
  other: OutlineLoop,
  slack: number,
) {
  if (other.disc) {
    const apart = distance(centre, other.disc.centre);
    const meets =
      apart <= radius + other.disc.radius + slack && apart >= Math.abs(radius - other.disc.radius) - slack;
    return meets ? between(centre, other.disc.centre, apart > 0 ? radius / apart : 0) : undefined;
  }
  return chordsOf(other)
    .map(([from, to]) => nearestOnChord(from, to, centre))
    .find((point) => distance(point, centre) <= radius + slack);
}

function checkApart([outer, ...holes]: readonly OutlineLoop[], { diagnose }: Problem): void {
  const loops = [outer, ...holes];
  const start = outer.sides[0].at(0);
  const slack = TOUCHING * outer.sides.reduce((most, side) => Math.max(most, distance(side.at(0), start)), 0);
  const refuse = (one: OutlineLoop, other: OutlineLoop, point: Point) => {
    const [earlier, later] = loops.indexOf(one) < loops.indexOf(other) ? [one, other] : [other, one];
    return new InputError(
      diagnose(
        later.path,
        `${later.called} crosses or touches ${later === earlier ? 'itself' : earlier.called} near ${briefPoint(point)}`,
        later === earlier
          ? 'List its corners in order around it.'
          : 'Move it or make it smaller. To cut into a boundary, draw the cut as edges of that boundary.',
      ),
    );
  };
  const crossing = firstCrossing(loops, slack);
  if (crossing) throw refuse(...crossing);
  for (const hole of holes) {
    for (const other of loops.filter((loop) => loop !== hole)) {
      const point = hole.disc && meetingOfCircle(hole.disc, other, slack);
      if (point) throw refuse(hole, other, point);
      const start = hole.sides[0].at(0);
      const within = other.disc
        ? distance(start, other.disc.centre) < other.disc.radius
        : encloses(other.sides, start, 0);
      if (within === (other === outer)) continue;
      throw new InputError(
        diagnose(
          hole.path,
          `${hole.called} lies ${within ? 'inside' : 'outside'} ${other.called}`,
          'Move it into the fluid, or remove it.',
        ),
      );
    }
  }
}

function drawnLoop(drawn: DrawnLoop, kind: 'hole' | 'region', index: number, problem: Problem): OutlineLoop {
  const named = { called: `the ${kind} ${drawn.name}`, path: ['domain', `${kind}s`, index] };
  const names = kind === 'hole' ? [drawn.name] : [];
  return 'circle' in drawn
    ? { ...named, disc: drawn.circle, sides: [circle(names, drawn.circle.centre, drawn.circle.radius)] }
    : { ...named, sides: polygon(drawn.edges, names, [...named.path, 'edges'], problem) };
}

function checkAreas(loops: readonly OutlineLoop[], { diagnose }: Problem): void {
  const flat = loops.find(({ sides }) => sides.reduce((sum, { chords }) => sum + chords, 0) < 3);
  if (flat)
    throw new InputError(
      diagnose(flat.path, `${flat.called} has no area`, 'Give three or more different corners.'),
    );
}

/** Each counter-clockwise. Throws an InputError. */
export function loopsOfRegions(problem: Problem, slack: number): (OutlineLoop & { name: string })[] {
  const { domain, diagnose } = problem;
  return drawnRegions(domain).map((region, k) => {
    const loop = drawnLoop(region, 'region', k, problem);
    checkAreas([loop], problem);
    const at = firstCrossing([loop], slack)?.[2];
    if (at)
      throw new InputError(
        diagnose(
          loop.path,
          `${loop.called} crosses or touches itself near ${briefPoint(at)}`,
          'List its corners in order around it. For a ring, draw one region within another.',
        ),
      );
    return {
      ...loop,
      name: region.name,
      sides: areaOnLeft(loop.sides) > 0 ? loop.sides : reversed(loop.sides),
    };
  });
}

/** The outer loop and then the holes, each with the fluid on its left. Throws an InputError. */
export function loopsOfOutline({ edges, holes = [] }: Outline, problem: Problem): Side[][] {
  const loops = [
    {
      called: 'the outline',
      path: ['domain', 'edges'],
      sides: polygon(edges, [], ['domain', 'edges'], problem),
    },
    ...holes.map((hole, k) => drawnLoop(hole, 'hole', k, problem)),
  ];
  checkAreas(loops, problem);
  checkApart(loops, problem);
  return loops.map(({ sides }, k) => (areaWithin(sides) > 0 === (k === 0) ? [...sides] : reversed(sides)));
}
