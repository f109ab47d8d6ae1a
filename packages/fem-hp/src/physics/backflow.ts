// Where fluid enters through an outlet, it has a given temperature or scalar. A flux that is far greater than diffusion
// could bring draws the field to that value, and fades smoothly to 0 where the flow turns.
import { add, max, mul, type Scalar, sub } from '@vcycle/fem';
import type { Local, Terms } from './piece';

/** The coefficient is capacity × the speed inwards, which keeps convection stable, plus `penalty` × the square of that speed. */
export const backflowCoefficient = (inwards: Scalar, capacity: Scalar, penalty: Scalar) =>
  mul(max(inwards, 0), add(capacity, mul(penalty, max(inwards, 0))));

export function backflow(point: Local, field: string, given: Scalar, coefficient: Scalar): Terms {
  return { transport: { [field]: { source: mul(coefficient, sub(given, point.value(field))) } } };
}
