export { assembleCells } from './assembly';
export { applyCells, recoverInteriors, subtractCells } from './condensed';
export { condenseFronts, solveFronts } from './fronts';
export { clearAt, removeSum, roundToSingles } from './vectors';
export { invertPatches, relaxPatches } from './vanka';
export { addCells, weakForm } from './weak-form';
