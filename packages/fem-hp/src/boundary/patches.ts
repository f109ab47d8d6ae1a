// The boundary's faces, by the condition that holds on them.
import { memoised } from '@vcycle/core';
import { type BoundaryCondition, conditionUnder, type FlowModel } from '@vcycle/core/model';
import { type FaceBlock, faceBlocksOf, forEachCell, pointsOfCell, type Space } from '@vcycle/fem';

export interface Patch {
  readonly condition: BoundaryCondition;
  readonly blocks: readonly FaceBlock[];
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

export function patchesOf(
  model: FlowModel,
  space: Space,
  boundaries: ReadonlyMap<string, Int32Array>,
): Patch[] {
  const names = new Map<number, string[]>();
  for (const [name, faces] of boundaries) {
    const alone = [name];
    for (const face of faces) names.set(face, names.get(face)?.concat(name) ?? alone);
  }
  const conditionOf = memoised((own: string[]) => conditionUnder(model, own));
  const members = new Map<BoundaryCondition, number[]>();
  for (const [face, own] of names) {
    const condition = conditionOf(own);
    if (!members.has(condition)) members.set(condition, []);
    members.get(condition)?.push(face);
  }
  return [...members].map(([condition, faces]) => ({ condition, blocks: faceBlocksOf(space, faces) }));
}

export const givesVelocity = ({ condition: { type } }: Patch) => type === 'wall' || type === 'inlet';
export const slips = ({ condition }: Patch) => condition.type === 'slip';
export const isStill = ({ condition }: Patch) =>
  !!condition.velocity?.every(({ constant }) => constant === 0);

export function facesOf(patch: Patch): Face[] {
  return patch.blocks.flatMap((block) => Array.from(block.faces, (_, index) => ({ patch, block, index })));
}

export const nodesOf = ({ nodeOfPoint }: Space, { block, index }: Pick<Face, 'block' | 'index'>) =>
  pointsOfCell(block, index).map((point) => nodeOfPoint[point]);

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
