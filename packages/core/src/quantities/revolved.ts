import type { BoundaryPoint, Solution } from '../method/solution';

/** A boundary whose mean radius is below this share of its length lies on the axis. */
const ON_AXIS = 1e-9;

export function liesAlongAxis(points: readonly BoundaryPoint[]): boolean {
  const length = points.reduce((sum, { weight }) => sum + weight, 0);
  return points.every(({ at }) => at[1] <= ON_AXIS * length);
}

/** An axisymmetric solution whose boundary points each stand for a whole ring round the axis, y = 0. */
export function revolved(solution: Solution): Solution {
  const originals = new Map<BoundaryPoint, BoundaryPoint>();
  const forRings =
    <Value>(of: (point: BoundaryPoint) => Value) =>
    (ring: BoundaryPoint) =>
      of(originals.get(ring) ?? ring);
  return {
    field: (name) => solution.field(name),
    boundary: (name) =>
      solution.boundary(name).map((point) => {
        const ring = { ...point, weight: 2 * Math.PI * point.at[1] * point.weight };
        originals.set(ring, point);
        return ring;
      }),
    traction: forRings(solution.traction.bind(solution)),
    hiddenLoad: solution.hiddenLoad && forRings(solution.hiddenLoad.bind(solution)),
    normalVelocity: solution.normalVelocity && forRings(solution.normalVelocity.bind(solution)),
    heatFlux: solution.heatFlux && forRings(solution.heatFlux.bind(solution)),
    singularities: solution.singularities,
    mesh: () => solution.mesh(),
    snapshot: () => solution.snapshot(),
  };
}
