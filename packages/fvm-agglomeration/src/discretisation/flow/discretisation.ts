// Steady compressible flow on a family of meshes.
import {
  type Discretisation,
  type GridSystem,
  type Problem,
  residualSize,
  type Runtime,
  type Snapshot,
} from '@vcycle/core';
import type { Shocks } from '@vcycle/mesh';
import { type FamilyGrid, gridsOf } from '../grids';
import { type MeshFamily, meshFamily } from '../mesh/family';
import type { AgglomerationOptions } from '../../method';
import { PseudoTime } from '../../solver/pseudo-time';
import { Stepper } from '../../solver/stepper';
import {
  AttachedFlow,
  ExternalFlow,
  isSeparated,
  needsAttaching,
  SEPARATED,
  shocksBehindNose,
} from '../../solution/attachment';
import { flowEquations } from './equations';
import { FIRST_FOCUSED, focusAfter, isFocused } from '../../solution/shocks';
import { COEFFICIENTS, type FlowArrays, FlowSolution } from '../../solution/flow';
import { type Compressible, EDDY, firstEddy, streamOf, totalEnthalpy } from './free-stream';
import { hasVortex, isExternal, swirlOf } from './vortex';

interface FlowGrid extends FamilyGrid {
  readonly shocks?: Shocks;
  /** Whether the flow is kept attached behind the nose. The first mesh decides it for all. */
  readonly attached?: boolean;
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
const SLOWNESS = 6;
/** The first level before which there are focused meshes enough for a bar. */
const FIRST_WITH_BAR = FIRST_FOCUSED + 4;
/** On a fine inviscid mesh, the kinks where a shock crosses the mesh's lines may wander for ever. This many steps show it. */
const RESTLESS_SHOCK_STEPS = 20;
/** A flow that is separated after this many cycles from the free stream will not come back to the wall. */
const START_UP_CYCLES = 40;
/** Samples along a wall keep up to this many of its edges. */
const SURFACE_POINTS = 2000;

export function flowDiscretisation(
  problem: Problem,
  physics: Compressible,
  options: AgglomerationOptions,
): Discretisation<FlowGrid, FlowSolution> {
  const stream = streamOf(physics);
  const plain = meshFamily(problem);
  let latest = { shocks: {} as Shocks, attached: false, family: plain };
  function familyFor(shocks: Shocks = {}, attached = false): MeshFamily {
    if (
      shocks.upper !== latest.shocks.upper ||
      shocks.lower !== latest.shocks.lower ||
      attached !== latest.attached
    ) {
      const base = attached ? (plain.focusedOnNose?.() ?? plain) : plain;
      latest = { shocks, attached, family: base.focusedOn?.(shocks) ?? base };
    }
    return latest.family;
  }
  const vortex = hasVortex(problem, plain.mesh(0), stream, options.vortex);
  const viscous = stream.viscosity > 0;
  const external = !viscous && isExternal(plain.mesh(0), stream);
  const kindOf = (attached: boolean) => (attached ? AttachedFlow : external ? ExternalFlow : FlowSolution);

  function systemOn(
    runtime: Runtime,
    { level, label, shocks, attached = false }: FlowGrid,
    offered: FlowSolution | undefined,
  ): GridSystem<FlowSolution> {
    // A focused mesh is followed by a plain one only if it failed.
    const failed = isFocused(offered?.shocks) && !isFocused(shocks);
    const guess = failed || attached !== offered instanceof AttachedFlow ? undefined : offered;
    const start = !guess
      ? START.cold
      : isFocused(shocks) && level === FIRST_FOCUSED
        ? START.focusing
        : START.warm;
    const family = familyFor(shocks, attached);
    const mesh = family.mesh(level);
    const equations = flowEquations(
      runtime,
      mesh,
      stream,
      options,
      vortex ? swirlOf(mesh, stream) : undefined,
      attached,
    );
    const { numbers, given } = equations;
    const [finest] = equations.levels;
    const stepper = new Stepper(runtime, equations, options);
    const solver = new PseudoTime(runtime, stepper, options);
    const count = numbers.length;
    const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(finest.size));

    function load({ flow, eddies }: Pick<FlowArrays, 'flow' | 'eddies'>): void {
      for (let k = 0; k < flow.length; k++) state[4 * numbers[k >> 2] + (k & 3)] = flow[k];
      for (let node = 0; node < eddies.length; node++) state[4 * count + numbers[node]] = eddies[node];
      for (const [place, value] of given) state[place] = value;
    }
    const free = [0, ...stream.direction, 1];
    for (let k = 0; k < state.length; k++) state[k] = k < 4 * count ? free[k & 3] : EDDY.free;
    for (const [place, value] of given) state[place] = value;
    const restResidual = residualSize(runtime, stepper.operator, state, rhs);
    if (guess) {
      const { flow, eddies } = guess.arrays;
      load({
        flow: family.interpolate(flow, 4, guess.level, level, guess.cells),
        eddies: stream.turbulent ? family.interpolate(eddies, 1, guess.level, level, guess.cells) : eddies,
      });
    } else if (stream.turbulent) {
      state.set(
        equations.distances.map((distance) => firstEddy(stream, distance)),
        4 * count,
      );
    }

    const newFields = () => ({
      flow: new Float64Array(4 * count),
      eddies: new Float64Array(stream.turbulent ? count : 0),
      vorticity: new Float64Array(count),
    });
    let glimpsed: ReturnType<typeof newFields> | undefined;

    function solutionIn(into: ReturnType<typeof newFields>): FlowSolution {
      const release = runtime.arena.mark();
      const imbalance = runtime.arena.doubles(finest.size);
      finest.imbalance(state, rhs, imbalance);
      const reactions = mesh.rim.flatMap(({ from, to }) =>
        [from, to].flatMap((node) =>
          [1, 1, totalEnthalpy(stream)].map((unit, k) =>
            given.has(4 * numbers[node] + 1 + k) ? unit * imbalance[4 * numbers[node] + 1 + k] : 0,
          ),
        ),
      );
      release();
      const { flow, eddies, vorticity } = into;
      for (let k = 0; k < flow.length; k++) flow[k] = state[4 * numbers[k >> 2] + (k & 3)];
      for (let node = 0; node < eddies.length; node++) eddies[node] = state[4 * count + numbers[node]];
      for (let node = 0; node < count; node++) vorticity[node] = finest.vorticityAt(numbers[node]);
      return new (kindOf(attached))(
        level,
        mesh,
        stream,
        { ...into, reactions: Float64Array.from(reactions) },
        shocks,
      );
    }
    return {
      restResidual,
      superlinear: options.krylov,
      get errorHalfLife() {
        return solver.superlinear ? 0 : SLOWNESS;
      },
      *solve(goal) {
        const dispensable = isFocused(shocks) && level >= FIRST_WITH_BAR;
        const idleNewtonSteps = dispensable && !viscous ? RESTLESS_SHOCK_STEPS : undefined;
        const report = yield* solver.solve({ ...start, idleNewtonSteps }, state, rhs, goal);
        if (report.reason === 'converged') return report;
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
        const fields = glimpsed ?? newFields();
        glimpsed = undefined;
        return solutionIn(fields);
      },
      solutionView: () => solutionIn((glimpsed ??= newFields())),
      work: () => stepper.work(solver.steps),
    };
  }

