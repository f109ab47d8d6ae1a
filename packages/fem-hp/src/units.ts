// The units in which the equations are solved.
import type { FieldName, Point } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';

/** Where a point without dimensions lies in the case. */
export function inCase(
  { scales: { origin, length } }: FlowModel,
  coordinates: ArrayLike<number>,
  point = 0,
): Point {
  return origin.map((start, axis) => start + length * coordinates[origin.length * point + axis]);
}

export const withoutDimensions = ({ scales: { origin, length } }: FlowModel, point: Point): Point =>
  origin.map((start, axis) => (point[axis] - start) / length);

/** The pressure's unit is ρU² + μU/L, so these two add up to 1. */
export const propertiesOf = ({ reynolds }: FlowModel) => ({
  density: reynolds / (1 + reynolds),
  viscosity: 1 / (1 + reynolds),
});

export const COMPONENTS: readonly FieldName[] = ['u', 'v', 'w'];

/** The velocity's components, and then the pressure. */
export const fieldCount = ({ problem }: FlowModel) => problem.dimensions + 1;
