// The flux of a conserved quantity through the boundary. Where its field is given, the weak residual holds ∮ φ × that flux,
// to twice the order of the field's gradient (Babuška and Miller 1984). The flux on a patch is the continuous function that
// has those integrals. Where patches meet, or the field is free, the gradient in the cells has a part in it.
import { memoised, oncePerObject, sumOf } from '@vcycle/core';
import { range } from '../arrays';
import type { Block, Space } from '../space/space';
import { type FaceAtNode, type FacePatch, geometryOnFace, type PatchFace, touchesOf } from './faces';
import { quadratureOn, tested } from './samples';
import { conjugateGradients, ScalarMatrix } from './scalar-matrix';

export interface ConservedFlux<Patch extends FacePatch> {
  /** The components of the flux. */
  readonly width: number;
  /** The patches that the residual belongs to. It should be the same list for all solutions on one space. */
  readonly holding: readonly Patch[];
  /** Those of them that leave a node's residual to any other that has the node too. */
  yields?(patch: Patch): boolean;
  /** A factor on the measure at a face's quadrature points, such as the radius round an axis. */
  measureOn?(patch: Patch, block: Block, face: number): Float64Array;
  /** The residual. */
  loadAt(node: number, component: number): number;
  /** The flux at a face's quadrature points, by the gradient. */
  direct(face: PatchFace<Patch>): Float64Array;
}

/** Weights on what a flux is recovered from. */
export interface TestedFlux<Patch extends FacePatch> {
  /** For each node and component. */
  readonly onLoads: Float64Array;
  readonly onDirect: readonly { readonly face: PatchFace<Patch>; readonly weights: Float64Array }[];
}

/** 1 for each node of the patches. */
function nodesIn({ nodeCount, nodeOfPoint }: Space, patches: readonly FacePatch[]): Uint8Array {
  const marks = new Uint8Array(nodeCount);
  for (const { points } of patches.flatMap(({ blocks }) => blocks))
    for (let at = 0; at < points.length; at++) marks[nodeOfPoint[points[at]]] = 1;
  return marks;
}

const massOf = oncePerObject((patch: FacePatch, space: Space, flux: ConservedFlux<FacePatch>) => {
  const measure = flux.measureOn?.bind(flux, patch);
  const mass = new ScalarMatrix(space, patch.blocks, 'values', (point) => space.nodeOfPoint[point], measure);
  return { mass, diagonal: mass.diagonal() };
});

/** For each patch, the faces at each node whose residual is not the patch's alone. */
const junctionsOf = oncePerObject((holding: readonly FacePatch[], space: Space) =>
  memoised((patch: FacePatch) => {
    if (!holding.includes(patch)) return touchesOf(space, [patch]);
    const [isOwn, isOthers] = [[patch], holding.filter((other) => other !== patch)].map((some) =>
      nodesIn(space, some),
    );
    return touchesOf(space, holding, (node) => isOwn[node] + isOthers[node] === 2);
  }),
);

export class FluxRecovery<Patch extends FacePatch> {
  /** At each of a patch's points, in a vector over all points. */
  readonly on = memoised((patch: Patch) => this.recover(patch));
  /** By a face's number: for each of its nodes, ∫ φ × the direct flux. */
  private readonly directLoads = new Map<number, Float64Array>();

  constructor(
    private readonly space: Space,
    private readonly flux: ConservedFlux<Patch>,
  ) {}

  /** The transpose of `on`. `weights` are at the nodes. */
  tested(patch: Patch, weights: Float64Array): TestedFlux<Patch> {
    const { width } = this.flux;
    const weightAt = this.project(patch, (node, k) => weights[width * node + k]);
    const onLoads = new Float64Array(weights.length);
    const faces = new Map<number, { face: PatchFace<Patch>; nodal: Float64Array }>();
    for (const node of massOf(patch, this.space, this.flux).mass.nodes) {
      const { touches, fraction } = this.divisionAt(patch, node);
      for (let k = 0; k < width; k++) onLoads[width * node + k] = fraction * weightAt(node, k);
      for (const { corner, ...face } of touches) {
        const [key, factor] = [face.block.faces[face.index], Number(face.patch === patch) - fraction];
        const nodal = faces.get(key)?.nodal ?? new Float64Array(width * face.block.element.nodes.length);
        faces.set(key, { face, nodal });
        for (let k = 0; k < width; k++) nodal[width * corner + k] += factor * weightAt(node, k);
      }
    }
    const onDirect = [...faces.values()].map(({ face, nodal }) => ({
      face,
      weights: this.weighted(face, quadratureOn(face.block.element).values(nodal, width)),
    }));
    return { onLoads, onDirect };
  }

  /** At a junction each patch has what its own gradient gives, and a fraction of the rest of the residual. */
  private divisionAt(patch: Patch, node: number): { touches: FaceAtNode<Patch>[]; fraction: number } {
    const { flux, space } = this;
    const touches = (junctionsOf(flux.holding, space)(patch).get(node) ?? []) as FaceAtNode<Patch>[];
    const holds = flux.holding.includes(patch);
    if (!holds || touches.length === 0) return { touches, fraction: Number(holds) };
    const firm = touches.filter((touch) => !flux.yields?.(touch.patch));
    const takers = firm.length > 0 ? firm : touches;
    return { touches, fraction: takers.filter((touch) => touch.patch === patch).length / takers.length };
  }

  private weighted(face: PatchFace<Patch>, values: Float64Array): Float64Array {
    const { weights } = geometryOnFace(this.space, face);
    const factors = this.flux.measureOn?.(face.patch, face.block, face.index);
    const measures = factors ? weights.map((weight, point) => weight * factors[point]) : weights;
    return values.map((value, k) => value * measures[Math.floor(k / this.flux.width)]);
  }

  private directLoad(touch: FaceAtNode<Patch>, component: number): number {
    const { flux, directLoads } = this;
    const { element, faces } = touch.block;
    const loads =
      directLoads.get(faces[touch.index]) ??
      tested(element, quadratureOn(element), this.weighted(touch, flux.direct(touch)), flux.width);
    directLoads.set(faces[touch.index], loads);
    return loads[flux.width * touch.corner + component];
  }

  /** The function on the patch that has these integrals with the shape functions. */
  private project(patch: Patch, integralAt: (node: number, component: number) => number) {
    const { mass, diagonal } = massOf(patch, this.space, this.flux);
    const image = new Float64Array(diagonal.length);
    const components = range(this.flux.width).map((k) =>
      conjugateGradients(
        (x) => mass.times(x, image),
        diagonal,
        image.map((_, row) => integralAt(mass.nodes[row], k)),
      ),
    );
    return (node: number, component: number) => components[component][mass.rowOf.get(node) ?? 0];
  }

  private recover(patch: Patch): Float64Array {
    const { flux, space } = this;
    const total = (some: readonly FaceAtNode<Patch>[], k: number) =>
      sumOf(some.map((touch) => this.directLoad(touch, k)));
    const fluxAt = this.project(patch, (node, k) => {
      const { touches, fraction } = this.divisionAt(patch, node);
      if (touches.length === 0) return fraction * flux.loadAt(node, k);
      const own = touches.filter((touch) => touch.patch === patch);
      return total(own, k) + (fraction && fraction * (flux.loadAt(node, k) - total(touches, k)));
    });
    const fluxes = new Float64Array(flux.width * space.nodeOfPoint.length);
    for (const { points } of patch.blocks)
      for (const point of points)
        for (let k = 0; k < flux.width; k++)
          fluxes[flux.width * point + k] = fluxAt(space.nodeOfPoint[point], k);
    return fluxes;
  }
}
