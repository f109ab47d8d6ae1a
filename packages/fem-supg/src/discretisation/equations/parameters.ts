// The numbers in the equations that are the same everywhere.
import type { Scalar, Vector } from '@vcycle/fem';

export const PARAMETERS = [
  ...(['density', 'viscosity', 'forceX', 'forceY'] as const),
  // What the continuity equation asks the divergence to be.
  'massSource',
  // The Jacobian has the terms of a step in pseudo-time, which is this many times shorter than the local time scale.
  'inverseCourant',
  // 1 or 0: whether the Jacobian has the derivatives of the convecting velocity, the eddy viscosity and the strain; of
  // the stabilisation; and of k's production by k.
  ...(['ofCoefficients', 'ofStabilisation', 'ofProduction'] as const),
] as const;

export type FlowParameters<Value> = Record<(typeof PARAMETERS)[number], Value>;

export const named = (parameters: Vector) =>
  Object.fromEntries(PARAMETERS.map((name, k) => [name, parameters[k]])) as FlowParameters<Scalar>;

export const JACOBIANS = {
  exact: { ofCoefficients: 1, ofStabilisation: 1, ofProduction: 1 },
  fixedStabilisation: { ofCoefficients: 1, ofStabilisation: 0, ofProduction: 1 },
  fixedCoefficients: { ofCoefficients: 0, ofStabilisation: 1, ofProduction: 1 },
  picard: { ofCoefficients: 0, ofStabilisation: 0, ofProduction: 0 },
};

export type JacobianKind = keyof typeof JACOBIANS;
