// Joins a case to the solid mesh of its file.
import {
  briefPoint,
  InputError,
  type Junction,
  type Point,
  type Problem,
  type Shape,
  type SurfaceEdge,
  withShape,
} from '@vcycle/core';
import type { SolidFile } from '../../mesh-file';
import { assembleSolid } from '../../solid/assemble';
import type { SolidDraft } from '../../solid/draft';
import { cellCentre, cellOf, type SolidMesh } from '../../solid/mesh';
import { boundsOf } from '../../solid/vectors';
import { checkWetted, materialCells, materialRegions, type RegionsOf } from '../cell-regions';
import { fingerprintOf, partsOf } from '../geometry';
import { refusePieces, withBaffles } from './baffles';
import { edgesOf, facesOf, MeshFace } from './faces';
import { cellSearch } from './inside';
import { periodicPairs } from './periodic';
import { solidJunctions, solidRegions } from './regions';

export interface SolidShape extends Shape {
  readonly solid: SolidMesh;
}

/** A point within this fraction of a cell from a baffle lies in it. */
const IN_BAFFLE = 1e-7;

function scaled(mesh: SolidMesh, scale: number): SolidMesh {
  const periodic = mesh.periodic.map((pair) => ({
    ...pair,
    transform: pair.transform.map((value, k) => (k % 4 === 3 ? scale * value : value)),
  }));
  return { ...mesh, points: mesh.points.map((value) => scale * value), periodic };
}

/** Renames the boundary faces whose centres pass a test. The first test that passes names a face. */
function withParts(problem: Problem, mesh: SolidMesh): SolidMesh {
  const parts = partsOf(problem);
  if (parts.length === 0) return mesh;
  const named = new Map<string, number[]>();
  for (const { number, names, centre } of facesOf(mesh)) {
    const part = parts.find(([, passes]) => passes(centre));
    for (const name of part ? [part[0]] : names) {
      if (!named.has(name)) named.set(name, []);
      named.get(name)?.push(number);
    }
  }
  const [empty] = parts.find(([name]) => !named.has(name)) ?? [];
  if (empty === undefined)
    return {
      ...mesh,
      boundaries: new Map([...named].map(([name, own]) => [name, Int32Array.from(own).sort()])),
    };
  throw new InputError(
    problem.diagnose(
      ['domain', 'parts', empty],
      'no boundary face has a centre that satisfies this formula',
      'Allow for rounding, as in x > 2.999.',
    ),
  );
}

function shapeOf(
  problem: Problem,
  solid: SolidMesh,
  baffleFaces: ReadonlySet<number>,
  regionsOf: RegionsOf,
): SolidShape {
  const faces = facesOf(solid, regionsOf);
  const [low, high] = boundsOf(solid.points);
  const extent = low.map((least, axis) => [least, high[axis]] as const);
  let search: ReturnType<typeof cellSearch> | undefined;
  let edges: SurfaceEdge[] | undefined;
  let junctions: Junction[] | undefined;
  const cellsAt = (point: Point) => (search ??= cellSearch(solid, extent))(point);
  const contains = (point: Point) => !cellsAt(point).next().done;
  function whyOutside(point: Point): string | undefined {
    if (!contains(point))
      return point.every((value, axis) => value >= low[axis] && value <= high[axis])
        ? 'It lies in a body, or beyond a wall.'
        : `The domain lies between ${briefPoint(low)} and ${briefPoint(high)}.`;
    for (const { cell, depths } of baffleFaces.size > 0 ? cellsAt(point) : []) {
      const side = depths.findIndex(
        (depth, k) => Math.abs(depth) < IN_BAFFLE && baffleFaces.has(6 * cell + k),
      );
      const face = side >= 0 && faces.find(({ number }) => number === 6 * cell + side);
      if (face)
        return `It lies in the baffle ${face.names[0]}, whose two sides differ. Move it a little to one side.`;
    }
    return undefined;
  }
  return {
    solid,
    curves: [],
    notes: solid.notes,
    features: baffleFaces.size > 0 ? ['solid', 'baffle'] : ['solid'],
    fingerprint: fingerprintOf(
      solid.points,
      [...solid.blocks.map(({ nodes }) => nodes), ...materialCells(problem, solid.regions)],
      solid.boundaries,
    ),
    whyOutside,
    regions: solidRegions(solid, cellsAt),
    junctions: () => (junctions ??= problem.regions ? solidJunctions(solid, faces, regionsOf) : []),
    surface: {
      faces,
      extent,
      curved: solid.order > 1,
      contains,
      edges: () => (edges ??= edgesOf(solid, faces)),
    },
  };
}

function prepared(problem: Problem, read: SolidMesh) {
  const { domain } = problem;
  const scale = 'scale' in domain ? domain.scale : undefined;
  const { mesh: opened, faces } = withBaffles(problem, scale ? scaled(read, scale) : read);
  return { mesh: withParts(problem, opened), faces };
}

function joined(problem: Problem, read: SolidMesh): Problem {
  const { mesh, faces } = prepared(problem, read);
  const regionsOf = materialRegions(problem, mesh.regions, (cell) => cellCentre(mesh, cell));
  const shape = shapeOf(problem, mesh, faces, regionsOf);
  for (const face of faces.size > 0 ? (shape.surface?.faces ?? []) : [])
    if (face instanceof MeshFace && faces.has(face.number)) {
      const beyond = regionsOf(cellOf(read.neighbours[face.number]));
      checkWetted(problem, face.names, [face.regions, beyond], () => face.centre);
    }
  const shaped = withShape(problem, shape);
  for (const [name, { condition, path, faces: own = [] }] of shaped.boundaries) {
    const inner = own.find((face) => face instanceof MeshFace && faces.has(face.number));
    if (!inner || condition.type === 'wall') continue;
    throw new InputError(
      problem.diagnose(
        path,
        `${name} lies inside the mesh at ${briefPoint(inner.at(0.5, 0.5))}, where the only condition is wall, not ${condition.type}`,
        'Make it a wall, which is a baffle. To leave the surface open, give it a group of its own with no condition.',
      ),
    );
  }
  const periodic = periodicPairs(problem, mesh);
  if (faces.size > 0) refusePieces(problem, mesh, faces, periodic);
  return shaped;
}

export function solidFile(draft: SolidDraft): SolidFile {
  const solid = assembleSolid(draft);
  return {
    solid,
    shownFor: (problem) => prepared(problem, solid).mesh,
    join: (problem) => joined(problem, solid),
  };
}
