// An outline with only horizontal and vertical edges, as its bounding box with blocked patches.
import type { Problem } from '@vcycle/core';
import { both, type BlockChart, endsOfCurve } from './chart';

export function outlineChart({
  edges,
  holes = [],
}: Extract<Problem['domain'], { shape: 'outline' }>): BlockChart {
  const loops = [edges, ...holes.map((hole) => ('edges' in hole ? hole.edges : []))];
  const sides = loops.flatMap((loop) => loop.map(({ from }, k) => [from, loop[(k + 1) % loop.length].from]));
  // Coordinates closer than this differ by rounding.
  const slack = 1e-12 * sides.reduce((most, [from]) => Math.max(most, ...from.map(Math.abs)), 0);
  const cuts = both((axis) =>
    sides
      .map(([from]) => from[axis])
      .sort((a, b) => a - b)
      .filter((value, k, all) => k === 0 || value - all[k - 1] > slack),
  );
  return {
    at: (x, y) => [x, y],
    cuts,
    isFluid: (x, y) =>
      sides.filter(([from, to]) => from[1] < y !== to[1] < y && from[0] > x).length % 2 === 1,
    endsOf: endsOfCurve,
    lengths: both((axis) => cuts[axis][cuts[axis].length - 1] - cuts[axis][0]),
    cartesian: true,
  };
}
