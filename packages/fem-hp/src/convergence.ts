// What the error bars may assume. docs/error-bars.md gives the reasons, and `npm run validate -- hp-bars` tests them.
import type { Convergence } from '@vcycle/core';
import { dataOf, type FlowModel, hasFacets, singularOrderOf } from '@vcycle/core/model';
import { givenDegree, type HpOptions } from './options';

/** As the degree rises the error falls faster than any power of it. Bars assume no more than this one. */
const ORDER_IN_DEGREE = 7;
/** Layers of cells at a corner leave a small error that falls more slowly, above all at one degree. */
const ORDER_WITH_LAYERS = { degree: 6, cells: 3 };
/**
 * Where the velocity goes as r^λ at a corner with no layers of cells, the error goes as (h/p²)^2λ. Core assumes 0.4 of the
 * order that it is given, so these multiples of λ leave a margin.
 */
const ORDER_PER_EXPONENT = { degree: 7, cells: 4.5 };
/** The λ that is taken for a jump of the velocity, for the creases between flat faces, and for a force that jumps in a cell. */
const EXPONENTS = { jump: 0.5, facets: 0.85, force: 0.3 };

/** The least λ that no layers of cells make up for. */
function exponentLeft(model: FlowModel, layered: boolean): number {
  const { problem, conditions, force = [] } = model;
  // Only a generated plane mesh is sure to have a vertex wherever its boundary's data jump or kink.
  const isRough =
    (problem.dimensions === 3 || problem.domain.shape === 'mesh') &&
    [...conditions.values()].flatMap(dataOf).some(({ smooth }) => !smooth);
  return Math.min(
    layered ? Infinity : Math.max(EXPONENTS.jump, singularOrderOf(model)),
    isRough ? EXPONENTS.jump : Infinity,
    hasFacets(model) ? EXPONENTS.facets : Infinity,
    force.every(({ smooth }) => smooth) ? Infinity : EXPONENTS.force,
  );
}

export function convergenceOf(
  model: FlowModel,
  options: HpOptions,
  { risingDegree, layered }: { risingDegree: boolean; layered: boolean },
): Convergence {
  const { dimensions, solve } = model.problem;
  const refined = risingDegree ? 'degree' : 'cells';
  const smooth = risingDegree ? ORDER_IN_DEGREE : givenDegree(options, dimensions) + 1;
  if (solve.estimate === false) return { order: smooth };
  const exponent = exponentLeft(model, layered);
  const withLayers = singularOrderOf(model) < Infinity ? ORDER_WITH_LAYERS[refined] : Infinity;
  return {
    order: Math.min(smooth, withLayers, exponent * ORDER_PER_EXPONENT[refined]),
    // A point's error depends on where in its cell it lies, and changes sign from one degree to the next.
    erratic: true,
    // A slow error hides behind the fast one at first, which takes the widest margins.
    highOrderElements: exponent === Infinity,
  };
}
