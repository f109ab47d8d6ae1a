// The linear part of the equations, for a given convection term Q, and Chou's Algorithm A for solving them:
//
//   Δω = Q,   Δψ = −J ω,   ψ_η = −√J × the wall's speed,   ∮ ω_η dξ over both walls = 0
//
// ψ is 0 on the inner wall, and on the outer the constant that the last equation fixes: with it, the pressure
// comes back to its value after a turn.
import { applyStencil, stencilAt, vectorsOfLength } from '@vcycle/core';
import { type Bearing, scaleFactorAt } from '../discretisation/bearing';
import { WALL_NODES } from '../discretisation/chart';
import type { AnnulusLevel } from '../discretisation/level';
import { stokesCorrector } from './corrector';
import type { PoissonSolver } from './poisson';

/** Two planes in one vector. */
export interface Planes {
  readonly whole: Float64Array;
  readonly psi: Float64Array;
  readonly omega: Float64Array;
}

/** The first two planes of a vector. */
export function planesOf(vector: Float64Array, size: number): Planes {
  const whole = vector.subarray(0, 2 * size);
  return { whole, psi: whole.subarray(0, size), omega: whole.subarray(size) };
}

export interface StokesProblem {
  readonly level: AnnulusLevel;
  /** −J at each node. */
  readonly minusJacobian: Float64Array;
  /** Where in a defect each of the walls' conditions lies, in the corrector's order. */
  readonly places: Int32Array;
  /**
   * What `flow` fails the equations by. Off the walls, each plane holds the defect of its own Poisson equation.
   * `convection` may be that of ω in `out`.
   */
  defect(flow: Planes, convection: Float64Array, out: Planes): void;
  /** Overwrites `change` with the flow that removes a defect as well as the Poisson solver and the corrector allow. */
  solve(defect: Planes, change: Planes): void;
}

/** With `allColumns`, no column of the corrector is interpolated. */
export function stokesProblem(
  bearing: Bearing,
  level: AnnulusLevel,
  poisson: PoissonSolver,
  allColumns: boolean,
): StokesProblem {
  const { runtime, kernels, grid, rows, stride, operator } = level;
  const { arena } = runtime;
  const { xi, eta, arcs } = grid;
  const [count, last] = [xi.length, eta.length - 1];
  const vectors = vectorsOfLength(runtime, operator.size);
  const [minusJacobian, source] = [arena.doubles(operator.size), arena.doubles(operator.size)];
  const moduli = eta.map(Math.exp);
  for (let i = 0; i < count; i++) {
    const cosine = Math.cos(xi[i]);
    for (let j = 0; j <= last; j++)
      minusJacobian[i * stride + j] = -(scaleFactorAt(bearing, moduli[j], cosine) ** 2);
  }

  const closure = 2 * count;
  const places = Int32Array.from({ length: closure + 1 }, (_, k) =>
    k < closure ? (k % count) * stride + (k < count ? 0 : last) : operator.size,
  );
  const sizes = Float64Array.from(places, (place, k) =>
    k < closure ? -minusJacobian[place] * bearing.depth : 1 / bearing.depth,
  );
  const driven = Float64Array.from(places, (place, k) => {
    const wall = Math.floor(k / count);
    return k < closure ? -Math.sqrt(-minusJacobian[place]) * bearing.spins[wall] * bearing.radii[wall] : 0;
  });
  const slopes = [0, last].map((wall) => stencilAt(eta, eta[wall], WALL_NODES, 1));
  const values = arena.doubles(closure + 1);

  function conditionsOf({ psi, omega }: Planes, out: Float64Array): void {
    out[closure] = 0;
    for (let wall = 0; wall < 2; wall++) {
      for (let i = 0; i < count; i++) {
        out[wall * count + i] = applyStencil(slopes[wall], psi, i * stride);
        out[closure] += arcs[i] * applyStencil(slopes[wall], omega, i * stride);
      }
    }
  }

  function setWalls(data: Float64Array, { psi, omega }: Planes): void {
    for (let k = 0; k < closure; k++) omega[places[k]] = data[k];
    // ψ in proportion to η is harmonic.
    vectors.combine(psi, 1, psi, data[closure], ramp);
  }

  function solveDirichlet(defect: Planes, flow: Planes, forCorrector = false): void {
    poisson(flow.omega, defect.omega, forCorrector);
    kernels.multiplyAdd(rows, stride, minusJacobian, flow.omega, 1, defect.psi, source);
    poisson(flow.psi, source, forCorrector);
  }

  const ramp = arena.doubles(operator.size);
  const fractions = eta.map((at) => at / eta[last]);
  for (let i = 0; i < count; i++) ramp.set(fractions, i * stride);
  const correct = stokesCorrector(level, sizes, allColumns, (data) => {
    const release = arena.mark();
    const [none, response] = [0, 1].map(() => planesOf(arena.doubles(2 * operator.size), operator.size));
    setWalls(data, response);
    solveDirichlet(none, response, true);
    conditionsOf(response, data);
    release();
  });

  return {
    level,
    minusJacobian,
    places,
    defect(flow, convection, out) {
      operator.residual(flow.omega, convection, out.omega);
      kernels.multiplyAdd(rows, stride, minusJacobian, flow.omega, 0, flow.omega, source);
      operator.residual(flow.psi, source, out.psi);
      conditionsOf(flow, values);
      for (let k = 0; k <= closure; k++) out.whole[places[k]] = driven[k] - values[k];
    },
    solve(defect, change) {
      change.whole.fill(0);
      solveDirichlet(defect, change);
      conditionsOf(change, values);
      for (let k = 0; k <= closure; k++) values[k] = defect.whole[places[k]] - values[k];
      correct(values);
      setWalls(values, change);
      solveDirichlet(defect, change);
    },
  };
}
