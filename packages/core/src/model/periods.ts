// The translation that takes a periodic boundary onto its partner.
import type { Boundary, Point, Problem } from '../case/problem';
import { pointsEachWay, quadratureOn, type SurfacePoint } from '../case/surface';
import { areaOf, outwardNormal } from '../case/volume';
import { oncePerObject } from '../memoised';
import { gaussRule } from '../quadrature';
import { sumOf } from '../sums';
import { curvesOf } from './curves';
import { MISFIT } from './walls';

function pointsOf(boundary: Boundary): SurfacePoint[] {
  const { faces, patches } = boundary;
  if (faces) return [...quadratureOn(faces, pointsEachWay(faces, 1024, 4))];
  const curves = curvesOf(boundary);
  const { points, weights } = gaussRule(curves.length > 16 ? 3 : 32);
  const onCurves = curves.flatMap((curve) =>
    Array.from(points, (t, k) => {
      const [dx, dy] = curve.tangent(t);
      const jacobian = Math.hypot(dx, dy);
      return { at: curve.at(t), normal: [dy / jacobian, -dx / jacobian], weight: weights[k] * jacobian };
    }),
  );
  const onPatches = (patches ?? []).map(({ face, low, high }) => ({
    at: low.map((start, axis) => (start + high[axis]) / 2),
    normal: outwardNormal(face),
    weight: areaOf({ face, low, high }),
  }));
  return [...onCurves, ...onPatches];
}

/** Its size and centre, and the means of the normal and of its products with the offset from the centre, over the width. */
const momentsOf = oncePerObject((boundary: Boundary) => {
  const points = pointsOf(boundary);
  const size = sumOf(points.map(({ weight }) => weight));
  const mean = (key: 'at' | 'normal'): Point =>
    (points.at(0)?.[key] ?? []).map(
      (first, axis) => first + sumOf(points.map((point) => point.weight * (point[key][axis] - first))) / size,
    );
  const centre = mean('at');
  const width = size ** (1 / (centre.length - 1));
  const bulge = (i: number, j: number) =>
    sumOf(points.map(({ at, normal, weight }) => weight * (at[i] - centre[i]) * normal[j])) / (size * width);
  return {
    size,
    width,
    centre,
    facing: [...mean('normal'), ...centre.flatMap((_, i) => centre.map((__, j) => bulge(i, j)))],
  };
});

/** From the centre of one to that of the other. Undefined unless they are of one size and face opposite ways. */
export function shiftBetween({ boundaries }: Problem, name: string, partner: string): Point | undefined {
  const [from, to] = [name, partner].map((own) => boundaries.get(own)).map((own) => own && momentsOf(own));
  if (!from || !to || !(Math.abs(to.size - from.size) < MISFIT * from.size)) return undefined;
  if (from.facing.some((part, k) => Math.abs(part + to.facing[k]) > MISFIT)) return undefined;
  const shift = to.centre.map((part, axis) => part - from.centre[axis]);
  const rounding = 1e-10 * (Math.hypot(...shift) + from.width);
  return shift.map((part) => (Math.abs(part) > rounding ? part : 0));
}
