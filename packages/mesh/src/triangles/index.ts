export { periodicImages } from './periodic';
export { HALFWAY_WEIGHTS, type Refined, refine } from './refine';
export { triangulate } from './triangulate';
export {
  NODE_PLACES,
  pointOf,
  quadraticShapes,
  type BoundaryChain,
  type Triangulation,
} from './triangulation';
export { layered } from './layers';
export {
  cornersAfter,
  type PatchBoundary,
  type Patches,
  patchesOf,
  subdivided,
  type Subdivided,
  weightsBetween,
} from './subdivide';

export type * from './deprecated';
