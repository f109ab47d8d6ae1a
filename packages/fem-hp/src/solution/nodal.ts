// Each field by its values at the points of the space, in the case's units; and the transpose of finding those.
import { type FieldName, memoised, sumOf } from '@vcycle/core';
import {
  forEachRun,
  geometryAt,
  partOf,
  placeOf,
  valuesOnCell,
  nodalGradients,
  pointsOfCell,
  quadratureOn,
  type Space,
  tested,
  testedNodalGradients,
} from '@vcycle/fem';
import { inCase, radiusAt } from '../discretisation/units';
import type { SolvedState } from './data';
import { streamFunctionOf, testedStreamFunctionOf } from './stream-function';

/** The pairs of axes that make the components of the vorticity. The plane has the first alone. */
const PLANES = [
  [0, 1],
  [1, 2],
  [2, 0],
];

/** ∫ φ over some cells, for each point. A field need not be periodic, so points that are one node each get their own. */
function massesAtPoints({ model }: SolvedState, part: Space, atNodes?: Float64Array): Float64Array {
  const { nodeOfPoint, nodeCount } = part;
  const copies = new Uint8Array(nodeCount);
  for (const node of nodeOfPoint) copies[node]++;
  const masses = new Float64Array(nodeOfPoint.length);
  for (let point = 0; atNodes && point < masses.length; point++)
    if (copies[nodeOfPoint[point]] === 1) masses[point] = atNodes[nodeOfPoint[point]];
  const isLacking = (point: number) => !atNodes || copies[nodeOfPoint[point]] > 1;
  if (atNodes && nodeCount === masses.length) return masses;
  const edging = atNodes
    ? partOf(part, (cell) => pointsOfCell(...placeOf(part, cell)).some(isLacking))
    : part;
  for (const block of edging.blocks) {
    const [rule, size] = [quadratureOn(block.element), block.element.nodes.length];
    forEachRun(block, (first, count) => {
      const places =
        part.dimensions === 2 ? rule.values(valuesOnCell(block, first, part.coordinates, 2, count), 2) : [];
      const measures = geometryAt(part, block, first, rule, count).weights.map(
        (weight, k) => weight * radiusAt(model, places, k),
      );
      tested(rule, measures, 1).forEach((integral, k) => {
        const point = block.points[first * size + k];
        if (isLacking(point)) masses[point] += integral;
      });
    });
  }
  return masses;
}

export class NodalFields {
  readonly valuesOf = memoised((name: FieldName) => this.findValues(name));
  /** Those of the points, in the mean over the fluid, or over the solids too. */
  readonly meanWeights = memoised((withSolids: boolean): Float64Array => {
    const { data, partition } = this.solved;
    const masses = massesAtPoints(this.solved, partition.fluid, data.masses);
    if (withSolids && partition.solid)
      massesAtPoints(this.solved, partition.solid).forEach((mass, point) => (masses[point] += mass));
    const volume = sumOf(masses);
    return masses.map((mass) => mass / volume);
  });

  /** `gasPressure` gives the thermodynamic pressure of a gas. */
  constructor(
    private readonly solved: SolvedState,
    private readonly gasPressure: () => number,
  ) {}

  /** With no outlet a body's pressure is relative to its mean. This takes `levels` times each such mean from a function. */
  private addTestedLevels(levels: readonly number[], onValues: Float64Array): void {
    const { model, unknowns, partition } = this.solved;
    if (!partition.closed.some((isClosed, body) => isClosed && levels[body])) return;
    const [weights, fields] = [this.meanWeights(false), unknowns.all.length];
    const volumes = this.sumsByBody(weights);
    weights.forEach((weight, point) => {
      const body = this.bodyAt(point);
      if (partition.closed[body])
        onValues[fields * point + unknowns.components] -=
          (model.stress * levels[body] * weight) / volumes[body];
    });
  }

  /** The transpose of `valuesOf`. */
  addTested(name: FieldName, weights: Float64Array, onValues: Float64Array): void {
    const { model, unknowns, partition } = this.solved;
    const fields = unknowns.all.length;
    const unknown = unknowns.all.find((own) => own.name === name);
    if (unknown) {
      for (let point = 0; point < weights.length; point++)
        onValues[fields * point + unknown.index] += unknown.unit * weights[point];
      if (name === 'p' && partition.closed.includes(true))
        this.addTestedLevels(this.sumsByBody(weights), onValues);
    } else if (name === 'vorticity' || name === 'streamfunction') {
      const { speed, length } = model.scales;
      const [own, unit] =
        name === 'vorticity'
          ? [this.testedVorticity(weights), speed / length]
          : [testedStreamFunctionOf(this.solved, this.massFluxFactors(), weights), speed * length];
      own.forEach((part, k) => (onValues[k] += unit * part));
    } else {
      // A gas's density goes as P/T, and an enclosed one's P as 1 over the mean of 1/T.
      const [values, T, means] = [this.valuesOf(name), this.valuesOf('T'), this.meanWeights(false)];
      const onPressure = partition.closed[0]
        ? sumOf(weights.map((weight, point) => weight * values[point])) /
          sumOf(means.map((mean, point) => mean / T[point]))
        : 0;
      const onT = T.map(
        (own, point) =>
          (onPressure * means[point]) / own ** 2 -
          (name === 'density' ? (weights[point] * values[point]) / own : 0),
      );
      this.addTested('T', onT, onValues);
    }
  }

