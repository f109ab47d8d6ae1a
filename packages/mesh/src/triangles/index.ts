export { periodicImages } from './periodic';
export { HALFWAY_WEIGHTS, type Refined, refine } from './refine';
export { triangulate } from './triangulate';
export {
  NODE_PLACES,
  pointOf,
  quadraticShapes,
  type BoundaryEdge,
  type Triangulation,
} from './triangulation';
export { layered } from './layers';
export {
  cornersAfter,
  type Patches,
  patchesOf,
  type Subdivided,
  subdivided,
  weightsBetween,
} from './subdivide';

export type * from './deprecated';
