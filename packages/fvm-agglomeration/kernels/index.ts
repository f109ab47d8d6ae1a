export { addAttachingForce } from './attachment';
export { addBoundaryFluxes, addBoundaryJacobians } from './boundary';
export { convectiveFluxes, gatherFluxes, nodeGradients, nodeProperties } from './convection';
export { flowBlocks, flowLineBlocks, flowMassBlocks, sumDiagonals } from './flow-jacobian';
export { factorLines, setDirichletRows, subtractBlocks, sweepLines } from './lines';
export { addRadiationSources, updateRadiation, radiationBlocks, radiationResidual } from './radiation';
export { linearSinks, subtractTurbulence, turbulenceBlocks } from './spalart-allmaras';
export { addScaled, largestRelativeChange, updateFlow, scaleEach, subtractPseudoTimeTerm } from './vectors';
export { addViscousFluxes } from './viscous';
