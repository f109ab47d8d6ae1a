// Splits the cells of a plane mesh. A child is a polygon in its parent's reference cell, so it follows the true shape.
import { distance, memoised, type Point } from '@vcycle/core';
import { between } from '../geometry/sides';
import { range } from '../solid/vectors';
import { blended } from './blending';
import { blockOfCell, type CellMap, type CellMesh, inherited, topologyOf } from './cell-mesh';
import { edgeKey, facesBy, inBlocks, ringOrder } from './patches';
import { CORNER_RATIO, layersThatFit } from './spacing';

export interface GradedCorner {
  readonly at: Point;
  readonly layers: number;
}

/** A vertex, and its place in the reference cell of the parent. */
type Corner = readonly [vertex: number, place: Point];

interface Child {
  readonly parent: number;
  /** Counter-clockwise. */
  readonly corners: readonly Corner[];
}

/** As a fraction of a cell's side: a vertex so near to a corner is at it. */
const AT_CORNER = 1e-5;

class Splitter {
  /** The parent's face that each edge on the boundary is a part of. */
  readonly faces = new Map<number, readonly number[]>();
  private readonly cuts = new Map<number, number>();

  constructor(private vertexCount: number) {}

  /** An edge is cut only once, so the cells on its two sides get the same vertex. */
  private cut([a, from]: Corner, [b, to]: Corner, fraction: number): Corner {
    const key = edgeKey(a, b);
    const vertex = this.cuts.get(key) ?? this.vertexCount++;
    this.cuts.set(key, vertex);
    const faces = this.faces.get(key);
    if (faces) this.faces.set(edgeKey(a, vertex), faces).set(edgeKey(b, vertex), faces);
    return [vertex, between(from, to, fraction)];
  }

  quartered(corners: readonly Corner[]): Corner[][] {
    const [a, b, c, d] = corners;
    const [ab, bc, cd, da] = corners.map((from, k) => this.cut(from, corners[(k + 1) % corners.length], 0.5));
    if (corners.length === 3)
      return [
        [a, ab, cd],
        [ab, b, bc],
        [cd, bc, c],
        [bc, cd, ab],
      ];
    const centre = this.cut(ab, cd, 0.5);
    return [
      [a, ab, centre, da],
      [ab, b, bc, centre],
      [da, centre, cd, d],
      [centre, bc, c, cd],
    ];
  }

  /** A smaller copy at the first corner, and the rest as one quadrilateral or two. */
  graded([tip, ...others]: readonly Corner[]): Corner[][] {
    const near = others.map((other) => this.cut(tip, other, CORNER_RATIO));
    return [[tip, ...near], ...near.slice(1).map((next, k) => [near[k], others[k], others[k + 1], next])];
  }
}

/** The layers at each vertex that is at a corner. Both sides of a baffle have a vertex there. */
function layersAtVertices(mesh: CellMesh, corners: readonly GradedCorner[], refinements: number) {
  const layers = new Map<number, number>();
  if (corners.length === 0) return layers;
  const onBoundary = new Set(
    [...mesh.boundaries.values()].flatMap((faces) => Array.from(faces, (face) => Math.floor(face / 6))),
  );
  for (const block of mesh.blocks) {
    const places = topologyOf(block.shape).corners;
    const [map, out] = [mesh.mapAt(block, places), new Float64Array(2 * places.length)];
    for (const cell of [...onBoundary].filter((each) => blockOfCell(mesh, each) === block)) {
      map(cell, out);
      const points = places.map((_, k) => [out[2 * k], out[2 * k + 1]]);
      points.forEach((point, k) => {
        const lengths = points.toSpliced(k, 1).map((other) => distance(other, point));
        const reach = Math.min(AT_CORNER * Math.max(...lengths), Math.min(...lengths) / 2);
        const wanted = corners.reduce(
          (most, { at, layers: own }) => (distance(at, point) <= reach ? Math.max(most, own) : most),
          0,
        );
        const vertex = block.vertices[(cell - block.first) * places.length + k];
        if (wanted > 0)
          layers.set(vertex, layersThatFit(wanted, Math.min(...lengths) / 2 ** refinements, point));
      });
    }
  }
  return layers;
}

