// Finds where a mesh is not joined as it looks: separate pieces, and boundary edges that lie on one another.
import { briefPoint, cross, difference, distance, dot, type Point } from '@vcycle/core';
import { turnBetween } from './geometry/sides';
import { type PlaneMesh, pointAlong } from './mesh';
import { previousEdges } from './slit';

export const FUSE =
  'Mesh each common curve once: in Gmsh, use BooleanFragments or Coherence, or give both surfaces the same lines.';

/** Edges coincide within this fraction of their length, if that is within this fraction of their cell's height. */
const TOLERANCE = { ofLength: 1e-3, ofHeight: 0.25 };
/** In radians. A boundary that turns by more has a corner, and stands for no curve. */
const CORNER = 0.55;

/** A coordinate along a skew direction, which keeps the points of one straight side apart. */
export const skew = ([x, y]: Point) => 0.8 * x + 0.6 * Math.SQRT1_2 * y;

const outerEdges = ({ twins }: PlaneMesh) => {
  const edges: number[] = [];
  twins.forEach((twin, edge) => twin < 0 && edges.push(edge));
  return edges;
};

/** The boundary half-edges of each piece. Cells are in one piece if they share an edge, or `joined` pairs theirs. */
export function piecesOf(mesh: PlaneMesh, joined: ReadonlyMap<number, number> = new Map()): number[][] {
  const previous = previousEdges(mesh);
  const reached = new Uint8Array(previous.length);
  return outerEdges(mesh).flatMap((start) => {
    const piece: number[] = [];
    for (const stack = [start]; stack.length > 0;) {
      for (let edge = stack.pop() ?? 0; !reached[edge]; edge = previous[edge]) {
        reached[edge] = 1;
        if (mesh.twins[edge] < 0) piece.push(edge);
        const beyond = mesh.twins[edge] < 0 ? (joined.get(edge) ?? -1) : mesh.twins[edge];
        if (beyond >= 0 && !reached[beyond]) stack.push(beyond);
      }
    }
    return piece.length > 0 ? [piece] : [];
  });
}

/** Each boundary half-edge whose middle lies on another that runs against it, with that other. Their nodes need not match. */
export function coincidentEdges(mesh: PlaneMesh): Map<number, number> {
  const previous = previousEdges(mesh);
  const edges = outerEdges(mesh).map((edge) => {
    const [from, middle, to] = [0, 0.5, 1].map((t) => pointAlong(mesh, edge, t));
    return { edge, from, middle, to, chord: difference(to, from), place: skew(middle) };
  });
  edges.sort((a, b) => a.place - b.place);
  const [leaving, arriving] = [mesh.corners, mesh.ends].map(
    (nodes) => new Map(edges.map(({ edge, chord }) => [nodes[edge], chord])),
  );
  const found = new Map<number, number>();
  edges.forEach(({ edge, from, to, chord }, own) => {
    const length = distance(from, to);
    const height = cross(chord, difference(pointAlong(mesh, previous[edge], 0), from)) / length;
    // Two polygons of one curve lie as far apart as the sagitta, an eighth of an edge times the turn at its ends.
    const turn = Math.min(
      ...[arriving.get(mesh.corners[edge]), leaving.get(mesh.ends[edge])].map((next = chord) =>
        Math.abs(turnBetween(next, chord)),
      ),
    );
    const reach = Math.min(
      length * Math.max(TOLERANCE.ofLength, turn < CORNER ? turn / 4 : 0),
      TOLERANCE.ofHeight * Math.abs(height),
    );
    const span = Math.abs(skew(chord)) / 2 + length / 4;
    for (const step of [-1, 1]) {
      for (let k = own + step; k in edges && Math.abs(edges[k].place - edges[own].place) <= span; k += step) {
        const other = edges[k];
        if (dot(chord, other.chord) >= 0) continue;
        const t = dot(difference(other.middle, from), chord) / length ** 2;
        if (t >= 0 && t <= 1 && distance(other.middle, pointAlong(mesh, edge, t)) <= reach)
          found.set(other.edge, edge);
      }
    }
  });
  return found;
}

export const placeOfEdge = (mesh: PlaneMesh, edge: number) => briefPoint(pointAlong(mesh, edge, 0.5));

/** Warns of the edges that coincide, unless both are among those that the mesh's author has `named`. */
export function seamWarnings(mesh: PlaneMesh, named: ReadonlySet<number>): string[] {
  const edges = new Set(
    [...coincidentEdges(mesh)].filter((pair) => !pair.every((edge) => named.has(edge))).flat(),
  );
  if (edges.size === 0) return [];
  const places = [...edges].map((edge) => pointAlong(mesh, edge, 0.5)).sort((a, b) => skew(a) - skew(b));
  const [first, last] = [places[0], places[places.length - 1]].map(briefPoint);
  const where = first === last ? `at ${first}` : `from ${first} to ${last}`;
  return [
    `Warning: ${edges.size} boundary edges coincide, ${where}. The cells beside them are not joined, as at a curve that is drawn twice or a hanging node, so no fluid passes there. ${FUSE}`,
  ];
}
