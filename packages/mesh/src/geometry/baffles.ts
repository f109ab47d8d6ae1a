// A wall on a curve inside a mesh is a baffle of no thickness. The mesh is slit there, so a method sees two walls.
import { distance, InputError, listOf, type Point, type Problem } from '@vcycle/core';
import { completeBoundaries, type PlaneMesh, pointAlong } from '../mesh';
import { coincidentEdges, FUSE, piecesOf, placeOfEdge, skew } from '../seams';
import { faceOffset, slit } from '../slit';
import { nearestOnChord } from './inside';
import type { MeshEdge } from './plane-regions';
import { projectOnCurve } from './sides';

/**
 * The groups inside a mesh that the case gives a condition, of `inner`, which has both sides of each edge or face.
 * `default` reaches one only if it reaches a boundary edge or face of the same group.
 */
export function bafflesAmong(
  { conditions }: Problem,
  boundaries: ReadonlyMap<string, Int32Array>,
  inner: readonly [string, number[]][],
) {
  const given = new Set(
    Object.entries(conditions).flatMap(([name, own]) => (own.type === 'periodic' ? [name, own.with] : name)),
  );
  const covered = new Set([...boundaries].flatMap(([name, own]) => (given.has(name) ? [...own] : [])));
  const faces = new Set(
    inner.flatMap(([name, own]) =>
      given.has(name) || boundaries.get(name)?.some((face) => !covered.has(face)) ? own : [],
    ),
  );
  const baffles = inner.filter(([, own]) => own.every((face) => faces.has(face)));
  const open = inner.filter((group) => !baffles.includes(group));
  const notes = [
    ...baffles.map(([name]) => `Inside the mesh, ${name} is a baffle: a wall with fluid on both sides.`),
    ...open.map(([name]) => `Inside the mesh, ${name} has no condition, so the fluid passes through it.`),
  ];
  return { faces, baffles, notes };
}

/** The mesh, slit along its baffles, and the half-edges of the slits' faces. */
export function withBaffles(problem: Problem, mesh: PlaneMesh) {
  const inner = [...(mesh.innerCurves ?? [])].map(([name, edges]): [string, number[]] => [
    name,
    [...edges].flatMap((edge) => [edge, mesh.twins[edge]]),
  ]);
  const { faces, baffles, notes } = bafflesAmong(problem, mesh.boundaries, inner);
  // The faces of a slit that the file has already move apart too.
  const periodic = periodicPairs(problem, mesh);
  const doubled = [...coincidentEdges(mesh)].flat().filter((edge) => !periodic.has(edge));
  const opened = slit(mesh, new Set([...faces, ...doubled]));
  const boundaries = completeBoundaries(opened.twins, [...mesh.boundaries, ...baffles]);
  return { mesh: { ...opened, boundaries, notes: [...mesh.notes, ...notes], innerCurves: undefined }, faces };
}

/** The pressure and the stress have two values on a baffle, so a point there is not in the fluid. */
export function whyInBaffle(faces: readonly MeshEdge[], point: Point): string | undefined {
  const face = faces.find((curve) => {
    const [from, to] = [curve.at(0), curve.at(1)];
    const foot = nearestOnChord(from, to, point);
    const besideCurve = curve.chords > 1 && distance(point, foot) < distance(from, to);
    const nearest = besideCurve ? curve.at(projectOnCurve(curve, 0, 1, point)) : foot;
    return distance(point, nearest) <= 4 * faceOffset(from, to);
  });
  return (
    face && `It lies in the baffle ${face.names[0]}, whose two sides differ. Move it a little to one side.`
  );
}

/** The half-edges that periodic conditions pair. A translation keeps their order along any direction. */
function periodicPairs({ conditions }: Problem, mesh: PlaneMesh): Map<number, number> {
  const inOrder = (name: string) =>
    [...(mesh.boundaries.get(name) ?? [])].sort(
      (a, b) => skew(pointAlong(mesh, a, 0.5)) - skew(pointAlong(mesh, b, 0.5)),
    );
  const pairs = new Map<number, number>();
  for (const [name, condition] of Object.entries(conditions)) {
    if (condition.type !== 'periodic') continue;
    const [own, others] = [name, condition.with].map(inOrder);
    own.slice(0, others.length).forEach((edge, k) => pairs.set(edge, others[k]).set(others[k], edge));
  }
  return pairs;
}

/** Throws an InputError if the fluid is in several pieces, with the place where two of them touch. */
export function refusePieces(problem: Problem, mesh: PlaneMesh, faces: ReadonlySet<number>): void {
  const pieces = piecesOf(mesh, periodicPairs(problem, mesh));
  if (pieces.length === 1) return;
  const refuse = (message: string, suggestion: string) =>
    new InputError(problem.diagnose(['domain', 'file'], message, suggestion));
  const pieceOf = new Map(pieces.flatMap((edges, piece) => edges.map((edge) => [edge, piece])));
  const between = [...coincidentEdges(mesh)].filter(([a, b]) => pieceOf.get(a) !== pieceOf.get(b));
  const [seam] = between.find(([edge]) => !faces.has(edge)) ?? between.at(0) ?? [];
  const fault = `the mesh must be in one piece, and is in ${pieces.length} pieces that share no edge`;
  if (seam === undefined) {
    const places = pieces.slice(0, 2).map(([edge]) => placeOfEdge(mesh, edge));
    throw refuse(
      `${fault}: one is at ${places[0]}, and another at ${places[1]}`,
      `Solve each alone. ${FUSE}`,
    );
  }
  if (!faces.has(seam)) throw refuse(`${fault}: their edges coincide at ${placeOfEdge(mesh, seam)}`, FUSE);
  const names = [...mesh.boundaries].flatMap(([name, edges]) => (edges.includes(seam) ? name : []));
  throw refuse(
    `the baffle ${listOf(names, 'or')} at ${placeOfEdge(mesh, seam)} cuts the fluid into ${pieces.length} pieces`,
    'Mesh and solve each piece alone. If the curve is meant to be open, take it out of the group that is a wall.',
  );
}

/** Throws an InputError unless each face, in a problem that has its shape, is a wall that has a side of its own. */
export function checkBaffles(problem: Problem, mesh: PlaneMesh, faces: ReadonlySet<number>): void {
  const sides = new Set([...faces].map((edge) => `${mesh.corners[edge]} ${mesh.ends[edge]}`));
  for (const [name, { condition, path, curves = [] }] of problem.boundaries) {
    for (const { edge } of curves as MeshEdge[]) {
      if (!faces.has(edge)) continue;
      const refuse = (message: string, suggestion: string) =>
        new InputError(
          problem.diagnose(
            path,
            `${name} lies inside the mesh at ${placeOfEdge(mesh, edge)}, ${message}`,
            suggestion,
          ),
        );
      if (condition.type !== 'wall')
        throw refuse(
          `where the only condition is wall, not ${condition.type}`,
          'Make it a wall, which is a baffle. To leave the curve open, give it a group of its own with no condition.',
        );
      if (sides.has(`${mesh.ends[edge]} ${mesh.corners[edge]}`))
        throw refuse(
          'as a single edge, with no node at which to separate its two sides',
          'Mesh the baffle with two edges or more.',
        );
    }
  }
}
