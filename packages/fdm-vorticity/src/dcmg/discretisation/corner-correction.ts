import { type Axis, controlLength } from '@vcycle/core';
import { eachWallNode, type BoxFlow, INWARD_SLOPE, type SingularCorner } from '@vcycle/core/box-flow';
import { type VorticityLevel, vorticityLevel, OMEGA, PSI } from '../../box/level';
import type { Scheme } from '../../box/scheme';

/** How far from a corner, in short sides, its correction reaches. */
const REACH = 0.25;
/** The nodes beyond the reach that a stencil may read. */
const STENCIL_MARGIN = 4;

/** The nodes of an axis within reach of one end, and a margin more; and the first one's number. */
function nodesNear(axis: Axis, end: number): [Axis, number] {
  const count = Math.min(
    axis.length,
    axis.filter((at) => Math.abs(at - end) <= REACH).length + STENCIL_MARGIN,
  );
  const first = end > 0 ? axis.length - count : 0;
  return [axis.subarray(first, first + count), first];
}

/**
 * Adds to `rhs` the scheme's truncation error for a corner's scraping flow, so that the scheme is exact for
 * it. Without this, ω and p are wrong in the first cells at any resolution, and the mean pressure is only of
 * first order. The correction fades out with distance, where it is of the scheme's order anyway.
 */
export function addCornerCorrection(
  { runtime, grid, layout, sticks }: VorticityLevel,
  scheme: Scheme<VorticityLevel>,
  { sides }: BoxFlow,
  corner: SingularCorner,
  rhs: Float64Array,
): void {
  const release = runtime.arena.mark();
  const [[x, firstColumn], [y, firstRow]] = [nodesNear(grid.x, corner.x), nodesNear(grid.y, corner.y)];
  const patch = vorticityLevel(runtime, { x, y }, sticks, { reynolds: 0 });
  const { plane } = patch.layout;
  const [scraping, exact, defect] = [0, 1, 2].map(() => runtime.arena.doubles(2 * plane));
  for (let j = 0; j < y.length; j++) {
    for (let i = 0; i < x.length; i++) {
      const node = patch.layout.index(i, j);
      scraping[PSI * plane + node] = corner.fields.streamfunction(x[i], y[j]);
      scraping[OMEGA * plane + node] = corner.fields.vorticity(x[i], y[j]);
    }
  }
  for (const side of [corner.verticalSide, corner.horizontalSide]) {
    const slope = INWARD_SLOPE[side] * sides[side].speed(side < 2 ? corner.y : corner.x);
    eachWallNode(patch, side, (index, along, node) => (exact[index] = -slope * controlLength(along, node)));
  }
  scheme.residual(patch).residual(scraping, exact, defect);

  for (let j = 0; j < y.length; j++) {
    for (let i = 0; i < x.length; i++) {
      const squared = ((x[i] - corner.x) ** 2 + (y[j] - corner.y) ** 2) / REACH ** 2;
      if (squared >= 1) continue;
      const fade = (1 - squared * squared) ** 4;
      const from = patch.layout.index(i, j);
      const to = layout.index(firstColumn + i, firstRow + j);
      rhs[PSI * layout.plane + to] -= fade * defect[PSI * plane + from];
      rhs[OMEGA * layout.plane + to] -= fade * defect[OMEGA * plane + from];
    }
  }
  release();
}
