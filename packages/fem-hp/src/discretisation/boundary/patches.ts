// The boundary's faces, by the condition that holds on them.
import type { BoundaryCondition, FlowModel } from '@vcycle/core/model';
import {
  type FaceAtNode,
  type FaceBlock,
  geometryAt,
  type PatchFace,
  pointsOfCell,
  type Sampler,
  type Space,
  valuesOnCell,
} from '@vcycle/fem';
import { axisOffsetOf, radiusAt } from '../units';

export interface Patch {
  readonly condition: BoundaryCondition;
  readonly blocks: readonly FaceBlock[];
  /** That of the faces' cells, by its number. */
  readonly material: number;
  /** Whether it bounds the fluid, is the outside of a solid, lies between the two, or lies on the axis. */
  readonly kind: 'fluid' | 'solid' | 'interface' | 'axis';
}

export type HpFace = PatchFace<Patch>;
export type Touch = FaceAtNode<Patch>;

export const givesVelocity = ({ condition: { type }, kind }: Patch) =>
  kind !== 'solid' && (type === 'wall' || type === 'inlet');
export const slips = ({ condition, kind }: Patch) => kind !== 'solid' && condition.type === 'slip';
export const isStill = ({ condition }: Patch) =>
  !!condition.velocity?.every(({ constant }) => constant === 0);

/** The value of the temperature or of a scalar, where a patch gives one. */
export const givenValueOf = ({ condition, kind }: Patch, name: string) =>
  name === 'T' ? condition.temperature : kind === 'solid' ? undefined : condition.scalars?.get(name);

export const nodesOf = ({ nodeOfPoint }: Space, { block, index }: Pick<HpFace, 'block' | 'index'>) =>
  pointsOfCell(block, index).map((point) => nodeOfPoint[point]);

/** The measure that each of a rule's points stands for on a face. Round an axis it has the factor r. */
export function measuresOn(
  model: FlowModel,
  space: Space,
  { block, index }: Pick<HpFace, 'block' | 'index'>,
  rule: Sampler,
): Float64Array {
  const { weights } = geometryAt(space, block, index, rule);
  if (axisOffsetOf(model) === undefined) return weights;
  const places = rule.values(valuesOnCell(block, index, space.coordinates, 2), 2);
  return weights.map((weight, point) => weight * radiusAt(model, places, point));
}
