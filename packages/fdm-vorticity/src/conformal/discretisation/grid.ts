import type { Axis } from '@vcycle/core';
import { type Bearing, halfMobius, mobiusAngle } from './bearing';

export const TURN = 2 * Math.PI;

/** The nodes in the ξ, η plane. */
export interface AnnulusGrid {
  /** One turn, from 0 and without its end. */
  readonly xi: Axis;
  /** From the inner wall to the outer. */
  readonly eta: Axis;
  /** The weights of an integral over ξ. */
  readonly arcs: Float64Array;
  /** Whether the steps in ξ change smoothly all the way round. */
  readonly smooth: boolean;
}

/** How a family of grids is stretched: ξ = mobiusAngle(t, around) at equal steps of t, and η by `across`, from 0 to 1. */
export interface Grading {
  readonly around: number;
  readonly across: number;
  /** If set, the inner nodes in η are the roots of a Legendre polynomial instead. */
  readonly legendre?: boolean;
}

/** A cell at a wall is this much thinner than the mean. */
const WALL_THINNING = 0.4;

/**
 * Equal steps in ξ put too many nodes in the narrow gap, and equal angles on the outer cylinder too few. Half-way between
 * resolves both sides alike. For Chou's cases that is close to his equal angles on the inner cylinder.
 */
export function gradingFor({ c, depth }: Bearing): Grading {
  return { around: halfMobius(c * Math.exp(depth)), across: WALL_THINNING };
}

/** Chou's: equal angles on the inner cylinder, and Legendre's abscissae across the gap. */
export const paperGrading = ({ c }: Bearing): Grading => ({ around: c, across: 0, legendre: true });

/** The root of the Legendre polynomial of this degree that has `number` − 1 below it, on [0, 1], by Newton's method. */
function legendreRoot(degree: number, number: number): number {
  let x = -Math.cos((Math.PI * (number - 0.25)) / (degree + 0.5));
  for (let step = 0; step < 5; step++) {
    let [lower, value] = [1, x];
    for (let n = 2; n <= degree; n++)
      [lower, value] = [value, ((2 * n - 1) * x * value - (n - 1) * lower) / n];
    x -= (value * (x * x - 1)) / (degree * (x * value - lower));
  }
  return (1 + x) / 2;
}

export function annulusGrid(
  { depth }: Bearing,
  { around, across, legendre }: Grading,
  [count, cells]: readonly number[],
): AnnulusGrid {
  const angles = Float64Array.from({ length: count }, (_, i) => (TURN * i) / count);
  const fractions = Float64Array.from({ length: cells + 1 }, (_, j) => j / cells);
  return {
    xi: angles.map((t) => mobiusAngle(t, around)),
    eta: fractions.map(
      (s, j) =>
        depth *
        (legendre && j > 0 && j < cells
          ? legendreRoot(cells - 1, j)
          : s - (across * Math.sin(TURN * s)) / TURN),
    ),
    // The trapezoidal rule in t, whose error falls exponentially.
    arcs: angles.map(
      (t) => ((TURN / count) * (1 - around ** 2)) / (1 + 2 * around * Math.cos(t) + around ** 2),
    ),
    smooth: true,
  };
}

export const wrapped = (node: number, count: number) => ((node % count) + count) % count;

/** ξ of a node, which may lie in another turn. */
export function angleOf(xi: Axis, node: number): number {
  return xi[wrapped(node, xi.length)] + TURN * Math.floor(node / xi.length);
}

/** Coarsening stops at this many cells around or fewer. */
const COARSEST_AROUND = 6;

/**
 * The nodes across the gap that near double-coarsening keeps: `intact` cells at each wall, and every other
 * node between, counted from both ends.
 */
function keptAcross(eta: Axis, intact: number): Axis {
  const last = eta.length - 1;
  return eta.filter((_, node) => {
    const beyond = Math.min(node, last - node) - intact;
    return beyond <= 0 || beyond % 2 === 0 || Math.abs(2 * node - last) === 1;
  });
}

/** Ever coarser grids, each made of some nodes of the one before. Nodes 0 to 8 from a wall become 0 1 2 4 6 8, then 0 1 2 4 8. */
export function coarsenedAnnulus(finest: AnnulusGrid, semi: boolean): AnnulusGrid[] {
  const grids = [finest];
  for (let fine = finest; fine.xi.length > COARSEST_AROUND; grids.push(fine)) {
    const xi = fine.xi.filter((_, node) => node % 2 === 0);
    fine = {
      xi,
      eta: semi ? fine.eta : keptAcross(fine.eta, grids.length + 1),
      arcs: xi.map((_, node) => (angleOf(xi, node + 1) - angleOf(xi, node - 1)) / 2),
      smooth: fine.smooth && fine.xi.length % 2 === 0,
    };
  }
  return grids;
}
