import { both, type PerDirection } from '../discretisation/domain/chart';
import type { CurvilinearCase } from '../discretisation/domain/flow';
import type { StaggeredSolution } from '../solution/solution';
import { solutionFrom } from '../solution/turbulent';
import { cellVelocities } from '../solution/values';

/** Adds to a solution its rate of change, by the difference that the time step itself takes. */
export class VelocityHistory {
  /** The velocities of the last steps, latest first. */
  private earlier: PerDirection<Float64Array>[] = [];
  private weights: readonly number[] = [];

  constructor(
    private readonly flow: CurvilinearCase,
    past: readonly StaggeredSolution[],
  ) {
    for (const solution of past) this.remember(solution);
  }

  remember({ block, values }: StaggeredSolution): void {
    this.earlier = [cellVelocities(block, values), ...this.earlier.slice(0, 1)];
  }

  /** The weights of the new state, and of the last two. */
  setWeights(weights: readonly number[]): void {
    this.weights = weights;
  }

  withAcceleration(solution: StaggeredSolution): StaggeredSolution {
    const { weights } = this;
    const { block, values } = solution;
    if (weights.length === 0) return solution;
    const moments = [cellVelocities(block, values), ...this.earlier];
    const acceleration = both((axis) =>
      moments[0][axis].map((_, cell) =>
        moments.reduce((sum, velocities, k) => sum + weights[k] * velocities[axis][cell], 0),
      ),
    );
    return solutionFrom(this.flow, block, { ...values, acceleration });
  }
}
