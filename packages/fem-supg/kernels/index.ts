export { blockResidual, factorBlocks, solveLower, solveUpper, toQuads } from './blocks';
export { addJacobian } from './jacobian';
export { subtractEquations } from './residual';
export { addCirculation, addLaplacian, addPressureForce, addSimpleMatrices } from './scalar-forms';
export { makeMonotone, relaxScalars, scalarResidual } from './scalars';
export { factorFives, fivesResidual, solveFives, toFives } from './fives';
export { addTurbulentFluxes, addTurbulentJacobian, subtractTurbulent } from './k-omega-loops';
