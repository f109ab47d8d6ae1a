export { centralResidual, verticalFlux, wallResidual } from './central';
export { finishSweep, sweep, upwindResidual } from './upwind';
export { lineEnds, lineResidual, relaxLines } from './lines';
