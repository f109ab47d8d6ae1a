// What the boundary and the body force give the discrete equations: fixed values, and loads.
import { distance, gaussRule, integrate, type Point } from '@vcycle/core';
import { velocityAt } from '@vcycle/core/model';
import { tangentOf } from './domain/blocks';
import { placeOn, type Wall } from './domain/walls';
import { combination } from './basis';
import { type Edge, type Space, toCase } from './space';

/** Walls that meet at an angle with a greater sine than this each keep their own flow across them. */
const CORNER_SINE = 0.3;

/** A point of an edge, and its derivative along the edge. */
export interface EdgeFrame {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
  /** The length of (dx, dy). */
  readonly pace: number;
}

export function alongEdge({ velocity: { basis }, x, y }: Space, { nodes }: Edge, share: number): EdgeFrame {
  const values = basis.valuesAt(share);
  const slopes = basis.slopesAt(share);
  const dx = combination(slopes, x, nodes);
  const dy = combination(slopes, y, nodes);
  return {
    x: combination(values, x, nodes),
    y: combination(values, y, nodes),
    dx,
    dy,
    pace: Math.sqrt(dx * dx + dy * dy),
  };
}

/** The point of the true boundary that a point of an edge stands for, in the case's units. */
export const placeOnEdge = ({ wall, from, to }: Edge, share: number) =>
  placeOn(wall, from + share * (to - from));

/** The unknowns that the boundary fixes. */
export function fixedUnknowns({ loops, fields, velocity }: Space): Int32Array {
  const fixed = new Set<number>();
  for (const { wall, nodes } of loops.flat()) {
    for (let field = 0; field < fields; field++)
      for (let n = 0; wall.fixes[field] && n < nodes.length; n++)
        fixed.add(field * velocity.count + nodes[n]);
  }
  return new Int32Array(fixed);
}

/** The velocity where two edges meet, given theirs. No wall leaks for the sake of the other. */
function velocityBetween(before: Edge, after: Edge, ending: Point, starting: Point): Point {
  if (before.wall.condition.pressure) return starting;
  if (after.wall.condition.pressure) return ending;
  if (distance(ending, starting) === 0) return ending;
  const [a, b] = [tangentOf(before.wall, before.to), tangentOf(after.wall, after.from)];
  const sine = a[0] * b[1] - a[1] * b[0];
  if (Math.abs(sine) > CORNER_SINE) {
    const [first, second] = [a[0] * ending[1] - a[1] * ending[0], b[0] * starting[1] - b[1] * starting[0]];
    return [0, 1].map((axis) => (first * b[axis] - second * a[axis]) / sine);
  }
  const rank = ({ condition }: Wall) => ['slip', 'inlet', 'wall'].indexOf(condition.type);
  const lead = rank(before.wall) - rank(after.wall);
  if (lead === 0) return ending.map((part, axis) => (part + starting[axis]) / 2);
  const [winner, loser] = lead > 0 ? [ending, after] : [starting, before];
  return winner.map((part, axis) =>
    loser.wall.condition.type === 'slip' && loser.wall.fixes[axis] ? 0 : part,
  );
}

/** Each edge's velocity at its nodes. Where its ends or its data are rough, it still has the exact mean. */
function loopVelocities({ velocity: { basis }, region }: Space, loop: readonly Edge[]): Point[][] {
  const own = loop.map((edge) =>
    Array.from(basis.nodes, (share) => velocityAt(edge.wall.condition, placeOnEdge(edge, share))),
  );
  const starts = loop.map((edge, k) => {
    const before = (k + loop.length - 1) % loop.length;
    return velocityBetween(loop[before], edge, own[before][basis.degree], own[k][0]);
  });
  const bubble = basis.nodes.map((share) => 6 * share * (1 - share));
  return loop.map((edge, k) => {
    const values = own[k].with(0, starts[k]).with(-1, starts[(k + 1) % loop.length]);
    const shortfall = [0, 1].map((axis) => {
      const mean = (all: Point[]) => all.reduce((sum, value, n) => sum + basis.weights[n] * value[axis], 0);
      const exact = (share: number) => velocityAt(edge.wall.condition, placeOnEdge(edge, share))[axis];
      const tolerance = 1e-11 * region.flow.units.velocity;
      return (edge.wall.smooth ? mean(own[k]) : integrate(exact, 0, 1, tolerance, 4)) - mean(values);
    });
    return values.map((value, n) => value.map((part, axis) => part + bubble[n] * shortfall[axis]));
  });
}

