// Polynomials overshoot beside a front that the mesh does not resolve. Values at points are cut off at the field's bounds,
// and the user is told where that hides much.
import { briefPoint, clamp, roughly, type Singularity } from '@vcycle/core';
import { distanceFrom } from '@vcycle/core/model';
import { inCase } from '../discretisation/units';
import type { SolvedState } from './data';
import type { NodalFields } from './nodal';

/** Of a field's range. A smaller overshoot lies within one band of a plot. */
const LEAST_OVERSHOOT = 0.05;

export function overshootWarnings(
  solved: SolvedState,
  nodal: NodalFields,
  singularities: readonly Singularity[],
): string[] {
  const { model, unknowns, data } = solved;
  const least = Math.max(LEAST_OVERSHOOT, model.problem.solve.accuracy ?? 0);
  return unknowns.transported.flatMap(({ name, unit, bounds: [low, high] }) => {
    const values = nodal.valuesOf(name);
    const [lowest, highest] = [Math.min, Math.max].map((end) =>
      clamp(
        values.reduce((found, value) => end(found, value)),
        low,
        high,
      ),
    );
    const range = Math.max(unit, highest - lowest || 0);
    let [most, place] = [least * range, undefined as readonly number[] | undefined];
    for (let point = 0; point < values.length; point++) {
      const excess = Math.max(low - values[point], values[point] - high);
      if (!(excess > most) || (name !== 'T' && nodal.bodyAt(point) < 0)) continue;
      const at = inCase(model, data.space.coordinates, point);
      if (singularities.every((own) => distanceFrom(own, at) > own.radius)) [most, place] = [excess, at];
    }
    if (!place) return [];
    return `${name} has a front near ${briefPoint(place)} that this mesh does not resolve. It would pass its bounds there by ${roughly((100 * most) / range)} % of its range, and is cut off at them. The error bars hold. For a sharper field, ask for a quantity that depends on that front.`;
  });
}
