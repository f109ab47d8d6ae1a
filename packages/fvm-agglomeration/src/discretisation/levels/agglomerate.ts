// Coarser and coarser control volumes, each the union of about four of the level above. Volumes join along their
// strongest links: all round where cells are even, and along the lines in a boundary layer.
import {
  aggregate,
  type Aggregation,
  type Arena,
  type Interpolation,
  joinGroups,
  type Point,
} from '@vcycle/core';
import { summed } from '../mesh/dual';
import { distanceBetween, forEachEntry, type VolumeGraph } from './graph';
import { lineOrder } from './lines';

/** A level, numbered by lines. The finest is the mesh's own graph, with a node to each group. */
export interface Agglomerate extends VolumeGraph {
  /** From the level above, or from the mesh. */
  readonly join: Aggregation;
  readonly lineStarts: Int32Array;
  /**
   * Weights of a diffusion term, from those on the entries above. Their plain sum is Galerkin's operator, which is
   * too stiff by the ratio of the distances across the face, so that ratio is taken out.
   */
  conduct(weights: Float64Array): Float64Array;
}

/** What a level keeps once it is set up, of the graph's many arrays. */
export interface ControlVolumes extends Pick<Agglomerate, 'volumes'> {
  /** Each volume of the level above has one entry, for the volume here that it is in. */
  readonly interpolation: Interpolation;
}

export function controlVolumesOf({ volumes, join }: Agglomerate): ControlVolumes {
  return { volumes, interpolation: join.interpolation };
}

export interface Coarsening {
  /** The direction in which to relax. */
  readonly stream: Point;
  readonly lines: boolean;
  readonly mostLevels: number;
}

const COARSEST_NODES = 60;
/** A coarse edge counts as this many times as long as those above it at most, however its centres lie. */
const MOST_LENGTH_RATIO = 4;

/** The sum of the values of each group's nodes, which have `width` each. */
export function totals(
  arena: Arena,
  { groups, pattern }: Aggregation,
  values: Float64Array,
  width = 1,
): Float64Array {
  const sums = arena.doubles(width * (pattern.rowStarts.length - 1));
  for (let node = 0; node < groups.length; node++)
    for (let k = 0; k < width; k++) sums[width * groups[node] + k] += values[width * node + k];
  return sums;
}

/** For each entry, the face's length. */
function faceLengths(arena: Arena, graph: VolumeGraph): Float64Array {
  const lengths = arena.doubles(graph.strengths.length);
  forEachEntry(graph.pattern, (node, other, entry) => {
    lengths[entry] = graph.strengths[entry] * distanceBetween(graph, node, other);
  });
  return lengths;
}

/** `faces` has the finer level's lengths, and is left out where that is only numbered anew. */
function joined(
  arena: Arena,
  finer: VolumeGraph,
  join: Aggregation,
  faces?: Float64Array,
): Omit<Agglomerate, 'lineStarts'> {
  const { pattern, groups } = join;
  const volumes = totals(arena, join, finer.volumes);
  const centres = arena.doubles(2 * volumes.length);
  for (let k = 0; k < finer.centres.length; k++)
    centres[2 * groups[k >> 1] + (k & 1)] += finer.centres[k] * finer.volumes[k >> 1];
  for (let k = 0; k < centres.length; k++) centres[k] /= volumes[k >> 1];
  const strengths = summed(arena, join, finer.strengths);
  if (!faces)
    return { pattern, centres, volumes, strengths, join, conduct: (weights) => summed(arena, join, weights) };

  const [lengths, ratios] = [summed(arena, join, faces), arena.doubles(strengths.length)];
  forEachEntry(pattern, (node, other, entry) => {
    const ratio = lengths[entry] / (strengths[entry] * distanceBetween({ centres }, node, other));
    ratios[entry] = ratio < 1 ? Math.max(1 / MOST_LENGTH_RATIO, ratio) : 1;
  });
  function rescaled(sums: Float64Array): Float64Array {
    for (let entry = 0; entry < sums.length; entry++) sums[entry] *= ratios[entry];
    return sums;
  }
  const conduct = (weights: Float64Array) => rescaled(summed(arena, join, weights));
  return { pattern, centres, volumes, strengths: rescaled(strengths), join, conduct };
}

/** The group of each of a level's volumes, numbered by lines. */
function coarseGroups(arena: Arena, finer: VolumeGraph, faces: Float64Array, { stream, lines }: Coarsening) {
  const laplacian = arena.copyOf(finer.strengths);
  for (let entry = 0; entry < laplacian.length; entry++) laplacian[entry] *= -1;
  const unordered = aggregate(finer.pattern, laplacian, arena);
  const { numbers, lineStarts } = lineOrder(arena, joined(arena, finer, unordered, faces), stream, lines);
  const { groups } = unordered;
  for (let node = 0; node < groups.length; node++) groups[node] = numbers[groups[node]];
  return { groups, lineStarts };
}

/** Finest first. */
export function agglomerate(arena: Arena, mesh: VolumeGraph, coarsening: Coarsening): Agglomerate[] {
  const { stream, lines, mostLevels } = coarsening;
  const { numbers, lineStarts } = arena.keepingOnly(() => lineOrder(arena, mesh, stream, lines));
  const levels: Agglomerate[] = [
    { ...joined(arena, mesh, joinGroups(mesh.pattern, numbers, arena)), lineStarts },
  ];
  for (let [finer] = levels; levels.length < mostLevels && finer.volumes.length > COARSEST_NODES;) {
    const faces = faceLengths(arena, finer);
    const coarse = arena.keepingOnly(() => coarseGroups(arena, finer, faces, coarsening));
    const join = joinGroups(finer.pattern, coarse.groups, arena);
    levels.push((finer = { ...joined(arena, finer, join, faces), lineStarts: coarse.lineStarts }));
  }
  return levels;
}
