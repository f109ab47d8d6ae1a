// The adjoints of one grid are the first guesses for those of the next.
import { atNodes, atPoints, range } from '@vcycle/fem';
import type { DiscreteFlow } from '../../solver/flow';
import { picked, putBack } from '../../solver/form';
import type { AdjointGuesses } from '../data';
import type { Adjoint } from './adjoint';

/** Adjoints are kept while they have fewer numbers than this in all. */
export const MOST_KEPT = 5e6;

const placesOf = (adjoint: number, fields: number) => range(fields).map((field) => adjoint * fields + field);

/** `adjoints` are by the quantity. */
export function asGuesses(
  { mesh, partition: { space }, fields }: DiscreteFlow,
  adjoints: readonly (Adjoint | undefined)[],
): AdjointGuesses | undefined {
  const known = adjoints.flatMap((adjoint, quantity) => (adjoint ? { adjoint, quantity } : []));
  const width = fields * known.length;
  if (width === 0 || width * space.nodeOfPoint.length > MOST_KEPT) return undefined;
  const values = new Float64Array(width * space.nodeOfPoint.length);
  for (const [k, { adjoint }] of known.entries())
    putBack(atPoints(space, adjoint.whole, fields), width, placesOf(k, fields), values);
  return { mesh, space, values, quantities: known.map(({ quantity }) => quantity) };
}

/** Returns a function that gives a quantity's guess as a vector of the flow's space, if it has one. */
export function guessesOn(flow: DiscreteFlow, guesses: AdjointGuesses | undefined) {
  const [{ space }, { fields }] = [flow.partition, flow];
  const width = fields * (guesses?.quantities.length ?? 0);
  const fits = width * space.nodeOfPoint.length <= MOST_KEPT;
  const all = guesses && fits ? atNodes(space, flow.interpolated(guesses, width), width) : undefined;
  return (quantity: number): Float64Array | undefined => {
    const k = guesses?.quantities.indexOf(quantity) ?? -1;
    return all && k >= 0
      ? picked(all, width, placesOf(k, fields), new Float64Array(flow.state.length))
      : undefined;
  };
}
