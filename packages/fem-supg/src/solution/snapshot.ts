// A solution as a checkpoint stores it. These meanings never change.
//
//   numbers  level, reached; and the flow's reynolds, speed and pressure, which only a neighbouring case reads
//   arrays   u, v, p, reactions, indicators, and perhaps psi: as in `SolutionData`
//            marks1, marks2, …: the cells marked in each refinement, or none where all were
//            points, cells, and nodes0, places0, … for each rim: the mesh before any refinement, unless a file holds it
import type { Snapshot } from '@vcycle/core';
import { refine, type Triangulation } from '@vcycle/mesh/triangles';
import type { Flow } from '../discretisation/flow';
import { isRefined } from '../discretisation/grids/interpolation';
import type { SolutionData } from './solution';

export function meshArrays(mesh: Triangulation): { arrays: Record<string, Float64Array>; depth: number } {
  if (isRefined(mesh)) {
    const { arrays, depth } = meshArrays(mesh.coarser);
    const marked = mesh.marked?.reduce<number[]>(
      (cells, mark, cell) => (mark && cells.push(cell), cells),
      [],
    );
    return {
      arrays: { ...arrays, [`marks${depth + 1}`]: Float64Array.from(marked ?? []) },
      depth: depth + 1,
    };
  }
  const arrays: Record<string, Float64Array> = {};
  for (const [rim, { nodes, trace }] of mesh.rims.entries()) {
    if (!trace) return { arrays: {}, depth: 0 };
    arrays[`nodes${rim}`] = Float64Array.from(nodes);
    arrays[`places${rim}`] = Float64Array.from(trace.places);
  }
  return { arrays: { points: mesh.points, cells: Float64Array.from(mesh.cells), ...arrays }, depth: 0 };
}

export function snapshotOf(
  { level, reached, triangulation, psi, u, v, p, reactions, indicators }: SolutionData,
  { density, viscosity, units: { speed, pressure } }: Flow,
): Snapshot {
  const arrays = { u, v, p, reactions, indicators, ...(psi && { psi }), ...meshArrays(triangulation).arrays };
  return { numbers: { level, reached, reynolds: density / viscosity, speed, pressure }, arrays };
}

/** A neighbouring case's snapshot at this flow's scales, as the share of its Reynolds number that it stands for. */
export function rescaled({ numbers, arrays }: Snapshot, { density, viscosity, units }: Flow): Snapshot {
  const scaled = (name: string, unit: 'speed' | 'pressure') =>
    arrays[name].map((value) => (value * units[unit]) / numbers[unit]);
  const reynolds = density / viscosity;
  return {
    numbers: { ...numbers, reached: numbers.reynolds < reynolds ? numbers.reynolds / reynolds : 1 },
    arrays: { ...arrays, u: scaled('u', 'speed'), v: scaled('v', 'speed'), p: scaled('p', 'pressure') },
  };
}

/** `like` is a mesh of the same domain before any refinement. If a file holds it, it is the very one. */
export function restoredMesh(arrays: Snapshot['arrays'], like: Triangulation): Triangulation {
  let mesh = like;
  if ('points' in arrays) {
    const rims = like.rims.map((rim, k) => ({
      ...rim,
      nodes: [...arrays[`nodes${k}`]],
      trace: { curve: rim.source, places: [...arrays[`places${k}`]] },
    }));
    mesh = { points: arrays.points, cells: Int32Array.from(arrays.cells), rims };
  }
  for (let depth = 1; `marks${depth}` in arrays; depth++) {
    const marked = new Uint8Array(mesh.cells.length / 6);
    for (const cell of arrays[`marks${depth}`]) marked[cell] = 1;
    mesh = refine(mesh, marked.includes(1) ? marked : undefined);
  }
  return mesh;
}

export function restoredData({ numbers, arrays }: Snapshot, like: Triangulation): SolutionData {
  const { u, v, p, reactions, indicators, psi } = arrays;
  return {
    level: numbers.level,
    reached: numbers.reached,
    triangulation: restoredMesh(arrays, like),
    u,
    v,
    p,
    reactions,
    indicators,
    psi,
  };
}
