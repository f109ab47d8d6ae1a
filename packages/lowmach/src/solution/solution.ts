import type { BoundaryPoint, Field, FieldName, Mesh, Point, Snapshot, Solution } from '@vcycle/core';
import { cellField } from '@vcycle/mesh';
import type { Region } from '../discretisation/domain/region';
import { interpolate } from '../discretisation/interpolation';
import { type Edge, fieldsOf, type Space, spaceOf, toCase } from '../discretisation/space';
import { gasPressure } from '../discretisation/equations';
import {
  boundaryField,
  boundaryPoints,
  type EdgePoint,
  nearestOnBoundary,
  singularitiesOf,
} from './boundary';
import { type Sampler, samplerOf } from './sampler';
import { streamFunction } from './stream-function';
import { wallFluxes } from './wall-fluxes';

/** A state, which the solution owns. */
export interface Computed {
  readonly space: Space;
  readonly state: Float64Array;
  readonly reactions: Float64Array;
  /** The share of the case's Reynolds number that it belongs to. */
  readonly share: number;
}

export interface ElementSolution extends Solution, Computed {}

export const nusseltName = (boundary: string) => `nusselt ${boundary}`;

/** A field weaker than this, in the units that the case's data set, has this as its scale. */
const LEAST_SCALE = 1e-3;

function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

function mapped(values: Float64Array, convert: (value: number) => number): Float64Array {
  const out = new Float64Array(values.length);
  for (let k = 0; k < out.length; k++) out[k] = convert(values[k]);
  return out;
}

function meanOf({ shares }: Space, values: Float64Array, power: 1 | 2): number {
  let sum = 0;
  for (let k = 0; k < shares.length; k++) sum += shares[k] * values[k] * (power === 1 ? 1 : values[k]);
  return sum;
}

/** Each cell as the small quadrilaterals between its nodes. */
function meshOf(space: Space): Mesh {
  const { velocity, x, y } = space;
  const { degree } = velocity.basis;
  const points = new Float64Array(2 * velocity.count);
  for (let node = 0; node < velocity.count; node++)
    points.set(toCase(space.region, x[node], y[node]), 2 * node);
  const corners = [0, 1, degree + 2, degree + 1];
  const cells = new Int32Array(4 * space.cells * degree ** 2).map((_, k) => {
    const [cell, within] = [Math.floor(k / 4 / degree ** 2), (k >> 2) % degree ** 2];
    return velocity.ofCell[cell * (degree + 1) ** 2 + within + Math.floor(within / degree) + corners[k & 3]];
  });
  const outline = space.loops
    .flat()
    .flatMap(({ nodes }) => [...nodes.subarray(1)].flatMap((node, k) => [nodes[k], node]));
  return { points, cells, pointsPerCell: 4, outline: Int32Array.from(outline) };
}

/** A rate that is a function of the velocity's gradient. It jumps between cells, so a node gets the mean of its cells' values. */
function rateField(
  space: Space,
  sampler: Sampler,
  [u, v]: readonly Float64Array[],
  of: (gradient: number[]) => number,
): Field {
  const { basis, ofCell, count } = space.velocity;
  const { velocity, length } = space.region.flow.units;
  const at = (cell: number, s: number, t: number) => {
    const rate = of(sampler.gradients([u, v], cell, s, t));
    return Number.isFinite(rate) ? (rate * velocity) / length : 0;
  };
  function nodal(): Float64Array {
    const [sums, counts] = [new Float64Array(count), new Int32Array(count)];
    const n = basis.degree + 1;
    ofCell.forEach((node, k) => {
      sums[node] += at(Math.floor(k / n / n), basis.nodes[k % n], basis.nodes[Math.floor(k / n) % n]);
      counts[node]++;
    });
    return sums.map((sum, node) => sum / counts[node]);
  }
  const field = cellField(sampler.atlas, { degree: basis.degree, at, nodal });
  return { ...field, scale: () => Math.max(field.scale(), (LEAST_SCALE * velocity) / length) };
}

