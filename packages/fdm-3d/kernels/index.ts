export { accurateResidual } from './accurate';
export { copyBlock } from './blocks';
export { distribute, massResidual, potentialResidual, relaxPotential } from './continuity';
export { momentumResidual, outletResidual, relaxMomentum, relaxOutlet } from './momentum';
export { addToPlane, sumPlane } from './plane';
export { resample } from './resample';
