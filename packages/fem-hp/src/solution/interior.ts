// A quadrature rule over some cells, with the solution at its points.
import { type FieldName, memoised, sumOf, type VolumeRule } from '@vcycle/core';
import {
  type Block,
  forEachCell,
  forEachRun,
  geometryAt,
  quadratureOn,
  type Space,
  tested,
  valuesOnCell,
} from '@vcycle/fem';
import { axisOffsetOf } from '../discretisation/units';
import { addTestedShearRates, type CellState, cellStateOf, shearRatesOf } from './cell-state';
import { addOn, type SolvedState } from './data';
import type { NodalFields } from './nodal';

export class Interior implements VolumeRule {
  readonly coordinates: Float64Array;
  readonly weights: Float64Array;
  readonly values = memoised((name: FieldName) =>
    name === 'shearRate' ? this.shearRates() : this.sampled(this.nodal.valuesOf(name), 1),
  );
  private readonly count: number;

  constructor(
    private readonly solved: SolvedState,
    private readonly nodal: NodalFields,
    private readonly part: Space,
  ) {
    const [{ origin, length }, { dimensions }] = [solved.model.scales, part];
    this.count = part.blocks.reduce(
      (sum, { count, element }) => sum + count * quadratureOn(element).count,
      0,
    );
    this.coordinates = this.sampled(part.coordinates, dimensions).map(
      (x, k) => origin[k % dimensions] + length * x,
    );
    const weights = new Float64Array(this.count);
    this.byRuns((block, first, count, at) => {
      weights.set(geometryAt(part, block, first, quadratureOn(block.element), count).weights, at);
    });
    this.weights = weights.map((weight) => weight * length ** dimensions);
  }

  /** Those of its points in a mean, which round an axis is over the whole body. */
  meanWeights(): Float64Array {
    const isRevolved = axisOffsetOf(this.solved.model) !== undefined;
    const weights = this.weights.map(
      (weight, point) => weight * (isRevolved ? this.coordinates[2 * point + 1] : 1),
    );
    const volume = sumOf(weights);
    return weights.map((weight) => weight / volume);
  }

  /** The transpose of `values`. */
  addTested(name: FieldName, weights: Float64Array, onValues: Float64Array): void {
    const { solved, part } = this;
    if (name === 'shearRate') {
      const { speed, length } = solved.model.scales;
      this.byCells((state, at) => {
        addTestedShearRates(
          solved,
          state,
          weights.subarray(at, at + state.sampler.count).map((weight) => (weight * speed) / length),
          onValues,
        );
      });
      return;
    }
    const onPoints = new Float64Array(part.nodeOfPoint.length);
    this.byRuns(({ element, points }, first, count, at) => {
      const [rule, size] = [quadratureOn(element), element.nodes.length];
      addOn(
        points.subarray(first * size, (first + count) * size),
        tested(rule, weights.subarray(at, at + count * rule.count), 1),
        onPoints,
        1,
      );
    });
    this.nodal.addTested(name, onPoints, onValues);
  }

  /** `at` is the number of the run's first point. */
  private byRuns(visit: (block: Block, first: number, count: number, at: number) => void): void {
    let at = 0;
    for (const block of this.part.blocks) {
      forEachRun(block, (first, count) => {
        visit(block, first, count, at);
        at += count * quadratureOn(block.element).count;
      });
    }
  }

  private byCells(visit: (state: CellState, at: number) => void): void {
    let at = 0;
    forEachCell(this.part.blocks, (block, cell) => {
      visit(cellStateOf(this.solved.data, block, cell, quadratureOn(block.element)), at);
      at += quadratureOn(block.element).count;
    });
  }

  private sampled(nodal: Float64Array, width: number): Float64Array {
    const values = new Float64Array(width * this.count);
    this.byRuns((block, first, count, at) => {
      values.set(
        quadratureOn(block.element).values(valuesOnCell(block, first, nodal, width, count), width),
        width * at,
      );
    });
    return values;
  }

  private shearRates(): Float64Array {
    const [rates, { speed, length }] = [new Float64Array(this.count), this.solved.model.scales];
    this.byCells((state, at) => {
      rates.set(shearRatesOf(this.solved, state), at);
    });
    return rates.map((rate) => (rate * speed) / length);
  }
}
