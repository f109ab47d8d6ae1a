// The linear part of the equations, for a given convection term Q, and Chou's Algorithm A for solving them:
//
//   Δω = Q,   Δψ = −J ω,   ψ_η = −√J × the wall's speed,   ∮ ω_η dξ over both walls = 0
//
// ψ is 0 on the inner wall, and on the outer the constant that the last equation fixes: with it, the pressure
// comes back to its value after a turn.
import { applyStencil, type Smoother, stencilAt, vectorsOfLength } from '@vcycle/core';
import { type Bearing, scaleFactorAt } from '../discretisation/bearing';
import { stokesCorrector } from './corrector';
import type { AnnulusLevel } from '../discretisation/level';

/** The nodes in a derivative at a wall. */
export const WALL_NODES = 5;
/** Beyond this η*, cells are longer across the gap than around it, and the cycle is slower: each solve takes one more. */
const DEEP = 1.2;

/**
 * A short wave in the walls' ω moves ψ little, so the finer the grid, the less error the corrector can bear. Its
 * Poisson solves take one more cycle for each fivefold of the nodes around beyond 50.
 */
const moreForCorrector = (count: number) => Math.max(0, Math.ceil(Math.log(count / 50) / Math.log(5)));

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
  /** Overwrites `change` with the flow that removes a defect, but for a few per cent at most. */
  solve(defect: Planes, change: Planes): void;
}

export function stokesProblem(bearing: Bearing, level: AnnulusLevel, poisson: Smoother): StokesProblem {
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

  function solveDirichlet(defect: Planes, flow: Planes, cycles: number): void {
    poisson.smooth(flow.omega, defect.omega, cycles);
    kernels.multiplyAdd(rows, stride, minusJacobian, flow.omega, 1, defect.psi, source);
    poisson.smooth(flow.psi, source, cycles);
  }

  const ramp = arena.doubles(operator.size);
  const fractions = eta.map((at) => at / eta[last]);
  for (let i = 0; i < count; i++) ramp.set(fractions, i * stride);
  const cycles = bearing.depth > DEEP ? 2 : 1;
  const correct = stokesCorrector(level, sizes, (data) => {
    const release = arena.mark();
    const [none, response] = [0, 1].map(() => planesOf(arena.doubles(2 * operator.size), operator.size));
    setWalls(data, response);
    solveDirichlet(none, response, cycles + moreForCorrector(count));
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
      solveDirichlet(defect, change, cycles);
      conditionsOf(change, values);
      for (let k = 0; k <= closure; k++) values[k] = defect.whole[places[k]] - values[k];
      correct(values);
      setWalls(values, change);
      solveDirichlet(defect, change, cycles);
    },
  };
}
