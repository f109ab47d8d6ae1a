export { addAttachingForce } from './attachment';
export { addBoundaryFluxes, addBoundaryJacobians } from './boundary';
export { convectiveFluxes, gatherFluxes, nodeGradients, nodeProperties } from './convection';
export { flowBlocks, flowInertia } from './flow-jacobian';
export { factorLines, holdRows, subtractBlocks, sumDiagonals, sweepLines } from './lines';
export { addRadiationSources, moveRadiation, radiationBlocks, radiationResidual } from './radiation';
export { linearSinks, subtractTurbulence, turbulenceBlocks } from './spalart-allmaras';
export { addScaled, largestShare, moveFlow, scaleEach, subtractInertia } from './vectors';
export { addViscousFluxes } from './viscous';
