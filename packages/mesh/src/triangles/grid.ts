// The grid that `solve.cells` asks for, with each cell cut in two.
import { briefPoint, distance, InputError, type Problem, sumOf } from '@vcycle/core';
import type { Chart } from '../geometry/chart';
import type { Side } from '../geometry/sides';
import { pointOf, type BoundaryChain, type Triangulation } from './triangulation';

const SAME_PLACE = 1e-9;

/** Takes a place from 0 to 1 along one direction to the fraction of the cells that lie before it. */
export type Measure = (place: number) => number;

/** The places of corners and middles along one direction, with a corner at each break. None if the cells are too few. */
function axisPlaces(count: number, places: readonly number[]): number[] | undefined {
  const breaks = [0, ...places, 1]
    .sort((a, b) => a - b)
    .filter((place, k, all) => k === 0 || place - all[k - 1] > SAME_PLACE);
  const widths = breaks.slice(1).map((place, k) => place - breaks[k]);
  const counts = widths.map((width) => Math.max(1, Math.floor(width * (count - widths.length))));
  if (widths.length > count) return undefined;
  for (let left = count - sumOf(counts); left > 0; left--) {
    const sizes = widths.map((width, k) => width / counts[k]);
    counts[sizes.indexOf(Math.max(...sizes))]++;
  }
  const within = counts.flatMap((part, k) =>
    Array.from({ length: 2 * part }, (_, n) => breaks[k] + (widths[k] * n) / (2 * part)),
  );
  return [...within, 1];
}

/** The same, for cells that are alike by a rising `measure` of the way from 0 to 1. Middles stay halfway. */
function gradedPlaces(count: number, places: readonly number[], measure: Measure): number[] | undefined {
  const inverse = (target: number) => {
    let [low, high] = [0, 1];
    for (let middle = 0.5; low < middle && middle < high; middle = (low + high) / 2)
      [low, high] = measure(middle) < target ? [middle, high] : [low, middle];
    return places.find((place) => Math.abs(place - high) < 1e-13) ?? high;
  };
  const graded = axisPlaces(count, places.map(measure))?.map((part) => (part > 0 ? inverse(part) : 0));
  return graded?.map((place, k) => (k % 2 === 0 ? place : (graded[k - 1] + graded[k + 1]) / 2));
}

/** Whether a cell's map keeps its orientation at all three corners. */
function isSound(points: Float64Array, nodes: readonly number[]): boolean {
  return [0, 1, 2].every((k) => {
    const towards = (middle: number, end: number, axis: number) =>
      4 * points[2 * middle + axis] - 3 * points[2 * nodes[k] + axis] - points[2 * end + axis];
    const ahead = (axis: number) => towards(nodes[3 + k], nodes[(k + 1) % 3], axis);
    const behind = (axis: number) => towards(nodes[3 + ((k + 2) % 3)], nodes[(k + 2) % 3], axis);
    return ahead(0) * behind(1) - ahead(1) * behind(0) > 0;
  });
}

/** Throws an InputError if the counts are too few for the domain. */
export function gridTriangles(
  { diagnose }: Problem,
  chart: Chart,
  sides: readonly Side[],
  counts: readonly number[],
  measures?: readonly Measure[],
): Triangulation {
  const refuse = (message: string) =>
    new InputError(diagnose(['solve', 'cells'], message, 'Give more cells, or an accuracy in their place.'));
  const ends = sides.flatMap(({ onChart }) => onChart ?? []);
  const [along, across] = counts.map((count, axis) => {
    const breaks = ends.map((end) => end[axis]);
    const places = measures ? gradedPlaces(count, breaks, measures[axis]) : axisPlaces(count, breaks);
    if (!places || (chart.wraps === axis && count < 3)) throw refuse('are too few to follow the boundary');
    return places;
  });
  const [columns, rows] = [along, across].map(({ length }, axis) => length - (chart.wraps === axis ? 1 : 0));
  const nodeAt = (i: number, j: number) => (i % columns) + columns * (j % rows);
  const points = new Float64Array(2 * columns * rows);
  for (let j = 0; j < rows; j++)
    for (let i = 0; i < columns; i++) points.set(chart.at([along[i], across[j]]), 2 * nodeAt(i, j));

  const cells = new Int32Array(12 * counts[0] * counts[1]);
  let filled = 0;
  for (let j = 0; j < 2 * counts[1]; j += 2) {
    for (let i = 0; i < 2 * counts[0]; i += 2) {
      const ring = [0, 1, 2, 2, 2, 1, 0, 0].map((di, k) => nodeAt(i + di, j + [0, 0, 0, 1, 2, 2, 2, 1][k]));
      const around = (k: number) => ring[(chart.mirrored ? 16 - k : k) % 8];
      const diagonal = (k: number) => distance(pointOf(points, around(k)), pointOf(points, around(k + 4)));
      // The shorter diagonal, or of two alike the one that points to the nearest corner of the domain.
      const excess = diagonal(0) / diagonal(2) - 1;
      const start = (Math.abs(excess) > 1e-6 ? excess < 0 : i < counts[0] === j < counts[1]) ? 0 : 2;
      for (const k of [start, start + 4]) {
        const nodes = [...[0, 2, 4, 1, 3].map((step) => around(k + step)), nodeAt(i + 1, j + 1)];
        if (!isSound(points, nodes))
          throw refuse(`give a cell that folds or has no area, at ${briefPoint(pointOf(points, nodes[5]))}`);
        cells.set(nodes, filled);
        filled += 6;
      }
    }
  }

  const rims = sides.map((source): BoundaryChain => {
    const [from, to] = source.onChart ?? [];
    const indices = (end: readonly number[] = []) =>
      [along, across].map((places, axis) => places.findIndex((place) => place >= end[axis] - 2 * SAME_PLACE));
    const [[i, j], [lastI, lastJ]] = [indices(from), indices(to)];
    const steps = Array.from({ length: Math.abs(lastI - i + lastJ - j) + 1 }, (_, k) => [
      i + k * Math.sign(lastI - i),
      j + k * Math.sign(lastJ - j),
    ]);
    const travelled = ([atI, atJ]: number[]) => along[atI] - along[i] + across[atJ] - across[j];
    const places = steps.map((step) => travelled(step) / travelled([lastI, lastJ]));
    const nodes = steps.map(([atI, atJ]) => nodeAt(atI, atJ));
    return { names: source.names, nodes, source, trace: { curve: source, places } };
  });
  return { points, cells, rims };
}
