// What a bearing's designer asks of every solution.
import type { Solution } from '@vcycle/core';
import { type Bearing, WALLS } from '../discretisation/bearing';
import type { AnnulusChart, ChartPoint } from '../discretisation/chart';
import { stagnationPoints } from './stagnation';
import { reversedFlowRange, wallExtremum } from './walls';

const FROM_WIDEST = "in degrees about the inner cylinder's centre, counter-clockwise from the widest gap";

const EXTRAS = {
  load: 'The size of the force of the fluid on the inner cylinder, per unit depth',
  attitudeAngle:
    "In degrees counter-clockwise, from the load that the fluid carries to the inner cylinder's displacement",
  innerTorque: 'Of the fluid on the inner cylinder, about its own centre, per unit depth',
  outerTorque: 'Of the fluid on the outer cylinder, about its own centre, per unit depth',
  peakPressure: 'The greatest pressure on the inner cylinder, where the mean over the fluid is 0',
  leastPressure: 'The least pressure there',
  peakPressureAngle: `Where the greatest lies, ${FROM_WIDEST}`,
  leastPressureAngle: 'Where the least lies, likewise',
  separationAngle: 'Where the flow leaves the still cylinder, likewise',
  reattachmentAngle: 'Where it comes back, likewise',
  clockwiseEddyAngle: 'The centre of the clockwise eddy, likewise',
  counterClockwiseEddyAngle: 'The centre of the counter-clockwise eddy, likewise',
  firstClosureAngle:
    'The first saddle point that closes an eddy inside the fluid, likewise but from 0 to 360',
  lastClosureAngle: 'The last such point, which is the first if there is only one',
};

const DEGREES = 180 / Math.PI;
/** Below this eccentricity, rounding would decide the angles. */
const CONCENTRIC = 1e-9;

const isConcentric = ({ offset, radii }: Bearing) => Math.abs(offset) < CONCENTRIC * (radii[1] - 1);

/** The names and definitions of the extras that this bearing's flow may have. */
export function possibleExtras(bearing: Bearing): Record<string, string> {
  const absent = isConcentric(bearing)
    ? /Angle/
    : bearing.spins.includes(0)
      ? undefined
      : /separation|reattachment/;
  return Object.fromEntries(Object.entries(EXTRAS).filter(([name]) => !absent?.test(name)));
}

/** What the extras are read from. */
interface BearingFlow extends Pick<Solution, 'boundary' | 'traction' | 'field'> {
  readonly chart: AnnulusChart;
  readonly psi: Float64Array;
  readonly omega: Float64Array;
}

function loadsOn(solution: BearingFlow, wall: number) {
  const { units, radii } = solution.chart.bearing;
  const arm = (wall ? 1 : -1) * radii[wall] * units.length;
  let [fx, fy, torque, size] = [0, 0, 0, 0];
  for (const point of solution.boundary(WALLS[wall])) {
    const { weight, normal } = point;
    const traction = solution.traction(point);
    fx += weight * traction[0];
    fy += weight * traction[1];
    torque += weight * arm * (normal[0] * traction[1] - normal[1] * traction[0]);
    size += weight * Math.hypot(traction[0], traction[1]);
  }
  return { fx, fy, size, torque: { value: torque, scale: Math.abs(arm) * size } };
}

/** Those of `EXTRAS` that the flow has. */
export function bearingExtras(solution: BearingFlow): Map<string, { value: number; scale: number }> {
  const { chart, psi, omega } = solution;
  const { offset, spins } = chart.bearing;
  const [inner, outer] = [loadsOn(solution, 0), loadsOn(solution, 1)];
  const pressure = solution.field('p');
  const nodal = pressure.nodal();
  const [peak, least] = [1, -1].map((sign) => wallExtremum(chart, nodal, sign));
  const extras = new Map<keyof typeof EXTRAS, { value: number; scale: number }>([
    ['load', { value: Math.hypot(inner.fx, inner.fy), scale: inner.size }],
    ['innerTorque', inner.torque],
    ['outerTorque', outer.torque],
    ['peakPressure', { value: peak.value, scale: pressure.scale() }],
    ['leastPressure', { value: least.value, scale: pressure.scale() }],
  ]);
  if (isConcentric(chart.bearing) || inner.size === 0) return extras;

  const widest = Math.sign(offset);
  const degreesOf = ([x, y]: readonly number[]) => DEGREES * Math.atan2(widest * y, widest * x);
  const setAngle = (name: keyof typeof EXTRAS, value: number) => extras.set(name, { value, scale: DEGREES });
  const angleAt = (place: ChartPoint) => degreesOf(chart.pointAt(place));
  // The load is minus the fluid's force, and the displacement points away from the widest gap.
  setAngle('attitudeAngle', -degreesOf([inner.fx, inner.fy]));
  setAngle('peakPressureAngle', angleAt(peak.place));
  setAngle('leastPressureAngle', angleAt(least.place));
  if (spins.every((spin) => spin === 0)) return extras;

  const still = spins.indexOf(0);
  if (still >= 0) {
    // Next to a still wall the fluid goes counter-clockwise where ω > 0 on the inner, and where ω < 0 on the outer.
    const forward = Math.sign(spins[1 - still]);
    const ends = reversedFlowRange(chart, omega, still, still ? -forward : forward).map(angleAt);
    if (ends.length > 0) {
      setAngle('separationAngle', ends[forward > 0 ? 0 : 1]);
      setAngle('reattachmentAngle', ends[forward > 0 ? 1 : 0]);
    }
  }

  const points = stagnationPoints(chart, psi);
  for (const [name, wanted] of [
    ['clockwiseEddyAngle', -1],
    ['counterClockwiseEddyAngle', 1],
  ] as const) {
    const centre = points.find(({ sense }) => sense === wanted);
    if (centre) setAngle(name, angleAt(centre.place));
  }
  const closures = points.filter(({ sense }) => sense === 0).map(({ place }) => (angleAt(place) + 360) % 360);
  if (closures.length > 0) {
    setAngle('firstClosureAngle', Math.min(...closures));
    setAngle('lastClosureAngle', Math.max(...closures));
  }
  return extras;
}
