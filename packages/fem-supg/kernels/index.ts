export { blockResidual, factorBlocks, solveLower, solveUpper, toQuads } from './blocks';
export { addJacobian } from './jacobian';
export { subtractEquations } from './residual';
export { addCirculation, addLaplacian, addPressureForce, addSimpleMatrices } from './scalar-forms';
export { makeMonotone, relaxScalars, scalarResidual } from './scalars';
