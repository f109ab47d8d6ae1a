// A linear function of the solution, as weights on its unknowns. Each part is the transpose of how the solution reads that value.
import { type FieldName, type Functional, type Point, type PointValue, sumOf } from '@vcycle/core';
import { condenseHanging, pointsOfCell, quadratureOn, tested, testedValue } from '@vcycle/fem';
import type { HpFace } from '../../discretisation/boundary/patches';
import { type FacePoint, tangentialPart } from '../boundary';
import { addTestedShearRates, stateBeside } from '../cell-state';
import { addOn, type Sensitivity } from '../data';
import type { HpSolution } from '../solution';

/** The function is `onState` · state, plus the others times the two kinds of reactions, and a constant. */
export interface FunctionalWeights extends Omit<Sensitivity, 'onValues'> {
  readonly onState: Float64Array;
}

/** The weights at each face's quadrature points, unless all are 0. */
function byFace(
  points: readonly FacePoint[],
  weightsAt: (point: FacePoint, k: number) => Point,
): Map<HpFace, Float64Array> {
  const faces = new Map<HpFace, Float64Array>();
  for (let first = 0; first < points.length;) {
    const { face } = points[first];
    const own = points.slice(first, first + quadratureOn(face.block.element).count);
    const weights = Float64Array.from(own.flatMap((point, k) => weightsAt(point, first + k)));
    if (weights.some(Boolean)) faces.set(face, weights);
    first += own.length;
  }
  return faces;
}

/** The derivative of a vector's length, times a weight. */
const along = (vector: readonly number[], weight: number) =>
  vector.map((part) => (weight * part) / Math.hypot(...vector) || 0);

class Builder {
  private readonly sensitivity: Sensitivity;
  /** A rate per length, without dimensions, is multiplied by this. */
  private readonly rate: number;

  constructor(private readonly solution: HpSolution) {
    const { values, reactions, solidReactions = [] } = solution.data;
    const [onValues, onReactions, onSolidReactions] = [values, reactions, solidReactions].map(
      ({ length }) => new Float64Array(length),
    );
    this.sensitivity = { onValues, onReactions, onSolidReactions };
    const { speed, length } = solution.solved.model.scales;
    this.rate = speed / length;
  }

  /** `weights` are on the field's values at the points. */
  addField(name: FieldName, weights: Float64Array): void {
    this.solution.nodal.addTested(name, weights, this.sensitivity.onValues);
  }

  addValue(name: FieldName, at: Point, weight: number, boundary?: string): void {
    const { fields, surface, solved } = this.solution;
    if (name === 'wallShear') {
      const near = surface.shearNear(at, boundary);
      if (near)
        surface.addTested(
          [{ ...near, weights: Float64Array.from(along(near.shear, weight)) }],
          this.sensitivity,
        );
    } else if (name === 'shearRate') {
      const state = fields.stateAt(at);
      if (state) addTestedShearRates(solved, state, [this.rate * weight], this.sensitivity.onValues);
    } else {
      const found = fields.locate(name, at);
      if (found)
        this.addField(
          name,
          testedValue(fields.cellsOf(name), found).map((shape) => weight * shape),
        );
    }
  }

  addInVolume(rule: ReturnType<HpSolution['interior']>, name: FieldName, weights: Float64Array): void {
    rule.addTested(name, weights, this.sensitivity.onValues);
  }

  addOnBoundary(points: readonly FacePoint[], name: PointValue, weights: Float64Array): void {
    const { solution, sensitivity } = this;
    const { solved, data } = solution;
    if (name === 'normalVelocity') {
      for (const { name: component, index } of solved.unknowns.all.slice(0, data.space.dimensions))
        this.addOnBoundary(
          points,
          component,
          weights.map((weight, k) => weight * points[k].normal[index]),
        );
    } else if (name === 'wallShear') {
      this.addFriction(
        points,
        points.map((point, k) => along(tangentialPart(solution.frictionAt(point), point.normal), weights[k])),
      );
    } else if (name === 'heatFlux') {
      solution.fluxOf('T')?.addTested(
        byFace(points, (_, k) => [weights[k]]),
        sensitivity,
      );
    } else if (name === 'shearRate') {
      for (const [face, own] of byFace(points, (_, k) => [this.rate * weights[k]]))
        addTestedShearRates(solved, stateBeside(data, face), own, sensitivity.onValues);
    } else {
      const onPoints = new Float64Array(data.space.nodeOfPoint.length);
      for (const [{ block, index }, own] of byFace(points, (_, k) => [weights[k]]))
        addOn(pointsOfCell(block, index), tested(quadratureOn(block.element), own, 1), onPoints, 1);
      this.addField(name, onPoints);
    }
  }

  addTraction(points: readonly FacePoint[], weights: readonly Point[]): void {
    this.addFriction(points, weights);
    const across = Float64Array.from(points, ({ normal, solid }, k) =>
      solid ? 0 : sumOf(normal.map((part, axis) => part * weights[k][axis])),
    );
    this.addOnBoundary(points, 'p', across);
  }

  private addFriction(points: readonly FacePoint[], weights: readonly Point[]): void {
    const { all, components } = this.solution.solved.unknowns;
    const faces = byFace(points, (_, k) =>
      all.slice(0, components).map(({ index }) => weights[k].at(index) ?? 0),
    );
    this.solution.surface.addTested(
      [...faces].map(([face, own]) => ({ face, sampler: quadratureOn(face.block.element), weights: own })),
      this.sensitivity,
    );
  }

  finish(): FunctionalWeights {
    const [{ onValues, ...others }, { data, solved }] = [this.sensitivity, this.solution];
    const onState = new Float64Array(data.reactions.length);
    addOn(data.space.nodeOfPoint, onValues, onState, solved.unknowns.all.length);
    condenseHanging(data.space.hanging, onState, solved.unknowns.all.length);
    return { onState, ...others };
  }
}

export function weightsOf(solution: HpSolution, functional: Functional): FunctionalWeights {
  const builder = new Builder(solution);
  if (functional.kind === 'traction') {
    const points = solution.boundary(functional.boundary);
    builder.addTraction(points, functional.weights(points));
  } else if (functional.kind === 'integral') {
    const { over } = functional;
    for (const [name, weights] of functional.weights(solution)) {
      if ('boundary' in over) builder.addOnBoundary(solution.boundary(over.boundary), name, weights);
      else builder.addInVolume(solution.interior(over), name as FieldName, weights);
    }
  } else if (functional.kind === 'value') {
    for (const [name, weight] of functional.weights)
      builder.addValue(name, functional.at, weight, functional.boundary);
  } else if (functional.field === 'shearRate') {
    const rule = solution.interior({});
    builder.addInVolume(
      rule,
      functional.field,
      rule.meanWeights().map((own) => functional.weight * own),
    );
  } else {
    const { field, kind, weight } = functional;
    const [values, size] = [solution.nodal.valuesOf(field), solution.field(field).scale() || 1];
    const weights = solution.nodal
      .meanWeights(field === 'T')
      .map((own, point) => weight * own * (kind === 'size' ? values[point] / size : 1));
    builder.addField(field, weights);
  }
  return builder.finish();
}
