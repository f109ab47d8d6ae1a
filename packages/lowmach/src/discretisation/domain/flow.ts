// A case without dimensions: the coefficients of its equations, and the units that core's scales lack.
import type { Point } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';

/** Its temperature is θ, where T = scales.temperature + scales.span × θ. */
export interface LowMachFlow extends FlowModel {
  readonly heatFluxUnit: number;
  /** They are named in ../physics.ts. Sutherland's constant is absent where the viscosity is constant. */
  readonly coefficients: Readonly<
    Record<'inertia' | 'viscosity' | 'capacity' | 'conductivity' | 'expansion', number>
  > & {
    readonly gravity: Point;
    readonly sutherland?: number;
  };
  /** Set for a gas: the density and the pressure of its mass at the unit temperature. */
  readonly gas?: { readonly density: number; readonly pressure: number };
}

export function scaledFlow(model: FlowModel): LowMachFlow {
  const { problem, scales, fluid, stress, reynolds } = model;
  const { length, speed, temperature, span } = scales;
  const { density, buoyancy } = fluid;
  const gas = problem.physics.model === 'low-mach' ? problem.physics : undefined;
  const [convected, conducted] = [density * fluid.specificHeat * speed, (fluid.conductivity || 1) / length];
  const law = gas?.viscosity;
  return {
    ...model,
    heatFluxUnit: span * (convected + conducted),
    coefficients: {
      inertia: reynolds / (1 + reynolds),
      viscosity: 1 / (1 + reynolds),
      capacity: convected / (convected + conducted),
      conductivity: conducted / (convected + conducted),
      gravity: buoyancy.map((part) => (-part * span * length) / stress),
      expansion: gas ? span / temperature : 0,
      sutherland: typeof law === 'object' ? law.sutherland.constant / temperature : undefined,
    },
    gas: gas && { density, pressure: density * gas.gasConstant * temperature },
  };
}

/** θ for a temperature in the case's units. */
export const scaledTemperature = ({ scales }: FlowModel, T: number) => (T - scales.temperature) / scales.span;
