import { centralOperator } from './central';
import type { FlowLevel } from './level';
import type { Scheme } from './scheme';
import { upwindOperator } from './upwind';

export const BUILT_IN_SCHEMES: Record<1 | 2 | 4, Scheme<FlowLevel>> = {
  1: { order: 1, residual: (level) => upwindOperator(level, false) },
  2: { order: 2, residual: (level) => centralOperator(level, 2) },
  4: { order: 4, residual: (level) => centralOperator(level, 4) },
};
