export { type CellAtlas, cellAtlas, type CellPoint, type CurvedCells } from './cell-atlas';
export { cellField } from './cell-field';
export { describeMesh, type Description } from './describe';
export { type Airfoil, describeAirfoil } from './formats/airfoil';
export { gmshText } from './formats/write-gmsh';
export { cellCount, nodesOfCell, type PlaneMesh, pointAlong, withParts } from './mesh';
export { type MeshFile, readMeshFile } from './read';