/** Halves every edge so many times, and then adds the layers at the corners. */
export function subdivided(mesh: CellMesh, refinements: number, corners: readonly GradedCorner[]): CellMesh {
  const layers = layersAtVertices(mesh, corners, refinements);
  if (refinements === 0 && layers.size === 0) return mesh;
  let children = mesh.blocks.flatMap(({ shape, first, count, vertices }) => {
    const places = topologyOf(shape).corners;
    return range(count).map((cell): Child => ({
      parent: first + cell,
      corners: ringOrder(places.map((place, k): Corner => [vertices[cell * places.length + k], place])),
    }));
  });
  const splitter = new Splitter(mesh.vertexCount);
  for (const face of [...mesh.boundaries.values()].flatMap((faces) => [...faces])) {
    const ring = children[Math.floor(face / 6)].corners;
    splitter.faces.set(edgeKey(ring[face % 6][0], ring[((face % 6) + 1) % ring.length][0]), [face]);
  }
  /** Every cell takes its corners in the order of their numbers, so two cells cut an edge between two corners alike. */
  function layered(ring: readonly Corner[], tips: readonly number[]): (readonly Corner[])[] {
    if (tips.length === 0) return [ring];
    const start = ring.findIndex(([vertex]) => vertex === tips[0]);
    if (start < 0) return layered(ring, tips.slice(1));
    const parts = [[...ring.slice(start), ...ring.slice(0, start)]];
    for (let layer = layers.get(tips[0]) ?? 0; layer > 0; layer--)
      parts.splice(0, 1, ...splitter.graded(parts[0]));
    return parts.flatMap((part) => layered(part, tips.slice(1)));
  }
  const split = (partsOf: (ring: readonly Corner[]) => (readonly Corner[])[]) =>
    children.flatMap(({ parent, corners: ring }) => partsOf(ring).map((part) => ({ parent, corners: part })));
  for (let level = 0; level < refinements; level++) children = split((ring) => splitter.quartered(ring));
  children = split((ring) =>
    layered(
      ring,
      ring.flatMap(([vertex]) => (layers.has(vertex) ? vertex : [])).sort((a, b) => a - b),
    ),
  );

  // Children that lie alike in their parents use one table of the parent's map.
  const polygons = new Map<string, Point[]>();
  const { cells, blocks, vertexCount } = inBlocks(
    children.map(({ parent, corners: ring }) => {
      const places = ring.map(([, place]) => place);
      const { shape } = blockOfCell(mesh, parent);
      const isWhole = ringOrder(places).every((place, k) => place === topologyOf(shape).corners[k]);
      const key = isWhole ? shape : `${shape} ${places.join()}`;
      const polygon = polygons.get(key) ?? places;
      polygons.set(key, polygon);
      return { parent, polygon, vertices: ring.map(([vertex]) => vertex) };
    }),
  );
  const parts = facesBy(cells, splitter.faces);
  const heirs = memoised<number, number[]>(() => []);
  cells.forEach(({ parent }, cell) => heirs(parent).push(cell));
  return {
    dimensions: 2,
    vertexCount,
    blocks,
    mapAt(_, points) {
      const maps = new Map<Point[], CellMap>();
      return (cell, out) => {
        const { parent, polygon } = cells[cell];
        const map =
          maps.get(polygon) ??
          mesh.mapAt(
            blockOfCell(mesh, parent),
            points.map((point) => blended(polygon, [], point)),
          );
        maps.set(polygon, map);
        map(parent, out);
      };
    },
    boundaries: inherited(mesh.boundaries, (face) => parts.get(face) ?? []),
    regions: inherited(mesh.regions, heirs),
    periodic: [],
  };
}
