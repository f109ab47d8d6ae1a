// The flow on one space: its equations, its state, and Newton's method for it.
import { residualSize, type Runtime } from '@vcycle/core';
import { atPoints, onOtherMesh, onSameMesh, removeDirections } from '@vcycle/fem';
import type { CellMesh } from '@vcycle/mesh/meshing';
import { boundaryValues } from '../boundary/values';
import { type Context, HpSolution, type SolutionData } from '../solution/solution';
import { Equations } from './equations';
import { NewtonKrylov } from './newton-krylov';

export type Guess = Pick<SolutionData, 'mesh' | 'space' | 'values'>;

export class DiscreteFlow {
  readonly equations: Equations;
  readonly newtonKrylov: NewtonKrylov;
  /** At first it is rest, but for the velocities that are given. */
  readonly state: Float64Array;
  readonly rhs: Float64Array;
  private readonly given: Float64Array;
  private readonly masses: Float64Array;

  constructor(
    private readonly runtime: Runtime,
    private readonly context: Context,
    readonly mesh: CellMesh,
    degree: number,
  ) {
    const equations = (this.equations = new Equations(runtime, context.model, mesh, degree));
    this.newtonKrylov = new NewtonKrylov(runtime, equations);
    [this.state, this.rhs] = [0, 1].map(() => runtime.arena.doubles(equations.size));
    this.given = boundaryValues(runtime, context.model, equations.space, equations.patches);
    this.masses = equations.masses();
    this.state.set(this.given);
  }

  /** Makes the state these values at the points, but for the velocities that are given. */
  startFrom(values: Float64Array): void {
    const { state, given, equations } = this;
    const { space, fields, constraints } = equations;
    for (let point = 0; point < space.nodeOfPoint.length; point++)
      for (let k = 0, at = fields * space.nodeOfPoint[point]; k < fields; k++, at++)
        state[at] = constraints.free[at] ? values[fields * point + k] : given[at];
    removeDirections(constraints, fields, state);
    equations.linearPressure?.interpolate(state);
  }

  interpolate({ mesh, space, values }: Guess): void {
    const { space: own, fields } = this.equations;
    this.startFrom((mesh === this.mesh ? onSameMesh : onOtherMesh)(space, own, values, fields));
  }

  asGuess(): Guess {
    const { space, fields } = this.equations;
    return { mesh: this.mesh, space, values: atPoints(space, this.state, fields) };
  }

  /** Its size. The Jacobian is then at that state, as it is at the flow's own after `solution`. */
  residual(state = this.state): number {
    const { runtime } = this;
    const release = runtime.arena.mark();
    const size = residualSize(runtime, this.equations, runtime.arena.copyOf(state), this.rhs);
    release();
    return size;
  }

  solution(more: Pick<SolutionData, 'reached' | 'recipe'>): HpSolution {
    const { equations, mesh, masses } = this;
    const reactions = equations.reactions(this.state);
    const data = { ...this.asGuess(), boundaries: mesh.boundaries, reactions, masses, ...more };
    return new HpSolution(this.context, data, equations.patches);
  }
}
