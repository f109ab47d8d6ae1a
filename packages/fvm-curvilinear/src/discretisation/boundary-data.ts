// What the case prescribes at the boundary faces of a grid, at one time.
import {
  brief,
  briefPoint,
  cross,
  difference,
  dot,
  gaussRule,
  InputError,
  integrate,
  type Point,
  sumOf,
} from '@vcycle/core';
import { dataOf } from '@vcycle/core/model';
import { otherOf, pointOnSide } from './domain/chart';
import { type CurvilinearCase, givenVelocity } from './domain/flow';
import { type StructuredGrid, type OutlineFace, perpendicular } from './grid/block';
import { developedOpenings } from './grid/openings';
import { kindOf } from './grid/records';
import { ScalarFace, FaceRecord, BoundaryKind } from './grid/tables';
import { developedInflows } from './turbulence/developed';

/** Prescribed flows that miss a balance by more than this fraction of themselves do so by more than quadrature's error. */
const IMBALANCE = 1e-4;

/** The point of the true boundary at a fraction of a face's parameter. */
export function pointOnFace(
  { region, axes }: StructuredGrid,
  { segment, place }: OutlineFace,
  fraction = 0.5,
): Point {
  const axis = axes[otherOf(segment.direction)];
  return pointOnSide(region.chart, segment, axis[place] + fraction * (axis[place + 1] - axis[place]));
}

const GAUSS = gaussRule(3);
const gaussMean = (f: (fraction: number) => number) =>
  GAUSS.points.reduce((sum, at, k) => sum + GAUSS.weights[k] * f(at), 0);

function meanOver({ segment }: OutlineFace, f: (fraction: number) => number, size: number): number {
  const smooth = dataOf(segment.condition ?? {}).every((formula) => formula.smooth);
  return smooth ? gaussMean(f) : integrate(f, 1e-5, 1 - 1e-5, 1e-9 * size, 2) / (1 - 2e-5);
}

export const areaOf = (block: StructuredGrid, { length, centre }: OutlineFace) =>
  length * block.depth(centre[1]);

export function setTangentialVelocities(
  block: StructuredGrid,
  time: number,
  faceRecords: Float64Array,
): void {
  for (const [number, face] of block.boundary.entries()) {
    const velocity = givenVelocity(face.segment, pointOnFace(block, face), time);
    faceRecords[number * FaceRecord.Count + FaceRecord.TangentialVelocity] = face.segment.condition?.openings
      .length
      ? 0
      : dot(velocity, perpendicular(face.normal));
  }
}

export function setThermalData(block: StructuredGrid, time: number, boundaryData: Float64Array): void {
  for (const [number, face] of block.boundary.entries()) {
    const {
      backflowTemperature,
      temperature = backflowTemperature,
      heatFlux: flux,
    } = face.segment.condition ?? {};
    const at = (fraction: number) =>
      (temperature ?? flux)?.at([...pointOnFace(block, face, fraction), time]) ?? 0;
    const record = boundaryData.subarray(number * ScalarFace.Count);
    record[ScalarFace.DirichletWeight] = temperature && !backflowTemperature ? 1 : 0;
    record[ScalarFace.Given] =
      flux && flux.constant === undefined ? meanOver(face, at, Math.abs(at(0.5))) : at(0.5);
  }
}

/** The flux out through the true boundary between a face's ends, so that flows which balance do so on any grid. */
function prescribedOutflow(
  { speed }: CurvilinearCase,
  block: StructuredGrid,
  face: OutlineFace,
  time: number,
): number {
  if (!face.segment.condition?.permeable) return 0;
  const velocityAt = (point: Point) => givenVelocity(face.segment, point, time);
  // The part that is uniform along the axis is taken through the chord, which is exact.
  const [u, v] = velocityAt(pointOnFace(block, face));
  const uniform = [u, block.region.axisymmetric ? 0 : v];
  const rest = (fraction: number) => {
    const point = pointOnFace(block, face, fraction);
    const step = Math.min(fraction, 1 - fraction, 1e-3);
    const chord = difference(
      pointOnFace(block, face, fraction + step),
      pointOnFace(block, face, fraction - step),
    );
    return (
      (Math.sign(face.onward) *
        block.depth(point[1]) *
        cross(difference(velocityAt(point), uniform), chord)) /
      (2 * step)
    );
  };
  const area = areaOf(block, face);
  return area * dot(uniform, face.normal) + meanOver(face, rest, speed * area);
}

