// What the boundary and the body force give the discrete equations: fixed values, and loads.
import { gaussRule, integrate, type Point } from '@vcycle/core';
import { distance, tangentOf } from '../domain/blocks';
import { placeOn, type Wall } from '../domain/walls';
import { combination } from './basis';
import { type Edge, type Space, toCase } from './space';

/** Walls that meet at an angle with a greater sine than this each keep their own flow across them. */
const CORNER_SINE = 0.3;

/** The place of a point of an edge, and its derivative along the edge: x, y, x′ and y′. */
export function alongEdge({ velocity: { basis }, x, y }: Space, { nodes }: Edge, share: number): number[] {
  return [basis.values(share), basis.slopes(share)].flatMap((weights) => [
    combination(weights, x, nodes),
    combination(weights, y, nodes),
  ]);
}

/** The point of the true boundary that a point of an edge stands for, in the case's units. */
export const placeOnEdge = ({ wall, from, to }: Edge, share: number) =>
  placeOn(wall, from + share * (to - from));

/** The unknowns that the boundary fixes. */
export function fixedUnknowns({ loops, fields, velocity }: Space): Int32Array {
  const fixed = new Set<number>();
  for (const { wall, nodes } of loops.flat()) {
    for (let field = 0; field < fields; field++)
      if (wall.fixes[field]) for (const node of nodes) fixed.add(field * velocity.count + node);
  }
  return Int32Array.from(fixed);
}

/** The velocity where two edges meet, given theirs. No wall leaks for the sake of the other. */
function velocityBetween(before: Edge, after: Edge, ending: Point, starting: Point): Point {
  if (before.wall.kind === 'open' || after.wall.kind === 'open')
    return before.wall.kind === 'open' ? starting : ending;
  if (distance(ending, starting) === 0) return ending;
  const [a, b] = [tangentOf(before.wall, before.to), tangentOf(after.wall, after.from)];
  const sine = a[0] * b[1] - a[1] * b[0];
  if (Math.abs(sine) > CORNER_SINE) {
    const [first, second] = [a[0] * ending[1] - a[1] * ending[0], b[0] * starting[1] - b[1] * starting[0]];
    return [0, 1].map((axis) => (first * b[axis] - second * a[axis]) / sine);
  }
  const rank = ({ kind, boundary }: Wall) =>
    boundary.condition.type === 'wall' ? 2 : kind === 'held' ? 1 : 0;
  const lead = rank(before.wall) - rank(after.wall);
  if (lead === 0) return ending.map((part, axis) => (part + starting[axis]) / 2);
  const [winner, loser] = lead > 0 ? [ending, after] : [starting, before];
  return winner.map((part, axis) => (loser.wall.kind === 'slip' && loser.wall.fixes[axis] ? 0 : part));
}

/** Each edge's velocity at its nodes. Where its ends or its data are rough, it still has the exact mean. */
function loopVelocities({ velocity: { basis }, region }: Space, loop: readonly Edge[]): Point[][] {
  const own = loop.map((edge) =>
    Array.from(basis.nodes, (share) => edge.wall.velocity(placeOnEdge(edge, share))),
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
      const exact = (share: number) => edge.wall.velocity(placeOnEdge(edge, share))[axis];
      const tolerance = 1e-11 * region.flow.units.velocity;
      return (edge.wall.smooth ? mean(own[k]) : integrate(exact, 0, 1, tolerance, 4)) - mean(values);
    });
    return values.map((value, n) => value.map((part, axis) => part + bubble[n] * shortfall[axis]));
  });
}

/** Overwrites the fixed unknowns of a state. */
export function imposeBoundary(space: Space, state: Float64Array): void {
  const { basis, count } = space.velocity;
  const { units } = space.region.flow;
  for (const loop of space.loops) {
    const velocities = loopVelocities(space, loop);
    loop.forEach((edge, k) => {
      const { wall, nodes } = edge;
      const [before, after] = [loop[(k + loop.length - 1) % loop.length], loop[(k + 1) % loop.length]];
      nodes.forEach((node, n) => {
        for (const axis of [0, 1])
          if (wall.fixes[axis]) state[axis * count + node] = velocities[k][n][axis] / units.velocity;
        if (!wall.fixes[2]) return;
        const sharer = n === 0 ? before : n === basis.degree ? after : undefined;
        const own = wall.temperature(placeOnEdge(edge, basis.nodes[n]));
        const other = sharer?.wall.fixes[2]
          ? sharer.wall.temperature(placeOnEdge(sharer, n === 0 ? 1 : 0))
          : own;
        state[2 * count + node] = ((own + other) / 2 - units.temperature) / units.span;
      });
    });
  }
}

/**
 * What an edge prescribes where it fixes nothing, per unit of its own coordinate: the two components of
 * ν ∂u/∂n − p n, and α ∂θ/∂n.
 */
export function naturalFluxes(space: Space, edge: Edge, share: number): number[] {
  const { units, hydrostatic, outletPressure } = space.region.flow;
  const { wall } = edge;
  const [x, y, dx, dy] = alongEdge(space, edge, share);
  const pressure =
    wall.kind === 'open'
      ? (wall.pressure - outletPressure) / units.stress - hydrostatic[0] * x - hydrostatic[1] * y
      : 0;
  return [
    -pressure * dy,
    pressure * dx,
    (wall.heatFlux(placeOnEdge(edge, share)) / units.heatFlux) * Math.hypot(dx, dy),
  ];
}

/** Adds the right-hand side of the equations to `load`. */
export function addLoads(space: Space, load: Float64Array): void {
  const { region, velocity, shares, area, fields, x, y } = space;
  const { bodyForce, units } = region.flow;
  for (let node = 0; bodyForce && node < velocity.count; node++) {
    const force = bodyForce(toCase(region, x[node], y[node]));
    const weight = (shares[node] * area * units.length) / units.stress;
    load[node] += weight * force[0];
    load[velocity.count + node] += weight * force[1];
  }
  const { points, weights } = gaussRule(velocity.basis.degree + 2);
  for (const edge of space.loops.flat()) {
    if (edge.wall.kind !== 'open' && !('heatFlux' in edge.wall.boundary.condition)) continue;
    points.forEach((share, k) => {
      const fluxes = naturalFluxes(space, edge, share);
      velocity.basis.values(share).forEach((value, n) => {
        for (let field = 0; field < fields; field++)
          load[field * velocity.count + edge.nodes[n]] += weights[k] * value * fluxes[field];
      });
    });
  }
}
