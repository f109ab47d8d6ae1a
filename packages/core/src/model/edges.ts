// The edges in a box along which the given velocity jumps. Stresses there go as 1/r.
import type { Point } from '../case/problem';
import { oncePerObject } from '../memoised';
import type { Singularity } from '../method/solution';
import type { BoundaryCondition } from './conditions';
import type { FlowModel } from './flow';

type Patch = BoundaryCondition['patches'][number] & Pick<BoundaryCondition, 'name' | 'type'>;
export type SingularEdge = Required<Omit<Singularity, 'radius' | 'heated'>>;

const POINTS = 64;
/** As fractions of the speed and the length: velocities that do not meet, and patches that do. */
const [JUMP, TOUCHING] = [1e-6, 1e-9];

/** Read just inside the patch, since a formula may give something else on its very rim. NaN where a component is free. */
function velocityOn({ type, face, low, high, velocity }: Patch, point: Point): Point {
  const inside = point.map((at, axis) => at + TOUCHING * ((low[axis] + high[axis]) / 2 - at));
  return point.map(
    (_, axis) => velocity?.[axis].at(inside) ?? (type === 'slip' && axis === face >> 1 ? 0 : NaN),
  );
}

function jumpBetween({ scales }: FlowModel, first: Patch, second: Patch): SingularEdge[] {
  const low = first.low.map((start, axis) => Math.max(start, second.low[axis]));
  const extent = first.high.map((end, axis) => Math.min(end, second.high[axis]) - low[axis]);
  const along = extent.findIndex((length) => length > TOUCHING * scales.length);
  if (along < 0 || extent.some((length) => length < -TOUCHING * scales.length)) return [];
  const pointAt = (step: number) => low.with(along, low[along] + (extent[along] * step) / POINTS);
  const jumps = Array.from({ length: POINTS }, (_, step) => {
    const [here, there] = [first, second].map((patch) => velocityOn(patch, pointAt(step + 0.5)));
    return here.some((part, axis) => Math.abs(part - there[axis]) > JUMP * scales.speed);
  });
  if (!jumps.includes(true)) return [];
  const [at, to] = [jumps.indexOf(true), jumps.lastIndexOf(true) + 1].map(pointAt);
  const cause = `the velocity jumps between ${first.name} and ${second.name}`;
  return [{ at, to, unbounded: ['p', 'vorticity'], boundaries: [first.name, second.name], cause }];
}

export const singularEdges = oncePerObject((model: FlowModel): readonly SingularEdge[] => {
  const patches = [...model.conditions.values()].flatMap(({ name, type, patches }) =>
    patches.map((patch) => ({ ...patch, name, type })),
  );
  return patches.flatMap((first, k) =>
    patches.slice(k + 1).flatMap((second) => jumpBetween(model, first, second)),
  );
});
