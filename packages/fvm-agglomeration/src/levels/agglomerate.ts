// Coarser and coarser control volumes, each the union of about four of the level above. Volumes join along their
// strongest links: all round where cells are even, and along the lines in a boundary layer.
import { aggregate, type Aggregation, joinGroups, type Point } from '@vcycle/core';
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
export function totals(
  { groups, interpolation }: Aggregation,
  values: Float64Array,
  width = 1,
): Float64Array {
  const sums = new Float64Array(width * interpolation.coarseCount);
  for (let node = 0; node < groups.length; node++)
    for (let k = 0; k < width; k++) sums[width * groups[node] + k] += values[width * node + k];
  return sums;
}

function joined(finer: Graph, join: Aggregation): Omit<Agglomerate, 'lineStarts'> {
  const { pattern } = join;
  const volumes = totals(join, finer.volumes);
  const moments = finer.centres.map((part, k) => part * finer.volumes[k >> 1]);
  const centres = totals(join, moments, 2).map((moment, k) => moment / volumes[k >> 1]);
  const faces = new Float64Array(finer.strengths.length);
  forEachEntry(finer.pattern, (node, other, entry) => {
    faces[entry] = finer.strengths[entry] * distanceBetween(finer, node, other);
  });
  const [lengths, strengths] = [summed(join, faces), summed(join, finer.strengths)];
  const shares = new Float64Array(lengths.length);
  forEachEntry(pattern, (node, other, entry) => {
    const share = lengths[entry] / (strengths[entry] * distanceBetween({ centres }, node, other));
    shares[entry] =
      share < 1 && volumes.length < finer.volumes.length ? Math.max(1 / MOST_STRETCH, share) : 1;
  });
  const conduct = (weights: Float64Array) => summed(join, weights).map((sum, entry) => sum * shares[entry]);
  return {
    pattern,
    centres,
    volumes,
    strengths: strengths.map((sum, entry) => sum * shares[entry]),
    join,
    conduct,
  };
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
    const order = lineOrder(joined(finer, unordered), stream, lines);
    const join = joinGroups(
      finer.pattern,
      unordered.groups.map((group) => order.numbers[group]),
    );
    levels.push((finer = { ...joined(finer, join), lineStarts: order.lineStarts }));
  }
  return levels;
}
