export { relaxGroups } from './groups';
export { relaxPoints } from './points';
export { residual } from './stencil';
export { addBilinear, addHalfSweep, completeCoarse, restrict } from './transfers';
