export { applyCells, condenseCells, recoverInteriors, subtractCells } from './condensed';
export { relaxPatches } from './vanka';
