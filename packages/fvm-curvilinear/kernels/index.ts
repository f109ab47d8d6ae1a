export { denormalise, normalise, wrap } from './grid';
export { relaxLines, relaxRings } from './lines';
export { boundaryMomentum, buoyancy, hoopStress, momentum } from './momentum';
export {
  applyPressureCorrection,
  continuity,
  pressureConductances,
  pressureMatrix,
  viscousPressure,
} from './pressure';
export { boundaryTransport, boundaryValues, scalarTransport, vertexMeans } from './scalar';
export { prolong, restrict } from './transfer';
export { boundaryVectors, faceVectors } from './velocity';
export {
  eddyForce,
  eddyViscosity,
  effectiveDiffusion,
  effectiveViscosity,
  faceViscosity,
  strain,
} from './eddies';
export { eddySources, limit, steepDiffusion } from './k-epsilon';
export {
  acrossWallCells,
  boundaryDiffusion,
  wallDissipation,
  wallFunctions,
  wallProduction,
} from './wall-functions';
