// The features of hp's physics, and which of them a case can have together.
import type { Draws } from '../random-flows';

// prettier-ignore
export const FEATURES = [
  'buoyancy', 'source', 'convection', 'heatFlux', 'solid', 'porous', 'region', 'scalars', 'fieldForce',
  'shearViscosity', 'thermalViscosity', 'scalarViscosity', 'placeViscosity', 'thermalConductivity', 'placeConductivity',
  'outlet', 'backflow', 'axisymmetric', 'swirl', 'lowMach', '3D',
] as const;
export type Feature = (typeof FEATURES)[number];
export type Features = ReadonlySet<Feature>;

const NEEDS: Partial<Record<Feature, Feature>> = {
  scalarViscosity: 'scalars',
  backflow: 'outlet',
  swirl: 'axisymmetric',
};

export const withNeeds = (features: readonly Feature[]): Features =>
  new Set(features.flatMap((feature) => [feature, NEEDS[feature] ?? feature]));

/** A feature, those that it excludes, and why. */
export const EXCLUSIONS: readonly (readonly [Feature, readonly Feature[], string])[] = [
  ['3D', ['axisymmetric', 'swirl'], 'An axisymmetric case is stated in the plane'],
  ['lowMach', ['scalars', 'scalarViscosity'], 'The model has no scalars'],
  ['lowMach', ['shearViscosity', 'placeViscosity'], "The gas's viscosity is constant, or Sutherland's"],
  ['lowMach', ['placeConductivity'], "The gas's conductivity follows from its viscosity"],
  ['lowMach', ['outlet', 'backflow'], 'The gas is enclosed'],
];

export const canCombine = (features: readonly Feature[]) =>
  !EXCLUSIONS.some(([one, others]) => features.includes(one) && others.some((own) => features.includes(own)));

/** The given features, and up to `count` more of the `choices`. */
export function drawFeatures(
  draws: Draws,
  given: readonly Feature[],
  count: number,
  choices: readonly Feature[] = FEATURES.filter((feature) => feature !== '3D'),
): Features {
  const features = [...given];
  for (let k = 0; k < count; k++) {
    const next = draws.oneOf(choices);
    if (canCombine([...features, next])) features.push(next);
  }
  return withNeeds(features);
}

// prettier-ignore
const THERMAL: readonly Feature[] = [
  'buoyancy', 'source', 'convection', 'heatFlux', 'solid', 'region', 'thermalViscosity', 'thermalConductivity',
  'placeConductivity', 'backflow', 'lowMach',
];
export const needsHeat = (features: Features) => THERMAL.some((feature) => features.has(feature));
