// A plane mesh that a file gives in three dimensions.
import type { PlaneDraft } from '../draft';

/** A coordinate is constant if it varies by less than this fraction of the mesh's width. */
const FLAT = 1e-9;
const AXES = ['x', 'y', 'z'];

const NO_SHELLS =
  'Surface cells must lie where x, y or z is constant. For a 3D domain, save its volume cells too: in Gmsh, add a Physical Volume and mesh in 3D.';

/**
 * Gives the draft's nodes the two coordinates that vary, in their order. `heights` has each node's z, and only the
 * nodes in `used` count. Throws an InputError if all three vary.
 */
export function flatten(
  draft: PlaneDraft,
  heights: Float64Array,
  used: Float64Array,
  offsetOf: (node: number) => number,
): void {
  const points = draft.points.values;
  const at = (node: number, axis: number) => (axis === 2 ? heights[node] : points[2 * node + axis]);
  const [first] = used;
  const change = (node: number, axis: number) => Math.abs(at(node, axis) - at(first, axis));
  const widths = AXES.map((_, axis) => used.reduce((most, node) => Math.max(most, change(node, axis)), 0));
  const slack = (axis: number) => FLAT * Math.max(...widths) + 1e-15 * Math.abs(at(first, axis));
  const flat = widths.findLastIndex((width, axis) => width <= slack(axis));
  if (flat < 0) {
    const axis = widths.lastIndexOf(Math.min(...widths));
    const raised = used.find((node) => change(node, axis) > slack(axis)) ?? first;
    throw draft.fault(
      offsetOf(raised),
      `this is a 3D mesh with no volume cells: ${AXES[axis]} is ${at(raised, axis)} here, and ${at(first, axis)} elsewhere`,
      NO_SHELLS,
    );
  }
  if (flat === 2) return;
  heights.forEach((z, node) => {
    points.set([at(node, 1 - flat), z], 2 * node);
  });
  draft.notes.push(
    `The mesh lies in a plane of constant ${AXES[flat]}, so the file's ${AXES[1 - flat]} and z are x and y here.`,
  );
}
