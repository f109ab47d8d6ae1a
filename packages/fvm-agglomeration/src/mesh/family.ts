// The ever finer meshes of a domain. A checkpoint names a mesh by its level here.
import { memoised, type Problem, withThousands } from '@vcycle/core';
import { airfoilMeshes, edgeConditions, meshOf, type NodeBlock } from '@vcycle/mesh';
import { triangulate } from '@vcycle/mesh/triangles';
import { type CellMesh, fromPlaneMesh, fromTriangulation, pointAt } from './cell-mesh';
import { nodalFields } from './nodal-fields';
import { type Split, split } from './split';

export interface MeshFamily {
  /** Without making the mesh. */
  describe(level: number): { label: string; spacing: number; nodes: number };
  mesh(level: number): CellMesh;
  /** Values at one mesh's nodes, `width` for each, at those of a finer one. */
  interpolate(values: Float64Array, width: number, from: number, to: number): Float64Array;
  /** The level that the case fixes. */
  readonly requested?: number;
}

/** A generated mesh is split until it has this many nodes. */
const FEWEST_NODES = 100;
/** On the way to `solve.cells`, no grid has fewer cells than this in any direction. */
const FEWEST_CELLS = 5;

function splitFamily(first: CellMesh, requested: number | undefined): MeshFamily {
  const at: (level: number) => Split = memoised((level: number) =>
    level === 0 ? { mesh: first, interpolate: (values) => values } : split(at(level - 1).mesh),
  );
  return {
    requested,
    mesh: (level) => at(level).mesh,
    describe(level) {
      // Euler's formula, for a count of holes that does not change.
      const inner = (first.corners.length - 2 * (first.cellStarts.length - 1)) / 2;
      const nodes =
        first.points.length / 2 + inner * (4 ** level - 1) + (first.rim.length / 2) * (2 ** level - 1);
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
  const dozens = size.map((length) => Math.max(1, Math.min(8, Math.round(length / Math.min(...size)))));
  const factorAt = (level: number) => (level === 0 ? 1 : (level % 2 === 1 ? 2 : 3) * 2 ** ((level - 1) >> 1));
  return gridFamily(problem, (level) => dozens.map((count) => 12 * count * factorAt(level)));
}

/** In the blocks' own coordinates, where a thin layer on a curved wall is no harder than any other place. */
function interpolateBlock(
  coarse: NodeBlock,
  values: Float64Array,
  fine: NodeBlock,
  out: Float64Array,
  width: number,
): void {
  for (let j = 0; j < fine.rows; j++) {
    const y = (j * (coarse.rows - 1)) / (fine.rows - 1);
    const row = Math.min(Math.floor(y), coarse.rows - 2);
    for (let i = 0; i < fine.columns; i++) {
      const x = (i * (coarse.columns - 1)) / (fine.columns - 1);
      const column = Math.min(Math.floor(x), coarse.columns - 2);
      const below = column + coarse.columns * row;
      for (let part = 0; part < width; part++) {
        const along = (k: number) =>
          (column + 1 - x) * values[width * coarse.nodes[k] + part] +
          (x - column) * values[width * coarse.nodes[k + 1] + part];
        out[width * fine.nodes[i + fine.columns * j] + part] =
          (row + 1 - y) * along(below) + (y - row) * along(below + coarse.columns);
      }
    }
  }
}

function airfoilFamily(problem: Problem): MeshFamily {
  const meshes = airfoilMeshes(problem);
  const at = memoised((level: number) => {
    const { mesh, blocks } = meshes.mesh(meshes.sizeAt(level));
    return { mesh: fromPlaneMesh(mesh, (_, [name]) => problem.boundaries.get(name)), blocks };
  });
  let requested = 0;
  while (meshes.sizeAt(requested) < (meshes.requested ?? 0)) requested++;
  return {
    requested: meshes.requested && requested,
    mesh: (level) => at(level).mesh,
    describe: (level) => ({ ...meshes.describe(meshes.sizeAt(level)), spacing: 1 / meshes.sizeAt(level) }),
    interpolate(values, width, from, to) {
      if (from === to) return values;
      const fine = new Float64Array((width * at(to).mesh.points.length) / 2);
      at(to).blocks.forEach((block, k) => {
        interpolateBlock(at(from).blocks[k], values, block, fine, width);
      });
      return fine;
    },
  };
}

/** Throws an InputError. */
export function meshFamily(problem: Problem): MeshFamily {
  const { domain, solve, physics } = problem;
  if (domain.shape === 'airfoil') return airfoilFamily(problem);
  const requested = solve.accuracy === undefined ? (solve.refine ?? 0) : undefined;
  if (domain.shape === 'mesh') {
    const conditions = edgeConditions(problem);
    return splitFamily(
      fromPlaneMesh(meshOf(problem), (edge) => conditions.get(edge)),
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
