// What must hold of any CellMesh, and its measures.
import { gaussRule, type Point } from '@vcycle/core';
import { expect } from 'vitest';
import { type CellMesh, type CellShape, topologyOf } from '../src/meshing/index';
import { determinant, range } from '../src/solid/vectors';

const gap = (a: Point, b: Point) => Math.hypot(...a.map((x, axis) => x - b[axis]));

/** Gauss's points and weights on the unit square or cube, collapsed onto a reference cell. */
function ruleOf(shape: CellShape, dimensions: number, count: number) {
  const { points, weights } = gaussRule(count);
  const line = range(count).map((k) => ({ at: points[k], weight: weights[k] }));
  return range(count ** dimensions).map((k) => {
    const own = range(dimensions).map((axis) => line[Math.floor(k / count ** axis) % count]);
    const [a, b, c] = own.map(({ at }) => at);
    const flat = shape === 'triangle' || shape === 'prism' || shape === 'tetrahedron' ? 1 - b : 1;
    const tall = shape === 'pyramid' || shape === 'tetrahedron' ? 1 - c : 1;
    const weight = own.reduce((product, each) => product * each.weight, flat * tall * tall);
    return { at: [a * flat * tall, b * tall, c].slice(0, dimensions), weight };
  });
}

/** Each cell's area or volume, and the least ratio in any cell of its least Jacobian to its greatest. */
export function measure(mesh: CellMesh, count = 5) {
  const { dimensions: d } = mesh;
  const [step, slopes] = [1e-4, new Float64Array(9).fill(1, 8)];
  const volumes: number[] = [];
  let ratio = 1;
  for (const block of mesh.blocks) {
    const rule = ruleOf(block.shape, d, count);
    const points = rule.flatMap(({ at }) =>
      range(2 * d).map((k) => at.with(k >> 1, at[k >> 1] + (k % 2 ? -step : step))),
    );
    const [map, out] = [mesh.mapAt(block, points), new Float64Array(d * points.length)];
    for (const cell of range(block.count)) {
      map(block.first + cell, out);
      const jacobians = rule.map((_, q) => {
        for (let i = 0; i < d; i++)
          for (let j = 0, at = 2 * d * d * q + i; j < d; j++, at += 2 * d)
            slopes[3 * i + j] = (out[at] - out[at + d]) / (2 * step);
        return determinant(slopes);
      });
      ratio = Math.min(ratio, Math.min(...jacobians) / Math.max(...jacobians.map(Math.abs)));
      volumes.push(jacobians.reduce((sum, jacobian, q) => sum + jacobian * rule[q].weight, 0));
    }
  }
  return { volumes, volume: volumes.reduce((sum, each) => sum + each, 0), ratio };
}

/** By its number, each face's vertices, their places, and a point of it near each. */
export function facesOf(mesh: CellMesh) {
  const faces = new Map<number, { vertices: number[]; corners: Point[]; near: Point[] }>();
  const { dimensions: d } = mesh;
  for (const block of mesh.blocks) {
    const { corners, faces: rings } = topologyOf(block.shape);
    rings.forEach((ring, face) => {
      const centre = range(d).map((axis) => ring.reduce((sum, k) => sum + corners[k][axis], 0) / ring.length);
      const places = [0, 0.6].flatMap((t) =>
        ring.map((k) => corners[k].map((x, axis) => x + t * (centre[axis] - x))),
      );
      const [map, out] = [mesh.mapAt(block, places), new Float64Array(d * places.length)];
      for (const cell of range(block.count)) {
        map(block.first + cell, out);
        const points = places.map((_, k) => [...out.subarray(d * k, d * k + d)]);
        faces.set(6 * (block.first + cell) + face, {
          vertices: ring.map((k) => block.vertices[cell * corners.length + k]),
          corners: points.slice(0, ring.length),
          near: points.slice(ring.length),
        });
      }
    });
  }
  return faces;
}

/** Neighbours and periodic images agree to `slack`, just the faces with no neighbour have names, and no cell folds. */
export function expectSound(mesh: CellMesh, slack = 1e-12, count = 5) {
  const faces = facesOf(mesh);
  const places = new Map<number, Point>();
  const alone = new Map<string, number>();
  let worst = 0;
  for (const [face, { vertices, corners, near }] of faces) {
    vertices.forEach((vertex, k) => {
      worst = Math.max(worst, gap(corners[k], places.get(vertex) ?? corners[k]));
      places.set(vertex, corners[k]);
    });
    const key = vertices.toSorted((a, b) => a - b).join();
    const other = faces.get(alone.get(key) ?? -1);
    if (!alone.delete(key)) alone.set(key, face);
    other?.vertices.forEach(
      (vertex, k) => (worst = Math.max(worst, gap(other.near[k], near[vertices.indexOf(vertex)]))),
    );
  }
  for (const { faces: own, images, shift } of mesh.periodic)
    own.forEach((face, k) => {
      for (const point of faces.get(face)?.near ?? []) {
        const moved = point.map((x, axis) => x + shift[axis]);
        worst = Math.max(
          worst,
          Math.min(...(faces.get(images[k])?.near ?? []).map((image) => gap(image, moved))),
        );
      }
    });
  expect(worst).toBeLessThanOrEqual(slack);
  expect([places.size, [...places.keys()].every((vertex) => vertex < mesh.vertexCount)]).toEqual([
    mesh.vertexCount,
    true,
  ]);
  const named = new Set([...mesh.boundaries.values()].flatMap((list) => [...list]));
  expect([...named].sort().join()).toBe([...alone.values()].sort().join());
  const measures = measure(mesh, count);
  expect(measures.ratio).toBeGreaterThan(0);
  return measures;
}

/** The corners of the faces that have a name. */
export function cornersOn(mesh: CellMesh, name: string): Point[] {
  const faces = facesOf(mesh);
  return [...(mesh.boundaries.get(name) ?? [])].flatMap((face) => faces.get(face)?.corners ?? []);
}
