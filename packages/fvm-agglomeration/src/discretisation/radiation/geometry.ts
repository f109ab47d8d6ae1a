// The coefficients of radiation on a mesh's triangles, and their sums on agglomerates. See kernels/radiation.ts.
import type { Arena, Point, Runtime } from '@vcycle/core';
import { agglomerate, type ControlVolumes, controlVolumesOf, totals } from '../levels/agglomerate';
import { distanceBetween } from '../levels/graph';
import { type EdgeLayout, layoutOf } from '../levels/layout';
import { type PolygonMesh, forEachSide, normalOf, trianglesOf } from '../mesh/polygon-mesh';
import { medianDual, summed } from '../mesh/dual';
import type { AgglomerationOptions } from '../../options';

export interface RadiationMedium {
  atomicNumber(at: Point): number;
  readonly conductivity: number;
}

export interface RadiationGeometry {
  readonly agglomerate: ControlVolumes;
  readonly layout: EdgeLayout;
  readonly nodes: Float64Array;
  readonly edges: Float64Array;
}

/** For each entry, the sums over its triangles of w, w / z³, |w| and |w| / z³, where w is half a cotangent. */
const EDGE_SUMS = 4;

function opacityOf(sums: Float64Array, entry: number): number {
  const place = EDGE_SUMS * entry;
  const signed = sums[place] / sums[place + 1];
  return signed > 0 && signed < Infinity ? signed : sums[place + 2] / sums[place + 3] || 1;
}

/** Each triangle has the material at its centre. A node has its volume, its integral of z³, and the weight of its Robin condition. */
function elementSums(
  arena: Arena,
  mesh: PolygonMesh,
  medium: RadiationMedium,
): { sides: Float64Array; nodes: Float64Array } {
  const { points, corners } = mesh;
  const sides = arena.doubles(EDGE_SUMS * corners.length);
  const nodes = arena.doubles((3 * points.length) / 2);
  let opacity = 0;
  forEachSide(mesh, (from, to, cell, side) => {
    const apex = corners[3 * cell + ((side + 2) % 3)];
    const [px, py] = [points[2 * from] - points[2 * apex], points[2 * from + 1] - points[2 * apex + 1]];
    const [qx, qy] = [points[2 * to] - points[2 * apex], points[2 * to + 1] - points[2 * apex + 1]];
    if (side === 3 * cell)
      opacity =
        medium.atomicNumber([points[2 * apex] + (px + qx) / 3, points[2 * apex + 1] + (py + qy) / 3]) ** 3;
    const area = (px * qy - py * qx) / 2;
    const weight = (px * qx + py * qy) / (4 * area);
    sides.set([weight, weight / opacity, Math.abs(weight), Math.abs(weight) / opacity], EDGE_SUMS * side);
    nodes[3 * from] += area / 3;
    nodes[3 * from + 1] += (opacity * area) / 3;
  });
  for (const edge of mesh.boundaryEdges.filter(({ condition }) => condition.type === 'radiation'))
    for (const node of [edge.from, edge.to]) nodes[3 * node + 2] += Math.hypot(...normalOf(mesh, edge)) / 4;
  return { sides, nodes };
}

const weightsOf = (sums: Float64Array) => sums.filter((_, k) => k % EDGE_SUMS === 0);

function sumsOnMesh(arena: Arena, cells: PolygonMesh, medium: RadiationMedium) {
  const corners = trianglesOf(cells);
  const mesh = {
    ...cells,
    corners,
    cellStarts: new Int32Array(corners.length / 3 + 1).map((_, cell) => 3 * cell),
  };
  const dual = medianDual(arena, mesh);
  const own = elementSums(arena, mesh, medium);
  const edgeSums = dual.onEntries(own.sides, EDGE_SUMS, 1);
  // Opaque links count as weak, so that agglomerates end where a material does.
  const graph = {
    ...dual.graph,
    strengths: weightsOf(edgeSums).map(
      (weight, entry) => Math.max(weight, 0.1 * dual.graph.strengths[entry]) / opacityOf(edgeSums, entry),
    ),
  };
  return { graph, edgeSums, nodeSums: own.nodes };
}

/** The levels are finest first. It leaves its working arrays in the arena too. */
export function radiationGeometries(
  runtime: Runtime,
  cells: PolygonMesh,
  medium: RadiationMedium,
  options: AgglomerationOptions,
): { geometries: RadiationGeometry[]; numbers: Int32Array } {
  const { arena } = runtime;
  const finest = arena.keepingOnly(() => sumsOnMesh(arena, cells, medium));
  let { edgeSums, nodeSums } = finest;
  const agglomerates = agglomerate(arena, finest.graph, {
    stream: [1, 0],
    lines: options.lines,
    mostLevels: options.levels,
  });

  const geometries = agglomerates.map((level, depth): RadiationGeometry => {
    const above = weightsOf(edgeSums);
    [edgeSums, nodeSums] = [
      summed(arena, level.join, edgeSums, EDGE_SUMS),
      totals(arena, level.join, nodeSums, 3),
    ];
    const weights =
      depth === 0 ? weightsOf(edgeSums) : level.conduct(above).map((weight) => Math.max(0, weight));
    const { sources, ...layout } = layoutOf(runtime, level);
    const { ends, slots } = layout;
    const edges = arena.doubles((3 * ends.length) / 2);
    for (let edge = 0; edge < ends.length / 2; edge++) {
      const entry = sources[slots[2 * edge]];
      edges.set(
        [
          weights[entry],
          opacityOf(edgeSums, entry),
          1 / distanceBetween(level, ends[2 * edge], ends[2 * edge + 1]) || 0,
        ],
        3 * edge,
      );
    }
    weights.forEach((weight, entry) => {
      edgeSums[EDGE_SUMS * entry + 1] = weight / opacityOf(edgeSums, entry);
      edgeSums[EDGE_SUMS * entry] = weight;
    });
    return { agglomerate: controlVolumesOf(level), layout, nodes: nodeSums, edges };
  });
  return { geometries, numbers: agglomerates[0].join.groups };
}
