export { periodicImages } from './periodic';
export { HALFWAY_WEIGHTS, type Refined, refine } from './refine';
export { triangulate } from './triangulate';
export { NODE_PLACES, pointOf, quadraticShapes, type Rim, type Triangulation } from './triangulation';
