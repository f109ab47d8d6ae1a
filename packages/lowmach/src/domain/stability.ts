// What the boundary alone says of a case's steady states.
import { brief, InputError } from '@vcycle/core';
import { lengthOf } from './blocks';
import { heatInput } from './flow';
import type { Region } from './region';

/** Heating is from below if gravity points from the cold walls to the hot ones to within this cosine. */
const UPRIGHT = 0.9;
/** Hot and cold walls whose middles are fewer widths apart than this, as in an annulus, have no direction. */
const LEAST_SEPARATION = 0.3;

/** With no temperature on any boundary, heat piles up for ever, or else the temperature has no level. */
export function whyUnsteady({ problem, flow, loops }: Region): string | undefined {
  const walls = loops.flat();
  if (!flow.heated || walls.some(({ fixes }) => fixes[2])) return undefined;
  const { net, gross } = heatInput(walls);
  const advice = 'Give a wall a temperature.';
  if (!flow.sealed || Math.abs(net) <= 1e-6 * gross)
    throw new InputError(
      problem.diagnose(['boundaries'], 'lowmach needs a temperature on some boundary', advice),
    );
  const fate = net > 0 ? 'bring in' : 'take out';
  return `No steady flow was found. The likely cause is that the case has no steady state: its walls ${fate} a net heat flow of ${brief(Math.abs(net))}, and none can make up for it. ${advice}`;
}

/**
 * For fluid that is heated from below, as in Bénard's cell, 1 or −1: the way to turn gravity that helps any sideways
 * heating. Otherwise 0.
 */
export function tiltSense({ flow: { units, coefficients, sealed }, loops }: Region): number {
  const [gravityX, gravityY] = coefficients.gravity;
  if (!sealed || (!gravityX && !gravityY)) return 0;
  const samples = loops.flat().flatMap((wall) => {
    if (!wall.fixes[2] && !wall.heats) return [];
    const length = lengthOf((share) => wall.at(share), 2);
    return [0.25, 0.75].map((share) => {
      const at = wall.at(share);
      const theta = wall.fixes[2]
        ? (wall.temperature(at) - units.temperature) / units.span
        : Math.sign(wall.heatFlux(at));
      return { at, length, theta };
    });
  });
  const sumOf = (term: (sample: (typeof samples)[number]) => number) =>
    samples.reduce((sum, sample) => sum + sample.length * term(sample), 0);
  const mean = sumOf(({ theta }) => theta) / sumOf(() => 1);
  const contrast = sumOf(({ theta }) => Math.abs(theta - mean)) / 2;
  const [x, y] = [0, 1].map(
    (axis) =>
      sumOf(({ at, theta }) => (theta - mean) * (at[axis] - units.origin[axis])) / contrast / units.length,
  );
  const down = (x * gravityX + y * gravityY) / Math.hypot(gravityX, gravityY);
  if (!(down > Math.max(LEAST_SEPARATION, UPRIGHT * Math.hypot(x, y)))) return 0;
  return x * gravityY - y * gravityX < -1e-9 * down ? -1 : 1;
}

/** Whether the case gives a first guess that the method uses. */
export const isSeeded = ({ problem: { initial }, flow }: Region) =>
  !!(initial?.u ?? initial?.v ?? (flow.heated && initial?.T));
