// The sizes of a case: about 1, or those of water, oil or air in SI units.
import type { Draws } from '../random-flows';
import type { Features } from './features';

export interface Scales {
  readonly isSI: boolean;
  readonly length: number;
  readonly speed: number;
  readonly density: number;
  readonly viscosity: number;
  readonly conductivity: number;
  readonly specificHeat: number;
  /** T is about `temperature` ± `warming`. */
  readonly temperature: number;
  readonly warming: number;
  readonly concentration: number;
  /** The viscous stress, or the dynamic pressure if that is greater. */
  readonly stress: number;
}

export function drawScales(draws: Draws, features: Features, reynolds: number, peclet: number): Scales {
  const [isSI, isGas] = [draws.between(0, 1) < 0.5, features.has('lowMach')];
  const [density, viscosity, specificHeat] = !isSI
    ? [1, 1 / reynolds, 1]
    : isGas
      ? [1.2, 1.8e-5, 1005]
      : draws.oneOf([
          [998, 1e-3, 4180],
          [870, 0.08, 1900],
        ]);
  const length = isSI ? draws.logBetween(2e-4, 0.1) : 1;
  const speed = (reynolds * viscosity) / (density * length);
  const temperature = isSI ? 300 : Number(isGas);
  return {
    isSI,
    length,
    speed,
    density,
    viscosity,
    specificHeat,
    conductivity: (density * specificHeat * speed * length) / peclet,
    temperature,
    warming: isGas ? temperature * draws.between(0.1, 0.5) : isSI ? draws.logBetween(0.5, 40) : 1,
    concentration: isSI ? draws.logBetween(1e-5, 100) : 1,
    stress: ((viscosity * speed) / length) * Math.max(1, reynolds),
  };
}
