// Where cells of different degrees meet, a function is continuous only if it has the least of those degrees on each edge
// and face that they share: the minimum rule (Demkowicz 2007). Each degree has its own nodes there. Those of the higher
// degrees hang: they are no unknowns, and a matrix C interpolates them from their parents, the nodes of the least degree.
import { memoised, oncePerObject } from '@vcycle/core';
import { range } from '../arrays';
import { type Element, elementOf, FACE_SHAPES, nodesOn, shapesAt } from '../reference/element';
import type { Block } from './cells';
import { cornerNodesOf, ringsOf } from './numbering';

/** The rows of C, by the hanging node. No parent hangs itself. */
export type HangingNodes = ReadonlyMap<
  number,
  { readonly parents: Int32Array; readonly weights: Float64Array }
>;

/** Weights below this are 0. */
const ROUNDING = 1e-14;

/** One cell's edge or face, as seen from its least corner, looking to the lesser neighbour. */
interface CellSide {
  readonly element: Element;
  readonly points: readonly number[];
}

/** For an edge or a face of a low degree: its shape functions at each node of a higher one. */
const interpolationOf = oncePerObject((low: Element) =>
  oncePerObject((high: Element) => high.nodes.map((node) => shapesAt(low, node))),
);

/** By the ring's place in `ringsOf`, its first corner and its direction. */
const viewsOf = oncePerObject((element: Element) =>
  memoised((key: number) => {
    const [ring, first, backwards] = [ringsOf(element)[key >> 3], (key >> 1) & 3, key & 1];
    const step = backwards ? ring.length - 1 : 1;
    return nodesOn(
      element,
      ring.map((_, k) => ring[(first + k * step) % ring.length]),
    );
  }),
);

/** 1 for each vertex whose cells differ in degree. */
function transitionVertices(blocks: readonly Block[], pointCount: number): Uint8Array {
  const [degrees, marks] = [0, 1].map(() => new Uint8Array(pointCount));
  for (const { element, points } of blocks)
    for (const corner of cornerNodesOf(element))
      for (let at = corner; at < points.length; at += element.nodes.length)
        marks[points[at]] |= Number((degrees[points[at]] ||= element.degree) !== element.degree);
  return marks;
}

/** For each edge, and then each face, between such vertices: one side for each degree that it has. */
function sidesOf(blocks: readonly Block[], pointCount: number): CellSide[][] {
  const isTransition = transitionVertices(blocks, pointCount);
  const [edges, faces] = [0, 1].map(() => new Map<string, CellSide[]>());
  for (const { element, points, count } of blocks) {
    const [rings, corners] = [ringsOf(element), cornerNodesOf(element)];
    for (let cell = 0; cell < count; cell++) {
      const pointAt = (node: number) => points[cell * element.nodes.length + node];
      if (!corners.some((node) => isTransition[pointAt(node)])) continue;
      rings.forEach((ring, k) => {
        const vertices = ring.map((corner) => pointAt(corners[corner]));
        if (!vertices.every((vertex) => isTransition[vertex])) return;
        const first = vertices.indexOf(Math.min(...vertices));
        const [next, before] = [1, ring.length - 1].map((step) => vertices[(first + step) % ring.length]);
        const [all, key] = [
          ring.length === 2 ? edges : faces,
          `${vertices[first]} ${Math.min(next, before)} ${Math.max(next, before)}`,
        ];
        const sides = all.get(key) ?? [];
        all.set(key, sides);
        if (sides.some((side) => side.element.degree === element.degree)) return;
        sides.push({
          element: elementOf(FACE_SHAPES[ring.length], element.degree),
          points: viewsOf(element)(8 * k + 2 * first + Number(before < next)).map(pointAt),
        });
      });
    }
  }
  return [...edges.values(), ...faces.values()].filter(({ length }) => length > 1);
}

/** The hanging points of some cells, if their degrees differ. */
export function hangingPointsOf(blocks: readonly Block[], pointCount: number): HangingNodes | undefined {
  if (blocks.every(({ element }) => element.degree === blocks[0].element.degree)) return undefined;
  const rows = new Map<number, { parents: Int32Array; weights: Float64Array }>();
  for (const sides of sidesOf(blocks, pointCount)) {
    const [low, ...others] = sides.sort((a, b) => a.element.degree - b.element.degree);
    // The rim of a face may hang on an edge of a lower degree still.
    const lowRows = low.points.map((point) => rows.get(point) ?? { parents: [point], weights: [1] });
    const parents = [...new Set(lowRows.flatMap((row) => [...row.parents]))];
    const places = lowRows.map((row) => Array.from(row.parents, (parent) => parents.indexOf(parent)));
    for (const { element, points } of others) {
      interpolationOf(low.element)(element).forEach((shapes, node) => {
        if (rows.has(points[node]) || parents.includes(points[node])) return;
        const weights = new Float64Array(parents.length);
        for (let k = 0; k < shapes.length; k++)
          for (let n = 0; n < places[k].length; n++)
            weights[places[k][n]] += shapes[k] * lowRows[k].weights[n];
        const kept = range(parents.length).filter((k) => Math.abs(weights[k]) > ROUNDING);
        rows.set(points[node], {
          parents: new Int32Array(kept.map((k) => parents[k])),
          weights: new Float64Array(kept.map((k) => weights[k])),
        });
      });
    }
  }
  return rows;
}

/** The same rows between nodes, which periodicity may make of several points. */
export const betweenNodes = (hanging: HangingNodes, nodeOfPoint: Int32Array): HangingNodes =>
  new Map(
    Array.from(hanging, ([point, { parents, weights }]) => [
      nodeOfPoint[point],
      { parents: parents.map((parent) => nodeOfPoint[parent]), weights },
    ]),
  );

/** Makes a function continuous, in place: vector ← C vector. */
export function interpolateHanging(
  hanging: HangingNodes | undefined,
  vector: Float64Array,
  width: number,
): void {
  hanging?.forEach(({ parents, weights }, node) => {
    for (let field = 0; field < width; field++) {
      let sum = 0;
      for (let k = 0; k < parents.length; k++) sum += weights[k] * vector[width * parents[k] + field];
      vector[width * node + field] = sum;
    }
  });
}

/** Makes a residual that of the continuous test functions, in place: vector ← Cᵀ vector. It is then 0 at hanging nodes. */
export function condenseHanging(
  hanging: HangingNodes | undefined,
  vector: Float64Array,
  width: number,
): void {
  hanging?.forEach(({ parents, weights }, node) => {
    for (let field = 0; field < width; field++) {
      const value = vector[width * node + field];
      vector[width * node + field] = 0;
      for (let k = 0; k < parents.length; k++) vector[width * parents[k] + field] += weights[k] * value;
    }
  });
}
