// A body force that varies may still be held by a pressure, as a centrifugal one is. In water it would then set a speed
// that nothing reaches, and the error of its discretisation would stir the fluid more than any true drive.
import { type Boundary, type Formula, largestMagnitude, type Point, type Problem } from '@vcycle/core';
import {
  boundarySamples,
  constantDatum,
  type Datum,
  flowModel,
  type FlowModel,
  interiorSamples,
  lawsOf,
  type Scales,
} from '@vcycle/core/model';
import { forcePotential } from './force-potential';

/** A difference below this fraction of what it is a difference of is rounding. */
const ROUNDING = 1e-11;
/** The pressure is taken out if that leaves less than this fraction of the typical speed. */
const WORTHWHILE = 0.5;

/** A datum less a smooth function whose greatest is `size`. */
function less(datum: Datum, held: (point: Point) => number, size: number, dimensions: number): Formula {
  return {
    at(point) {
      const left = datum.at(point) - held(point);
      return Math.abs(left) > ROUNDING * size ? left : 0;
    },
    smooth: datum.smooth,
    uses: ['x', 'y', 'z'].slice(0, dimensions),
    canonical: `${datum.canonical ?? ''} - held`,
  };
}

/**
 * As `flowModel`, for a steady case. Where it pays, `hydrostatic` also has the polynomial pressure that best holds the
 * body force, and the model's problem has the force and the outlets' pressures that are left.
 */
export function balancedFlowModel(problem: Problem, given?: Partial<Scales>): FlowModel {
  const { physics, dimensions } = problem;
  const plain = flowModel(problem);
  const unchanged = given ? flowModel(problem, given) : plain;
  if (physics.model !== 'incompressible' || problem.time) return unchanged;
  const { bodyForce = [] } = physics;
  // A formula of the pressure needs all of it, and the polynomial is no part of `scales`.
  if (lawsOf(problem).some(({ formula }) => formula.uses.includes('p'))) return unchanged;
  const enough = WORTHWHILE * plain.scales.speed;
  const isUniform = bodyForce.every(({ constant }) => constant !== undefined);
  if (isUniform || Math.max(plain.drives.wallSpeed, plain.drives.inletSpeed) >= enough) return unchanged;

  const forceAt = (point: Point) => bodyForce.map(({ at }) => at([...point, 0]));
  const potential = forcePotential(problem, forceAt);
  const outlets = boundarySamples(problem).flatMap(({ at, condition: { pressure } }) =>
    pressure ? { at, pressure: pressure.at(at) } : [],
  );
  const level = outlets.length > 0 ? outlets[0].pressure - potential.at(outlets[0].at) : 0;
  const held = (point: Point) => level + potential.at(point);
  const force = largestMagnitude(interiorSamples(problem).flatMap(forceAt));
  const pressure = force * plain.scales.length + Math.abs(level) / 100;
  function reduced(boundary: Boundary): Boundary {
    const { condition } = boundary;
    if (condition.type !== 'outlet') return boundary;
    const own = condition.pressureField ?? constantDatum(condition.pressure ?? 0);
    return { ...boundary, condition: { ...condition, pressureField: less(own, held, pressure, dimensions) } };
  }
  const left: Problem = {
    ...problem,
    physics: {
      ...physics,
      bodyForce: bodyForce.map((own, axis) =>
        less(own, (point) => potential.slope(point, axis), force, dimensions),
      ),
    },
    boundaries: new Map([...problem.boundaries].map(([name, boundary]) => [name, reduced(boundary)])),
  };
  if (!(flowModel(left).scales.speed < enough)) return unchanged;
  const model = flowModel(left, given);
  return { ...model, hydrostatic: (point) => model.hydrostatic(point) + held(point) };
}
