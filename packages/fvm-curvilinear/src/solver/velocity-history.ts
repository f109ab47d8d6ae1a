import { both, type Pair } from '../discretisation/domain/chart';
import type { FlowCase } from '../discretisation/domain/flow';
import type { FlowSolution } from '../solution/solution';
import { solutionFrom } from '../solution/turbulent';
import { cellVelocities } from '../solution/values';

/** Adds to a solution its rate of change, by the difference that the time step itself takes. */
export class Accelerometer {
  /** The velocities of the last steps, latest first. */
  private earlier: Pair<Float64Array>[] = [];
  private weights: readonly number[] = [];

  constructor(
    private readonly flow: FlowCase,
    past: readonly FlowSolution[],
  ) {
    for (const solution of past) this.remember(solution);
  }

  remember({ block, values }: FlowSolution): void {
    this.earlier = [cellVelocities(block, values), ...this.earlier.slice(0, 1)];
  }

  /** The weights of the new state, and of the last two. */
  weigh(weights: readonly number[]): void {
    this.weights = weights;
  }

  measured(solution: FlowSolution): FlowSolution {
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
