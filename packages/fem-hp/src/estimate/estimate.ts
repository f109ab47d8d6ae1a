// The error of each quantity, by the dual-weighted residual. docs/error-bars.md explains it.
//
// A Newton step in a finer space finds the flow's error once for all quantities. Each quantity's adjoint, in the grid's own
// space, makes up for what that step leaves undone, divides the error among the cells, and sizes what is still missed.
import {
  type Derivative,
  type ErrorEstimate,
  type EstimateRequest,
  type Functional,
  type GridEstimate,
  type Runtime,
  type Steps,
  sumOf,
} from '@vcycle/core';
import { locatorOf } from '@vcycle/fem';
import type { Context, HpSolution } from '../solution/solution';
import type { DiscreteFlow } from '../solver/flow';
import { iterateTo, nearRounding, PAUSE } from '../solver/iterate';
import { withoutDimensions } from '../units';
import { type Adjoint, adjointOf, liftedAdjoint, weighted } from './adjoint';
import { enrich, type Enrichment } from './enrichment';
import { weightsOf } from './functional';
import { combined, type Contributions, divided, productsOf } from './indicators';
import { resolutionOf, sumByCell } from './resolution';

export interface Solved {
  readonly runtime: Runtime;
  readonly context: Context;
  readonly flow: DiscreteFlow;
  readonly restResidual: number;
  readonly solution: () => HpSolution;
  /** The estimate adds its own to these. */
  readonly work: { adjointCycles: number; enrichedCycles: number; workUnits: number };
}

type Outcome = Steps<GridEstimate<HpSolution> | undefined>;

/** By these factors the residuals are cut: the grid's own below that in the finer space, and the others below their first. */
const REDUCTION = { own: 0.01, enriched: 0.02, adjoint: 1e-3 };
/** The error of each iteration may be this fraction of the grid's: in the grid's own space, and before its correction in the finer one. */
const ITERATION_FRACTION = { own: 0.1, enriched: 0.5 };
const MOST_PASSES = 3;
/** The estimate is linear in the flow's error, so it is refused where that is more than this fraction of the flow. */
const MOST_CHANGE = 0.2;

const TOO_COARSE = 'the mesh is too coarse to estimate its error';
const UNSOLVED = `${TOO_COARSE} (at a higher degree, the solve does not converge)`;
const TOO_LARGE =
  'there is not enough memory to estimate its error on this mesh: give a coarser one, and an accuracy';

const isFunctional = (derivative: Derivative | undefined): derivative is Functional =>
  derivative !== undefined && derivative.kind !== 'sum';

/** With no estimate to say how far to iterate, it goes far. */
function* withoutEstimate(
  { flow, restResidual, solution }: Solved,
  request: EstimateRequest,
  reason: string,
): Outcome {
  if ((yield* iterateTo(flow, nearRounding(restResidual), restResidual)) === 'failed') return undefined;
  const last = solution();
  return { solution: last, errors: request.derivatives(last).map((derivative) => derivative && reason) };
}

/** Iterates until the grid's own residual is far below the one that its solution has in the finer space, and gives the latter. */
function* residualInFinerSpace(
  { flow, restResidual }: Solved,
  enrichment: Enrichment,
): Steps<number | undefined> {
  for (let isRounding = false; ;) {
    yield PAUSE;
    enrichment.flow.startFrom(enrichment.transfer.up(flow.asGuess().values, flow.equations.fields));
    const defect = enrichment.flow.residual();
    if (isRounding || flow.residual() <= REDUCTION.own * defect) return defect;
    const outcome = yield* iterateTo(flow, 0.3 * REDUCTION.own * defect, restResidual);
    if (outcome === 'failed') return undefined;
    isRounding = outcome === 'rounding';
  }
}

function* solveAdjoints(
  { runtime, context, flow, work }: Solved,
  solution: HpSolution,
  derivatives: readonly (Derivative | undefined)[],
): Steps<(Adjoint | undefined)[]> {
  const adjoints: (Adjoint | undefined)[] = [];
  for (const derivative of derivatives) {
    const { cycles } = flow.newtonKrylov;
    const weights = isFunctional(derivative) ? weightsOf(context.model, solution, derivative) : undefined;
    adjoints.push(weights && adjointOf(runtime, flow, weights, REDUCTION.adjoint));
    work.adjointCycles += flow.newtonKrylov.cycles - cycles;
    yield PAUSE;
  }
  return adjoints;
}

/**
 * The two spaces differ in stabilisation, quadrature, shape and boundary values. For each adjoint and each cell, this is
 * what that changes in the equations. `start` is the grid's solution in the finer space.
 */
function inconsistenciesOf(
  flow: DiscreteFlow,
  enrichment: Enrichment,
  start: Float64Array,
  adjoints: readonly (Adjoint | undefined)[],
) {
  flow.residual();
  enrichment.flow.residual(start);
  return adjoints.map((adjoint) => {
    if (!adjoint) return undefined;
    const differences = flow.equations.form.testedByCell(adjoint.whole);
    const finer = enrichment.flow.equations.form.testedByCell(enrichment.lifted(adjoint.whole));
    for (let cell = 0; cell < finer.length; cell++)
      differences[enrichment.transfer.parents[cell]] -= finer[cell];
    return differences;
  });
}

