// Steady flow in a closed box, for methods in stream function and vorticity on tensor-product grids:
// the case without dimensions, and velocity, pressure and forces from ψ and ω.
export type { SingularCorner } from './corners';
export { forceCurl, INWARD_SLOPE, wallDrive } from './drives';
export { BOX_FEATURES, type BoxFlow, boxFlow, boxFlowRefusal } from './flow';
export {
  boxWarmStart,
  type BoxSolution,
  boxSolutionsOn,
  FLOW_FIELDS,
  interpolateState,
  restoreBoxSolution,
} from './solution';
export { addSources, eachWallNode } from './sources';

export * from './deprecated';
