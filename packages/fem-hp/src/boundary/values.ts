// The velocity at the nodes of walls and inlets. It interpolates the data, and is then corrected so that each face has the
// data's mean. That keeps the flow rate exact, also where the data jump, and keeps the order of convergence of loads.
import { type Runtime, sumOf } from '@vcycle/core';
import { type FlowModel, velocityAt } from '@vcycle/core/model';
import {
  conjugateGradients,
  geometryAt,
  pointsOfCell,
  quadratureOn,
  range,
  type Space,
  tested,
  valuesOnCell,
} from '@vcycle/fem';
import { fieldCount, inCase } from '../units';
import { inner, normalAt, orthonormal, surfaceNormals } from './constraints';
import { developedProfile } from './developed';
import {
  type Face,
  facesOf,
  givesVelocity,
  isStill,
  nodesOf,
  type Patch,
  slips,
  type Touch,
  touchesOf,
} from './patches';

/** Data are read this far into a face from its nodes, so that a jump at a node shows, and are extrapolated back. */
const INSET = 1e-10;
/** Faces whose data differ by more than this at a node meet at a jump. */
const JUMP = 1e-6;
/** The data are integrated with this many degrees to spare; or by the dimensions, where they jump or kink within a face. */
const FURTHER_DEGREES = { smooth: 4, rough: { 2: 400, 3: 100 } };
/** Quadratic triangles have only their edges to correct with, which cannot serve every pattern of faces. So the fit is damped. */
const DAMPING = 0.1;

type Velocity = readonly number[];

/** Where data meet, a wall's prevail, and a still wall's above all. Between moving walls, none is let through either. */
function velocityAtNode(
  space: Space,
  touches: readonly Touch[],
  dataOf: (touch: Touch) => Velocity,
): Velocity {
  const given = touches.filter(({ patch }) => givesVelocity(patch));
  const walls = given.filter(({ patch }) => patch.condition.type === 'wall');
  const ruling = walls.length > 0 ? walls : given;
  if (ruling.some(({ patch }) => isStill(patch))) return range(space.dimensions).map(() => 0);
  const data = ruling.map(dataOf);
  let velocity = data[0].map((_, axis) => sumOf(data.map((own) => own[axis])) / data.length);
  const withPart = (part: number, normal: Velocity) =>
    velocity.map((own, axis) => own + (part - inner(velocity, normal)) * normal[axis]);
  const jumps = data.some((own) => own.some((part, axis) => Math.abs(part - velocity[axis]) > JUMP));
  if (jumps && surfaceNormals(space, ruling).length > 1) {
    // Kaczmarz's method, for the velocity whose part across each face is that of the face's data.
    const normals = ruling.map((touch) => normalAt(space, touch).normal);
    for (let sweep = 0; sweep < 20; sweep++)
      for (const [k, normal] of normals.entries()) velocity = withPart(inner(data[k], normal), normal);
  }
  const beside = surfaceNormals(space, ruling);
  for (const normal of orthonormal(
    surfaceNormals(
      space,
      touches.filter(({ patch }) => slips(patch)),
    ),
  ))
    if (beside.every((other) => Math.abs(inner(other, normal)) < 0.9)) velocity = withPart(0, normal);
  return velocity;
}

/** The least change, at the nodes that the patch has to itself, that gives each face the integral that it `lacks`. */
function correctMeans(
  space: Space,
  faces: readonly Face[],
  lacks: (face: Face) => Velocity,
  isOwn: (node: number) => boolean,
  state: Float64Array,
  fields: number,
): void {
  const rows = faces.map((face) => {
    const { element } = face.block;
    const { weights } = geometryAt(space, face.block, face.index, quadratureOn(element));
    const nodes = nodesOf(space, face);
    const least = (1e-3 * sumOf(weights)) / nodes.length;
    const integrals = tested(element, quadratureOn(element), weights, 1).map((integral, k) =>
      isOwn(nodes[k]) ? integral : 0,
    );
    return {
      nodes,
      integrals: integrals.some((integral) => integral > least) ? integrals : integrals.fill(0),
      lacking: lacks(face),
      damping: element.shape === 'triangle' && element.degree === 2 ? DAMPING : 0,
    };
  });
  const [masses, change] = [0, 1].map(() => new Float64Array(space.nodeCount));
  for (const { nodes, integrals } of rows)
    nodes.forEach(
      (node, k) => (masses[node] += Math.abs(integrals[k]) + (0.1 * sumOf(integrals)) / nodes.length),
    );
  const touched = [...new Set(rows.flatMap(({ nodes }) => [...nodes]))].filter((node) => masses[node] > 0);
  function spread(multipliers: Float64Array): void {
    for (const node of touched) change[node] = 0;
    rows.forEach(({ nodes, integrals }, row) => {
      for (let k = 0; k < nodes.length; k++)
        if (integrals[k]) change[nodes[k]] += (multipliers[row] * integrals[k]) / masses[nodes[k]];
    });
  }
  const diagonal = Float64Array.from(rows, ({ nodes, integrals }) =>
    integrals.reduce((sum, integral, k) => sum + (integral && integral ** 2 / masses[nodes[k]]), 0),
  );
  const gained = () =>
    Float64Array.from(rows, ({ nodes, integrals }) =>
      integrals.reduce((sum, integral, k) => sum + integral * change[nodes[k]], 0),
    );
  function times(multipliers: Float64Array): Float64Array {
    spread(multipliers);
    return gained().map((gain, row) => gain + rows[row].damping * diagonal[row] * multipliers[row]);
  }
  spread(new Float64Array(rows.length).fill(1));
  const evenGain = sumOf(gained());
  for (const axis of range(space.dimensions)) {
    const lacking = Float64Array.from(rows, (row) => row.lacking[axis]);
    const multipliers = conjugateGradients(times, diagonal, lacking);
    // What the faces lack even then is spread over them all.
    spread(multipliers);
    const rest = evenGain && (sumOf(lacking) - sumOf(gained())) / evenGain;
    spread(multipliers.map((multiplier) => multiplier + rest));
    for (const node of touched) state[fields * node + axis] += change[node];
  }
}

