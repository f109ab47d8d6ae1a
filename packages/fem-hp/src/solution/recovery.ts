// The flux of a conserved quantity through the boundary. Where its field is given, the weak residual holds ∮ φ × that flux,
// to twice the order of the field's gradient (Babuška and Miller 1984). The flux on a patch is the continuous function that
// has those integrals. Where patches meet, nodes hang or the field is free, the gradient in the cells has a part in it.
import { memoised, oncePerObject, sumOf } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import {
  type Block,
  condenseHanging,
  conjugateGradients,
  interpolateHanging,
  quadratureOn,
  range,
  ScalarMatrix,
  type Space,
  tested,
  touchesOf,
  valuesOnCell,
} from '@vcycle/fem';
import { type Face, measuresOn, type Patch, slips, type Touch } from '../discretisation/boundary/patches';
import { axisOffsetOf, radiusAt } from '../discretisation/units';
import type { Sensitivity, Solved } from './data';

/** All is without dimensions. */
export interface Conservation {
  /** The components of the flux. */
  readonly width: number;
  /** The patches that the residual belongs to. It is the same list for all solutions on one space. */
  readonly holding: readonly Patch[];
  loadAt(node: number, component: number): number;
  /** Its transpose, from weights at all nodes. */
  addOnLoads(weights: Float64Array, sensitivity: Sensitivity): void;
  /** The flux at a face's quadrature points, by the gradient; and its transpose. */
  direct(face: Face): Float64Array;
  addOnDirect(face: Face, weights: Float64Array, sensitivity: Sensitivity): void;
}

/** 1 for each node of the patches. */
function nodesIn({ nodeCount, nodeOfPoint }: Space, patches: readonly Patch[]): Uint8Array {
  const marks = new Uint8Array(nodeCount);
  for (const { points } of patches.flatMap(({ blocks }) => blocks))
    for (let at = 0; at < points.length; at++) marks[nodeOfPoint[points[at]]] = 1;
  return marks;
}

const massOf = oncePerObject((patch: Patch, model: FlowModel, space: Space) => {
  function radii(block: Block, cell: number): Float64Array {
    const places = quadratureOn(block.element).values(valuesOnCell(block, cell, space.coordinates, 2), 2);
    return new Float64Array(places.length / 2).map((_, point) => radiusAt(model, places, point));
  }
  const coefficient = axisOffsetOf(model) === undefined ? undefined : radii;
  const mass = new ScalarMatrix(
    space,
    patch.blocks,
    'values',
    (point) => space.nodeOfPoint[point],
    coefficient,
  );
  return { mass, diagonal: patch.kind === 'axis' ? new Float64Array(mass.nodes.length) : mass.diagonal() };
});

/** How the reaction at each of a patch's nodes is divided. */
const divisionOf = oncePerObject((holding: readonly Patch[], space: Space) =>
  memoised((patch: Patch) => {
    const holds = holding.includes(patch);
    const [isOwn, isOthers] = [[patch], holding.filter((other) => other !== patch)].map((some) =>
      nodesIn(space, some),
    );
    const hanging = new Map(
      [...((holds && space.hanging) || [])].filter(
        ([node, { parents }]) => isOwn[node] + isOthers[node] > 0 && parents.some((parent) => isOwn[parent]),
      ),
    );
    const touches = holds
      ? touchesOf(space, holding, (node) => isOwn[node] + isOthers[node] === 2 || hanging.has(node))
      : touchesOf(space, [patch]);
    return {
      /** The hanging nodes whose reactions are in those of the patch's nodes. They have none of their own. */
      hanging,
      /** The faces at each node whose reaction is not the patch's alone. */
      touches,
      /** There, each patch has what its own gradient gives, and this fraction of the rest of the reaction. */
      fractionAt: (node: number): number => {
        const all = touches.get(node);
        if (hanging.has(node)) return 0;
        if (!holds || !all) return Number(holds);
        const firm = all.filter((touch) => !slips(touch.patch));
        const takers = firm.length > 0 ? firm : all;
        return takers.filter((touch) => touch.patch === patch).length / takers.length;
      },
    };
  }),
);

export class FluxRecovery {
  /** At each of a patch's points, in a vector over all points. */
  readonly on = memoised((patch: Patch) => this.recover(patch));
  /** By a face's number: for each of its nodes, ∫ φ × the direct flux. */
  private readonly directLoads = new Map<number, Float64Array>();

