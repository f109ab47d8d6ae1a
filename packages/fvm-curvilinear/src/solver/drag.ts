import { DIRECTIONS, otherOf } from '../discretisation/domain/chart';
import type { GridTables } from '../discretisation/grid-tables';
import { Metric, Stencil, VertexRecord } from '../discretisation/grid/tables';

/**
 * Fills `Metric.Drag`, the viscous part of SIMPLEC's a_P − Σ a_nb: `weight` times the weaker diffusion, and the friction of
 * the walls alongside. The latter comes from the profile that a uniform force gives across each line of faces. With it the
 * pressure correction knows how hard a long, narrow channel is to drive.
 */
export function findDrag(grid: GridTables, weight: number): void {
  const { block, metrics, vertexRecords } = grid;
  const { plane, strides } = block;
  const { matrix, residual, change } = grid.scratch;
  for (const direction of DIRECTIONS) {
    const other = otherOf(direction);
    const [s, t] = [strides[direction], strides[other]];
    const [along, across, volumes, drags] = [Metric.Along, Metric.Across, Metric.Volume, Metric.Drag].map(
      (first) => grid.from(metrics, first + direction),
    );
    matrix.fill(1, 0, plane).fill(0, plane, Stencil.Count * plane);
    residual.set(volumes.subarray(0, plane));
    block.eachInnerFace(direction, (k) => {
      matrix[(Stencil.Low + other) * plane + k] = across[k];
      matrix[(Stencil.High + other) * plane + k] = across[k + t];
      const sideways = 2 * Math.max(across[k], across[k + t]) || Infinity;
      matrix[k] = across[k] + across[k + t] + weight * Math.min(along[k] + along[k - s], sideways);
    });
    for (let vertex = 0; vertex < vertexRecords.length; vertex += VertexRecord.Count) {
      const k = vertexRecords[vertex + VertexRecord.Face] - direction * plane;
      if (k >= 0 && k < plane)
        matrix[k] +=
          (vertexRecords[vertex + VertexRecord.DirichletFraction] *
            vertexRecords[vertex + VertexRecord.Area]) /
          vertexRecords[vertex + VertexRecord.Distance];
    }
    grid.relax(1, [other]);
    block.eachInnerFace(direction, (k) => (drags[k] = volumes[k] / change[k]));
  }
}