/** A vector with the given velocities, and zeros elsewhere. */
export function boundaryValues(
  runtime: Runtime,
  model: FlowModel,
  space: Space,
  patches: readonly Patch[],
): Float64Array {
  const { coordinates, dimensions } = space;
  const fields = fieldCount(model);
  const state = new Float64Array(fields * space.nodeCount);
  const moving = patches.filter((patch) => givesVelocity(patch) && !isStill(patch));
  const wanted = new Set(
    moving.flatMap((patch) => facesOf(patch).flatMap((face) => [...nodesOf(space, face)])),
  );
  const touches = touchesOf(
    space,
    patches.filter(({ condition }) => condition.type !== 'periodic'),
    (node) => wanted.has(node),
  );
  const profiles = new Map(
    moving
      .filter(({ condition }) => condition.developed)
      .map((inlet) => [inlet, developedProfile(runtime, model, space, inlet, touches)]),
  );
  const velocityOf = ({ condition }: Patch, places: ArrayLike<number>, point = 0) =>
    velocityAt(condition, inCase(model, places, point)).map((part) => part / model.scales.speed);

  function dataOf({ patch, block, index, corner }: Touch): Velocity {
    const points = pointsOfCell(block, index);
    const ends = [0, block.element.degree, points.length - 1].map((k) => points[k]);
    const known = profiles.get(patch)?.get(space.nodeOfPoint[points[corner]]);
    if (known) return known;
    const [near, further] = [INSET, 2 * INSET].map((inset) =>
      velocityOf(
        patch,
        range(dimensions).map((axis) => {
          const x = coordinates[dimensions * points[corner] + axis];
          return x + inset * (sumOf(ends.map((end) => coordinates[dimensions * end + axis])) / 3 - x);
        }),
      ),
    );
    return near.map((part, axis) =>
      Math.abs(part - further[axis]) < JUMP ? 2 * part - further[axis] : part,
    );
  }
  for (const [node, own] of touches) state.set(velocityAtNode(space, own, dataOf), fields * node);

  function lacksBy(face: Face, furtherDegrees: number): Velocity {
    const { patch, block, index } = face;
    const sampler = quadratureOn(block.element, furtherDegrees);
    const { weights } = geometryAt(space, block, index, sampler);
    const places = sampler.values(valuesOnCell(block, index, coordinates, dimensions), dimensions);
    const profile = profiles.get(patch);
    const nodal = [...nodesOf(space, face)].flatMap((node) =>
      range(dimensions).map((axis) => (profile?.get(node)?.[axis] ?? 0) - state[fields * node + axis]),
    );
    const gaps = sampler.values(Float64Array.from(nodal), dimensions);
    const sums = range(dimensions).map(() => 0);
    weights.forEach((weight, point) => {
      const data = profile ? [] : velocityOf(patch, places, point);
      for (let axis = 0; axis < dimensions; axis++)
        sums[axis] += weight * ((data.at(axis) ?? 0) + gaps[dimensions * point + axis]);
    });
    return sums;
  }
  function lacks(face: Face): Velocity {
    const first = lacksBy(face, FURTHER_DEGREES.smooth);
    if (face.patch.condition.velocity?.every(({ smooth }) => smooth) ?? true) return first;
    const area = sumOf(geometryAt(space, face.block, face.index, quadratureOn(face.block.element)).weights);
    const second = lacksBy(face, 3 * FURTHER_DEGREES.smooth);
    const agree = first.every((part, axis) => Math.abs(part - second[axis]) < JUMP * area);
    return agree ? second : lacksBy(face, FURTHER_DEGREES.rough[model.problem.dimensions]);
  }
  for (const patch of moving) {
    const isOwn = (node: number) =>
      (touches.get(node) ?? []).every(
        (touch) => touch.patch === patch || touch.patch.condition.type === 'outlet',
      );
    correctMeans(space, facesOf(patch), lacks, isOwn, state, fields);
  }
  return state;
}
