// A solution as a checkpoint stores it. These meanings never change.
//
//   numbers  level, reached, and perhaps fallback, as its place in `FALLBACKS`; and the model's reynolds, speed and
//            pressure, which only a neighbouring case reads
//   arrays   u, v, p, reactions and indicators: as in `SupgData`
//            marks1, marks2, …: the cells marked in each refinement, or none where all were
//            points, cells, and nodes0, places0, … for each rim: the mesh before any refinement, unless a file holds it
import type { Snapshot } from '@vcycle/core';
import { refine, type Triangulation } from '@vcycle/mesh/triangles';
import type { ScaledFlow } from '../discretisation/flow';
import { isRefined } from '../discretisation/grids/interpolation';
import { FALLBACKS, type SupgData } from './data';

const UNKNOWNS = ['u', 'v', 'p', 'k', 'g'];

function meshArrays(mesh: Triangulation): { arrays: Record<string, Float64Array>; depth: number } {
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

export function snapshotOf(data: SupgData, { model }: ScaledFlow): Snapshot {
  const { level, reached, fallback, triangulation, unknowns, reactions, indicators } = data;
  const { reynolds, scales, stress } = model;
  const fields = Object.fromEntries(unknowns.map((values, field) => [UNKNOWNS[field], values]));
  return {
    numbers: {
      level,
      reached,
      fallback: FALLBACKS.indexOf(fallback),
      reynolds,
      speed: scales.speed,
      pressure: stress,
    },
    arrays: { ...fields, reactions, indicators, ...meshArrays(triangulation).arrays },
  };
}

/** A neighbouring case's snapshot at this flow's scales. */
export function rescaled({ numbers, arrays }: Snapshot, { model }: ScaledFlow): Snapshot {
  const speed = model.scales.speed / numbers.speed;
  const factors = [speed, speed, model.stress / numbers.pressure, speed ** 2, speed ** -0.5];
  const scaled = UNKNOWNS.filter((name) => name in arrays).map(
    (name, field) => [name, arrays[name].map((value) => factors[field] * value)] as const,
  );
  return { numbers: { ...numbers, fallback: 0 }, arrays: { ...arrays, ...Object.fromEntries(scaled) } };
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

export function restoredData<Mesh extends Triangulation>(
  { numbers, arrays }: Snapshot,
  triangulation: Mesh,
): SupgData<Mesh> {
  const [{ level, reached }, { reactions, indicators }] = [numbers, arrays];
  const unknowns = UNKNOWNS.filter((name) => name in arrays).map((name) => arrays[name]);
  return {
    level,
    reached,
    fallback: FALLBACKS[numbers.fallback],
    triangulation,
    unknowns,
    reactions,
    indicators,
  };
}
