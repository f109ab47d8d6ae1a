// The paper's Algorithm 1: a V-cycle with the full order on the finest level, and Q2/Q1 with SUPG below it.
// All levels have the finest one's grad-div term: with another, their pressures would be out of scale.
import { multigridCycle, type Runtime } from '@vcycle/core';
import { type Backflow, backflowAt } from '../discretisation/backflow';
import { listed, type LowMachEquations, weakFormOn } from '../discretisation/equations';
import { mixedSpace } from '../discretisation/space';
import { coarsestSolver } from './coarsest';
import { CondensedJacobian } from './condensed';
import type { LevelPlan } from './level-plan';
import { aspectRatios } from './patches';
import { transferBetween } from './transfer';
import { vanka } from './vanka';

export function vankaMultigrid(runtime: Runtime, equations: LowMachEquations, plan: LevelPlan) {
  const [{ space }, { variant }] = [equations, plan];
  const [{ subdivision }, { degree }] = [space.mesh, space.velocity];
  const spaces = [
    space,
    ...plan.levelsBelow(subdivision, degree).map((own) => mixedSpace(space.domain, own, 2)),
  ];
  const jacobians = spaces.map(
    (own, depth) => new CondensedJacobian(runtime, own, depth ? weakFormOn(runtime, own) : equations.form),
  );
  const smoothers = [coarsestSolver(jacobians[spaces.length - 1])];
  // The coarser levels have first call on the memory for inverses.
  let [keptBytes, allBytes] = [0, 0];
  for (const jacobian of jacobians.slice(0, -1).reverse()) {
    const smoother = vanka(jacobian, variant, plan.patchBytes(subdivision, degree) - keptBytes);
    [keptBytes, allBytes] = [keptBytes + smoother.keptBytes, allBytes + smoother.allBytes];
    smoothers.unshift(smoother);
  }
  const levels = jacobians.map((operator, depth) => ({ operator, smoother: smoothers[depth] }));
  const transfers = jacobians.slice(1).map((below, depth) => transferBetween(spaces[depth], below));
  const stretched =
    degree > 2 ? aspectRatios(space).filter((aspect) => aspect > variant.closedAboveAspect) : [];
  const eachWay = stretched.length > variant.thirdSweepAboveCells ? 3 : 2;
  const sweeps = { preSweeps: eachWay, postSweeps: eachWay, coarsestSweeps: 1 };
  const cycle = multigridCycle(runtime, { levels, transfers }, { shape: 'V', scheme: 'linear', ...sweeps });
  const [rhs, ...coarseStates] = spaces.map(({ size }) => runtime.arena.doubles(size));
  const isDirect = levels.length === 1;
  let finestPenalties: Backflow['penalties'] = [];

  return {
    levels: levels.length,
    /** The fraction of the patches' inverses that is kept, by size. */
    resident: isDirect ? 1 : keptBytes / allBytes,
    /** Makes every level that of the Jacobian at this state. It evaluates the equations' form. */
    linearise(state: Float64Array): void {
      const [parameters, states] = [equations.parametersAt(state), [state, ...coarseStates]];
      const finestSupg = Math.max(parameters.supg, isDirect ? 0 : variant.finestSupg);
      jacobians.forEach((jacobian, depth) => {
        if (depth > 0) transfers[depth - 1].restrictState(states[depth - 1], states[depth]);
        const supg = depth > 0 ? 1 : finestSupg;
        jacobian.form.setParameters(listed({ ...parameters, supg, supgDerivative: Number(isDirect) }));
        // Only the linearisation that this stores is wanted.
        jacobian.form.apply('residual', states[depth], rhs.fill(0), rhs, rhs);
        const { penalties } = backflowAt(spaces[depth], states[depth], parameters.supg);
        if (depth === 0) finestPenalties = penalties;
        jacobian.update(penalties);
        smoothers[depth].renew();
      });
    },
    /** Overwrites `correction` with one cycle's answer. Returns the smoothing that it took, in sweeps of the finest level. */
    cycle(residual: Float64Array, correction: Float64Array): number {
      const before = cycle.workUnits;
      rhs.set(residual);
      for (const { row, divisor } of finestPenalties) rhs[row] /= divisor;
      jacobians[0].condense(rhs);
      cycle.smooth(correction.fill(0), rhs, 1);
      jacobians[0].recover(correction);
      return cycle.workUnits - before;
    },
  };
}
