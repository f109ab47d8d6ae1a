import type { Singularity } from '@vcycle/core';
import { singularitiesOn, singularPoints } from '@vcycle/core/model';
import type { CurvilinearCase } from '../discretisation/domain/flow';
import type { StructuredGrid } from '../discretisation/grid/block';

/** Values are in doubt within this many faces of a singular point. */
const REACH = 2;

export function singularitiesOf(
  { model, turbulence }: CurvilinearCase,
  block: StructuredGrid,
  time: number,
): Singularity[] {
  // Wall functions keep the stress and the heat flux finite.
  const corners = singularPoints(model, time).map((corner) =>
    turbulence && corner.conditions.some(({ type }) => type === 'wall')
      ? { ...corner, boundaries: [], heated: [] }
      : corner,
  );
  const edges = block.boundary.map(({ start, end }) => [block.vertex(start), block.vertex(end)] as const);
  return singularitiesOn(corners, edges, REACH);
}

/** At a sharp edge, or where the condition changes along a side, loads are finite but their errors fall as slowly as √h. */
export const hasSingularEdges = ({ model }: CurvilinearCase) =>
  singularPoints(model).some(
    ({ velocityJumps, angle, unbounded }) => !velocityJumps && angle > 3 && unbounded.includes('p'),
  );
