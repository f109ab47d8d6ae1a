export { centralResidual, verticalFlux, wallResidual } from './central';
export { finishSweep, sweep, upwindResidual } from './upwind';
export { lineEnds, lineResidual, relaxLines } from './lines';
export { addConvection, factorIncomplete, laplaceResidual, multiplyAdd, solveIncomplete } from './annulus';
export { factorDense, solveDense } from './dense';
export { interpolateRows, interpolateWithinRows } from './interpolation';