export function* estimateErrors(solved: Solved, request: EstimateRequest): Outcome {
  const { runtime, context, flow, restResidual, work } = solved;
  const { model } = context;
  const enrichment = enrich(runtime, context, flow, request.bytes);
  if (!enrichment) return yield* withoutEstimate(solved, request, TOO_LARGE);
  const { flow: enriched } = enrichment;
  const defect = yield* residualInFinerSpace(solved, enrichment);
  if (defect === undefined) return undefined;

  function* solveEnriched(residual: number): Steps<HpSolution | undefined> {
    const outcome = yield* iterateTo(enriched, REDUCTION.enriched * residual, restResidual, true);
    const { multigrid, size } = enriched.equations;
    [work.enrichedCycles, work.workUnits] = [
      enriched.newtonKrylov.cycles,
      (multigrid.workUnits * size) / flow.equations.size,
    ];
    return outcome === 'failed' ? undefined : enriched.solution({ reached: 1 });
  }
  const start = enriched.state.slice();
  const first = yield* solveEnriched(defect);
  if (!first) return yield* withoutEstimate(solved, request, UNSOLVED);

  let solution = solved.solution();
  const resolution = resolutionOf(model, flow, enrichment, solution.data, first.data);
  if (resolution.change > MOST_CHANGE)
    return yield* withoutEstimate(
      solved,
      request,
      `${TOO_COARSE} (a higher degree changes the flow by ${Math.round(100 * resolution.change)} %)`,
    );

  // The place of an extreme or a separation is better known from the finer solution.
  const [ownDerivatives, finerDerivatives] = [solution, first].map((each) => request.derivatives(each));
  const derivatives = ownDerivatives.map((own, k) => own && (finerDerivatives[k] ?? own));
  const adjoints = yield* solveAdjoints(solved, solution, derivatives);
  const inconsistencies = inconsistenciesOf(flow, enrichment, start, adjoints);
  const iterationError = (k: number) => weighted(adjoints[k]?.free, solution.data.reactions);

  function* assess(finer: Enrichment, better: HpSolution) {
    const [values, exact] = [request.values(solution), [...request.values(better)]];
    const parts: (Contributions | undefined)[] = [];
    for (const [k, derivative] of derivatives.entries()) {
      const [adjoint, others, own] = [adjoints[k], inconsistencies[k]?.slice(), ownDerivatives[k]];
      if (!isFunctional(derivative) || !adjoint || !others) {
        parts.push(derivative?.kind === 'sum' ? combined(derivative.factors, parts) : undefined);
        continue;
      }
      const { free, residual } = liftedAdjoint(
        runtime,
        enriched,
        weightsOf(model, better, derivative),
        finer.lifted(adjoint.whole),
      );
      const [products, correction] = [
        productsOf(finer, resolution, residual),
        weighted(free, better.data.reactions),
      ];
      const total = (exact[k] += correction) - values[k] - iterationError(k);
      // What no residual explains at a point, such as an overshoot that the finer solution lacks, is that cell's own.
      const cell =
        own?.kind === 'value'
          ? locatorOf(solution.data.space)(withoutDimensions(model, own.at))?.cell
          : undefined;
      if (cell !== undefined)
        others[cell] += total - sumOf(others) - sumOf(sumByCell(finer, others.length, products));
      parts.push({ products, others, total, correction });
      yield PAUSE;
    }
    return { better, exact, parts, divisions: parts.map((own) => own && divided(finer, resolution, own)) };
  }
  let found = yield* assess(enrichment, first);
  const negligible = request.negligible(solution);
  /** The greatest of the quantities' errors from an iteration, over what each may be. */
  const excessOf = (errorOf: (k: number) => number, fraction: number) =>
    Math.max(
      ...found.divisions.map((own, k) =>
        own ? Math.abs(errorOf(k)) / Math.max(fraction * own.size, negligible[k]) || 0 : 0,
      ),
    );

  for (
    let pass = 1;
    pass < MOST_PASSES && excessOf((k) => found.parts[k]?.correction ?? 0, ITERATION_FRACTION.enriched) > 1;
    pass++
  ) {
    const better = yield* solveEnriched(enriched.residual());
    if (!better) return yield* withoutEstimate(solved, request, UNSOLVED);
    found = yield* assess(enrichment, better);
  }
  for (let excess; (excess = excessOf(iterationError, ITERATION_FRACTION.own)) > 1;) {
    const outcome = yield* iterateTo(flow, (0.3 * flow.residual()) / excess, restResidual);
    if (outcome === 'failed') return undefined;
    solution = solved.solution();
    if (outcome === 'rounding') break;
  }

  const { better, exact, divisions } = found;
  const { decay, roughEdges } = resolution;
  solution.enriched = { mesh: enriched.mesh, space: better.data.space, values: better.data.values };
  solution.indicators = { decay, roughEdges, errors: divisions.map((own) => own?.byCell) };
  const errors = request.values(solution).map((value, k): ErrorEstimate | string | undefined => {
    const [error, own] = [exact[k] - value, divisions.at(k)];
    if (!own)
      return isFunctional(derivatives.at(k))
        ? `${TOO_COARSE} (its adjoint problem does not converge)`
        : undefined;
    return Number.isFinite(error + own.remainder)
      ? { error, remainder: own.remainder }
      : `${TOO_COARSE} (at a higher degree, it has no value)`;
  });
  return { solution, errors };
}