  constructor(
    private readonly solved: Solved,
    private readonly conservation: Conservation,
  ) {}

  /** The transpose of `on`. `weights` are at the nodes. */
  addTested(patch: Patch, weights: Float64Array, sensitivity: Sensitivity): void {
    const { conservation, solved } = this;
    const [{ width, holding }, { space }] = [conservation, solved.data];
    const { touches, fractionAt } = divisionOf(holding, space)(patch);
    const weightAt = this.project(patch, (node, k) => weights[width * node + k]);
    const onLoads = new Float64Array(weights.length);
    const faces = new Map<number, { face: Face; nodal: Float64Array }>();
    const { mass } = massOf(patch, solved.model, space);
    for (const node of mass.nodes)
      for (let k = 0, fraction = fractionAt(node); k < width; k++)
        onLoads[width * node + k] = fraction * weightAt(node, k);
    interpolateHanging(space.hanging, onLoads, width);
    for (const [node, all] of touches) {
      for (const { corner, ...face } of all) {
        const key = face.block.faces[face.index];
        const nodal = faces.get(key)?.nodal ?? new Float64Array(width * face.block.element.nodes.length);
        faces.set(key, { face, nodal });
        for (let k = 0; k < width; k++)
          nodal[width * corner + k] +=
            (face.patch === patch ? weightAt(node, k) : 0) - onLoads[width * node + k];
      }
    }
    conservation.addOnLoads(onLoads, sensitivity);
    for (const { face, nodal } of faces.values())
      conservation.addOnDirect(
        face,
        this.weighted(face, quadratureOn(face.block.element).values(nodal, width)),
        sensitivity,
      );
  }

  private weighted(face: Face, values: Float64Array): Float64Array {
    const { model, data } = this.solved;
    const measures = measuresOn(model, data.space, face, quadratureOn(face.block.element));
    return values.map((value, k) => value * measures[Math.floor(k / this.conservation.width)]);
  }

  private directLoad(touch: Touch, component: number): number {
    const { conservation, directLoads } = this;
    const [{ element, faces }, { width }] = [touch.block, conservation];
    const loads =
      directLoads.get(faces[touch.index]) ??
      tested(element, quadratureOn(element), this.weighted(touch, conservation.direct(touch)), width);
    directLoads.set(faces[touch.index], loads);
    return loads[width * touch.corner + component];
  }

  /** The function on the patch that has these integrals with the shape functions. */
  private project(patch: Patch, integralAt: (node: number, component: number) => number) {
    const { mass, diagonal } = massOf(patch, this.solved.model, this.solved.data.space);
    const image = new Float64Array(diagonal.length);
    const components = range(this.conservation.width).map((k) =>
      conjugateGradients(
        (x) => mass.times(x, image),
        diagonal,
        image.map((_, row) => integralAt(mass.nodes[row], k)),
      ),
    );
    return (node: number, component: number) => components[component][mass.rowOf.get(node) ?? 0];
  }

  private recover(patch: Patch): Float64Array {
    const { conservation } = this;
    const [{ width, holding }, { space }] = [conservation, this.solved.data];
    const { touches, fractionAt, hanging } = divisionOf(holding, space)(patch);
    const total = (some: readonly Touch[], k: number) =>
      sumOf(some.map((touch) => this.directLoad(touch, k)));
    const restAt = (node: number, k: number) =>
      conservation.loadAt(node, k) - total(touches.get(node) ?? [], k);
    const inherited = new Float64Array(hanging.size > 0 ? width * space.nodeCount : 0);
    for (const node of hanging.keys())
      for (let k = 0; k < width; k++) inherited[width * node + k] = restAt(node, k);
    condenseHanging(hanging, inherited, width);
    const fluxAt = this.project(patch, (node, k) => {
      const [own = [], fraction] = [
        touches.get(node)?.filter((touch) => touch.patch === patch),
        fractionAt(node),
      ];
      return (
        total(own, k) + (fraction && fraction * (restAt(node, k) + (inherited.at(width * node + k) ?? 0)))
      );
    });
    const fluxes = new Float64Array(width * space.nodeOfPoint.length);
    for (const { points } of patch.blocks)
      for (const point of points)
        for (let k = 0; k < width; k++) fluxes[width * point + k] = fluxAt(space.nodeOfPoint[point], k);
    return fluxes;
  }
}
