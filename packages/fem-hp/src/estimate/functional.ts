// A linear function of the solution, as weights on its unknowns. Each part is the transpose of how the solution reads that value.
import { type FieldName, type Functional, type Point, sumOf } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import {
  geometryAt,
  locatorOf,
  nodalGradients,
  placeOf,
  pointsOfCell,
  quadratureOn,
  samplersOnFaces,
  tested,
  testedGradients,
  testedNodalGradients,
  testedValue,
} from '@vcycle/fem';
import { type Face, type Patch } from '../boundary/patches';
import type { FacePoint, HpSolution } from '../solution/solution';
import { testedStreamFunction } from '../solution/stream-function';
import { projectionOn } from '../solution/traction';
import { COMPONENTS, propertiesOf, withoutDimensions } from '../units';

/** The function is `onState` · state + `onReactions` · reactions, and a constant. Both have an item for each unknown. */
export interface Weights {
  readonly onState: Float64Array;
  readonly onReactions: Float64Array;
}

/** The pairs of axes that make the components of the vorticity. The plane has the first alone. */
const PLANES = [
  [0, 1],
  [1, 2],
  [2, 0],
];

/** Adds a face's or a cell's nodal values to those of all points, from field `first` on. */
function addOn(points: Int32Array, own: Float64Array, all: Float64Array, fields: number, first = 0): void {
  const width = own.length / points.length;
  own.forEach((part, k) => (all[fields * points[Math.floor(k / width)] + first + (k % width)] += part));
}

/** Calls `visit` for each face of a boundary with the weights at its quadrature points, unless all are 0. */
function byFace(
  points: readonly FacePoint[],
  weightsAt: (point: FacePoint, k: number) => Point,
  visit: (face: Face, weights: Float64Array) => void,
): void {
  for (let first = 0; first < points.length;) {
    const { face } = points[first];
    const own = points.slice(first, first + quadratureOn(face.block.element).count);
    const weights = Float64Array.from(own.flatMap((point, k) => weightsAt(point, first + k)));
    if (weights.some(Boolean)) visit(face, weights);
    first += own.length;
  }
}

const testedOn = ({ block: { element } }: Face, weights: Float64Array) =>
  tested(element, quadratureOn(element), weights, weights.length / quadratureOn(element).count);

class Builder {
  /** For each point, and for each node. */
  private readonly onValues: Float64Array;
  private readonly onReactions: Float64Array;
  private readonly fields: number;
  /** What a unit rise of the pressure's unknowns adds to the function. */
  private level = 0;

  constructor(
    private readonly model: FlowModel,
    private readonly solution: HpSolution,
  ) {
    const { values, reactions, space } = solution.data;
    [this.onValues, this.onReactions] = [values, reactions].map(({ length }) => new Float64Array(length));
    this.fields = space.dimensions + 1;
  }

  /** `weights` are on the field's values at the points. */
  addField(name: FieldName, weights: Float64Array): void {
    const { onValues, fields, model, solution } = this;
    const { speed, length } = model.scales;
    const addTo = (field: number, unit: number) => {
      for (let point = 0; point < weights.length; point++)
        onValues[fields * point + field] += unit * weights[point];
    };
    if (name === 'p') {
      addTo(fields - 1, model.stress);
      this.level += model.stress * sumOf(weights);
    } else if (COMPONENTS.includes(name)) {
      addTo(COMPONENTS.indexOf(name), speed);
    } else {
      const [own, unit] =
        name === 'vorticity'
          ? [this.testedVorticity(weights), speed / length]
          : [testedStreamFunction(solution.data.space, solution.patches, weights), speed * length];
      own.forEach((part, k) => (onValues[k] += unit * part));
    }
  }

  addIntegral(name: FieldName | 'normalVelocity', boundary: string, own: Float64Array): void {
    const points = this.solution.boundary(boundary);
    const isFlow = name === 'normalVelocity';
    const [target, width] = isFlow
      ? [this.onValues, this.fields]
      : [new Float64Array(this.onValues.length / this.fields), 1];
    const { speed } = this.model.scales;
    byFace(
      points,
      ({ normal }, k) => (isFlow ? normal.map((part) => own[k] * speed * part) : [own[k]]),
      (face, weights) => {
        addOn(pointsOfCell(face.block, face.index), testedOn(face, weights), target, width);
      },
    );
    if (!isFlow) this.addField(name, target);
  }

  /** The traction is the projection of the reactions, so its weights are projected too. */
  addTraction(points: readonly FacePoint[], weights: readonly Point[]): void {
    const { model, solution } = this;
    const { space } = solution.data;
    const { dimensions } = space;
    const integrals = new Map<Patch, Float64Array>();
    byFace(
      points,
      (_, k) => weights[k].map((part) => model.stress * part),
      (face, own) => {
        const sums = integrals.get(face.patch) ?? new Float64Array(space.coordinates.length);
        integrals.set(face.patch, sums);
        const nodes = pointsOfCell(face.block, face.index).map((point) => space.nodeOfPoint[point]);
        addOn(nodes, testedOn(face, own), sums, dimensions);
      },
    );
    this.level +=
      model.stress *
      sumOf(points.flatMap(({ normal }, k) => normal.map((part, axis) => part * weights[k][axis])));
    for (const [patch, sums] of integrals) this.addProjected(patch, sums);
  }

