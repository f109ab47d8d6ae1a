export { assembleCells } from './assembly';
export { applyCells, condense, recoverInteriors, subtractCells } from './condensed';
export { addInterpolated, addSingles, addTransposed, removeSum } from './sparse';
export { invertPatches, relaxPatches } from './vanka';
export { addCells, weakForm } from './weak-form';
