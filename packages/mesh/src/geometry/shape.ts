// Finds the geometry of a case's domain, and joins the two.
import {
  type Boundary,
  briefPoint,
  distance,
  drawnRegions,
  InputError,
  type Junction,
  type PlaneShape,
  type Point,
  type Problem,
  withDimensions,
  withShape,
} from '@vcycle/core';
import { airfoilGeometry } from '../airfoil/geometry';
import { boundsOf } from '../describe';
import { type BoundaryPart, type PlaneMesh, withParts } from '../mesh';
import type { OpenMesh } from '../mesh-file';
import type { SolidMesh } from '../solid/mesh';
import { checkBaffles, refusePieces, whyInBaffle, withBaffles } from './baffles';
import { checkWetted, materialCells } from './cell-regions';
import { chartOf } from './chart';
import { extruded, type Extrusion } from './extrusion';
import { fingerprintOf, type Geometry, partsOf } from './geometry';
import { encloses } from './inside';
import { planeJunctions } from './junctions';
import { loopsOfOutline } from './outline';
import { partitionOf } from './partition';
import { interfacesOf, meshEdge, type MeshEdge, planeRegions, regionsBesideEdges } from './plane-regions';
import { regionsBeside } from './regions';
import { cutAtParts, type Interface, lengthOf, polygonOf, type Side } from './sides';
import type { SolidShape } from './solid/shape';

/** As fractions of the domain's size: the rounding of a point that was meant to be on the boundary. */
const SLACK = { generated: 1e-9, file: 1e-7 };

function whyOutside(sides: readonly Side[], tolerance: number, point: Point): string | undefined {
  const [low, high] = boundsOf(Float64Array.from(sides.flatMap(polygonOf).flat()));
  if (encloses(sides, point, tolerance * distance(low, high))) return undefined;
  const inBounds = point.every((value, axis) => value >= low[axis] && value <= high[axis]);
  return inBounds
    ? 'It lies in a hole, or beyond a wall.'
    : `The domain lies between ${briefPoint(low)} and ${briefPoint(high)}.`;
}

const planeFingerprint = (problem: Problem, { points, corners, boundaries, regions }: PlaneMesh) =>
  fingerprintOf(points, [corners, ...materialCells(problem, regions)], boundaries);

function junctionsOf(boundary: readonly Side[], interfaces: readonly Interface[]) {
  let found: Junction[] | undefined;
  return () => (found ??= planeJunctions(boundary, interfaces));
}

function scaled(mesh: PlaneMesh, scale: number): PlaneMesh {
  const grown = <Own extends { points: Float64Array }>(own: Own) => ({
    ...own,
    points: own.points.map((value) => scale * value),
  });
  return {
    ...grown(mesh),
    highOrder: mesh.highOrder && grown(mesh.highOrder),
    unslitHighOrder: mesh.unslitHighOrder && grown(mesh.unslitHighOrder),
    block: mesh.block && grown(mesh.block),
  };
}

function geometryOfMesh(problem: Problem, read: PlaneMesh, parts: readonly BoundaryPart[]): Geometry {
  const { mesh: opened, faces } = withBaffles(problem, read);
  const mesh = withParts(opened, parts);
  const names = new Map<number, string[]>();
  for (const [name, edges] of mesh.boundaries)
    for (const edge of edges) names.set(edge, [...(names.get(edge) ?? []), name]);
  const beside = regionsBesideEdges(problem, mesh);
  const curves = [...names].map(([edge, own]) => meshEdge(mesh, edge, own, beside(edge)));
  for (const curve of curves)
    if (faces.has(curve.edge))
      checkWetted(problem, curve.names, [curve.regions, beside(read.twins[curve.edge])], () => curve.at(0.5));
  const interfaces = problem.regions ? interfacesOf(mesh, beside) : [];
  const [inner, outer] = [true, false].map((isFace) =>
    curves.filter(({ edge }) => faces.has(edge) === isFace),
  );
  const isSlit = faces.size > 0 || mesh.points.length > read.points.length;
  return {
    mesh,
    curves,
    baffleFaces: faces,
    interfaces,
    regions: planeRegions(mesh),
    junctions: junctionsOf(curves, interfaces),
    notes: mesh.notes,
    features: [
      ...(mesh.cellStarts.some((start, cell) => start !== 4 * cell) ? (['triangles'] as const) : []),
      ...(mesh.block ? [] : (['unstructured'] as const)),
      ...(faces.size > 0 ? (['baffle'] as const) : []),
    ],
    fingerprint: planeFingerprint(problem, mesh),
    unslitFingerprint: isSlit ? planeFingerprint(problem, withParts(read, parts)) : undefined,
    whyOutside: (point) => whyOutside(outer, SLACK.file, point) ?? whyInBaffle(inner, point),
  };
}

