// The body force, integrated over each velocity's control volume.
import { type Extent, extentOf } from './boundary-data';
import { faceLength } from './coefficients';
import type { VolumeFlow } from './flow';
import { AXES } from './frame';
import type { CellLayout } from './layout';
import { cellsOf, placesOf, widthOf } from './line';
import { indicesIn, overlap } from './parallel/partition';

/** Points, each with its weight in a mean. */
type MeanRule = readonly (readonly number[])[];

/** Two points on either side of a value's place. That may be a node, and a force that jumps there is then met exactly. */
function nonSmoothRule([low, high]: Extent, place: number): MeanRule {
  if (low === high) return [[place, 1]];
  return [low, high].flatMap((end) =>
    [0.25, 0.75].map((fraction) => [
      place + fraction * (end - place),
      Math.abs(end - place) / (high - low) / 2,
    ]),
  );
}

/** Writes the force on each control volume. */
export function setForce(
  { force, outlet }: Pick<VolumeFlow, 'force' | 'outlet'>,
  layout: CellLayout,
  rhs: Float64Array,
): void {
  for (const [field, { at, constant, smooth, constantAlong }] of force.entries()) {
    if (constant === 0) continue;
    const [xs, ys, zs] = AXES.map((axis) => {
      const line = layout.lines[axis];
      const length = cellsOf(line) - (axis === field && !(outlet && axis === 2) ? 1 : 0);
      return indicesIn(overlap(layout.owned[axis], [1, length + 1])).map((index) => {
        const place = placesOf(line, axis, field)[index];
        return {
          offset: layout.offset(axis, index),
          length: axis === field ? faceLength(line, index) : widthOf(line, index),
          rule:
            smooth || constantAlong?.includes(axis)
              ? [[place, 1]]
              : nonSmoothRule(extentOf(line, axis, field, index), place),
        };
      });
    });
    const mean = (alongX: MeanRule, alongY: MeanRule, alongZ: MeanRule) => {
      let sum = 0;
      for (const z of alongZ)
        for (const y of alongY) for (const x of alongX) sum += x[1] * y[1] * z[1] * at([x[0], y[0], z[0]]);
      return sum;
    };
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          rhs[field * layout.field + x.offset + y.offset + z.offset] =
            x.length * y.length * z.length * (constant ?? mean(x.rule, y.rule, z.rule));
        }
      }
    }
  }
}
