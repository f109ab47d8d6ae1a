export { accurateResidual } from './accurate';
export { distribute, massResidual, potentialResidual, relaxPotential } from './continuity';
export { momentumResidual, outletResidual, relaxMomentum, relaxOutlet } from './momentum';
export { addToPlane, sumPlane } from './plane';
export { resample } from './resample';
