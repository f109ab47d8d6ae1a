// The regions in which to search the data on a solid's faces. A mesh's faces are too many to search one by one.
import type { Face, Point, Surface } from '../case/problem';
import { pointsEachWay, quadratureOn, type SurfacePoint } from '../case/surface';
import type { Interval } from '../expression/bounds';
import { rangeOf } from '../ranges';
import { inner } from '../vectors';
import { boxOver, COORDINATES, type SearchRegion } from './regions';

/** A boundary in more planes than this counts as curved. */
const MOST_PLANES = 12;
const POINTS = 4096;
/** In radians, and as a fraction of the distance between two points. */
const COPLANAR = 1e-5;
/** Gauss's points stop short of a face's edges, so a range of them is widened by this fraction at each end. */
const MARGIN = 0.02;

const offset = (point: Point, origin: Point) => point.map((part, axis) => part - origin[axis]);

function widened(values: readonly number[]): Interval {
  const [low, high] = rangeOf(values);
  return [low - MARGIN * (high - low), high + MARGIN * (high - low)];
}

/** The rectangle round some points of one plane. */
function rectangleRound(points: readonly SurfacePoint[], surface: Surface): SearchRegion {
  const [{ at: origin, normal }] = points;
  const least = normal.map(Math.abs).indexOf(Math.min(...normal.map(Math.abs)));
  const a = normal.map(
    (part, axis) => (Number(axis === least) - part * normal[least]) / Math.sqrt(1 - normal[least] ** 2),
  );
  const b = [0, 1, 2].map((k) => normal[(k + 1) % 3] * a[(k + 2) % 3] - normal[(k + 2) % 3] * a[(k + 1) % 3]);
  const ranges = [a, b].map((along) => widened(points.map(({ at }) => inner(along, offset(at, origin)))));
  const variablesAt = (place: Point) => {
    const [s, t] = ranges.map(([low, high], k) => low + place[k] * (high - low));
    return origin.map((part, axis) => part + s * a[axis] + t * b[axis]);
  };
  return {
    varying: [a, b].map((along) => COORDINATES.filter((_, axis) => Math.abs(along[axis]) > COPLANAR)),
    variablesAt,
    variablesOn([ss, ts]) {
      const corners = ss.flatMap((s) => ts.map((t) => variablesAt([s, t])));
      return origin.map((_, axis) => rangeOf(corners.map((corner) => corner[axis])));
    },
    placesOn: (_, places) => places.filter((place) => surface.contains(variablesAt(place))),
  };
}

/** The box round a curved boundary. A bump in it counts where it reaches the boundary. */
function boxRound(points: readonly SurfacePoint[]): SearchRegion {
  const ranges = [0, 1, 2].map((axis) => widened(points.map(({ at }) => at[axis])));
  const region = boxOver(ranges);
  return {
    ...region,
    placesOn({ centre, extent, narrow }) {
      const across = narrow.filter((axis) => axis < 3);
      const [middle, ...ends] = [centre, extent.map(([low]) => low), extent.map(([, high]) => high)].map(
        (place) => region.variablesAt(place),
      );
      const gap = (a: Point, b: Point) => Math.hypot(...across.map((axis) => a[axis] - b[axis]));
      const reach = gap(ends[0], ends[1]);
      const near = points.filter(({ at, weight }) => gap(at, middle) <= reach + Math.sqrt(weight));
      const placeOf = ({ at }: SurfacePoint) =>
        centre.map((part, axis) =>
          axis > 2 || across.includes(axis)
            ? part
            : (at[axis] - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0]),
        );
      return near.filter((_, k) => k % Math.ceil(near.length / 8) === 0).map(placeOf);
    },
  };
}

export function faceRegions(faces: readonly Face[], surface: Surface): SearchRegion[] {
  const points = [...quadratureOn(faces, pointsEachWay(faces, POINTS))];
  const planes: SurfacePoint[][] = [];
  for (const point of points) {
    const plane = planes.find(([{ at, normal }]) => {
      const step = offset(point.at, at);
      return (
        inner(normal, point.normal) > 1 - COPLANAR ** 2 &&
        Math.abs(inner(normal, step)) <= COPLANAR * Math.hypot(...step)
      );
    });
    if (plane) plane.push(point);
    else if (planes.push([point]) > MOST_PLANES) return [boxRound(points)];
  }
  return planes.map((plane) => rectangleRound(plane, surface));
}
