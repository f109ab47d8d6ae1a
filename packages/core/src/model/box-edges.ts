// The edges in a box along which the given velocity jumps. Stresses there go as 1/r.
import type { Point } from '../case/problem';
import { oncePerObject } from '../memoised';
import type { Singularity } from '../method/solution';
import type { BoundaryCondition } from './conditions';
import { STRESSES } from './corners';
import type { FlowModel } from './flow';

type ConditionPatch = BoundaryCondition['patches'][number] & { readonly condition: BoundaryCondition };

/** Two patches that meet, and the point at each fraction of the way along their edge. */
interface PatchPair {
  readonly patches: readonly ConditionPatch[];
  readonly pointAt: (fraction: number) => Point;
}

export type SingularEdge = Required<Omit<Singularity, 'radius' | 'heated' | 'exponent'>>;

const POINTS = 64;
/** As fractions of the speed and the length: velocities that do not meet, and patches that do. */
const [JUMP, TOUCHING] = [1e-6, 1e-9];

/** Read just inside the patch, since a formula may give something else on its very edge. NaN where a component is free. */
function velocityOn({ condition, face, low, high, velocity }: ConditionPatch, point: Point): Point {
  const inside = point.map((at, axis) => at + TOUCHING * ((low[axis] + high[axis]) / 2 - at));
  return point.map(
    (_, axis) => velocity?.[axis].at(inside) ?? (condition.type === 'slip' && axis === face >> 1 ? 0 : NaN),
  );
}

export function patchPairs({ conditions, scales }: FlowModel): PatchPair[] {
  const all = [...conditions.values()].flatMap((condition) =>
    condition.patches.map((patch) => ({ ...patch, condition })),
  );
  return all.flatMap((first, k) =>
    all.slice(k + 1).flatMap((second) => {
      const low = first.low.map((start, axis) => Math.max(start, second.low[axis]));
      const extent = first.high.map((end, axis) => Math.min(end, second.high[axis]) - low[axis]);
      const along = extent.findIndex((length) => length > TOUCHING * scales.length);
      if (along < 0 || extent.some((length) => length < -TOUCHING * scales.length)) return [];
      const pointAt = (fraction: number) => low.with(along, low[along] + extent[along] * fraction);
      return { patches: [first, second], pointAt };
    }),
  );
}

function jumpBetween({ scales }: FlowModel, { patches, pointAt }: PatchPair): SingularEdge[] {
  const jumps = Array.from({ length: POINTS }, (_, step) => {
    const [here, there] = patches.map((patch) => velocityOn(patch, pointAt((step + 0.5) / POINTS)));
    return here.some((part, axis) => Math.abs(part - there[axis]) > JUMP * scales.speed);
  });
  if (!jumps.includes(true)) return [];
  const [at, to] = [jumps.indexOf(true), jumps.lastIndexOf(true) + 1].map((step) => pointAt(step / POINTS));
  const boundaries = patches.map(({ condition }) => condition.name);
  const cause = `the velocity jumps between ${boundaries.join(' and ')}`;
  return [{ at, to, unbounded: STRESSES, boundaries, cause }];
}

export const singularEdges = oncePerObject((model: FlowModel): readonly SingularEdge[] =>
  patchPairs(model).flatMap((pair) => jumpBetween(model, pair)),
);