function generatedGeometry(
  problem: Problem,
  parts: readonly BoundaryPart[],
  open?: OpenMesh,
): Geometry | undefined {
  const { domain } = problem;
  const airfoil = domain.shape === 'airfoil' ? airfoilGeometry(problem, domain, open) : undefined;
  const chart = chartOf(problem);
  const whole = domain.shape === 'outline' ? loopsOfOutline(domain, problem) : (chart ?? airfoil)?.loops;
  if (!whole) return undefined;
  const longest = whole.flat().reduce((most, side) => Math.max(most, lengthOf(side)), 0);
  if (!(longest > 0))
    throw new InputError(problem.diagnose(['domain'], 'has no area', 'Let x and y vary with xi and eta.'));
  // A box's sides are each scanned as core scans them, so that both find the same parts.
  const cut = (side: Side) => cutAtParts(side, parts, domain.shape === 'box' ? lengthOf(side) : longest);
  const named = whole.map((loop) => loop.flatMap(cut));
  const names = drawnRegions(domain).map(({ name }) => name);
  const { loops, interfaces } =
    names.length > 0 ? partitionOf(problem, named) : { loops: named, interfaces: [] };
  return {
    notes: [],
    ...airfoil,
    loops,
    interfaces,
    junctions: junctionsOf(loops.flat(), interfaces),
    regions: regionsBeside(names, [...loops, ...interfaces].flat()),
    chart,
    features: chart?.pinched ? ['pinched'] : [],
    curves: [...loops.flat(), ...(chart?.seam ?? [])],
    whyOutside: (point) => whyOutside(whole.flat(), SLACK.generated, point),
  };
}

/** The geometry of a plane domain or of an extrusion's section, with the case's parts; undefined for a solid. */
export function findGeometry(problem: Problem, open?: OpenMesh): Geometry | undefined {
  const { domain, dimensions, diagnose } = problem;
  const parts = partsOf(problem);
  if (domain.shape !== 'mesh')
    return dimensions === 2 || domain.extrude ? generatedGeometry(problem, parts, open) : undefined;
  if (!open) throw new TypeError('A case with a mesh file needs withGeometry(problem, open) first.');
  const read = open(domain.file);
  if ('solid' in read) return undefined;
  if (!('mesh' in read))
    throw new InputError(
      diagnose(['domain', 'file'], 'this is an airfoil section, and has no cells', 'Use shape: airfoil.'),
    );
  const geometry = geometryOfMesh(problem, domain.scale ? scaled(read.mesh, domain.scale) : read.mesh, parts);
  const [empty] = parts.find(([name]) => !geometry.curves.some(({ names }) => names.includes(name))) ?? [];
  if (empty === undefined) return geometry;
  throw new InputError(
    diagnose(
      ['domain', 'parts', empty],
      'no boundary edge has a midpoint that satisfies this formula',
      'Allow for rounding, as in x > 2.999.',
    ),
  );
}

/**
 * The problem with its `shape`, and with its boundaries, probes and flows checked against it. Throws an
 * InputError. A problem that has its shape already, or whose domain is a box in three dimensions, is returned as it is.
 */
export function withGeometry(given: Problem, open?: OpenMesh): Problem {
  if (given.shape) return given;
  const { domain, diagnose } = given;
  const read = domain.shape === 'mesh' ? open?.(domain.file) : undefined;
  if (read && 'solid' in read) {
    if (domain.extrude === undefined) return read.join(withDimensions(given, 3));
    throw new InputError(
      diagnose(['domain', 'extrude'], 'the mesh is three-dimensional already', 'Remove this key.'),
    );
  }
  const problem = read && 'mesh' in read ? withDimensions(given, 2) : given;
  const geometry = findGeometry(problem, read ? () => read : open);
  if (!geometry) return problem;
  const shaped = withShape(problem, domain.extrude ? extruded(geometry, domain.extrude, problem) : geometry);
  if ('mesh' in geometry && geometry.baffleFaces) checkBaffles(shaped, geometry.mesh, geometry.baffleFaces);
  return shaped;
}

const connected = new WeakSet<PlaneShape>();

/** The plane geometry for a method to solve on, or to extrude. Throws an InputError if the fluid is in several pieces. */
export function geometryOf(problem: Problem): Geometry {
  const shape = (problem.shape as Partial<Extrusion> | undefined)?.section ?? problem.shape;
  if (!shape || !('mesh' in shape || 'loops' in shape))
    throw new TypeError('The problem has no geometry: pass it through withGeometry first.');
  const geometry: Geometry = shape;
  if ('mesh' in geometry && !connected.has(shape))
    refusePieces(problem, geometry.mesh, geometry.baffleFaces ?? new Set());
  connected.add(shape);
  return geometry;
}

/** As `geometryOf`, but a generated domain need not have passed through `withGeometry`, as a plane box has not. */
export const sectionOf = (problem: Problem): Geometry => geometryOf(withGeometry(problem));

/** The solid mesh that a case's file holds: scaled, with the case's parts, and slit along its baffles. */
export const solidOf = ({ shape }: Problem): SolidMesh | undefined =>
  (shape as Partial<SolidShape> | undefined)?.solid;

/** The mesh that a case's file holds, with the case's parts, and slit along its baffles. */
export function meshOf(problem: Problem): PlaneMesh {
  const geometry = geometryOf(problem);
  if (!('mesh' in geometry)) throw new TypeError('The domain is not a mesh file.');
  return geometry.mesh;
}

/** For each boundary half-edge of `meshOf(problem)`, the boundary whose condition holds there. */
export function edgeConditions(problem: Problem): Map<number, Boundary> {
  return new Map(
    [...problem.boundaries.values()].flatMap((boundary) =>
      (boundary.curves ?? []).map((curve) => [(curve as MeshEdge).edge, boundary] as const),
    ),
  );
}
