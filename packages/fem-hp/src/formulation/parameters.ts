// The numbers that the solver may change without compiling anew. All are without dimensions.
import type { FlowModel } from '@vcycle/core/model';
import type { Scalar, Vector } from '@vcycle/fem';
import { propertiesOf } from '../units';

const NAMES = [
  // Of the typical fluid.
  'density',
  'viscosity',
  // The factor on all convection, which continuation raises to 1.
  'convection',
  // The rate of an implicit step in time; the same as the stabilisation sees it; and that of a step in pseudo-time.
  'rate',
  'stabilisedRate',
  'damping',
  // Of the preconditioner alone: further diffusion, as a fraction of that of the upwind scheme.
  'upwinding',
  // Formulas see √(shearing γ² + least²) for the shear rate γ, and the Jacobian has `tangent` times their slope by it.
  'shearing',
  'leastShearRate',
  'tangent',
  // The factor on the penalty that holds what enters through an outlet.
  'penalty',
  // Of a gas: its thermodynamic pressure over the case's.
  'gasPressure',
] as const;

export type Parameters<Value = number> = Readonly<Record<(typeof NAMES)[number], Value>>;

export const PARAMETER_COUNT = NAMES.length;
export const listed = <Value>(parameters: Parameters<Value>) => NAMES.map((name) => parameters[name]);
export const named = (list: Vector) =>
  Object.fromEntries(NAMES.map((name, k) => [name, list[k]])) as Parameters<Scalar>;

/** The least shear rate and the penalty each leave an error. It falls with the degree, so the estimate sees it with the rest. */
export function parametersAt(model: FlowModel, degree: number): Parameters {
  const { accuracy = 1 } = model.problem.solve;
  return {
    ...propertiesOf(model),
    ...{
      convection: 1,
      rate: 0,
      stabilisedRate: 0,
      damping: 0,
      upwinding: 0,
      shearing: 1,
      tangent: 1,
      gasPressure: 1,
    },
    leastShearRate: Math.max(1e-8, Math.min(1e-3, accuracy) * 4 ** (2 - degree)),
    penalty: Math.min(30 * 4 ** (degree - 2), 1e6),
  };
}

/** With these, formulas see the typical shear rate everywhere. */
export const unsheared = ({ typical, scales }: FlowModel) => ({
  shearing: 0,
  leastShearRate: ((typical.shearRate ?? 0) * scales.length) / scales.speed,
});
