// Chou's nonlinear problem on one level. The unknown is the convection term Q, and the equation is
// Q − F(Q) = rhs, where F(Q) = Re (ψ_ξ ω_η − ψ_η ω_ξ) for the flow that Algorithm A gives for Q.
//
// A level keeps that flow, and solves only for its change when Q changes. Rough Poisson solves then do: their
// errors shrink with the changes.
import { controlLength, type Operator, solveByBisection, type Smoother, vectorsOfLength } from '@vcycle/core';
import type { AnnulusLevel } from '../discretisation/level';
import { type Planes, planesOf, type StokesProblem } from './stokes';

/** Continuation changes the numbers, so they are read at each call. */
export interface LineSearchSettings {
  readonly reynolds: number;
  /** The least μ that the line search may give. */
  readonly shortestStep: number;
  /** Whether the line search has the paper's norm. */
  readonly euclidean: boolean;
}

export interface ConvectionLevel {
  readonly operator: Operator;
  /** Algorithm B. */
  readonly smoother: Smoother;
  /** The flow for the Q that was last seen. */
  readonly flow: Planes;
  /** Algorithm A: makes `flow` that of this Q, by one correction of whatever it is now. */
  solveFlow(convection: Float64Array): void;
  /** Takes a flow to be that of this Q. */
  setFlow(flow: Float64Array, convection: Float64Array): void;
}

/** Where Σ coefficients[k] μᵏ, a quartic, is least for μ from 0 to 1. */
export function minimiseQuartic([, c1, c2, c3, c4]: readonly number[]): number {
  const value = (mu: number) => mu * (c1 + mu * (c2 + mu * (c3 + mu * c4)));
  const slope = (mu: number) => c1 + mu * (2 * c2 + mu * (3 * c3 + mu * 4 * c4));
  // The slope is monotone between the roots of its own derivative.
  const half = -(3 * c3 + (c3 < 0 ? -1 : 1) * Math.sqrt(9 * c3 * c3 - 24 * c2 * c4)) / 2;
  const ends = [0, 1, ...[half / (6 * c4), c2 / half].filter((mu) => mu > 0 && mu < 1)].sort((a, b) => a - b);
  let best = value(1) <= 0 ? 1 : 0;
  for (let k = 1; k < ends.length; k++) {
    if (!(slope(ends[k - 1]) < 0 && slope(ends[k]) > 0)) continue;
    const least = solveByBisection(slope, 0, ends[k - 1], ends[k]);
    if (value(least) < value(best)) best = least;
  }
  return best;
}

/**
 * The weights in the line search's norm. Chou's is the plain sum over the nodes. There the response of the walls' ω
 * can make every step of the tuned iteration uphill, so that one has an integral that fades towards the walls.
 */
function searchWeights({ runtime, grid, stride, operator }: AnnulusLevel, euclidean: boolean): Float64Array {
  const weights = runtime.arena.doubles(operator.size);
  if (euclidean) return weights.fill(1);
  const { eta, arcs } = grid;
  const profile = eta.map(
    (at, j) => Math.sqrt(controlLength(eta, j)) * Math.sin((Math.PI * at) / eta[eta.length - 1]),
  );
  arcs.forEach((arc, i) => {
    weights.set(
      profile.map((weight) => weight * Math.sqrt(arc)),
      i * stride,
    );
  });
  return weights;
}

export function convectionLevel(
  stokes: StokesProblem,
  settings: LineSearchSettings,
  coarse: boolean,
): ConvectionLevel {
  const { level } = stokes;
  const { runtime, kernels, rows, stride } = level;
  const { size } = level.operator;
  const [plane, planes] = [vectorsOfLength(runtime, size), vectorsOfLength(runtime, 2 * size)];
  const [flow, change, defect] = [0, 1, 2].map(() => planesOf(runtime.arena.doubles(2 * size), size));
  const [solvedFor, linear, quadratic] = [0, 1, 2].map(() => runtime.arena.doubles(size));
  const weights = searchWeights(level, settings.euclidean);
  let started = false;

  function solveFlow(convection: Float64Array): void {
    // A coarse level must answer only to changes in Q. If it also mended what its last solve left, FAS
    // would take that for a correction, however near the fine level is to its solution.
    if (coarse && started) {
      plane.combine(defect.omega, 1, convection, -1, solvedFor);
      defect.psi.fill(0);
    } else stokes.defect(flow, convection, defect);
    stokes.solve(defect, change);
    planes.combine(flow.whole, 1, flow.whole, 1, change.whole);
    solvedFor.set(convection);
    started = true;
  }

  function residual(convection: Float64Array, rhs: Float64Array, out: Float64Array): void {
    plane.combine(linear, 1, convection, -1, solvedFor);
    if (!started || plane.dot(linear, linear) !== 0) solveFlow(convection);
    plane.combine(out, 1, rhs, -1, convection);
    level.addConvection(settings.reynolds, flow.psi, flow.omega, out);
  }

  /** Along the residual r, the residual is r + μ linear + μ² quadratic, so its square norm is a quartic in μ. */
  function searchLine(convection: Float64Array, rhs: Float64Array): void {
    const { reynolds } = settings;
    const r = defect.omega;
    residual(convection, rhs, r);
    defect.psi.fill(0);
    stokes.solve(defect, change);
    plane.scale(linear, -1, r);
    level.addConvection(reynolds, flow.psi, change.omega, linear);
    level.addConvection(reynolds, change.psi, flow.omega, linear);
    level.addConvection(reynolds, change.psi, change.omega, quadratic.fill(0));
    const constant = defect.psi;
    kernels.multiplyAdd(rows, stride, weights, r, 0, r, constant);
    kernels.multiplyAdd(rows, stride, weights, linear, 0, r, linear);
    kernels.multiplyAdd(rows, stride, weights, quadratic, 0, r, quadratic);
    const mu = Math.max(
      settings.shortestStep,
      minimiseQuartic([
        0,
        2 * plane.dot(constant, linear),
        plane.dot(linear, linear) + 2 * plane.dot(constant, quadratic),
        2 * plane.dot(linear, quadratic),
        plane.dot(quadratic, quadratic),
      ]),
    );
    plane.combine(convection, 1, convection, mu, r);
    planes.combine(flow.whole, 1, flow.whole, mu, change.whole);
    solvedFor.set(convection);
  }

  return {
    flow,
    solveFlow,
    operator: { size, residual },
    smoother: {
      smooth(convection, rhs, sweeps) {
        for (let sweep = 0; sweep < sweeps; sweep++) searchLine(convection, rhs);
      },
    },
    setFlow(given, convection) {
      flow.whole.set(given);
      solvedFor.set(convection);
      started = true;
    },
  };
}