export function solutionOf(computed: Computed): ElementSolution {
  const { space, state, reactions } = computed;
  const { region, velocity, x, y } = space;
  const { units, coefficients, hydrostatic, gas, closed, temperatures } = region.flow;
  const sampler = samplerOf(space);
  const own = fieldsOf(space, state);
  const [u, v, theta] = own;
  const packing = gasPressure(space, state);
  const dynamic = lazy(() => {
    const values = new Float64Array(velocity.count);
    interpolate(space.pressure, velocity, own.slice(-1), [values]);
    return values;
  });
  /** The pressure that the equations leave out, without dimensions; and with no outlet, what makes the mean 0. */
  const resting = (at: Point) => (packing * hydrostatic(at)) / units.stress;
  const whole = lazy(() => dynamic().map((value, k) => value + resting(toCase(region, x[k], y[k]))));
  const level = lazy(() => (closed ? -meanOf(space, whole(), 1) : 0));
  const densityAt = (value: number) => packing / (1 + coefficients.expansion * value);
  const fluxes = lazy(() => wallFluxes(space, sampler, { fields: own, reactions }));

  /** The field that is `convert` of the polynomials through these values. */
  function fieldFrom(
    values: Float64Array,
    convert: (value: number) => number,
    unit: number,
    size?: () => number,
  ): Field {
    const nodal = lazy(() => mapped(values, convert));
    const at = (cell: number, s: number, t: number) => convert(sampler.value(values, cell, s, t));
    return {
      ...cellField(sampler.atlas, { degree: velocity.basis.degree, at, nodal: () => nodal().slice() }),
      mean: () => meanOf(space, nodal(), 1),
      scale: () => Math.max(size?.() ?? Math.sqrt(meanOf(space, nodal(), 2)), LEAST_SCALE * unit),
    };
  }
  const scaled = (values: Float64Array, unit: number, size?: () => number) =>
    fieldFrom(values, (value) => unit * value, unit, size);
  const speed = () => units.velocity * Math.sqrt(meanOf(space, u, 2) + meanOf(space, v, 2));
  const massFlux = (part: Float64Array) => (gas ? part.map((value, k) => value * densityAt(theta[k])) : part);

  const nusselt = lazy(() => {
    const range = () => theta.reduce((a, b) => Math.max(a, b)) - theta.reduce((a, b) => Math.min(a, b));
    const span =
      temperatures[1] - temperatures[0] > 0 ? temperatures[1] - temperatures[0] : units.span * range();
    const factor = span > 0 ? (units.heatFlux * units.length) / (region.flow.restConductivity * span) : 0;
    return (edge: Edge, share: number) => factor * fluxes()(edge, share, 2);
  });

  const makers: Partial<Record<FieldName, () => Field>> = {
    u: () => scaled(u, units.velocity, speed),
    v: () => scaled(v, units.velocity, speed),
    p: () =>
      scaled(
        whole().map((value) => value + level()),
        units.stress,
      ),
    T: () => fieldFrom(theta, (value) => units.temperature + units.span * value, units.span),
    density: () => fieldFrom(theta, (value) => (gas?.density ?? NaN) * densityAt(value), 0),
    thermodynamicPressure: () => fieldFrom(theta, () => (gas?.pressure ?? NaN) * packing, 0),
    streamfunction: () =>
      scaled(streamFunction(space, massFlux(u), massFlux(v)), units.velocity * units.length),
    vorticity: () => rateField(space, sampler, own, ([, uy, vx]) => vx - uy),
    shearRate: () =>
      rateField(space, sampler, own, ([ux, uy, vx, vy]) =>
        Math.sqrt(2 * (ux ** 2 + vy ** 2) + (uy + vx) ** 2),
      ),
    nusselt: () => boundaryField(space, nusselt()),
  };
  const fields = new Map<FieldName, Field>();
  function field(name: FieldName): Field {
    const made = fields.get(name) ?? makers[name]?.();
    if (!made) throw new RangeError(`There is no field ${name}.`);
    fields.set(name, made);
    return made;
  }
  const boundary = (name: string) => boundaryPoints(space, name);
  const fluxAt = (point: BoundaryPoint, field: number) => {
    const { edge, share } = 'edge' in point ? (point as EdgePoint) : nearestOnBoundary(space, point.at);
    return fluxes()(edge, share, field);
  };

  return {
    ...computed,
    field,
    boundary,
    // The Gauss-Lobatto rule, whose points are the nodes.
    interior: () => ({
      coordinates: meshOf(space).points,
      weights: mapped(space.shares, (share) => share * space.area * units.length ** 2),
      values: (name) => field(name).nodal(),
    }),
    traction(point) {
      const lacking = resting(point.at) + level();
      return point.normal.map((part, axis) => units.stress * (lacking * part - fluxAt(point, axis)));
    },
    heatFlux: (point) => units.heatFlux * fluxAt(point, 2),
    extra(name) {
      const wall = [...region.problem.boundaries.keys()].find((known) => nusseltName(known) === name) ?? '';
      let [sum, size, length] = [0, 0, 0];
      for (const { edge, share, weight } of boundary(wall)) {
        const local = weight * nusselt()(edge, share);
        sum += local;
        size += Math.abs(local);
        length += weight;
      }
      const infinite = region.joints.some(
        ({ temperatureJumps, walls }) => temperatureJumps && walls.some(({ names }) => names.includes(wall)),
      );
      return { value: infinite ? NaN : sum / length, scale: size / length };
    },
    singularities: singularitiesOf(space),
    mesh: () => meshOf(space),
    snapshot: () => ({
      numbers: { degree: velocity.basis.degree, share: computed.share, convection: region.flow.peclet },
      arrays: {
        state,
        reactions,
        ...Object.fromEntries(velocity.division.map((cuts, line) => [`cuts ${line}`, cuts])),
      },
    }),
  };
}

export function restoreSolution(region: Region, { numbers, arrays }: Snapshot): ElementSolution {
  const space = spaceOf(
    region,
    region.lines.map((_, line) => arrays[`cuts ${line}`]),
    numbers.degree,
  );
  return solutionOf({ space, state: arrays.state, reactions: arrays.reactions, share: numbers.share });
}

/** Continuation leads from a flow whose Reynolds number is below this share of the case's. */
const NEAR_SHARE = 0.5;

/** A neighbouring case's state, which has no dimensions, as the share of this Reynolds number that it stands for. */
export function borrowSolution(region: Region, snapshot: Snapshot): ElementSolution {
  const { numbers, arrays } = snapshot;
  const lines = Object.keys(arrays).filter((name) => name.startsWith('cuts')).length;
  const ratio = numbers.convection / region.flow.peclet;
  const share = ratio < NEAR_SHARE ? ratio : 1;
  const borrowed =
    lines === region.lines.length
      ? restoreSolution(region, { arrays, numbers: { ...numbers, share } })
      : undefined;
  if (borrowed?.space.size === arrays.state.length) return borrowed;
  // Its data jump in other places, so its blocks are not these: start from rest.
  const space = spaceOf(
    region,
    region.lines.map((line) => line.cuts(1)),
    2,
  );
  return solutionOf({ space, state: new Float64Array(space.size), reactions: new Float64Array(0), share: 0 });
}
