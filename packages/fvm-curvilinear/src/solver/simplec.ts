// One iteration of SIMPLEC (Van Doormaal and Raithby 1984), written for the change in the unknowns. Its matrices are
// those of hybrid differencing and its residuals those of the scheme, so the correction to second order is deferred.
import { type Smoother, vectorsOfLength } from '@vcycle/core';
import { DIRECTIONS } from '../discretisation/domain/chart';
import { Closure, Metric, Coefficient } from '../discretisation/grid/tables';
import type { StaggeredEquations } from '../discretisation/equations';
import { PRESSURE } from '../discretisation/grid-tables';
import { findDrag } from './drag';

export interface Relaxation {
  /**
   * The paper's under-relaxation factor α, by which each diagonal is divided. With it, the pressure correction has the
   * textbook's coefficients, and no non-orthogonal term.
   */
  readonly factor?: number;
  /** What under-relaxation adds to a diagonal, as multiples of the convection and of the weaker diffusion. */
  readonly convective: number;
  readonly diffusive: number;
  /** The weight of the weaker diffusion in the pressure correction's coefficients. More is faster, and less is safer. */
  readonly drag: number;
  /** Under-relaxation for the stiffness of a stratified fluid, as a multiple of its buoyancy frequency. */
  readonly buoyant: number;
  /** Under-relaxation by a false time step: the typical length over the typical speed, over that step. */
  readonly falseTimeRate: number;
  /** The weight of −μ ∇·u in the pressure's correction. */
  readonly viscous: number;
  /** Under-relaxation of k and ε, as a multiple of their sources. */
  readonly sources: number;
  /** Sweeps of line relaxation in both directions. */
  readonly momentumSweeps: number;
  readonly pressureSweeps: number;
}

/** Past this cosine of the angle between grid lines, the pressure correction needs its non-orthogonal term. */
const SKEWED = 0.5;

/** One sweep changes k or ε by no more than a factor of e. */
const MOST_LOGARITHMIC_STEP = 1;

function greatestSkew(equations: StaggeredEquations): number {
  const skews = equations.from(equations.metrics, Metric.Cosine);
  let greatest = 0;
  equations.block.eachInnerFace(0, (k) => (greatest = Math.max(greatest, Math.abs(skews[k]))));
  return greatest;
}

/** Velocity and temperature are relaxed in turn, which is stable for steps shorter than a buoyant oscillation. */
function buoyantRate({ flow, block }: StaggeredEquations): number {
  const { heat, density, viscosity, length, chart } = flow;
  if (!heat || density === 0) return 0;
  const frequency = Math.sqrt((Math.hypot(...heat.buoyancy) * heat.range) / (density * length));
  const cell = Math.min(
    length,
    Math.max(...DIRECTIONS.map((direction) => chart.lengths[direction] / block.counts[direction])),
  );
  return frequency ** 2 / (frequency + viscosity / (density * cell ** 2));
}

export function simplec(equations: StaggeredEquations, relaxation: Relaxation): Smoother {
  const { kernels, shape, rows, allRows, metrics, heat, kEpsilon, scalars, coefficients } = equations;
  const { residual, matrix, change, mobility, spare: conductances } = equations.scratch;
  const { factor } = relaxation;
  const vectors = vectorsOfLength(equations.runtime, equations.block.plane);
  // The second pass finds the mass that the first left by ignoring the other component: the non-orthogonal term.
  const passes = !factor && greatestSkew(equations) > SKEWED ? 2 : 1;
  equations.setCoefficient(Coefficient.ConvectiveRelaxation, relaxation.convective);
  equations.setCoefficient(Coefficient.DiffusiveRelaxation, relaxation.diffusive);
  equations.setCoefficient(
    Coefficient.RateRelaxation,
    relaxation.buoyant * buoyantRate(equations) +
      (relaxation.falseTimeRate * equations.flow.speed) / equations.flow.length,
  );
  if (!factor) findDrag(equations, relaxation.drag);
  if (kEpsilon) kEpsilon.closure[Closure.SourceRelaxation] = relaxation.sources;

  function improve(state: Float64Array, plane: number, most?: number): void {
    const values = equations.from(state, plane);
    if (factor) {
      // A scalar has no mobility, and the pressure's conductances are free to take it.
      const response = plane < PRESSURE ? equations.from(mobility, plane) : conductances;
      kernels.underRelax(rows, shape, factor, equations.from(equations.scales, plane), matrix, response);
    }
    equations.relax(relaxation.momentumSweeps);
    if (most) kernels.limit(allRows, shape, most, change);
    vectors.combine(values, 1, values, 1, change);
  }

  function correctPressure(state: Float64Array, rhs: Float64Array): void {
    kernels.pressureConductances(rows, shape, metrics, mobility, conductances);
    equations.wrap(conductances, 0, 2);
    kernels.pressureMatrix(rows, shape, metrics, conductances, matrix);
    for (let pass = 0; pass < passes; pass++) {
      equations.findFlow(state);
      equations.assembleContinuity(rhs);
      if (pass === 0)
        kernels.viscousPressure(
          rows,
          shape,
          equations.viscous,
          relaxation.viscous * coefficients[Coefficient.Diffusivity],
          residual,
          equations.from(state, PRESSURE),
        );
      equations.relax(Math.ceil(relaxation.pressureSweeps / passes));
      kernels.applyPressureCorrection(rows, shape, metrics, mobility, change, state);
    }
  }

  return {
    smooth(state, rhs, sweeps) {
      for (let sweep = 0; sweep < sweeps; sweep++) {
        if (sweep === 0 || scalars.length === 0) equations.findFlow(state);
        kEpsilon?.findViscosity(state);
        for (const direction of DIRECTIONS) {
          equations.assembleMomentum(direction, state, rhs);
          improve(state, direction);
        }
        correctPressure(state, rhs);
        if (scalars.length > 0) equations.findFlow(state);
        kEpsilon?.findStrain();
        for (const scalar of equations.active) {
          if (scalar === kEpsilon?.scalars[1]) kEpsilon.findValues(state);
          equations.assembleScalar(scalar, state, rhs);
          improve(state, scalar.plane, scalar === heat ? undefined : MOST_LOGARITHMIC_STEP);
          equations.wrap(state, scalar.plane);
        }
      }
    },
  };
}
