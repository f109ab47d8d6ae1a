// Where fluid enters through an outlet, it has a given temperature or scalar. A flux that is far greater than diffusion
// could bring draws the field to that value, and fades smoothly to 0 where the flow turns.
import { add, div, max, mul, type Scalar, sub } from '@vcycle/fem';
import type { Local, Terms } from './piece';

/** In units of the typical speed, the penalty sets in at this many times the spacing of the nodes, over the typical length. */
export const ONSET = 0.3;

/**
 * The coefficient is capacity × the speed inwards, which keeps convection stable, plus a penalty that is switched on as that
 * speed passes `onset`.
 */
export function backflowCoefficient(
  inwards: Scalar,
  capacity: Scalar,
  penalty: Scalar,
  onset: Scalar,
): Scalar {
  const speed = max(inwards, 0);
  const squared = mul(speed, speed);
  return add(mul(capacity, speed), div(mul(penalty, squared), add(squared, mul(onset, onset))));
}

export function backflow(point: Local, field: string, given: Scalar, coefficient: Scalar): Terms {
  return { transport: { [field]: { source: mul(coefficient, sub(given, point.value(field))) } } };
}
