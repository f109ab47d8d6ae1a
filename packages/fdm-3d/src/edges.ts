import { oncePerObject, type Singularity } from '@vcycle/core';
import { TOUCHING } from './data';
import type { Flow, Patch } from './flow';
import { AXES } from './frame';
import type { Layout } from './layout';
import { cellsOf, type Line, widthOf } from './line';

const POINTS = 64;
/** Two given velocities that differ by more than this share of the top speed do not meet. */
const JUMP = 1e-6;
/** Values are not trusted within this many cells of a jump. */
const CELLS_IN_DOUBT = 2;

function widthAt(line: Line, at: number): number {
  const cell = line.faces.findIndex((face) => face > at);
  return widthOf(line, cell < 1 ? cellsOf(line) : cell);
}

/** The stretch of two patches' common edge on which they give different velocities, if there is one. */
function jumpBetween({ frame }: Flow, { lines }: Layout, first: Patch, second: Patch): Singularity[] {
  const low = AXES.map((axis) => Math.max(first.low[axis], second.low[axis]));
  const extent = AXES.map((axis) => Math.min(first.high[axis], second.high[axis]) - low[axis]);
  const along = extent.findIndex((length) => length > TOUCHING);
  if (along < 0 || extent.some((length) => length < -TOUCHING)) return [];
  const pointAt = (step: number) => low.with(along, low[along] + (extent[along] * step) / POINTS);
  // Each is asked just inside itself: a formula may give something else on its very rim.
  const inside = (patch: Patch, point: number[]) =>
    point.map((at, axis) => at + TOUCHING * ((patch.low[axis] + patch.high[axis]) / 2 - at));
  const jumps = Array.from({ length: POINTS }, (_, step) => {
    const [here, there] = [first, second].map((patch) => inside(patch, pointAt(step + 0.5)));
    return first.velocity.some((datum, axis) => {
      const other = second.velocity[axis];
      return datum && other && Math.abs(datum.at(here) - other.at(there)) > JUMP;
    });
  });
  if (!jumps.includes(true)) return [];
  const widths = AXES.map((axis) => (axis === along ? 0 : widthAt(lines[axis], low[axis])));
  return [
    {
      at: frame.casePoint(pointAt(jumps.indexOf(true))),
      to: frame.casePoint(pointAt(jumps.lastIndexOf(true) + 1)),
      radius: CELLS_IN_DOUBT * frame.length * Math.max(...widths),
      unbounded: ['p', 'vorticity'],
      boundaries: [first.name, second.name],
      cause: `the velocity jumps between ${first.name} and ${second.name}`,
    },
  ];
}

/** The edges where the given velocity jumps. Stresses there go as 1/r. Every iterate on a grid has the same. */
export const singularEdges = oncePerObject((layout: Layout, flow: Flow): readonly Singularity[] =>
  flow.patches.flatMap((first, k) =>
    flow.patches.slice(k + 1).flatMap((second) => jumpBetween(flow, layout, first, second)),
  ),
);
