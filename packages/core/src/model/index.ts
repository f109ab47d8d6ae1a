// What a case means, for methods: its boundary conditions, its scales and state of rest, and its singular points.
export { balancedFlowModel } from './balanced';
export {
  type BoundaryCondition,
  conditionAlong,
  conditionsOf,
  conditionForNames,
  dataOf,
  velocityAt,
  inletVelocity,
} from './conditions';
export { type Corner, cornerBetween, type Segment, singularitiesOn, singularPoints } from './corners';
export { nearestOf } from './curves';
export type { EndSpeeds, Opening } from './developed';
export { ductFlow } from './duct';
export { singularEdges } from './box-edges';
export { type FlowModel, flowModel, type Scales } from './flow';
export { type Fluid, fluidAt, sutherlandLaw } from './fluid';
export { nonSmoothJunctions, singularJunctions, strongestHeatSingularity } from './junctions';
export { heatSourcesOf, frozenAt, lawsOf, meanMagnitude, typicalProperty, evaluateIn } from './laws';
export { distanceFrom, singularitiesOf, singularOrderOf } from './singularities';
export { constantDatum, type Datum } from './walls';
export { STILL_WALL_PROFILES } from './developed';
export { whyUnsteady } from './well-posed';
