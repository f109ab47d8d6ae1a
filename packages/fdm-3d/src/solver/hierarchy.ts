import type { GridHierarchy } from '@vcycle/core';
import type { PlannedLevel } from './coarsening';
import { type DgsLevel, levelOf } from '../discretisation/level';
import { upwindOperator } from '../discretisation/operators';
import { planeRelaxation, pointRelaxation } from './relaxation';
import { flowTransfer } from './transfer';

/** The first-order equations on the planned levels, of which `finest` is the first. */
export function upwindHierarchy(
  finest: DgsLevel,
  planned: readonly PlannedLevel[],
  potentialSweeps: number,
): GridHierarchy {
  const { equations } = finest;
  // A rank may have more of a coarse level than of the finest: fewer ranks share it.
  const layouts = planned.flatMap(({ layout, withinPlanes = [] }) => [layout, ...withinPlanes]);
  const potential = equations.runtime.arena.doubles(Math.max(...layouts.map(({ field }) => field)));
  const levels = planned.map(({ layout }, depth) =>
    depth === 0 ? finest : levelOf(equations, layout, true),
  );
  return {
    levels: levels.map((level, depth) => {
      const { withinPlanes } = planned[depth];
      return {
        operator: upwindOperator(level),
        smoother: withinPlanes
          ? planeRelaxation(level, withinPlanes, potential)
          : pointRelaxation(level, potential, potentialSweeps),
      };
    }),
    transfers: levels.slice(1).map((level, depth) => flowTransfer(levels[depth], level)),
  };
}
