export { centralResidual, verticalFlux, wallResidual } from './central';
export { finishSweep, sweep, upwindResidual } from './upwind';
export { lineEnds } from './line-ends';
export { lineResidual, relaxLines, relaxLinesInOrder } from './lines';
export { addConvection, factorIncomplete, laplaceResidual, multiplyAdd, solveIncomplete } from './annulus';
export { interpolateRows, interpolateWithinRows } from './interpolation';
