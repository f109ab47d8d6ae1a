// What a user should know before believing a flow's forces.
import { briefPoint, roughly } from '@vcycle/core';
import {
  type PolygonMeshEdge,
  enclosesBodies,
  forEachSide,
  normalOf,
  pointAt,
} from '../discretisation/mesh/polygon-mesh';
import type { NodalFlow } from './nodal-flow';
import { viscosityAt } from '../discretisation/flow/free-stream';

interface FlowAtWalls extends NodalFlow {
  readonly walls: readonly PolygonMeshEdge[];
  densityAt(node: number): number;
  shearAt(edge: PolygonMeshEdge, fraction: number): number;
}

const MOST_Y_PLUS = 2;
/** Leading edges and corners have a high shear on any mesh, so this fraction of the wall's length is let pass. */
const ALLOWED_FRACTION = 0.05;

function yPlusWarnings(solution: FlowAtWalls): string[] {
  const { cells, stream, walls, arrays } = solution;
  const leaving = new Map(walls.map((edge) => [edge.from, edge]));
  const found: { units: number; length: number; node: number }[] = [];
  forEachSide(cells, (from, to, cell) => {
    const edge = leaving.get(from);
    if (edge?.to !== to) return;
    const [normal, start] = [normalOf(cells, edge), pointAt(cells, from)];
    const length = Math.hypot(...normal);
    const heights = Array.from(
      cells.corners.subarray(cells.cellStarts[cell], cells.cellStarts[cell + 1]),
      (node) =>
        pointAt(cells, node).reduce(
          (sum, part, axis) => sum + (normal[axis] * (start[axis] - part)) / length,
          0,
        ),
    );
    const perHeight =
      Math.sqrt(Math.abs(solution.shearAt(edge, 0.5)) * solution.densityAt(from)) /
      viscosityAt(stream, arrays.flow[4 * from + 3]);
    found.push({ units: perHeight * Math.max(...heights), length, node: from });
  });
  const lengthOf = (list: typeof found) => list.reduce((sum, { length }) => sum + length, 0);
  const fraction = lengthOf(found.filter(({ units }) => units > MOST_Y_PLUS)) / lengthOf(found);
  if (!(fraction > ALLOWED_FRACTION)) return [];
  const worst = found.reduce((a, b) => (b.units > a.units ? b : a));
  return [
    `The first cell is above y+ = ${MOST_Y_PLUS} on ${Math.round(100 * fraction)} % of the walls, and reaches ${roughly(worst.units)} at ${briefPoint(pointAt(cells, worst.node))}. The friction needs thinner cells there.`,
  ];
}

export function wallWarnings(solution: FlowAtWalls, drag: number): string[] {
  const { stream, walls } = solution;
  const warnings = stream.viscosity > 0 ? yPlusWarnings(solution) : [];
  if (drag < 0 && enclosesBodies(solution.cells, walls))
    warnings.push(
      `The drag on the finest mesh is negative, ${roughly(drag)}, which no steady flow gives. Its error is at least that large.`,
    );
  return warnings;
}
