// Radiation's equations on a mesh's triangles, and their sums on agglomerates. See kernels/radiation.ts.
import type { Point, Runtime } from '@vcycle/core';
import { kernelsOf } from '../kernels';
import { agglomerate, type Agglomerate, controlVolumesOf, totals } from '../levels/agglomerate';
import { distanceBetween } from '../levels/graph';
import { layoutOf } from '../levels/layout';
import { type CellMesh, forEachSide, normalOf, trianglesOf } from '../mesh/cell-mesh';
import { medianDual, summed } from '../mesh/dual';
import type { AgglomerationOptions } from '../method';
import { BlockMatrix, sweepVectors } from '../solver/block-matrix';
import type { Equations, LevelEquations } from '../solver/equations';

export interface Medium {
  atomicNumber(at: Point): number;
  readonly conductivity: number;
}

export interface RadiationEquations extends Equations {
  /** The finest level's number for each of the mesh's nodes. */
  readonly numbers: Int32Array;
  /** The factor of volume × state in the equations, which each time step sets. */
  perTime: number;
  /** Whether the Jacobians take the diffusivities as given. */
  lagged: boolean;
}

/** For each entry, the sums over its triangles of w, w / z³, |w| and |w| / z³, where w is half a cotangent. */
const EDGE_SUMS = 4;

function opacityOf(sums: Float64Array, entry: number): number {
  const place = EDGE_SUMS * entry;
  const signed = sums[place] / sums[place + 1];
  return signed > 0 && signed < Infinity ? signed : sums[place + 2] / sums[place + 3] || 1;
}

/** Each triangle has the material at its centre. A node has its volume, its integral of z³, and its leak. */
function elementSums(mesh: CellMesh, medium: Medium): { sides: Float64Array; nodes: Float64Array } {
  const { points, corners } = mesh;
  const sides = new Float64Array(EDGE_SUMS * corners.length);
  const nodes = new Float64Array((3 * points.length) / 2);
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
  for (const edge of mesh.rim.filter(({ condition }) => condition.type === 'radiation'))
    for (const node of [edge.from, edge.to]) nodes[3 * node + 2] += Math.hypot(...normalOf(mesh, edge)) / 4;
  return { sides, nodes };
}

export function radiationEquations(
  runtime: Runtime,
  cells: CellMesh,
  medium: Medium,
  options: AgglomerationOptions,
): RadiationEquations {
  const { arena } = runtime;
  const kernels = kernelsOf(runtime);
  const corners = trianglesOf(cells);
  const mesh = {
    ...cells,
    corners,
    cellStarts: new Int32Array(corners.length / 3 + 1).map((_, cell) => 3 * cell),
  };
  const dual = medianDual(mesh);
  const own = elementSums(mesh, medium);
  let [edgeSums, nodeSums] = [dual.onEntries(own.sides, EDGE_SUMS, 1), own.nodes];
  const weightsOf = (sums: Float64Array) => sums.filter((_, k) => k % EDGE_SUMS === 0);
  // Opaque links count as weak, so that agglomerates end where a material does.
  const graph = {
    ...dual.graph,
    strengths: weightsOf(edgeSums).map(
      (weight, entry) => Math.max(weight, 0.1 * dual.graph.strengths[entry]) / opacityOf(edgeSums, entry),
    ),
  };
  const agglomerates = agglomerate(graph, {
    stream: [1, 0],
    lines: options.lines,
    mostLevels: options.levels,
  });
  const sweeps = sweepVectors(runtime, mesh.points.length);

  function levelOn(level: Agglomerate, depth: number): LevelEquations {
    const above = weightsOf(edgeSums);
    [edgeSums, nodeSums] = [summed(level.join, edgeSums, EDGE_SUMS), totals(level.join, nodeSums, 3)];
    const weights =
      depth === 0 ? weightsOf(edgeSums) : level.conduct(above).map((weight) => Math.max(0, weight));
    const layout = layoutOf(runtime, level);
    const { spans, rowStarts, columns, links, ends, slots, sources } = layout;
    const [nodes, edges] = [arena.copyOf(nodeSums), arena.doubles((3 * ends.length) / 2)];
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
    const matrix = new BlockMatrix(runtime, layout, 2, arena.integers(0), sweeps);
    return {
      size: matrix.size,
      agglomerate: controlVolumesOf(level),
      layout,
      matrices: [matrix],
      reconstructs: false,
      residual(state, rhs, out) {
        kernels.radiationResidual(
          spans.nodes,
          rowStarts,
          columns,
          links,
          edges,
          nodes,
          medium.conductivity,
          equations.perTime,
          state,
          rhs,
          out,
        );
      },
      linearise(state) {
        kernels.radiationBlocks(
          spans.nodes,
          rowStarts,
          columns,
          links,
          edges,
          medium.conductivity,
          Number(equations.lagged),
          state,
          matrix.blocks,
        );
        matrix.sumDiagonals();
        kernels.addRadiationSources(spans.nodes, nodes, equations.perTime, state, matrix.diagonals);
      },
      move(state, step, length) {
        kernels.moveRadiation(spans.nodes, state, step, length);
      },
    };
  }

  const equations: RadiationEquations = {
    levels: agglomerates.map(levelOn),
    numbers: agglomerates[0].join.groups,
    scales: arena.copyOf(agglomerates[0].volumes.map((volume) => volume ** -0.5)),
    floor: 0,
    directions: 10,
    convects: false,
    perTime: 0,
    lagged: false,
  };
  return equations;
}