function imposeVelocities(space: Space, loop: readonly Edge[], state: Float64Array): void {
  const { velocity, region } = space;
  const velocities = loopVelocities(space, loop);
  loop.forEach(({ wall, nodes }, k) => {
    for (let axis = 0; axis < 2; axis++) {
      for (let n = 0; wall.fixes[axis] && n < nodes.length; n++)
        state[axis * velocity.count + nodes[n]] = velocities[k][n][axis] / region.flow.units.velocity;
    }
  });
}

/** Where two walls with temperatures meet, the node takes their mean. */
function imposeTemperatures(space: Space, loop: readonly Edge[], state: Float64Array): void {
  const { basis, count } = space.velocity;
  const { units } = space.region.flow;
  loop.forEach((edge, k) => {
    const { wall, nodes } = edge;
    const { temperature } = wall.condition;
    for (let n = 0; temperature && n < nodes.length; n++) {
      const sharer = n % basis.degree === 0 ? loop.at((n === 0 ? k - 1 : k + 1) % loop.length) : undefined;
      const own = temperature.at(placeOnEdge(edge, basis.nodes[n]));
      const other = sharer?.wall.condition.temperature?.at(placeOnEdge(sharer, n === 0 ? 1 : 0)) ?? own;
      state[2 * count + nodes[n]] = ((own + other) / 2 - units.temperature) / units.span;
    }
  });
}

/** Sets the fixed unknowns of a state that is 0. */
export function imposeBoundary(space: Space, state: Float64Array): void {
  for (const loop of space.loops) {
    if (loop.some(({ wall }) => wall.condition.velocity?.some(({ constant }) => constant !== 0)))
      imposeVelocities(space, loop, state);
    imposeTemperatures(space, loop, state);
  }
}

/**
 * What an edge prescribes where it does not fix a field, per unit of its own coordinate: a component of
 * ν ∂u/∂n − p n, or α ∂θ/∂n.
 */
export function naturalFlux(space: Space, edge: Edge, share: number, field: number): number {
  const { region } = space;
  const { pressure, heatFlux } = edge.wall.condition;
  const given = field < 2 ? pressure : heatFlux;
  if (!given) return 0;
  const { x, y, dx, dy, pace } = alongEdge(space, edge, share);
  if (field === 2) return (given.at(placeOnEdge(edge, share)) / region.flow.units.heatFlux) * pace;
  return (given.at(toCase(region, x, y)) / region.flow.stress) * (field === 0 ? -dy : dx);
}

/** Adds the right-hand side of the equations to `load`. */
export function addLoads(space: Space, load: Float64Array): void {
  const { region, velocity, shares, area, fields, x, y } = space;
  const { force, units } = region.flow;
  for (let node = 0; force && node < velocity.count; node++) {
    const at = toCase(region, x[node], y[node]);
    const weight = (shares[node] * area * units.length) / units.stress;
    load[node] += weight * force[0].at(at);
    load[velocity.count + node] += weight * force[1].at(at);
  }
  const { points, weights } = gaussRule(velocity.basis.degree + 2);
  for (const edge of space.loops.flat()) {
    if (!edge.wall.condition.pressure && !edge.wall.condition.heatFlux) continue;
    points.forEach((share, k) => {
      const values = velocity.basis.valuesAt(share);
      for (let field = 0; field < fields; field++) {
        const flux = weights[k] * naturalFlux(space, edge, share, field);
        for (let n = 0; n < values.length; n++)
          load[field * velocity.count + edge.nodes[n]] += values[n] * flux;
      }
    });
  }
}
