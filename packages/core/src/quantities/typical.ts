// The sizes that a case's data suggest. A field that vanishes everywhere has no size of its own to count as zero against.
import type { Point, Problem, Quantity } from '../case/problem';
import type { FieldName } from '../case/types';
import { oncePerObject } from '../memoised';
import { flowModel } from '../model/flow';
import { illPosed } from '../model/well-posed';

/** The least rounding of a quantity, as a fraction of its scale. */
const ROUNDING = 1e-12;

const sizesOf = oncePerObject((problem: Problem) => {
  const { physics, domain, shape } = problem;
  const none = {
    length: 0,
    speed: 0,
    stress: 0,
    span: 0,
    heatFlux: 0,
    remoteness: 0,
    hydrostatic: undefined,
  };
  if (physics.model === 'compressible')
    return { ...none, length: physics.referenceLength, speed: 1, stress: 1 };
  if (physics.model === 'radiation-diffusion' || !(shape ?? domain.shape === 'box') || illPosed(problem))
    return none;
  const { scales, stress, fluid, hydrostatic } = flowModel(problem);
  const { length, speed, span, origin } = scales;
  const heatFlux = (fluid.conductivity * span) / length;
  return { length, speed, stress, span, heatFlux, hydrostatic, remoteness: Math.hypot(...origin) / length };
});

export const hydrostaticOf = (problem: Problem, point: Point) => sizesOf(problem).hydrostatic?.(point) ?? 0;

/** A typical size of a field, or 0 if it has none. */
export function typicalValue(problem: Problem, name: FieldName): number {
  const { length, speed, stress, span } = sizesOf(problem);
  const sizes: Partial<Record<FieldName, number>> = {
    ...{ u: speed, v: speed, w: speed, p: stress, T: span, cp: 1, nusselt: 1 },
    ...{ vorticity: speed / length || 0, streamfunction: speed * length },
  };
  return sizes[name] ?? 0;
}

/** A quantity's, before its `scale`. `areaOf` gives the length or the area of a boundary. */
export function typicalSize(
  problem: Problem,
  quantity: Quantity,
  areaOf: (boundary: string) => number,
): number {
  const { length, speed, stress, heatFlux } = sizesOf(problem);
  if ('probe' in quantity) return typicalValue(problem, quantity.probe);
  if ('min' in quantity) return typicalValue(problem, quantity.min);
  if ('max' in quantity) return typicalValue(problem, quantity.max);
  if ('mean' in quantity) return typicalValue(problem, quantity.mean);
  if ('force' in quantity) return stress * areaOf(quantity.force);
  if ('torque' in quantity) return stress * length * areaOf(quantity.torque);
  if ('flowRate' in quantity) return speed * areaOf(quantity.flowRate);
  return 'heatFlow' in quantity ? heatFlux * areaOf(quantity.heatFlow) : 0;
}

/** Rounding, as a fraction of a quantity's scale. Coordinates lose digits in a domain that is thin beside their size. */
export function roundingOf(problem: Problem): number {
  const { domain } = problem;
  const lost =
    domain.shape === 'annulus'
      ? domain.outerRadius / (domain.outerRadius - domain.innerRadius - Math.abs(domain.offset ?? 0))
      : sizesOf(problem).remoteness;
  return Math.max(ROUNDING, Number.EPSILON * lost);
}
