// Where on a mesh a quantity's error comes from.
import {
  figuresOf,
  type LagrangeCells,
  type Mesh,
  oncePerObject,
  type Point,
  type Run,
  sumOf,
} from '@vcycle/core';
import { referenceCell } from '@vcycle/mesh/lagrange';
import { isCurvedSolid } from '../solid/cells';

/** This fraction of the cells is gathered at a time, so a place is small where they are. */
const PLACE_CELLS = 0.02;
/** How far they reach is judged from so many. */
const MOST_SORTED = 4000;
/** Cells are gathered so many times. Places with less than the least fraction of the error are not worth naming. */
const PLACES = { tried: 10, most: 5, leastFraction: 0.03 };

export type CellErrors = readonly (readonly [quantity: string, errors: Float64Array])[];

/** Of each quantity for which the method knows them. */
export function cellErrorsOf({ solution, result }: Run): CellErrors {
  return figuresOf(result).flatMap(([name]) => {
    const errors = solution?.errorByCell?.(name);
    return errors ? [[name, errors] as const] : [];
  });
}

/** The nodes along each side of a plane cell, counter-clockwise. */
function sidesOf(corners: number, degree: number): number[][] {
  const { nodeAt } = referenceCell(corners === 3 ? 'prism' : 'hexahedron', degree);
  const ring = [[0, 0], [1, 0], ...(corners === 4 ? [[1, 1]] : []), [0, 1]];
  return ring.map((from, side) =>
    Array.from({ length: degree + 1 }, (_, k) =>
      nodeAt([...from.map((x, axis) => degree * x + k * (ring[(side + 1) % corners][axis] - x)), 0]),
    ),
  );
}

export interface DrawnCell {
  /** Points of the mesh. */
  readonly nodes: Int32Array;
  /** The places in `nodes` of each face's. */
  readonly faces: readonly (readonly number[])[];
}

function cellsOf({ degree, blocks }: LagrangeCells): DrawnCell[] {
  return blocks.flatMap(({ shape, nodes }) => {
    const faces =
      shape === 'triangle' || shape === 'quadrilateral'
        ? sidesOf(shape === 'triangle' ? 3 : 4, degree)
        : referenceCell(shape, degree).faces.map((face) => face.nodes);
    const size = 1 + Math.max(...faces.flat());
    return Array.from({ length: nodes.length / size }, (_, cell) => ({
      nodes: nodes.subarray(size * cell, size * (cell + 1)),
      faces,
    }));
  });
}

/** The curved cells of a mesh, each with the centre of its nodes and the distance from there to the farthest. */
export const layoutOf = oncePerObject((mesh: Mesh) => {
  const { points, curved } = mesh;
  const [cells, d] = [curved ? cellsOf(curved) : [], isCurvedSolid(mesh) ? 3 : 2];
  const [centres, radii] = [new Float64Array(d * cells.length), new Float64Array(cells.length)];
  /** The square of the distance from a cell's centre to a point of some. */
  function squaredGap(cell: number, others: Float64Array, point: number): number {
    let sum = 0;
    for (let axis = 0; axis < d; axis++) sum += (centres[d * cell + axis] - others[d * point + axis]) ** 2;
    return sum;
  }
  cells.forEach(({ nodes }, cell) => {
    for (let axis = 0; axis < d; axis++) {
      let sum = 0;
      for (const node of nodes) sum += points[d * node + axis];
      centres[d * cell + axis] = sum / nodes.length;
    }
    let most = 0;
    for (const node of nodes) most = Math.max(most, squaredGap(cell, points, node));
    radii[cell] = Math.sqrt(most);
  });
  // Of two names that are as near, the smaller group is the more telling.
  const boundaries = [...(curved?.boundaries ?? [])]
    .sort((a, b) => a[1].length - b[1].length)
    .map(([name, faces]) => {
      const own = new Set<number>();
      for (const face of faces) {
        const { nodes, faces: sides } = cells[Math.floor(face / 6)];
        for (const k of sides[face % 6]) own.add(nodes[k]);
      }
      return { name, nodes: Int32Array.from(own) };
    });
  function gapsFrom(cell: number): Float64Array {
    const gaps = new Float64Array(cells.length);
    for (let other = 0; other < gaps.length; other++)
      gaps[other] = Math.sqrt(squaredGap(other, centres, cell));
    return gaps;
  }
  function nearestBoundary(cell: number): string | undefined {
    let [nearest, least] = [undefined as string | undefined, Infinity];
    for (const { name, nodes } of boundaries)
      for (const node of nodes) {
        const gap = squaredGap(cell, points, node);
        if (gap < least) [nearest, least] = [name, gap];
      }
    return nearest;
  }
  return {
    cells,
    radii,
    centreOf: (cell: number) => [...centres.subarray(d * cell, d * (cell + 1))],
    gapsFrom,
    centres,
    nearestBoundary,
  };
});

/** Each cell's fraction of the sum. Undefined if there is no error, or it is not finite. */
export function fractionsOf(errors: Float64Array): Float64Array | undefined {
  const total = errors.reduce((sum, error) => sum + error, 0);
  return total > 0 && total < Infinity ? errors.map((error) => error / total) : undefined;
}

export interface ErrorHotspot {
  /** The centre of its worst cell. */
  readonly at: Point;
  /** The centres of its cells are no farther from there. */
  readonly radius: number;
  /** Likewise of those that were gathered first. */
  readonly reach: number;
  readonly cells: readonly number[];
  readonly fraction: number;
  readonly boundary?: string;
}

/**
 * The worst first. Cells are gathered round the worst one that is left, again and again. They are a new place, unless
 * they touch the first cells of an earlier one and so join that.
 */
export function worstPlaces(mesh: Mesh, fractions: Float64Array): ErrorHotspot[] {
  const { radii, centreOf, gapsFrom, nearestBoundary } = layoutOf(mesh);
  const left = fractions.slice();
  const places: { worst: number; gaps: Float64Array; reach: number; cells: number[] }[] = [];
  const stride = Math.ceil(fractions.length / MOST_SORTED);
  for (let tried = 0; tried < PLACES.tried; tried++) {
    let worst = 0;
    for (let cell = 0; cell < left.length; cell++) if (left[cell] > left[worst]) worst = cell;
    if (left[worst] === 0) break;
    const gaps = gapsFrom(worst);
    const some = new Float64Array(Math.floor(gaps.length / stride)).map((_, k) => gaps[stride * k]).sort();
    const reach = Math.max(radii[worst], some[Math.floor(PLACE_CELLS * some.length)]);
    const earlier = places.find((place) => place.gaps[worst] < place.reach + reach);
    const { cells } = earlier ?? places[places.push({ worst, gaps, reach, cells: [] }) - 1];
    for (let cell = 0; cell < left.length; cell++) {
      if (gaps[cell] > reach || left[cell] === 0) continue;
      cells.push(cell);
      left[cell] = 0;
    }
  }
  return places
    .map((place) => ({ ...place, fraction: sumOf(place.cells.map((cell) => fractions[cell])) }))
    .sort((a, b) => b.fraction - a.fraction)
    .filter(({ fraction }, k) => k === 0 || (k < PLACES.most && fraction >= PLACES.leastFraction))
    .map(({ worst, gaps, reach, cells, fraction }) => ({
      at: centreOf(worst),
      radius: cells.reduce((most, cell) => Math.max(most, gaps[cell]), radii[worst]),
      reach,
      cells,
      fraction,
      boundary: nearestBoundary(worst),
    }));
}
