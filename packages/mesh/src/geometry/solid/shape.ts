// Joins a case to the solid mesh of its file.
import {
  briefPoint,
  InputError,
  type Point,
  type Problem,
  type Shape,
  type SurfaceEdge,
  withShape,
} from '@vcycle/core';
import { assembleSolid } from '../../solid/assemble';
import type { SolidDraft } from '../../solid/draft';
import { faceCentre, type SolidMesh } from '../../solid/mesh';
import { boundsOf } from '../../solid/vectors';
import { fingerprintOf, partsOf } from '../shape';
import { refusePieces, withBaffles } from './baffles';
import { edgesOf, facesOf, type MeshFace } from './faces';
import { cellSearch } from './inside';
import { periodicPairs } from './periodic';

export interface SolidShape extends Shape {
  readonly solid: SolidMesh;
}

/** A solid mesh brings the code that a case needs for it, so that a plane run loads none. */
export interface SolidFile {
  readonly solid: SolidMesh;
  /** What `withGeometry` gives for a case with this file. */
  join(problem: Problem): Problem;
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
      'no boundary face has a centre that passes this test',
      'Allow for rounding, as in x > 2.999.',
    ),
  );
}

function shapeOf(solid: SolidMesh, baffleFaces: ReadonlySet<number>): SolidShape {
  const faces = facesOf(solid);
  const [low, high] = boundsOf(solid.points);
  const extent = low.map((least, axis) => [least, high[axis]] as const);
  let search: ReturnType<typeof cellSearch> | undefined;
  let edges: SurfaceEdge[] | undefined;
  const locate = (point: Point) => (search ??= cellSearch(solid, extent))(point);
  function whyOutside(point: Point): string | undefined {
    const found = locate(point);
    if (!found)
      return point.every((value, axis) => value >= low[axis] && value <= high[axis])
        ? 'It lies in a body, or beyond a wall.'
        : `The domain lies between ${briefPoint(low)} and ${briefPoint(high)}.`;
    // A cell may touch a baffle with an edge alone, so the cells just beside the point are asked too.
    const baffle = baffleFaces.size > 0 ? baffleAt(point, found) : undefined;
    return baffle && `It lies in the baffle ${baffle}, whose two sides differ. Move it a little to one side.`;
  }
  function baffleAt(point: Point, found: ReturnType<typeof locate>): string | undefined {
    const side =
      found?.depths.findIndex((depth, k) => depth < IN_BAFFLE && baffleFaces.has(6 * found.cell + k)) ?? -1;
    return found && side >= 0
      ? faces.find(({ number }) => number === 6 * found.cell + side)?.names[0]
      : undefined;
  }
  return {
    solid,
    curves: [],
    notes: solid.notes,
    features: baffleFaces.size > 0 ? ['solid', 'baffle'] : ['solid'],
    fingerprint: fingerprintOf(
      solid.points,
      solid.blocks.map(({ nodes }) => nodes),
      solid.boundaries,
    ),
    whyOutside,
    surface: {
      faces,
      extent,
      contains: (point) => !!locate(point),
      edges: () => (edges ??= edgesOf(solid, faces)),
    },
  };
}

function joined(problem: Problem, read: SolidMesh): Problem {
  const { domain, diagnose } = problem;
  const scale = 'scale' in domain ? domain.scale : undefined;
  const { mesh: opened, faces } = withBaffles(problem, scale ? scaled(read, scale) : read);
  const mesh = withParts(problem, opened);
  const shaped = withShape(problem, shapeOf(mesh, faces));
  for (const [name, { condition, path, faces: own = [] }] of shaped.boundaries) {
    const inner = condition.type !== 'wall' && (own as MeshFace[]).find(({ number }) => faces.has(number));
    if (!inner) continue;
    throw new InputError(
      diagnose(
        path,
        `${name} lies inside the mesh at ${briefPoint(faceCentre(mesh, inner.number))}, where the only condition is wall, not ${condition.type}`,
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
  return { solid, join: (problem) => joined(problem, solid) };
}
