// The flux of a conserved quantity through the boundary, as fem recovers it from the reactions, and its transpose.
import { type Block, type ConservedFlux, FluxRecovery, quadratureOn, valuesOnCell } from '@vcycle/fem';
import { type HpFace, type Patch, slips } from '../discretisation/boundary/patches';
import { axisOffsetOf, radiusAt } from '../discretisation/units';
import type { Sensitivity, SolvedState } from './data';

/** All is without dimensions. */
export interface Conservation extends Pick<ConservedFlux<Patch>, 'width' | 'holding' | 'loadAt' | 'direct'> {
  /** The transposes of `loadAt`, from weights at all nodes, and of `direct`. */
  addOnLoads(weights: Float64Array, sensitivity: Sensitivity): void;
  addOnDirect(face: HpFace, weights: Float64Array, sensitivity: Sensitivity): void;
}

export class RecoveredFlux extends FluxRecovery<Patch> {
  constructor(
    { model, data: { space } }: SolvedState,
    private readonly conservation: Conservation,
  ) {
    function radii({ kind }: Patch, block: Block, face: number): Float64Array {
      const places = quadratureOn(block.element).values(valuesOnCell(block, face, space.coordinates, 2), 2);
      return new Float64Array(places.length / 2).map((_, point) =>
        kind === 'axis' ? 0 : radiusAt(model, places, point),
      );
    }
    super(space, {
      ...conservation,
      yields: slips,
      ...(axisOffsetOf(model) !== undefined && { measureOn: radii }),
    });
  }

  /** The transpose of `on`. `weights` are at the nodes. */
  addTested(patch: Patch, weights: Float64Array, sensitivity: Sensitivity): void {
    const { onLoads, onDirect } = this.tested(patch, weights);
    this.conservation.addOnLoads(onLoads, sensitivity);
    for (const own of onDirect) this.conservation.addOnDirect(own.face, own.weights, sensitivity);
  }
}
