export { assembleCells } from './assembly';
export { applyCells, recoverInteriors, subtractCells } from './condensed';
export { condenseFronts, solveFronts } from './fronts';
export { addInterpolated, addSingles, addTransposed, clearAt, removeSum, roundToSingles } from './sparse';
export { invertPatches, relaxPatches } from './vanka';
export { addCells, weakForm } from './weak-form';
