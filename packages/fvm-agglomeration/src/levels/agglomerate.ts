// Coarser and coarser control volumes, each the union of about four of the level above. Volumes join along their
// strongest links: all round where cells are even, and along the lines in a boundary layer.
import { aggregate, type Aggregation, type Interpolation, joinGroups, type Point } from '@vcycle/core';
import { summed } from '../mesh/dual';
import { distanceBetween, forEachEntry, type Graph } from './graph';
import { lineOrder } from './lines';

/** A level, numbered by lines. The finest is the mesh's own graph, with a node to each group. */
export interface Agglomerate extends Graph {
  /** From the level above, or from the mesh. */
  readonly join: Aggregation;
  readonly lineStarts: Int32Array;
  /**
   * Weights of a diffusion term, from those on the entries above. Their plain sum is Galerkin's operator, which is
   * too stiff by the ratio of the distances across the face, so that ratio is taken out.
   */
  conduct(weights: Float64Array): Float64Array;
}

/** What a level keeps once it is set up, so that the graph's memory is free again. */
export interface ControlVolumes extends Pick<Agglomerate, 'centres' | 'volumes' | 'lineStarts'> {
  /** Each volume of the level above has one entry, for the volume here that it is in. */
  readonly interpolation: Interpolation;
}

export function controlVolumesOf({ centres, volumes, lineStarts, join }: Agglomerate): ControlVolumes {
  return { centres, volumes, lineStarts, interpolation: join.interpolation };
}

export interface Coarsening {
  /** The direction in which to relax. */
  readonly stream: Point;
  readonly lines: boolean;
  readonly mostLevels: number;
}

const COARSEST_NODES = 60;
/** A coarse edge counts as this many times as long as those above it at most, however its centres lie. */
const MOST_STRETCH = 4;

/** The sum of the values of each group's nodes, which have `width` each. */
export function totals({ groups, pattern }: Aggregation, values: Float64Array, width = 1): Float64Array {
  const sums = new Float64Array(width * (pattern.rowStarts.length - 1));
  for (let node = 0; node < groups.length; node++)
    for (let k = 0; k < width; k++) sums[width * groups[node] + k] += values[width * node + k];
  return sums;
}

/** For each entry, the face's length. */
function faceLengths(graph: Graph): Float64Array {
  const lengths = new Float64Array(graph.strengths.length);
  forEachEntry(graph.pattern, (node, other, entry) => {
    lengths[entry] = graph.strengths[entry] * distanceBetween(graph, node, other);
  });
  return lengths;
}

/** `faces` has the finer level's lengths, and is left out where that is only numbered anew. */
function joined(finer: Graph, join: Aggregation, faces?: Float64Array): Omit<Agglomerate, 'lineStarts'> {
  const { pattern, groups } = join;
  const volumes = totals(join, finer.volumes);
  const centres = new Float64Array(2 * volumes.length);
  for (let k = 0; k < finer.centres.length; k++)
    centres[2 * groups[k >> 1] + (k & 1)] += finer.centres[k] * finer.volumes[k >> 1];
  for (let k = 0; k < centres.length; k++) centres[k] /= volumes[k >> 1];
  const strengths = summed(join, finer.strengths);
  if (!faces)
    return { pattern, centres, volumes, strengths, join, conduct: (weights) => summed(join, weights) };

  const [lengths, shares] = [summed(join, faces), new Float64Array(strengths.length)];
  forEachEntry(pattern, (node, other, entry) => {
    const share = lengths[entry] / (strengths[entry] * distanceBetween({ centres }, node, other));
    shares[entry] = share < 1 ? Math.max(1 / MOST_STRETCH, share) : 1;
  });
  function softened(sums: Float64Array): Float64Array {
    for (let entry = 0; entry < sums.length; entry++) sums[entry] *= shares[entry];
    return sums;
  }
  const conduct = (weights: Float64Array) => softened(summed(join, weights));
  return { pattern, centres, volumes, strengths: softened(strengths), join, conduct };
}

/** Finest first. */
export function agglomerate(mesh: Graph, { stream, lines, mostLevels }: Coarsening): Agglomerate[] {
  const { numbers, lineStarts } = lineOrder(mesh, stream, lines);
  const levels: Agglomerate[] = [{ ...joined(mesh, joinGroups(mesh.pattern, numbers)), lineStarts }];
  for (let [finer] = levels; levels.length < mostLevels && finer.volumes.length > COARSEST_NODES;) {
    const unordered = aggregate(
      finer.pattern,
      finer.strengths.map((strength) => -strength),
    );
    const faces = faceLengths(finer);
    const order = lineOrder(joined(finer, unordered, faces), stream, lines);
    const join = joinGroups(
      finer.pattern,
      unordered.groups.map((group) => order.numbers[group]),
    );
    levels.push((finer = { ...joined(finer, join, faces), lineStarts: order.lineStarts }));
  }
  return levels;
}
