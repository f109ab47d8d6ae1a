// Builds the flow's levels on a mesh.
import type { Runtime } from '@vcycle/core';
import { agglomerate, type Agglomerate, controlVolumesOf, totals } from '../levels/agglomerate';
import { layoutOf } from '../levels/layout';
import { type CellMesh, pointAt } from '../mesh/cell-mesh';
import { medianDual, summed } from '../mesh/dual';
import { nearestFinder } from '../mesh/wall-distance';
import type { AgglomerationOptions } from '../method';
import { sweepVectors } from '../solver/block-matrix';
import type { Equations } from '../solver/equations';
import { coarseFaces, finestFaces, halfEdges, sticks, temperatureOf } from './boundary-faces';
import { FlowLevel, type FlowWorkspace } from './level';
import { conductancesOf, fillContinuations, fillFaces, fillGradientWeights } from './metrics';
import type { Stream } from './stream';
import type { Swirl } from './vortex';

export interface FlowEquations extends Equations {
  readonly levels: readonly FlowLevel[];
  /** The finest level's number for each of the mesh's nodes. */
  readonly numbers: Int32Array;
  /** Of each of the finest level's nodes from the nearest wall that the gas sticks to. */
  readonly distances: Float64Array;
  /** The unknowns that walls give, by their place in a state. */
  readonly given: ReadonlyMap<number, number>;
}

/** With no wall at all, the turbulence model is told of one this many reference lengths away. */
const NO_WALL = 1e10;

function wallDistances(mesh: CellMesh, stream: Stream, numbers: Int32Array): Float64Array {
  const walls = mesh.rim.filter((edge) => sticks(stream, edge));
  const distances = new Float64Array(numbers.length).fill(NO_WALL * stream.referenceLength);
  if (walls.length === 0) return distances;
  const nearest = nearestFinder(mesh, walls);
  for (let node = 0; node < numbers.length; node++)
    distances[numbers[node]] = nearest(mesh.points[2 * node], mesh.points[2 * node + 1]).distance;
  return distances;
}

function wallValues(mesh: CellMesh, stream: Stream, numbers: Int32Array): Map<number, number> {
  const given = new Map<number, number>();
  for (const edge of mesh.rim.filter((each) => sticks(stream, each))) {
    const temperature = temperatureOf(edge);
    for (const node of [edge.from, edge.to]) {
      given.set(4 * numbers[node] + 1, 0).set(4 * numbers[node] + 2, 0);
      if (temperature)
        given.set(4 * numbers[node] + 3, temperature.at(pointAt(mesh, node)) / stream.temperature);
      if (stream.turbulent) given.set(4 * numbers.length + numbers[node], 0);
    }
  }
  return given;
}

export function flowEquations(
  runtime: Runtime,
  mesh: CellMesh,
  stream: Stream,
  options: Pick<AgglomerationOptions, 'lines' | 'levels'>,
  swirl?: Swirl,
): FlowEquations {
  const { arena } = runtime;
  const dual = medianDual(mesh);
  const agglomerates = agglomerate(dual.graph, {
    stream: stream.direction,
    lines: options.lines,
    mostLevels: options.levels,
  });
  const [finest] = agglomerates;
  const numbers = finest.join.groups;
  const count = numbers.length;
  const halves = halfEdges(mesh);
  const given = wallValues(mesh, stream, numbers);
  const workspace: FlowWorkspace = {
    runtime,
    stream,
    gas: arena.copyOf(
      Float64Array.of(stream.mach ** 2, ...stream.direction, stream.viscosity, stream.sutherland),
    ),
    fluxes: arena.doubles(2 * finest.pattern.columns.length),
    block: arena.singles(16),
    sweeps: sweepVectors(runtime, 4 * count),
  };

  let normals = summed(finest.join, dual.normals, 2);
  let conductances = conductancesOf(finest, normals);
  const ofNodes = wallDistances(mesh, stream, numbers);
  let distances = ofNodes;
  let owners = numbers;
  const levels: FlowLevel[] = [];
  for (const level of agglomerates) {
    const finer = levels.at(-1);
    if (finer) {
      const { volumes } = finer.agglomerate;
      normals = summed(level.join, normals, 2);
      conductances = level.conduct(conductances);
      // A volume that has only nodes on the wall still reaches away from it.
      const moments = distances.map(
        (distance, node) =>
          volumes[node] *
          (distance || Math.sqrt(volumes[node] / aspectOf(agglomerates[levels.length - 1], node)) / 2),
      );
      distances = totals(level.join, moments).map((moment, node) => moment / level.volumes[node]);
      owners = owners.map((node) => level.join.groups[node]);
    }
    const layout = layoutOf(runtime, level);
    const faces = arena.doubles(3 * layout.ends.length);
    fillFaces(faces, level, layout, normals, conductances);
    const common = { agglomerate: controlVolumesOf(level), layout, faces };
    if (finer) {
      const boundary = arena.copyOf(coarseFaces(stream, halves, owners, distances));
      levels.push(
        new FlowLevel(workspace, { ...common, boundary, held: [0, 1].map(() => arena.integers(0)) }, finer),
      );
      continue;
    }
    const weights = arena.doubles(2 * layout.columns.length);
    fillGradientWeights(weights, level, layout, normals, halves);
    const continuations = {
      behind: arena.integers(layout.ends.length),
      shares: arena.doubles(layout.ends.length),
    };
    fillContinuations(continuations, level, layout, halves);
    const places = Int32Array.from(given.keys());
    const held = [
      places.filter((place) => place < 4 * count),
      places.filter((place) => place >= 4 * count).map((place) => place - 4 * count),
    ];
    levels.push(
      new FlowLevel(workspace, {
        ...common,
        weights,
        ...continuations,
        boundary: arena.copyOf(finestFaces(stream, halves, level, swirl)),
        held: held.map((list) => arena.copyOf(list)),
        distances: arena.copyOf(distances),
      }),
    );
  }
  const scales = arena.copyOf(finest.volumes.map((volume) => volume ** -0.5));
  return { levels, numbers, distances: ofNodes, given, scales, floor: 1, directions: 20, convects: true };
}

/** That of a node's strongest link, which is about its volume's aspect ratio. */
function aspectOf({ pattern, strengths }: Agglomerate, node: number): number {
  let most = 0;
  for (let entry = pattern.rowStarts[node]; entry < pattern.rowStarts[node + 1]; entry++)
    most = Math.max(most, strengths[entry]);
  return most;
}
