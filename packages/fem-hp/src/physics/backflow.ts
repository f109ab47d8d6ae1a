// Where fluid enters through an outlet, it has a given temperature or scalar. A flux that is far greater than diffusion
// could bring draws the field to that value, and fades smoothly to 0 where the flow turns.
import { add, dot, max, mul, type Scalar, sub, type Vector } from '@vcycle/fem';
import type { Local, Terms } from './piece';

/** The coefficient is capacity × the speed inwards, which keeps convection stable, plus `penalty` × the square of that speed. */
export const backflowCoefficient = (inwards: Scalar, capacity: Scalar, penalty: Scalar) =>
  mul(max(inwards, 0), add(capacity, mul(penalty, max(inwards, 0))));

export function backflow(
  point: Local,
  normal: Vector,
  field: string,
  given: Scalar,
  capacity: Scalar,
  penalty: Scalar,
): Terms {
  const coefficient = backflowCoefficient(sub(0, dot(point.velocity, normal)), capacity, penalty);
  return { transport: { [field]: { source: mul(coefficient, sub(given, point.value(field))) } } };
}
