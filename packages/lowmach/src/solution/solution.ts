import {
  type Field,
  type FieldName,
  lazy,
  memoised,
  oncePerObject,
  type Solution,
  sumOf,
} from '@vcycle/core';
import { fluidAt, singularitiesOf } from '@vcycle/core/model';
import { faceField, faceQuadrature, inFrame, linearCellsOf, nearestOnFaces, nodalWeights } from '@vcycle/fem';
import type { BoundaryEdge, MixedSpace } from '../discretisation/space';
import type { LowMachData } from './data';
import { fieldsOf } from './fields';
import { boundaryFluxes } from './fluxes';
import { snapshotOf } from './snapshot';

export interface LowMachSolution extends Solution, LowMachData {}
type EdgePoint = ReturnType<typeof faceQuadrature<BoundaryEdge>>[number];

export const nusseltName = (boundary: string) => `nusselt ${boundary}`;

/** Errors from a singular point reach this many cells. */
const CELLS_NEAR_SINGULARITY = 2;

/** What all iterates on a grid have in common. */
const boundaryOf = oncePerObject(({ loops, edges, velocity, domain: { flow } }: MixedSpace) => ({
  boundary: memoised((name: string) =>
    loops.flatMap((loop) => {
      const named = loop.map(({ side }) => side.names.includes(name));
      const first = Math.max(
        0,
        named.findIndex((isNamed, k) => isNamed && !named.at(k - 1)),
      );
      const own = [...loop.slice(first), ...loop.slice(0, first)].filter(({ side }) =>
        side.names.includes(name),
      );
      return own.flatMap((edge) => faceQuadrature(velocity, edge, flow.scales));
    }),
  ),
  singularities: singularitiesOf(flow, (point) => {
    const { faceLength } = nearestOnFaces(velocity, edges, inFrame(flow.scales, point));
    return CELLS_NEAR_SINGULARITY * flow.scales.length * faceLength;
  }),
}));

export function solutionOf(data: LowMachData): LowMachSolution {
  const { domain, velocity, edges } = data.space;
  const { scales, stress, heatFluxUnit, temperatures, problem } = domain.flow;
  const [{ makers, pressures }, { boundary, singularities }] = [fieldsOf(data), boundaryOf(data.space)];
  const { stressOn, heatOn, heatAtNodes } = boundaryFluxes(data, pressures.dynamic);
  const points = () => velocity.coordinates.map((x, k) => scales.origin[k & 1] + scales.length * x);

  /** The Nusselt number of a unit heat flux. */
  const nusseltUnit = lazy(() => {
    const { conductivity } = fluidAt(
      problem.physics,
      problem.physics.model === 'low-mach' ? problem.physics.temperature : 0,
    );
    const range = () => field('T').extremum('max').value - field('T').extremum('min').value;
    const difference = temperatures[1] > temperatures[0] ? temperatures[1] - temperatures[0] : range();
    return difference > 0 ? (heatFluxUnit * scales.length) / (conductivity * difference) : 0;
  });
  makers.nusselt = () =>
    faceField(velocity, scales, edges, (edge) => heatAtNodes(edge).map((flux) => nusseltUnit() * flux));
  const field = memoised((name: FieldName): Field => {
    if (makers[name]) return makers[name]();
    throw new RangeError(`There is no field ${name}.`);
  });

  return {
    ...{ ...data, field, boundary, singularities },
    interior: () => ({
      coordinates: points(),
      weights: nodalWeights(velocity).map((weight) => weight * scales.length ** 2),
      values: (name) => field(name).nodal(),
    }),
    traction: ({ face, index, at, normal }: EdgePoint) =>
      stressOn(face)[index].map((part, axis) => stress * (pressures.restAt(at) * normal[axis] - part)),
    heatFlux: ({ face, index }: EdgePoint) => heatFluxUnit * heatOn(face)[index],
    extra(name) {
      const wall = [...problem.boundaries.keys()].find((known) => nusseltName(known) === name) ?? '';
      const factor = nusseltUnit() / sumOf(boundary(wall).map(({ weight }) => weight));
      const parts = boundary(wall).map(({ face, index, weight }) => factor * weight * heatOn(face)[index]);
      const isInfinite = singularities.some(({ heated }) => heated?.includes(wall));
      return { value: isInfinite ? NaN : sumOf(parts), scale: sumOf(parts.map(Math.abs)) };
    },
    mesh: () => ({
      points: points(),
      ...linearCellsOf(velocity.blocks, [...new Set(edges.map(({ block }) => block))], 4),
    }),
    snapshot: () => snapshotOf(data),
  };
}
