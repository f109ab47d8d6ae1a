// The solve of a steady compressible flow on one mesh.
import { type GridSystem, residualSize, type Runtime } from '@vcycle/core';
import type { Shocks } from '@vcycle/mesh';
import { compressibleEquations } from '../discretisation/flow/equations';
import {
  EDDY,
  type FreeStream,
  initialEddyVariable,
  totalEnthalpy,
} from '../discretisation/flow/free-stream';
import { farFieldVortex } from '../discretisation/flow/vortex';
import type { FamilyGrid } from '../discretisation/grids';
import type { MeshFamily } from '../discretisation/mesh/family';
import type { AgglomerationOptions } from '../options';
import { AttachedFlow, isSeparated, SEPARATED, solutionClassFor } from '../solution/attachment';
import type { CompressibleSolution } from '../solution/flow';
import { FIRST_FOCUSED, isFocused } from '../solution/shocks';
import { flowSolver } from './nonlinear';

export interface ShockAdaptedGrid extends FamilyGrid {
  readonly shocks?: Shocks;
  /** Whether the flow is kept attached behind the nose. The first mesh decides it for all. */
  readonly attached?: boolean;
}

/** What all the meshes of a case have in common. */
export interface CompressibleCase {
  readonly stream: FreeStream;
  readonly options: AgglomerationOptions;
  /** Whether the far field has the vortex of the lift. */
  readonly vortex: boolean;
  /** Whether it is an inviscid subsonic stream round closed bodies. */
  readonly external: boolean;
  familyFor(shocks?: Shocks, attached?: boolean): MeshFamily;
}

/**
 * From the free stream; from another mesh's or another case's solution; and on the first mesh that is focused on
 * shocks, where they have many small cells to cross.
 */
const START = {
  cold: { courant: 2, patience: 25 },
  warm: { courant: 50, patience: 10 },
  focusing: { courant: 10, patience: 60, whileMoving: 40 },
};
/** Steps that are not yet Newton's take about this many to halve the error of the lift. */
const ERROR_HALF_LIFE = 6;
/** The first level before which there are focused meshes enough for a bar. */
const FIRST_WITH_BAR = FIRST_FOCUSED + 4;
/** On a fine inviscid mesh, the kinks where a shock crosses the mesh's lines may move for ever. This many steps show it. */
const MOVING_SHOCK_STEPS = 20;

export type CompressibleSystem = GridSystem<CompressibleSolution> & { solutionView(): CompressibleSolution };

export function flowSystem(
  runtime: Runtime,
  flow: CompressibleCase,
  { level, label, shocks, attached = false }: ShockAdaptedGrid,
  offered: CompressibleSolution | undefined,
): CompressibleSystem {
  const { stream, options, external } = flow;
  // A focused mesh is followed by a plain one only if it failed.
  const failed = isFocused(offered?.shocks) && !isFocused(shocks);
  const guess = failed || attached !== offered instanceof AttachedFlow ? undefined : offered;
  const start = !guess
    ? START.cold
    : isFocused(shocks) && level === FIRST_FOCUSED
      ? START.focusing
      : START.warm;
  const dispensable = isFocused(shocks) && level >= FIRST_WITH_BAR;
  const idleNewtonSteps = dispensable && stream.viscosity === 0 ? MOVING_SHOCK_STEPS : undefined;

  const family = flow.familyFor(shocks, attached);
  const mesh = family.mesh(level);
  const vortex = flow.vortex ? farFieldVortex(mesh, stream) : undefined;
  const equations = compressibleEquations(runtime, mesh, stream, options, vortex, attached);
  const { numbers, dirichletValues } = equations;
  const [finest] = equations.levels;
  const solver = flowSolver(runtime, equations, options, { ...start, idleNewtonSteps });
  const count = numbers.length;
  const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(finest.size));

  const free = [0, ...stream.direction, 1];
  for (let k = 0; k < state.length; k++) state[k] = k < 4 * count ? free[k & 3] : EDDY.free;
  for (const [place, value] of dirichletValues) state[place] = value;
  const restResidual = residualSize(runtime, solver.steps.operator, state, rhs);
  if (guess) {
    const values = family.interpolate(guess.arrays.flow, 4, guess.level, level, guess.cells);
    const eddies = stream.turbulent
      ? family.interpolate(guess.arrays.eddies, 1, guess.level, level, guess.cells)
      : [];
    for (let k = 0; k < values.length; k++) state[4 * numbers[k >> 2] + (k & 3)] = values[k];
    for (let node = 0; node < eddies.length; node++) state[4 * count + numbers[node]] = eddies[node];
    for (const [place, value] of dirichletValues) state[place] = value;
  } else if (stream.turbulent) {
    state.set(
      equations.distances.map((distance) => initialEddyVariable(stream, distance)),
      4 * count,
    );
  }

  const newFields = () => ({
    flow: new Float64Array(4 * count),
    eddies: new Float64Array(stream.turbulent ? count : 0),
    vorticity: new Float64Array(count),
  });
  let viewed: ReturnType<typeof newFields> | undefined;

  function solutionIn(into: ReturnType<typeof newFields>): CompressibleSolution {
    const release = runtime.arena.mark();
    const imbalance = runtime.arena.doubles(finest.size);
    finest.imbalance(state, rhs, imbalance);
    const reactions = mesh.boundaryEdges.flatMap(({ from, to }) =>
      [from, to].flatMap((node) =>
        [1, 1, totalEnthalpy(stream)].map((unit, k) =>
          dirichletValues.has(4 * numbers[node] + 1 + k) ? unit * imbalance[4 * numbers[node] + 1 + k] : 0,
        ),
      ),
    );
    release();
    for (let k = 0; k < into.flow.length; k++) into.flow[k] = state[4 * numbers[k >> 2] + (k & 3)];
    for (let node = 0; node < into.eddies.length; node++)
      into.eddies[node] = state[4 * count + numbers[node]];
    for (let node = 0; node < count; node++) into.vorticity[node] = finest.vorticityAt(numbers[node]);
    const arrays = { ...into, reactions: Float64Array.from(reactions) };
    return new (solutionClassFor(external, attached))(level, mesh, stream, arrays, shocks);
  }

  return {
    restResidual,
    superlinear: options.krylov,
    get errorHalfLife() {
      return solver.superlinear() ? 0 : ERROR_HALF_LIFE;
    },
    *solve(goal) {
      const report = yield* solver.solve(state, rhs, goal);
      if (report.reason === 'converged') return report;
      if (options.iteration === 'paper') {
        const message = `The paper's iteration ${report.reason} on the ${label} grid. It takes every step whole, with no pseudo-time. Start it nearer the solution with solve.options.preconverge, or remove solve.options.iteration.`;
        return { ...report, message };
      }
      if (external && isSeparated(solutionIn(newFields()))) {
        const message = `The solve did not converge on the ${label} grid. ${SEPARATED} Lower the angle of attack or the Mach number, or give physics.reynolds.`;
        return { ...report, message };
      }
      if (!dispensable) return report;
      // The plain mesh that would come next is larger than the last focused one, and yet less accurate.
      const message = `The shocks would not come to rest on the ${label} grid, so the values are those of the grid before. Ask for less accuracy, or give a quantity a "within".`;
      return { ...report, unrecoverable: true, message };
    },
    solution() {
      const fields = viewed ?? newFields();
      viewed = undefined;
      return solutionIn(fields);
    },
    solutionView: () => solutionIn((viewed ??= newFields())),
    work: () => solver.work(),
  };
}
