// All that the flow's levels need to know of a mesh.
import type { Arena, Runtime } from '@vcycle/core';
import { agglomerate, type Agglomerate, controlVolumesOf, totals } from '../levels/agglomerate';
import { layoutOf } from '../levels/layout';
import { type PolygonMesh, pointAt } from '../mesh/polygon-mesh';
import { medianDual, summed } from '../mesh/dual';
import { nearestFinder } from '../mesh/wall-distance';
import type { AgglomerationOptions } from '../../options';
import { coarseFaces, finestFaces, halfEdges, isNoSlip, temperatureOf } from './boundary-faces';
import type { FlowGeometry } from './level-data';
import { conductancesOf, fillLineStencils, fillFaces, fillGradientWeights } from './metrics';
import { nearNose } from './nose';
import type { FreeStream } from './free-stream';
import type { VortexVelocity } from './vortex';

export interface FlowNodes {
  /** The finest level's number for each of the mesh's nodes. */
  readonly numbers: Int32Array;
  /** Of each of the finest level's nodes from the nearest no-slip wall. */
  readonly distances: Float64Array;
  /** The values that walls give, by their place in a state. */
  readonly dirichletValues: ReadonlyMap<number, number>;
}

/** With no wall at all, the turbulence model is told of one this many reference lengths away. */
const NO_WALL = 1e10;

function wallDistances(
  arena: Arena,
  mesh: PolygonMesh,
  stream: FreeStream,
  numbers: Int32Array,
): Float64Array {
  const walls = mesh.boundaryEdges.filter((edge) => isNoSlip(stream, edge));
  const distances = arena.doubles(numbers.length).fill(NO_WALL * stream.referenceLength);
  if (walls.length === 0) return distances;
  const nearest = nearestFinder(mesh, walls);
  for (let node = 0; node < numbers.length; node++)
    distances[numbers[node]] = nearest(mesh.points[2 * node], mesh.points[2 * node + 1]).distance;
  return distances;
}

function wallValues(mesh: PolygonMesh, stream: FreeStream, numbers: Int32Array): Map<number, number> {
  const dirichletValues = new Map<number, number>();
  for (const edge of mesh.boundaryEdges.filter((each) => isNoSlip(stream, each))) {
    const temperature = temperatureOf(edge);
    for (const node of [edge.from, edge.to]) {
      dirichletValues.set(4 * numbers[node] + 1, 0).set(4 * numbers[node] + 2, 0);
      if (temperature)
        dirichletValues.set(4 * numbers[node] + 3, temperature.at(pointAt(mesh, node)) / stream.temperature);
      if (stream.turbulent) dirichletValues.set(4 * numbers.length + numbers[node], 0);
    }
  }
  return dirichletValues;
}

/** That of a node's strongest link, which is about its volume's aspect ratio. */
function aspectOf({ pattern, strengths }: Agglomerate, node: number): number {
  let most = 0;
  for (let entry = pattern.rowStarts[node]; entry < pattern.rowStarts[node + 1]; entry++)
    most = Math.max(most, strengths[entry]);
  return most;
}

/** Those of the next level's volumes. One that has only nodes on the wall still reaches away from it. */
function meanDistances(
  arena: Arena,
  finer: Agglomerate,
  level: Agglomerate,
  distances: Float64Array,
): Float64Array {
  const moments = arena.copyOf(finer.volumes);
  for (let node = 0; node < moments.length; node++)
    moments[node] *= distances[node] || Math.sqrt(finer.volumes[node] / aspectOf(finer, node)) / 2;
  const means = totals(arena, level.join, moments);
  for (let node = 0; node < means.length; node++) means[node] /= level.volumes[node];
  return means;
}

/** The levels are finest first. It leaves its working arrays in the arena too. */
export function flowGeometries(
  runtime: Runtime,
  mesh: PolygonMesh,
  stream: FreeStream,
  options: Pick<AgglomerationOptions, 'lines' | 'levels'>,
  vortexVelocity?: VortexVelocity,
  attached = false,
): FlowNodes & { geometries: FlowGeometry[] } {
  const { arena } = runtime;
  const dual = medianDual(arena, mesh);
  const agglomerates = agglomerate(arena, dual.graph, {
    stream: stream.direction,
    // An inviscid airfoil's cells are hardly stretched, and a line across a strong shock can be nearly singular.
    lines: options.lines && !(attached && mesh.blocks),
    mostLevels: options.levels,
  });
  const [finest] = agglomerates;
  const numbers = finest.join.groups;
  const count = numbers.length;
  const halves = halfEdges(mesh);
  const dirichletValues = wallValues(mesh, stream, numbers);
  const ofNodes = wallDistances(arena, mesh, stream, numbers);
  const owners = arena.copyOf(numbers);
  let normals = summed(arena, finest.join, dual.normals, 2);
  let conductances = conductancesOf(arena, finest, normals);
  let distances = ofNodes;
  const near = attached ? nearNose(mesh) : undefined;

  const geometries = agglomerates.map((level, depth): FlowGeometry => {
    if (depth > 0) {
      normals = summed(arena, level.join, normals, 2);
      conductances = level.conduct(conductances);
      distances = meanDistances(arena, agglomerates[depth - 1], level, distances);
      for (let node = 0; node < count; node++) owners[node] = level.join.groups[owners[node]];
    }
    const { sources, ...layout } = layoutOf(runtime, level);
    const sourced = { ...layout, sources };
    const faces = arena.doubles(3 * layout.ends.length);
    fillFaces(faces, level, sourced, normals, conductances);
    const attaching =
      near &&
      arena.copyOf(
        level.volumes.map(
          (volume, k) => Math.sqrt(volume) * near([...level.centres.subarray(2 * k, 2 * k + 2)]),
        ),
      );
    const common = { agglomerate: controlVolumesOf(level), layout, faces, attaching };
    if (depth > 0) {
      const boundary = arena.copyOf(coarseFaces(stream, halves, owners, distances));
      return { ...common, boundary, dirichlet: [0, 1].map(() => arena.integers(0)) };
    }
    const weights = arena.doubles(2 * layout.columns.length);
    fillGradientWeights(weights, level, sourced, normals, halves);
    const lineStencils = {
      behind: arena.integers(layout.ends.length),
      fractions: arena.doubles(layout.ends.length),
    };
    fillLineStencils(lineStencils, level, sourced, halves);
    const places = Int32Array.from(dirichletValues.keys());
    const dirichlet = [
      places.filter((place) => place < 4 * count),
      places.filter((place) => place >= 4 * count).map((place) => place - 4 * count),
    ];
    return {
      ...common,
      weights,
      ...lineStencils,
      boundary: arena.copyOf(finestFaces(stream, halves, level, vortexVelocity)),
      dirichlet: dirichlet.map((list) => arena.copyOf(list)),
      distances,
    };
  });
  return { geometries, numbers, distances: ofNodes, dirichletValues };
}
