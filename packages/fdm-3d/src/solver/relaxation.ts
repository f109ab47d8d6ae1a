// Distributive Gauss-Seidel: a sweep of the momentum equations, and then one of continuity through a potential χ.
import { multigridCycle, type Smoother, type Span } from '@vcycle/core';
import type { CellLayout } from '../discretisation/layout';
import { type DgsLevel, levelOf } from '../discretisation/level';
import { longestCell, thinnestCell } from '../discretisation/line';
import { countOf } from '../discretisation/parallel/partition';
import { splitOf, upwindOperator } from '../discretisation/operators';
import { flowTransfer, potentialTransfer } from './transfer';

/**
 * The paper's sweep is unstable where the flow turns within a few cells, as on any coarse grid of a fast flow:
 * there Q and ∇ do not commute. So both halves of a sweep get some inertia, as in a step in time.
 */
interface SweepWeights {
  /** Added to the momentum equations' diagonal, and to Q in the pressure's correction; in upwind diagonals. */
  readonly momentumInertia: number;
  readonly pressureInertia: number;
  /** The weights of Q's convection and of the walls' friction in the pressure's correction. */
  readonly convection: number;
  readonly shear: number;
}

/**
 * The paper's (16): p loses Qχ, and nothing else. It does not say what Q is beside a wall. Here it has the wall's
 * friction, as it does for a velocity. With none, the rates are far worse than those of its Table II.
 */
const PLAIN: SweepWeights = { momentumInertia: 0, pressureInertia: 0, convection: 1, shear: 1 };
const BY_POINTS: SweepWeights = {
  momentumInertia: 0.4,
  pressureInertia: 0.4,
  convection: 0.4,
  shear: 0.7,
};
/** Solving a whole plane makes χ large and smooth, and the walls' friction would overshoot. */
const BY_PLANES: SweepWeights = {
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
const planesOf = ({ layout }: DgsLevel) => countOf(layout.ownCells(2));

function slabsOf({ equations, layout }: DgsLevel, count: number): Slabs {
  return {
    count,
    phase: equations.runtime.span(Math.ceil(count / 2), (2 * layout.size) / Math.max(1, count)),
  };
}

/** Thick slabs carry a correction far downstream, and many slabs keep many threads busy. */
function marchingSlabs(level: DgsLevel): Slabs {
  const { field } = level.layout;
  const wanted = field < 15_000 ? 1 : field < 100_000 ? 4 : field < 800_000 ? 8 : 16;
  return slabsOf(level, Math.min(wanted, planesOf(level)));
}

/** The parts of a sweep on one level. `potential` is scratch space for one field. */
function passes(
  { kernels, box, equations, exchangeHalo }: DgsLevel,
  { count, phase: span }: Slabs,
  weights: SweepWeights,
  potential: Float64Array,
) {
  return {
    momentum(phase: number, state: Float64Array, rhs: Float64Array): void {
      const { density, rate, upwinding } = equations;
      kernels.relaxMomentum(
        span,
        box,
        count,
        phase,
        state,
        rhs,
        potential,
        density,
        rate,
        upwinding,
        weights.momentumInertia,
      );
    },
    /** With no `state`, it is on ∇²χ = rhs alone. */
    potential(phase: number, chi: Float64Array, rhs: Float64Array, state?: Float64Array): void {
      kernels.relaxPotential(span, box, count, phase, state ? 1 : 0, state ?? chi, chi, rhs);
    },
    distribute(state: Float64Array): void {
      const { density, rate, upwinding, flow } = equations;
      const [convectingDensity, inertia] = [weights.convection * density, weights.pressureInertia * density];
      for (const phase of PHASES)
        kernels.distribute(
          span,
          box,
          count,
          phase,
          state,
          potential,
          convectingDensity,
          flow.viscosity,
          upwinding,
          inertia,
          weights.shear,
          density * rate,
        );
      exchangeHalo(state, 1);
    },
  };
}

/** Ranks sweep their own cells at the same time, each with the others' values from before the pass. */
export function pointRelaxation(level: DgsLevel, potential: Float64Array, potentialSweeps: number): Smoother {
  const pass = passes(level, marchingSlabs(level), level.equations.isPaper ? PLAIN : BY_POINTS, potential);
  return {
    smooth(state, rhs, sweeps) {
      for (let sweep = 0; sweep < sweeps; sweep++) {
        for (const phase of PHASES) pass.momentum(phase, state, rhs);
        level.outlet?.relax(state, rhs);
        level.exchangeHalo(state, 1, 3);
        for (let again = 0; again < potentialSweeps; again++) {
          for (const phase of PHASES) pass.potential(phase, potential, rhs, state);
          level.exchangeHalo(potential, 1, 1);
        }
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
  finest: DgsLevel,
  coarser: readonly CellLayout[],
  potential: Float64Array,
): Smoother {
  const { equations, kernels, layout, box, planes } = finest;
  const { runtime } = equations;
  const levels = [finest, ...coarser.map((within) => levelOf(equations, within, true))];
  // Over a whole plane, the walls' friction must not add up to much more than Q does along z.
  const [x, y, z] = layout.lines;
  const most = (1 + 1 / (8 * longestCell(z) ** 2)) * Math.min(thinnestCell(x), thinnestCell(y));
  const weights = equations.isPaper ? PLAIN : { ...BY_PLANES, shear: Math.min(BY_PLANES.shear, most) };
  const zebra = levels.map((level) => passes(level, slabsOf(level, planesOf(level)), weights, potential));
  const imbalance = runtime.arena.doubles(layout.field);
  let phase = 0;
  /** A rank counts slabs from its own first plane. */
  const phaseOn = (level: DgsLevel) => (phase + level.layout.ownCells(2)[0] + 1) % 2;

  const momentum = multigridCycle(
    runtime,
    {
      levels: levels.map((level, k) => ({
        operator: upwindOperator(level),
        smoother: {
          smooth(state, rhs) {
            zebra[k].momentum(phaseOn(level), state, rhs);
            if (phase === 1) level.outlet?.relax(state, rhs);
            level.exchangeHalo(state, 1, 3);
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
          split: splitOf(level.layout, 1),
          residual(chi, rhs, out) {
            kernels.potentialResidual(level.planes, level.box, chi, rhs, out);
          },
        },
        smoother: {
          smooth(chi, rhs) {
            zebra[k].potential(phaseOn(level), chi, rhs);
            level.exchangeHalo(chi, 1, 1);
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
