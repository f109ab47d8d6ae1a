export { denormalise, normalise, wrap } from './grid';
export { relaxLines, relaxCyclicLines } from './lines';
export { momentum } from './momentum';
export { boundaryMomentum, buoyancy, hoopStress } from './momentum-sources';
export {
  applyPressureCorrection,
  continuity,
  pressureConductances,
  pressureMatrix,
  viscousPressure,
} from './pressure';
export { boundaryTransport, boundaryValues, scalarTransport, vertexMeans } from './scalar';
export { prolong, restrict } from './transfer';
export { underRelax } from './under-relaxation';
export { boundaryVectors, faceVectors } from './velocity';
export {
  transposedStress,
  eddyViscosity,
  effectiveDiffusion,
  effectiveViscosity,
  faceViscosity,
  strain,
} from './eddy-viscosity';
export { turbulenceSources, limit, logarithmicDiffusion } from './k-epsilon';
export {
  acrossWallCells,
  boundaryDiffusion,
  wallDissipation,
  wallFunctions,
  wallProduction,
} from './wall-functions';
