import type { GridHierarchy } from '@vcycle/core';
import { cellCount, type PlannedLevel } from './coarsening';
import { type DgsLevel, levelOf } from '../discretisation/level';
import { upwindOperator } from '../discretisation/operators';
import { planeRelaxation, pointRelaxation } from './relaxation';
import { flowTransfer } from './transfer';

/** What a further sweep of χ costs, as a fraction of a whole sweep with one. */
const POTENTIAL_SWEEP_COST = 1 / 7;

/**
 * The first-order equations on the planned levels, of which `finest` is the first. `countWork` is told of all smoothing,
 * in sweeps of the finest level's cells. A cycle's own count is by the lengths of vectors, which include the halo.
 */
export function upwindHierarchy(
  finest: DgsLevel,
  planned: readonly PlannedLevel[],
  potentialSweeps: number,
  countWork?: (workUnits: number) => void,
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
      const relaxation = withinPlanes
        ? planeRelaxation(level, withinPlanes, potential)
        : pointRelaxation(level, potential, potentialSweeps);
      const cost = withinPlanes ? 1 : 1 + (potentialSweeps - 1) * POTENTIAL_SWEEP_COST;
      const workUnits = (cost * cellCount(level.layout.lines)) / cellCount(finest.layout.lines);
      return {
        operator: upwindOperator(level),
        smoother: {
          smooth(state, rhs, sweeps) {
            relaxation.smooth(state, rhs, sweeps);
            countWork?.(sweeps * workUnits);
          },
        },
      };
    }),
    transfers: levels.slice(1).map((level, depth) => flowTransfer(levels[depth], level)),
  };
}
