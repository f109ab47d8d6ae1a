// One iteration of SIMPLEC (Van Doormaal and Raithby 1984), written for the change in the unknowns. Its matrices are
// those of hybrid differencing and its residuals those of the scheme, so the correction to second order is deferred.
import { type Smoother, vectorsOfLength } from '@vcycle/core';
import { DIRECTIONS } from '../discretisation/domain/chart';
import { Closure, Metric, Term } from '../discretisation/grid/tables';
import { type Equations, PRESSURE } from '../discretisation/equations';

export interface Relaxation {
  /** What under-relaxation adds to a diagonal, as shares of the convection and of the weaker diffusion. */
  readonly convective: number;
  readonly diffusive: number;
  /** The share of the weaker diffusion that the pressure correction reckons with. More is faster, and less is safer. */
  readonly drag: number;
  /** Under-relaxation for the stiffness of a stratified fluid, as a share of its buoyancy frequency. */
  readonly buoyant: number;
  /** Under-relaxation where the fluid is at rest, as a share of the typical speed over the typical length. */
  readonly pace: number;
  /** The share that the pressure takes of the viscous force on a mass imbalance. */
  readonly viscous: number;
  /** Under-relaxation of k and ε, as a share of their sources. */
  readonly sources: number;
  /** Sweeps of line relaxation in both directions. */
  readonly momentumSweeps: number;
  readonly pressureSweeps: number;
}

/** Past this cosine of the angle between grid lines, the pressure correction needs its non-orthogonal term. */
const SKEWED = 0.5;

/** One sweep changes k or ε by no more than a factor of e. */
const MOST_LOGARITHMIC_STEP = 1;

function greatestSkew(equations: Equations): number {
  const skews = equations.from(equations.metrics, Metric.Skew);
  let greatest = 0;
  equations.block.eachInnerFace(0, (k) => (greatest = Math.max(greatest, Math.abs(skews[k]))));
  return greatest;
}

/** Velocity and temperature are relaxed in turn, which is stable for steps shorter than a buoyant oscillation. */
function buoyantRate({ flow, block }: Equations): number {
  const { heat, density, viscosity, length, chart } = flow;
  if (!heat || density === 0) return 0;
  const frequency = Math.sqrt((Math.hypot(...heat.buoyancy) * heat.range) / (density * length));
  const cell = Math.min(
    length,
    Math.max(...DIRECTIONS.map((direction) => chart.lengths[direction] / block.counts[direction])),
  );
  return frequency ** 2 / (frequency + viscosity / (density * cell ** 2));
}

export function simplec(equations: Equations, relaxation: Relaxation): Smoother {
  const { kernels, shape, rows, allRows, metrics, heat, eddies, scalars, terms } = equations;
  const { residual, matrix, change, mobility, spare: conductances } = equations.scratch;
  const vectors = vectorsOfLength(equations.runtime, equations.block.plane);
  // The second pass finds the mass that the first left by ignoring the other component: the non-orthogonal term.
  const passes = greatestSkew(equations) > SKEWED ? 2 : 1;
  equations.setTerm(Term.ConvectiveInertia, relaxation.convective);
  equations.setTerm(Term.DiffusiveInertia, relaxation.diffusive);
  equations.setTerm(
    Term.RateInertia,
    relaxation.buoyant * buoyantRate(equations) +
      (relaxation.pace * equations.flow.speed) / equations.flow.length,
  );
  equations.findDrag(relaxation.drag);
  if (eddies) eddies.closure[Closure.SourceInertia] = relaxation.sources;

  function improve(state: Float64Array, plane: number, most?: number): void {
    const values = equations.from(state, plane);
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
          relaxation.viscous * terms[Term.Diffusivity],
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
        eddies?.findViscosity(state);
        for (const direction of DIRECTIONS) {
          equations.assembleMomentum(direction, state, rhs);
          improve(state, direction);
        }
        correctPressure(state, rhs);
        if (scalars.length > 0) equations.findFlow(state);
        eddies?.findStrain();
        for (const scalar of equations.moving) {
          if (scalar === eddies?.scalars[1]) eddies.findValues(state);
          equations.assembleScalar(scalar, state, rhs);
          improve(state, scalar.plane, scalar === heat ? undefined : MOST_LOGARITHMIC_STEP);
          equations.wrap(state, scalar.plane);
        }
      }
    },
  };
}
