// Pairs the faces of a case's periodic boundaries.
import { briefPoint, cellAt, InputError, memoised, type Point, type Problem, sumOf } from '@vcycle/core';
import { range } from '../solid/vectors';
import { blockOfCell, type CellMesh, type ShapeBlock, topologyOf } from './cell-mesh';

/** As a fraction of a face's width. */
const MATCHING = 1e-5;

const gapBetween = (a: Point, b: Point) => Math.hypot(...a.map((x, axis) => x - b[axis]));
/** Slanted, so that the faces of a flat side do not have one key. */
const keyOf = ([x, y, z = 0]: Point) => 0.5377 * x + 0.6143 * y + 0.5773 * z;

/** Gives a face's centre, then its corners, and then a point between the centre and each. */
export function faceSampler(mesh: CellMesh): (face: number) => Point[] {
  const { dimensions } = mesh;
  const samplers = memoised((block: ShapeBlock) => {
    const { corners, faces } = topologyOf(block.shape);
    return faces.map((ring) => {
      const centre = range(dimensions).map((axis) => sumOf(ring.map((k) => corners[k][axis])) / ring.length);
      const towards = (t: number) => ring.map((k) => corners[k].map((x, axis) => x + t * (centre[axis] - x)));
      const places = [centre, ...towards(0), ...towards(0.5)];
      return { map: mesh.mapAt(block, places), out: new Float64Array(dimensions * places.length) };
    });
  });
  return (face) => {
    const cell = Math.floor(face / 6);
    const { map, out } = samplers(blockOfCell(mesh, cell))[face % 6];
    map(cell, out);
    return range(out.length / dimensions).map((k) => [...out.subarray(dimensions * k, dimensions * (k + 1))]);
  };
}

/** The faces of a name, but for those that a smaller boundary with another kind of condition takes from it. */
function facesUnder({ boundaries }: CellMesh, problem: Problem, name: string): number[] {
  const own = new Set(boundaries.get(name));
  const { size } = own;
  for (const [other, { named, condition }] of problem.boundaries) {
    const theirs = boundaries.get(other) ?? [];
    if (named && condition.type !== 'periodic' && theirs.length < size)
      for (const face of theirs) own.delete(face);
  }
  return [...own];
}

/** Throws an InputError unless one translation takes each face of a periodic boundary onto one of its partner. */
export function withPeriodic(mesh: CellMesh, problem: Problem): CellMesh {
  const sample = faceSampler(mesh);
  const done = new Set<string>();
  const periodic = [...problem.boundaries].flatMap(([name, { condition, path }]) => {
    if (condition.type !== 'periodic' || done.has(name)) return [];
    done.add(condition.with);
    const [own, others] = [name, condition.with].map((each) =>
      facesUnder(mesh, problem, each)
        .map((face) => ({ face, points: sample(face) }))
        .sort((a, b) => keyOf(a.points[0]) - keyOf(b.points[0])),
    );
    // The seam of a ring has no faces.
    if (own.length + others.length === 0) return [];
    const refuse = (fault: string) =>
      new InputError(
        problem.diagnose(
          path,
          `${fault}, so the two cannot be periodic`,
          problem.domain.shape === 'mesh'
            ? 'Mesh the two with matching nodes, one a translation of the other. In Gmsh, make them a Periodic Curve or Surface.'
            : 'Give the two the same shape, size and direction.',
        ),
      );
    if (own.length !== others.length)
      throw refuse(`${name} has ${own.length} faces and ${condition.with} has ${others.length}`);
    const shift = range(mesh.dimensions).map(
      (axis) => sumOf(own.map(({ points }, k) => others[k].points[0][axis] - points[0][axis])) / own.length,
    );
    const keys = Float64Array.from(others, ({ points }) => keyOf(points[0]));
    const images = own.map(({ points }) => {
      const moved = points.map((point) => point.map((x, axis) => x + shift[axis]));
      const slack =
        MATCHING * gapBetween(points[0], points[1]) +
        1e-13 * (Math.hypot(...points[0]) + Math.hypot(...shift));
      const key = keyOf(moved[0]);
      for (let k = Math.max(0, cellAt(keys, key - slack)); keys[k] <= key + slack; k++)
        if (moved.every((point) => others[k].points.some((other) => gapBetween(point, other) <= slack)))
          return others[k].face;
      throw refuse(
        `the face of ${name} at ${briefPoint(points[0])} is not a translated copy of a face of ${condition.with}`,
      );
    });
    return { faces: Int32Array.from(own, ({ face }) => face), images: Int32Array.from(images), shift };
  });
  return { ...mesh, periodic };
}