  bodyAt(point: number): number {
    const { bodyOf, space } = this.solved.partition;
    return bodyOf[space.nodeOfPoint[point]];
  }

  private sumsByBody(terms: Float64Array): number[] {
    const sums = this.solved.partition.closed.map(() => 0);
    for (let point = 0; point < terms.length; point++)
      if (this.bodyAt(point) >= 0) sums[this.bodyAt(point)] += terms[point];
    return sums;
  }

  private atEachPoint(value: (point: number) => number): Float64Array {
    const values = new Float64Array(this.solved.data.space.nodeOfPoint.length);
    for (let point = 0; point < values.length; point++) values[point] = value(point);
    return values;
  }

  /** The factor on the velocity that makes it free of divergence in the plane: the radius, and a gas's density over that of rest. */
  private massFluxFactors(): Float64Array {
    const { model, data } = this.solved;
    const { physics } = model.problem;
    const revolved = 'axisymmetric' in physics && physics.axisymmetric;
    return this.atEachPoint(
      (point) =>
        (revolved ? inCase(model, data.space.coordinates, point)[1] : 1) *
        (physics.model === 'low-mach' ? this.valuesOf('density')[point] / model.fluid.density : 1),
    );
  }

  /** At a point, from the gradients of all unknowns. */
  private curlAt(gradients: Float64Array, point: number): number[] {
    const [{ dimensions }, fields] = [this.solved.data.space, this.solved.unknowns.all.length];
    const at = (field: number, axis: number) => gradients[(point * fields + field) * dimensions + axis];
    return PLANES.slice(0, dimensions === 2 ? 1 : 3).map(([i, j]) => at(j, i) - at(i, j));
  }

  /** In a solid domain the field is the vorticity's length, which changes along the vorticity's direction. */
  private testedVorticity(weights: Float64Array): Float64Array {
    const { data, partition, unknowns } = this.solved;
    const [{ dimensions }, fields] = [data.space, unknowns.all.length];
    const gradients = dimensions === 3 ? nodalGradients(partition.fluid, data.values, fields) : undefined;
    const onGradients = new Float64Array(data.values.length * dimensions);
    weights.forEach((weight, point) => {
      if (weight === 0) return;
      const at = (field: number, axis: number) => (point * fields + field) * dimensions + axis;
      const curl = gradients ? this.curlAt(gradients, point) : [1];
      curl.forEach((part, k) => {
        const [[i, j], own] = [PLANES[k], (weight * part) / (Math.hypot(...curl) || 1)];
        onGradients[at(j, i)] += own;
        onGradients[at(i, j)] -= own;
      });
    });
    return testedNodalGradients(partition.fluid, onGradients, fields);
  }

  private pressures(above: Float64Array): Float64Array {
    const { model, data, partition } = this.solved;
    const pressures = above.map(
      (own, point) => own + model.hydrostatic(inCase(model, data.space.coordinates, point)),
    );
    if (!partition.closed.includes(true)) return pressures;
    const weights = this.meanWeights(false);
    const [integrals, volumes] = [weights.map((weight, point) => weight * pressures[point]), weights].map(
      (own) => this.sumsByBody(own),
    );
    return pressures.map((own, point) => {
      const body = this.bodyAt(point);
      return partition.closed[body] ? own - integrals[body] / volumes[body] : own;
    });
  }

  private findValues(name: FieldName): Float64Array {
    const { model, unknowns, data, partition } = this.solved;
    const [{ physics }, { speed, length }, fields] = [model.problem, model.scales, unknowns.all.length];
    const unknown = unknowns.all.find((own) => own.name === name);
    if (unknown) {
      const values = this.atEachPoint(
        (point) => unknown.level + unknown.unit * data.values[fields * point + unknown.index],
      );
      return name === 'p' ? this.pressures(values) : values;
    }
    if (name === 'streamfunction')
      return streamFunctionOf(this.solved, this.massFluxFactors()).map((psi) => speed * length * psi);
    if (name === 'vorticity') {
      const gradients = nodalGradients(partition.fluid, data.values, fields);
      return this.atEachPoint((point) => {
        const curl = this.curlAt(gradients, point);
        return (speed / length) * (curl.length > 1 ? Math.hypot(...curl) : curl[0]);
      });
    }
    if (physics.model !== 'low-mach' || !['density', 'thermodynamicPressure'].includes(name))
      throw new RangeError(`hp has no field ${name}.`);
    const pressure = this.gasPressure();
    return this.valuesOf('T').map((T) =>
      name === 'density' ? pressure / (physics.gasConstant * T) : pressure,
    );
  }
}