/** The outflow, which is negative, of each face of an inlet with a developed profile. */
function developedOutflows(
  flow: CurvilinearCase,
  block: StructuredGrid,
  time: number,
): Map<OutlineFace, number> {
  const outflows = new Map<OutlineFace, number>();
  const turbulent = developedInflows(block, flow);
  for (const [{ meanVelocity, profileAt }, faces] of developedOpenings(block)) {
    const total = faces.reduce((sum, { length }) => sum + length, 0);
    const laminar = profileAt(time);
    let covered = 0;
    const flows = faces.map((face) => {
      const { length, start, end } = face;
      const from = (covered += length) - length;
      const depth = (fraction: number) =>
        block.depth(block.y[start] + fraction * (block.y[end] - block.y[start]));
      const shape = (fraction: number) =>
        turbulent.get(face)?.velocity ?? laminar((from + fraction * length) / total);
      return length * gaussMean((fraction) => depth(fraction) * shape(fraction));
    });
    const wanted = meanVelocity * faces.reduce((sum, face) => sum + areaOf(block, face), 0);
    // What quadrature leaves over is made up in proportion.
    const shortfall = (wanted - sumOf(flows)) / sumOf(flows.map(Math.abs)) || 0;
    faces.forEach((face, k) => outflows.set(face, -flows[k] - shortfall * Math.abs(flows[k])));
  }
  return outflows;
}

/** The velocity out through each boundary face, with 0 at an outlet. With no outlet, the flows balance to rounding. */
export function normalVelocities(flow: CurvilinearCase, block: StructuredGrid, time: number): number[] {
  const developed = developedOutflows(flow, block, time);
  const { boundary } = block;
  let outflows = boundary.map((face) => developed.get(face) ?? prescribedOutflow(flow, block, face, time));
  if (boundary.every(({ segment }) => kindOf(segment) !== BoundaryKind.Outlet)) {
    const net = sumOf(outflows);
    const gross = outflows.reduce((sum, part) => sum + Math.abs(part), 0);
    const areas = boundary.map((face) => areaOf(block, face));
    // A developed profile's flow is that through chords, which fall short of a curved inlet.
    const allowed = (developed.size > 0 && !flow.chart.cartesian ? 100 : 1) * IMBALANCE;
    if (Math.abs(net) > allowed * (gross + 1e-2 * flow.speed * sumOf(areas))) {
      const worst =
        boundary[outflows.reduce((best, part, k) => (part * net > outflows[best] * net ? k : best), 0)];
      const amount = brief(Math.abs(net) * (flow.axisymmetric ? 2 * Math.PI : 1));
      throw new InputError(
        flow.problem.diagnose(
          worst.segment.condition?.path ?? ['boundaries'],
          `${net < 0 ? `an inflow of ${amount} has no way out` : `an outflow of ${amount} has no way in`}${flow.problem.time ? ` at t = ${brief(time)}` : ''}: the flows do not balance, as at ${briefPoint(worst.centre)}`,
          'A wall slides along itself. For flow through the domain, make a boundary an outlet, or balance inflow and outflow.',
        ),
      );
    }
    outflows = outflows.map((part) => part - (gross && (net * Math.abs(part)) / gross));
  }
  return outflows.map((part, number) => part && part / areaOf(block, boundary[number]));
}
