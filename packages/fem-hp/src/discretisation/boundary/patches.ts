// The boundary's faces, by the condition that holds on them.
import type { BoundaryCondition, FlowModel } from '@vcycle/core/model';
import {
  type FaceBlock,
  forEachCell,
  geometryAt,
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

export interface Face {
  readonly patch: Patch;
  readonly block: FaceBlock;
  /** Its place in the block. */
  readonly index: number;
}

/** One face's part in a node. */
export interface Touch extends Face {
  /** Among the face's nodes. */
  readonly corner: number;
}

export const givesVelocity = ({ condition: { type }, kind }: Patch) =>
  kind !== 'solid' && (type === 'wall' || type === 'inlet');
export const slips = ({ condition, kind }: Patch) => kind !== 'solid' && condition.type === 'slip';
export const isStill = ({ condition }: Patch) =>
  !!condition.velocity?.every(({ constant }) => constant === 0);

/** The value of the temperature or of a scalar, where a patch gives one. */
export const givenValueOf = ({ condition, kind }: Patch, name: string) =>
  name === 'T' ? condition.temperature : kind === 'solid' ? undefined : condition.scalars?.get(name);

export function facesOf(patch: Patch): Face[] {
  return patch.blocks.flatMap((block) => Array.from(block.faces, (_, index) => ({ patch, block, index })));
}

export const nodesOf = ({ nodeOfPoint }: Space, { block, index }: Pick<Face, 'block' | 'index'>) =>
  pointsOfCell(block, index).map((point) => nodeOfPoint[point]);

/** The measure that each of a rule's points stands for on a face. Round an axis it has the factor r. */
export function measuresOn(
  model: FlowModel,
  space: Space,
  { block, index }: Pick<Face, 'block' | 'index'>,
  rule: Sampler,
): Float64Array {
  const { weights } = geometryAt(space, block, index, rule);
  if (axisOffsetOf(model) === undefined) return weights;
  const places = rule.values(valuesOnCell(block, index, space.coordinates, 2), 2);
  return weights.map((weight, point) => weight * radiusAt(model, places, point));
}

/** The faces of some patches that touch each node that is wanted. */
export function touchesOf(
  space: Space,
  patches: readonly Patch[],
  isWanted: (node: number) => boolean = () => true,
): Map<number, Touch[]> {
  const touches = new Map<number, Touch[]>();
  for (const patch of patches) {
    forEachCell(patch.blocks, (block, index) => {
      const size = block.element.nodes.length;
      for (let corner = 0; corner < size; corner++) {
        const node = space.nodeOfPoint[block.points[index * size + corner]];
        if (!isWanted(node)) continue;
        const touch = { patch, block, index, corner };
        if (!touches.get(node)?.push(touch)) touches.set(node, [touch]);
      }
    });
  }
  return touches;
}

/** The faces, in the sets that hang together by their nodes. */
export function connectedPieces(space: Space, faces: readonly Face[]): Face[][] {
  const parents = new Map<number, number>();
  function rootOf(node: number): number {
    let root = node;
    for (let next = parents.get(root); next !== undefined; next = parents.get(root)) root = next;
    if (root !== node) parents.set(node, root);
    return root;
  }
  for (const face of faces) {
    const [first, ...others] = nodesOf(space, face);
    for (const node of others) if (rootOf(node) !== rootOf(first)) parents.set(rootOf(node), rootOf(first));
  }
  const pieces = new Map<number, Face[]>();
  for (const face of faces) {
    const root = rootOf(nodesOf(space, face)[0]);
    if (!pieces.get(root)?.push(face)) pieces.set(root, [face]);
  }
  return [...pieces.values()];
}
