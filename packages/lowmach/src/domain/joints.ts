// Where two walls meet, the solution goes like r^λ, and an integral of it has an error of order 2λ in the size
// of the cell there. Where the data jump, the order is the λ of the adjoint problem.
import { distance, type FieldName, type Point } from '@vcycle/core';
import { tangentOf } from './blocks';
import { placeOn, type Wall } from './walls';

export interface Joint {
  readonly vertex: number;
  readonly at: Point;
  readonly walls: readonly [before: Wall, after: Wall];
  /** Infinite where the solution is smooth. */
  readonly order: number;
  readonly velocityJumps: boolean;
  readonly temperatureJumps: boolean;
  readonly unbounded: readonly FieldName[];
  /** Completes "… where". */
  readonly cause: string;
}

/** Angles that differ by less than this, in radians, are alike. */
const SAME_ANGLE = 0.01;
/** A step below this share of the data's size is no jump. */
const LEAST_JUMP = 1e-6;
/** With λ above this, a gradient is infinite in theory, but no grid shows it. */
const STEEP = 0.9;
/** λ where a wall meets an outlet at a right angle. */
const OUTLET_CORNER = 1.35;

/** Close to Stokes flow's λ between two walls, and on the low side: 2.74 at 90°, 1.82 at 135°, 1 at 180°, 0.544 at 270°. */
const stokesExponent = (angle: number) =>
  angle < Math.PI ? Math.min(4.3 / angle, (Math.PI / angle) ** 2.3) : Math.max(0.5, (Math.PI / angle) ** 1.5);

function flowExponent(angle: number, [before, after]: Joint['walls']): number {
  const near = (other: number) => Math.abs(angle - other) < SAME_ANGLE;
  const kinds = [before.kind, after.kind];
  if (before.kind === after.kind) {
    if (before.pressure !== after.pressure) return 0.5;
    if (near(Math.PI) || (before.kind === 'slip' && near(Math.PI / 2))) return Infinity;
    return before.kind === 'held' ? stokesExponent(angle) : Math.min(OUTLET_CORNER, stokesExponent(angle));
  }
  // A slip side is a mirror.
  if (kinds.includes('slip')) return near(Math.PI / 2) ? Infinity : stokesExponent(2 * angle);
  return angle < Math.PI / 2 + SAME_ANGLE ? OUTLET_CORNER : Math.PI / 2 / angle;
}

function heatExponent(angle: number, [before, after]: Joint['walls']): number {
  return Math.PI / angle / (before.fixes[2] === after.fixes[2] ? 1 : 2);
}

/** Whether the velocity's slope jumps between two walls that are in line. */
function kinks([before, after]: Joint['walls'], speed: number): boolean {
  if (before.kind !== 'held' || after.kind !== 'held') return false;
  const slopeOf = (wall: Wall, from: number, to: number) => {
    const [start, end] = [wall.at(from), wall.at(to)];
    return wall.velocity(end).map((part, axis) => (part - wall.velocity(start)[axis]) / distance(start, end));
  };
  const change = distance(slopeOf(before, 1 - 2e-5, 1 - 1e-5), slopeOf(after, 1e-5, 2e-5));
  return change * distance(after.at(0), after.at(0.5)) > 0.01 * speed;
}

/** `sizes` are those of the data: a speed, and with heat a span of temperatures and a heat flux. */
export function jointsOf(loop: readonly Wall[], sizes: { speed: number; heat?: readonly number[] }): Joint[] {
  return loop.map((after, k) => {
    const before = loop[(k + loop.length - 1) % loop.length];
    const walls = [before, after] as const;
    const [a, b] = [tangentOf(before, 1), tangentOf(after, 0)];
    const turn = Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
    // The tip of a plate turns right about.
    const angle = Math.PI - (turn > Math.PI - 1e-3 ? -Math.PI : turn);
    const [end, start] = [placeOn(before, 1), placeOn(after, 0)];
    const [ending, starting] = [before.velocity(end), after.velocity(start)];
    const step = [0, 1].map((axis) =>
      before.fixes[axis] && after.fixes[axis] ? ending[axis] - starting[axis] : 0,
    );
    const velocityJumps = distance(step, [0, 0]) > LEAST_JUMP * sizes.speed;
    const kinked = Math.abs(turn) < SAME_ANGLE && kinks(walls, sizes.speed);
    const flow = Math.min(flowExponent(angle, walls), kinked ? 1 : Infinity);

    const [span, flux] = sizes.heat ?? [Infinity, Infinity];
    const [held, free] = [true, false].map((fixed) => walls.every(({ fixes }) => fixes[2] === fixed));
    const temperatureJumps =
      held && Math.abs(before.temperature(end) - after.temperature(start)) > LEAST_JUMP * span;
    const fluxJumps = Math.abs(before.heatFlux(end) - after.heatFlux(start)) > LEAST_JUMP * flux;
    const exponent = sizes.heat ? heatExponent(angle, walls) : Infinity;
    // With a whole λ the solution is smooth, unless the data force a logarithm.
    const whole = Math.abs(exponent - Math.round(exponent)) < SAME_ANGLE && !(fluxJumps && exponent < 1.5);
    const heat = whole ? Infinity : exponent;

    const order = Math.min(
      velocityJumps ? stokesExponent(angle) : 2 * flow,
      temperatureJumps ? exponent : 2 * heat,
    );
    const unbounded: FieldName[] = [
      ...(velocityJumps || flow < STEEP ? (['p', 'vorticity'] as const) : []),
      ...(temperatureJumps || (heat < STEEP && !free) ? (['nusselt'] as const) : []),
    ];
    const shape = Math.abs(turn) < SAME_ANGLE ? 'the kind of boundary changes' : 'the boundary has a corner';
    const jumping = velocityJumps ? 'velocity' : temperatureJumps ? 'temperature' : undefined;
    const cause = jumping ? `the boundary's ${jumping} jumps` : shape;
    return {
      vertex: after.from,
      at: after.at(0),
      walls,
      order,
      velocityJumps,
      temperatureJumps,
      unbounded,
      cause,
    };
  });
}
