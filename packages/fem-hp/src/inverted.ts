// The elements are isoparametric, so a sound curved cell may fold over when it is drawn through the nodes of a low degree.
import { briefPoint, InputError } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { geometryAt, pointsOfCell, quadratureOn, type Space } from '@vcycle/fem';
import type { HpGrid } from './grids';
import { inCase } from './units';

const CELLS_AT_ONCE = 64;

/** Whether a grid must be passed over for that. If it is the one that the case asks for, this throws an InputError. */
export function hasInvertedCell(model: FlowModel, grid: HpGrid, space: Space): boolean {
  if (space.degree >= (grid.mesh().order ?? Infinity)) return false;
  for (const block of space.blocks) {
    const rule = quadratureOn(block.element);
    for (let first = 0; first < block.count; first += CELLS_AT_ONCE) {
      const { weights } = geometryAt(space, block, first, rule, Math.min(CELLS_AT_ONCE, block.count - first));
      const cell = first + Math.floor(weights.findIndex((weight) => !(weight > 0)) / rule.count);
      if (cell < first) continue;
      if (!grid.last) return true;
      const place = briefPoint(inCase(model, space.coordinates, pointsOfCell(block, cell)[0]));
      throw new InputError(
        model.problem.diagnose(
          ['domain'],
          `the curved ${block.element.shape} at ${place} is inverted when its shape is taken to degree ${space.degree}`,
          'Raise solve.options.degree, or use smaller cells there.',
        ),
      );
    }
  }
  return false;
}
