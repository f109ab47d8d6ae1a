// Distributive Gauss-Seidel: a sweep of the momentum equations, and then one of continuity through a potential χ.
import { multigridCycle, type Smoother, type Span } from '@vcycle/core';
import type { Layout } from './layout';
import { type Level, levelOf } from './level';
import { longestCell, thinnestCell } from './line';
import { upwindOperator } from './operators';
import { flowTransfer, potentialTransfer } from './transfer';

/**
 * The paper's sweep is unstable where the flow turns within a few cells, as on any coarse grid of a fast flow:
 * there Q and ∇ do not commute. So both halves of a sweep get some inertia, as in a step in time.
 */
interface Weights {
  /** Of Gauss-Seidel's steps. */
  readonly step: number;
  /** Added to the momentum equations' diagonal, and to Q in the pressure's correction; in upwind diagonals. */
  readonly momentumInertia: number;
  readonly pressureInertia: number;
  /** The shares of Q's convection and of the walls' friction in the pressure's correction. */
  readonly convection: number;
  readonly shear: number;
}

const BY_POINTS: Weights = {
  step: 1.07,
  momentumInertia: 0.6,
  pressureInertia: 0.55,
  convection: 0.7,
  shear: 0.7,
};
/** Solving a whole plane makes χ large and smooth, and the same terms would overshoot. */
const BY_PLANES: Weights = {
  step: 1,
  momentumInertia: 0.9,
  pressureInertia: 0.45,
  convection: 0.4,
  shear: 0.3,
};

/** How a sweep cuts the planes; see `slabStart` in kernels/box.ts. */
interface Slabs {
  readonly count: number;
  readonly phase: Span;
}

const PHASES = [0, 1];

function slabsOf({ equations, layout }: Level, count: number): Slabs {
  return { count, phase: equations.runtime.span(Math.ceil(count / 2), (2 * layout.size) / count) };
}

/** Thick slabs carry a correction far downstream, and many slabs keep many threads busy. */
function marchingSlabs(level: Level): Slabs {
  const { field, cells } = level.layout;
  const wanted = field < 15_000 ? 1 : field < 100_000 ? 4 : field < 800_000 ? 8 : 16;
  return slabsOf(level, Math.min(wanted, cells[2]));
}

/** The parts of a sweep on one level. `potential` is scratch space for one field. */
function passes(
  { kernels, box, equations }: Level,
  { count, phase: span }: Slabs,
  weights: Weights,
  potential: Float64Array,
) {
  return {
    momentum(phase: number, state: Float64Array, rhs: Float64Array): void {
      const { density, upwinding } = equations;
      kernels.relaxMomentum(
        span,
        box,
        count,
        phase,
        state,
        rhs,
        potential,
        density,
        upwinding,
        weights.momentumInertia,
        weights.step,
      );
    },
    /** With no `state`, it is on ∇²χ = rhs alone. */
    potential(phase: number, chi: Float64Array, rhs: Float64Array, state?: Float64Array): void {
      kernels.relaxPotential(span, box, count, phase, state ? 1 : 0, state ?? chi, chi, rhs, weights.step);
    },
    distribute(state: Float64Array): void {
      const { density, upwinding, flow } = equations;
      const [carrying, inertia] = [weights.convection * density, weights.pressureInertia * density];
      for (const phase of PHASES)
        kernels.distribute(
          span,
          box,
          count,
          phase,
          state,
          potential,
          carrying,
          flow.viscosity,
          upwinding,
          inertia,
          weights.shear,
        );
    },
  };
}

export function pointRelaxation(level: Level, potential: Float64Array, potentialSweeps: number): Smoother {
  const pass = passes(level, marchingSlabs(level), BY_POINTS, potential);
  return {
    smooth(state, rhs, sweeps) {
      for (let sweep = 0; sweep < sweeps; sweep++) {
        for (const phase of PHASES) pass.momentum(phase, state, rhs);
        level.outlet?.relax(state, rhs);
        for (let again = 0; again < potentialSweeps; again++)
          for (const phase of PHASES) pass.potential(phase, potential, rhs, state);
        pass.distribute(state);
      }
    },
  };
}

const PLANE_CYCLE = { shape: 'V', preSweeps: 1, postSweeps: 1, coarsestSweeps: 1 } as const;

/**
 * Zebra relaxation of planes across z. Alternate planes do not touch, so one cycle on grids that are coarser
 * only in x and y, and that relax only those planes, is a two-dimensional multigrid cycle in each of them.
 */
export function planeRelaxation(
  finest: Level,
  coarser: readonly Layout[],
  potential: Float64Array,
): Smoother {
  const { equations, kernels, layout, box, planes } = finest;
  const { runtime } = equations;
  const levels = [finest, ...coarser.map((within) => levelOf(equations, within, true))];
  // Over a whole plane, the walls' friction must not add up to much more than Q does along z.
  const [x, y, z] = layout.lines;
  const most = (1 + 1 / (8 * longestCell(z) ** 2)) * Math.min(thinnestCell(x), thinnestCell(y));
  const weights = { ...BY_PLANES, shear: Math.min(BY_PLANES.shear, most) };
  const zebra = levels.map((level) => passes(level, slabsOf(level, layout.cells[2]), weights, potential));
  const imbalance = runtime.arena.doubles(layout.field);
  let phase = 0;

  const momentum = multigridCycle(
    runtime,
    {
      levels: levels.map((level, k) => ({
        operator: upwindOperator(level),
        smoother: {
          smooth(state, rhs) {
            zebra[k].momentum(phase, state, rhs);
            if (phase === 1) level.outlet?.relax(state, rhs);
          },
        },
      })),
      transfers: levels.slice(1).map((level, k) => flowTransfer(levels[k], level)),
    },
    { ...PLANE_CYCLE, scheme: 'fas' },
  );
  const continuity = multigridCycle(
    runtime,
    {
      levels: levels.map((level, k) => ({
        operator: {
          size: level.layout.field,
          residual(chi, rhs, out) {
            kernels.potentialResidual(level.planes, level.box, chi, rhs, out);
          },
        },
        smoother: {
          smooth(chi, rhs) {
            zebra[k].potential(phase, chi, rhs);
          },
        },
      })),
      transfers: levels.slice(1).map((level, k) => potentialTransfer(levels[k], level)),
    },
    { ...PLANE_CYCLE, scheme: 'linear' },
  );

  return {
    smooth(state, rhs, sweeps) {
      for (let sweep = 0; sweep < sweeps; sweep++) {
        for (phase of PHASES) momentum.smooth(state, rhs, 1);
        kernels.massResidual(planes, box, state, rhs, imbalance, 0);
        potential.fill(0, 0, layout.field);
        for (phase of PHASES) continuity.smooth(potential, imbalance, 1);
        zebra[0].distribute(state);
      }
    },
  };
}
