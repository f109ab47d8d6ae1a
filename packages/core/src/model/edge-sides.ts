// An edge of the domain as the faces that meet there see it.
import type { Point } from '../case/problem';
import type { BoundaryCondition, Prescribed } from './conditions';

export interface EdgeSide extends Pick<Prescribed, 'velocity'> {
  readonly condition: BoundaryCondition;
  readonly names: readonly string[];
  readonly at: Point;
  readonly normal: Point;
}

export interface WedgeEdge {
  readonly from: Point;
  readonly to: Point;
  readonly angle: number;
  readonly sides: readonly EdgeSide[];
}
