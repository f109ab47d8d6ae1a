// What the boundary alone says of a case's steady states.
import { lengthOf } from './blocks';
import type { Region } from './region';

/** Heating is from below if gravity points from the cold walls to the hot ones to within this cosine. */
const UPRIGHT = 0.9;
/** Hot and cold walls whose middles are fewer widths apart than this, as in an annulus, have no direction. */
const LEAST_SEPARATION = 0.3;

/**
 * For fluid that is heated from below, as in Bénard's cell, 1 or −1: the way to turn gravity that helps any sideways
 * heating. Otherwise 0.
 */
export function tiltSense({ flow: { units, coefficients, impermeable }, loops }: Region): number {
  const [gravityX, gravityY] = coefficients.gravity;
  if (!impermeable || (!gravityX && !gravityY)) return 0;
  const samples = loops.flat().flatMap((wall) => {
    const { temperature, heatFlux } = wall.condition;
    if (!temperature && !heatFlux) return [];
    const length = lengthOf((share) => wall.at(share), 2);
    return [0.25, 0.75].map((share) => {
      const at = wall.at(share);
      const theta = temperature
        ? (temperature.at(at) - units.temperature) / units.span
        : Math.sign(heatFlux?.at(at) ?? 0);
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
