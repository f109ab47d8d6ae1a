// The places on the boundary where the exact solution is not smooth.
import { cross, difference, dot, type Point, type Singularity } from '@vcycle/core';
import { type FlowCase, givenTemperature, givenVelocity } from '../domain/flow';
import { isPeriodic, sticks } from '../domain/stretches';
import type { Block, RimFace } from '../grid/block';
import { kindOf } from '../grid/records';
import { Kind } from '../grid/tables';
import { pointOnFace } from '../solver/boundary-data';

/** A difference below this share of the typical one is rounding, or the slope of smooth data. */
const LEAST_JUMP = 1e-3;
/** In radians. A corner that turns less leaves the stress all but bounded. */
const LEAST_TURN = 0.05;
/** The stress there grows about as 1/√r, so loads are finite, but their errors have terms that fall as slowly as √h. */
const EDGES = { sharp: 'the boundary has a sharp edge', changing: 'the boundary condition changes' };

function singularityBetween(
  flow: FlowCase,
  block: Block,
  faces: readonly RimFace[],
  time: number,
): Singularity[] {
  /** Just inside each face from the vertex that they share. */
  const inside = (depth: number) =>
    faces.map((face, k) => pointOnFace(block, face, face.onward > 0 === (k === 0) ? 1 - depth : depth));
  const [points, further] = [inside(1e-4), inside(2e-3)];
  const tangents = [difference(points[0], further[0]), difference(further[1], points[1])].map((step) =>
    step.map((part) => part / Math.hypot(...step)),
  );
  const turn = Math.atan2(cross(tangents[0], tangents[1]), dot(tangents[0], tangents[1]));
  const kinds = faces.map(({ stretch }) => kindOf(stretch));
  const velocities = faces.map(({ stretch }, k) => givenVelocity(flow.problem, stretch, points[k], time));
  const differs = (difference: Point) => Math.hypot(...difference) > LEAST_JUMP * flow.speed;

  const place = { at: block.vertex(faces[0].end), radius: 2 * Math.max(faces[0].length, faces[1].length) };
  // Wall functions keep the stress and the heat flux finite.
  const modelled = flow.turbulence && faces.some(({ stretch }) => sticks(stretch));
  const names = modelled ? [] : faces.flatMap(({ stretch }) => stretch.name ?? []);
  const stress = { ...place, unbounded: ['p', 'vorticity'] as const };
  const found: Singularity[] = [];
  const slip = kinds.indexOf(Kind.Slip);
  const jumps =
    slip < 0
      ? !kinds.includes(Kind.Outlet) && differs(difference(velocities[0], velocities[1]))
      : differs([cross(velocities[1 - slip], tangents[slip])]);
  if (jumps) found.push({ ...stress, boundaries: names, cause: 'the boundary’s velocity jumps' });
  else if (turn < -LEAST_TURN) found.push({ ...stress, boundaries: [], cause: EDGES.sharp });
  else if (kinds[0] !== kinds[1] && kinds.includes(Kind.Given) && turn < LEAST_TURN)
    found.push({ ...stress, boundaries: [], cause: EDGES.changing });

  const [first, second] = faces.map(
    ({ stretch }, k) => givenTemperature(stretch)?.at([...points[k], time]) ?? NaN,
  );
  if (flow.heat && Math.abs(first - second) > LEAST_JUMP * flow.heat.range)
    found.push({
      ...place,
      unbounded: [],
      boundaries: [],
      heated: names,
      cause: 'the boundary’s temperature jumps',
    });
  return found;
}

export function singularitiesOf(flow: FlowCase, block: Block, time: number): Singularity[] {
  return block.loops.flatMap((loop) =>
    loop.flatMap((face, k) => {
      const faces = [face, loop[(k + 1) % loop.length]];
      const smooth =
        faces[0].stretch === faces[1].stretch || faces.some(({ stretch }) => isPeriodic(stretch));
      return smooth ? [] : singularityBetween(flow, block, faces, time);
    }),
  );
}

export function hasSingularEdges(flow: FlowCase, block: Block): boolean {
  return singularitiesOf(flow, block, 0).some(({ cause }) => Object.values(EDGES).includes(cause));
}
