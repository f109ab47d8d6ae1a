// The regions of a plane mesh file, and the interfaces between their materials.
import { cross, difference, distance, type Point, type Problem, type Region, sumOf } from '@vcycle/core';
import { areaOfCells, boundsOf } from '../describe';
import { cellsOfEdges, edgeCurve, type PlaneMesh, pointAlong, skinOf } from '../mesh';
import { materialRegions, pointsAmong, weightedMean } from './cell-regions';
import { encloses } from './inside';
import { lazyRegion } from './regions';
import { type Interface, polygonOf, type Side } from './sides';

export interface MeshEdge extends Side {
  readonly edge: number;
}

/** As a fraction of a region's size: the rounding of a point that was meant to be on its edge. */
const SLACK = 1e-7;

export function meshEdge(
  mesh: PlaneMesh,
  edge: number,
  names: readonly string[],
  regions?: readonly string[],
): MeshEdge {
  const { x, y } = edgeCurve(mesh, edge);
  return {
    ...{ edge, names, regions },
    chords: x.bend === 0 && y.bend === 0 ? 1 : 4,
    at: (t) => pointAlong(mesh, edge, t),
    tangent: (t) => [x.slope + 2 * t * x.bend, y.slope + 2 * t * y.bend],
  };
}

const cornersOf = ({ points, corners, cellStarts }: PlaneMesh, cell: number): Point[] =>
  Array.from(corners.subarray(cellStarts[cell], cellStarts[cell + 1]), (node) => [
    points[2 * node],
    points[2 * node + 1],
  ]);

/** For a half-edge, the regions with a material on its left. Throws an InputError. */
export function regionsBesideEdges(
  problem: Problem,
  mesh: PlaneMesh,
): (edge: number) => readonly string[] | undefined {
  if (!problem.regions) return () => undefined;
  const regionsOf = materialRegions(problem, mesh.regions, (cell) =>
    weightedMean(cornersOf(mesh, cell), [1, 1, 1, 1]),
  );
  const cells = cellsOfEdges(mesh);
  return (edge) => regionsOf(cells[edge]);
}

export function interfacesOf(
  mesh: PlaneMesh,
  beside: (edge: number) => readonly string[] | undefined,
): Interface[] {
  const interfaces: Interface[] = [];
  mesh.twins.forEach((twin, edge) => {
    if (twin > edge && beside(edge) !== beside(twin))
      interfaces.push([meshEdge(mesh, edge, [], beside(edge)), meshEdge(mesh, twin, [], beside(twin))]);
  });
  return interfaces;
}

function regionOf(mesh: PlaneMesh, cells: Int32Array): Region {
  let skin: { sides: Side[]; low: Point; high: Point } | undefined;
  function contains(point: Point): boolean {
    if (!skin) {
      const sides = skinOf(mesh, cells).map((edge) => meshEdge(mesh, edge, []));
      const [low, high] = boundsOf(Float64Array.from(sides.flatMap(polygonOf).flat()));
      skin = { sides, low, high };
    }
    const { sides, low, high } = skin;
    const size = distance(low, high);
    const isNear = low.every(
      (least, axis) => point[axis] > least - size / 10 && point[axis] < high[axis] + size / 10,
    );
    return isNear && encloses(sides, point, SLACK * size);
  }
  function areaOf(cell: number): number {
    const offsets = cornersOf(mesh, cell).map((corner, _, [first]) => difference(corner, first));
    return sumOf(offsets.slice(1).map((offset, k) => cross(offsets[k], offset))) / 2;
  }
  return lazyRegion(
    () => areaOfCells(mesh, cells),
    contains,
    () => pointsAmong(cells, areaOf, (cell, weights) => weightedMean(cornersOf(mesh, cell), weights)),
  );
}

export const planeRegions = (mesh: PlaneMesh) =>
  new Map([...(mesh.regions ?? [])].map(([name, cells]) => [name, regionOf(mesh, cells)]));
