import { HALFWAY_WEIGHTS, pointOf, type Triangulation } from '@vcycle/mesh/triangles';
import type { Degree } from '../discretisation/space';
import { isRefined } from '../discretisation/grids/interpolation';
import { fillMiddles, NodalFields } from './nodal-fields';

/** Nodal values on one mesh, at the nodes of another: exactly if that was refined from it, and else by a search. */
export function carriedOver(
  values: Float64Array,
  from: Triangulation,
  to: Triangulation,
  degree: Degree,
): Float64Array {
  if (from === to) return values;
  const result = new Float64Array(to.points.length / 2);
  if (!isRefined(to)) {
    const field = NodalFields.on(from, degree).field(values);
    for (let node = 0; node < result.length; node++) result[node] = field.at(pointOf(to.points, node));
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
