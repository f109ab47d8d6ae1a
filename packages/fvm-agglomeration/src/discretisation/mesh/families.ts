// The family of meshes for each kind of domain.
import {
  clamp,
  memoised,
  type Problem,
  requestedHalvings,
  subdivisionsAt,
  withThousands,
} from '@vcycle/core';
import { conditionAlong } from '@vcycle/core/model';
import { geometryOf } from '@vcycle/mesh';
import { triangulate } from '@vcycle/mesh/triangles';
import { airfoilFamily } from './airfoil';
import { type PolygonMesh, fromPlaneMesh, fromTriangulation, pointAt } from './polygon-mesh';
import type { MeshFamily } from './family';
import { nodalFields } from './nodal-fields';
import { type SplitMesh, split } from './split';

/** A generated mesh is split until it has this many nodes. */
const FEWEST_NODES = 100;
/** On the way to `solve.cells`, no grid has fewer cells than this in any direction. */
const FEWEST_CELLS = 5;

function splitFamily(first: PolygonMesh, requested: number | undefined): MeshFamily {
  const at: (level: number) => SplitMesh = memoised((level: number) =>
    level === 0 ? { mesh: first, interpolate: (values) => values } : split(at(level - 1).mesh),
  );
  return {
    requested,
    mesh: (level) => at(level).mesh,
    describe(level) {
      // Euler's formula, for a count of holes that does not change.
      const inner = (first.corners.length - 2 * (first.cellStarts.length - 1)) / 2;
      const nodes =
        first.points.length / 2 +
        inner * (4 ** level - 1) +
        (first.boundaryEdges.length / 2) * (2 ** level - 1);
      return { label: `${withThousands(nodes)}-node`, spacing: 2 ** -level, nodes };
    },
    interpolate(values, width, from, to) {
      for (let level = from + 1; level <= to; level++) values = at(level).interpolate(values, width);
      return values;
    },
  };
}

/** Grids on a box, a mapped domain or an annulus. */
function gridFamily(problem: Problem, countsAt: (level: number) => number[], requested?: number): MeshFamily {
  const mesh = memoised((level: number) => fromTriangulation(problem, triangulate(problem, countsAt(level))));
  return {
    requested,
    mesh,
    describe(level) {
      const [along, across] = countsAt(level);
      return {
        label: `${along}×${across}`,
        spacing: (along * across) ** -0.5,
        nodes: (along + 1) * (across + 1),
      };
    },
    interpolate(values, width, from, to) {
      if (from === to) return values;
      const fields = nodalFields(mesh(from));
      const fine = new Float64Array((width * mesh(to).points.length) / 2);
      for (let node = 0; node < fine.length / width; node++)
        for (const [known, weight] of fields.stencil(pointAt(mesh(to), node)))
          for (let part = 0; part < width; part++)
            fine[width * node + part] += weight * values[width * known + part];
      return fine;
    },
  };
}

function requestedGrids(problem: Problem, cells: readonly number[]): MeshFamily {
  const halvings = Math.max(0, Math.floor(Math.log2(Math.min(...cells) / FEWEST_CELLS)));
  return gridFamily(
    problem,
    (level) => cells.map((count) => Math.round(count * 2 ** (level - halvings))),
    halvings,
  );
}

/** Multiples of 12 cells have nodes at the halves, thirds and quarters of a side, where materials tend to meet. */
function boxGrids(problem: Problem, size: readonly number[]): MeshFamily {
  const dozens = size.map((length) => clamp(Math.round(length / Math.min(...size)), 1, 8));
  return gridFamily(problem, (level) => dozens.map((count) => 12 * count * subdivisionsAt(level)));
}

/** Throws an InputError. */
export function meshFamily(problem: Problem): MeshFamily {
  const { domain, solve, physics } = problem;
  if (domain.shape === 'airfoil') return airfoilFamily(problem);
  const requested = requestedHalvings(problem);
  const geometry = geometryOf(problem);
  if ('mesh' in geometry) {
    const conditions = new Map(
      Array.from<(typeof geometry.curves)[number]>(geometry.curves).map((curve) => [
        curve.edge,
        conditionAlong(problem, curve),
      ]),
    );
    return splitFamily(
      fromPlaneMesh(geometry.mesh, (edge) => conditions.get(edge)),
      requested,
    );
  }
  if (solve.cells) return requestedGrids(problem, solve.cells);
  if (domain.shape === 'box' && requested === undefined && physics.model === 'radiation-diffusion')
    return boxGrids(problem, domain.size);
  let first = fromTriangulation(problem, triangulate(problem));
  while (requested === undefined && first.points.length / 2 < FEWEST_NODES) first = split(first).mesh;
  return splitFamily(first, requested);
}
