// Where a steady case has several solutions, `initial` picks the one that the fluid settles to. It is followed in time
// on each of the first grids, since a coarse one may damp what a finer one lets grow, until two of them agree.
import type { GridSystem } from '../method/method';
import type { Solution } from '../method/solution';
import type { FlowModel } from '../model/flow';
import { type Evolution, marchToSteadyState, weightedNorm } from '../solvers/time-marching';
import type { Steps } from '../solvers/roles';
import { type InitialFields, mirrorsOf } from './mirror';
import type { GridRecord } from './records';

export interface InitialValueProblem extends Evolution {
  readonly model: FlowModel;
  readonly unknowns: number;
  /** Whether the state is a solution of the case on another grid. */
  readonly guessed: boolean;
  /** Set where a symmetric domain may have an asymmetric grid. The state must then have no dimensions. */
  readonly unstructured?: boolean;
  /** Overwrites the state. */
  start(initial: InitialFields): void;
  /** Makes the equations steady again. If the flow has `settled`, the state is a first guess at the full Reynolds number. */
  stop(settled: boolean): void;
}

/** In unknowns: agreement counts from a grid of the first size on, and only a first grid is followed above the second. */
const SIZE = { trusted: 2500, most: 30_000 };
/** Velocities that differ by more than this fraction are those of different flows, unless both are all but at rest. */
const [SAME_FLOW, AT_REST] = [0.15, 1e-5];
/** A perturbation is none below the first size, and at the second it outweighs the asymmetry of most grids. */
const PERTURBATION = { least: 1e-12, strong: 0.3 };

/** What the last grid of each case found, and whether finer ones may take that on trust. */
const findings = new WeakMap<FlowModel, { unknowns: number; settled?: boolean; agreed: boolean }>();

/** `system` with the steady state that the case's `initial` leads to. Its `work` has what `branchWarnings` reads. */
export function withInitialTransient<S extends Solution>(
  system: GridSystem<S>,
  problem: InitialValueProblem,
): GridSystem<S> {
  const { state, model, unknowns, guessed } = problem;
  const { initial = {} } = model.problem;
  const earlier = findings.get(model);
  const coarser = guessed && earlier && earlier.unknowns < unknowns ? earlier : undefined;
  const follows = !guessed || (!coarser?.agreed && unknowns <= SIZE.most);
  const differs = (other: Float64Array) =>
    weightedNorm(problem, state, other) > SAME_FLOW * weightedNorm(problem, state) + AT_REST;
  const details: Record<string, number> = {};
  /** Stands for the state while that is on its way. */
  let beforeMarching: S | undefined;

  function* follow(fields: InitialFields): Steps<boolean> {
    problem.start(fields);
    const settled = yield* marchToSteadyState(problem, system.restResidual);
    problem.stop(settled);
    return settled;
  }

  /**
   * An asymmetric grid is a perturbation too. The side that a small one favours does not depend on its size, so a strong one is
   * followed instead, both ways. Says whether that picks the side, if the flow has one and was perturbed.
   */
  function* pickSide(): Steps<boolean | undefined> {
    const [own, solution] = [state.slice(), system.solution()];
    for (const mirror of mirrorsOf(model).filter((each) => each.isAsymmetric(solution))) {
      const [even, perturbed] = [0, 1].map(
        (gain) => (problem.start(mirror.amplified(initial, gain)), state.slice()),
      );
      const size = perturbed.reduce((most, value, k) => Math.max(most, Math.abs(value - even[k])), 0);
      if (size < PERTURBATION.least) continue;
      const gain = Math.max(1, PERTURBATION.strong / size);
      yield* follow(mirror.amplified(initial, -gain));
      const opposite = state.slice();
      if (gain === 1) state.set(own);
      if ((gain === 1 || (yield* follow(mirror.amplified(initial, gain)))) && differs(opposite)) return true;
      state.set(own);
      return false;
    }
    state.set(own);
    return undefined;
  }

  return {
    ...system,
    *solve(goal) {
      const first = state.slice();
      let [settled, picked] = [coarser?.settled, undefined as boolean | undefined];
      if (follows) {
        beforeMarching = system.solution();
        settled = yield* follow(initial);
        if (settled && problem.unstructured) picked = yield* pickSide();
        if (!settled && guessed) state.set(first);
        beforeMarching = undefined;
      }
      const reached = state.slice();
      const report = yield* system.solve(goal);
      if (follows) details.settled = Number((settled &&= !differs(reached)));
      if (picked !== undefined) details.pickedSide = Number(picked);
      const changed = guessed && differs(first);
      details.changedFlow = Number(changed);
      const agreed =
        picked === true || (follows ? settled === coarser?.settled && !(settled && changed) : !changed);
      findings.set(model, { unknowns, settled, agreed: agreed && unknowns >= SIZE.trusted });
      return report;
    },
    solution: () => beforeMarching ?? system.solution(),
    work() {
      const work = system.work();
      return { ...work, details: { ...work.details, ...details } };
    },
  };
}

/** If the reported flow may not be the one that `initial` leads to. */
export function branchWarnings(records: readonly GridRecord[]): string[] {
  if (!records.some(({ details }) => details?.changedFlow !== undefined)) return [];
  const index = records.findLastIndex(({ details }) => details?.settled !== undefined);
  if (!records[index]?.details?.settled)
    return [
      `The flow ${index < 0 ? 'was not followed in time from initial, since the run resumed on a large grid' : `did not settle when it was followed in time from initial on the ${records[index].label} grid`}. What is reported solves the steady equations, but the real flow may be unsteady or settle elsewhere. A transient case would show which.`,
    ];
  if (records[index].details.pickedSide === 0)
    return [
      'The case is symmetric but the flow is not, and the asymmetry of the mesh chose its side: reversing the asymmetric part of initial leads to the same flow. The mirror image is a steady flow too. To choose the side, make initial asymmetric where the flow begins to deflect.',
    ];
  const changed = records.findLast(
    ({ details }, k) => details?.changedFlow && (k > index || k === records.length - 1),
  );
  return changed
    ? [
        `The flow on the ${changed.label} grid differs much from that on the grid before, so it may not be the steady flow that initial leads to. Solve on finer grids, or give an initial that is nearer to the flow.`,
      ]
    : [];
}
