// The turbulent equations on one mesh. k and g range over many orders, so each is measured in a unit of its own at each node.
import type { Operator, Runtime } from '@vcycle/core';
import { AssembledForm, type BlockMatrix } from '@vcycle/fem';
import type { Subdivided } from '@vcycle/mesh/triangles';
import { faceBlocksAlong } from '../boundary/sides';
import { spaceOf } from '../space';
import type { TurbulentFlow } from '../turbulent-flow';
import { FlowEquations, type Linearisation } from './flow-equations';
import { backflowInertia, diffusiveFluxes, FLUX_SUMS, kOmega } from './k-omega';
import { filtered, G, K } from './unknowns';

/** A k whose eddy viscosity is this fraction of the fluid's own is as good as none. */
const NEGLIGIBLE_EDDY_VISCOSITY = 0.1;
/** In one step, k and g grow by no more than so many of their units, and keep at least this fraction of themselves. */
const STEP_LIMITS = [
  { field: K, growth: 3, kept: 0.05 },
  { field: G, growth: 1, kept: 0.4 },
];
/** The singles of a node in a vector of the matrix. */
const WIDTH = 8;
const LARGEST_SINGLE = 1e30;
const TRAPEZOIDAL_RULE = { points: [[0], [1]], weights: [0.5, 0.5] };

export class TurbulentEquations extends FlowEquations<Subdivided> {
  /** Those of k and g are divided by their units, which makes all five flow rates. */
  readonly scaled: Operator;
  /** While it is set, the scaled equations are those of the mean flow alone. */
  turbulenceFrozen = false;
  private readonly fluxSums: Float64Array;
  private readonly fluxes: AssembledForm;
  private readonly backflow: AssembledForm;
  /** From the last linearisation: the unit of each unknown, and its inverse. Both are 0 if it is not solved for. */
  private readonly units: Float32Array;
  private readonly weights: Float32Array;

  constructor(
    runtime: Runtime,
    mesh: Subdivided,
    override readonly flow: TurbulentFlow,
  ) {
    const { arena } = runtime;
    const space = spaceOf(runtime, mesh, 1, flow.units.length);
    const known = arena.doubles(FLUX_SUMS * space.nodeCount);
    // k may be far too small for singles.
    super(runtime, space, flow, {
      fields: 5,
      inCells: { simplexFunction: kOmega },
      known,
      precision: 'double',
    });
    const options = { fields: 5, parameters: this.parameters };
    const outlets = faceBlocksAlong(this.sides.filter(({ condition }) => condition.type === 'outlet'));
    const inCells = { over: space.blocks, simplexFunction: diffusiveFluxes };
    const onOutlets = { over: outlets, integrand: backflowInertia, rule: TRAPEZOIDAL_RULE };
    this.fluxSums = known;
    this.fluxes = new AssembledForm(runtime, space, [inCells], options);
    this.backflow = new AssembledForm(runtime, space, [onOutlets], {
      ...options,
      residual: false,
      jacobian: true,
    });
    [this.units, this.weights] = [0, 1].map(() => arena.singles(this.free.length));
    this.scaled = {
      size: this.size,
      residual: (state, rhs, out) => {
        this.residual(state, rhs, out);
        const weight = Number(!this.turbulenceFrozen);
        for (let node = 0; node < space.nodeCount; node++) {
          out[5 * node + K] *= weight / this.unitOfK(state, node);
          out[5 * node + G] *= weight / state[5 * node + G];
        }
      },
    };
  }

  override residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    this.sumFluxes(state);
    super.residual(state, rhs, out);
  }

  /** The Jacobian leaves out how the recovered diffusion depends on the state, which would widen its pattern. */
  override linearise(state: Float64Array, matrix: BlockMatrix, linearisation: Linearisation): void {
    this.sumFluxes(state);
    super.linearise(state, matrix, linearisation);
  }

  override correct(state: Float64Array, correction: Float64Array): void {
    for (let row = 0; row < state.length; row++)
      if (correction[row] !== 0)
        state[row] = row % 5 < K ? state[row] + correction[row] : filtered(state[row], correction[row]);
  }

  override addStep(state: Float64Array, step: Float64Array, length = 1): void {
    for (let first = 0; first < state.length; first += 5)
      for (let row = first; row < first + K; row++) state[row] += length * step[row];
    for (const { field, growth, kept } of STEP_LIMITS) {
      for (let row = field, at = field; row < state.length; row += 5, at += WIDTH) {
        const change = length * this.units[at] * Math.min(step[row], growth);
        if (change !== 0) state[row] = Math.max(kept * state[row], filtered(state[row], change));
      }
    }
  }

  protected completeJacobian(
    state: Float64Array,
    matrix: BlockMatrix,
    { rhs, unscaled }: Linearisation,
  ): void {
    const { free, units, weights } = this;
    this.backflow.addJacobian(state, matrix);
    if (rhs) {
      // Section 7: a source that the cycle hands down and that would drain k or g goes on the diagonal, over their value.
      weights.fill(0);
      for (let first = 0, at = 0; first < rhs.length; first += 5, at += WIDTH)
        for (let field = K; field <= G; field++)
          if (rhs[first + field] < 0)
            weights[at + field] = Math.min(LARGEST_SINGLE, -rhs[first + field] / state[first + field]);
      matrix.addToDiagonal(weights);
    }
    units.set(free);
    weights.set(free);
    const isSolved = Number(!this.turbulenceFrozen);
    for (let node = 0, at = 0; !unscaled && at < units.length; node++, at += WIDTH) {
      units[at + K] *= isSolved * this.unitOfK(state, node);
      units[at + G] *= isSolved * state[5 * node + G];
      for (let k = at + K; k <= at + G; k++) weights[k] = units[k] && 1 / units[k];
    }
    matrix.scale(weights, units);
  }

  /** The form subtracts, so the sums and their counts are both negative. */
  private sumFluxes(state: Float64Array): void {
    this.fluxes.subtract(state, this.fluxSums.fill(0));
  }

  /** The mean of k around a node, since its own may be as good as 0 beside a turbulent neighbour. */
  private unitOfK(state: Float64Array, node: number): number {
    const { rowStarts, columns } = this.space.pattern;
    let sum = 0;
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++)
      sum += state[5 * columns[entry] + K];
    const negligible = (NEGLIGIBLE_EDDY_VISCOSITY * this.flow.viscosity) / state[5 * node + G] ** 2;
    return sum / (rowStarts[node + 1] - rowStarts[node]) + negligible;
  }
}
