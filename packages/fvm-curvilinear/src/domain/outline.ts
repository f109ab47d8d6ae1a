// An outline with only horizontal and vertical edges, as its bounding box with blocked patches.
import type { Point, Problem } from '@vcycle/core';
import { both, type Chart } from './chart';

type Outline = Extract<Problem['domain'], { shape: 'outline' }>;

interface OutlineEdge {
  readonly from: Point;
  readonly to: Point;
  readonly name: string;
}

function edgesOf({ edges, holes = [] }: Outline): OutlineEdge[] {
  const loop = (corners: readonly { from: Point; name?: string }[], fallback = '') =>
    corners.map(({ from, name = fallback }, k) => ({
      from,
      to: corners[(k + 1) % corners.length].from,
      name,
    }));
  return [...loop(edges), ...holes.flatMap((hole) => ('edges' in hole ? loop(hole.edges, hole.name) : []))];
}

/** Coordinates closer than this differ by rounding. */
function slackOf(edges: readonly OutlineEdge[]): number {
  return 1e-12 * edges.reduce((most, { from }) => Math.max(most, Math.abs(from[0]), Math.abs(from[1])), 0);
}

export function outlineChart(outline: Outline): Chart {
  const edges = edgesOf(outline);
  const slack = slackOf(edges);
  const cuts = both((axis) =>
    edges
      .map(({ from }) => from[axis])
      .sort((a, b) => a - b)
      .filter((value, k, all) => k === 0 || value - all[k - 1] > slack),
  );
  const spans = ({ from, to }: OutlineEdge, axis: number, value: number) =>
    from[axis] < value !== to[axis] < value;
  return {
    at: (x, y) => [x, y],
    cuts,
    isFluid: (x, y) => edges.filter((edge) => spans(edge, 1, y) && edge.from[0] > x).length % 2 === 1,
    nameAt: ({ direction, level }, along) =>
      edges.find(
        (edge) => spans(edge, 1 - direction, along) && Math.abs(edge.from[direction] - level) <= 2 * slack,
      )?.name,
    lengths: both((axis) => cuts[axis][cuts[axis].length - 1] - cuts[axis][0]),
    cartesian: true,
  };
}
