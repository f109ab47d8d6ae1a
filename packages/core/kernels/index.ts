export { extrapolate, recordStep } from './anderson';
export { addProlonged, inject, restrict } from './transfers';
export { addSingles, combine, dot, dotSingles, roundToSingles, widen } from './vectors';
export { alongColumns, alongRows, summariseRows } from './tables';
export { equilibrateDense, substituteDense } from './dense';
export { eliminateFront } from './fronts';
export { weighNodes } from './sparse';
export { addCell, equilibrateCells } from './cell-matrices';
export { closeFront, openFront, substitute } from './front-blocks';
