// The places on the boundary where the exact flow is not smooth.
import { cross, distance, dot, type Point, type Singularity } from '@vcycle/core';
import type { Triangulation } from '@vcycle/mesh/triangles';
import type { Flow } from '../flow';
import { velocityOn } from './constraints';
import type { Side } from './sides';

/** As a share of the flow's speed. */
const LEAST_JUMP = 1e-3;
/** In radians. A mesh file's boundary that turns less than this stands for a smooth curve. */
const REENTRANT = -0.55;
/** A free boundary that meets a wall at a turn of less than this makes the stress infinite there. */
const OPEN_CORNER = 0.8;
/** In lengths of the sides beside it. */
const REACH = 1.5;

/** Where within a side its velocity jumps, if it does. */
function jumpWithin(side: Side, least: number): Point | undefined {
  let [low, high] = [0, 1];
  let [before, after] = [velocityOn(side, low), velocityOn(side, high)];
  while (distance(before, after) > least) {
    if (high - low < 1e-9) return side.at(low);
    const middle = (low + high) / 2;
    const value = velocityOn(side, middle);
    if (distance(before, value) > distance(value, after)) [high, after] = [middle, value];
    else [low, before] = [middle, value];
  }
  return undefined;
}

export function singularitiesOf(
  { rims }: Triangulation,
  sides: readonly Side[],
  { units }: Flow,
): Singularity[] {
  const least = LEAST_JUMP * units.speed;
  const found: Singularity[] = [];
  const add = (at: Point, beside: Side[], cause: string, infiniteForce = false) =>
    found.push({
      at,
      cause,
      radius: REACH * Math.max(...beside.map(({ length }) => length)),
      unbounded: ['p', 'vorticity'],
      boundaries: infiniteForce ? beside.flatMap(({ rim }) => rims[rim].names) : [],
    });
  const starting = new Map(sides.map((side) => [side.nodes[0], side]));

  for (const side of sides) {
    const next = starting.get(side.nodes[2]) ?? side;
    const { condition } = side;
    const inner = condition.kind === 'velocity' && !condition.uniform && jumpWithin(side, least);
    if (inner) add(inner, [side], 'the velocity jumps', true);
    if (next.rim === side.rim && (condition.kind !== 'velocity' || condition.uniform)) continue;
    const kinds = [condition.kind, next.condition.kind];
    if (kinds.includes('periodic')) continue;
    const [arriving, leaving] = [side.normalAt(1), next.normalAt(0)];
    const turn = Math.atan2(cross(arriving, leaving), dot(arriving, leaving));
    const [before, after] = [velocityOn(side, 1), velocityOn(next, 0)];
    const intoSlip = (velocity: Point, normal: Point) =>
      Math.abs(dot(velocity, normal)) / Math.hypot(...normal);
    const jump = kinds.includes('outlet')
      ? 0
      : kinds.includes('slip')
        ? intoSlip(before, leaving) * Number(kinds[1] === 'slip') +
          intoSlip(after, arriving) * Number(kinds[0] === 'slip')
        : distance(before, after);
    if (jump > least) add(next.at(0), [side, next], 'the velocity jumps', true);
    else if (turn < REENTRANT) add(next.at(0), [side, next], 'a corner juts into the flow');
    else if (kinds[0] !== kinds[1] && turn < OPEN_CORNER)
      add(next.at(0), [side, next], 'the condition changes');
  }
  return found;
}
