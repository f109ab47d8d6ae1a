import { brief, briefPoint } from '../wording';
import { boxOf } from './box';
import type { Domain, Point } from './problem';

/** As a fraction of the domain's size: the rounding of a coordinate that was meant to be on the boundary. */
const SLACK = 1e-9;

/** If a point is outside a box or an annulus, a sentence that says where the domain is. */
export function whyOutside(domain: Domain, point: Point): string | undefined {
  const box = boxOf(domain);
  if (box) {
    const { origin, size } = box;
    const inside = size.every((length, axis) => {
      const slack = SLACK * length + 1e-15 * Math.abs(origin[axis]);
      return point[axis] >= origin[axis] - slack && point[axis] <= origin[axis] + length + slack;
    });
    return inside
      ? undefined
      : `The box runs from ${briefPoint(origin)} to ${briefPoint(origin.map((low, axis) => low + size[axis]))}.`;
  }
  if (domain.shape !== 'annulus') return undefined;
  const { innerRadius, outerRadius, offset = 0 } = domain;
  const [x, y] = point;
  if (Math.hypot(x, y) >= (1 - SLACK) * innerRadius && Math.hypot(x - offset, y) <= (1 + SLACK) * outerRadius)
    return undefined;
  return `The fluid lies between a radius of ${brief(innerRadius)} about (0, 0) and ${brief(outerRadius)} about ${briefPoint([offset, 0])}.`;
}
