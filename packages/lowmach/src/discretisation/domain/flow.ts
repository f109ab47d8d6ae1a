// A case without dimensions: its units, and the coefficients of the equations in kernels/point.ts.
import type { Point } from '@vcycle/core';
import { type FlowModel, fluidAt, sutherlandLaw } from '@vcycle/core/model';

export interface Units {
  readonly origin: Point;
  readonly length: number;
  readonly velocity: number;
  readonly stress: number;
  /** T = temperature + span × θ */
  readonly temperature: number;
  readonly span: number;
  readonly heatFlux: number;
}

export interface Coefficients {
  readonly inertia: number;
  readonly viscosity: number;
  readonly capacity: number;
  readonly conductivity: number;
  readonly gravity: Point;
  readonly expansion: number;
  readonly sutherland: number;
}

export interface Flow extends FlowModel {
  readonly units: Units;
  readonly coefficients: Coefficients;
  /** Set for a gas: the density and the pressure of its mass at the unit temperature. */
  readonly gas?: { readonly density: number; readonly pressure: number };
  /** The conductivity that Nusselt numbers refer to. */
  readonly restConductivity: number;
}

export function flowOf(model: FlowModel): Flow {
  const { problem, scales, fluid, stress, reynolds } = model;
  const { origin, length, speed: velocity, temperature, span } = scales;
  const { density, buoyancy } = fluid;
  const gas = problem.physics.model === 'low-mach' ? problem.physics : undefined;
  const [carried, conducted] = [density * fluid.specificHeat * velocity, (fluid.conductivity || 1) / length];
  const law = gas?.viscosity;
  return {
    ...model,
    units: { origin, length, velocity, stress, temperature, span, heatFlux: span * (carried + conducted) },
    coefficients: {
      inertia: reynolds / (1 + reynolds),
      viscosity: 1 / (1 + reynolds),
      capacity: carried / (carried + conducted),
      conductivity: conducted / (carried + conducted),
      gravity: buoyancy.map((part) => (-part * span * length) / stress),
      expansion: gas ? span / temperature : 0,
      sutherland: typeof law === 'object' ? law.sutherland.constant / temperature : -1,
    },
    gas: gas && { density, pressure: density * gas.gasConstant * temperature },
    restConductivity: fluidAt(problem.physics, gas?.temperature ?? 0).conductivity,
  };
}

/** The viscosity over that at the unit temperature. Sutherland's constant is below 0 if there is none. */
export const viscosityAt = (sutherland: number, temperature: number) =>
  sutherland < 0 ? 1 : sutherlandLaw(sutherland, temperature);