  /** On the first mesh, an inviscid flow that separates at the nose is begun again, and kept attached. */
  function open(runtime: Runtime, grid: FlowGrid, guess: FlowSolution | undefined): GridSystem<FlowSolution> {
    const release = runtime.arena.mark();
    let system = systemOn(runtime, grid, guess);
    if (!external || grid.level > 0 || grid.attached) return system;
    const solutionView = () => system.solutionView?.() ?? system.solution();
    let spent = { cycles: 0, workUnits: 0 };
    return {
      restResidual: system.restResidual,
      superlinear: system.superlinear,
      get errorHalfLife() {
        return system.errorHalfLife;
      },
      *solve(goal) {
        const fails = () => system.work().cycles >= START_UP_CYCLES && needsAttaching(solutionView());
        const report = yield* system.solve((residuals) => goal(residuals) || fails());
        if (!needsAttaching(solutionView())) return report;
        spent = system.work();
        release();
        system = systemOn(runtime, { ...grid, attached: true }, guess);
        return yield* system.solve(goal);
      },
      solution: () => system.solution(),
      solutionView,
      work() {
        const { cycles, workUnits, details } = system.work();
        return { cycles: cycles + spent.cycles, workUnits: workUnits + spent.workUnits, details };
      },
    };
  }

  function restore({ numbers: { level, upperShock, lowerShock, attached }, arrays }: Snapshot): FlowSolution {
    const shocks = { upper: upperShock, lower: lowerShock };
    const mesh = familyFor(shocks, attached === 1).mesh(level);
    return new (kindOf(attached === 1))(level, mesh, stream, arrays as FlowArrays, shocks);
  }

  const perNode = { unknowns: stream.turbulent ? 5 : 4, bytes: 3000 };
  function grid(level: number, coarser?: FlowSolution, later?: FlowSolution): FlowGrid | undefined {
    const attached = (coarser ?? later) instanceof AttachedFlow;
    const found = plain.focusedOn && coarser && focusAfter(coarser, level);
    const shocks = attached ? shocksBehindNose(found) : found;
    const planned = gridsOf(familyFor(shocks, attached), perNode).grid(level);
    return planned && { ...planned, shocks, attached };
  }
  const walls = [...problem.boundaries].filter(
    ([, { condition, curves }]) => condition.type === 'wall' && curves?.length,
  );
  const { pressureDrag, frictionDrag, ...whole } = COEFFICIENTS;
  return {
    order: 2,
    convergenceOf(name, extra) {
      const focused = isFocused(latest.shocks);
      const quantity = problem.quantities.get(name) ?? {};
      const load = extra ? name : 'coefficient' in quantity ? quantity.coefficient : undefined;
      // The entropy that a shock leaves on a slip wall depends on its place in its cell. It makes a slip line at the
      // trailing edge, where the circulation converges slowly.
      const slips = focused && !viscous;
      // In attached flow, the trailing edge's slow error is of the size of the nose's, and may cancel it for a while.
      const { attached } = latest;
      return {
        order: (slips || attached) && load !== 'drag' ? 1 : 2,
        erratic: slips,
        slowTerms: attached,
        knownToConverge: (focused || attached) && load !== undefined,
      };
    },
    notes:
      problem.domain.shape === 'airfoil' && problem.solve.grading === 'uniform'
        ? ["An airfoil's mesh is graded, whatever solve.grading says."]
        : [],
    extras: walls.length === 0 ? undefined : viscous ? { ...whole, pressureDrag, frictionDrag } : whole,
    samples: Object.fromEntries(
      walls.map(([name]) => [
        name,
        { along: name, fields: viscous ? ['cp', 'cf'] : ['cp'], points: SURFACE_POINTS },
      ]),
    ),
    requested: gridsOf(plain, perNode).requested,
    grid,
    open,
    restore,
    warmStart: restore,
  };
}
