// What a turbulent case needs to know before it is solved.
import { type TurbulenceData, turbulenceData } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { logLaw, SUBLAYER, TURBULENT_PRANDTL, velocityPlus } from './model';

/** The arguments of `temperaturePlus`. */
export interface ThermalLaw {
  readonly prandtl: number;
  readonly resistance: number;
  readonly sublayer: number;
}

export interface KEpsilonScales {
  readonly data: TurbulenceData;
  /** The speed and the friction velocity to expect. */
  readonly speed: number;
  readonly friction: number;
  /** From a wall to the node of a well-sized wall cell. */
  readonly wallDistance: number;
  /** A typical μ_t. */
  readonly viscosity: number;
  readonly thermalLaw: ThermalLaw;
}

/** A wall cell takes no more than this fraction of the clear width beside the wall. */
export const MOST_WALL_FRACTION = 1 / 6;

/** The resistance is Jayatilleke's (1969). The sublayer ends where conduction alone would pass less heat than that. */
function thermalLaw(prandtl: number): ThermalLaw {
  const ratio = prandtl / TURBULENT_PRANDTL;
  const resistance = 9.24 * (ratio ** 0.75 - 1) * (1 + 0.28 * Math.exp(-0.007 * ratio));
  let sublayer = (100 * SUBLAYER) / Math.min(1, ratio);
  for (let step = 0; step < 60; step++) sublayer = (logLaw(Math.log(sublayer)) + resistance) / ratio;
  return { prandtl, resistance, sublayer };
}

/** A turbulent duct runs at about this many times its friction velocity. */
const DUCT_SPEED = 22;

/** `ducted` is whether the domain is periodic, and `yPlus` is that wanted at the first node. */
export function turbulenceOf(model: FlowModel, ducted: boolean, yPlus: number): KEpsilonScales | undefined {
  const { problem, fluid, drives, scales, heated } = model;
  if (!('turbulence' in problem.physics)) return undefined;
  const [{ density, viscosity }, { length, span }] = [fluid, scales];
  // A force is held by friction or by inertia, whichever comes first. Along a periodic duct, the walls hold all of it.
  const force = drives.force + 0.25 * span * Math.hypot(...fluid.buoyancy);
  const driven = Math.min((force * length ** 2) / (12 * viscosity), Math.sqrt((force * length) / density));
  const balancing = ducted ? Math.sqrt((drives.force * length) / (2 * density)) : 0;
  const speed = Math.max(drives.inletSpeed, drives.wallSpeed, driven, DUCT_SPEED * balancing) || scales.speed;
  const relativeSpeed = Math.max(drives.inletSpeed, drives.wallSpeed / 2, driven) || speed;
  // The law of the wall, with the passing speed a third of the way across.
  let friction = relativeSpeed / 20;
  for (let step = 0; step < 40; step++) {
    const middle = (density * friction * length) / (3 * viscosity);
    friction = Math.sqrt((friction * relativeSpeed) / velocityPlus(middle, Math.log(middle)));
  }
  friction = Math.max(friction, balancing);
  return {
    data: turbulenceData(problem, { speed, length }),
    speed,
    friction,
    wallDistance: Math.min((yPlus * viscosity) / (density * friction), (MOST_WALL_FRACTION * length) / 2),
    viscosity: 0.05 * density * friction * length,
    thermalLaw: thermalLaw(
      heated ? (viscosity * fluid.specificHeat) / fluid.conductivity : TURBULENT_PRANDTL,
    ),
  };
}