  finish(): Weights {
    const { onValues, onReactions, fields, solution } = this;
    const { nodeOfPoint } = solution.data.space;
    // With no outlet, the pressure is given relative to its mean.
    if (this.model.closed && this.level !== 0)
      this.addField(
        'p',
        solution.meanWeights().map((weight) => (-weight * this.level) / this.model.stress),
      );
    const onState = new Float64Array(onReactions.length);
    addOn(nodeOfPoint, onValues, onState, fields);
    return { onState, onReactions };
  }

  /** Where patches meet, or the velocity is free, part of the load comes from the stress in the cells. */
  private addProjected(patch: Patch, integrals: Float64Array): void {
    const { solution, fields } = this;
    const { space } = solution.data;
    const { dimensions } = space;
    const projection = projectionOn(patch, space, solution.patches);
    const weightAt = projection.project((node, axis) => integrals[dimensions * node + axis]);
    const faces = new Map<number, { face: Face; nodal: Float64Array }>();
    for (const node of projection.nodes) {
      const fraction = projection.fractionAt(node);
      for (let axis = 0; axis < dimensions; axis++)
        this.onReactions[fields * node + axis] += fraction * weightAt(node, axis);
      for (const { corner, ...face } of projection.touches.get(node) ?? []) {
        const [key, factor] = [face.block.faces[face.index], Number(face.patch === patch) - fraction];
        const nodal = faces.get(key)?.nodal ?? new Float64Array(dimensions * face.block.element.nodes.length);
        faces.set(key, { face, nodal });
        for (let axis = 0; axis < dimensions; axis++)
          nodal[dimensions * corner + axis] += factor * weightAt(node, axis);
      }
    }
    for (const { face, nodal } of faces.values()) this.addStress(face, nodal);
  }

  /** ∫ w · (p n − 2μD n) over a face, where w has these nodal values. */
  private addStress({ patch, block, index }: Face, nodal: Float64Array): void {
    const { fields, onValues, model, solution } = this;
    const { space } = solution.data;
    const { dimensions } = space;
    const { viscosity } = propertiesOf(model);
    const rule = quadratureOn(block.element);
    const { weights, normals } = geometryAt(space, block, index, rule);
    const w = rule.values(nodal, dimensions);
    const [onPressure, onGradients] = [1, fields * dimensions].map(
      (size) => new Float64Array(size * rule.count),
    );
    weights.forEach((weight, point) => {
      const [own, normal] = [w, normals].map((all) =>
        all.subarray(dimensions * point, dimensions * (point + 1)),
      );
      const across = sumOf(own.map((part, axis) => part * normal[axis]));
      const along = patch.condition.type === 'slip' ? normal.map((part) => across * part) : own;
      onPressure[point] = weight * across;
      for (let i = 0; i < dimensions; i++)
        for (let j = 0; j < dimensions; j++)
          onGradients[(point * fields + i) * dimensions + j] =
            -viscosity * weight * (along[i] * normal[j] + along[j] * normal[i]);
    });
    addOn(
      pointsOfCell(block, index),
      tested(block.element, rule, onPressure, 1),
      onValues,
      fields,
      dimensions,
    );
    const [cells, cell] = placeOf(space, Math.floor(block.faces[index] / 6));
    const sampler = samplersOnFaces(cells.element)(block.faces[index] % 6);
    const geometry = geometryAt(space, cells, cell, sampler);
    addOn(
      pointsOfCell(cells, cell),
      testedGradients(cells.element, geometry, sampler, onGradients, fields),
      onValues,
      fields,
    );
  }

  /** In a solid the field is the vorticity's length, which changes along the vorticity's direction. */
  private testedVorticity(weights: Float64Array): Float64Array {
    const { fields } = this;
    const { space, values } = this.solution.data;
    const { dimensions } = space;
    const gradients = dimensions === 3 ? nodalGradients(space, values, fields) : undefined;
    const onGradients = new Float64Array(values.length * dimensions);
    weights.forEach((weight, point) => {
      if (weight === 0) return;
      const at = (field: number, axis: number) => (point * fields + field) * dimensions + axis;
      const curl = gradients ? PLANES.map(([i, j]) => gradients[at(j, i)] - gradients[at(i, j)]) : [1];
      curl.forEach((part, k) => {
        const [[i, j], own] = [PLANES[k], (weight * part) / (Math.hypot(...curl) || 1)];
        onGradients[at(j, i)] += own;
        onGradients[at(i, j)] -= own;
      });
    });
    return testedNodalGradients(space, onGradients, fields);
  }
}

export function weightsOf(model: FlowModel, solution: HpSolution, functional: Functional): Weights {
  const builder = new Builder(model, solution);
  const { space } = solution.data;
  if (functional.kind === 'traction') {
    const points = solution.boundary(functional.boundary);
    builder.addTraction(points, functional.weights(points));
  } else if (functional.kind === 'integral') {
    for (const [name, weights] of functional.weights(solution))
      if ('boundary' in functional.over && name !== 'heatFlux')
        builder.addIntegral(name, functional.over.boundary, weights);
  } else if (functional.kind === 'value') {
    const found = locatorOf(space)(withoutDimensions(model, functional.at));
    for (const [field, weight] of functional.weights)
      if (found)
        builder.addField(
          field,
          testedValue(space, found).map((shape) => weight * shape),
        );
  } else {
    const { field, kind, weight } = functional;
    const [values, size] = [solution.valuesOf(field), solution.field(field).scale() || 1];
    const weights = solution
      .meanWeights()
      .map((own, point) => weight * own * (kind === 'size' ? values[point] / size : 1));
    builder.addField(field, weights);
  }
  return builder.finish();
}
