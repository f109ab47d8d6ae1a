// What a turbulent case needs to know before it is solved.
import { type Problem, type TurbulenceData, turbulenceData } from '@vcycle/core';
import { logLaw, SUBLAYER, TURBULENT_PRANDTL, velocityPlus } from './model';

/** The arguments of `temperaturePlus`. */
export interface ThermalLaw {
  readonly prandtl: number;
  readonly resistance: number;
  readonly sublayer: number;
}

export interface Turbulence {
  readonly data: TurbulenceData;
  /** The friction velocity to expect. */
  readonly friction: number;
  /** From a wall to the node of a well-sized wall cell. */
  readonly wallDistance: number;
  /** A typical μ_t. */
  readonly viscosity: number;
  readonly thermalLaw: ThermalLaw;
}

/** A wall cell takes no more than this share of the room beside the wall. */
export const MOST_WALL_SHARE = 1 / 6;

/** The resistance is Jayatilleke's (1969). The sublayer ends where conduction alone would pass less heat than that. */
function thermalLaw(prandtl: number): ThermalLaw {
  const ratio = prandtl / TURBULENT_PRANDTL;
  const resistance = 9.24 * (ratio ** 0.75 - 1) * (1 + 0.28 * Math.exp(-0.007 * ratio));
  let sublayer = (100 * SUBLAYER) / Math.min(1, ratio);
  for (let step = 0; step < 60; step++) sublayer = (logLaw(Math.log(sublayer)) + resistance) / ratio;
  return { prandtl, resistance, sublayer };
}

interface Typical {
  readonly speed: number;
  readonly length: number;
  /** The speed of the fluid past the walls. */
  readonly passing: number;
  /** The friction velocity that a body force calls for. */
  readonly holding: number;
}

/** `yPlus` is that wanted at the first node. */
export function turbulenceOf(
  problem: Problem,
  { speed, length, passing, holding }: Typical,
  yPlus: number,
): Turbulence | undefined {
  const { physics } = problem;
  if (physics.model !== 'incompressible' || !physics.turbulence) return undefined;
  const { density, viscosity, heat } = physics;
  // The law of the wall, with the passing speed a third of the way across.
  let friction = passing / 20;
  for (let step = 0; step < 40; step++) {
    const middle = (density * friction * length) / (3 * viscosity);
    friction = Math.sqrt((friction * passing) / velocityPlus(middle, Math.log(middle)));
  }
  friction = Math.max(friction, holding);
  return {
    data: turbulenceData(problem, { speed, length }),
    friction,
    wallDistance: Math.min((yPlus * viscosity) / (density * friction), (MOST_WALL_SHARE * length) / 2),
    viscosity: 0.05 * density * friction * length,
    thermalLaw: thermalLaw(heat ? (viscosity * heat.specificHeat) / heat.conductivity : TURBULENT_PRANDTL),
  };
}
