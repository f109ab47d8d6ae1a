import { nodalField } from '@vcycle/fem';
import { HALFWAY_WEIGHTS, pointOf, type Triangulation } from '@vcycle/mesh/triangles';
import { isRefined } from '../discretisation/grids/interpolation';
import { fillMiddles } from '../discretisation/space';
import type { Degree } from '../options';
import { cellsOf, UNSCALED } from './cells';

/** Values on one mesh, at the points of another: exactly if that was refined from it, and else by a search. */
export function carriedOver(
  values: Float64Array,
  from: Triangulation,
  to: Triangulation,
  degree: Degree,
): Float64Array {
  if (from === to) return values;
  const result = new Float64Array(to.points.length / 2);
  if (!isRefined(to)) {
    const field = nodalField(cellsOf(from)(degree), UNSCALED, values);
    for (let point = 0; point < result.length; point++) result[point] = field.at(pointOf(to.points, point));
  } else {
    const { coarser, origins } = to;
    const known = carriedOver(values, from, coarser, degree);
    result.set(known);
    for (let k = 0; k < origins.length; k++) {
      const weights = HALFWAY_WEIGHTS[origins[k] % 36];
      const first = (origins[k] - (origins[k] % 36)) / 6;
      let sum = 0;
      for (let n = 0; n < 6; n++) sum += weights[n] * known[coarser.cells[first + n]];
      result[known.length + k] = sum;
    }
  }
  return degree === 1 ? fillMiddles(to, result) : result;
}
