// The outer iteration: ψ from ω, the walls' vorticity from ψ, and ω from both.
import type { Iteration, Operator } from '@vcycle/core';
import type { InnerSolver } from './inner';
import type { NodeLattice } from '../discretisation/lattice';
import type { ScalarEquation } from '../discretisation/level';
import type { NoSlipWall } from '../discretisation/walls';

export type FlowUnknown = 'psi' | 'omega';
export type FlowFields = Record<FlowUnknown, Float64Array>;

export interface OuterParts {
  readonly lattice: NodeLattice;
  readonly walls: readonly NoSlipWall[];
  readonly equation: ScalarEquation;
  /** It must have been given the ψ of the state that is iterated on. */
  readonly inner: InnerSolver;
  readonly reynolds: () => number;
  /** The fraction of their step that the walls take. */
  readonly wallDamping: number;
  /** Solves roughly for one unknown, and returns the iterations that it took. */
  readonly solveInner: (unknown: FlowUnknown, values: Float64Array, rhs: Float64Array) => number;
}

/** A state holds ψ and then ω. Its right-hand side is that of ω's equation alone. */
export interface OuterIteration extends Iteration {
  /** The inner iterations of each step so far. */
  readonly counts: readonly Readonly<Record<FlowUnknown, number>>[];
}

/** Steps past this many are only in the totals. */
const MOST_TABULATED = 25;

export function fieldsOf({ size }: NodeLattice, state: Float64Array): FlowFields {
  return { psi: state.subarray(0, size), omega: state.subarray(size) };
}

export function outerIteration(parts: OuterParts): OuterIteration {
  const { lattice, walls, equation, inner, reynolds, wallDamping, solveInner } = parts;
  const counts: Record<FlowUnknown, number>[] = [];
  // The papers begin with ψ. With no-slip walls, a step ends with it instead, so that its residual shows the
  // walls' defect: from rest, that would otherwise appear a step late and look like divergence.
  const order: FlowUnknown[] = walls.length > 0 ? ['omega', 'psi'] : ['psi', 'omega'];
  const operator: Operator = {
    size: 2 * lattice.size,
    residual(state, source, out) {
      const { psi, omega } = fieldsOf(lattice, state);
      const defects = fieldsOf(lattice, out);
      equation.reynolds = 0;
      inner.operator.residual(psi, omega, defects.psi);
      equation.reynolds = reynolds();
      inner.operator.residual(omega, source, defects.omega);
      // Scaled as it would show in the equation of the next node in.
      for (const wall of walls)
        wall
          .defects(psi, omega)
          .forEach((defect, k) => (defects.omega[wall.nodes[k]] = defect / lattice.area));
    },
  };
  return {
    operator,
    counts,
    advance(state, source) {
      const { psi, omega } = fieldsOf(lattice, state);
      const step = { psi: 0, omega: 0 };
      for (const unknown of order) {
        equation.reynolds = unknown === 'psi' ? 0 : reynolds();
        if (unknown === 'omega') {
          for (const wall of walls) wall.relax(psi, omega, wallDamping);
          inner.refresh();
        }
        step[unknown] =
          unknown === 'psi' ? solveInner(unknown, psi, omega) : solveInner(unknown, omega, source);
      }
      counts.push(step);
    },
  };
}

/** The counts as the result shows them: the totals, and then each outer step's. */
export function countDetails({ counts }: OuterIteration): Record<string, number> {
  const total = (unknown: FlowUnknown) => counts.reduce((sum, step) => sum + step[unknown], 0);
  const details: Record<string, number> = {
    outerIterations: counts.length,
    outer: counts.length,
    innerPsi: total('psi'),
    innerOmega: total('omega'),
  };
  counts.slice(0, MOST_TABULATED).forEach(({ psi, omega }, step) => {
    details[`innerPsi${step + 1}`] = psi;
    details[`innerOmega${step + 1}`] = omega;
  });
  return details;
}
